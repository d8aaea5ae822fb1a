"""From a solved problem to a fit's standard errors. They cost more than the fit, so they wait."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
from scipy import sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.games.sides import one_on_one
from pairrank.models.inference.assembly import Assembly
from pairrank.models.inference.full_covariance import FullCovariance as FullCovariance
from pairrank.models.posterior.estimates import StandardErrors, timeline_seats
from pairrank.models.posterior.keyed import Posterior, one_of_each_type, own_seats
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.covariance import LowRankCovariance
from pairrank.solvers.design import one_per_row
from pairrank.terms.base import Seats

# With more entities than this, the table of covariances would dwarf the rest of a saved model.
# They keep its largest directions instead: a few, and one for each coefficient that scores share.
_COVARIANCE_LIMIT = 300
_FEWEST_DIRECTIONS = 6
_MOST_DIRECTIONS = 40
# The numbers that the covariances of all types together may take.
_MOST_BY_TYPE = 500_000
# Directions by type are kept if, in some type, they hold this share of the usual variance.
_WORTH_KEEPING = 0.05
# Steady team-mates shared so many sides, and this share of the sides of one of them.
_FEWEST_TOGETHER = 3
_STEADY = 0.2


@attrs.frozen(eq=False)
class _Scores:
    """Scores as sums of coefficients, one a row, and the variance that those leave out."""

    matrix: Matrix
    unseen: Floats

    def covariance(self, full: FullCovariance, group: Ints, averaged: Bools) -> LowRankCovariance:
        """Of each score's distance from the mean of the ``averaged`` ones in its group."""
        shares = averaged / np.maximum(np.bincount(group, averaged), 1)[group]
        mean = one_per_row(shares, group, int(group.max()) + 1).T
        found = full.of(self.matrix, lambda rows: rows - (mean @ rows)[group])
        return attrs.evolve(found, diagonal=found.diagonal + self.unseen)


def standard_errors(
    games: Games, assembly: Assembly, posterior: Posterior, full: FullCovariance, anchors: Ints
) -> StandardErrors:
    """``anchors`` numbers the sets of entities within which scores are measured from the mean."""
    size = len(games.entities)
    if (clusters := assembly.clusters()) is not None:
        full = full.across(clusters, posterior)
    today = _scores(assembly, posterior, own_seats(games.entities, games.kinds))

    def variance_of(others: _Scores, entity: Ints) -> Floats:
        """Of other scores of these entities, from today's average."""
        matrix = sparse.vstack([today.matrix, others.matrix], format="csr")
        both = _Scores(matrix, np.append(today.unseen, others.unseen))
        group = np.append(anchors, anchors[entity])
        return both.covariance(full, group, np.arange(len(group)) < size).variance[size:]

    overall = today.covariance(full, anchors, np.ones(size, bool))
    n_shared = int((np.bincount(today.matrix.indices) > 1).sum())
    n_directions = min(_FEWEST_DIRECTIONS + n_shared, _MOST_DIRECTIONS)
    found = _of_context(games, assembly, posterior, full)
    if size <= _COVARIANCE_LIMIT:
        found["covariance"] = _dense(overall)
    else:
        found["factor"] = _directions(overall, n_directions)
        if (pairs := _steady_teammates(games)).size:
            first, second = pairs
            sums = today.matrix[first] + today.matrix[second]
            means = _Scores(sums / 2, today.unseen[pairs].sum(axis=0) / 4)
            apart = overall.variance[pairs].mean(axis=0)
            found["teammates"] = pairs
            found["teammate_covariance"] = 2 * variance_of(means, first) - apart
    if posterior.by_type:
        found |= _by_type(games, assembly, posterior, full, anchors, n_directions)
    if (seats := timeline_seats(posterior, games.entities, games.kinds)) is not None:
        found["history"] = np.sqrt(variance_of(_scores(assembly, posterior, seats), seats.entity))
    return StandardErrors(np.sqrt(overall.variance), **found)


def _of_context(
    games: Games, assembly: Assembly, posterior: Posterior, full: FullCovariance
) -> dict[str, Any]:
    """The errors of all but the scores."""
    unknown = np.full(len(games.types), np.nan)
    found: dict[str, Any] = {"advantage": unknown, "effects": {}}
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        if (effects := term.effects(keys)) is not None:
            units = sparse.eye_array(len(keys), assembly.problem.n_columns, k=part.start).tocsr()
            if effects.relative:
                units = sparse.csr_array(np.eye(len(keys)) - 1 / len(keys)) @ units
            found["effects"][term.name] = np.sqrt(full.of(units).variance)
    if any(term.shifts_advantage for term in assembly.terms):
        advantages = _advantages(games, assembly)
        se = np.sqrt(full.of(advantages).variance)
        if full.furthest is not None:
            # Luck can only have shrunk an advantage, so its posterior has one long tail.
            se = np.maximum(se, np.abs(advantages @ full.furthest) / Z_95)
        is_held = np.bincount(games.type, ~games.neutral, len(games.types)) > 0
        found["advantage"] = np.where(is_held, se, np.nan)
    parts = dict(zip(posterior.values, assembly.problem.slices, strict=True))
    found["parameters"] = {name: full.values[part] for name, part in parts.items()}
    found["valence"] = found["parameters"].pop("valence", unknown)
    if "valence" in parts and full.lowest is not None:
        found["least_valence"] = full.lowest[parts["valence"]]
    return found


def _by_type(
    games: Games,
    assembly: Assembly,
    posterior: Posterior,
    full: FullCovariance,
    anchors: Ints,
    n_directions: int,
) -> dict[str, Floats]:
    """Games cannot tell where a type's average lies, so its scores are measured from it."""
    size = len(games.entities)
    seats = Seats.of(games)
    has_played = np.zeros((len(games.types), size), bool)
    has_played[games.type[seats.row], seats.entity] = True
    room = _MOST_BY_TYPE // has_played.size
    is_small = size <= min(room, _COVARIANCE_LIMIT)
    variances = []
    between = []
    for name, played in zip(games.types, has_played, strict=True):
        scores = _scores(assembly, posterior, own_seats(games.entities, games.kinds, name))
        found = scores.covariance(full, anchors, played)
        variances.append(found.variance)
        between.append(_dense(found) if is_small else _directions(found, min(n_directions, room)))
    errors = {"type_score": np.sqrt(np.column_stack(variances))}
    matrices = np.array(between)
    if is_small:
        errors["type_covariance"] = matrices
    elif ((matrices**2).sum(axis=2) / variances).mean(axis=1).max() > _WORTH_KEEPING:
        errors["type_factor"] = matrices
    return errors


def _steady_teammates(games: Games) -> Ints:
    """Two rows: the pairs of entities that often share a side."""
    if one_on_one(games.a, games.b):
        return np.zeros((2, 0), int)
    seats = Seats.of(games)
    side = 2 * seats.row + (seats.share < 0)
    shape = (2 * len(games), len(games.entities))
    members = sparse.csr_array((np.sqrt(games.weight[seats.row]), (side, seats.entity)), shape)
    together = members.T @ members
    found = sparse.triu(together, 1)
    pairs = np.array([found.row, found.col])
    fewest = np.maximum(_STEADY * together.diagonal()[pairs].min(axis=0), _FEWEST_TOGETHER)
    return pairs[:, found.data >= fewest]


def _advantages(games: Games, assembly: Assembly) -> Matrix:
    """Each type's advantage as a sum of coefficients: the mean row of the terms that shift it."""
    size = assembly.problem.n_columns
    n_types = len(games.types)
    total = sparse.csr_array((n_types, size))
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        if term.shifts_advantage:
            own = games if term.attributes else one_of_each_type(games.types)
            weight = own.weight * ~own.neutral
            weight = weight / np.maximum(np.bincount(own.type, weight), 1e-300)[own.type]
            columns = term.columns(own)
            means = one_per_row(weight, own.type, n_types).T @ columns.matrix(len(own))
            place = keys.get_indexer(columns.keys)
            total += means @ one_per_row(
                (place >= 0).astype(float), part.start + place.clip(0), size
            )
    return total


def _scores(assembly: Assembly, posterior: Posterior, seats: Seats) -> _Scores:
    size = assembly.problem.n_columns
    total = sparse.csr_array((len(seats), size))
    unseen = np.zeros(len(seats))
    parts = [
        part for term, part in zip(assembly.terms, assembly.slices, strict=True) if term.in_score
    ]
    for (term, known), part in zip(posterior.entity_terms, parts, strict=True):
        columns = term.strength(seats)
        found = term.locate(columns.keys, known)
        matrix = columns.matrix(len(seats))
        total += matrix @ one_per_row(found.share, part.start + np.maximum(found.index, 0), size)
        unseen += matrix.power(2) @ found.variance
    return _Scores(total, unseen)


def _dense(low_rank: LowRankCovariance) -> Floats:
    return np.asarray(low_rank.factor @ low_rank.factor.T + np.diag(low_rank.diagonal))


def _directions(low_rank: LowRankCovariance, count: int) -> Floats:
    """The factor's largest principal components, in single precision so that they pack small."""
    factor = low_rank.factor
    if factor.shape[1] > len(factor):
        values, vectors = np.linalg.eigh(factor @ factor.T)
        components = vectors * np.sqrt(np.maximum(values, 0))
        return np.asarray(components[:, ::-1][:, :count].astype(np.float32).astype(float))
    directions = np.linalg.eigh(factor.T @ factor)[1][:, ::-1][:, :count]
    return np.asarray(factor @ directions).astype(np.float32).astype(float)


def group_means(columns: Floats, group: Ints) -> Floats:
    """For each group, the mean of its rows."""
    shares = 1 / np.bincount(group)[group]
    means: Floats = one_per_row(shares, group, int(group.max()) + 1).T @ columns
    return means
