"""Maximising a sum over rows in a few settings, by the outer products of the rows' gradients.

This is the method of Berndt, Hall, Hall and Hausman (1974). It needs one evaluation a setting in
each step, and few steps, which suits an objective that takes a pass over all the games.
With g[i] the gradient of row i's log likelihood, w[i] its weight, and a normal prior,

    step = (sum w g g' + diag(sd^-2))^-1 (sum w g - (point - usual) / sd^2)
"""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.model_part import Hyperparameter

Values = dict[str, float]
_MOST_STEPS = 12
_NUDGE = 1e-4
_LONGEST_STEP = 1.0
# A step that promises less log likelihood than this is not taken.
_NEGLIGIBLE = 0.1


def ascend(
    objective: Callable[[Values], Callable[[Values], Floats]],
    settings: Mapping[str, Hyperparameter],
    start: Values,
    weight: Floats,
) -> tuple[Values, Values]:
    """The most probable values of ``settings``, and their standard errors.

    Other entries of ``start`` stay as they are.
    ``objective(values)`` is a function that gives each row's log likelihood near those values.
    """
    usual, sd, low, high = np.array([(s.usual, s.sd, s.low, s.high) for s in settings.values()]).T
    point = np.array([start[name] for name in settings])

    def named(point: Floats) -> Values:
        return start | dict(zip(settings, point.tolist(), strict=True))

    def total(point: Floats, rows: Floats) -> float:
        return float(rows @ weight - (((point - usual) / sd) ** 2).sum() / 2)

    for _ in range(_MOST_STEPS):
        near = objective(named(point))
        rows = near(named(point))
        slopes = np.array([near(named(p)) - rows for p in point + _NUDGE * np.eye(len(point))])
        slopes /= _NUDGE
        gradient = slopes @ weight - (point - usual) / sd**2
        information = (slopes * weight) @ slopes.T + np.diag(sd**-2.0)
        free = ~(((point <= low) & (gradient < 0)) | ((point >= high) & (gradient > 0)))
        step = np.zeros(len(point))
        step[free] = np.linalg.solve(information[np.ix_(free, free)], gradient[free])
        if step @ gradient / 2 < _NEGLIGIBLE:
            break
        step /= max(1.0, np.abs(step).max() / _LONGEST_STEP)
        for length in (1.0, 0.4, 0.1):
            tried = (point + length * step).clip(low, high)
            if total(tried, near(named(tried))) > total(point, rows):
                point = tried
                break
        else:
            break
    errors = np.sqrt(np.diag(np.linalg.inv(information)))
    return named(point), dict(zip(settings, errors.tolist(), strict=True))
