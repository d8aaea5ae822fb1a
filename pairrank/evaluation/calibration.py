"""Whether forecasts of 70 % come true 70 % of the time."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.evaluation.bootstrap import Z95, standard_errors
from pairrank.evaluation.forecasts import Forecasts


def calibration(
    forecasts: Forecasts,
    bins: int,
    *,
    equal_width: bool = False,
    resamples: int = 100,
    seed: int = 0,
) -> pd.DataFrame:
    """Group contests by their forecast, into bins of equal size or else of equal width.

    Each bin that is not empty gives a row: the ``low`` and ``high`` ends of its forecasts, its
    ``contests``, the mean ``forecast``, a's ``observed`` share and that share's standard error.
    """
    outcome, p_a, weight = forecasts.scorable()
    steps = np.linspace(0, 1, bins + 1)
    edges = steps if equal_width else np.quantile(p_a, steps)
    group = np.searchsorted(edges[1:-1], p_a, side="right")

    def means(values: Floats, drawn: Ints) -> Floats:
        totals = np.bincount(group[drawn], weight[drawn], bins)
        sums = np.bincount(group[drawn], (values * weight)[drawn], bins)
        return np.asarray(sums / np.where(totals > 0, totals, np.nan))

    everything, cluster = np.arange(len(p_a)), forecasts.scorable_clusters()
    table = pd.DataFrame(
        {
            "low": edges[:-1],
            "high": edges[1:],
            "contests": np.bincount(group, minlength=bins),
            "forecast": means(p_a, everything),
            "observed": means(outcome, everything),
            "se": standard_errors(lambda drawn: means(outcome, drawn), cluster, resamples, seed),
        }
    )
    return table[table["contests"] > 0].reset_index(drop=True)


def luck_ranges(bins: pd.DataFrame) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval for each bin's share. It has width even where one side won all."""
    share, pull = np.asarray(bins["observed"]), Z95**2 / np.asarray(bins["contests"])
    centre = (share + pull / 2) / (1 + pull)
    reach = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return centre - reach, centre + reach
