"""A later sheet's row for a known matter takes the place of the earlier one.

A matter is known by the sheets' own id, or by its lawsuit. The core compares rows with neither.
"""

from __future__ import annotations

import re
import warnings
from collections import defaultdict
from collections.abc import Sequence

import attrs

from pairrank import Contest, DataWarning, Funnel
from pairrank_legal.lawsuits.grouping import is_a_sheets, leading_names
from pairrank_legal.lawsuits.repeats import REPEATED, STAGE, completed
from pairrank_legal.measures import DAYS, FEES, PAID
from pairrank_legal.records.endings import INCONCLUSIVE

_ENDED, _CORRECTED = "ended in a later file", "corrected later"
_OUTDATED = "older than an earlier file's row"
_SAID = {
    _CORRECTED: "correct an earlier file, with different winners, endings, dates, sums or counsel",
    _ENDED: "give the end of a matter that was open",
    REPEATED: "repeat an earlier file, and count once",
    _OUTDATED: "are older than an earlier file's row, and were left out",
}
# What is added to an id to keep it apart from others, and an id that is only a row's place.
_ADDED = re.compile(r"(?: \(.*, row \d+\)| \(\d+\))+$")
_PLACE = re.compile(r".*, row \d+")
_FEWEST_USED_AGAIN = 4


def own_id(contest: Contest) -> str:
    """The id as the sheet gave it; empty if it gave none, or only a docket number."""
    name = _ADDED.sub("", contest.id)
    return "" if _PLACE.fullmatch(name) or name == contest.attributes.get("docket") else name


class Corrections:
    """Applies later rows, and keeps count of what became of the others."""

    def __init__(self, funnel: Funnel) -> None:
        self._funnel = funnel
        #: By reason, the later row for each row that was dropped.
        self._causes: dict[str, list[Contest]] = defaultdict(list)

    def by_id(self, contests: Sequence[Contest]) -> list[Contest]:
        """Files that merely count their rows share no matters."""
        files: dict[str | None, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for position, contest in enumerate(contests):
            if is_a_sheets(contest) and (name := own_id(contest)):
                files[contest.file][name].append(position)
        groups: list[list[int]] = []
        latest: dict[str, list[int]] = {}
        for rows in files.values():
            shared = [name for name in rows if name in latest]
            pairs = [(contests[latest[name][-1]], contests[rows[name][-1]]) for name in shared]
            is_count = _counts_rows(list(rows)) or _are_used_again(pairs, len(latest))
            trusted = 2 * sum(_is_one_matter(*pair, is_count) for pair in pairs) > len(pairs)
            for name, positions in rows.items():
                if not (trusted and name in latest):
                    latest[name] = []
                    groups.append(latest[name])
                latest[name] += positions
        return self._applied(contests, groups, whole=True)

    def by_lawsuit(self, contests: Sequence[Contest]) -> list[Contest]:
        """A lawsuit may have a row for each defendant, whose end a later file may add."""
        groups: dict[str | None, list[int]] = defaultdict(list)
        for position, contest in enumerate(contests):
            if is_a_sheets(contest):
                groups[contest.series].append(position)
        return self._applied(contests, list(groups.values()), whole=False)

    def report(self, kept: int) -> None:
        """Count all, and announce what the files of this run did."""
        said = []
        for reason, words in _SAID.items():
            if causes := self._causes[reason]:
                stage = self._funnel.stage(STAGE, "cases")
                stage.kept = kept
                stage.drop(reason, len(causes), f"id {_ADDED.sub('', causes[0].id)}")
            if recent := [c for c in causes if c.file in self._funnel.understood]:
                count = len({(c.file, _ADDED.sub("", c.id)) for c in recent})
                first = _ADDED.sub("", recent[0].id)
                said.append(f"{count:,} {words} (the first: {first})")
        if said:
            message = f"Of the later rows for known matters, {'; '.join(said)}."
            warnings.warn(message, DataWarning, stacklevel=2)

    def _applied(
        self, contests: Sequence[Contest], groups: Sequence[list[int]], *, whole: bool
    ) -> list[Contest]:
        kept = dict(enumerate(contests))
        for group in (group for group in groups if len(group) > 1):
            files: dict[str | None, list[int]] = defaultdict(list)
            for position in group:
                files[contests[position].file].append(position)
            standing: list[int] = []
            for later in files.values():
                # A sheet with money has one row for a lawsuit, whoever its counsel are by now.
                is_whole = whole or all(PAID in contests[n].attributes for n in standing + later)
                is_sure = len(standing) == len(later) == 1 and (
                    is_whole or not _may_be_further(contests[standing[0]], contests[later[0]])
                )
                for old in standing:
                    rows = [n for n in later if is_sure or _same_firms(contests[old], contests[n])]
                    self._settle(kept, old, [row for row in rows if row in kept])
                standing = [position for position in standing + later if position in kept]
        return list(kept.values())

    def _settle(self, kept: dict[int, Contest], old: int, rows: Sequence[int]) -> None:
        """Drop the ``old`` row for the later ``rows``, unless those are the older news."""
        earlier = kept[old]
        if rows and all(_is_outdated(kept[row], earlier) for row in rows):
            self._causes[_OUTDATED] += [kept.pop(row) for row in rows]
        elif rows:
            row = next((row for row in rows if _facts(kept[row]) == _facts(earlier)), rows[0])
            later = kept[row]
            reason = _ENDED if _is_open(earlier) and not _is_open(later) else _CORRECTED
            self._causes[REPEATED if _facts(later) == _facts(earlier) else reason].append(later)
            del kept[old]
            is_renamed = _ADDED.sub("", later.id) == _ADDED.sub("", earlier.id)
            kept[row] = attrs.evolve(
                completed(later, [earlier]), id=earlier.id if is_renamed else later.id
            )


def _counts_rows(ids: Sequence[str]) -> bool:
    numbers = [re.sub(r"^\D*", "", name) for name in ids]
    if len(ids) < 2 or not all(number.isdecimal() for number in numbers):
        return False
    return min(map(int, numbers)) <= 1 and max(map(int, numbers)) <= 2 * len(ids)


def _are_used_again(pairs: Sequence[tuple[Contest, Contest]], known: int) -> bool:
    """Whether most known ids come again on other ends. Corrections touch few, and exports agree."""
    closed = [pair for pair in pairs if not any(map(_is_open, pair))]
    if len(closed) < _FEWEST_USED_AGAIN or 2 * len(closed) < known:
        return False
    other_ends = sum(_facts(earlier)[:2] != _facts(later)[:2] for earlier, later in closed)
    dated = [(earlier.date, later.date) for earlier, later in closed if earlier.date and later.date]
    if not dated:
        return other_ends >= _FEWEST_USED_AGAIN and 4 * other_ends > len(closed)
    return other_ends > 0 and 2 * sum(first != second for first, second in dated) > len(dated)


def _is_one_matter(earlier: Contest, later: Contest, is_count: bool) -> bool:
    titles = {contest.attributes.get("title") for contest in (earlier, later)}
    if len(titles) == 1 and None not in titles:
        return True
    if is_count:
        same_day = earlier.date == later.date and (later.date or earlier.outcome == later.outcome)
        return _same_firms(earlier, later) and bool(same_day or _is_open(earlier))
    if own_id(later) == "1":  # perhaps a count of one row
        return _same_firms(earlier, later)
    sides = ((earlier.a, later.a), (earlier.b, later.b))
    return any(leading_names(one) & leading_names(other) for one, other in sides)


def _same_firms(earlier: Contest, later: Contest) -> bool:
    """Counsel may have been added, or entered where a row had none."""
    sides = ((earlier.a, later.a), (earlier.b, later.b))
    return all(
        not one or leading_names(one) & leading_names(other) or not other for one, other in sides
    )


def _may_be_further(earlier: Contest, later: Contest) -> bool:
    """Whether a later row may be another defendant's end, and not a change of counsel."""
    same_day = earlier.date is not None and earlier.date == later.date
    same_defence = leading_names(earlier.a) & leading_names(later.a)
    return not (same_day or same_defence or _is_open(earlier))


def _is_outdated(later: Contest, earlier: Contest) -> bool:
    """Files may be named in any order. A correction of the date alone does not show that."""
    if _is_open(later) and _is_open(earlier) and later.date == earlier.date:
        so_far = [contest.attributes.get(DAYS) for contest in (later, earlier)]
        return None not in so_far and float(so_far[0] or 0) < float(so_far[1] or 0)
    if _facts(later)[:2] == _facts(earlier)[:2] or _is_open(earlier):
        return False
    if later.date and earlier.date:
        return later.date < earlier.date or (later.date == earlier.date and _is_open(later))
    return _is_open(later)


def _is_open(contest: Contest) -> bool:
    return contest.attributes.get("ending") in INCONCLUSIVE


def _facts(contest: Contest) -> tuple[object, ...]:
    sides = (leading_names(contest.a), leading_names(contest.b))
    money = [] if _is_open(contest) else [contest.attributes.get(name) for name in (PAID, FEES)]
    return contest.attributes.get("ending"), contest.outcome, contest.date, *sides, *money
