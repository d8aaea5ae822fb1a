"""How good a set of forecasts is.

Each function takes a's share of the win, the forecast of that share and a weight, one entry per
contest, and returns NaN where the figure is undefined. A draw is half a win in the log loss, the
Brier score and the calibration error. It has no winner, so the other three leave it out.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.interface.parts import Evaluator

# A certain forecast that fails costs 34.5 instead of infinity.
_SUREST = 1e-15
_CALIBRATION_BINS = 10


def losses(outcome: Floats, p_a: Floats) -> Floats:
    """Each forecast's cross-entropy, in nats."""
    p = np.clip(p_a, _SUREST, 1 - _SUREST)
    return -(outcome * np.log(p) + (1 - outcome) * np.log1p(-p))


def log_loss(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The mean cross-entropy. A coin scores 0.693."""
    return weighted_mean(losses(outcome, p_a), weight)


def brier(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The mean squared error. A coin scores 0.25 where there are no draws."""
    return weighted_mean((p_a - outcome) ** 2, weight)


def auc(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The chance that a contest won by a had a higher forecast than one lost by a.

    Parameters
    ----------
    outcome, p_a, weight
        A's share, its forecast and the weight, with an entry for each contest.

    Returns
    -------
    The area under the ROC curve, or NaN if one side won them all.

    Examples
    --------
    >>> studies.auc(np.array([1, 0, 1]), np.array([0.9, 0.5, 0.4]), np.ones(3))
    0.5
    """
    # Equal forecasts reached by different sums differ in their last bits, and must still tie.
    level = np.unique(p_a.round(12), return_inverse=True)[1]
    won = np.bincount(level, weight * (outcome > 0.5))
    lost = np.bincount(level, weight * (outcome < 0.5))
    pairs = won.sum() * lost.sum()
    return float((won * (np.cumsum(lost) - lost / 2)).sum() / pairs) if pairs else np.nan


def accuracy(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The share of contests won by the favourite. A forecast of one half is half right."""
    return weighted_mean(_right(outcome, p_a), weight * (outcome != 0.5))


def balanced_accuracy(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The accuracy if each side had won half of the contests."""
    right = _right(outcome, p_a)
    on_wins = weighted_mean(right, weight * (outcome > 0.5))
    return (on_wins + weighted_mean(right, weight * (outcome < 0.5))) / 2


def calibration_error(outcome: Floats, p_a: Floats, weight: Floats) -> float:
    """The mean gap between forecast and result, over ten bins of equal width."""
    bins = np.minimum(p_a * _CALIBRATION_BINS, _CALIBRATION_BINS - 1).astype(np.intp)
    gaps = np.bincount(bins, weight * (outcome - p_a))
    return float(np.abs(gaps).sum() / weight.sum()) if weight.any() else np.nan


def weighted_mean(values: Floats, weight: Floats) -> float:
    """NaN where nothing has weight."""
    total = weight.sum()
    return float((values * weight).sum() / total) if total else np.nan


def _right(outcome: Floats, p_a: Floats) -> Floats:
    return np.asarray((1 + np.sign(outcome - 0.5) * np.sign((p_a - 0.5).round(12))) / 2)


class StandardMetrics(Evaluator):
    """The columns that every comparison has."""

    name = "standard"
    description = "Log loss, Brier score, AUC, accuracy, balanced accuracy and calibration error"

    def metrics(self, outcome: Floats, p_a: Floats, weight: Floats) -> Mapping[str, float]:
        return {
            metric.__name__: metric(outcome, p_a, weight)
            for metric in (log_loss, brier, auc, accuracy, balanced_accuracy, calibration_error)
        }
