"""Keeping one account of a lawsuit that several sources, or several files, have.

A docket or a sheet's row speaks for the whole lawsuit, and has an ``ending``. An opinion speaks for
one ruling in it.
"""

from __future__ import annotations

import warnings
from collections import Counter, defaultdict
from collections.abc import Sequence

import attrs

from pairrank import Contest, DataWarning, Funnel
from pairrank_legal.records.attributes import FROM_A_SHEET, RECORDED
from pairrank_legal.records.endings import CONSENT, DEFAULT, ENDINGS, SETTLED

STAGE, REPEATED = "without repeats", "its lawsuit is counted from another record"
#: What the record that stays takes from the others, where it has none of its own.
_BORROWED = ("court", "docket", "judge", "state", "city", "title", "url")
_UNCONTESTED = (SETTLED, CONSENT, DEFAULT)


def without_repeats(
    contests: list[Contest], funnel: Funnel, *, same_id_only: bool = False
) -> list[Contest]:
    """The contests in order, without those that only repeat another of their ``series``."""
    keys = [contest.id if same_id_only else contest.series for contest in contests]
    counts = Counter(keys)
    groups: dict[str | None, list[int]] = defaultdict(list)
    for position, key in enumerate(keys):
        if counts[key] > 1:
            groups[key].append(position)
    kept: list[Contest | None] = list(contests)
    dropped, disputed = [], []
    for positions in groups.values():
        positions.sort(key=lambda position: _precedence(contests[position]))
        best, *others = (contests[position] for position in positions)
        staying = [best]
        for position, other in zip(positions[1:], others, strict=True):
            if any(_repeats(other, earlier) for earlier in staying):
                kept[position] = None
                dropped.append(other.id)
            else:
                staying.append(other)
        if "ending" in best.attributes and best.outcome in (0, 1):
            disputed += [o.id for o in others if _is_whole(o) and o.outcome == 1 - best.outcome]
        if len(staying) < len(positions):
            kept[positions[0]] = completed(best, others)
    if dropped:
        stage = funnel.stage(STAGE, "cases")
        stage.kept = len(contests) - len(dropped)
        stage.drop(REPEATED, len(dropped), f"id {dropped[0]}")
    if disputed:
        warnings.warn(
            f"Records of one lawsuit name different winners ({len(disputed):,} in all, the first "
            f"with id {disputed[0]}). A court's record comes before a sheet's.",
            DataWarning,
            stacklevel=2,
        )
    return [contest for contest in kept if contest is not None]


def _is_whole(contest: Contest) -> bool:
    return "ending" in contest.attributes


def _precedence(contest: Contest) -> tuple[bool, int, bool, int]:
    """First the record that names both sides, says most of the end, is a court's, is fullest."""
    ending = contest.attributes.get("ending")
    return (
        not (contest.a and contest.b),
        ENDINGS.index(ending) if ending in ENDINGS else len(ENDINGS) + (contest.outcome is None),
        contest.attributes.get("origin") == FROM_A_SHEET,
        -len(contest.attributes) - len(contest.a) - len(contest.b),
    )


def _repeats(other: Contest, best: Contest) -> bool:
    """Whether a record adds nothing to one that takes precedence over it."""
    if other.id == best.id:
        return True
    if not _is_whole(best):
        return False
    if not _is_whole(other):
        # As with a link to the IDB, a ruling names no winner of a lawsuit that ended without one.
        recorded = best.attributes.get("origin") == RECORDED
        return best.outcome is not None or (recorded and best.attributes["ending"] in _UNCONTESTED)
    # A sheet may give a row to each defendant. Such rows share the lawsuit's weight.
    in_sheets = other.attributes.get("origin") == best.attributes.get("origin") == FROM_A_SHEET
    same_firms = (other.a, other.b) == (best.a, best.b)
    return not in_sheets or same_firms


def completed(best: Contest, others: Sequence[Contest]) -> Contest:
    """The record with what only the others say of its lawsuit."""
    known = {n: o.attributes[n] for o in reversed(others) for n in _BORROWED if n in o.attributes}
    date = best.date or max((other.date for other in others if other.date), default=None)
    best = attrs.evolve(best, attributes={**known, **best.attributes}, date=date)
    typed = next((other for other in (best, *others) if "subject" in other.attributes), best)
    if typed is best:
        return best
    attributes = {**best.attributes, "subject": typed.attributes["subject"]}
    return attrs.evolve(best, type=typed.type, attributes=attributes)
