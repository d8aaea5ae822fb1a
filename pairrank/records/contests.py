"""Raw events, before their names are resolved: a lawsuit, a match, a vote."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping

import attrs


@attrs.frozen(cache_hash=True)
class Mention:
    """A name as one contest spells it.

    Parameters
    ----------
    name
        The spelling.
    kind
        Tells sorts of entity apart, in the domain's words.
    evidence
        Whatever helps a resolver to decide who is meant, as tagged strings: ``"city:boston"``.
    members, attributes
        The people whom it fields in this contest, and what holds of it here alone, such as their
        city. Neither takes part in equality.

    Examples
    --------
    >>> club = pairrank.Mention("Ash", "club", members=("J. Elm",), attributes=(("city", "Leeds"),))
    """

    name: str
    kind: str = ""
    evidence: tuple[str, ...] = ()
    members: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False)
    attributes: tuple[tuple[str, str], ...] = attrs.field(default=(), kw_only=True, eq=False)

    @classmethod
    def unknown(cls) -> Mention:
        """Stands for a side that is not known, in a contest that is to count all the same.

        Returns
        -------
        A mention without a name. Such a side counts as average, and no ranking lists it.

        Examples
        --------
        >>> contest = pairrank.Contest("1", "Ash", [pairrank.Mention.unknown()], 1.0)
        >>> fit = pairrank.AHPI().fit(pairrank.games_from_contests([contest]))
        >>> fit.ranking()["entity"].tolist()
        ['Ash']
        """
        return cls("", "not known")


def _mentions(side: str | Iterable[str | Mention]) -> tuple[Mention, ...]:
    names = [side] if isinstance(side, str) else side
    return tuple(name if isinstance(name, Mention) else Mention(name) for name in names)


@attrs.frozen
class Label:
    """A labeler's reading of one contest. ``None`` abstains.

    Parameters
    ----------
    p_a
        The chance that side ``a`` won. Its distance from 0.5 is the confidence.
    type
        The contest's type.
    share
        A's share of a contest that both sides won in part. It is the outcome, whatever ``p_a``.

    Examples
    --------
    >>> label = pairrank.Label(p_a=0.9, type="cup")
    >>> pairrank.Contest("1", "Ash", "Elm").labelled(label, tau=0.3, origin="reader").outcome
    1.0
    """

    p_a: float | None = None
    type: str | None = None
    share: float | None = None


@attrs.frozen
class Contest:
    """One event between side ``a``, which holds the advantage, and side ``b``.

    Parameters
    ----------
    id
        Names the contest.
    a, b
        A name, or several names or `Mention`s for a team.
    outcome
        A's share of the win, or ``None`` where it is not known.
    type, date, neutral, weight
        Its type, its day, whether nobody holds the advantage, and how many contests it counts for.
    text
        What a labeler reads.
    origin
        Where the outcome came from.
    extra
        Numbers for evaluators, such as an outside forecast.
    attributes
        Named numbers and texts, which terms and filters can use.
    series
        Contests with one series decide one matter between them, and share one contest's weight.
    file
        The file that it was read from. A source names it where `Domain.refine` tells which contests
        of several files are the same. Otherwise an update takes a known id for a correction.

    Examples
    --------
    >>> final = pairrank.Contest("1", "Ash", ["Elm", "Oak"], 1.0, attributes={"venue": "Leeds"})
    >>> [mention.name for mention in final.b]
    ['Elm', 'Oak']
    """

    id: str
    a: tuple[Mention, ...] = attrs.field(converter=_mentions)
    b: tuple[Mention, ...] = attrs.field(converter=_mentions)
    outcome: float | None = None
    type: str | None = attrs.field(default=None, kw_only=True)
    date: dt.date | None = attrs.field(default=None, kw_only=True)
    neutral: bool = attrs.field(default=False, kw_only=True)
    weight: float = attrs.field(default=1.0, kw_only=True)
    text: str | None = attrs.field(default=None, kw_only=True, repr=False)
    origin: str | None = attrs.field(default=None, kw_only=True)
    extra: Mapping[str, float] = attrs.field(factory=dict, kw_only=True)
    attributes: Mapping[str, float | str] = attrs.field(factory=dict, kw_only=True)
    series: str | None = attrs.field(default=None, kw_only=True)
    file: str | None = attrs.field(default=None, kw_only=True, eq=False, repr=False)

    def labelled(self, label: Label, *, tau: float, origin: str) -> Contest:
        """Fill in what is missing. An outcome is taken only where ``|p_a - 0.5| > tau``."""
        contest = attrs.evolve(self, type=self.type or label.type)
        if self.outcome is None and label.share is not None:
            return attrs.evolve(contest, outcome=label.share, origin=origin)
        if self.outcome is None and label.p_a is not None and abs(label.p_a - 0.5) > tau:
            return attrs.evolve(contest, outcome=float(label.p_a > 0.5), origin=origin)
        return contest
