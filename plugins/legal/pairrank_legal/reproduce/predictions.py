"""The exhibits on forecasts of later cases."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure, FigureBase

from pairrank.studies import GREY, ORANGE, auc, calibration, figure_text
from pairrank_legal.reproduce import published
from pairrank_legal.reproduce.exhibit import Exhibit, Skipped
from pairrank_legal.reproduce.protocol import Core, q_name

_BINS, _RESAMPLES = 6, 100
_UNTESTED = "no later case has a fitted firm on each side"


def main_calibration(main: Core, seed: int) -> Exhibit | Skipped:
    """The defendants' win rate in six bins of the forecast."""
    if not len(main.test):
        return Skipped("Figure 3", _UNTESTED)
    figure = Figure(figsize=(5, 5))
    bins = _panel(figure, main, seed)
    errors = bins["se"].where(bins["se"] > 0)  # a bin that all went one way shows no spread
    cells = {
        "bin": [f"{low:.2f} to {high:.2f}" for low, high in bins[["low", "high"]].to_numpy()],
        "cases": bins["contests"].map("{:,}".format),
        "mean forecast": bins["forecast"].map(figure_text),
        "defendant won": list(map(figure_text, bins["observed"], errors)),
    }
    return Exhibit(
        "Figure 3",
        "calibration",
        f"Forecasts and results {q_name(main)}",
        bins,
        pd.DataFrame(cells),
        figure,
        f"Defendants won {_win_rate(main):.0%} of these cases "
        f"({published.DEFENDANT_WIN_RATE:.0%}), and the AUC is "
        f"{figure_text(auc(*main.forecasts.scorable()))}. In the paper, the low bins lie clearly "
        "below that rate and the high bins clearly above.",
    )


def calibration_by_q(cores: Mapping[float, Core], seed: int) -> Exhibit | Skipped:
    """The same for each Q-factor from 20 up."""
    dense = [core for q, core in cores.items() if q >= published.CALIBRATED_FROM_Q]
    tested = [core for core in dense if len(core.test)]
    if not tested:
        unreached = f"the cases do not reach Q = {published.CALIBRATED_FROM_Q}"
        return Skipped("Supp. Figure 6", _UNTESTED if dense else unreached)
    columns = min(len(tested), 3)
    rows = -(-len(tested) // columns)
    figure = Figure(figsize=(3.6 * columns, 4 * rows))
    panels = figure.subfigures(rows, columns, squeeze=False).flat
    bins = [_panel(next(panels), core, seed).assign(q=core.q) for core in tested]
    return Exhibit(
        "Supp. Figure 6", "calibration_by_q", "Forecasts by Q", pd.concat(bins), figure=figure
    )


def _win_rate(core: Core) -> float:
    return float(core.forecasts.scorable()[0].mean())


def _panel(figure: FigureBase, core: Core, seed: int) -> pd.DataFrame:
    bins = calibration(core.forecasts, _BINS, equal_width=True, resamples=_RESAMPLES, seed=seed)
    sizes, rates = figure.subplots(2, sharex=True, height_ratios=[1, 3])
    bars = sizes.bar((bins["low"] + bins["high"]) / 2, bins["contests"], 0.9 / _BINS, color=GREY)
    sizes.bar_label(bars, fontsize=8)
    sizes.set(
        title=f"Fitted {q_name(core)}", ylabel="Cases", ylim=(0, 1.35 * bins["contests"].max())
    )
    rates.plot([0, 1], [0, 1], "--", color=GREY, linewidth=1, label="perfect")
    rates.axhline(_win_rate(core), linestyle=":", color=ORANGE, label="all cases")
    rates.errorbar(
        bins["forecast"], bins["observed"], np.nan_to_num(bins["se"]), fmt="o", capsize=3
    )
    rates.set(xlim=(0, 1), ylim=(-0.03, 1.03))
    rates.set(xlabel="Forecast of a defendant win", ylabel="Share won by the defendant")
    rates.legend(loc="lower right")
    return bins
