"""Named attributes of games: columns of numbers, or of texts."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints, Texts
from pairrank.interface.settings import Settings

Column = Floats | Texts
#: Columns that wait on others are worked out at this depth, far below the limit on recursion.
_MOST_DEFERRALS = 32


class Attributes(Mapping[str, Column]):
    """Read-only columns, each given as an array or as a function that is called on first use.

    A wide file has many columns that no term names, and parsing them would double its reading time.
    """

    def __init__(
        self, columns: Mapping[str, Column | Callable[[], Column]], depth: int = 0
    ) -> None:
        self._columns, self.depth = dict(columns), depth
        if depth > _MOST_DEFERRALS:
            self._columns, self.depth = dict(self), 0

    def __getitem__(self, name: str) -> Column:
        column = self._columns[name]
        if callable(column):
            column = self._columns[name] = column()
            column.flags.writeable = False
        return column

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return f"<Attributes: {list(self)}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Attributes, (dict(self),)

    def ready(self) -> list[Column]:
        """The columns that have been worked out."""
        return [column for column in self._columns.values() if not callable(column)]

    def changed(self, columns: Mapping[str, Column | None]) -> Attributes:
        """With these columns added or replaced; ``None`` removes one."""
        merged = {**self._columns, **columns}
        return Attributes({k: v for k, v in merged.items() if v is not None}, self.depth)

    def take(self, rows: Ints) -> Attributes:
        """These rows of every column."""
        rows = rows.copy() if self else rows  # the caller may change its array before it is used
        columns = {
            name: partial(self._taken, name, rows) if callable(column) else column[rows]
            for name, column in self._columns.items()
        }
        return Attributes(columns, self.depth + 1)

    def _taken(self, name: str, rows: Ints) -> Column:
        return self[name][rows]


def covariate_columns(covariate: str, names: Container[str]) -> list[str]:
    """The one or two columns that ``--covariate`` names. A column's name may hold a comma."""
    if form := covariate_form(covariate, names):
        covariate = covariate.removeprefix(f"{form}:").strip()
    return [covariate] if covariate in names else [name.strip() for name in covariate.split(",")]


def covariate_form(covariate: str, names: Container[str]) -> str:
    """``log`` for ``log:x_a,x_b``, ``relative`` for ``relative:x_a,x_b``, and otherwise nothing."""
    form, colon, _ = covariate.partition(":")
    is_a_column = covariate in names or covariate.split(",")[0] in names
    return form if colon and form in ("log", "relative") and not is_a_column else ""


def named_columns(
    settings: Settings, names: Container[str], *, covariates_only: bool = False
) -> list[str]:
    """The attributes that the settings' covariates, groups and voter name."""
    named = [name for one in settings.covariates or () for name in covariate_columns(one, names)]
    if covariates_only:
        return named
    return [*named, *(settings.groups or ()), *filter(None, [settings.voter])]


def attribute_column(values: Sequence[float | str | None]) -> Floats | Texts:
    """Numbers if every known value is one, else texts. ``None`` is missing."""
    if not any(isinstance(value, str) for value in values):
        return np.array(values, float)
    return np.array([_text(value) for value in values], object)


def as_texts(column: Floats | Texts) -> Texts:
    """An attribute as the names of its levels: 7.0 is ``"7"``, and what is missing is empty."""
    if column.dtype == object:
        return np.asarray(column, object)
    codes, numbers = pd.factorize(column, use_na_sentinel=False)
    return np.array([_text(number) for number in numbers], object)[codes]


def _text(value: float | str | None) -> str:
    if isinstance(value, str):
        return value
    return "" if value is None or np.isnan(value) else repr(float(value)).removesuffix(".0")
