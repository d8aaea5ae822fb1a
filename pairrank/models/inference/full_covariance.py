"""The covariance of all the unknowns: at a fit, across clusters, and over what was held fixed."""

from __future__ import annotations

from collections.abc import Callable

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.models.inference.assembly import Assembly
from pairrank.models.posterior.keyed import Posterior
from pairrank.solvers import newton, sandwich
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.covariance import Covariance, LowRankCovariance, covariance
from pairrank.solvers.model_averaging import ModelAverage
from pairrank.solvers.problem import Solution
from pairrank.solvers.sensitivity import sensitivity

# The precision of a uniform prior on an interval of length 1.
_UNIFORM = 12.0
# An interval is stretched until no more than this much of the posterior lies below it.
_TAIL = 0.01


@attrs.frozen(eq=False)
class FullCovariance:
    """A covariance whose variances grow by ``inflation``, plus ``extra_factor @ extra_factor.T``.

    ``values`` and ``lowest`` are the errors and the lowest plausible values of the likelihood's
    parameters. ``weights`` are rough variances of the coefficients, and ``furthest`` is
    `Sensitivity.furthest`. ``clustered`` is the covariance across clusters of votes.
    """

    covariance: Covariance
    values: Floats
    lowest: Floats | None = None
    inflation: Floats | None = None
    weights: Floats | None = None
    extra_factor: Floats | None = None
    furthest: Floats | None = None
    clustered: Covariance | None = None

    @classmethod
    def of_mode(cls, assembly: Assembly, hypothesis: Hypothesis, mode: Solution) -> FullCovariance:
        """From Fisher's information at the mode."""
        problem = assembly.problem
        contest = assembly.contest_of_row
        values = mode.values
        unknowns = np.append(mode.coefficients, values)
        low, high = problem.bounds
        at = newton.expansion_at(problem, hypothesis, unknowns, expected=True)
        design_effect = 1.0 if contest is None else np.bincount(contest)[contest].mean()
        at = attrs.evolve(at, corner=at.corner + np.diag(_UNIFORM / (high - low) ** 2))
        # A mode on the boundary has no normal approximation across it.
        held = np.append(np.zeros(problem.n_columns, bool), (values == low) | (values == high))
        found = covariance(at, held) if contest is None else sandwich.of_pairs(at, held, contest)
        variance = (found.factor[problem.n_columns :] ** 2).sum(axis=1)
        return cls(found, np.sqrt(np.maximum(variance, design_effect / np.diag(at.corner))))

    @classmethod
    def of_average(cls, averaged: ModelAverage) -> FullCovariance:
        """From the reported fit, with what is not known of the widths and the hypotheses."""
        fit = averaged.chosen
        added = sensitivity(averaged)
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

    def across(self, clusters: sandwich.Clusters, posterior: Posterior) -> FullCovariance:
        """For votes in clusters, from their residuals under the posterior's means."""
        mean = np.concatenate([fitted.coefficients.mean for fitted in posterior.terms])
        values = np.concatenate([np.zeros(0), *posterior.values.values()])
        at = self.covariance.expansion
        problem = at.problem
        observed, in_rows = problem.in_rows(slice(None), values, float)
        found = problem.likelihood.derivatives(problem.design.matrix @ mean, observed, in_rows)
        gradient = problem.weight * found.gradient
        clustered = sandwich.of_votes(at, self.covariance.held, clusters, gradient)
        # An average over hypotheses has allowed for the clusters in its values already.
        widening = np.sqrt(clusters.design_effect) if self.inflation is None else 1.0
        return attrs.evolve(self, clustered=clustered, values=widening * self.values)

    def of(
        self, combinations: Matrix, centred: Callable[[Floats], Floats] = np.asarray
    ) -> LowRankCovariance:
        """The covariance of each row's combination of the coefficients.

        ``centred`` takes from each row of a matrix the average that the row is measured from.
        """

        def under(covariance: Covariance) -> LowRankCovariance:
            low_rank = covariance.of(combinations)
            return attrs.evolve(low_rank, factor=centred(low_rank.factor))

        found = under(self.covariance)
        if self.clustered is not None:
            # Votes that share a question never count for more than independent ones.
            clustered = under(self.clustered)
            lacking = 1 - clustered.variance / np.maximum(found.variance, 1e-300)
            found = clustered + found.times(np.maximum(lacking, 0))
        if self.inflation is None or self.weights is None:
            return found
        squares = combinations.power(2)
        inflated = squares @ (self.weights * self.inflation)
        ratio = inflated / np.maximum(squares @ self.weights, 1e-300)
        extra = centred(combinations @ self.extra_factor)
        return found.times(ratio) + LowRankCovariance(np.zeros(len(ratio)), extra)
