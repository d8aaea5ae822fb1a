"""Working out a column's decimal mark and date order, or saying which flag would settle them."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import attrs

from pairrank.interface.settings import TableOptions
from pairrank.tables.dates import possible_orders
from pairrank.tables.numbers import is_ambiguous, parse_number, proven_marks
from pairrank.tables.remedies import Remedy
from pairrank.tables.texts import quoted


@attrs.frozen
class Doubt:
    """A text with several readings: its position, the message, and the options that settle it."""

    position: int
    cause: str
    remedies: tuple[Remedy, ...] = ()


@attrs.frozen
class Conventions:
    """What the chunks of one file share. ``delimiter`` is ``None`` unless it is delimited text."""

    options: TableOptions
    delimiter: str | None = None
    form: str = ""
    usual_order: str | None = None
    # What each column has proved so far, for its later chunks.
    _decimals: dict[str, str] = attrs.field(factory=dict, init=False)
    _date_orders: dict[str, str] = attrs.field(factory=dict, init=False)

    @property
    def has_plain_numbers(self) -> bool:
        """Whether ``1.234`` is what a program would take it for, unless its column says no."""
        return self.delimiter != ";" and self.options.decimal != ","

    def proven_date_order(self, column: str) -> str | None:
        """The order of day and month that this column's dates have shown."""
        return self._date_orders.get(column)

    def decimal_mark(self, column: str, texts: list[str], others: Iterable[str]) -> str | Doubt:
        """The mark that the column's own texts prove, or else those of the other columns."""
        if self.options.decimal:
            return self.options.decimal
        marks = proven_marks(texts)
        doubtful = [k for k, text in enumerate(texts) if is_ambiguous(text)]
        if self.delimiter is None and any("." in texts[k] for k in doubtful):
            marks.add(".")  # a workbook's or JSON's own numbers, perhaps beside typed ones
        if len(marks) == 2:
            first = next(k for k, text in enumerate(texts) if proven_marks([text]) == {","})
            return Doubt(
                first,
                f"column {column!r} has both decimal points and decimal commas, as in "
                f"{quoted(texts[first])}. Mend it, or name the mark with --decimal.",
            )
        if marks:
            self._decimals[column] = marks.pop()
        if column in self._decimals or not doubtful:
            return self._decimals.get(column, ".")
        if self.has_plain_numbers and not any("," in texts[k] for k in doubtful):
            return "."
        if len(marks := proven_marks(others)) == 1:
            return marks.pop()
        text = texts[doubtful[0]]
        return Doubt(
            doubtful[0],
            f"{quoted(text)} in column {column!r} may be {parse_number(text, '.'):g} or "
            f"{parse_number(text, ','):g}. Name the decimal mark with --decimal . or --decimal ,",
            tuple(Remedy(options={"decimal": mark}) for mark in ".,"),
        )

    def date_order(
        self, column: str, texts: list[str], whole: Callable[[], list[str]], usual: str | None
    ) -> str | Doubt:
        """The order that the texts prove, or the whole column's, or else the usual one."""
        if known := self.options.date_order or self._date_orders.get(column):
            return known
        orders, doubtful = possible_orders(texts)
        if doubtful:
            orders, doubtful = possible_orders(whole())
        if len(orders) == 1:
            self._date_orders[column] = orders[0]
        if doubtful is None:
            return orders[0]
        if usual in orders:
            return usual
        flags = " or ".join(f"--date-order {order}" for order in orders)
        return Doubt(
            next((k for k, text in enumerate(texts) if doubtful in text), 0),
            f"nothing shows which part of {doubtful!r} in column {column!r} is the day. "
            f"Settle it with {flags}.",
            tuple(Remedy(options={"date_order": order}) for order in orders),
        )
