"""Sets of items from which a judge chose the best and the worst."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Ints, Texts
from pairrank.base.errors import InputError
from pairrank.base.names import folded, listed
from pairrank.games.parsing import several
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.entries import Entries
from pairrank.games.parsing.result_columns import sounds_like_a_result
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import (
    BEST,
    IDS,
    NAMES,
    NOUNS,
    POINTS,
    RESULTS,
    WINNER,
    WINS,
    marked_pairs,
    words,
)
from pairrank.games.repeats import occurrences
from pairrank.tables.columns import listing
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.table import Table

_BETTER = BEST.a | WINNER.a | RESULTS
_WORSE = BEST.b | WINNER.b


@attrs.frozen
class _Shown:
    """Each item's row and name, and the ``columns`` that hold them."""

    row: Ints
    names: Texts
    seat: Ints
    columns: list[str]

    @classmethod
    def of(cls, table: Table, columns: list[str]) -> _Shown:
        if len(columns) == 1:
            row, names, _ = several.from_lists(table, columns[0])
            return cls(row, names, occurrences([row]), columns)
        cells = np.column_stack([table.texts(name) for name in columns])
        row, seat = np.nonzero(several.is_filled(cells))
        return cls(row, cells[row, seat], seat, columns)

    def labels(self) -> Iterator[Texts]:
        """The ways in which a choice may point at an item: its name, number, letter or column."""
        seats = range(int(self.seat.max(initial=0)) + 1)
        yield self.names
        yield np.array([str(seat + 1) for seat in seats], object)[self.seat]
        yield np.array([str(seat) for seat in seats], object)[self.seat]
        yield np.array([chr(ord("A") + seat) for seat in seats], object)[self.seat]
        if len(self.columns) > 1:
            yield np.array(self.columns, object)[self.seat]

    def chosen(self, labels: Texts, cells: Texts) -> Bools:
        """The items that their row's cell points at: as it is spelt, or else but for case."""
        found: Bools = labels == cells[self.row]
        is_open = (np.bincount(self.row, found, len(cells)) == 0) & (cells != "")
        for k in np.flatnonzero(is_open[self.row]):
            found[k] = folded(labels[k]) == folded(cells[self.row[k]])
        return found


def find_best_worst(sample: Sample, given: Mapping[str, str], job: Job) -> Entries | None:
    """The entries, if two columns choose among the items of their row, or those named do."""
    pairs = [pair[1:] for pair in marked_pairs(sample.columns, BEST)]
    if is_named := bool(given.get("best") or given.get("worst")):
        pairs = [(given.get("best", ""), given.get("worst", ""))]
    elif "best" in given:
        return None
    for pair in pairs:
        sets = [*several.numbered_columns(sample.columns).values()]
        sets += [[name] for name in sample.columns if several.has_lists(sample, name)]
        sets = [columns for columns in sets if set(pair).isdisjoint(columns)]
        for columns in sets:
            if (way := _way(sample, pair, columns)) is not None:
                return _entries(sample, given, pair, columns, way, job)
        # Some tools list only the items that were not chosen.
        for columns in sets if is_named or _are_the_only_result(sample, pair) else ():
            own = {word for word in words(columns[0]) if not word.isdecimal()}
            if own & NOUNS and own <= NOUNS | NAMES | IDS:
                return _entries(sample, given, pair, [*columns, *filter(None, pair)], 0, job)
    if is_named and not job.predicting:
        cause = "cannot tell which columns hold the items. Number them, as in item1, item2, item3."
        raise InputError(f"{cause} {listing(sample.whole.columns)}", sample.whole.file)
    return None


def find_choices(sample: Sample, given: Mapping[str, str], job: Job) -> Entries | None:
    """The same for columns that choose among three items or more, under any other header."""
    for columns in several.numbered_columns(sample.columns).values():
        if len(columns) < 3 or not sample.has_names(columns[0]) or job.predicting:
            continue
        chosen = several.choices(sample, columns)
        rows = zip(*map(sample.cells, columns), strict=True)
        are_sets = sum(len(set(row)) > 2 for row in rows) > len(sample.table) / 2
        if (
            not chosen
            or not are_sets
            or any(map(sounds_like_a_result, set(sample.columns) - set(chosen)))
        ):
            continue
        own = set(words(chosen[0]))
        if len(chosen) == 1 and bool(own & _BETTER) != bool(own & _WORSE):
            pair = (chosen[0], "") if own & _BETTER else ("", chosen[0])
            return _entries(sample, given, pair, columns, 0, job)
        ways = [(*chosen, "")[:2], (*chosen, "")[1::-1]]
        raise AmbiguityError(
            f"cannot tell whether {chosen[0]!r} holds the best or the worst of {listed(columns)}. "
            "Name the choices with --best and --worst.",
            sample.whole.file,
            remedies=[
                Remedy(columns=dict(zip(("best", "worst"), way, strict=True))) for way in ways
            ],
        )
    return None


def _cells(table: Table, column: str) -> Texts:
    """The choices in a column, or none where only the best or the worst was asked for."""
    if not column:
        return np.full(len(table), "", object)
    return np.where(table.missing(column), "", table.texts(column))


def _are_the_only_result(sample: Sample, pair: tuple[str, str]) -> bool:
    headers = {word for name in sample.columns for word in words(name)}
    are_names = all(sample.has_names(name) and len(words(name)) == 1 for name in pair)
    return are_names and headers.isdisjoint([*RESULTS, *WINS, *POINTS])


def _way(sample: Sample, pair: tuple[str, str], columns: list[str]) -> int | None:
    """Which of the items' labels the choices use, if most of them use one."""
    shown = _Shown.of(sample.table, columns)
    choices = [_cells(sample.table, name) for name in pair]
    found = [
        sum(len(np.unique(shown.row[labels == cells[shown.row]])) for cells in choices)
        for labels in shown.labels()
    ]
    made = sum(np.count_nonzero(cells != "") for cells in choices)
    return int(np.argmax(found)) if max(found) > made / 2 else None


def _entries(
    sample: Sample,
    given: Mapping[str, str],
    pair: tuple[str, str],
    columns: list[str],
    way: int,
    job: Job,
) -> Entries:
    table = sample.whole
    shown = _Shown.of(table, columns)
    labels = list(shown.labels())[way]
    is_best, is_worst = (shown.chosen(labels, _cells(table, name)) for name in pair)
    place = 2.0 - is_best + is_worst

    def in_rows(marked: Bools) -> Bools:
        return np.bincount(shown.row, marked, len(table)) > 0

    place[~in_rows(is_best | is_worst)[shown.row]] = np.nan
    is_stray = ~in_rows(is_best) & (_cells(table, pair[0]) != "")
    is_stray |= ~in_rows(is_worst) & (_cells(table, pair[1]) != "")
    faults = {
        "a choice that is none of the items": is_stray,
        "the same item as best and worst": in_rows(is_best & is_worst) & ~is_stray,
    }
    items = listed(columns, 6)
    entries = several.of_rows(sample, given, shown.row, shown.names, place, "", columns)
    roles = {role: name for role, name in zip(("best", "worst"), pair, strict=True) if name}
    entries.roles.columns |= roles
    chosen = ", ".join(f"{role} {name!r}" for role, name in roles.items())
    return attrs.evolve(
        entries,
        understood=f"best-worst sets: items {items}; {chosen}",
        are_choices=True,
        faults={} if job.predicting else faults,
    )
