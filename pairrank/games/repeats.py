"""Finding rows that say the same."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pairrank.base.arrays import Ints


def numbered(columns: Sequence[NDArray[Any]]) -> Ints:
    """A number for each row, the same for rows that are equal in all columns. NaN equals NaN."""
    key = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        codes, distinct = pd.factorize(column, use_na_sentinel=False)
        key = pd.factorize(key * len(distinct) + codes)[0]
    return key


def occurrences(columns: Sequence[NDArray[Any]]) -> Ints:
    """For each row, how many equal rows come before it."""
    key = numbered(columns)
    if key.max(initial=-1) + 1 == len(key):
        return np.zeros(len(key), np.int64)
    return pd.Series(key).groupby(key).cumcount().to_numpy()
