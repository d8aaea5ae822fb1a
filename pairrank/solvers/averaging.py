"""Weighing a likelihood's hypotheses by their evidence.

The fit that is reported is that of the simplest hypothesis, unless the games speak clearly against
it. Its errors allow for all of them.
"""

from __future__ import annotations

import math

import attrs
import numpy as np
from scipy.special import log_ndtr, softmax

from pairrank.arrays import Floats
from pairrank.likelihoods.base import Hypothesis
from pairrank.solvers.covariance import response
from pairrank.solvers.problem import Problem
from pairrank.solvers.propagation import Approximation, State, propagate

#: The posterior probability that the others need before the simplest hypothesis is given up.
CONVINCING = 0.9
# A hypothesis this far behind in log probability is dropped, and its ladder with it.
_HOPELESS = 5.0
# With this lead over the simplest, one with free values is too sharp for a ladder to resolve.
_DECISIVE = 12.0
# Tolerances, in standard errors. The evidence is stationary, so a rough fit gives it well.
_ROUGH, _FINE_IF_SMALL, _FINE, _FINE_IF_LARGE = 0.05, 2e-4, 3e-3, 0.05
_ROUGH_IF_LARGE = 1.0


@attrs.frozen(eq=False)
class Candidate:
    """A fit under one hypothesis.

    ``factor @ factor.T`` is the covariance that its free values add to all the unknowns.
    """

    fit: Approximation
    factor: Floats
    log_probability: float


@attrs.frozen(eq=False)
class Averaged:
    """The candidates, their posterior probabilities, and the one that is reported."""

    candidates: list[Candidate]
    probabilities: Floats
    chosen: Candidate
    rounds: int

    @property
    def doubt(self) -> float:
        """The posterior probability that the simplest hypothesis is wrong."""
        return float(1 - self.probabilities[0])


def fine_tolerance(problem: Problem) -> float:
    """How closely the reported fit is converged."""
    if problem.design.is_large:
        return _FINE_IF_LARGE
    return _FINE if problem.design.pairs is None else _FINE_IF_SMALL


def average(problem: Problem, hypotheses: list[Hypothesis]) -> Averaged:
    """Fit each hypothesis that has a chance, starting from the fit before it."""
    fine = fine_tolerance(problem)
    rough = _ROUGH_IF_LARGE if problem.design.is_large else min(_ROUGH, 50 * fine)
    simplest, *others = hypotheses
    first = propagate(problem, simplest, State.first(problem, simplest), rough if others else fine)
    candidates = [_candidate(first)]
    rungs: dict[str | None, Candidate | None] = {}
    for hypothesis in others:
        best = max(candidate.log_probability for candidate in candidates)
        below = rungs.get(hypothesis.ladder, candidates[0])
        free = [c.log_probability for c in candidates if c.fit.hypothesis.ladder is None]
        if below is None or (hypothesis.ladder and max(free) > free[0] + _DECISIVE):
            continue
        state = below.fit.state.copy()
        state.values = problem.start(hypothesis, state.values)
        candidates.append(found := _candidate(propagate(problem, hypothesis, state, rough)))
        if hypothesis.ladder:
            falling = found.log_probability < min(best - _HOPELESS, below.log_probability)
            rungs[hypothesis.ladder] = None if falling else found
    probabilities = softmax([candidate.log_probability for candidate in candidates])
    rounds, place = sum(c.fit.rounds for c in candidates), _choice(candidates, probabilities)
    if others:
        fit = candidates[place].fit
        candidates[place] = _candidate(propagate(problem, fit.hypothesis, fit.state, fine))
        rounds += candidates[place].fit.rounds
    return Averaged(candidates, probabilities, candidates[place], rounds)


def _choice(candidates: list[Candidate], probabilities: Floats) -> int:
    """The simplest, or else the candidate that is nearest to the posterior mean of the values."""
    if probabilities[0] > 1 - CONVINCING:
        return 0
    values = np.array([candidate.fit.state.values for candidate in candidates])
    distance = ((values - probabilities @ values) ** 2).sum(axis=1)
    distance[0] = np.inf
    return int(np.argmin(np.where(probabilities >= probabilities.max() / 10, distance, np.inf)))


def _candidate(fit: Approximation) -> Candidate:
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
    return Candidate(fit, factor, float(log_probability))
