"""A lawsuit's result, from the words in which a matter sheet gives it.

Every word must be known. "Defense motion denied" holds a side's name, and is no win for it.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

import attrs

from pairrank_legal.records import endings
from pairrank_legal.records.endings import Result

KNOWN = (
    "plaintiff, defendant or defense (alone, or with verdict, judgment, summary judgment, won or "
    "lost), split, settled, dismissed, default judgment, consent judgment, transferred, remanded, "
    "pending, unknown"
)
_SIDES = {
    **dict.fromkeys("plaintiff pltf plf pl p claimant petitioner".split(), 0.0),  # noqa: SIM905
    **dict.fromkeys("defendant defense defence def deft dft d respondent".split(), 1.0),  # noqa: SIM905
    "appellant": 0.0,
    "appellee": 1.0,
}
_ENDING_WORDS = {
    endings.SETTLED: "settled settlement settle compromised",
    endings.CONSENT: "consent decree",
    endings.DEFAULT: "default defaulted",
    endings.SPLIT: "split mixed draw both partial partly partially part",
    endings.TRANSFERRED: "transferred transfer remanded remand consolidated mdl",
    endings.PENDING: "pending open active ongoing stayed discovery undecided tbd progress",
    endings.DISMISSED: "dismissed dismissal withdrawn discontinued nonsuit nonsuited dropped zero",
    endings.JUDGMENT: "judgment judgement verdict msj sj award granted ruling decision trial order",
    endings.UNKNOWN: "unknown closed closing terminated resolved inactive other none neither na",
}
_ENDINGS = {word: ending for ending, words in _ENDING_WORDS.items() for word in words.split()}
_WON = frozenset({"won", "win", "victory", "prevailed", "prevail", "favorable", "favourable", "w"})
_LOST = frozenset({"lost", "loss", "lose", "against", "unfavorable", "adverse", "l"})
_FILLER = frozenset(
    """
    for in favor favour of the by on at after before a and to with without prejudice wo summary
    jury bench directed final entered motion dismiss voluntary voluntarily stipulated agreed case
    matter court out mediation mediated arbitration pleading merit pre state confidential party
    lack want jurisdiction prosecution prosecute failure claim
    administrative administratively disposition
    """.split()  # noqa: SIM905
)


class UnreadableError(ValueError):
    """The words are not known, or do not say for whom."""


@attrs.frozen
class Statement:
    """What one cell says. ``winner`` is 1 for the defendant; ``we_won`` needs the user's side."""

    ending: str | None = None
    winner: float | None = None
    we_won: bool | None = None


def side_named(text: str) -> float | None:
    """1 for a word such as "Defense", 0 for one such as "Plaintiff"."""
    words = _words(text)
    return _SIDES.get(words[0]) if len(words) == 1 else None


@lru_cache(maxsize=4096)
def read_statement(text: str) -> Statement:
    """Read one cell, or raise `UnreadableError`."""
    words = _words(text)
    if not is_known(text):
        raise UnreadableError(f"is not a known result. Known are: {KNOWN}")
    said = {_ENDINGS[word] for word in words if word in _ENDINGS}
    ending = next((ending for ending in _ENDING_WORDS if ending in said), None)
    sides = {_SIDES[word] for word in words if word in _SIDES}
    won, lost = not _WON.isdisjoint(words), not _LOST.isdisjoint(words)
    granted = "granted" in words
    # A dismissal has a winner only where the words say so, and it is never the plaintiff.
    ruled = won or granted or not {"for", "favor"}.isdisjoint(words)
    if (ending == endings.DISMISSED and not ruled) or (
        (ending == endings.DISMISSED or "dismiss" in words) and sides == {0.0} and not lost
    ):
        return Statement(endings.DISMISSED)
    if ending not in (None, endings.JUDGMENT, endings.DISMISSED, endings.UNKNOWN):
        return Statement(ending)
    if granted and "dismiss" in words and not sides:
        sides = {1.0}
    unfinished = "motion" in words and not (granted or won or lost)
    if (
        len(sides) > 1
        or (won and lost)
        or unfinished
        or (text.strip(" -–—") and not (said or sides or won or lost))
    ):
        raise UnreadableError(f"does not say plainly who won. Known are: {KNOWN}")
    if sides:
        return Statement(endings.JUDGMENT, abs(sides.pop() - lost))
    return Statement(endings.JUDGMENT, we_won=won) if won or lost else Statement(ending)


def is_known(text: str) -> bool:
    """Whether each of the text's words has a meaning here."""
    return all(w in _SIDES or w in _ENDINGS or w in _WON | _LOST | _FILLER for w in _words(text))


def is_complete(text: str) -> bool:
    """Whether the cell can be read, and says who won wherever it speaks of a judgment."""
    try:
        return read_statement(text) != Statement(endings.JUDGMENT)
    except UnreadableError:
        return False


def combine(
    statements: Sequence[Statement],
    our_side: float | None,
    closed: bool,
    *,
    has_money: bool = False,
) -> Result:
    """One row's result, from all its cells. A settlement has no winner, whoever is named as one.

    In a sheet that ``has_money``, a judgment is of use even if it does not say for whom.
    """
    said = {statement.ending for statement in statements}
    for ending in (endings.SETTLED, endings.CONSENT, endings.DEFAULT, endings.SPLIT):
        if ending in said:
            return Result(ending)
    winners = {statement.winner for statement in statements} - {None}
    for we_won in {statement.we_won for statement in statements} - {None}:
        if our_side is not None:
            winners.add(our_side if we_won else 1 - our_side)
        elif not winners:
            raise UnreadableError(
                "does not say for which side. Write plaintiff or defendant, or add a column "
                "'Our side' that holds one of them"
            )
    if len(winners) > 1:
        raise UnreadableError("names both sides as the winner")
    if winners:
        return Result(endings.JUDGMENT, winners.pop())
    for ending in (endings.DISMISSED, endings.TRANSFERRED, endings.PENDING):
        if ending in said:
            return Result(ending)
    if endings.JUDGMENT in said and endings.UNKNOWN not in said:
        if has_money:
            return Result(endings.JUDGMENT)
        raise UnreadableError(f"does not say who won. Known are: {KNOWN}")
    return Result(endings.UNKNOWN if closed or endings.UNKNOWN in said else endings.PENDING)


def _words(text: str) -> list[str]:
    plain = re.sub(r"['’]s\b|\bw/(?:o(?:ut)?\b)?|\$[\d.,]+[km]?", " ", text.lower())
    plain = plain.replace("n/a", "na").replace("π", " p ").replace("δ", " d ")
    words = re.findall(r"[^\W_]+", plain)
    return [w[:-1] if w.endswith("s") and not w.endswith("ss") and w[1:] else w for w in words]
