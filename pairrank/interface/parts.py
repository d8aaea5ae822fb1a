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

    ``labeler`` is there for sources that label as they read, to keep text out of memory.
    ``predicting`` is true when contests without an outcome are wanted too.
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
    """Reads one kind of file. ``domain`` names the plugin that it serves; ``None`` serves all."""

    name: str
    description: str = ""
    domain: str | None = None

    @abstractmethod
    def accepts(self, path: Path, context: Context) -> bool:
        """Whether this file or folder is of this source's kind. Look at its start only."""

    @abstractmethod
    def read(self, paths: Sequence[Path], context: Context) -> Iterable[Contest] | Games:
        """Stream the contests of all the accepted paths, counting losses in ``context.funnel``.

        Contests without an outcome or with an empty side may be yielded: later stages count them.
        A source whose rows are games already can return `Games`, which is much faster.
        """


class Labeler(ABC):
    """Reads a contest's text for its outcome and type."""

    name: str
    description: str = ""

    @abstractmethod
    def label(self, contests: Sequence[Contest]) -> Sequence[Label]:
        """One label for each contest, in order. None may depend on the rest of the batch."""

    def load(self, folder: Path) -> Labeler | None:
        """The trained labeler stored in this folder, or ``None`` if it is not of this kind."""
        return None

    def fingerprint(self) -> str:
        """Text that changes whenever the labels would, so that stored labels are redone."""
        return self.name


class Resolver(ABC):
    """Decides which names mean the same entity."""

    name: str
    description: str = ""

    @abstractmethod
    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        """Map every mentioned name to its entity's name, given how often each mention occurs.

        The answer must not depend on the order of the mentions. Where one name is several
        entities, also map ``"name (qualifier)"`` for each of its `qualifiers`.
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
    """Adds columns (`metrics`) or rows (`competitors`) to the table of `pairrank.compare`."""

    name: str
    description: str = ""

    def metrics(self, outcome: Floats, p_a: Floats, weight: Floats) -> Mapping[str, float]:
        """Named figures for one competitor's forecasts, given one entry per held-out contest."""
        return {}

    def competitors(self, games: Games) -> Mapping[str, Floats]:
        """Outside forecasts of a's share, by name: one number per game, NaN where there is none.

        The games' outcomes are hidden.
        """
        return {}

    def decisive_competitors(self, games: Games) -> Mapping[str, Floats]:
        """The same forecasts given that the game is not drawn, for ``compare --decisive``."""
        return self.competitors(games)
