"""Which column plays which role: those that the user named, and the usual headers for the rest."""

from __future__ import annotations

import re
import warnings
from collections.abc import Mapping

import attrs
import numpy as np

from pairrank.base.errors import DataWarning, SettingError, unknown_name
from pairrank.games.parsing import venues, vocabulary
from pairrank.games.parsing.result_columns import find_draws_and_points, find_results
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.side_columns import BETWEEN_COLUMNS, find_sides
from pairrank.games.parsing.vocabulary import Markers, says, word_set, words
from pairrank.interface.settings import Settings
from pairrank.tables.table import Table

_PAIRED = (("a", "b"), ("score_a", "score_b"), ("wins_a", "wins_b"), ("place_a", "place_b"))
RESULTS = ("outcome", "winner", "loser", *(r for pair in _PAIRED[1:] for r in pair), "ties", "draw")
ORDERS = ("event", "entrant", "place", "team", "best", "worst")
USUAL = {
    "type": ("type",),
    "date": ("date", "datetime", "timestamp", "tstamp", "game date"),
    "neutral": ("neutral", "neutral site", "neutral venue"),
    "weight": ("weight", "count"),
    "id": ("id",),
}
ROLES = ("a", "b", *RESULTS, *USUAL, "time", "venue", "series", *ORDERS)
_DATE = word_set("date datetime timestamp gameday kickoff created played datum fecha time day")
_OF_THE_GAME = word_set(
    "game match event race fight bout tourney tournament schedule start utc local at on of et est"
)
_ROUNDED_UNIX_TIME = re.compile(r"1\.\d+[eE]\+?(?:0?9|12)")
_SHORT_NUMBER = re.compile(r"\d{1,7}(?:[.,]\d+)?")


@attrs.define
class Roles:
    """Each role's column. Without ``a`` and ``b``, ``winner`` and ``loser`` are the sides.

    ``named`` are the roles that were given and not guessed, those switched off among them, and
    ``typed`` those that the user gave. With ``b_first``, a score such as 2-1 has b's points first.
    With ``is_derived``, the columns are not the file's own. ``coded`` holds the user's own codes.
    """

    columns: dict[str, str]
    named: frozenset[str]
    markers: Markers = vocabulary.LETTERS
    typed: frozenset[str] = frozenset()
    b_first: bool = False
    is_derived: bool = False
    coded: str | None = None

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def __getitem__(self, role: str) -> str:
        return self.columns[role]

    @property
    def sides(self) -> tuple[str, str]:
        """The columns of names."""
        return (self["a"], self["b"]) if "a" in self else (self["winner"], self["loser"])


def given_columns(table: Table, usual: Mapping[str, str], settings: Settings) -> dict[str, str]:
    """The user's columns, over those of an earlier run, over a source's ``usual`` ones.

    Naming a role ``""`` says that no column plays it.
    """
    for role in (*usual, *settings.columns):
        if role not in ROLES:
            raise unknown_name("column role", role, ROLES)
    given: dict[str, str] = {}
    for layer in (usual, _remembered(table, settings), settings.columns):
        if "loser" in layer and "winner" in layer and "a" not in layer:
            given = {role: name for role, name in given.items() if role not in ("a", "b")}
        if any(layer.get(role) for role in ("outcome", "winner", "score_a", "wins_a", "place_a")):
            replaced = set(RESULTS) - ({"winner", "loser"} if "a" not in given else set())
            given = {r: name for r, name in given.items() if r not in replaced or not name}
        given |= {role: str(name) for role, name in layer.items()}
    for first, second in _PAIRED:
        if bool(given.get(first)) != bool(given.get(second)):
            flags = " and ".join(f"--{role.replace('_', '-')}" for role in (first, second))
            raise SettingError(f"Name both {flags}, or neither.")
    return {role: name and _column(table, name, given) for role, name in given.items()}


def _remembered(table: Table, settings: Settings) -> dict[str, str]:
    earlier = {role: name for role, name in settings.how_read.items() if role in ROLES}
    kept = {role: name for role, name in earlier.items() if not name or _find(table, name)}
    for pair in _PAIRED:
        if not all(role in kept for role in pair):
            kept = {role: name for role, name in kept.items() if role not in pair}
    sides = {"a", "b"} if "a" in earlier else {"winner", "loser"}
    if kept.keys().isdisjoint(["entrant", "best", "worst"]) or "a" in settings.columns:
        kept = {role: name for role, name in kept.items() if role not in ORDERS}
    sides = {"entrant"} if "entrant" in earlier else sides
    if not sides <= kept.keys() or not {"a", "loser", "entrant"}.isdisjoint(settings.columns):
        kept = {role: name for role, name in kept.items() if role not in ("a", "b", *RESULTS)}
    for role in ("type", "neutral"):
        if role in earlier.keys() - kept.keys() - settings.columns.keys() and not table.find(role):
            warnings.warn(
                f"{table.file} has no column {earlier[role]!r}, which was the fit's {role} column.",
                DataWarning,
                stacklevel=2,
            )
    return kept


def _find(table: Table, name: str) -> bool:
    parts = name.split(BETWEEN_COLUMNS)
    return name in table.columns or all(table.find(part) for part in parts)


def _column(table: Table, name: str, given: Mapping[str, str]) -> str:
    if f"{name} (2)" in given.values() and name in table.columns:
        return name
    if name not in table.columns and BETWEEN_COLUMNS in name:
        return BETWEEN_COLUMNS.join(map(table.require, name.split(BETWEEN_COLUMNS)))
    if name.isdecimal() and not table.find(name) and 0 < int(name) <= len(table.columns):
        return table.columns[int(name) - 1]
    return table.require(name)


def with_teams(table: Table, columns: tuple[str, str]) -> Table:
    """The table with a column for each side whose members stand in several."""
    for name in columns:
        if name not in table.columns:
            members = zip(*map(table.texts, name.split(BETWEEN_COLUMNS)), strict=True)
            teams = [BETWEEN_COLUMNS.join(filter(None, team)) for team in members]
            table = table.assign(**{name: np.array(teams, object)})
    return table


def find_roles(sample: Sample, given: Mapping[str, str]) -> Roles | None:
    """The roles of a table with a game a row; ``None`` if it has no two sides."""
    columns = {role: name for role, name in given.items() if name}
    if "a" in columns:
        markers = vocabulary.markers_of(columns["a"], columns["b"])
    elif "winner" in columns and "loser" in columns:
        markers = vocabulary.WINNER
    else:
        others = {name for role, name in columns.items() if role not in ("winner", "loser")}
        if (found := find_sides(sample, others)) is None:
            return None
        a, b, markers = found
        sides = ("winner", "loser") if markers == vocabulary.WINNER else ("a", "b")
        columns = dict(zip(sides, (a, b), strict=True)) | columns
    roles = Roles(columns, frozenset(given), markers)
    a, b = roles.sides
    if a == b:
        raise SettingError(f"Both sides are the column {a!r}.")
    if a in sample.columns and b in sample.columns:
        sample.only_games(a, b)
    if "a" in roles:
        _add(roles, find_results(sample, columns, markers))
    else:
        _add(roles, find_draws_and_points(sample, columns))
    add_details(sample, roles)
    if "a" not in roles and "weight" in roles:
        ties = [
            n
            for n in sample.columns
            if words(n) in (("ties",), ("draws",)) and sample.has_numbers(n)
        ]
        if ties and "draw" not in given:
            columns.pop("draw", None)
            _add(roles, {"ties": ties[0]})
    _add(roles, venues.find_venue(sample, columns, roles.sides, markers))
    return roles


def _add(roles: Roles, found: Mapping[str, str]) -> None:
    for role, column in found.items():
        partners = next((pair for pair in _PAIRED if role in pair), (role,))
        if roles.named.isdisjoint(partners) and column not in roles.columns.values():
            roles.columns.setdefault(role, column)


def add_details(sample: Sample, roles: Roles, wanted: tuple[str, ...] = (*USUAL, "time")) -> None:
    """Find the columns that say when, of what type, and for how much a game counts."""
    table = sample.whole
    for role, names in USUAL.items():
        if role in wanted and role not in roles.named and (column := table.find(*names)):
            is_class = role == "weight" and sample.mostly(column, str.isalpha, 1)
            if not is_class and (role != "neutral" or "a" in roles):
                _add(roles, {role: column})
    for name in sample.columns:
        if says(name, _DATE, _OF_THE_GAME) and _has_days(sample, name):
            _add(roles, {"date": name})
        if "weight" in wanted and words(name) in (("freq",), ("frequency",), ("counts",)):
            _add(roles, {"weight": name} if sample.has_numbers(name) else {})
    for name in sample.columns if "date" in roles and "time" in wanted else ():
        is_time = says(name, word_set("time kickoff start"), _OF_THE_GAME)
        if is_time and sample.mostly(name, lambda text: ":" in text):
            _add(roles, {"time": name})


def _has_days(sample: Sample, column: str) -> bool:
    """Under a header such as ``time``, a short number is no year and no spreadsheet's day."""
    if sample.mostly(column, _ROUNDED_UNIX_TIME.fullmatch):
        return True
    is_short = "date" not in words(column) and sample.mostly(column, _SHORT_NUMBER.fullmatch)
    return sample.has_dates(column) and not is_short
