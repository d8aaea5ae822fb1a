"""What the pattern of who met whom allows a fit to say."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pairrank.arrays import Ints
from pairrank.errors import FitError, InputError
from pairrank.games import Games, Sides

NEEDS_A_PRIOR = "Use a prior, such as --prior logistic."


def require_played(games: Games) -> None:
    """Refuse games from which nothing can be learned."""
    if not games.weight.any():
        raise InputError("there are no games to fit")
    if unplayed := int(np.isnan(games.outcome).sum()):
        raise InputError(f"{unplayed:,} of the games to fit have no outcome")


def groups(games: Games) -> Ints:
    """Number the groups of entities that are tied together by games."""
    size, a, b = len(games.entities), games.a, games.b
    left, right = a.members, b.members
    if a.offsets is not None or b.offsets is not None:
        captain = a.members if a.offsets is None else a.members[a.offsets[:-1]]
        left, right = np.append(captain[a.rows], captain[b.rows]), np.append(left, right)
    # A sample of the games usually connects everyone, at a fraction of the cost.
    stride = max(1, len(left) // (6 * size))
    group = _components(left[::stride], right[::stride], size, "weak")
    if group.any() and stride > 1:
        left, right = group[left], group[right]
        apart = left != right
        group = _components(left[apart], right[apart], int(group.max()) + 1, "weak")[group]
    return group


def describe_groups(entities: Sequence[str], group: Ints) -> list[str]:
    """The warning for groups that never meet, if there are any."""
    if not group.any():
        return []
    sizes = np.bincount(group)
    shown = [
        "{" + listed([entities[k] for k in np.flatnonzero(group == number)]) + "}"
        for number in np.argsort(-sizes, kind="stable")[:3]
    ]
    more = f" and {len(sizes) - 3:,} more" if len(sizes) > 3 else ""
    return [
        f"There are {len(sizes):,} groups that never meet: {', '.join(shown)}{more}. "
        "No game says how one group compares with another."
    ]


def require_finite_scores(games: Games, group: Ints) -> None:
    """Ford's (1957) condition for a maximum likelihood: whoever is beaten also beats someone."""
    size, played = len(games.entities), games.weight > 0
    edges = [
        _beats(games.a, games.b, np.flatnonzero(played & (games.outcome > 0)), size),
        _beats(games.b, games.a, np.flatnonzero(played & (games.outcome < 1)), size + len(games)),
    ]
    winner, loser = np.concatenate(edges, axis=1)
    n_nodes = max(size, int(max(winner.max(), loser.max())) + 1)
    circle = _components(winner, loser, n_nodes, "strong")
    if len(np.unique(circle[:size])) <= group.max() + 1:
        return
    across = circle[winner] != circle[loser]
    wins, loses = (np.isin(circle[:size], circle[end[across]]) for end in (winner, loser))
    members = np.bincount(circle[:size])[circle[:size]]
    culprit = int(np.argmin(np.where(wins != loses, 2 * members + loses, 2 * size + 2)))
    names = listed([games.entities[k] for k in np.flatnonzero(circle[:size] == circle[culprit])])
    record = "never beat" if loses[culprit] else "never lost to"
    raise FitError(
        f"Without a prior there are no finite scores: {names} {record} anyone else. {NEEDS_A_PRIOR}"
    )


def listed(names: Sequence[str], most: int = 3) -> str:
    """A few names for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(repr, names[:most])) + more


def _beats(winners: Sides, losers: Sides, rows: Ints, first_node: int) -> tuple[Ints, Ints]:
    """Edges from winners to losers. Teams meet through a node for the game, to stay linear."""
    winners, losers = winners.take(rows), losers.take(rows)
    if winners.offsets is None and losers.offsets is None:
        return winners.members, losers.members
    return (
        np.append(winners.members, first_node + losers.rows),
        np.append(first_node + winners.rows, losers.members),
    )


def _components(start: Ints, end: Ints, size: int, connection: str) -> Ints:
    graph = sparse.coo_array((np.ones(len(start)), (start, end)), shape=(size, size))
    labels: Ints = connected_components(graph, connection=connection)[1]  # type: ignore[call-overload]
    return labels
