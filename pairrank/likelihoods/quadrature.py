"""Averages over a normal z."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from pairrank.base.arrays import Floats

Rule = tuple[Floats, Floats]
# The largest variance that so many Gauss-Hermite points serve, for a logistic curve.
_HERMITE_POINTS = ((0.15, 3), (0.5, 5), (1.5, 9))
# A logistic curve is resolved by steps of this length in z, out to this many standard deviations.
_STEP, _REACH, _MOST_STEPS = 1.4, 5.0, 40


@cache
def hermite(count: int) -> Rule:
    """The points and masses of Gauss-Hermite quadrature, for a standard normal."""
    points, masses = hermegauss(count)
    return points, masses / masses.sum()


@cache
def _trapezoid(steps: int) -> Rule:
    points = np.linspace(-_REACH, _REACH, 2 * steps + 1)
    masses = np.exp(-(points**2) / 2)
    return points, masses / masses.sum()


def rule_for(variance: float) -> Rule:
    """A short rule that is accurate up to this variance. Wide normals need even steps."""
    for limit, count in _HERMITE_POINTS:
        if variance <= limit:
            return hermite(count)
    return _trapezoid(min(max(math.ceil(_REACH * math.sqrt(variance) / _STEP), 7), _MOST_STEPS))


#: The rule of forecasts. It is fixed, so that no game's forecast depends on another game.
FORECAST_RULE = _trapezoid(12)


def average(
    function: Callable[[Floats], Floats], mean: Floats, variance: Floats, rule: Rule = FORECAST_RULE
) -> Floats:
    """The mean of a function of z, for a normal z."""
    if not np.any(variance):
        return function(mean)
    sd = np.sqrt(variance)
    points = zip(*rule, strict=True)
    return np.asarray(sum(mass * function(mean + at * sd) for at, mass in points))
