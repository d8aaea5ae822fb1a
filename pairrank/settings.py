"""Everything that a user can choose about one run."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs


@attrs.frozen(kw_only=True)
class TableOptions:
    """Answers to what a file leaves ambiguous. ``None`` means: work it out from the file.

    Each is the flag of the same name. ``date_order`` is ``dmy``, ``mdy`` or ``ymd``.
    ``header=False`` says that the first row is data.
    """

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    sheet: str | None = None
    header: bool | None = None


@attrs.frozen(kw_only=True)
class Settings:
    """One run's choices: the user's, over a preset's, over the domain's defaults.

    ``columns`` maps a role (``a``, ``outcome``, ...) to a column's name. ``options`` holds the
    values of the domain's own options. ``tau`` is the confidence that a predicted outcome needs.
    ``how_read`` is an earlier run's `Funnel.how_read`, which is followed where it fits the file.
    """

    plugin: str | None = None
    preset: str | None = None
    labeler: str | None = None
    tau: float = 0.3
    resolver: str = "exact"
    aliases: Path | None = None
    pairing: str = "teams"
    until: dt.date | None = None
    train_share: float | None = None
    q_factor: float | None = None
    model: str = "ahpi"
    prior: str | float | None = None
    solver: str | None = None
    by_type: bool | None = None
    draws: bool | None = None
    valence: bool | None = None
    k: float | None = None
    seed: int = 0
    strict: bool = False
    columns: Mapping[str, str] = attrs.field(factory=dict)
    table: TableOptions = TableOptions()
    covariates: tuple[str, ...] | None = None
    groups: tuple[str, ...] | None = None
    traits: Path | None = None
    context: bool | None = None
    margins: bool | None = None
    voter: str | None = None
    anchor: str | None = None
    how_read: Mapping[str, str] = attrs.field(factory=dict)
    options: Mapping[str, Any] = attrs.field(factory=dict)
