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

from pairrank.arrays import Floats
from pairrank.likelihoods.base import Hypothesis
from pairrank.solvers.climbing import climb
from pairrank.solvers.covariance import response
from pairrank.solvers.loops import corrected
from pairrank.solvers.problem import Problem
from pairrank.solvers.propagation import Approximation, State, propagate

#: The posterior probability that the others need before the simplest hypothesis is given up.
CONVINCING = 0.55
# A rung this far behind in log probability is the last.
_HOPELESS = 6.0
# With this lead over the simplest, free values are too sharply known for rungs to matter.
_DECISIVE = 30.0
_POINTS_A_RUNG, _MANY_ROWS = 3, 50_000
# Tolerances, in standard errors. The evidence is stationary, so a rough fit gives it well.
_ROUGH, _FINE_IF_SMALL, _FINE = 0.1, 2e-4, 0.05
# A large fit ends a tenth of its last move from the optimum, and starts with a mere glance.
_IF_LARGE, _GLANCE = 0.5, 50.0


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
class Averaged:
    """The mixture, with the simplest hypothesis first, and the fit that is reported.

    ``reference`` is that fit as it was found among the others, before any correction for loops.
    """

    components: list[Component]
    reference: Approximation
    chosen: Approximation
    rounds: int

    @property
    def doubt(self) -> float:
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


def average(problem: Problem, hypotheses: Sequence[Hypothesis]) -> Averaged:
    """Fit each hypothesis that has a chance, starting from the fits before it."""
    fine, (simplest, *others) = fine_tolerance(problem), hypotheses
    design, rungs = problem.design, [hypothesis for hypothesis in others if hypothesis.is_rung]
    free = [hypothesis for hypothesis in others if not hypothesis.is_rung]
    rough, is_exact = _IF_LARGE if design.is_large else _ROUGH, design.pairs is not None
    state, freed, is_decided = State.first(problem, simplest), [], False
    if free and design.n_rows > _MANY_ROWS:
        # Many games most often decide at a glance. Few start better from the best of the rungs.
        ladder = [_candidate(propagate(problem, simplest, state, _GLANCE))]
        freed, error = _freed(ladder, free, rough), ladder[0].fit.distance ** 2
        lead = max(one.log_probability for one in freed) - ladder[0].log_probability
        is_decided = lead > _DECISIVE + error / 4
    if not is_decided:
        ladder = [_candidate(propagate(problem, simplest, state, rough))]
        ladder += _rungs(ladder[0], rungs, rough)
        freed = freed or _freed(ladder, free, rough)

    between = _interpolated(ladder)
    mixture = [ladder[0].component, *between, *(one.component for one in freed)]
    total = float(logsumexp([component.log_probability for component in mixture]))
    mixture = [attrs.evolve(c, log_probability=c.log_probability - total) for c in mixture]
    rounds, start = sum(one.fit.rounds for one in ladder + freed), ladder[0].fit
    place, weights = 0, np.array([component.probability for component in mixture])
    if weights[0] < 1 - CONVINCING:
        on_ladder, off_ladder = np.split(weights[1:], [len(between)])
        if on_ladder.sum() < off_ladder.max(initial=0):
            start, place = freed[off_ladder.argmax()].fit, 1 + len(between) + off_ladder.argmax()
        else:
            start, place = _at_mean(ladder, between, on_ladder), None
    if place is None or is_exact:
        start = climb(
            problem, start.hypothesis, start.state, fine if is_exact else rough, start.slope
        )
        rounds += start.rounds
        if place is not None:
            log_probability = mixture[place].log_probability
            mixture[place] = attrs.evolve(
                _candidate(start).component, log_probability=log_probability
            )
    chosen = start if is_exact else corrected(start, fine)
    return Averaged(mixture, start, chosen, rounds + chosen.rounds * (chosen is not start))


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
    best, found = max(ladder, key=lambda one: one.fit.log_evidence).fit, []
    problem = best.expansion.problem
    for hypothesis in free:
        state = best.state.copy()
        if len(ladder) == 1:
            state.values = problem.start(hypothesis, state.values)
        found.append(_candidate(climb(problem, hypothesis, state, tolerance, best.slope)))
    return found


def _interpolated(ladder: Sequence[_Candidate]) -> list[Component]:
    """Points between the rungs, which share out the rungs' probability."""
    components = [one.component for one in ladder]
    if len(ladder) > 1:
        # Just above the foot, the evidence is the foot's and the prior is the first rung's.
        foot = ladder[0].fit.hypothesis.probability / ladder[1].fit.hypothesis.probability
        log_probability = components[0].log_probability - math.log(foot)
        components[0] = attrs.evolve(components[0], log_probability=log_probability)
    return [
        Component(
            low.unknowns + share * (high.unknowns - low.unknowns),
            low.variance * (high.variance / low.variance) ** share,
            high.factor,
            (1 - share) * low.log_probability
            + share * high.log_probability
            - math.log(_POINTS_A_RUNG),
        )
        for low, high in pairwise(components)
        for share in (np.arange(_POINTS_A_RUNG) + 0.5) / _POINTS_A_RUNG
    ]


def _at_mean(
    ladder: Sequence[_Candidate], points: Sequence[Component], weights: Floats
) -> Approximation:
    """The nearest rung's fit, moved to the posterior mean of the values along the ladder."""
    size = len(points[0].variance)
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
