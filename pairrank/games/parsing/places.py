"""A finisher's place, as results lists write it."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from pairrank.base.arrays import Floats, Ints
from pairrank.games.parsing.codes import how_to_say, translated
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.vocabulary import word_set
from pairrank.games.repeats import occurrences
from pairrank.tables.header import name_key
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING, quoted

#: Those who started and did not finish share the last place. Those who never started have none.
UNFINISHED, ABSENT = np.inf, -np.inf
#: Ahead of a 1, for lists that count from 0.
_FIRST = 0.5
_NEARLY_ALL = 0.8
_MEANINGS = "first, last, absent or a place"
_PLACE = re.compile(r"[T=#P]?-?(\d{1,9}(?:\.\d+)?)(?:st|nd|rd|th|\.|=|T| ?DH)?", re.IGNORECASE)
_UNFINISHED = word_set(
    "dnf dq dsq disq disqualified ret retired r d e n nc f fell pu ur bd su ro co cut mc mdf wd "
    "otl oot lap lapped ex unranked unplaced nr didnotfinish notclassified last"
)
_ABSENT = word_set("dns dnq dnpq w scr scratched withdrawn didnotstart abs absent skip")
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
    if key == "first" and not is_time:
        return _FIRST
    return UNFINISHED if key in _UNFINISHED else ABSENT if key in _ABSENT else None


def read_places(table: Table, columns: Sequence[str], job: Job, kind: str = "place") -> Floats:
    """A number for each cell, of which the lowest is best. ``kind`` is place, time or score."""
    places = np.column_stack([_places(table, name, job, kind) for name in columns])
    if kind != "place":
        return places
    marks = np.unique(places[(places < 0) & (places > ABSENT)])
    if len(marks) > 1 and not _count_from_one(places):
        warn(table, f"{columns[0]!r} was read as a scale on which {marks[0]:g} is the best.")
    elif len(marks):
        shown = " or ".join(f"{mark:g}" for mark in marks[:5])
        flag = f"--means {marks[0]:g}=absent"
        warn(table, f"the place {shown} was read as the last. If it means absent, pass {flag}.")
        places[np.isin(places, marks)] = UNFINISHED
    return places


def _count_from_one(places: Floats) -> bool:
    """Whether the numbers from 0 up are 1, 2, 3 and so on, unlike strokes against par."""
    used = np.unique(places[np.isfinite(places) & (places >= 1)])
    return len(used) > 1 and used[-1] <= len(used) + 1 and used[0] == 1 and 0 not in places


def _places(table: Table, column: str, job: Job, kind: str) -> Floats:
    table = translated(table, column, job.settings, job.stage)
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
        cause = f"is not a {kind}, nor a mark such as DNF or DNS."
        cause += how_to_say([texts[code] for code in np.unique(codes[~is_read])], _MEANINGS)
        raise table.error(row, f"{quoted(texts[codes[row]])} in column {column!r} {cause}")
    return places


def settle_zeros(table: Table, place: Floats, event: Ints) -> Floats:
    """0 is the first place in some lists, and no place in others. The events show which."""
    if not (is_zero := place == 0).any() or ((place < 0) & (place > ABSENT)).any():
        return place
    zeros = np.bincount(event, is_zero)
    has_single_zeros = zeros[zeros > 0].mean() < 1.5
    if zeros.all() and (has_single_zeros or not np.bincount(event, place == 1).all()):
        return place
    is_placed = np.isfinite(place) & ~is_zero
    is_shared = occurrences([event[is_placed], place[is_placed]]) > 0
    # Several zeros in every event are those outside a top few, unless places are shared anyway.
    shares_places = zeros.all() and len(np.unique(event[is_placed][is_shared])) >= len(zeros) / 2
    if shares_places or (has_single_zeros and (zeros > 0).mean() > _NEARLY_ALL):
        raise AmbiguityError(
            "the place 0 may be the first, or no place at all. Say which with --means.",
            table.file,
            table.row(int(is_zero.argmax())),
            [Remedy(means=("0=first",)), Remedy(means=("0=last",))],
        )
    return np.where(is_zero, UNFINISHED, place)
