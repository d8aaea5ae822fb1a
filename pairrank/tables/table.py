"""`Table`: named columns whose cells are read as text, numbers, dates or flags on demand."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from pairrank.base.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.tables.columns import NamedColumns
from pairrank.tables.columns import listing as listing
from pairrank.tables.conventions import Doubt
from pairrank.tables.dates import parse_date
from pairrank.tables.frames import (
    distinct_values,
    plain_numbers,
)
from pairrank.tables.numbers import parse_number
from pairrank.tables.remedies import AmbiguityError
from pairrank.tables.texts import FLAGS, MISSING, quoted, text_of, texts_of, unprotected
from pairrank.tables.times import times_of_day, timestamps, without_times

T = TypeVar("T")
_SAMPLE_ROWS = 1000


class Table(NamedColumns):
    """Columns as a file or DataFrame holds them. No cell is interpreted until it is asked for.

    `read_table` and `from_frame` make one. A cell that cannot be read as what was asked raises
    `InputError` with its file and row.

    Attributes
    ----------
    file
        Where it came from, for messages.

    Examples
    --------
    >>> pairrank.Table.from_frame(pd.DataFrame({"prize": ["$3,000.50", "NA"]})).numbers("prize")
    array([3000.5,    nan])
    """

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
        if (stamps := self._timestamps(column)) is not None:
            return stamps.astype("datetime64[D]")
        # Times of day make every cell distinct, and parsing them one by one would be slow.
        days = Table({column: without_times(cells)}, self._rows, self.file, self.conventions)
        codes, texts = days.coded(column)
        answer = self.conventions.date_order(
            column,
            texts,
            lambda: (self._source if column in self._source.columns else self).coded(column)[1],
            order or self.conventions.usual_order,
        )
        chosen = self._settled(answer, codes)
        parsed = self._parsed(column, codes, texts, lambda text: parse_date(text, chosen), "a date")
        return np.array(parsed, "datetime64[D]")[codes]

    def times(self, column: str) -> Floats | None:
        """The time of day in seconds, NaN where a cell has none; ``None`` if no cell has one."""
        return times_of_day(self._column(column), self._timestamps(column), self._counts(column))

    def _timestamps(self, column: str) -> Dates | None:
        if column not in self._stamps:
            self._stamps[column] = timestamps(self._column(column), self._counts(column))
        return self._stamps[column]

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
