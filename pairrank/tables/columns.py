"""A table's shape: the names of its columns, the numbers of its rows, and parts of it."""

from __future__ import annotations

import difflib
import re
from collections import ChainMap
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self, cast

import attrs
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pairrank.base.arrays import Bools, Dates, Ints
from pairrank.base.errors import InputError, did_you_mean
from pairrank.base.names import listed
from pairrank.interface.settings import TableOptions
from pairrank.records.funnel import Stage
from pairrank.tables.conventions import Conventions
from pairrank.tables.frames import (
    Frame,
    TakenRows,
    as_frame,
    selected,
)
from pairrank.tables.header import column_names, name_key
from pairrank.tables.texts import quoted


class NamedColumns:
    """Named columns that know their file and rows. `Table` adds the reading of their cells."""

    def __init__(
        self,
        cells: Mapping[str, pd.Series[Any]],
        rows: Ints | range,
        file: str | None,
        conventions: Conventions,
    ) -> None:
        #: The file that the table came from.
        self.file = file
        #: What is known of how the file writes things.
        self.conventions = conventions
        #: The numbers of the rows that were left out for repeating the header.
        self.repeated_headers: tuple[int, ...] = ()
        self._cells, self._rows = cells, rows
        self._keys = {name_key(column): column for column in reversed(list(cells))}
        self._whole: Self | None = None
        self._stamps: dict[str, Dates | None] = {}

    @classmethod
    def from_frame(
        cls,
        frame: Frame,
        options: TableOptions | None = None,
        *,
        file: str | None = None,
        rows: Sequence[int] | None = None,
    ) -> Self:
        """A view of a pandas, Polars or Arrow table. Messages cite ``file`` and ``rows``."""
        frame = as_frame(frame)
        if len(frame) == frame.shape[1] > 1 and not isinstance(frame.index, pd.RangeIndex):
            is_square = set(frame.index) == set(frame.columns)
            frame = frame.reset_index(names="column 1") if is_square else frame
        names = column_names([str(name) for name in frame.columns], None)
        cells = dict(zip(names, (column for _, column in frame.items()), strict=True))
        numbers = range(1, len(frame) + 1) if rows is None else np.asarray(rows, np.int64)
        return cls(cells, numbers, file, Conventions(options or TableOptions()))

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<Table: {len(self):,} rows, columns {self.columns}>"

    @property
    def columns(self) -> list[str]:
        """The names in the header."""
        return list(self._cells)

    def find(self, *names: str) -> str | None:
        """The column with the first of these names, apart from case, spaces and punctuation."""
        for name in names:
            column = name if name in self._cells else self._keys.get(name_key(name))
            if column is not None:
                twin = self._cells.get(f"{column} (2)")
                if twin is not None and not twin.equals(self._cells[column]):
                    raise InputError(f"two different columns are named {column!r}", self.file)
                return column
        return None

    def require(self, *names: str) -> str:
        """As `find`, but a missing column is an error that gives the nearest one."""
        column = self.find(*names)
        if column is None:
            nearest = difflib.get_close_matches(name_key(names[0]), self._keys, n=1)
            hint = did_you_mean(self._keys[key] for key in nearest)
            wanted = " or ".join(map(repr, names))
            raise InputError(f"no column {wanted}.{hint} {listing(self.columns)}", self.file)
        return column

    def row(self, index: int) -> int:
        """The row's number in the file, as a spreadsheet would show it."""
        return int(self._rows[index])

    def place(self, index: int) -> str:
        """Where a row is, as in ``games.csv, row 7``."""
        return f"{self.file + ', ' if self.file else ''}row {self.row(index)}"

    def places_in(self, whole: Self) -> Ints:
        """Where these rows are in the table that they were taken from."""
        return np.flatnonzero(np.isin(whole._rows, self._rows))

    def error(self, index: int, cause: str) -> InputError:
        """An error that points at this row."""
        return InputError(cause, self.file, self.row(index))

    def count_dropped(self, stage: Stage) -> None:
        """Count the rows that were left out for repeating the header."""
        if rows := self.repeated_headers:
            stage.drop("a repeated header", len(rows), f"{self.file}, row {rows[0]}")

    def take(self, rows: Ints | Bools | Sequence[int]) -> Self:
        """These rows, which keep their numbers."""
        index = np.asarray(rows)
        index = np.flatnonzero(index) if index.dtype == bool else index.astype(np.intp)
        cells = TakenRows(self._cells, index)
        numbers = index + 1 if isinstance(self._rows, range) else self._rows[index]
        return self._part(cells, numbers)

    def select(self, columns: Iterable[str]) -> Self:
        """These columns alone, so that the memory of the others can be freed."""
        cells = selected(self._cells, columns)
        return type(self)(cells, self._rows, self.file, self.conventions)

    def head(self, count: int) -> Self:
        """The first rows."""
        return self.take(np.arange(min(count, len(self))))

    def assign(self, **columns: NDArray[Any]) -> Self:
        """The table with these columns added, or in place of those that have their names."""
        added = {name: pd.Series(values) for name, values in columns.items()}
        table = type(self)(
            ChainMap(added, cast("dict[str, Any]", self._cells)),
            self._rows,
            self.file,
            self.conventions,
        )
        table.repeated_headers, table._whole = self.repeated_headers, self._whole
        return table

    def with_date_order(self, order: str | None) -> Self:
        """The table with the order that its dates usually have, for where nothing settles it."""
        conventions = attrs.evolve(self.conventions, usual_order=order)
        table = type(self)(self._cells, self._rows, self.file, conventions)
        table.repeated_headers, table._whole = self.repeated_headers, self._whole
        return table

    def _part(self, cells: Mapping[str, pd.Series[Any]], rows: Ints | range) -> Self:
        part = type(self)(cells, rows, self.file, self.conventions)
        part.repeated_headers, part._whole = self.repeated_headers, self._source
        return part

    def _column(self, name: str) -> pd.Series[Any]:
        return self._cells[name if name in self._cells else self.require(name)]

    @property
    def _source(self) -> Self:
        """The table that these rows were taken from, whose other rows may settle a doubt."""
        return self if self._whole is None else self._whole


def listing(columns: Sequence[str]) -> str:
    """A sentence that lists a header."""
    unsplit = len(columns) == 1 and re.search(r"[\W_]", columns[0])
    hint = " If that is several, name their separator with --delimiter." if unsplit else ""
    return f"The columns are {listed(columns, 20, quoted)}.{hint}"
