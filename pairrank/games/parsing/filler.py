"""Rows whose names make no game: headings, units, totals, and damaged ones."""

from __future__ import annotations

import re

import numpy as np

from pairrank.base.arrays import Bools
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.lineups import Coded, Lineups
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import is_number, no_game
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING

_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|overall|average)\b.{0,20}", re.I)
_TOTALS = ("total", "totals", "grand total", "total:", "sum")
_MEASURED = ("score_a", "score_b", "wins_a", "wins_b", "weight", "date")
#: More faulty rows than this are no decoration, and are not looked at one by one.
_MOST_FILLER = 5_000


def are_games(table: Table, roles: Roles, a: Coded, b: Coded, lineups: Lineups, job: Job) -> Bools:
    """Which rows have two sides. The others are counted, each under what it seems to be."""
    dropped, sides = np.zeros(len(table), bool), roles.sides

    def drop(rows: Bools, reason: str, is_fault: bool = False) -> None:
        job.drop(table, rows & ~dropped, reason, is_fault=is_fault)
        dropped[rows] = True

    if sides[0] in a[1] and sides[1] in b[1] and len("".join(sides)) > 2:
        is_header = (a[0] == a[1].index(sides[0])) & (b[0] == b[1].index(sides[1]))
        drop(is_header, "a repeated header")
    if len(table) > 1 and _has_units(table, roles, a, b):
        drop(np.arange(len(table)) == 0, "a row of units")
    last = [texts[codes[-1]] for codes, texts in (a, b)] if len(table) > 1 else []
    if any(name.lower() in _TOTALS for name in last) and _play_once(a, b, -1):
        drop(np.arange(len(table)) == len(table) - 1, "a row of totals")
    faulty = np.logical_or.reduce(list(lineups.faults.values()))
    if not faulty.any():
        return ~dropped
    if len(rows := np.flatnonzero(faulty)) <= _MOST_FILLER:
        playing = {
            side[1][k]
            for side in (a, b)
            for k in np.flatnonzero(np.bincount(side[0][~faulty])).tolist()
        }
        part = table.take(rows)
        cells = zip(*(part.texts(name) for name in table.columns[:50]), strict=True)
        kinds = np.array([_kind(row, k == 0, playing) for k, row in zip(rows, cells, strict=True)])
        for kind in dict.fromkeys(filter(None, kinds.tolist())):
            drop(np.bincount(rows[kinds == kind], None, len(table)) > 0, kind)
    for reason, at_fault in lineups.faults.items():
        drop(at_fault, reason, is_fault=True)
    return ~dropped


def _has_units(table: Table, roles: Roles, a: Coded, b: Coded) -> bool:
    """Whether the first row has its names in brackets, or words where two numbers belong."""
    if no_game(a[1][a[0][0]], b[1][b[0][0]], "", "") == "a row of units":
        return True
    start = table.head(10)
    columns = [start.texts(roles[role]) for role in _MEASURED if role in roles]
    wordy = [
        cells
        for cells in columns
        if cells[0].lower() not in MISSING
        and not _has_digit(cells[0])
        and any(map(_has_digit, cells))
    ]
    return len(wordy) > 1 and _play_once(a, b, 0)


def _play_once(a: Coded, b: Coded, row: int) -> bool:
    """Whether this row's names occur in no other."""
    names = {a[1][a[0][row]], b[1][b[0][row]]} - {""}
    rows = [
        np.isin(codes, [k for k, t in enumerate(texts) if t in names]) for codes, texts in (a, b)
    ]
    return int((rows[0] | rows[1]).sum()) <= 1


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _kind(cells: tuple[str, ...], is_first: bool, playing: set[str]) -> str:
    texts = {cell for cell in cells if cell}
    if not playing.isdisjoint(texts):
        return ""
    if any(map(_TOTAL.fullmatch, texts)):
        return "a row of totals"
    if len(texts) == 1 and len(cells) > 2 and not is_number(*texts):
        return "a heading"
    is_wordy = len(cells) > 2 and not any(map(_has_digit, texts))
    return "a row of units" if is_first and playing and is_wordy else ""
