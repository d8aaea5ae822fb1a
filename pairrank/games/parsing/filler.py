"""Rows whose names make no game: headings, units, totals, and damaged ones."""

from __future__ import annotations

import re

import numpy as np

from pairrank.arrays import Bools
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.lineups import Coded, Lineups
from pairrank.games.parsing.sample import is_number, no_game
from pairrank.tables.table import Table

_TOTAL = re.compile(r"(?:grand |sub-?)?(?:totals?|sum|summe|gesamt|overall|average)\b.{0,20}", re.I)
#: More faulty rows than this are no decoration, and are not looked at one by one.
_MOST_FILLER = 5_000


def are_games(
    table: Table, sides: tuple[str, str], a: Coded, b: Coded, lineups: Lineups, job: Job
) -> Bools:
    """Which rows have two sides. The others are counted, each under what it seems to be."""
    dropped = np.zeros(len(table), bool)

    def drop(rows: Bools, reason: str, is_fault: bool = False) -> None:
        job.drop(table, rows & ~dropped, reason, is_fault=is_fault)
        dropped[rows] = True

    if sides[0] in a[1] and sides[1] in b[1] and len("".join(sides)) > 2:
        is_header = (a[0] == a[1].index(sides[0])) & (b[0] == b[1].index(sides[1]))
        drop(is_header, "a repeated header")
    if len(table) > 1 and no_game(a[1][a[0][0]], b[1][b[0][0]], "", "") == "a row of units":
        drop(np.arange(len(table)) == 0, "a row of units")
    faulty = np.logical_or.reduce(list(lineups.faults.values()))
    if not faulty.any():
        return ~dropped
    if len(rows := np.flatnonzero(faulty)) <= _MOST_FILLER:
        playing = {side[1][k] for side in (a, b) for k in np.unique(side[0][~faulty]).tolist()}
        part = table.take(rows)
        cells = zip(*(part.texts(name) for name in table.columns[:50]), strict=True)
        kinds = np.full(len(table), "", "U16")
        kinds[rows] = [_kind(row, k == 0, playing) for k, row in zip(rows, cells, strict=True)]
        for kind in ("a heading", "a row of units", "a row of totals"):
            drop(kinds == kind, kind)
    for reason, at_fault in lineups.faults.items():
        drop(at_fault, reason, is_fault=True)
    return ~dropped


def _kind(cells: tuple[str, ...], is_first: bool, playing: set[str]) -> str:
    texts = {cell for cell in cells if cell}
    if not playing.isdisjoint(texts):
        return ""
    if any(map(_TOTAL.fullmatch, texts)):
        return "a row of totals"
    if len(texts) == 1 and len(cells) > 2 and not is_number(*texts):
        return "a heading"
    is_wordy = len(cells) > 2 and not any(letter.isdigit() for text in texts for letter in text)
    return "a row of units" if is_first and playing and is_wordy else ""
