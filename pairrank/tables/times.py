"""The time of day in a column of dates or of times, found for all cells at once."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from pairrank.base.arrays import Dates, Floats
from pairrank.tables.frames import arrow_strings, distinct_values, plain_numbers
from pairrank.tables.texts import texts_of

_DAY = 86_400
_ISO_TIME = r"^(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d[-+:.Z\d]*$"
_CLOCK = (
    r"(?i)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?\s?(?P<half>[ap]?)"
    r"[a-z. ]*(?:(?P<sign>[-+])(?P<hours_ahead>\d\d):?(?P<minutes_ahead>\d\d)?)?"
)


def timestamps(cells: pd.Series[Any], counts: Floats | None) -> Dates | None:
    """The local date and time, for the forms that need no parsing cell by cell.

    ``counts`` are the cells as numbers, if they are; those of Unix time may be in seconds,
    milliseconds, microseconds or nanoseconds.
    """
    if cells.dtype.kind == "M":
        return pd.DatetimeIndex(cells).tz_localize(None).to_numpy()
    if counts is not None and not np.isnan(counts).all():
        for per_second in (1, 1e3, 1e6, 1e9):
            if np.nanmin(counts) >= 1e8 * per_second and np.nanmax(counts) < 1e10 * per_second:
                return (counts * (1e6 / per_second)).astype("datetime64[us]")
    elif (strings := arrow_strings(cells)) is not None and _has_clock(strings):
        in_utc = (strings[0].as_py() or "").endswith("Z") and pc.all(
            pc.ends_with(strings, "Z")
        ).as_py()
        with suppress(pa.ArrowException):
            for part in (strings[:16], strings):
                stamps: Dates = pc.cast(
                    part, pa.timestamp("us", "UTC" if in_utc else None)
                ).to_numpy()
            return stamps
    return None


def without_times(cells: pd.Series[Any]) -> pd.Series[Any]:
    """ISO dates without their time of day. Other cells stay as they are."""
    if isinstance(cells.array, pd.arrays.ArrowStringArray) and _has_clock(arrow_strings(cells)):
        return cells.str.replace(_ISO_TIME, r"\1", regex=True)
    return cells


def times_of_day(
    cells: pd.Series[Any], stamps: Dates | None, counts: Floats | None
) -> Floats | None:
    """Seconds since midnight, less any offset from UTC, so that they order one day's cells."""
    if stamps is not None:
        ticks = stamps.astype("datetime64[us]", copy=False).view(np.int64) % (_DAY * 10**6)
        seconds = np.where(np.isnat(stamps), np.nan, ticks / 1e6)
    elif counts is not None:
        seconds = np.where(counts < 1e5, counts % 1 * _DAY, np.nan)  # a spreadsheet's days
    elif (strings := arrow_strings(cells)) is not None:
        if not _has_clock(strings):
            return None
        seconds = _clock(strings)
    else:
        codes, values = distinct_values(cells)
        seconds = _clock(pa.chunked_array([texts_of(values)], pa.large_string()))[codes]
    return seconds if np.nan_to_num(seconds).any() else None


def _has_clock(strings: pa.ChunkedArray) -> bool:
    spread = np.linspace(0, len(strings) - 1, min(len(strings), 100)).astype(int).tolist()
    texts = (strings[row].as_py() or "" for row in spread)
    return any(":" in text for text in texts) or bool(
        pc.any(pc.match_substring(strings[:10_000], ":")).as_py()
    )


def _clock(strings: pa.ChunkedArray) -> Floats:
    found = pc.extract_regex(strings, _CLOCK)

    def part(name: str) -> Any:
        return pc.fill_null(pc.struct_field(found, name), "")

    def number(name: str) -> Floats:
        values = plain_numbers(pd.Series(pd.arrays.ArrowStringArray(part(name))))
        return np.full(len(strings), np.nan) if values is None else values

    half = pc.utf8_lower(part("half"))
    hour = np.where(pc.equal(half, "").to_numpy(), number("hour"), number("hour") % 12)
    hour += 12 * pc.equal(half, "p").to_numpy()
    ahead = 60 * np.nan_to_num(number("hours_ahead")) + np.nan_to_num(number("minutes_ahead"))
    ahead = np.where(pc.equal(part("sign"), "-").to_numpy(), -ahead, ahead)
    minutes: Floats = 60 * hour + number("minute") - ahead
    return 60 * minutes + np.nan_to_num(number("second"))
