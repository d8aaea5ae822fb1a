"""Finding the header among a table's first rows, and comparing the names in it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

from pairrank.base.errors import InputError
from pairrank.tables import limits
from pairrank.tables.texts import clean, unprotected

_NUMBER = re.compile(r"[-+]?\d[\d.,/-]*")


@lru_cache(maxsize=512)
def name_key(name: str) -> str:
    """A name without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold()) or name


def filled(row: Sequence[str]) -> int:
    """The number of cells that hold something."""
    return sum(1 for cell in row if cell.strip())


def expected_in(row: Sequence[str], expect: Iterable[str]) -> int:
    """How many expected names the row holds. Single letters prove nothing: they may be data."""
    keys = {name_key(name) for name in expect if len(name) > 1}
    return len(keys.intersection(name_key(cell) for cell in row if len(cell) < 200))


def header_index(rows: Sequence[Sequence[str]], expect: Sequence[str]) -> int:
    """The row that names the columns. What stands above it is a title."""
    counts = [filled(row) for row in rows]
    usual = Counter(count for count in counts if count > 1).most_common(1)
    if not usual:  # a single column
        named = (k for k, row in enumerate(rows) if expected_in(row, expect))
        return next(named, next((k for k, count in enumerate(counts) if count), 0))
    # An index column has no name, so a header may be one cell short of a full row.
    first = next(
        k
        for k, row in enumerate(rows)
        if counts[k] + (not row[0].strip() and counts[k] > 1) >= usual[0][0]
    )
    marks = [0 if _has_number(row) else expected_in(row, expect) for row in rows]
    above = [k for k in range(first) if marks[k] and counts[k] > 1]
    if expected_in(rows[first], expect) and not above:
        return first
    if above:
        return max([first, *above], key=marks.__getitem__)
    if first and counts[first - 1] > 1 and _has_number(rows[first]) > _has_number(rows[first - 1]):
        first -= 1  # a header that leaves some columns without a name
    return next((k for k, mark in enumerate(marks) if mark > 1), first)


def _has_number(row: Sequence[str]) -> bool:
    return any(_NUMBER.fullmatch(cell.strip()) for cell in row)


def column_names(cells: Sequence[str], file: str | None) -> list[str]:
    """Distinct names for the header's cells: ``column 3`` for a blank, ``x (2)`` for a repeat."""
    check_width(len(cells), file)
    names: dict[str, None] = {}
    repeats: Counter[str] = Counter()
    for position, cell in enumerate(cells, 1):
        name = base = unprotected(clean(cell)) or f"column {position}"
        while name in names:
            repeats[base] += 1
            name = f"{base} ({repeats[base] + 1})"
        names[name] = None
    return list(names)


def check_width(columns: int, file: str | None) -> None:
    """Refuse a table that is too wide."""
    if columns > limits.COLUMNS:
        raise InputError(f"more columns than the limit of {limits.COLUMNS:,}", file)


def check_padding(rows: int, columns: int, cells: int, file: str) -> None:
    """Refuse short rows under a very wide header, which would cost far more than their size."""
    check_width(columns, file)
    if rows * columns > limits.PADDING_FLOOR + limits.PADDING_RATIO * cells:
        raise InputError(f"nearly all rows lack nearly all of the {columns:,} columns", file)
