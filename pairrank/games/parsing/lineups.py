"""The entities that the cells of names stand for: one, or a team."""

from __future__ import annotations

import json
import re
from contextlib import suppress

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Ints
from pairrank.games.sides import Sides, apart, one_on_one
from pairrank.tables.table import Table
from pairrank.tables.texts import text_of

#: A column as codes into a list of texts.
Coded = tuple[Ints, list[str]]
_BETWEEN_MEMBERS = re.compile(r"(?<!\S)\|(?!\S)")
_LIST = re.compile(r'\[(?:"(?:[^"\\]++|\\.)*+"|[-\d, ]++)*+\]')


@attrs.frozen
class Lineups:
    """The sorted entities, both sides, and by reason the rows whose sides make no game.

    With ``may_hold_idle``, an entity may be on no side any more.
    """

    entities: tuple[str, ...]
    a: Sides
    b: Sides
    faults: dict[str, Bools]
    may_hold_idle: bool = False


def taken(column: Coded, rows: Ints) -> Coded:
    """These rows of a column, with only the texts that occur in them."""
    codes = column[0][rows]
    used = np.bincount(codes, None, len(column[1])) > 0
    return (np.cumsum(used) - 1)[codes], [column[1][k] for k in np.flatnonzero(used).tolist()]


def read_lineups(a: Coded, b: Coded, *, keep_overlap: bool) -> Lineups:
    """Who plays. An entity on both sides of a game tells nothing, and leaves both."""
    cells = sorted({*a[1], *b[1]})
    text = "".join(cells)
    has_teams = "|" in text or "[" in text
    teams = {cell: _members(cell) for cell in cells} if has_teams else {}
    if has_teams:
        lineups = sorted(set(teams.values()))
        position = {lineup: k for k, lineup in enumerate(lineups)}
        numbers = {cell: position[lineup] for cell, lineup in teams.items()}
        has_empty = lineups[0] == ("",)
    else:
        numbers = dict(zip(cells, range(len(cells)), strict=True))
        has_empty = "" in numbers
    first, second = (
        np.fromiter(map(numbers.get, texts), np.int32, len(texts))[codes] for codes, texts in (a, b)
    )
    faults = {"an empty name": (first == 0) | (second == 0)} if has_empty else {}
    faults["the same on both sides"] = first == second
    if not has_teams:
        return Lineups(tuple(cells), Sides(first), Sides(second), faults)
    entities = sorted({name for lineup in lineups for name in lineup})
    code = {name: k for k, name in enumerate(entities)}
    members = np.array([code[name] for lineup in lineups for name in lineup])
    distinct = Sides.from_sizes(members, np.array([len(lineup) for lineup in lineups]))
    on_a, on_b = distinct.take(first), distinct.take(second)
    if not keep_overlap and not one_on_one(on_a, on_b):
        on_a, on_b, is_game = apart(on_a, on_b, len(entities))
        faults["the same on both sides"] = ~is_game
    return Lineups(tuple(entities), on_a, on_b, faults, may_hold_idle=True)


def split_members(cell: str) -> list[str]:
    """A side's members: joined by bars, or a list, which a table gives as JSON."""
    if _LIST.fullmatch(cell):
        with suppress(ValueError):
            return [text_of(member) for member in json.loads(cell)]
    return [member.strip() for member in _BETWEEN_MEMBERS.split(cell)]


def _members(cell: str) -> tuple[str, ...]:
    return tuple(sorted(set(split_members(cell)) - {""})) or ("",)


def read_kinds(table: Table, a: Coded, b: Coded) -> dict[str, str]:
    """Each entity's kind, from the columns that list one for each member of a side."""
    kinds: dict[str, str] = {}
    for (codes, cells), column in ((a, table.find("kind_a")), (b, table.find("kind_b"))):
        if column is None:
            continue
        kind_codes, kind_cells = table.coded(column)
        pairs = codes.astype(np.int64) * len(kind_cells) + kind_codes
        for row in np.sort(np.unique(pairs, return_index=True)[1]).tolist():
            names, listed = (
                split_members(cells[codes[row]]),
                split_members(kind_cells[kind_codes[row]]),
            )
            if any(listed) and len(listed) != len(names):
                raise table.error(row, f"column {column!r} must have one kind for each member")
            for name, kind in zip(names, listed, strict=False):
                if name and kind and kinds.setdefault(name, kind) != kind:
                    raise table.error(
                        row, f"{name!r} is of two kinds, {kinds[name]!r} and {kind!r}"
                    )
    return dict(sorted(kinds.items()))
