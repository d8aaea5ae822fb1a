"""How much of a lead in score is still there in the months after training.

A random walk takes passing form for lasting change, and who plays next is not chosen at random, so
its leads can be too wide. The last months of the training games show by how much.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable

import attrs
from scipy.optimize import minimize_scalar
from scipy.special import xlogy

from pairrank.errors import PairrankWarning
from pairrank.games import Games
from pairrank.models.fit import Fit

# Chosen among 3, 6 and 12 on the ATP matches of 2021 and 2022.
_MONTHS = 6
_FEWEST_GAMES = 200
_PRIOR_SD = 0.2


def fit_with_persistence(fit: Callable[[Games], Fit], games: Games) -> Fit:
    """Fit the games, and learn the persistence from a second fit without their last months."""
    whole = fit(games)
    month = games.date.astype("datetime64[M]")
    late = month > month.max() - _MONTHS
    if not _FEWEST_GAMES <= late.sum() <= len(games) / 2:
        return whole
    later = games.take(late)
    with warnings.catch_warnings(action="ignore", category=PairrankWarning):
        earlier = fit(games.take(~late))

        def loss(persistence: float) -> float:
            p = _with(earlier, persistence).predict(later).clip(1e-12, 1 - 1e-12)
            fitness = xlogy(later.outcome, p) + xlogy(1 - later.outcome, 1 - p)
            return float((persistence - 1) ** 2 / (2 * _PRIOR_SD**2) - later.weight @ fitness)

        found = minimize_scalar(loss, bounds=(0, 1), options={"xatol": 1e-3})
    return _with(whole, round(float(found.x), 2))


def _with(fit: Fit, persistence: float) -> Fit:
    if fit.estimates.history is None:
        return fit
    history = attrs.evolve(fit.estimates.history, persistence=persistence)
    return attrs.evolve(
        fit,
        estimates=attrs.evolve(fit.estimates, history=history),
        learned={**fit.learned, "persistence": persistence},
    )
