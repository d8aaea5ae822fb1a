"""What a table's first rows show of each column."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from pairrank.tables.dates import parse_date
from pairrank.tables.numbers import parse_number
from pairrank.tables.table import Table
from pairrank.tables.texts import FLAGS, MISSING

_ROWS = 300
_LONGEST_NAME = 80


class Sample:
    """``columns`` leaves out nested objects whose fields have columns of their own."""

    def __init__(self, table: Table) -> None:
        self.whole, self.table = table, table.head(_ROWS)
        parents = {name[:k] for name in table.columns for k, c in enumerate(name) if c == "."}
        self._cells: dict[str, list[str]] = {}
        self.columns = [
            name
            for name in table.columns
            if name not in parents or not any(cell.startswith("{") for cell in self.cells(name))
        ]

    def only_games(self, a: str, b: str) -> None:
        """Leave out headings and the like, once the sides' columns are known."""
        sides = zip(self.cells(a), self.cells(b), strict=True)
        rows = [k for k, names in enumerate(sides) if no_game(*names, a, b) is None]
        if len(rows) > 1 and self._figures(rows[0]) == 0 and self._figures(rows[1]) > 1:
            del rows[0]  # units, perhaps
        if len(rows) < len(self.table):
            self.table, self._cells = self.table.take(rows), {}

    def _figures(self, row: int) -> int:
        start = self.table.take([row])
        return sum(any(map(str.isdigit, start.texts(name)[0])) for name in self.columns[:12])

    def cells(self, column: str) -> list[str]:
        """One text a row."""
        if column not in self._cells:
            self._cells[column] = self.table.texts(column).tolist()
        return self._cells[column]

    def values(self, column: str) -> set[str]:
        """The distinct texts, but for the marks of a missing value."""
        return {cell for cell in self.cells(column) if cell.lower() not in MISSING}

    def mostly(self, column: str, test: Callable[[str], object], share: float = 0.7) -> bool:
        """Whether the column has values, and at least this share of them pass the test."""
        passing = {value: bool(test(value)) for value in self.values(column)}
        passed = [passing[cell] for cell in self.cells(column) if cell in passing]
        return bool(passed) and sum(passed) >= share * len(passed)

    def has_numbers(self, column: str) -> bool:
        """Whether the column is one of numbers."""
        return self.mostly(column, is_number)

    def may_have_numbers(self, column: str) -> bool:
        """Whether it is one of numbers, or empty so far, as the scores of fixtures are."""
        return self.has_numbers(column) or not self.values(column)

    def has_flags(self, column: str) -> bool:
        """Whether every cell is true, false or empty."""
        return all(value.lower() in FLAGS for value in self.values(column))

    def has_dates(self, column: str) -> bool:
        """Whether the column is one of dates, in any order of day and month."""
        return self.mostly(column, is_date)

    def has_names(self, column: str) -> bool:
        """Whether the column is one of texts that could be names."""
        return self.mostly(column, lambda text: any(map(str.isalpha, text)) and not is_date(text))

    def is_a_trait(self, sides: Sequence[str], columns: Sequence[str]) -> bool:
        """Whether each side's column is the same for a name wherever that name recurs."""
        names = [name for side in sides for name in self.cells(side)]
        values = [value for column in columns for value in self.cells(column)]
        return len(set(zip(names, values, strict=True))) == len(set(names)) < len(names) - 2

    def could_be_names(self, column: str) -> bool:
        """Whether the cells could be names or ids: no prose, dates, fractions or flags."""
        is_prose = sum(map(len, self.cells(column))) > _LONGEST_NAME * len(self.table)
        is_measure = self.mostly(column, lambda text: is_number(text) and not text.isdecimal(), 0.1)
        is_a_flag = self.has_flags(column) and len(self.table) > 2
        is_a_date = self.mostly(column, lambda text: not text.isdecimal() and is_date(text))
        return not (is_prose or is_measure or is_a_flag or is_a_date)

    def comes_first(self, column: str, other: str) -> bool:
        """Whether the column stands to the left of the other."""
        columns = self.whole.columns
        return columns.index(column) < columns.index(other)


def is_number(text: str) -> bool:
    """Whether the text is a number with either decimal mark."""
    return any(parse_number(text, mark) is not None for mark in ".,")


def is_date(text: str) -> bool:
    """Whether the text is a date in either order."""
    return any(parse_date(text, order) for order in ("dmy", "mdy"))


def no_game(a: str, b: str, header_a: str, header_b: str) -> str | None:
    """Why a row with these two names cannot be a game, if it cannot."""
    if (a, b) == (header_a, header_b) and len(a + b) > 2:
        return "a repeated header"
    if a[:1] + a[-1:] == b[:1] + b[-1:] == "()":
        return "a row of units"
    if not a or not b:
        return "an empty name"
    return "the same on both sides" if a == b else None
