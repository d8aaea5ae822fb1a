"""Columns of numbers in the short form that the page's script unpacks."""

from __future__ import annotations

import string
from typing import Any

import numpy as np
import numpy.typing as npt

from pairrank.base.arrays import Dates, Floats

#: The digits of base 64. ``common.js`` has the same.
_DIGITS = np.frombuffer((string.digits + string.ascii_letters + "-_").encode(), np.uint8)
_BITS = 6


def packed(values: npt.ArrayLike, digits: int = 0) -> dict[str, Any]:
    """Each value, rounded, as its steps above the least one, in ``width`` digits of base 64.

    The step count ``missing`` stands for NaN, which the script reads as ``null``.
    """
    numbers = np.round(np.asarray(values, float) * 10**digits)
    known = np.isfinite(numbers)
    least = int(numbers[known].min()) if known.any() else 0
    counts = np.where(known, numbers - least, 0).astype(np.int64)
    step = int(np.gcd.reduce(counts)) or 1
    counts //= step
    missing = int(counts.max(initial=0)) + 1
    counts[~known] = missing
    width = -(-int(counts.max(initial=0)).bit_length() // _BITS)
    places = counts[:, None] >> _BITS * np.arange(width)[::-1] & len(_DIGITS) - 1
    return {
        "packed": _DIGITS[places].tobytes().decode(),
        "form": [len(counts), width, least, step, 10**digits, missing],
    }


def thousandths(chances: npt.ArrayLike) -> Floats:
    """Chances cut to three decimals. Rounding them here and again on the page would move some."""
    return np.asarray(np.floor(1000 * np.asarray(chances, float) + 1e-8) / 1000)


def packed_days(dates: Dates) -> dict[str, Any]:
    """Days since 1970, or ``null`` where there is no date."""
    days = dates.astype("datetime64[D]")
    return packed(np.where(np.isnat(days), np.nan, days.astype(np.int64)))
