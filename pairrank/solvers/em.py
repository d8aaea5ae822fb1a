"""The paper's expectation maximisation, vectorised.

It is slow and plain, shares no derivative with the Newton solver, and so serves as its oracle. It
takes the paper's model only: wins and losses, at most a valence, and entries of at most 1 a side.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import sigmoid
from pairrank.likelihoods.outcomes import win_probability
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import Problem, Solution

_MAX_STEPS = 200_000
# The paper stops at a change of 0.01, which can be thousands of steps short of the optimum.
_TOLERANCE = 1e-8
# EM never leaves q = 1, so it starts just inside.
_FIRST_VALENCE = 0.95


def maximise(
    problem: Problem,
    hypothesis: Hypothesis,
    coefficients: Floats,
    values: Floats,
    *,
    parts: Sequence[slice],
) -> Solution:
    """Iterate the paper's equations, for one of the ``parts`` of the columns after another."""
    matrix = problem.design.matrix.astype(float)
    games = problem.weight
    wins = games * problem.observed["outcome"]
    losses = games - wins
    learns_luck = problem.free(hypothesis).any()
    type_ = problem.observed.get("type", np.zeros(len(games), int))
    valence = np.full(type_.max() + 1, _FIRST_VALENCE if learns_luck else 1.0)
    games_by_type = np.bincount(type_, games)
    sides = [[(sign * matrix[:, p].T).maximum(0).tocsr() for sign in (1, -1)] for p in parts]
    coefficients = coefficients.copy()

    for count in range(1, _MAX_STEPS + 1):  # noqa: B007
        before = np.append(coefficients, valence)
        z = matrix @ coefficients
        q = valence[type_]
        a_ahead = sigmoid(z)
        b_ahead = sigmoid(-z)
        # The paper's pi: the chance that the winner was the favoured side.
        pi_a = q * a_ahead / (q * a_ahead + (1 - q) * b_ahead)
        pi_b = q * b_ahead / (q * b_ahead + (1 - q) * a_ahead)
        a_favoured = wins * pi_a + losses * (1 - pi_b)
        if learns_luck:
            earned = np.bincount(type_, wins * pi_a + losses * pi_b)
            np.divide(earned, games_by_type, out=valence, where=games_by_type > 0)
        for part, (on_a, on_b) in zip(parts, sides, strict=True):
            expected = games * sigmoid(matrix @ coefficients)
            gain, cost = _prior_games(problem.prior, part, coefficients[part])
            coefficients[part] += np.log(
                (gain + on_a @ a_favoured + on_b @ (games - a_favoured))
                / (cost + on_a @ expected + on_b @ (games - expected))
            )
        change = np.abs(np.append(coefficients, valence) - before).max()
        if change < _TOLERANCE:
            break

    z = matrix @ coefficients
    q = valence[type_]
    log_likelihood = wins @ np.log(win_probability(z, q)) + losses @ np.log(win_probability(-z, q))
    value = float(log_likelihood) + problem.prior.evaluate(coefficients)[0]
    found = valence if learns_luck else values
    return Solution(coefficients, found, value, bool(change < _TOLERANCE), count)


def _prior_games(prior: Prior, part: slice, values: Floats) -> tuple[Floats, Floats]:
    """The prior as wins and expected wins, whose difference is its gradient."""
    if prior.logistic is not None and prior.logistic[part].all():
        return np.ones_like(values), 2 * sigmoid(values)
    precision = prior.precision[part]
    base = precision * (1 + np.abs(values)) + 1e-12
    return base - precision * values / 2, base + precision * values / 2
