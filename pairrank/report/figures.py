"""The figures of the report."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from pairrank.advice.phrases import the
from pairrank.drawing.dots import dot_plot
from pairrank.drawing.style import BLUE, GREY, WIDTH, label
from pairrank.evaluation.calibration import share_intervals
from pairrank.evaluation.comparison import Comparison
from pairrank.interface.words import Words


def advantage_figure(parameters: pd.DataFrame, words: Words, unit: float) -> Figure:
    """Side a's advantage in each type, where a lead of 1 is ``unit`` points."""
    value, low, high = (
        unit * parameters[name] for name in ("advantage", "advantage_low", "advantage_high")
    )
    figure, axes = dot_plot(parameters["type"], value, low, high)
    axes.set_xlabel(f"Advantage of {the(words.side_a)}")
    return figure


def comparison_figure(comparison: Comparison) -> Figure:
    """How far each competitor's log loss is behind the best one's."""
    table, pairs = comparison.table, comparison.differences
    best = table["model"].iloc[0]
    behind = pairs[pairs["other"] == best].set_index("model").reindex(table["model"])
    figure, axes = dot_plot(
        table["model"],
        behind["difference"].fillna(0),
        behind["low"],
        behind["high"],
        [GREY if role == "baseline" else BLUE for role in table["role"]],
    )
    axes.set_xlabel(f"Log loss behind {label(best, 16)}")
    return figure


def calibration_figure(bins: pd.DataFrame, words: Words, ordered: bool = False) -> Figure:
    """What happened against what was forecast."""
    figure = Figure(figsize=(WIDTH, 4.0))
    axes = figure.subplots()
    low, high = share_intervals(bins)
    counted = f"pairs of {words.entities}" if ordered else words.contests
    axes.axline((0.5, 0.5), slope=1, color=GREY, linestyle="--", linewidth=1, label="perfect")
    axes.vlines(bins["forecast"], low, high, color=BLUE, alpha=0.35, linewidth=3)
    axes.plot(bins["forecast"], bins["observed"], "o", label=f"a group of {counted}")
    limits = (
        max(min(low.min(), bins["forecast"].min()) - 0.05, -0.02),
        min(max(high.max(), bins["forecast"].max()) + 0.05, 1.02),
    )
    axes.set(xlim=limits, ylim=limits)
    axes.set(xlabel=f"Forecast for {the(words.side_a)}", ylabel=f"Share won by {the(words.side_a)}")
    if ordered:
        axes.set(xlabel="Forecast that one finishes ahead", ylabel="Share in which it did")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="upper left")
    return figure


def history_figure(histories: Mapping[str, pd.DataFrame]) -> Figure:
    """One strip for each entity: its score through time, with the interval shaded."""
    figure = Figure(figsize=(WIDTH, 0.5 + 1.1 * len(histories)))
    strips = figure.subplots(len(histories), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, (name, history) in zip(strips, histories.items(), strict=True):
        axes.fill_between(history["date"], history["low"], history["high"], alpha=0.18, linewidth=0)
        axes.plot(history["date"], history["score"], marker="o", markevery=[-1], markersize=4)
        axes.set_title(label(name, 44), fontsize=10, pad=3)
    locator = AutoDateLocator(minticks=3, maxticks=7)  # type: ignore[no-untyped-call]
    strips[-1].xaxis.set_major_locator(locator)
    strips[-1].xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    figure.supylabel("Score", fontsize=10)
    return figure
