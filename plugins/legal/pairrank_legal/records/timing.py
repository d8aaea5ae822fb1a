"""How long a matter has taken."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping
from typing import Any

from pairrank import SettingError, Stage
from pairrank_legal.measures import DAYS, OPEN, YEAR

# Of the latest dates, at most one in so many is taken for a misprint.
_ONE_IN = 200
# A misprint lies beyond a gap this long, and longer than the stretch of so many dates before it.
_GAP = dt.timedelta(60)
_STRETCH = 50


def as_of_day(options: Mapping[str, Any]) -> dt.date | None:
    """The value of ``--as-of``."""
    given = options.get("as_of")
    try:
        return None if given is None else dt.date.fromisoformat(str(given)[:10])
    except ValueError:
        raise SettingError(f"--as-of takes a date such as 2024-06-30, not {given!r}.") from None


def day_of_export(dates: Iterable[dt.date]) -> dt.date | None:
    """The latest of a file's dates, apart from a few that lie far beyond all the others."""
    days = sorted(dates)
    for place in range(len(days) - len(days) // _ONE_IN, len(days)):
        last = days[place - 1]
        if days[place] - last > max(_GAP, last - days[place - _STRETCH]):
            return last
    return days[-1] if days else None


def timing(
    opened: dt.date | None, until: dt.date | None, stage: Stage, *, is_open: bool
) -> dict[str, float | str]:
    """A matter's attributes of time. ``until`` is its close, or the day when it was seen open."""
    found: dict[str, float | str] = {OPEN: float(is_open)}
    if opened is not None:
        found[YEAR] = str(opened.year)
        if until is not None and until >= opened:
            found[DAYS] = float((until - opened).days)
        elif until is not None:
            what = "opens after the export" if is_open else "closes before it opens"
            stage.note(f"times left out: the matter {what}")
    return found
