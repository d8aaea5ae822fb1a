"""Whether forecasts of 70 % come true 70 % of the time."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.intervals import wilson_interval
from pairrank.evaluation.bootstrap import standard_errors
from pairrank.evaluation.forecasts import Forecasts


def calibration(
    forecasts: Forecasts,
    bins: int,
    *,
    equal_width: bool = False,
    resamples: int = 100,
    seed: int = 0,
) -> pd.DataFrame:
    """Group contests by their forecast, and see what happened in each group.

    Parameters
    ----------
    forecasts
        Of held-out contests.
    bins
        How many groups.
    equal_width
        Make them equally wide, instead of equally large.
    resamples, seed
        For the bootstrap.

    Returns
    -------
    A row for each bin that is not empty: the ``low`` and ``high`` ends of its forecasts, its
    ``contests``, the mean ``forecast``, a's ``observed`` share and that share's ``se``.

    Examples
    --------
    >>> found = pairrank.compare(pairrank.simulate(2000, 8).games, [pairrank.Elo()])
    >>> studies.calibration(found.forecasts["elo"], 4)["contests"].tolist()
    [97, 101, 95, 107]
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


def share_intervals(bins: pd.DataFrame) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval for each bin's observed share."""
    return wilson_interval(np.asarray(bins["observed"]), np.asarray(bins["contests"]))
