"""Where each entity entered: in which type, or in which community of early opponents.

Both are read from who met whom and when, not from the results.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import ArpackNoConvergence, eigsh

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games.record import Games
from pairrank.games.sides import Sides

_YEAR = 365
# Types are tiers, and communities are pools, from this segregation. 0 is an even mix, and 1 none.
_SEGREGATED = 0.5
# Segregation is measured on about so many appearances.
_ENOUGH_SEATS = 200_000
# An entity's community is read from so many of its first games.
_FIRST_GAMES = 10
_MOST_COMMUNITIES = 32
# Beyond this the search would cost more than the fit.
_MOST_ENTITIES = 5_000
_DENSE_LIMIT = 300


def types_are_tiers(games: Games) -> bool:
    """Whether an entity keeps to one type for a year or so, as a club keeps to its division.

    segregation = (own - chance) / (1 - chance)

    ``own`` is the chance that two games of one entity in one year share a type, and ``chance`` that
    of any two games of that year.
    """
    if len(games.types) < 2:
        return False
    entity, row = _seats(games)
    # Whole careers are sampled, since pairs of one entity's games are counted.
    if (stride := len(entity) // _ENOUGH_SEATS) > 1:
        is_sampled = entity % min(stride, 1 + len(games.entities) // 100) == 0
        entity, row = entity[is_sampled], row[is_sampled]
    days = _days(games)[row]
    year = (days.max() - days) // _YEAR
    own = _share_of_pairs_alike(year * len(games.entities) + entity, games.type[row])
    chance = _share_of_pairs_alike(year, games.type[row])
    return own - chance > _SEGREGATED * (1 - chance)


def first_types(games: Games) -> Ints:
    """The type of each entity's first game. Of several on one day, or undated, the commonest."""
    entity, row = _seats(games)
    days = _days(games)[row]
    first_day = np.full(len(games.entities), days.max())
    np.minimum.at(first_day, entity, days)
    is_first = days == first_day[entity]
    cells = entity[is_first], games.type[row[is_first]]
    return np.asarray(sparse.csr_array((games.weight[row[is_first]], cells)).argmax(axis=1))


def communities(games: Games) -> Ints:
    """Number the groups of entities that began by playing among themselves.

    With A the adjacency matrix of the entities' first games and D its degrees, the Bethe Hessian

        H = (r^2 - 1) I - r A + D,        r^2 = mean(D^2) / mean(D) - 1

    has a negative eigenvalue for each community, and so just one for a random network, however
    sparse (Saade, Krzakala and Zdeborova 2014). A pivoted QR decomposition of their eigenvectors
    assigns the entities, with no random start (Damle, Minden and Ying 2019).
    """
    size = len(games.entities)
    # In a finishing order, who is next to whom is a result.
    if games.ordered or size > _MOST_ENTITIES:
        return np.zeros(size, int)
    rows = np.flatnonzero(_first_games(games, _FIRST_GAMES))
    met = _incidence(games.a.take(rows), size).T @ _incidence(games.b.take(rows), size)
    adjacency = ((met + met.T) > 0).astype(float)
    degree = adjacency.sum(axis=1)
    r = np.sqrt(max((degree**2).sum() / degree.sum() - 1, 1.0))
    vectors = _negative_eigenvectors(sparse.diags_array(r**2 - 1 + degree) - r * adjacency)
    if vectors.shape[1] < 2:
        return np.zeros(size, int)
    pivots = linalg.qr(vectors.T, mode="r", pivoting=True)[1][: vectors.shape[1]]
    rotation = linalg.polar(vectors[pivots].T)[0]
    found: Ints = (vectors @ rotation).argmax(axis=1)
    # Swiss pairing makes communities of winners and losers, but only after the first round.
    return found * (_assortativity(games, _first_games(games, 1), found) > _SEGREGATED)


def _negative_eigenvectors(matrix: Any) -> Floats:
    if matrix.shape[0] <= _DENSE_LIMIT:
        values, vectors = linalg.eigh(matrix.toarray())
        return np.asarray(vectors[:, values < -1e-9][:, :_MOST_COMMUNITIES])
    start = np.random.default_rng(0).normal(size=matrix.shape[0])
    try:
        # A rough look for a second community settles most networks.
        if eigsh(matrix, 2, which="SA", tol=0.1, v0=start)[0].max() > 0:
            return np.zeros((matrix.shape[0], 0))
        values, vectors = eigsh(matrix, _MOST_COMMUNITIES, which="SA", tol=1e-6, v0=start)
    except ArpackNoConvergence as unfinished:
        values, vectors = unfinished.eigenvalues, unfinished.eigenvectors
    return np.asarray(vectors[:, values < -1e-9])


def _first_games(games: Games, count: int) -> Bools:
    """The games that are among the first so many of someone in them. Without dates, all are."""
    entity, row = _seats(games)
    days = _days(games)[row]
    span = days.max() + 1
    counts = np.bincount(entity)
    last = np.cumsum(counts) - counts + np.minimum(counts, count) - 1
    last_day = np.sort(entity * span + days)[last] % span
    return np.bincount(row, days <= last_day[entity], len(games)) > 0


def _assortativity(games: Games, rows: Bools, community: Ints) -> float:
    """Newman's (2003): 1 if these games all lie within communities, and 0 if by chance alone."""
    size = len(games.entities)
    member = sparse.csr_array((np.ones(size), (np.arange(size), community)))
    a, b = (
        _incidence(side.take(np.flatnonzero(rows)), size) @ member for side in (games.a, games.b)
    )
    mixing = (a.T @ b + b.T @ a).toarray()
    mixing /= mixing.sum()
    chance = (mixing.sum(axis=1) ** 2).sum()
    return float((mixing.trace() - chance) / max(1 - chance, 1e-12))


def _share_of_pairs_alike(group: Ints, type_: Ints) -> float:
    """How often two games of one group share a type, averaged over the games that have a fellow."""
    group = np.unique(group, return_inverse=True)[1]
    counts = sparse.csr_array((np.ones(len(group)), (group, type_)))
    sizes = np.asarray(counts.sum(axis=1), float)
    alike = (counts.power(2).sum(axis=1) - sizes) / np.maximum(sizes - 1, 1)
    return float(alike.sum() / max(sizes[sizes > 1].sum(), 1))


def _seats(games: Games) -> tuple[Ints, Ints]:
    """Each appearance's entity and row."""
    return np.append(games.a.members, games.b.members), np.append(games.a.rows, games.b.rows)


def _days(games: Games) -> Ints:
    """Days since the first game. If any game has no date, all count as played on one day."""
    if np.isnat(games.date).any():
        return np.zeros(len(games), np.int64)
    return np.asarray((games.date - games.date.min()).astype("timedelta64[D]").astype(np.int64))


def _incidence(sides: Sides, size: int) -> Any:
    entries = np.ones(len(sides.members))
    return sparse.csr_array((entries, (sides.rows, sides.members)), (len(sides), size))
