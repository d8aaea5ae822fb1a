"""From a solved problem to a fit's standard errors. They cost more than the fit, so they wait."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
from scipy import sparse

from pairrank.base.arrays import Floats, Ints
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.models.inference.assembly import Assembly
from pairrank.models.posterior.estimates import StandardErrors, timeline_seats
from pairrank.models.posterior.keyed import Posterior, one_of_each_type, own_seats
from pairrank.solvers import newton
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.covariance import Covariance, LowRankCovariance, covariance
from pairrank.solvers.design import one_per_row
from pairrank.solvers.model_averaging import ModelAverage
from pairrank.solvers.problem import Solution
from pairrank.solvers.sensitivity import sensitivity
from pairrank.terms.base import Seats

# With more entities than this, the table of covariances would dwarf the rest of a saved model.
# They keep its largest directions instead: a few, and one for each coefficient that scores share.
_COVARIANCE_LIMIT = 300
_FEWEST_DIRECTIONS = 6
_MOST_DIRECTIONS = 40
# The precision of a uniform prior on an interval of length 1.
_UNIFORM = 12.0
# An interval is stretched until no more than this much of the posterior lies below it.
_TAIL = 0.01


@attrs.frozen(eq=False)
class FullCovariance:
    """A covariance whose variances grow by ``inflation``, plus ``extra_factor @ extra_factor.T``.

    ``values`` and ``lowest`` are the errors and the lowest plausible values of the likelihood's
    parameters. ``weights`` are rough variances of the coefficients, and ``furthest`` is
    `Sensitivity.furthest`.
    """

    covariance: Covariance
    values: Floats
    lowest: Floats | None = None
    inflation: Floats | None = None
    weights: Floats | None = None
    extra_factor: Floats | None = None
    furthest: Floats | None = None

    @classmethod
    def of_mode(cls, assembly: Assembly, hypothesis: Hypothesis, mode: Solution) -> FullCovariance:
        """From Fisher's information at the mode."""
        problem, clusters, values = assembly.problem, assembly.clusters, mode.values
        unknowns, (low, high) = np.append(mode.coefficients, values), problem.bounds
        at = newton.expansion_at(problem, hypothesis, unknowns, expected=True)
        design_effect = 1.0 if clusters is None else clusters.design_effect.mean()
        at = attrs.evolve(at, corner=at.corner + np.diag(_UNIFORM / (high - low) ** 2))
        # A mode on the boundary has no normal approximation across it.
        held = np.append(np.zeros(problem.n_columns, bool), (values == low) | (values == high))
        found = covariance(at, held, clusters)
        variance = (found.factor[problem.n_columns :] ** 2).sum(axis=1)
        return cls(found, np.sqrt(np.maximum(variance, design_effect / np.diag(at.corner))))

    @classmethod
    def of_average(cls, averaged: ModelAverage) -> FullCovariance:
        """From the reported fit, with what is not known of the widths and the hypotheses."""
        fit, added = averaged.chosen, sensitivity(averaged)
        size = len(fit.variance)
        found = covariance(fit.expansion, np.arange(len(fit.unknowns)) >= size)
        values = np.array([component.unknowns[size:] for component in averaged.components])
        probabilities = [component.probability for component in averaged.components]
        below = np.einsum("k,kjv->jv", probabilities, values[:, None] <= values)
        lowest = np.where(below >= _TAIL, values, np.inf).min(axis=0)
        errors = np.linalg.norm(added.factor[size:], axis=1)
        furthest = None if added.furthest is None else added.furthest[:size]
        return cls(
            found, errors, lowest, added.inflation, fit.variance, added.factor[:size], furthest
        )

    def of(self, combinations: Matrix) -> LowRankCovariance:
        """The covariance of each row's combination of the coefficients."""
        low_rank = self.covariance.of(combinations)
        if self.inflation is None or self.weights is None:
            return low_rank
        squares = combinations.power(2)
        ratio = (
            squares @ (self.weights * self.inflation) / np.maximum(squares @ self.weights, 1e-300)
        )
        factor = np.hstack(
            [np.sqrt(ratio)[:, None] * low_rank.factor, combinations @ self.extra_factor]
        )
        return LowRankCovariance(ratio * low_rank.diagonal, factor)


def standard_errors(
    games: Games,
    assembly: Assembly,
    posterior: Posterior,
    full_covariance: FullCovariance,
    anchors: Ints,
) -> StandardErrors:
    """``anchors`` numbers the sets of entities within which scores are measured from the mean."""
    entities, kinds, unknown = games.entities, games.kinds, np.full(len(games.types), np.nan)

    def covariance_of(seats: Seats) -> LowRankCovariance:
        combinations, unseen = _combinations(assembly, posterior, seats)
        low_rank = full_covariance.of(combinations)
        return LowRankCovariance(low_rank.diagonal + unseen, low_rank.factor)

    overall = covariance_of(own_seats(entities, kinds))
    centre = group_means(overall.factor, anchors)

    def errors_of(seats: Seats) -> Floats:
        low_rank = covariance_of(seats)
        return np.sqrt(
            LowRankCovariance(
                low_rank.diagonal, low_rank.factor - centre[anchors[seats.entity]]
            ).variance
        )

    overall = LowRankCovariance(overall.diagonal, overall.factor - centre[anchors])
    in_scores = _combinations(assembly, posterior, own_seats(entities, kinds))[0]
    n_shared = int((np.bincount(in_scores.indices) > 1).sum())
    found: dict[str, Any] = {"advantage": unknown, "effects": {}}
    found |= _between_entities(overall, min(_FEWEST_DIRECTIONS + n_shared, _MOST_DIRECTIONS))
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        if term.effects(keys) is not None:
            units = sparse.eye_array(len(keys), assembly.problem.n_columns, k=part.start).tocsr()
            found["effects"][term.name] = np.sqrt(full_covariance.of(units).variance)
    if any(term.shifts_advantage for term in assembly.terms):
        advantages = _advantages(games, assembly)
        se = np.sqrt(full_covariance.of(advantages).variance)
        if full_covariance.furthest is not None:
            # Luck can only have shrunk an advantage, so its posterior has one long tail.
            se = np.maximum(se, np.abs(advantages @ full_covariance.furthest) / Z_95)
        is_held = np.bincount(games.type, ~games.neutral, len(games.types)) > 0
        found["advantage"] = np.where(is_held, se, np.nan)
    if posterior.by_type:
        each = [errors_of(own_seats(entities, kinds, name)) for name in games.types]
        found["type_score"] = np.column_stack(each)
    if (seats := timeline_seats(posterior, entities, kinds)) is not None:
        found["history"] = errors_of(seats)
    parts = dict(zip(posterior.values, assembly.problem.slices, strict=True))
    parameters = {name: full_covariance.values[part] for name, part in parts.items()}
    if "valence" in parts and full_covariance.lowest is not None:
        found["least_valence"] = full_covariance.lowest[parts["valence"]]
    valence = parameters.pop("valence", unknown)
    return StandardErrors(
        np.sqrt(overall.variance), valence=valence, parameters=parameters, **found
    )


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


def _combinations(assembly: Assembly, posterior: Posterior, seats: Seats) -> tuple[Matrix, Floats]:
    """Each seat's score as a sum of coefficients, and the variance that they leave out."""
    size = assembly.problem.n_columns
    total, unseen = sparse.csr_array((len(seats), size)), np.zeros(len(seats))
    parts = [
        part for term, part in zip(assembly.terms, assembly.slices, strict=True) if term.in_score
    ]
    for (term, known), part in zip(posterior.entity_terms, parts, strict=True):
        columns = term.strength(seats)
        found = term.locate(columns.keys, known)
        matrix = columns.matrix(len(seats))
        total += matrix @ one_per_row(found.share, part.start + np.maximum(found.index, 0), size)
        unseen += matrix.power(2) @ found.variance
    return total, unseen


def _between_entities(low_rank: LowRankCovariance, n_directions: int) -> dict[str, Floats]:
    factor = low_rank.factor
    if len(factor) <= _COVARIANCE_LIMIT:
        return {"covariance": factor @ factor.T + np.diag(low_rank.diagonal)}
    directions = np.linalg.eigh(factor.T @ factor)[1][:, -n_directions:]
    return {"factor": (factor @ directions).astype(np.float32).astype(float)}


def group_means(columns: Floats, group: Ints) -> Floats:
    """For each group, the mean of its rows."""
    shares = 1 / np.bincount(group)[group]
    means: Floats = one_per_row(shares, group, int(group.max()) + 1).T @ columns
    return means
