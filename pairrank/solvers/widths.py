"""Learning the prior's widths from the evidence. All derivatives are in the log of a width.

Each width has an exponential prior whose mean is its usual value. In the log that has its mode at
the usual value, so a few games give a sane width and no games give a width of zero. For a width
w with coefficients b of posterior variance V, the gradient is (MacKay 1992)

    sum of (b^2 / w^2 - (1 - V / w^2))  +  1 - w / usual
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.solvers.prior import Prior

#: Games without upsets would widen a prior for ever, so it stops at this many usual widths.
WIDEST = 5.0
_LONGEST_STEP = 0.4
_LEFT_AT_MOST = 0.35
_LEAST_GAIN = 0.5
_MOST_GAIN = 30.0


@attrs.frozen(eq=False)
class WidthGradient:
    """The gradient of the log evidence in each log width, and a rough curvature for a step.

    ``shrinkage`` is the share of the prior's variance that the games have left, on average.
    ``effective_df`` is what the rest adds up to: MacKay's number of well-determined coefficients.
    """

    gradient: Floats
    information: Floats
    shrinkage: Floats
    effective_df: Floats


def widest_tuned(usual: float) -> float:
    """The cap of a width that is learned from forecasts, among the hyperparameters."""
    return max(10 * usual, WIDEST)


def log_hyperprior(prior: Prior) -> float:
    """The log density of the log widths."""
    ratio = prior.widths / prior.usual
    return float((np.log(ratio) - ratio).sum())


def width_gradient(
    prior: Prior, coefficients: Floats, variance: Floats, with_previous: Floats
) -> WidthGradient:
    """From the posterior's means, variances, and covariances of neighbours."""

    def by_group(values: Floats) -> Floats:
        return np.asarray(np.bincount(prior.group + 1, values, len(prior.widths) + 1)[1:])

    squares = prior.innovations(prior.centred(coefficients))[:, 0] ** 2 * prior.precision
    effective_df = 1 - prior.innovation_variance(variance, with_previous) * prior.precision
    ratio = prior.widths / prior.usual
    positive = np.maximum(effective_df, 0)
    # The curvature is 2 sum(df^2) for independent innovations, and at most 2 sum(df).
    linked = positive if prior.retention is None else np.where(prior.retention > 0, 1, positive)
    most = np.maximum(by_group(positive), by_group(squares))
    share = by_group(positive * linked) / np.maximum(by_group(positive), 1e-300)
    return WidthGradient(
        by_group(squares - effective_df) + 1 - ratio,
        2 * most * np.sqrt(share) + np.maximum(ratio, 1),
        by_group(1 - positive) / np.maximum(by_group(np.ones(len(effective_df))), 1),
        by_group(effective_df),
    )


class StepSizes:
    """Steps for the log widths. One that keeps its direction lengthens, and one that turns shrinks.

    Where terms overlap, or a width acts as noise that all else is rescaled to, the evidence is far
    flatter than `WidthGradient.information` says. Unlike extrapolation, these steps never descend.
    """

    def __init__(self, size: int) -> None:
        self._gain = np.ones(size)
        self._last = np.zeros(size)

    def step(self, found: WidthGradient, prior: Prior) -> tuple[Floats, float]:
        """The change in each log width, and the longest of them in standard errors."""
        plain = found.gradient / found.information
        # The share of the last step's gradient that is left.
        left = np.divide(plain, self._last, out=np.zeros(len(plain)), where=self._last != 0)
        self._gain = self._gain / (1 - left.clip(-1.5, _LEFT_AT_MOST))
        # Where the games leave little unknown, the plain step is already right.
        self._gain = self._gain.clip(_LEAST_GAIN, 1 + _MOST_GAIN * found.shrinkage**2)
        self._last = plain
        step = (self._gain * plain).clip(-_LONGEST_STEP, _LONGEST_STEP)
        step = np.minimum(step, np.log(WIDEST * prior.usual / prior.widths))
        errors = np.abs(step) * np.sqrt(found.information / self._gain)
        return step, float(errors.max(initial=0))
