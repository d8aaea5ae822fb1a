"""The paper's expectation maximisation, vectorised.

It is slow and plain, shares no derivative with the Newton solver, and so serves as its oracle.
"""

from __future__ import annotations

import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers.likelihood import sigmoid, win_probability
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import Problem, Solution, filled

_MAX_STEPS = 200_000
# The paper stops at a change of 0.01, which can be thousands of steps short of the optimum.
_TOLERANCE = 1e-8


def maximise(problem: Problem, prior: Prior, start: Floats) -> Solution:
    """Iterate the paper's three equations. A team's members share its games equally."""
    layout, wins, losses, type_ = problem.layout, problem.wins, problem.losses, problem.type
    games = wins + losses
    members = problem.design[:, layout.scores].T
    on_a, on_b = members.maximum(0).tocsr(), (-members).maximum(0).tocsr()
    privileged = problem.design[:, layout.advantage].T.tocsr()
    games_by_type = np.bincount(type_, games, problem.n_types)
    parameters = start.copy()
    scores, advantage = parameters[layout.scores], parameters[layout.advantage]
    valence = parameters[layout.valence] if filled(layout.valence) else np.ones(problem.n_types)

    for count in range(1, _MAX_STEPS + 1):  # noqa: B007
        before = parameters.copy()
        z, q = problem.forward(parameters), valence[type_]
        a_ahead, b_ahead = sigmoid(z), sigmoid(-z)
        # The paper's pi: the chance that the winner was the favoured side.
        pi_a = q * a_ahead / (q * a_ahead + (1 - q) * b_ahead)
        pi_b = q * b_ahead / (q * b_ahead + (1 - q) * a_ahead)
        a_favoured = wins * pi_a + losses * (1 - pi_b)
        if filled(layout.valence):
            earned = np.bincount(type_, wins * pi_a + losses * pi_b, problem.n_types)
            np.divide(earned, games_by_type, out=valence, where=games_by_type > 0)
        gain, cost = _prior_games(prior, layout.scores, scores)
        scores += np.log(
            (gain + on_a @ a_favoured + on_b @ (games - a_favoured))
            / (cost + on_a @ (games * a_ahead) + on_b @ (games * b_ahead))
        )
        if filled(layout.advantage):
            gain, cost = _prior_games(prior, layout.advantage, advantage)
            expected = games * sigmoid(problem.forward(parameters))
            advantage += np.log((gain + privileged @ a_favoured) / (cost + privileged @ expected))
        change = np.abs(parameters - before).max()
        if change < _TOLERANCE:
            break

    z, q = problem.forward(parameters), valence[type_]
    log_likelihood = wins @ np.log(win_probability(z, q)) + losses @ np.log(win_probability(-z, q))
    value = float(log_likelihood) + prior.evaluate(parameters)[0]
    return Solution(parameters, value, bool(change < _TOLERANCE), count)


def _prior_games(prior: Prior, part: slice, values: Floats) -> tuple[Floats, Floats]:
    """The prior as wins and expected wins, whose difference is its gradient."""
    if part in prior.logistic:
        return np.ones_like(values), 2 * sigmoid(values)
    precision = prior.precision[part]
    base = precision * (1 + np.abs(values)) + 1e-12
    return base - precision * values / 2, base + precision * values / 2
