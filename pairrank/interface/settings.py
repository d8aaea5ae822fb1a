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

    Parameters
    ----------
    encoding, delimiter, decimal, sheet
        As the flags of the same names.
    date_order
        ``dmy``, ``mdy`` or ``ymd``.
    header
        ``False`` says that the first row is data.

    Examples
    --------
    >>> table = pairrank.Table.from_frame(
    ...     pd.DataFrame({"day": ["03/04/2020"]}), pairrank.TableOptions(date_order="dmy")
    ... )
    >>> str(table.dates("day")[0])
    '2020-04-03'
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

    Most fields are the flag of the same name, and ``None`` leaves the choice to the model.

    Parameters
    ----------
    tau
        The confidence that a predicted outcome needs.
    columns
        Maps a role (``a``, ``outcome``, ...) to a column's name.
    covariates, groups
        The values of every ``--covariate`` and ``--group``.
    how_read
        An earlier run's `Funnel.how_read`, which is followed where it fits the file.
    options
        The values of the domain's own options.

    Examples
    --------
    >>> pairrank.prepare(plugin="sports", model="elo").settings.model
    'elo'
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
    likelihood: str | None = None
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
