"""How far two rankings agree."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

import numpy as np
import pandas as pd

_FIGURES = ["kendall", "kendall_p", "spearman", "spearman_p"]


def correlations(first: pd.Series[float], second: pd.Series[float]) -> dict[str, float]:
    """Kendall's tau-b and Spearman's rho, with their p-values, on the entities that both score."""
    from scipy import stats  # a second to import, which only a comparison should spend

    shared = first.index.intersection(second.index)
    # Entities with the same record have scores that differ only by the solver's rounding.
    x, y = (scores[shared].to_numpy(float).round(9) for scores in (first, second))
    figures = [np.nan] * len(_FIGURES)
    if len(shared) >= 3 and np.ptp(x) > 0 and np.ptp(y) > 0:
        tau, rho = stats.kendalltau(x, y), stats.spearmanr(x, y)
        figures = [float(v) for v in (tau.statistic, tau.pvalue, rho.statistic, rho.pvalue)]
    return {"entities": len(shared), **dict(zip(_FIGURES, figures, strict=True))}


def rank_agreement(scores: Mapping[str, pd.Series[float]]) -> pd.DataFrame:
    """One row for each pair of rankings."""
    rows = [
        {"model": model, "other": other, **correlations(scores[model], scores[other])}
        for model, other in itertools.combinations(scores, 2)
    ]
    return pd.DataFrame(rows, columns=["model", "other", "entities", "kendall", "spearman"])
