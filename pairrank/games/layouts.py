"""From a table in any of the usual layouts to `Games`.

Every step works on a column's distinct texts and then indexes, so that the cost is little more than
that of telling the names apart.
"""

from __future__ import annotations

import json
import re
import warnings
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import attrs
import numpy as np

from pairrank.arrays import Bools, Floats, Ints, Texts
from pairrank.errors import DataWarning, InputError
from pairrank.funnel import Funnel
from pairrank.games.outcomes import Coded, counts, read_outcomes
from pairrank.games.record import DEFAULT_TYPE, Games
from pairrank.games.roles import find_roles
from pairrank.games.sides import Sides
from pairrank.games.unused import read_attributes
from pairrank.settings import Settings
from pairrank.tables.table import Table
from pairrank.tables.texts import text_of

_BETWEEN_MEMBERS = re.compile(r"(?<!\S)\|(?!\S)")
_LIST = re.compile(r'\[(?:"(?:[^"\\]++|\\.)*+"|[-\d, ]++)*+\]')
_NO_OUTCOME = "no outcome"
_ROWS_FOR_THREADS = 200_000


def games_from_table(
    table: Table,
    columns: Mapping[str, str],
    *,
    predicting: bool = False,
    strict: bool = False,
    extra: Mapping[str, Floats] | None = None,
    allow_empty: bool = False,
    settings: Settings | None = None,
) -> Games:
    """Read games; ``columns`` maps roles to columns where the header is not one of the usual.

    A value that cannot be read is refused. A row that is no game is dropped and counted, or with
    ``strict`` refused. With ``predicting``, games need no outcome. ``extra`` has a number a row.
    """
    roles = find_roles(table, columns, predicting=predicting)
    size, has_sides = len(table), "a" in roles
    names = [roles[role] for role in (("a", "b") if has_sides else ("winner", "loser"))]
    # Telling names apart is most of the work, and Arrow does it outside the interpreter's lock.
    with ThreadPoolExecutor() as threads:
        a, b = (threads.map if size > _ROWS_FOR_THREADS else map)(table.coded, names)
    entities, sides_a, sides_b, faults = _sides(a, b)
    types, type_codes = _types(table, roles.get("type"))
    no_date = np.broadcast_to(np.datetime64("NaT", "D"), size)
    games = Games(
        entities=entities,
        a=sides_a,
        b=sides_b,
        outcome=read_outcomes(table, roles, a, b),
        types=types,
        type=type_codes,
        weight=_weights(table, roles),
        date=table.dates(roles["date"]) if "date" in roles else no_date,
        neutral=(
            table.flags(roles["neutral"])
            if has_sides and "neutral" in roles
            else np.broadcast_to(not has_sides, size)
        ),
        id=_ids(table, roles, is_named="id" in columns),
        kinds=_kinds(table, a, b) if has_sides else {},
        extra=extra or {},
        attributes=read_attributes(table, roles.values(), settings, predicting=predicting),
        **{role: table.numbers(roles[role]) for role in ("score_a", "score_b") if role in roles},
    )
    if not predicting:
        faults[_NO_OUTCOME] = np.isnan(games.outcome)
        if "weight" in roles:
            faults["no weight"] = ~(games.weight > 0)
    _warn_of_case(entities, table.file)
    if predicting and games.id is None and any(rows.any() for rows in faults.values()):
        games = attrs.evolve(games, id=games.ids)  # so that forecasts still point at their rows
    games = _without(faults, games, table, strict)
    if not allow_empty:
        require_games(games, table.file)
    return games


def require_games(games: Games, file: str | None) -> None:
    """Refuse an empty result, saying what became of the rows."""
    if not len(games):
        losses = [f"{why}: {n:,}" for stage in games.funnel for why, n in stage.dropped.items()]
        detail = f" (rows dropped for {'; '.join(losses)})" if losses else ""
        raise InputError(f"there are no games{detail}", file)


def _sides(a: Coded, b: Coded) -> tuple[tuple[str, ...], Sides, Sides, dict[str, Bools]]:
    """The sorted entities, both sides, and the rows whose sides make no game."""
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
        return tuple(cells), Sides(first), Sides(second), faults
    entities = sorted({name for lineup in lineups for name in lineup})
    code = {name: k for k, name in enumerate(entities)}
    members = np.array([code[name] for lineup in lineups for name in lineup])
    distinct = Sides.from_sizes(members, np.array([len(lineup) for lineup in lineups]))
    return tuple(entities), distinct.take(first), distinct.take(second), faults


def _split(cell: str) -> list[str]:
    """A side's members: joined by bars, or a list, which a table gives as JSON."""
    if _LIST.fullmatch(cell):
        with suppress(ValueError):
            return [text_of(member) for member in json.loads(cell)]
    return [member.strip() for member in _BETWEEN_MEMBERS.split(cell)]


def _members(cell: str) -> tuple[str, ...]:
    return tuple(sorted(set(_split(cell)) - {""})) or ("",)


def _kinds(table: Table, a: Coded, b: Coded) -> dict[str, str]:
    """Each entity's kind, from the columns that list one for each member of a side."""
    kinds: dict[str, str] = {}
    for (codes, cells), column in ((a, table.find("kind_a")), (b, table.find("kind_b"))):
        if column is None:
            continue
        kind_codes, kind_cells = table.coded(column)
        pairs = codes.astype(np.int64) * len(kind_cells) + kind_codes
        for row in np.sort(np.unique(pairs, return_index=True)[1]).tolist():
            names, listed = _split(cells[codes[row]]), _split(kind_cells[kind_codes[row]])
            if any(listed) and len(listed) != len(names):
                raise table.error(row, f"column {column!r} must have one kind for each member")
            for name, kind in zip(names, listed, strict=False):
                if name and kind and kinds.setdefault(name, kind) != kind:
                    raise table.error(
                        row, f"{name!r} is of two kinds, {kinds[name]!r} and {kind!r}"
                    )
    return dict(sorted(kinds.items()))


def _types(table: Table, column: str | None) -> tuple[tuple[str, ...], Ints]:
    """Types that differ only in case are one, in their commonest spelling."""
    if column is None:
        return (DEFAULT_TYPE,), np.broadcast_to(np.int32(0), len(table))
    codes, texts = table.coded(column)
    texts = [text or DEFAULT_TYPE for text in texts]
    by_count = sorted(zip(np.bincount(codes, None, len(texts)).tolist(), texts, strict=True))
    spelling = {text.casefold(): text for _, text in by_count}
    numbers = {name: k for k, name in enumerate(sorted(spelling.values()))}
    recoded = np.array([numbers[spelling[text.casefold()]] for text in texts], np.int32)
    return tuple(numbers), recoded.take(codes)


def _weights(table: Table, roles: Mapping[str, str]) -> Floats:

    if "weight" in roles:
        return counts(table, roles["weight"])
    if "wins_a" in roles:
        return counts(table, roles["wins_a"]) + counts(table, roles["wins_b"])
    return np.broadcast_to(1.0, len(table))


def _ids(table: Table, roles: Mapping[str, str], *, is_named: bool) -> Texts | None:
    if "id" not in roles:
        return None
    codes, texts = table.coded(roles["id"])
    is_plain = roles.get("a", "").lower() == "a"
    if len(texts) < len(table) and not (is_named or is_plain):
        return None  # in other people's layouts, an id that repeats is that of something else
    ids = np.array(texts, object)[codes]
    for row in np.flatnonzero(ids == ""):
        ids[row] = f"row {table.row(int(row))}"
    return ids


def _warn_of_case(entities: tuple[str, ...], file: str | None) -> None:
    if len(set(map(str.lower, entities))) < len(entities):
        last = {name.lower(): name for name in entities}
        name = next(name for name in entities if last[name.lower()] != name)
        warnings.warn(
            f"{file + ': ' if file else ''}{name!r} and {last[name.lower()]!r} differ only in case "
            "and are ranked apart. If they are the same, mend the spelling or pass --aliases.",
            DataWarning,
            stacklevel=2,
        )


def _without(faults: Mapping[str, Bools], games: Games, table: Table, strict: bool) -> Games:
    """Drop the rows that are no games, counting each under its first fault."""
    funnel = Funnel()
    stage = funnel.stage("read", "rows")
    dropped = np.zeros(len(games), bool)
    for reason, rows in faults.items():
        if rows.any() and (rows := rows & ~dropped).any():
            first, count = int(rows.argmax()), int(rows.sum())
            if reason != _NO_OUTCOME:
                if strict:
                    raise table.error(first, reason)
                more = f", and {count - 1:,} more like it" if count > 1 else ""
                warnings.warn(f"Skipped {table.error(first, reason)}{more}", DataWarning, 2)
            stage.drop(reason, count, table.place(first))
            dropped |= rows
    if stage.dropped:
        games = games.take(~dropped)
    stage.keep(len(games))
    return attrs.evolve(games, funnel=funnel)
