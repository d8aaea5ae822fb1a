"""Dates as people and programs write them. `times` reads the time of day."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable

ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = (
    "january janvier januar enero ene",
    "february février févr februar febrero",
    "march mars märz mär mrz marzo",
    "april avril avr abril abr",
    "may mai mayo",
    "june juin juni junio",
    "july juillet juil juli julio",
    "august août agosto ago",
    "september sept septembre septiembre",
    "october octobre oktober okt octubre",
    "november novembre noviembre",
    "december décembre déc dezember dez diciembre dic",
)
_MONTHS = {
    name: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in [names[:3], *names.split()]
}
_TIME = re.compile(
    r"(?:t|,? +(?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s?(?:[ap]\.?m\.?)?"
    r" ?(?:z|[a-z]{3,4})? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^\(?(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.)]?,? +| +\([^()]*\)$")
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/. ](\d\d?)(?:[-/. ](\d\d?))?)?\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t\d{4,6}z?)?")
_SHORT_FIRST = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_COUNT = re.compile(r"(\d{5}|\d{9,10}|\d{12,13})(?:[.,]\d+)?")
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|de)\b")


def parse_date(text: str, order: str) -> dt.date | None:
    """The date that the text spells, if it does. ``order`` settles ``03/04/20`` alone."""
    text = _bare(text)
    if match := _COMPACT.fullmatch(text) or _YEAR_FIRST.fullmatch(text):
        return _date(match[1], match[2] or "1", match[3] or "1")
    if match := _SHORT_FIRST.fullmatch(text):
        parts = dict(zip(order, match.group(1, 3, 4), strict=True))
        return _date(parts["y"], parts["m"], parts["d"])
    if match := _COUNT.fullmatch(text):
        return _from_count(match[1])
    return _with_month_name(text, order)


def possible_orders(texts: Iterable[str]) -> tuple[list[str], str | None]:
    """The orders that fit the most of these dates, and one date on which they disagree."""
    short = [match for text in texts if (match := _SHORT_FIRST.fullmatch(_bare(text)))]
    orders = ["dmy", "mdy"]
    if all(match[2] == "-" and len(match[4]) == 2 for match in short):
        orders.append("ymd")
    readings = {order: [parse_date(match[0], order) for match in short] for order in orders}
    fewest = min(dates.count(None) for dates in readings.values())
    orders = [order for order in orders if readings[order].count(None) == fewest]
    if "dmy" in orders and all(match[2] == "." for match in short):
        return ["dmy"], None  # no country writes the month first with dots
    for k, match in enumerate(short):
        if len({readings[order][k] for order in orders}) > 1:
            return orders, match[0]
    return orders, None


def _bare(text: str) -> str:
    return _WEEKDAY.sub("", _TIME.sub("", text.lower())) if len(text) <= 64 else ""


def _date(year: str, month: str | int, day: str) -> dt.date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000  # as POSIX has it
    try:
        return dt.date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _from_count(digits: str) -> dt.date:
    """A spreadsheet's count of days, or Unix time in seconds or milliseconds."""
    if len(digits) == 5:
        return dt.date(1899, 12, 30) + dt.timedelta(days=int(digits))
    seconds = int(digits) if len(digits) <= 10 else int(digits) // 1000
    return dt.date(1970, 1, 1) + dt.timedelta(seconds=seconds)


def _with_month_name(text: str, order: str) -> dt.date | None:
    parts = re.findall(r"\d+|[^\W\d]+", _ORDINAL.sub("", text))
    words = [part for part in parts if not part.isdecimal()]
    numbers = [part for part in parts if part.isdecimal()]
    if len(words) != 1 or words[0] not in _MONTHS:
        return None
    if len(numbers) == 1 and len(numbers[0]) == 4:
        numbers.append("1")
    if len(numbers) != 2:
        return None
    year_first = len(numbers[0]) == 4 or (order == "ymd" and len(numbers[1]) < 4)
    year, day = numbers if year_first else reversed(numbers)
    return _date(year, _MONTHS[words[0]], day)
