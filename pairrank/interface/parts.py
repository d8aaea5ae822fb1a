"""The base classes of what a plugin can add: sources, labelers, resolvers and evaluators.

Importing this module loads neither numpy nor pandas, so plugins stay quick to list.
"""

from __future__ import annotations

import datetime as dt
import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from pairrank.base.errors import DataWarning, InputError
from pairrank.base.progress import Progress
from pairrank.interface.settings import Settings
from pairrank.records.contests import Contest, Label, Mention
from pairrank.records.funnel import Funnel, Stage

if TYPE_CHECKING:
    from pairrank.base.arrays import Floats
    from pairrank.games import Games


@attrs.frozen
class Context:
    """What a source is given besides its files.

    Attributes
    ----------
    settings
        The run's choices.
    funnel, progress
        Where to count records, and where to show how far the work is.
    labeler
        For sources that label as they read, to keep text out of memory.
    predicting
        True when contests without an outcome are wanted too.

    Examples
    --------
    >>> context = pairrank.Context(pairrank.Settings(strict=True))
    >>> context.funnel.stage("read", "rows").keep()
    """

    settings: Settings = attrs.field(factory=Settings)
    funnel: Funnel = attrs.field(factory=Funnel)
    progress: Progress = attrs.field(factory=Progress)
    labeler: Labeler | None = None
    predicting: bool = False

    def skip(self, stage: Stage, reason: str, error: InputError) -> None:
        """Count a damaged record and report the first of its kind; with ``--strict``, stop."""
        if self.settings.strict:
            raise error
        if reason not in stage.dropped:
            warnings.warn(f"Skipped {error}", DataWarning, stacklevel=2)
        stage.drop(reason, example=str(error))


class Source(ABC):
    """Reads one kind of file. ``domain`` names the plugin that it serves; ``None`` serves all.

    Examples
    --------
    >>> class Lines(pairrank.Source):
    ...     name = "lines"
    ...
    ...     def accepts(self, path, context):
    ...         return path.suffix == ".wins"
    ...
    ...     def read(self, paths, context):
    ...         for path in paths:
    ...             for row, line in enumerate(pairrank.read_lines(path), 1):
    ...                 context.funnel.stage("read", "lines").keep()
    ...                 yield pairrank.Contest(f"{path}:{row}", *line.split(" beat "), 1.0)
    >>> _ = Path("may.wins").write_text("Ash beat Elm")
    >>> [contest.id for contest in Lines().read([Path("may.wins")], pairrank.Context())]
    ['may.wins:1']
    """

    name: str
    description: str = ""
    domain: str | None = None
    #: For the report: whose data this is, and a sentence on what its ids are.
    credit: str = ""
    id_note: str = ""

    @abstractmethod
    def accepts(self, path: Path, context: Context) -> bool:
        """Look at the start of a file, and no further.

        Parameters
        ----------
        path
            A file or folder.
        context
            The run's settings, funnel and progress.

        Returns
        -------
        Whether it is of this source's kind.
        """

    @abstractmethod
    def read(self, paths: Sequence[Path], context: Context) -> Iterable[Contest] | Games:
        """Stream contests, counting losses in ``context.funnel``.

        Parameters
        ----------
        paths
            All that it accepted.
        context
            The run's settings, funnel and progress.

        Returns
        -------
        Contests, which may lack an outcome or a side: later stages count those. A source whose rows
        are games already can return `Games`, which is much faster.
        """


class Labeler(ABC):
    """Reads a contest's text for its outcome and type.

    Examples
    --------
    >>> class Verdicts(pairrank.Labeler):
    ...     name = "verdicts"
    ...
    ...     def label(self, contests):
    ...         return [pairrank.Label(0.95 if "upheld" in c.text else None) for c in contests]
    >>> Verdicts().label([pairrank.Contest("1", "Ash", "Elm", text="The title is upheld.")])
    [Label(p_a=0.95, type=None, share=None)]
    """

    name: str
    description: str = ""

    @abstractmethod
    def label(self, contests: Sequence[Contest]) -> Sequence[Label]:
        """Read a batch. No label may depend on the rest of it.

        Parameters
        ----------
        contests
            Each has its ``text``.

        Returns
        -------
        One label for each contest, in order.
        """

    def load(self, folder: Path) -> Labeler | None:
        """The trained labeler stored in this folder, or ``None`` if it is not of this kind."""
        return None

    def fingerprint(self) -> str:
        """Text that changes whenever the labels would, so that stored labels are redone."""
        return self.name


class Resolver(ABC):
    """Decides which names mean the same entity.

    Examples
    --------
    >>> class Titles(pairrank.Resolver):
    ...     name = "titles"
    ...
    ...     def resolve(self, mentions):
    ...         return {mention.name: mention.name.title() for mention in mentions}
    >>> Titles().resolve({pairrank.Mention("ASH"): 3, pairrank.Mention("Ash"): 1})
    {'ASH': 'Ash', 'Ash': 'Ash'}
    """

    name: str
    description: str = ""

    @abstractmethod
    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        """Find the entities. The answer must not depend on the order of the mentions.

        Parameters
        ----------
        mentions
            How often each occurs.

        Returns
        -------
        The entity of every mentioned name. Where one name is several entities, also that of ``"name
        (qualifier)"`` for each of its `qualifiers`.
        """

    def qualifiers(self, mention: Mention) -> Sequence[str]:
        """What can tell this mention from a homonym's, the most exact first: ``["Troy, NY"]``."""
        return ()

    def current_names(
        self, aliases: Mapping[str, str], dates: Mapping[str, Sequence[dt.date]]
    ) -> Mapping[str, str]:
        """New names for the entities that took one, given the dates of each spelling's contests."""
        return {}

    def resolve_members(
        self, mentions: Sequence[Mention], known: Sequence[Mention] = ()
    ) -> Sequence[Mention]:
        """Give each member one name, which no other member bears. By default names stay as spelt.

        Parameters
        ----------
        mentions
            Under their entities' names.
        known
            The mentions behind an earlier fit. Whoever is among their members keeps that name.

        Returns
        -------
        Sequence[Mention]
            One for each of ``mentions``, in order.
        """
        return mentions


class Evaluator:
    """Adds columns (`metrics`) or rows (`competitors`) to the table of `pairrank.compare`.

    ``domain`` names the plugin whose comparisons it joins; ``None`` joins all.

    Examples
    --------
    >>> class Surprises(pairrank.Evaluator):
    ...     name = "surprises"
    ...
    ...     def metrics(self, outcome, p_a, weight):
    ...         return {"surprises": np.average(abs(outcome - p_a) > 0.9, weights=weight)}
    >>> games = pairrank.simulate(2000, 8).games
    >>> "surprises" in pairrank.compare(games, [pairrank.Elo()], evaluators=[Surprises()]).table
    True
    """

    name: str
    description: str = ""
    domain: str | None = None

    def metrics(self, outcome: Floats, p_a: Floats, weight: Floats) -> Mapping[str, float]:
        """Score one competitor's forecasts.

        Parameters
        ----------
        outcome, p_a, weight
            A's share, its forecast and the weight, with an entry for each held-out contest.

        Returns
        -------
        Figures by name.
        """
        return {}

    def competitors(self, games: Games) -> Mapping[str, Floats]:
        """Outside forecasts of a's share.

        Parameters
        ----------
        games
            The held-out games, with their outcomes hidden.

        Returns
        -------
        By name, one number for each game: NaN where there is none.
        """
        return {}

    def decisive_competitors(self, games: Games) -> Mapping[str, Floats]:
        """The same forecasts given that the game is not drawn, for ``compare --decisive``."""
        return self.competitors(games)
