"""Asking the evaluators: for outside forecasts, and for the figures of each row of the table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import PairrankError
from pairrank.base.progress import Progress
from pairrank.evaluation.backtest import Backtest, Trial
from pairrank.evaluation.bootstrap import standard_errors
from pairrank.interface.parts import Evaluator

RESAMPLES = 500


def outside_forecasts(trial: Trial, evaluators: Sequence[Evaluator]) -> dict[str, Backtest]:
    """The evaluators' own competitors that cover at least one held-out contest."""
    hidden = trial.held_out.without_outcomes()
    found = {}
    for evaluator in evaluators:
        ask = evaluator.decisive_competitors if trial.decisive else evaluator.competitors
        for name, values in ask(hidden).items():
            p_a = np.asarray(values, float)
            if p_a.shape != (len(hidden),) or ((p_a < 0) | (p_a > 1)).any():
                raise PairrankError(
                    f"The evaluator {evaluator.name!r} must give {name!r} one probability, "
                    "or NaN, for each game."
                )
            forecasts = trial.forecasts(p_a)
            covered = ~np.isnan(forecasts.p_a)
            if covered.any():
                found[name] = Backtest(
                    forecasts=forecasts,
                    covered=covered,
                    unseen=~covered,
                    score_gap=np.full(len(covered), np.nan),
                )
    return found


def scored_table(
    backtests: Mapping[str, Backtest],
    roles: Mapping[str, str],
    evaluators: Sequence[Evaluator],
    seed: int,
    progress: Progress,
) -> pd.DataFrame:
    """Each competitor's metrics and their standard errors: best first, outside forecasts last."""
    rows = [
        {"model": name, "role": roles[name], **_scored(backtest, evaluators, seed)}
        for name, backtest in progress.track(backtests.items(), "Resampling", len(backtests))
    ]
    rows.sort(key=lambda row: (row["role"] == "outside", round(row["log_loss"], 9)))
    return pd.DataFrame(rows)


def _scored(backtest: Backtest, evaluators: Sequence[Evaluator], seed: int) -> dict[str, Any]:
    def measure(outcome: Floats, p_a: Floats, weight: Floats) -> dict[str, float]:
        figures: dict[str, float] = {}
        for evaluator in evaluators:
            for metric, value in evaluator.metrics(outcome, p_a, weight).items():
                figures.setdefault(metric, float(value))
        return figures

    def resampled(drawn: Ints) -> list[float]:
        again = measure(*(column[drawn] for column in columns))
        return [again.get(metric, np.nan) for metric in figures]

    columns = backtest.forecasts.scorable()
    figures = measure(*columns)
    errors = standard_errors(resampled, backtest.forecasts.scorable_clusters(), RESAMPLES, seed)
    return {
        **figures,
        "coverage": float(backtest.covered.mean()),
        "fit_seconds": backtest.seconds,
        "contests": len(columns[0]),
        "converged": backtest.converged,
        **{f"{metric}_se": float(se) for metric, se in zip(figures, errors, strict=True)},
    }
