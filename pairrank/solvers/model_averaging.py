"""Weighing a likelihood's hypotheses by their evidence.

The fit that is reported is that of the simplest hypothesis, unless the games speak clearly against
it. Its errors allow for all of them.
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
# A rung this far behind in log probability is the last.
_HOPELESS = 6.0
# Free values that lie so many standard errors from the simplest hypothesis need no rungs.
_DECISIVE = 12.0
_POINTS_A_RUNG, _MANY_ROWS = 3, 50_000
# Tolerances, in standard errors. The evidence is stationary, so a rough fit gives it well.
_ROUGH, _FINE_IF_SMALL, _FINE = 0.1, 2e-4, 0.05
# A large fit ends a fifth of its last move from the optimum, and starts with a mere glance.
_IF_LARGE, _GLANCE = 0.8, 50.0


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

    ``reference`` is that fit as it was found among the others, before any correction for loops.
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
    """Fit each hypothesis that has a chance, and weigh them."""
    fine, is_exact = fine_tolerance(problem), problem.design.pairs is not None
    rough = _IF_LARGE if problem.design.is_large else _ROUGH
    ladder, freed = _candidates(problem, hypotheses, rough)
    between, rounds = _interpolated(ladder), sum(one.fit.rounds for one in ladder + freed)
    mixture = _scaled([ladder[0].component, *between, *(one.component for one in freed)], 0.0)
    on_ladder, off_ladder = slice(1, 1 + len(between)), mixture[1 + len(between) :]
    place: int | None = 0
    start = ladder[0].fit
    if mixture[0].probability < 1 - CONVINCING:
        best = int(np.argmax([-np.inf, *(one.log_probability for one in off_ladder)])) - 1
        if best >= 0 and _total(mixture[on_ladder]) < off_ladder[best].log_probability:
            start, place = freed[best].fit, on_ladder.stop + best
        else:
            # The rungs' prior says how much to allow for unseen. Once seen, the games say how much.
            evenly = _interpolated(ladder, evenly=True)
            mixture[on_ladder] = _scaled(evenly, _total(mixture[on_ladder]))
            start, place = _at_mean(ladder, mixture[on_ladder]), None
    if place is None or is_exact:
        tolerance = fine if is_exact else rough
        start = ascend_profile(
            problem, start.hypothesis, start.state, tolerance, start.width_gradient
        )
        rounds += start.rounds
        if place is not None:
            (mixture[place],) = _scaled([_candidate(start).component], _total([mixture[place]]))
    chosen = start if is_exact else corrected(start, fine)
    return ModelAverage(mixture, start, chosen, rounds + chosen.rounds * (chosen is not start))


def _total(components: Sequence[Component]) -> float:
    return float(logsumexp([-np.inf, *(one.log_probability for one in components)]))


def _scaled(components: Sequence[Component], log_total: float) -> list[Component]:
    shift = log_total - _total(components)
    return [attrs.evolve(one, log_probability=one.log_probability + shift) for one in components]


def _candidates(
    problem: Problem, hypotheses: Sequence[Hypothesis], tolerance: float
) -> tuple[list[_Candidate], list[_Candidate]]:
    """The simplest hypothesis with its rungs, and those with free values."""
    simplest, *others = hypotheses
    rungs, free = ([one for one in others if one.on_grid is on_grid] for on_grid in (True, False))
    state = State.first(problem, simplest)
    if len(free) == 1 and problem.design.n_rows > _MANY_ROWS:
        # Many games an entity often decide at a glance, and then need no ladder.
        foot = _candidate(propagate(problem, simplest, state, _GLANCE))
        if (foot.fit.width_gradient.shrinkage < LITTLE_SHRINKAGE).all():
            state.values = problem.start(free[0], state.values)
            freed = _candidate(
                ascend_profile(problem, free[0], state, tolerance, foot.fit.width_gradient)
            )
            plain = problem.start(simplest, state.values)
            se = np.linalg.norm(freed.component.factor[problem.n_columns :], axis=1)
            if (np.abs(state.values - plain) > _DECISIVE * se).any():
                # A glance does not give the evidence well, and it is beyond doubt anyway.
                hopeless = attrs.evolve(foot.component, log_probability=-np.inf)
                return [attrs.evolve(foot, component=hopeless)], [freed]
            state.values = plain
    foot = _candidate(propagate(problem, simplest, state, tolerance))
    ladder = [foot, *_rungs(foot, rungs, tolerance)]
    return ladder, _freed(ladder, free, tolerance)


def _rungs(foot: _Candidate, rungs: Sequence[Hypothesis], tolerance: float) -> list[_Candidate]:
    problem, ladder = foot.fit.expansion.problem, [foot]
    for hypothesis in rungs:
        state = ladder[-1].fit.state.copy()
        if len(ladder) > 1:
            before = ladder[-2].fit.state
            state.coefficients += state.coefficients - before.coefficients
            state.log_widths += state.log_widths - before.log_widths
        state.values = problem.start(hypothesis, state.values)
        ladder.append(_candidate(propagate(problem, hypothesis, state, tolerance)))
        *earlier, last = (one.log_probability for one in ladder)
        if last < max(earlier) - _HOPELESS and last < earlier[-1]:
            break
    return ladder[1:]


def _freed(
    ladder: Sequence[_Candidate], free: Sequence[Hypothesis], tolerance: float
) -> list[_Candidate]:
    best = max(ladder, key=lambda one: one.fit.log_evidence).fit
    problem = best.expansion.problem
    return [
        _candidate(ascend_profile(problem, one, best.state.copy(), tolerance, best.width_gradient))
        for one in free
    ]


def _interpolated(ladder: Sequence[_Candidate], *, evenly: bool = False) -> list[Component]:
    """Points between the rungs, which share out the rungs' prior, or ``evenly`` a flat one."""
    points = []
    for foot, rung in pairwise(ladder):
        low, high = foot.component, rung.component
        priors = np.log([foot.fit.hypothesis.probability, rung.fit.hypothesis.probability])
        ends = np.array([low.log_probability, high.log_probability]) - priors
        if evenly:
            starts = [one.fit.hypothesis.priors[0].start for one in (foot, rung)]
            ends += np.log(np.abs(starts[1] - starts[0]).max())
        else:
            # Just above the simplest hypothesis, the prior is the first rung's.
            ends += priors[1] if foot is ladder[0] else priors
        for share in (np.arange(_POINTS_A_RUNG) + 0.5) / _POINTS_A_RUNG:
            unknowns = low.unknowns + share * (high.unknowns - low.unknowns)
            variance = low.variance * (high.variance / low.variance) ** share
            log_probability = float(ends @ [1 - share, share]) - math.log(_POINTS_A_RUNG)
            points.append(Component(unknowns, variance, high.factor, log_probability))
    return points


def _at_mean(ladder: Sequence[_Candidate], points: Sequence[Component]) -> Approximation:
    """The nearest rung's fit, moved to the posterior mean of the values along the ladder."""
    size, weights = len(points[0].variance), [point.probability for point in points]
    mean = np.average([point.unknowns[size:] for point in points], axis=0, weights=weights)
    nearest = min(ladder[1:], key=lambda one: np.abs(one.fit.state.values - mean).sum()).fit
    nearest.state.values = mean
    return nearest


def _candidate(fit: Approximation) -> _Candidate:
    """Integrate the free values out by Laplace's method, allowing for their bounds."""
    expansion, size = fit.expansion, len(fit.state.coefficients)
    problem, free = expansion.problem, expansion.free
    moving = np.append(np.zeros(size, bool), free)
    factor = response(expansion, moving, np.append(np.zeros(size, bool), ~free))
    log_probability = fit.log_evidence + math.log(fit.hypothesis.probability)
    if free.any():
        own = factor[moving]
        sd, (low, high) = np.linalg.norm(own, axis=1), problem.bounds
        log_probability += len(sd) * math.log(2 * math.pi) / 2 + np.linalg.slogdet(own)[1]
        # At a bound the gradient does not vanish: the unbounded peak lies beyond it.
        values, gradient = fit.state.values[free], expansion.gradient[moving]
        room = np.minimum(high[free] - values, values - low[free]) / sd
        beyond = np.where(room < 1e-6, np.abs(gradient) * sd, 0.0)
        log_probability += float((log_ndtr(room - beyond) + beyond**2 / 2).sum())
    return _Candidate(fit, Component(fit.unknowns, fit.variance, factor, float(log_probability)))
