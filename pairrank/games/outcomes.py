"""Side a's share of the win, from any of the ways in which tables say who won."""

from __future__ import annotations

import re
from collections.abc import Mapping

import numpy as np

from pairrank.arrays import Floats, Ints
from pairrank.tables.header import name_key
from pairrank.tables.numbers import parse_number
from pairrank.tables.table import Table
from pairrank.tables.texts import FLAGS, MISSING, quoted

Coded = tuple[Ints, list[str]]

_DRAWS = dict.fromkeys(
    [
        "tie",
        "tied",
        "draw",
        "drawn",
        "d",
        "equal",
        "both",
        "neither",
        "bothbad",
        "bothgood",
        "tiebothbad",
        "1212",
        "½½",
    ],
    0.5,
)
_FOR_A = dict.fromkeys(["w", "win", "won"], 1.0) | dict.fromkeys(["l", "loss", "lost", "lose"], 0.0)
_SCORE = re.compile(r"(\d{1,9}) ?[-–:] ?(\d{1,9})")
_UNPLAYED = MISSING | {"*"}
_UNREAD = -1.0


def read_outcomes(table: Table, roles: Mapping[str, str], a: Coded, b: Coded) -> Floats:
    """One share a row, NaN where the table gives none. Later columns fill in for earlier ones."""
    if "a" not in roles:
        if "draw" in roles:
            return np.where(table.flags(roles["draw"]), 0.5, 1.0)
        return np.broadcast_to(1.0, len(table))
    found = []
    if "outcome" in roles:
        found.append(_shares(table, roles, a, b))
    if "winner" in roles:
        found.append(_verdicts(table, roles, "winner", a, b))
    if "loser" in roles:
        found.append(1 - _verdicts(table, roles, "loser", a, b))
    if "score_a" in roles:
        margin = table.numbers(roles["score_a"]) - table.numbers(roles["score_b"])
        found.append((np.sign(margin) + 1) / 2)
    if "wins_a" in roles:
        wins, losses = (counts(table, roles[role]) for role in ("wins_a", "wins_b"))
        found.append(wins / np.where(wins + losses > 0, wins + losses, np.nan))
    outcome = found[0] if found else np.broadcast_to(np.nan, len(table))
    for other in found[1:]:
        outcome = np.where(np.isnan(outcome), other, outcome)
    return outcome


def counts(table: Table, column: str) -> Floats:
    """A column of numbers that may not be negative."""
    values = table.numbers(column)
    if (negative := values < 0).any():
        row = int(negative.argmax())
        raise table.error(row, f"{values[row]:g} in column {column!r} is negative")
    return values


def _shares(table: Table, roles: Mapping[str, str], a: Coded, b: Coded) -> Floats:
    column = roles["outcome"]
    if table.is_numeric(column):
        shares = table.numbers(column)
    else:
        start = table.take(np.arange(min(len(table), 100)))
        if not all(map(_is_number, start.coded(column)[1])):
            return _verdicts(table, roles, "outcome", a, b)
        shares = table.numbers(column, lenient=True)
        if not table.take(np.isnan(shares)).missing(column).all():
            return _verdicts(table, roles, "outcome", a, b)
    # A stray 2 may mean that the column counts sides, so no row of it can be trusted.
    if (outside := (shares < 0) | (shares > 1)).any():
        row = int(outside.argmax())
        raise table.error(
            row,
            f"{shares[row]:g} in column {column!r} is not an outcome. An outcome is the share of "
            f"{roles['a']!r}: 1 for a win, 0 for a loss, 0.5 for a draw.",
        )
    return shares


def _is_number(text: str) -> bool:
    return text.lower() in MISSING or any(parse_number(text, mark) is not None for mark in ".,")


def _verdicts(table: Table, roles: Mapping[str, str], role: str, a: Coded, b: Coded) -> Floats:
    """A column that names the winner, names its side, or has a word for the result."""
    column = roles[role]
    codes, texts = verdicts = table.coded(column)
    words = _words(roles, role, {name_key(text) for text in texts})
    meanings = np.array([_meaning(text, words, role) for text in texts], np.float64)
    by_word = meanings[codes]
    names = {*a[1], *b[1]} - {""}
    if (meanings != _UNREAD).all() and names.isdisjoint(texts):
        return by_word
    by_name = _by_name(verdicts, a, b)
    if (by_word != _UNREAD).all() and ((by_name == _UNREAD) & np.isin(by_word, (0, 1))).any():
        return by_word  # the column names sides, though an entity is called as one of them is
    meanings[[text in names for text in texts]] = _UNREAD
    shares = np.where(by_name == _UNREAD, meanings[codes], by_name)
    if (unread := shares == _UNREAD).any():
        row = int(unread.argmax())
        hint = ""
        if role == "outcome":
            hint = " Nor is it a number from 0 to 1."
        elif _is_number(texts[codes[row]]):
            hint = f" If it is the share of {roles['a']!r}, name the column with --outcome."
        raise table.error(
            row,
            f"{quoted(texts[codes[row]])} in column {column!r} names neither "
            f"{quoted(a[1][a[0][row]])} nor {quoted(b[1][b[0][row]])}, nor a side or a tie.{hint}",
        )
    return shares


def _words(roles: Mapping[str, str], role: str, present: set[str]) -> dict[str, float]:
    a, b = name_key(roles["a"]), name_key(roles["b"])
    words = _DRAWS | {"a": 1.0, "b": 0.0, "first": 1.0, "second": 0.0}
    if role == "outcome":
        words |= _FOR_A | {word: float(flag) for word, flag in FLAGS.items() if len(word) > 1}
    elif (a[-1], b[-1]) == ("1", "2") and "0" not in present:
        words |= {"1": 1.0, "2": 0.0}
    if "home" in a or "home" in b or "h" in present:
        home = float("home" not in b)
        words |= dict.fromkeys(["h", "home", "homewin"], home)
        words |= dict.fromkeys(["away", "awaywin", "visitor"], 1 - home)
        if "b" not in present:
            words["a"] = 1 - home
    if (a, b) == ("left", "right") and (role != "outcome" or "r" in present):
        words |= {"l": 1.0, "r": 0.0}
    if (a, b) == ("white", "black") and (role != "outcome" or "b" in present):
        words["w"] = 1.0
    return words | {a: 1.0, b: 0.0}


def _meaning(text: str, words: Mapping[str, float], role: str) -> float:
    if text.lower() in _UNPLAYED:
        return np.nan
    if score := _SCORE.fullmatch(text):
        return float(np.sign(int(score[1]) - int(score[2])) + 1) / 2
    if role == "outcome" and (share := parse_number(text.replace(",", "."), ".")) is not None:
        return share if 0 <= share <= 1 else _UNREAD
    return words.get(name_key(text), _UNREAD)


def _by_name(verdicts: Coded, a: Coded, b: Coded) -> Floats:
    """1 or 0 where the cell is the name of side a or b. Case counts only to tell them apart."""
    shares = np.full(len(verdicts[0]), _UNREAD)
    for spelling in (str.casefold, str):
        numbers: dict[str, int] = {}
        winner, first, second = (
            np.array([numbers.setdefault(spelling(t), len(numbers)) for t in texts], np.int32)[
                codes
            ]
            for codes, texts in (verdicts, a, b)
        )
        named = winner != numbers.get("", -1)
        shares[named & (winner == second)] = 0
        shares[named & (winner == first)] = 1
    return shares
