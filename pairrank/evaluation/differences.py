"""Paired differences in log loss, with intervals that allow for clusters and for many pairs."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd
from scipy.special import ndtr, stdtrit

from pairrank.base.arrays import Floats
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.metrics import losses
from pairrank.games.clusters import FEWEST_CLUSTERS

_COLUMNS = ["model", "other", "contests", "difference", "se", "low", "high", "clear"]
_LEVEL = 0.95
_DRAWS = 20_000
# Rounding error between equal forecasts must not count as a difference.
_SMALLEST_DIFFERENCE = 1e-6


@attrs.frozen(eq=False)
class _Difference:
    """A weighted mean, and how far it moves when each cluster is left out (the jackknife)."""

    contests: int
    mean: float
    shifts: Floats
    weights: Floats

    @classmethod
    def of(cls, first: Forecasts, second: Forecasts) -> _Difference | None:
        gap = losses(first.outcome, first.p_a) - losses(second.outcome, second.p_a)
        both = ~np.isnan(gap)
        if not both.any():
            return None
        gap, weight = np.where(both, gap, 0), first.weight * both
        weights, mean = np.bincount(first.cluster, weight), np.average(gap, weights=weight)
        residuals, rest = np.bincount(first.cluster, weight * (gap - mean)), weights.sum() - weights
        shifts = np.divide(residuals, rest, out=np.zeros(len(rest)), where=rest > 0)
        return cls(int(both.sum()), float(mean), shifts, np.asarray(weights, float))

    @property
    def clusters(self) -> int:
        return int(np.count_nonzero(self.weights))

    @property
    def se(self) -> float:
        if self.clusters < 2:
            return np.nan
        return float(np.sqrt(self.shifts @ self.shifts * (1 - 1 / self.clusters)))

    def reach(self, quantile: float) -> float:
        """Student's half-width. A few heavy clusters leave fewer degrees of freedom (Kish)."""
        effective = self.weights.sum() ** 2 / (self.weights @ self.weights)
        return float(stdtrit(max(effective - 1, 1), quantile)) * self.se


def paired_differences(forecasts: Mapping[str, Forecasts], seed: int = 0) -> pd.DataFrame:
    """``model``'s log loss less ``other``'s, for each ordered pair, where both gave a forecast.

    The intervals from ``low`` to ``high`` hold for all pairs at once 95 % of the time, so they may
    be read after picking the best. ``clear`` says that one leaves out zero, on enough clusters.
    """
    pairs = {
        (model, other): difference
        for model, other in itertools.combinations(forecasts, 2)
        if (difference := _Difference.of(forecasts[model], forecasts[other]))
    }
    quantile = _simultaneous_quantile(list(pairs.values()), seed)
    rows = []
    for (model, other), gap in pairs.items():
        reach = gap.reach(quantile)
        clear = gap.clusters >= FEWEST_CLUSTERS and abs(gap.mean) > max(reach, _SMALLEST_DIFFERENCE)
        for first, second, mean in ((model, other, gap.mean), (other, model, -gap.mean)):
            rows.append(
                (first, second, gap.contests, mean, gap.se, mean - reach, mean + reach, clear)
            )
    return pd.DataFrame(rows, columns=_COLUMNS)


def _simultaneous_quantile(pairs: Sequence[_Difference], seed: int) -> float:
    """The normal quantile that the largest of these standardised differences stays under (max-t).

    It allows for their correlation: ten copies of one model cost no more than one.
    """
    varying = [pair.shifts / np.linalg.norm(pair.shifts) for pair in pairs if pair.se > 0]
    alone = (1 + _LEVEL) / 2
    if len(varying) < 2:
        return alone
    shifts = np.array(varying)
    spread, axes = np.linalg.eigh(shifts @ shifts.T)
    noise = np.random.default_rng(seed).standard_normal((_DRAWS, len(spread)))
    largest = np.abs(noise @ (axes * np.sqrt(spread.clip(0))).T).max(axis=1)
    return max(float(ndtr(np.quantile(largest, _LEVEL))), alone)
