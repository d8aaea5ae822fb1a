"""Named attributes of games: columns of numbers, or of texts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from pairrank.arrays import Floats, Texts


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
