"""What a plugin says about its field: words, defaults, presets, options and a demo."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import attrs

from pairrank.interface.measure import Measure
from pairrank.interface.parts import Context
from pairrank.interface.type_words import TypeWord
from pairrank.interface.words import Words
from pairrank.records.contests import Contest

if TYPE_CHECKING:
    from pairrank.games import Games
    from pairrank.interface.settings import Settings
    from pairrank.terms.base import Term


@attrs.frozen
class Option:
    """A flag that the domain adds to every command that reads files.

    Parameters
    ----------
    name
        ``"work_dir"`` is ``--work-dir``, and arrives as ``settings.options["work_dir"]``.
    help, metavar
        What ``--help`` says of it.
    type
        ``str``, ``int``, ``float``, ``bool`` (a switch) or ``Path``.
    default
        Its value where it is not given.
    lasting
        Whether a fit keeps its value for its updates. Not so if it only says how to run.

    Examples
    --------
    >>> season = pairrank.Option("season", "Read this season only.", int, metavar="YEAR")
    """

    name: str
    help: str
    type: type = str
    default: Any = None
    metavar: str | None = None
    lasting: bool = attrs.field(default=True, kw_only=True)


@attrs.frozen(kw_only=True)
class Demo:
    """Generated, fictional input, which `Domain.demo` returns.

    Parameters
    ----------
    files
        What it wrote.
    notice
        Tells the user that it is fictional, and how to run on real data.
    options
        Values for the domain's options.
    against
        Outside rankings to compare.

    Examples
    --------
    >>> demo = pairrank.Demo(files=[Path("debates.csv")], notice="These debates are fictional.")
    """

    files: Sequence[Path]
    notice: str
    options: Mapping[str, Any] = attrs.field(factory=dict)
    against: Sequence[Path] = ()


class Domain:
    """Subclass this and set what differs. The base class is the domain of plain games files.

    Examples
    --------
    >>> class Chess(pairrank.Domain):
    ...     name = "chess"
    ...     words = pairrank.Words(entity="player", entities="players", side_a="white")
    ...     defaults = {"model": "dynamic", "draws": True}
    """

    name: str = "core"
    description: str = "Anything in a table of games"
    words: Words = Words()
    #: Values for fields of `Settings`.
    defaults: Mapping[str, Any] = MappingProxyType({})
    #: Values for a model's settings that hold only where `terms` are added to it.
    term_defaults: Mapping[str, Any] = MappingProxyType({})
    #: Named sets of values for `Settings`, chosen with ``--preset``.
    presets: Mapping[str, Mapping[str, Any]] = MappingProxyType({})
    options: Sequence[Option] = ()
    #: The kind of entity that tables show unless asked otherwise; ``None`` shows all.
    main_kind: str | None = None
    #: The type that stands in, when predicting, for one that training never saw.
    catch_all_type: str | None = None
    #: What the ranking cannot tell, in plain sentences for the report.
    caveats: Sequence[str] = ()
    #: Everyday words that ``--type`` takes beside the types' own names.
    type_words: Mapping[str, TypeWord] = MappingProxyType({})
    #: For each attribute, other names that ``--where`` takes for its values.
    value_words: Mapping[str, Mapping[str, str]] = MappingProxyType({})
    #: The attributes that say where a contest was held. Profiles and the page offer them.
    places: Sequence[str] = ("city", "state", "country", "venue")
    #: Amounts and durations to fit beside the wins, in the contests with an attribute ``open``.
    measures: Sequence[Measure] = ()
    #: The plural for those contests, which need not have a winner.
    measured_noun: str = "contests"
    #: What a reader must know of one of the places, in a sentence.
    place_notes: Mapping[str, str] = MappingProxyType({})
    #: Where to search for a contest that has no ``url``. ``{day}`` is its date, and ``{name}`` one
    #: of the entity's members in it, or else the entity.
    search_url: str = ""

    def fetch(self, context: Context) -> Sequence[Path]:
        """Files that the options ask for, such as a data set to download."""
        return ()

    def demo(self, folder: Path, context: Context) -> Demo | None:
        """Write fictional input. It is used when there is no other file.

        Parameters
        ----------
        folder
            An empty folder, which lasts as long as the run.
        context
            The run's settings, funnel and progress.

        Returns
        -------
        The files, or ``None`` if there is no demo.
        """
        return None

    def refine(self, contests: Sequence[Contest], context: Context) -> Sequence[Contest]:
        """See the contests of all sources together, decided or not, before names are resolved.

        This is the place to join them into series, drop repeats and derive attributes.
        """
        return contests

    def suited_to(self, lineups: Games) -> Domain:
        """The domain whose ``words``, ``caveats`` and ``places`` describe a fit to these contests.

        Parameters
        ----------
        lineups
            All the contests that were read.

        Returns
        -------
        Itself, unless those depend on the input.
        """
        return self

    def terms(self, settings: Settings) -> Sequence[Term]:
        """Terms to add to every model whose prior is ``auto``, unless ``--no-context`` is given."""
        return ()

    def measure_terms(self, contests: Games) -> Sequence[Term]:
        """What the `measures` are adjusted for. All of it must be known when a contest opens."""
        return ()

    def measure_cautions(self, contests: Games, adjusted: Sequence[str]) -> Sequence[str]:
        """What limits a comparison of these contests that is ``adjusted`` for these attributes."""
        return ()

    def tallies(self, lineups: Games, undecided: Games | None) -> Mapping[str, Mapping[str, float]]:
        """Further columns for a ranking.

        Parameters
        ----------
        lineups, undecided
            The training contests, and those that ended with no winner.

        Returns
        -------
        For each column, a number by entity.
        """
        return {}

    def match_names(self, names: Sequence[str], aliases: Mapping[str, str]) -> Mapping[str, str]:
        """Find names from outside the data, typed by a user or listed in another ranking.

        Parameters
        ----------
        names
            Those that the core did not find apart from case and punctuation.
        aliases
            The entity of every known spelling.

        Returns
        -------
        The entity of each name that is certain.
        """
        return {}
