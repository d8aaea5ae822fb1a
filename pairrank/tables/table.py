"""`Table`: named columns whose cells are read as text, numbers, dates or flags on demand."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pairrank.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.errors import InputError
from pairrank.settings import TableOptions
from pairrank.tables.conventions import Conventions, Doubt
from pairrank.tables.dates import parse_date
from pairrank.tables.header import column_names, name_key
from pairrank.tables.numbers import parse_number
from pairrank.tables.texts import FLAGS, MISSING, quoted, text_of, texts_of, unprotected

T = TypeVar("T")
_SAMPLE_ROWS = 1000
_ISO_TIME = r"^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d[-+:.Z\d]*$"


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
        self._cells, self._rows, self._conventions = cells, rows, conventions
        self._keys = {name_key(column): column for column in reversed(list(cells))}
        self._whole: Table | None = None

    @classmethod
    def from_frame(
        cls,
        frame: pd.DataFrame,
        options: TableOptions | None = None,
        *,
        file: str | None = None,
        rows: Sequence[int] | None = None,
    ) -> Table:
        """A view of a DataFrame. Messages cite ``file`` and ``rows``, or else count from 1."""
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(f"expected a pandas DataFrame, not {type(frame).__name__}")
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

    def take(self, rows: Ints | Bools | Sequence[int]) -> Table:
        """These rows, which keep their numbers."""
        index = np.asarray(rows)
        index = np.flatnonzero(index) if index.dtype == bool else index.astype(np.intp)
        cells = {name: column.take(index) for name, column in self._cells.items()}
        numbers = index + 1 if isinstance(self._rows, range) else self._rows[index]
        part = Table(cells, numbers, self.file, self._conventions)
        part._whole = self._source
        return part

    def select(self, columns: Iterable[str]) -> Table:
        """These columns alone, so that the memory of the others can be freed."""
        cells = {name: self._column(name) for name in columns}
        return Table(cells, self._rows, self.file, self._conventions)

    def head(self, count: int) -> Table:
        """The first rows."""
        cells = {name: column.iloc[:count] for name, column in self._cells.items()}
        part = Table(cells, self._rows[:count], self.file, self._conventions)
        part._whole = self._source
        return part

    def assign(self, **columns: NDArray[Any]) -> Table:
        """The table with these columns added, or in place of those that have their names."""
        added = {name: pd.Series(values) for name, values in columns.items()}
        return Table({**self._cells, **added}, self._rows, self.file, self._conventions)

    def coded(self, column: str) -> tuple[Ints, list[str]]:
        """The column as codes into a list of texts, which may repeat. Each text is in use.

        Work on the few texts instead of the many rows is what makes reading fast.
        """
        cells = self._column(column)
        if (strings := _arrow_strings(cells)) is not None:
            encoded = pc.dictionary_encode(strings, "encode").combine_chunks()
            codes, values = encoded.indices.to_numpy(), encoded.dictionary.to_pylist()
        else:
            try:
                codes, distinct = pd.factorize(cells)
            except (TypeError, NotImplementedError):  # lists cannot be hashed
                codes, distinct = pd.factorize(pd.Series([text_of(c) for c in cells]))
            values = distinct.tolist()
            if len(codes) and codes.min() < 0:
                codes = np.where(codes < 0, len(values), codes)
                values.append(None)
        texts = texts_of(values)
        if self._conventions.delimiter is not None:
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
        mark = self._settled(self._conventions.decimal_mark(column, texts, others), codes)
        what = None if lenient else "a number"
        parsed = self._parsed(column, codes, texts, lambda text: parse_number(text, mark), what)
        return np.array(parsed, np.float64)[codes]

    def dates(self, column: str, *, order: str | None = None) -> Dates:
        """The cells as days; NaT where empty.

        ``order`` is what this kind of file uses where nothing settles a date such as 03/04/2020.
        """
        cells = self._column(column)
        if cells.dtype.kind == "M":
            stamps = pd.DatetimeIndex(cells).tz_localize(None)
            return stamps.to_numpy().astype("datetime64[D]")
        # Times of day make every cell distinct, and parsing them one by one would be slow.
        seconds = self.numbers(column) if cells.dtype.kind in "if" else self._plain_numbers(column)
        if seconds is not None and ((seconds >= 1e8) & (seconds < 1e10)).all():
            return seconds.astype(np.int64).astype("datetime64[s]").astype("datetime64[D]")
        if isinstance(cells.array, pd.arrays.ArrowStringArray):
            cells = cells.str.replace(_ISO_TIME, r"\1", regex=True)
        codes, texts = Table({column: cells}, self._rows, self.file, self._conventions).coded(
            column
        )
        answer = self._conventions.date_order(
            column, texts, lambda: self._source.coded(column)[1], order
        )
        chosen = self._settled(answer, codes)
        parsed = self._parsed(column, codes, texts, lambda text: parse_date(text, chosen), "a date")
        return np.array(parsed, "datetime64[D]")[codes]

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
        if not self._conventions.has_plain_numbers:
            return None
        try:
            cells = pa.chunked_array(self._column(column))
            values = pc.cast(pc.if_else(pc.equal(cells, ""), None, cells), pa.float64())
        except (pa.ArrowException, TypeError, OverflowError):
            return None
        numbers: Floats = values.to_numpy().copy()
        return None if np.isinf(numbers).any() else numbers

    def _settled(self, answer: str | Doubt, codes: Ints) -> str:
        if isinstance(answer, Doubt):
            raise self.error(int(np.argmax(codes == answer.position)), answer.cause)
        return answer

    @property
    def _source(self) -> Table:
        """The table that these rows were taken from, whose other rows may settle a doubt."""
        return self if self._whole is None else self._whole


def _arrow_strings(cells: pd.Series[Any]) -> pa.ChunkedArray | None:
    """A column of nothing but text in Arrow's form, in which it is quickest to tell apart."""
    if isinstance(cells.array, pd.arrays.ArrowStringArray):
        return cells.array.__arrow_array__()
    if cells.dtype == object:
        with suppress(pa.ArrowException, UnicodeError):
            return pa.chunked_array([pa.array(cells, pa.large_string())])
    return None


def listing(columns: Sequence[str]) -> str:
    """A sentence that lists a header."""
    shown = ", ".join(quoted(name) for name in columns[:20])
    more = f" and {len(columns) - 20:,} more" if len(columns) > 20 else ""
    unsplit = len(columns) == 1 and re.search(r"[\W_]", columns[0])
    hint = " If that is several, name their separator with --delimiter." if unsplit else ""
    return f"The columns are {shown}{more}.{hint}"
