"""A finisher's place, as results lists write it."""

from __future__ import annotations

import re

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.games.parsing.vocabulary import word_set
from pairrank.tables.header import name_key
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING, quoted

#: Those who started and did not finish share the last place. Those who never started have none.
UNFINISHED, ABSENT = np.inf, -np.inf
_PLACE = re.compile(r"[T=#P]?-?(\d{1,9}(?:\.\d+)?)(?:st|nd|rd|th|\.|=|T| ?DH)?", re.IGNORECASE)
_UNFINISHED = word_set(
    "dnf dq dsq disq disqualified ret retired r d e n nc f fell pu ur bd su ro co cut mc mdf wd "
    "otl oot lap lapped ex unranked unplaced nr didnotfinish notclassified"
)
_ABSENT = word_set("dns dnq dnpq w scr scratched withdrawn didnotstart abs")
_DURATION = re.compile(r"(?:(?:(\d{1,4}):)?(\d{1,4}):)?(\d{1,9}(?:\.\d+)?)")


def place_of(text: str, *, is_time: bool = False) -> float | None:
    """The place or the time in seconds; NaN for an empty cell, ``None`` for any other text."""
    if is_time and (match := _DURATION.fullmatch(text)):
        return 3600 * int(match[1] or 0) + 60 * int(match[2] or 0) + float(match[3])
    if not is_time and not text.startswith("-") and (match := _PLACE.fullmatch(text)):
        return float(match[1])
    if text.lower() in MISSING:
        return np.nan
    key = name_key(text)
    return UNFINISHED if key in _UNFINISHED else ABSENT if key in _ABSENT else None


def read_places(table: Table, column: str, kind: str = "place") -> Floats:
    """A number for each row, of which the lowest is best. ``kind`` is place, time or score."""
    codes, texts = table.coded(column)
    found = [place_of(text, is_time=kind == "time") for text in texts]
    places = np.array([np.nan if place is None else place for place in found])[codes]
    is_read = np.array([place is not None for place in found], bool)[codes]
    if kind == "score" or not is_read.all():
        numbers = table.numbers(column, lenient=True)
        places = np.where(np.isnan(numbers), places, -numbers if kind == "score" else numbers)
        is_read |= ~np.isnan(numbers)
    if not is_read.all():
        row = int(is_read.argmin())
        cause = f"is not a {kind}, nor a mark such as DNF or DNS"
        raise table.error(row, f"{quoted(texts[codes[row]])} in column {column!r} {cause}")
    return places
