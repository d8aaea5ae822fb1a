"""Bayesian model averaging over a likelihood's hypotheses (Hoeting and others 1999).

    P(h | games) is proportional to  P(h) * evidence(h)
    evidence(h) = the integral over the values v of  P(games | v) P(v | h)

Propagation gives P(games | v). Values on a grid are summed over, with the log evidence interpolated
between its points. Free values are integrated out by Laplace's method.

The fit that is reported is that of the simplest hypothesis, unless the games speak clearly against
it. Its errors allow for all of them.

Votes in clusters would overstate the evidence, and their agreement would pass for a steep order
with much luck. So the hypotheses are weighed with each row's weight divided by the design effect.
The one that is chosen is then fitted to the rows as they are.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import attrs
import numpy as np
from scipy.special import log_ndtr, logsumexp

from pairrank.base.arrays import Floats
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers.covariance import response
from pairrank.solvers.expectation_propagation import Approximation, State, propagate
from pairrank.solvers.loop_correction import corrected
from pairrank.solvers.problem import Problem
from pairrank.solvers.profile_ascent import LITTLE_SHRINKAGE, ascend_profile

#: The posterior probability that the others need before the simplest hypothesis is given up.
CONVINCING = 0.55
# The grid ends at a point that is this far behind the best in log probability.
_HOPELESS = 6.0
# Free values that lie so many standard errors from the simplest hypothesis need no grid.
_DECISIVE = 12.0
_POINTS_AN_INTERVAL = 3
_MANY_ROWS = 50_000
# A design effect below this changes no choice.
_NEARLY_INDEPENDENT = 1.05
# Tolerances, in standard errors. The evidence is stationary, so a rough fit gives it well.
_ROUGH = 0.1
_FINE = 0.05
_FINE_IF_SMALL = 2e-4
# A large fit ends a fifth of its last move from the optimum. Its pilot fit only finds a start.
_IF_LARGE = 0.8
_PILOT = 50.0


@attrs.frozen(eq=False)
class Component:
    """One normal of the posterior's mixture.

    ``variance`` is the coefficients', given the likelihood's values. ``factor @ factor.T`` is the
    covariance that the free values add to all the unknowns.
    """

    unknowns: Floats
    variance: Floats
    factor: Floats
    log_probability: float

    @property
    def probability(self) -> float:
        """Once the mixture is normalised, its posterior probability."""
        return math.exp(self.log_probability)


@attrs.frozen(eq=False)
class ModelAverage:
    """The mixture, with the simplest hypothesis first, and the fit that is reported.

    ``reference`` is that fit as it was found among the others, before clusters and loops.
    """

    components: list[Component]
    reference: Approximation
    chosen: Approximation
    rounds: int

    @property
    def p_alternatives(self) -> float:
        """The posterior probability that the simplest hypothesis is wrong."""
        return max(1 - self.components[0].probability, 0.0)


@attrs.frozen(eq=False)
class _Candidate:
    fit: Approximation
    component: Component

    @property
    def log_probability(self) -> float:
        return self.component.log_probability


def fine_tolerance(problem: Problem) -> float:
    """How closely the reported fit is converged."""
    if problem.design.is_large:
        return _IF_LARGE
    return _FINE if problem.design.pairs is None else _FINE_IF_SMALL


def average(problem: Problem, hypotheses: Sequence[Hypothesis]) -> ModelAverage:
    """Fit each hypothesis that has a chance, weigh them, and choose the fit to report."""
    fine = fine_tolerance(problem)
    rough = _IF_LARGE if problem.design.is_large else _ROUGH
    is_exact = problem.design.pairs is not None
    discounted = problem
    if problem.design_effect > _NEARLY_INDEPENDENT:
        discounted = attrs.evolve(problem, weight=problem.weight / problem.design_effect)
    grid, free = _candidates(discounted, hypotheses, rough)
    rounds = sum(one.fit.rounds for one in grid + free)
    points = _interpolated(grid)
    mixture = _scaled([grid[0].component, *points, *(one.component for one in free)], 0.0)
    on_grid = slice(1, 1 + len(points))
    off_grid = [one.log_probability for one in mixture[on_grid.stop :]]

    place: int | None
    if mixture[0].probability >= 1 - CONVINCING:
        place = 0
        start = grid[0].fit
    elif max(off_grid, default=-np.inf) > _total(mixture[on_grid]):
        place = on_grid.stop + int(np.argmax(off_grid))
        start = free[place - on_grid.stop].fit
    else:
        # The grid's prior says how much to allow for unseen. Once seen, the games say how much.
        place = None
        mixture[on_grid] = _scaled(_interpolated(grid, flat=True), _total(mixture[on_grid]))
        start = _at_mean(grid, mixture[on_grid])

    tolerance = fine if is_exact else rough
    if place is None or is_exact:
        start = ascend_profile(
            discounted, start.hypothesis, start.state, tolerance, start.width_gradient
        )
        rounds += start.rounds
        if place is not None:
            (mixture[place],) = _scaled([_candidate(start).component], _total([mixture[place]]))
    chosen = start
    if discounted is not problem:
        state = State.first(problem, start.hypothesis)
        state.values = start.state.values.copy()
        chosen = ascend_profile(problem, start.hypothesis, state, tolerance, start.width_gradient)
    if not is_exact:
        chosen = corrected(chosen, fine)
    if chosen is not start:
        rounds += chosen.rounds
    return ModelAverage(mixture, start, chosen, rounds)


def _total(components: Sequence[Component]) -> float:
    return float(logsumexp([-np.inf, *(one.log_probability for one in components)]))


def _scaled(components: Sequence[Component], log_total: float) -> list[Component]:
    shift = log_total - _total(components)
    return [attrs.evolve(one, log_probability=one.log_probability + shift) for one in components]


def _candidates(
    problem: Problem, hypotheses: Sequence[Hypothesis], tolerance: float
) -> tuple[list[_Candidate], list[_Candidate]]:
    """The grid, which starts at the simplest hypothesis, and the hypotheses with free values."""
    simplest, *others = hypotheses
    free = [one for one in others if not one.on_grid]
    state = State.first(problem, simplest)
    if len(free) == 1 and problem.design.n_rows > _MANY_ROWS:
        # With many games an entity the free values are often decisive, and then need no grid.
        pilot = _candidate(propagate(problem, simplest, state, _PILOT))
        widths = pilot.fit.width_gradient
        if (widths.shrinkage < LITTLE_SHRINKAGE).all():
            state.values = problem.start(free[0], state.values)
            found = _candidate(ascend_profile(problem, free[0], state, tolerance, widths))
            plain = problem.start(simplest, state.values)
            se = np.linalg.norm(found.component.factor[problem.n_columns :], axis=1)
            if (np.abs(state.values - plain) > _DECISIVE * se).any():
                # The pilot does not give the evidence well, and it is beyond doubt anyway.
                hopeless = attrs.evolve(pilot.component, log_probability=-np.inf)
                return [attrs.evolve(pilot, component=hopeless)], [found]
            state.values = plain
    first = _candidate(propagate(problem, simplest, state, tolerance))
    grid = _along_grid(first, [one for one in others if one.on_grid], tolerance)
    best = max(grid, key=lambda one: one.fit.log_evidence).fit
    return grid, [
        _candidate(ascend_profile(problem, one, best.state.copy(), tolerance, best.width_gradient))
        for one in free
    ]


def _along_grid(
    first: _Candidate, rest: Sequence[Hypothesis], tolerance: float
) -> list[_Candidate]:
    """Each fit starts from the line through the two before it."""
    problem = first.fit.expansion.problem
    grid = [first]
    for hypothesis in rest:
        state = grid[-1].fit.state.copy()
        if len(grid) > 1:
            before = grid[-2].fit.state
            state.coefficients += state.coefficients - before.coefficients
            state.log_widths += state.log_widths - before.log_widths
        state.values = problem.start(hypothesis, state.values)
        grid.append(_candidate(propagate(problem, hypothesis, state, tolerance)))
        *earlier, last = (one.log_probability for one in grid)
        if last < max(earlier) - _HOPELESS and last < earlier[-1]:
            break
    return grid


def _interpolated(grid: Sequence[_Candidate], *, flat: bool = False) -> list[Component]:
    """Points between those of the grid, which share out its prior, or else a ``flat`` one."""
    points = []
    for previous, current in pairwise(grid):
        low = previous.component
        high = current.component
        priors = np.log([previous.fit.hypothesis.probability, current.fit.hypothesis.probability])
        ends = np.array([low.log_probability, high.log_probability]) - priors
        if flat:
            starts = [one.fit.hypothesis.priors[0].start for one in (previous, current)]
            ends += np.log(np.abs(starts[1] - starts[0]).max())
        else:
            # Next to the simplest hypothesis, the prior is that of the point after it.
            ends += priors[1] if previous is grid[0] else priors
        for share in (np.arange(_POINTS_AN_INTERVAL) + 0.5) / _POINTS_AN_INTERVAL:
            unknowns = low.unknowns + share * (high.unknowns - low.unknowns)
            variance = low.variance * (high.variance / low.variance) ** share
            log_probability = float(ends @ [1 - share, share]) - math.log(_POINTS_AN_INTERVAL)
            points.append(Component(unknowns, variance, high.factor, log_probability))
    return points


def _at_mean(grid: Sequence[_Candidate], points: Sequence[Component]) -> Approximation:
    """The nearest fit of the grid, moved to the posterior mean of the values."""
    values = [point.unknowns[len(point.variance) :] for point in points]
    mean = np.average(values, axis=0, weights=[point.probability for point in points])
    nearest = min(grid[1:], key=lambda one: np.abs(one.fit.state.values - mean).sum()).fit
    nearest.state.values = mean
    return nearest


def _candidate(fit: Approximation) -> _Candidate:
    """Laplace's method for d free values of covariance C, each cut off at its nearer bound:

    evidence = P(games | v) P(v) (2 pi)^(d/2) det(C)^(1/2) * the product of Phi(room / sd)
    """
    expansion = fit.expansion
    problem = expansion.problem
    free = expansion.free
    coefficients = np.zeros(problem.n_columns, bool)
    moving = np.append(coefficients, free)
    factor = response(expansion, moving, held=np.append(coefficients, ~free))
    log_evidence = fit.log_evidence
    if free.any():
        sd = np.linalg.norm(factor[moving], axis=1)
        log_evidence += len(sd) * math.log(2 * math.pi) / 2 + np.linalg.slogdet(factor[moving])[1]
        low, high = problem.bounds
        room = np.minimum(high - fit.state.values, fit.state.values - low)[free] / sd
        # At a bound the gradient does not vanish: the unbounded peak lies beyond it.
        beyond = np.where(room < 1e-6, np.abs(expansion.gradient[moving]) * sd, 0.0)
        log_evidence += float((log_ndtr(room - beyond) + beyond**2 / 2).sum())
    log_probability = math.log(fit.hypothesis.probability) + log_evidence
    return _Candidate(fit, Component(fit.unknowns, fit.variance, factor, float(log_probability)))
