"""What is asked of a table, and what a layout has made of it so far."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from typing import Any

import attrs

from pairrank.base.arrays import Bools, Floats, Ints, Texts
from pairrank.base.errors import DataWarning
from pairrank.games.attributes import Attributes
from pairrank.games.parsing.lineups import Lineups
from pairrank.games.parsing.roles import Roles
from pairrank.interface.settings import Settings
from pairrank.records.funnel import Funnel, Stage
from pairrank.tables.table import Table


@attrs.frozen(kw_only=True)
class Job:
    """``keep_overlap`` leaves an entity on both sides of a game, for `paired` to settle."""

    settings: Settings = attrs.field(factory=Settings)
    predicting: bool = False
    keep_overlap: bool = False
    extra: Mapping[str, Floats] = attrs.field(factory=dict)
    funnel: Funnel = attrs.field(factory=Funnel)

    @property
    def stage(self) -> Stage:
        """Where rows are counted."""
        return self.funnel.stage("read", "rows")

    def drop(self, table: Table, rows: Bools, reason: str, *, is_fault: bool = False) -> None:
        """Count rows that are left out. A fault is also reported, or with ``strict`` refused."""
        if is_fault:
            self.report(table, rows, reason)
        if rows.any():
            self.stage.drop(reason, int(rows.sum()), table.place(int(rows.argmax())))

    def report(self, table: Table, rows: Bools, reason: str) -> None:
        """Warn of a fault in these rows, or with ``strict`` refuse it."""
        if count := int(rows.sum()):
            error = table.error(int(rows.argmax()), reason)
            if self.settings.strict:
                raise error
            more = f", and {count - 1:,} more like it" if count > 1 else ""
            warnings.warn(f"Skipped {error}{more}", DataWarning, 3)


@attrs.define(kw_only=True)
class Draft:
    """A game for each row of ``table``. ``understood`` says in words how they were read.

    ``counts`` are side a's wins, its losses and the draws, where a row stands for several games.
    ``kept`` is the number of the file's rows behind the games, where that is another.
    """

    table: Table
    roles: Roles
    lineups: Lineups
    outcome: Floats
    neutral: Bools
    attributes: Attributes
    understood: str
    id: Texts | None = None
    counts: tuple[Floats, Floats, Floats] | None = None
    fields: dict[str, Any] = attrs.field(factory=dict)
    unwanted: dict[str, Bools] = attrs.field(factory=dict)
    kept: int | None = None


@attrs.frozen
class Parsed:
    """The fields of `Games`; then the rows to take, if not all; then the fields to replace."""

    fields: dict[str, Any]
    rows: Ints | None
    changes: dict[str, Any]


def warn(table: Table, message: str) -> None:
    """Tell the user of something in this table."""
    warnings.warn(f"{table.file}: {message}" if table.file else message, DataWarning, stacklevel=3)
