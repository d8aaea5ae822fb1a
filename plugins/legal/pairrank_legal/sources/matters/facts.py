"""What a sheet says of each matter's money and time, and of how it looked at the start."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Mapping

from pairrank import Context, Stage, Table
from pairrank_legal.measures import FEES, PAID
from pairrank_legal.records import endings
from pairrank_legal.records.endings import Result
from pairrank_legal.records.timing import as_of_day, day_of_export, timing
from pairrank_legal.sources.matters.columns import Layout
from pairrank_legal.sources.matters.money import read_money

#: The roles that hold money, each with its attribute.
_MONEY = {"amount": PAID, "fees": FEES, "demand": "demand", "reserve": "reserve"}
_EXPORTED = "sheet exported"


class Facts:
    """By a row's place in the table. ``filed`` and ``closed`` hold the dates that it has."""

    def __init__(
        self,
        table: Table,
        layout: Layout,
        filed: Mapping[int, dt.date],
        closed: Mapping[int, dt.date],
        stage: Stage,
        context: Context,
    ) -> None:
        roles = layout.roles
        self._filed = filed
        self._closed = closed
        self._stage = stage
        is_wanted = layout.is_measured or context.predicting
        columns = {role: roles[role] for role in _MONEY if role in roles and is_wanted}
        if "award" in roles:
            columns["award"] = roles["award"]
        self._money = read_money(table, columns, roles.get("currency"), stage)
        for row, award in enumerate(self._money.pop("award", ())):
            # A judgment that was then settled cost what it was settled for.
            if not (self._money["amount"][row] > 0 or math.isnan(award)):
                self._money["amount"][row] = award
        self._asked_day = as_of_day(context.settings.options)
        self._day = self._asked_day or day_of_export([*filed.values(), *closed.values()])
        self._is_timed = "filed" in roles and ("closed" in roles or context.predicting)
        if self._is_timed and self._day is not None:
            how_read = context.settings.how_read if context.predicting else context.funnel.how_read
            latest = max(str(self._day), how_read.get(_EXPORTED, ""))
            context.funnel.how_read[_EXPORTED] = latest
            if context.predicting and self._asked_day is None:
                # A list of open matters is no older than the export that the model has.
                self._day = dt.date.fromisoformat(latest)

    def is_later(self, row: int) -> bool:
        """Whether it opened after the day of ``--as-of``."""
        return _is_after(self._filed.get(row), self._asked_day)

    def closes_later(self, row: int) -> bool:
        """Whether it was still open on the day of ``--as-of``, and has closed since."""
        return _is_after(self._closed.get(row), self._asked_day)

    def note_the_day(self, open_matters: int) -> None:
        """Say up to when the open matters are timed."""
        if open_matters and self._is_timed:
            how = "" if self._asked_day else ", the last date known; --as-of names another"
            self._stage.note(f"open, and timed up to {self._day}{how}", open_matters)

    def of(self, row: int, result: Result) -> dict[str, float | str]:
        """The row's attributes."""
        is_open = result.ending == endings.PENDING
        until = self._day if is_open else self._closed.get(row)
        if _is_after(until, self._day):
            self._stage.note("times left out: the matter closes long after all the others")
            until = None
        until = until if self._is_timed else None
        found = timing(self._filed.get(row), until, self._stage, is_open=is_open)
        for role, amounts in self._money.items():
            is_hidden = role in ("amount", "fees") and self.closes_later(row)
            if not math.isnan(amounts[row]) and not is_hidden:
                found[_MONEY[role]] = amounts[row]
        if "amount" in self._money and PAID not in found and not is_open:
            if result.winner == 1 or result.ending == endings.DISMISSED:
                found[PAID] = 0.0
            else:
                self._stage.note("closed without an amount, which is not taken for zero")
        return found


def _is_after(day: dt.date | None, other: dt.date | None) -> bool:
    return day is not None and other is not None and day > other
