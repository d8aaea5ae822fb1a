"""`Table`: named columns whose cells are read as text, numbers, dates or flags on demand."""

from __future__ import annotations

import difflib
import re
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import attrs
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pairrank.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.errors import InputError
from pairrank.funnel import Stage
from pairrank.settings import TableOptions
from pairrank.tables.conventions import Conventions, Doubt
from pairrank.tables.dates import parse_date
from pairrank.tables.frames import (
    Frame,
    TakenRows,
    as_frame,
    distinct_values,
    plain_numbers,
    selected,
)
from pairrank.tables.header import column_names, name_key
from pairrank.tables.numbers import parse_number
from pairrank.tables.remedies import AmbiguityError
from pairrank.tables.texts import FLAGS, MISSING, quoted, text_of, texts_of, unprotected
from pairrank.tables.times import times_of_day, timestamps, without_times

T = TypeVar("T")
_SAMPLE_ROWS = 1000


class Table:
    """Columns as a file or DataFrame holds them. No cell is interpreted until it is asked for.

    A cell that cannot be read as what was asked raises `InputError` with its file and row.
    """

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
        self._whole: Table | None = None

    @classmethod
    def from_frame(
        cls,
        frame: Frame,
        options: TableOptions | None = None,
        *,
        file: str | None = None,
        rows: Sequence[int] | None = None,
    ) -> Table:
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
            hint = f" Did you mean {self._keys[nearest[0]]!r}?" if nearest else ""
            wanted = " or ".join(map(repr, names))
            raise InputError(f"no column {wanted}.{hint} {listing(self.columns)}", self.file)
        return column

    def row(self, index: int) -> int:
        """The row's number in the file, as a spreadsheet would show it."""
        return int(self._rows[index])

    def place(self, index: int) -> str:
        """Where a row is, as in ``games.csv, row 7``."""
        return f"{self.file + ', ' if self.file else ''}row {self.row(index)}"

    def error(self, index: int, cause: str) -> InputError:
        """An error that points at this row."""
        return InputError(cause, self.file, self.row(index))

    def count_dropped(self, stage: Stage) -> None:
        """Count the rows that were left out for repeating the header."""
        if rows := self.repeated_headers:
            stage.drop("a repeated header", len(rows), f"{self.file}, row {rows[0]}")

    def take(self, rows: Ints | Bools | Sequence[int]) -> Table:
        """These rows, which keep their numbers."""
        index = np.asarray(rows)
        index = np.flatnonzero(index) if index.dtype == bool else index.astype(np.intp)
        cells = TakenRows(self._cells, index)
        numbers = index + 1 if isinstance(self._rows, range) else self._rows[index]
        return self._part(cells, numbers)

    def select(self, columns: Iterable[str]) -> Table:
        """These columns alone, so that the memory of the others can be freed."""
        cells = selected(self._cells, columns)
        return Table(cells, self._rows, self.file, self.conventions)

    def head(self, count: int) -> Table:
        """The first rows."""
        return self.take(np.arange(min(count, len(self))))

    def assign(self, **columns: NDArray[Any]) -> Table:
        """The table with these columns added, or in place of those that have their names."""
        added = {name: pd.Series(values) for name, values in columns.items()}
        table = Table(ChainMap(added, self._cells), self._rows, self.file, self.conventions)
        table.repeated_headers = self.repeated_headers
        return table

    def with_date_order(self, order: str | None) -> Table:
        """The table with the order that its dates usually have, for where nothing settles it."""
        conventions = attrs.evolve(self.conventions, usual_order=order)
        table = Table(self._cells, self._rows, self.file, conventions)
        table.repeated_headers, table._whole = self.repeated_headers, self._whole
        return table

    def _part(self, cells: Mapping[str, pd.Series[Any]], rows: Ints | range) -> Table:
        part = Table(cells, rows, self.file, self.conventions)
        part.repeated_headers, part._whole = self.repeated_headers, self._source
        return part

    def coded(self, column: str) -> tuple[Ints, list[str]]:
        """The column as codes into a list of texts, which may repeat. Each text is in use.

        Work on the few texts instead of the many rows is what makes reading fast.
        """
        codes, values = distinct_values(self._column(column))
        texts = texts_of(values)
        if self.conventions.delimiter is not None:
            texts = list(map(unprotected, texts))
        return codes, texts

    def texts(self, column: str) -> Texts:
        """The cells without the space around them; ``""`` where empty."""
        codes, texts = self.coded(column)
        return np.array(texts, object)[codes]

    def missing(self, column: str) -> Bools:
        """Where the cell is empty, or holds a mark for a missing value such as ``NA`` or ``-``."""
        codes, texts = self.coded(column)
        return np.array([text.lower() in MISSING for text in texts], bool)[codes]

    def is_numeric(self, column: str) -> bool:
        """Whether the column is stored as numbers. Those of text files never are."""
        return self._column(column).dtype.kind in "biuf"

    def numbers(self, column: str, *, lenient: bool = False) -> Floats:
        """The cells as numbers; NaN where empty and, if ``lenient``, where they are no number."""
        if self.is_numeric(column):
            values = self._column(column).to_numpy(np.float64, copy=True, na_value=np.nan)
            if not np.isinf(values).any():
                return values
        elif (plain := self._plain_numbers(column)) is not None:
            return plain
        codes, texts = self.coded(column)
        others = (
            text_of(cell)
            for cells in self._source._cells.values()
            for cell in cells.iloc[:_SAMPLE_ROWS]
        )
        mark = self._settled(self.conventions.decimal_mark(column, texts, others), codes)
        what = None if lenient else "a number"
        parsed = self._parsed(column, codes, texts, lambda text: parse_number(text, mark), what)
        return np.array(parsed, np.float64)[codes]

    def dates(self, column: str, *, order: str | None = None) -> Dates:
        """The cells as days; NaT where empty.

        ``order`` is what this kind of file uses where nothing settles a date such as 03/04/2020.
        """
        cells = self._column(column)
        if (stamps := timestamps(cells, self._counts(column))) is not None:
            return stamps.astype("datetime64[D]")
        # Times of day make every cell distinct, and parsing them one by one would be slow.
        days = Table({column: without_times(cells)}, self._rows, self.file, self.conventions)
        codes, texts = days.coded(column)
        answer = self.conventions.date_order(
            column,
            texts,
            lambda: self._source.coded(column)[1],
            order or self.conventions.usual_order,
        )
        chosen = self._settled(answer, codes)
        parsed = self._parsed(column, codes, texts, lambda text: parse_date(text, chosen), "a date")
        return np.array(parsed, "datetime64[D]")[codes]

    def times(self, column: str) -> Floats | None:
        """The time of day in seconds, NaN where a cell has none; ``None`` if no cell has one."""
        return times_of_day(self._column(column), self._counts(column))

    def _counts(self, column: str) -> Floats | None:
        """A column of dates as numbers, if it is one."""
        if self._column(column).dtype.kind in "if":
            return self._column(column).to_numpy(np.float64, na_value=np.nan)
        return self._plain_numbers(column)

    def flags(self, column: str) -> Bools:
        """The cells as true or false; false where empty."""
        if self._column(column).dtype == bool:
            return self._column(column).to_numpy(bool, copy=True)
        codes, texts = self.coded(column)
        parsed = self._parsed(column, codes, texts, lambda t: FLAGS.get(t.lower()), "true or false")
        return np.array(parsed, bool)[codes]

    def _column(self, name: str) -> pd.Series[Any]:
        return self._cells[name if name in self._cells else self.require(name)]

    def _parsed(
        self,
        column: str,
        codes: Ints,
        texts: list[str],
        parse: Callable[[str], T | None],
        what: str | None,
    ) -> list[T | None]:
        values = [parse(text) for text in texts]
        if what is not None:
            for code, value in enumerate(values):
                if value is None and texts[code].lower() not in MISSING:
                    cause = f"{quoted(texts[code])} in column {column!r} is not {what}"
                    raise self.error(int(np.argmax(codes == code)), cause)
        return values

    def _plain_numbers(self, column: str) -> Floats | None:
        """The quick way, for a column of numbers as programs write them."""
        if not self.conventions.has_plain_numbers:
            return None
        return plain_numbers(self._column(column))

    def _settled(self, answer: str | Doubt, codes: Ints) -> str:
        if isinstance(answer, Doubt):
            row = self.row(int(np.argmax(codes == answer.position)))
            raise AmbiguityError(answer.cause, self.file, row, answer.remedies)
        return answer

    @property
    def _source(self) -> Table:
        """The table that these rows were taken from, whose other rows may settle a doubt."""
        return self if self._whole is None else self._whole


def listing(columns: Sequence[str]) -> str:
    """A sentence that lists a header."""
    shown = ", ".join(quoted(name) for name in columns[:20])
    more = f" and {len(columns) - 20:,} more" if len(columns) > 20 else ""
    unsplit = len(columns) == 1 and re.search(r"[\W_]", columns[0])
    hint = " If that is several, name their separator with --delimiter." if unsplit else ""
    return f"The columns are {shown}{more}.{hint}"
