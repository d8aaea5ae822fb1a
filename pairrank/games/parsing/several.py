"""Finishing orders with one event a row: columns for several players, or a list in one cell."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints, Texts
from pairrank.games.parsing import verdicts
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.entries import Entries
from pairrank.games.parsing.places import place_of, read_places
from pairrank.games.parsing.roles import Roles, add_details
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import (
    FINAL,
    IDS,
    NAMES,
    NOUNS,
    PLACES,
    POINTS,
    RESULTS,
    Words,
    is_unnamed,
    says,
    word_list,
    word_set,
    words,
)
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING, quoted, text_of

_ORDINALS = word_list("first second third fourth fifth sixth seventh eighth ninth tenth")
_POSITIONS = {word: k for k, word in enumerate(_ORDINALS, 1)} | {
    "gold": 1,
    "silver": 2,
    "bronze": 3,
}
_SEATS = {letter: k for k, letter in enumerate("abcdefgh", 1)}
_PLACES = PLACES | word_set("choice preference pref top")
_FEW_ROWS = 20
_LISTS = word_set("ranking order ballot preferences standings finishers ranked")


def find_several(sample: Sample, given: Mapping[str, str], job: Job) -> Entries | None:
    """The entries, if the table has three or more numbered columns of names, or one of lists."""
    table, predicting = sample.whole, job.predicting
    numbered = {stem: own for stem, own in numbered_columns(sample.columns).items() if len(own) > 2}
    for stem, columns in sorted(numbered.items(), key=lambda one: not sample.has_names(one[1][0])):
        is_placed = bool(stem & _PLACES) or (not stem and not set(words(columns[0])) & {"a"})
        differ = sample.cells(columns[0]) != sample.cells(columns[1]) or not len(table)
        # A column c of numbers beside the sides a and b is no third entrant.
        has_numbers = sample.has_names(columns[0]) and sample.has_numbers(columns[2])
        if (
            differ
            and (stem or not has_numbers)
            and stem <= NOUNS | NAMES | IDS | _PLACES
            and (sample.has_names(columns[0]) or (not is_placed and stem & NOUNS))
        ):
            others = {s: c for s, c in numbered.items() if s != stem and len(c) == len(columns)}
            found = _places(sample, columns, others, is_placed or predicting, job)
            if found is not None:
                if predicting and not is_placed and not found[2]:
                    found = np.full(found[0].shape, np.nan), "without places", []
                names = np.column_stack([table.texts(name) for name in columns])
                return _entries(sample, given, names, *found, columns)
    for name in sample.columns:
        if says(name, _LISTS, FINAL | word_set("finish finishing list")) and has_lists(
            sample, name
        ):
            return of_rows(
                sample, given, *from_lists(table, name), f"the lists in {name!r}", [name]
            )
    return None


def find_ranks(sample: Sample, given: Mapping[str, str], job: Job) -> Entries | None:
    """The entries, if the columns are the entrants and each row gives them places from 1."""
    columns = [
        name
        for name in sample.columns
        if sample.mostly(
            name, lambda text: text.isdecimal() and int(text) <= len(sample.columns), 1
        )
        and not is_unnamed(name)
        and not set(words(name)) & (IDS | word_set("count freq weight voter judge respondent"))
    ]
    if len(columns) < 3 or len(sample.table) < 2:
        return None
    ranks = np.column_stack([sample.table.numbers(name) for name in columns])
    for row in ranks:
        used = np.sort(row[row > 0])
        if not len(used) or (used > np.arange(1, len(used) + 1)).any() or used[-1] == 1 < len(used):
            return None
    places = read_places(sample.whole, columns, job)
    names = np.where(places == 0, "", np.array(columns, object))
    warn(sample.whole, "each column was read as an entrant, and each cell as its place.")
    return _entries(sample, given, names, places, "whose cells are places", [], columns)


def numbered_columns(columns: list[str]) -> dict[Words, list[str]]:
    """Columns that differ only in a number from 1 to at least 2, by the words that they share."""
    found: dict[Words, dict[int, str]] = {}
    for column in columns:
        own = [w for w in words(column) if w not in ("st", "nd", "rd", "th")]
        numbers = [int(w) if w.isdecimal() else _POSITIONS.get(w, _SEATS.get(w)) for w in own]
        if len(known := [number for number in numbers if number is not None]) == 1:
            stem = frozenset(w for w, number in zip(own, numbers, strict=True) if number is None)
            found.setdefault(stem, {}).setdefault(known[0], column)
    return {
        stem: [by_number[number] for number in sorted(by_number)]
        for stem, by_number in found.items()
        if {1, 2, 3} <= by_number.keys() or by_number.keys() == {1, 2}
    }


def _places(
    sample: Sample, columns: list[str], others: dict[Words, list[str]], is_placed: bool, job: Job
) -> tuple[Floats, str, list[str]] | None:
    """Each column's places, how they were found, and the columns that gave them."""
    table = sample.whole
    for kind, nouns in (
        ("place", _PLACES),
        ("score", {*POINTS, "votes"}),
        ("time", {"time"}),
    ):
        for stem, own in others.items():
            is_measure = sample.mostly(
                own[0], lambda t: place_of(t.lstrip("-"), is_time=True) is not None
            )
            if stem & nouns and stem <= NOUNS | FINAL | nouns and is_measure:
                places = read_places(table, own, job, kind)
                best = "highest" if kind == "score" else "lowest"
                return places, f"by {own[0]!r} to {own[-1]!r}, of which the {best} wins", own
    results = RESULTS | word_set("score scores goals points won wins")
    stated = [name for name in sample.columns if name not in columns and results & set(words(name))]
    if winner := next((name for name in stated if says(name, ["winner"], NAMES)), None):
        return _by_winner(table, columns, winner)
    if not is_placed and (stated or choices(sample, columns)):
        return None  # two teams of several, or a set to choose from
    if not is_placed:
        cells = [cell for name in columns for cell in table.texts(name) if cell]
        if len(table) > _FEW_ROWS and len(set(cells)) > 0.9 * len(cells):
            return None  # hardly anyone comes again, so there is nothing to rank
        warn(table, f"no column says who won, so {columns[0]!r} was taken to be first, and so on.")
    in_order = np.broadcast_to(np.arange(1.0, len(columns) + 1), (len(table), len(columns)))
    return in_order, "in finishing order", []


def _by_winner(table: Table, columns: list[str], winner: str) -> tuple[Floats, str, list[str]]:
    winners = table.texts(winner)
    won = (
        np.column_stack([(table.texts(name) == winners) | (winners == name) for name in columns])
        & (winners != "")[:, None]
    )
    won[[verdicts.is_draw(text) for text in winners] & ~won.any(axis=1)] = True
    if (unread := ~won.any(axis=1) & ~table.missing(winner)).any():
        row = int(unread.argmax())
        raise table.error(
            row,
            f"{quoted(winners[row])} in column {winner!r} is none of {columns[0]!r} to "
            f"{columns[-1]!r}. For teams, join their columns as in "
            f"--a '{columns[0]} | {columns[1]}'",
        )
    return np.where(won, 1.0, np.nan), f"of whom {winner!r} is first and the others last", [winner]


def choices(sample: Sample, columns: list[str]) -> list[str]:
    """The other columns, whatever their headers, that name one of their row's entrants."""
    rows = list(zip(*map(sample.cells, columns), strict=True))

    def chooses(name: str) -> bool:
        named = [cell in row for cell, row in zip(sample.cells(name), rows, strict=True) if cell]
        return bool(named) and sum(named) >= 0.9 * len(named)

    return [name for name in sample.columns if name not in columns and chooses(name)]


def is_filled(names: Texts) -> Bools:
    """Which cells hold a name."""
    return ~np.isin(names, ["", *(mark.upper() for mark in MISSING if mark != "none")])


def has_lists(sample: Sample, column: str) -> bool:
    """The same two texts over and over are a category, even with a comma in them."""
    is_category = len(sample.table) > _FEW_ROWS and len(sample.values(column)) < 3
    return sample.mostly(
        column,
        lambda text: (
            text.startswith(('["', "[["))
            or (len(_listed(text)) > 1 and (">" in text or not is_category))
        ),
    )


def _listed(text: str) -> list[tuple[str, int]]:
    """Names and places from ``["A", "B"]``, ``A > B = C`` or ``A, B``."""
    groups: list[list[str]] = []
    if text.startswith("["):
        with suppress(ValueError, RecursionError):
            items = json.loads(text)
            groups = [list(map(text_of, i if isinstance(i, list) else [i])) for i in items]
    elif ">" in text or "=" in text:
        groups = [group.split("=") for group in text.split(">")]
    else:
        groups = [[name] for name in re.split(";" if ";" in text else ",", text)]
    return [(name.strip(), place) for place, group in enumerate(groups, 1) for name in group]


def from_lists(table: Table, column: str) -> tuple[Ints, Texts, Floats]:
    """Each entry's row, name and place."""
    lists = [_listed(text) for text in table.texts(column)]
    row = np.repeat(np.arange(len(lists)), [len(one) for one in lists])
    names = np.array([name for one in lists for name, _ in one], object)
    return row, names, np.array([place for one in lists for _, place in one], float)


def _entries(
    sample: Sample,
    given: Mapping[str, str],
    names: Texts,
    places: Floats,
    how: str,
    used: list[str],
    columns: list[str],
) -> Entries:
    row, seat = np.nonzero(is_filled(names))
    understood = f"entrants {columns[0]!r} to {columns[-1]!r}, {how}"
    return of_rows(
        sample, given, row, names[row, seat], places[row, seat], understood, columns + used
    )


def of_rows(
    sample: Sample,
    given: Mapping[str, str],
    row: Ints,
    names: Texts,
    places: Floats,
    understood: str,
    used: list[str],
) -> Entries:
    """The entries of a table in which each row is an event."""
    columns = {role: name for role, name in given.items() if name}
    roles = Roles(columns | {f"list {k}": name for k, name in enumerate(used)}, frozenset(given))
    add_details(sample, roles)
    label = roles.columns.get("event") or roles.columns.get("id")
    labels = sample.whole.texts(label).tolist() if label else []
    codes, texts = pd.factorize(names)
    return Entries(
        roles=roles,
        row=row,
        event=row,
        name=(codes, texts.tolist()),
        place=places,
        labels=labels if len(set(labels)) == len(sample.whole) else None,
        understood=f"finishing orders: {understood}",
    )
