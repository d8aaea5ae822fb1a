"""Scores in their own unit, or in Elo points: 400 of them are tenfold odds.

As in Elo (1978), those are the odds of the expected share p(z): the win, plus half the draw. Luck,
draws and other links change what a lead z is worth. So a score counts for c log odds, where c is
the slope of a logistic regression of the fit's own p(z) on z:

    sum over pairs of entities of  games_i * games_j * z * (p(z) - sigmoid(c z)) = 0

That is what plain Bradley-Terry would make of those chances. For a plain logistic fit c is 1.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import expit

from pairrank.base.errors import SettingError, unknown_name
from pairrank.models.results.forecast import link

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

#: Elo points in one unit of log odds.
ELO_POINTS = 400 / math.log(10)
# Each scale's origin and unit.
_SCALES = {"logit": (0.0, 1.0), "elo": (1500.0, ELO_POINTS)}
# So many quantiles stand for the field. The least lead gives a field of equals the slope at 0.
_QUANTILES = 200
_LEAST_LEAD = 1e-3
_NEWTON_STEPS = 30


def on_scale(log_odds: float, scale: str) -> float:
    """The inverse of `in_log_odds`."""
    origin, unit = _named(scale)
    return origin + unit * log_odds


def in_log_odds(score: float, scale: str) -> float:
    """A score that was given on one of the scales."""
    origin, unit = _named(scale)
    if not math.isfinite(score):
        raise SettingError(f"A score must be finite, not {score}.")
    return (score - origin) / unit


def points_a_unit(fit: Fit, scale: str, type_: int | None) -> float:
    """What a lead of 1 in this fit's scores comes to on a scale, in one type or in any."""
    unit = _named(scale)[1]
    return unit * _log_odds_a_unit(fit, type_) if scale == "elo" else unit


def _named(scale: str) -> tuple[float, float]:
    if scale not in _SCALES:
        raise unknown_name("scale", scale, _SCALES)
    return _SCALES[scale]


def _log_odds_a_unit(fit: Fit, type_: int | None) -> float:
    order = np.argsort(fit.estimates.score)
    games = fit.record[0].sum(axis=1)[order].cumsum()
    places = games.searchsorted((np.arange(_QUANTILES) + 0.5) / _QUANTILES * games[-1])
    field = fit.estimates.score[order[places]]
    lead = np.maximum(np.abs(field[:, None] - field).ravel(), _LEAST_LEAD)
    # Where the link is not symmetric, the lead is held on either side as often.
    ahead, behind = ([1, 0.5] @ link(fit, type_)(z) for z in (lead, -lead))
    chance = (ahead + 1 - behind) / 2
    slope = 0.0
    for _ in range(_NEWTON_STEPS):
        fitted = expit(slope * lead)
        slope += lead @ (chance - fitted) / (lead**2 @ (fitted * (1 - fitted)))
    return round(float(slope), 9)
