"""Tables whose header says too little: lists without one, and whether a guess is borne out."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from pairrank.games.parsing import vocabulary
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample, is_date, is_number
from pairrank.tables.header import expected_in
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.texts import MISSING

if TYPE_CHECKING:
    from pairrank.games.record import Games

NO_HEADER = Remedy(options={"header": False})
_DAMAGE = ("an empty name", "the same on both sides")
_MOST_DAMAGED = 0.3
#: So few games need not share a name.
_FEW_GAMES = 3


class RereadError(AmbiguityError):
    """The table was not split or headed as it seemed, and its one remedy is all but certain."""


def by_position(sample: Sample, given: Mapping[str, str], *, predicting: bool) -> dict[str, str]:
    """The roles of a table without a header, from what its columns hold."""
    free = [name for name in sample.columns if name not in given.values() and sample.values(name)]
    dates = [name for name in free if sample.mostly(name, lambda t: len(t) > 5 and is_date(t))]
    free = [name for name in free if name not in dates[:1]]
    found = {"date": dates[0]} if dates else {}
    if "a" in given or "loser" in given or len(free) < 2:
        return found
    names = [name for name in free if sample.has_names(name)]
    pairs = combinations(names[:10] if len(names) > 1 else free[:2], 2)
    a, b = max(pairs, key=lambda pair: _are_of_one_set(sample, *pair))
    rest = [name for name in free if name not in (a, b)]
    if predicting or (given.keys() & {"outcome", "winner", "score_a", "wins_a"}):
        return found | {"a": a, "b": b}
    if not rest:
        return found | {"winner": a, "loser": b}
    if len(rest) == 2 and all(map(sample.has_numbers, rest)):
        return found | {"a": a, "b": b, "score_a": rest[0], "score_b": rest[1]}
    if len(rest) == 1 and is_share(sample, rest[0]) and sample.values(rest[0]) != {"1"}:
        return found | {"a": a, "b": b, "outcome": rest[0]}
    return found | ({"a": a, "b": b} if not sample.has_numbers(rest[0]) else {})


def _are_of_one_set(sample: Sample, a: str, b: str) -> bool:
    rows = zip(sample.cells(a), sample.cells(b), strict=True)
    is_a_copy = sum(first == second for first, second in rows) > len(sample.table) / 3
    return not sample.values(a).isdisjoint(sample.values(b)) and not is_a_copy


def check_header(sample: Sample, roles: Roles) -> None:
    """Refuse columns that were named by the cells of a first row which is a game itself."""
    table, (a, b) = sample.whole, roles.sides
    if table.conventions.options.header is False or not table.conventions.form:
        return
    if vocabulary.markers_of(a, b) in vocabulary.MARKERS or not {a, b} <= set(sample.columns):
        return
    if len(a + b) > 2 and ({a, b} & (sample.values(a) | sample.values(b))):
        numbers = {name: f"column {k}" for k, name in enumerate(table.columns, 1)}
        columns = {role: numbers[roles[role]] for role in roles.typed if role in roles}
        raise AmbiguityError(
            f"{a!r} and {b!r} are names in the table, so its first row is a game and no header. "
            "Pass --no-header, and name the columns by their numbers.",
            table.file,
            remedies=[NO_HEADER | Remedy(columns=columns)],
        )


def headless(sample: Sample) -> RereadError | None:
    """The error for a table that cannot be read as it is, if its header looks like a row of it."""
    header = [re.sub(r" \(\d+\)$", "", name) for name in sample.columns[:10]]
    cells = set().union(*map(sample.values, sample.columns[:10]))
    is_data = any(name in cells or is_number(name) or is_date(name) for name in header)
    # A repeated header alone proves nothing, unless no other row is left.
    is_data |= bool(sample.whole.repeated_headers) and not len(sample.whole)
    # A game has its numbers where the other games have theirs.
    is_data &= all(
        is_number(name) or name.lower() in MISSING
        for name, column in zip(header, sample.columns, strict=False)
        if sample.has_numbers(column) and not vocabulary.is_unnamed(column)
    )
    if not is_data or not may_lack_header(sample):
        return None
    cause = "the first row seems to be data. Pass --no-header."
    return RereadError(cause, sample.whole.file, None, [NO_HEADER])


def may_lack_header(sample: Sample) -> bool:
    """Whether the format and the first row leave that open."""
    conventions = sample.whole.conventions
    if conventions.options.header is False or not conventions.form:
        return False
    return conventions.form != "Parquet or Feather" and not expected_in(
        sample.columns, vocabulary.HEADERS
    )


def is_share(sample: Sample, column: str) -> bool:
    """Whether every cell is 0, 1 or a half."""
    shares = {"0", "1", "0.5", "0,5", "0.0", "1.0", ".5"}
    return bool(sample.values(column)) and sample.values(column) <= shares


def doubt_of(games: Games) -> str | None:
    """Why games that were read by a guess cannot be what the file holds, if they cannot."""
    stage = games.funnel["read"]
    damaged = sum(stage.dropped.get(reason, 0) for reason in _DAMAGE)
    if damaged > _MOST_DAMAGED * (stage.kept + damaged):
        return "many rows would be no game"
    on_a, on_b = np.unique(games.a.members), np.unique(games.b.members)
    on_both = len(np.intersect1d(on_a, on_b))
    has_a_baseline = min(len(on_a), len(on_b)) == 1 and not games.neutral.all()
    if len(games) > _FEW_GAMES and not (on_both or games.ordered or has_a_baseline):
        return "no name would occur on both sides"
    fractions = sum(is_number(name) and not name.isdecimal() for name in games.entities[:1000])
    return "fractions would be ranked as names" if fractions > 1 else None
