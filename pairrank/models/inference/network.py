"""What the pattern of who met whom allows a fit to say."""

from __future__ import annotations

from typing import Literal

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pairrank.base.arrays import Ints
from pairrank.base.errors import FitError, InputError, SettingError
from pairrank.base.names import listed
from pairrank.games import Games, Sides
from pairrank.games.entrants import has_fields
from pairrank.games.sides import one_on_one
from pairrank.models.inference.order_rows import decisive_links

_Connection = Literal["weak", "strong"]
_NAMEABLE_GROUP = 1_000
NEEDS_A_PRIOR = "Use a prior, such as --prior logistic."


def require_played(games: Games) -> None:
    """Refuse games from which nothing can be learned."""
    if not games.weight.any():
        raise InputError("there are no games to fit")
    if unplayed := int(np.isnan(games.outcome).sum()):
        raise InputError(f"{unplayed:,} of the games to fit have no outcome")


def require_pairs(model: str, games: Games) -> None:
    """Refuse finishing orders of more than two, for a model that would take them for pairs."""
    if has_fields(games):
        raise SettingError(
            f"The model {model!r} cannot take finishing orders. Leave out --model, or use bt."
        )


def groups(games: Games) -> Ints:
    """Number the groups of entities that are tied together by games."""
    return _connect(games, "weak")


def describe_groups(entities: tuple[str, ...], group: Ints) -> list[str]:
    """The warning for groups that never meet, if there are any."""
    if not group.any():
        return []
    sizes = np.bincount(group)

    def named(number: int) -> str:
        if sizes[number] > _NAMEABLE_GROUP:
            return f"one of {sizes[number]:,}"
        return "{" + listed([entities[k] for k in np.flatnonzero(group == number)], 2) + "}"

    shown = ", ".join(map(named, np.argsort(-sizes, kind="stable")[:3]))
    more = f" and {len(sizes) - 3:,} smaller" if len(sizes) > 3 else ""
    return [
        f"There are {len(sizes):,} groups that never meet: {shown}{more}. "
        "No game says how one group compares with another."
    ]


def finite_groups(games: Games) -> Ints:
    """`groups`, if the scores have a maximum likelihood: Ford's (1957) circles of wins."""
    games = decisive_links(games) if games.ordered else games
    circle = _connect(games, "strong")
    if not circle.any() or circle.max() == groups(games).max():
        return circle
    size, (winner, loser) = len(games.entities), _edges(games, np.arange(len(games)), "strong")
    circle = _components(winner, loser, size, "strong")
    across = circle[winner] != circle[loser]
    wins, loses = (np.isin(circle[:size], circle[end[across]]) for end in (winner, loser))
    members = np.bincount(circle[:size])[circle[:size]]
    culprit = int(np.argmin(np.where(wins != loses, 2 * members + loses, 2 * size + 2)))
    names = listed([games.entities[k] for k in np.flatnonzero(circle[:size] == circle[culprit])])
    record = "never beat" if loses[culprit] else "never lost to"
    raise FitError(
        f"Without a prior there are no finite scores: {names} {record} anyone else. {NEEDS_A_PRIOR}"
    )


def _connect(games: Games, connection: _Connection) -> Ints:
    """A sample of the games connects nearly everyone, and few of the rest then matter."""
    size, a, b = len(games.entities), games.a, games.b
    single = one_on_one(a, b)
    stride = max(1, len(games) // (6 * size + 5_000)) if single else 1
    sample = _edges(games, np.arange(0, len(games), stride), connection)
    group = _components(*sample, size, connection)
    if not single:
        return np.unique(group[:size], return_inverse=True)[1]
    if stride > 1 and group.any():
        apart = np.flatnonzero(group.take(a.members) != group.take(b.members))
        start, end = _edges(games, apart, connection)
        return _components(group[start], group[end], int(group.max()) + 1, connection)[group]
    return group


def _edges(games: Games, rows: Ints, connection: _Connection) -> tuple[Ints, Ints]:
    """Edges from one side to the other: for strong connection, from winners to losers."""
    size, outcome = len(games.entities), games.outcome[rows]
    if connection == "weak":
        return _beats(games.a, games.b, rows, size)
    won = _beats(games.a, games.b, rows[outcome > 0], size)
    lost = _beats(games.b, games.a, rows[outcome < 1], size + len(rows))
    return np.append(won[0], lost[0]), np.append(won[1], lost[1])


def _beats(winners: Sides, losers: Sides, rows: Ints, first_node: int) -> tuple[Ints, Ints]:
    """Teams meet through a node for the game, which keeps the number of edges linear."""
    winners, losers = winners.take(rows), losers.take(rows)
    if one_on_one(winners, losers):
        return winners.members, losers.members
    return (
        np.append(winners.members, first_node + losers.rows),
        np.append(first_node + winners.rows, losers.members),
    )


def _components(start: Ints, end: Ints, size: int, connection: _Connection) -> Ints:
    size = max(size, int(start.max(initial=0)) + 1)
    graph = sparse.coo_array((np.ones(len(start)), (start, end)), shape=(size, size))
    return connected_components(graph, connection=connection)[1]
