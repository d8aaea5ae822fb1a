"""The order of games within a day."""

from __future__ import annotations

import numpy as np

from pairrank.arrays import Dates, Floats, Ints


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
    order = np.empty(len(days), np.intp)
    order[np.argsort(days, kind="stable")] = np.lexsort((seconds, days))
    return order if rows is None else rows[order]
