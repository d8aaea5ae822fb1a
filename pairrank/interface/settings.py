"""Everything that a user can choose about one run."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import attrs

from pairrank.base.errors import SettingError
from pairrank.interface.model_options import ModelOptions


def _equations(given: str | Iterable[str] | Mapping[Any, Any] | None) -> tuple[str, ...] | None:
    """``{"3": "draw"}`` and ``"3=draw"`` both become ``("3=draw",)``. An empty text is none."""
    if given is None:
        return None
    if isinstance(given, Mapping):
        given = [
            f"{key}={value}"
            for key, values in given.items()
            for value in (values if isinstance(values, list | tuple) else [values])
        ]
    equations = tuple(filter(None, [given] if isinstance(given, str) else given))
    for equation in equations:
        if "=" not in equation:
            raise SettingError(
                f"{equation!r} has no '='. Write --only COLUMN=VALUE and --means TEXT=MEANING."
            )
    return equations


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
class Settings(ModelOptions):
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
    means, only
        The values of every ``--means`` and ``--only``, or a mapping such as ``{"3": "draw"}``.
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
    labeler: str | None = None
    tau: float = 0.3
    resolver: str = "exact"
    aliases: Path | None = None
    strict: bool = False
    columns: Mapping[str, str] = attrs.field(factory=dict)
    table: TableOptions = TableOptions()
    means: tuple[str, ...] | None = attrs.field(default=None, converter=_equations)
    only: tuple[str, ...] | None = attrs.field(default=None, converter=_equations)
    how_read: Mapping[str, str] = attrs.field(factory=dict)
    options: Mapping[str, Any] = attrs.field(factory=dict)
