"""The order of games within a day."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Floats, Ints


def in_time_order(date: Dates, time: Floats | None, rows: Ints | None = None) -> Ints | None:
    """The rows, with those of each day changing places so that they follow the clock.

    A stable sort by date then gives the order of play. ``None`` stands for all rows as they are.
    """
    if time is None:
        return rows
    days, seconds = date.view(np.int64), np.nan_to_num(time, nan=-1e9)
    if rows is not None:
        days, seconds = days[rows], seconds[rows]
    steps = np.diff(days)
    if ((steps > 0) | ((steps == 0) & (np.diff(seconds) >= 0))).all():
        return rows
    days = pd.factorize(days)[0]
    # Stable sorts of 16-bit numbers take one pass, and others many.
    days = days.astype(np.uint16) if days.max() < 2**16 else days
    by_time = np.argsort(seconds)
    is_tied = np.append(False, np.diff(seconds[by_time]) == 0)
    if is_tied.any():  # equal times keep their order
        by_time = np.sort(np.cumsum(~is_tied) * len(days) + by_time) % len(days)
    order = np.empty(len(days), np.intp)
    order[np.argsort(days, kind="stable")] = by_time[np.argsort(days[by_time], kind="stable")]
    return order if rows is None else rows[order]
