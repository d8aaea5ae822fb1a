"""Which column plays which role: those that the user named, and the usual headers for the rest."""

from __future__ import annotations

from collections.abc import Mapping

from pairrank.errors import InputError, SettingError, unknown_name
from pairrank.tables.table import Table, listing

_STEMS = ("team", "player", "item", "model", "side")
SIDES = (
    ("a", "b"),
    *((f"home{end}", f"{away}{end}") for away in ("away", "visitor") for end in (" team", "")),
    ("left", "right"),
    ("white", "black"),
    *((f"{stem} {a}", f"{stem} {b}") for stem in _STEMS for a, b in ("ab", "12")),
)
_WINNER_FIRST = (
    ("winner name", "loser name"),
    ("winner", "loser"),
    ("winning team", "losing team"),
    ("chosen", "rejected"),
)
_PAIRS = {
    ("score_a", "score_b"): (
        "{} score",
        "score {}",
        "{} goals",
        "{} points",
        "{} pts",
        "{} runs",
    ),
    ("wins_a", "wins_b"): ("{} wins", "wins {}"),
}
_SINGLE = {
    "type": ("type",),
    "date": ("date", "datetime", "timestamp", "tstamp", "game date"),
    "neutral": ("neutral", "neutral site", "neutral venue"),
    "weight": ("weight", "count"),
    "id": ("id",),
}
_RESULTS = ("outcome", "winner", "loser", "score_a", "score_b", "wins_a", "wins_b")
ROLES = ("a", "b", *_RESULTS, *_SINGLE)
#: Names that mark a header row.
HEADERS = ("outcome", "result", *(name for pair in SIDES + _WINNER_FIRST for name in pair))


def find_roles(table: Table, named: Mapping[str, str], *, predicting: bool) -> dict[str, str]:
    """Each role's column. Naming a role ``""`` says that no column plays it.

    Without ``a`` and ``b`` there are ``winner`` and ``loser``, and perhaps ``draw``.
    """
    for role in named:
        if role not in ROLES:
            raise unknown_name("column role", role, ROLES)
    roles = {role: table.require(str(name)) for role, name in named.items() if name != ""}
    for first, second in [("a", "b"), *_PAIRS]:
        if (first in roles) != (second in roles):
            flags = " and ".join(f"--{role.replace('_', '-')}" for role in (first, second))
            raise SettingError(f"Name both {flags}, or neither.")
    if "a" not in roles:
        roles = _sides(table, roles) | roles
    first, second = ("a", "b") if "a" in roles else ("winner", "loser")
    if roles[first] == roles[second]:
        raise SettingError(f"Both sides are the column {roles[first]!r}.")
    if "a" in roles and not any(role in roles for role in _RESULTS):
        roles |= {
            role: column for role, column in _results(table, roles).items() if role not in named
        }
        if not predicting and not any(role in roles for role in _RESULTS):
            raise InputError(
                f"no column says who won. {listing(table.columns)} Name it with --outcome or "
                "--winner, or name the scores with --score-a and --score-b.",
                table.file,
            )
    for role, names in _SINGLE.items():
        if role not in named and (column := table.find(*names)) and column not in roles.values():
            roles[role] = column
    return roles


def _sides(table: Table, roles: Mapping[str, str]) -> dict[str, str]:
    if "loser" not in roles:
        for names in SIDES:
            if pair := _both(table, *names):
                return dict(zip(("a", "b"), pair, strict=True))
    if "winner" in roles and "loser" in roles:
        return {}
    for winner, loser in _WINNER_FIRST:
        if pair := _both(table, roles.get("winner", winner), roles.get("loser", loser)):
            draw = table.find("draw", "tie")
            return {"winner": pair[0], "loser": pair[1]} | ({"draw": draw} if draw else {})
    raise InputError(
        f"cannot tell which columns hold the two sides. {listing(table.columns)} "
        "Name them with --a and --b, or with --winner and --loser.",
        table.file,
    )


def _results(table: Table, roles: Mapping[str, str]) -> dict[str, str]:
    if outcome := table.find("outcome"):
        return {"outcome": outcome}
    found = {}
    if winner := table.find("winner", "winner name", "choice", "preferred"):
        found["winner"] = winner
    sides = [(roles["a"], roles["b"]), (_short(roles["a"]), _short(roles["b"]))]
    for pair_roles, patterns in _PAIRS.items():
        for pattern in patterns:
            for a, b in sides:
                if pair := _both(table, pattern.format(a), pattern.format(b)):
                    return found | dict(zip(pair_roles, pair, strict=True))
    # Last, because a column of this name often holds a margin or another side's result.
    result = table.find("result")
    return found or ({"outcome": result} if result else {})


def _short(column: str) -> str:
    """``home`` for ``HomeTeam``, ``1`` for ``player1``."""
    name = column.lower()
    for stem in _STEMS:
        name = name.replace(stem, "")
    return name.strip(" ._-")


def _both(table: Table, first: str, second: str) -> tuple[str, str] | None:
    a, b = table.find(first), table.find(second)
    return (a, b) if a and b and a != b else None
