"""The figures of the report. They are narrow, so that their text can be read on a phone."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from pairrank.advice.phrases import the
from pairrank.evaluation.calibration import share_intervals
from pairrank.evaluation.comparison import Comparison
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.models.results.ranking import on_scale
from pairrank.report.drawing import BLUE, GREY, house_style, label

_WIDTH, _TOP = 5.0, 15


class _Shown(Figure):
    """A figure that a notebook shows without pyplot having been set up."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with house_style():
            self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def ranking_figure(fit: Fit, top: int = _TOP, **view: Any) -> Figure:
    """The drawing behind `Fit.plot`. ``view`` is for `Fit.ranking`."""
    view.setdefault("kind", fit.about.main_kind)
    ranking = fit.ranking(top=top, **view)
    with house_style():
        figure = leaders_figure(fit, ranking, view.get("scale", "logit"))
        # A notebook has room for whole names.
        figure.axes[0].set_yticklabels([label(name, 60) for name in ranking["entity"]])
        figure.set_figwidth(8)
    return figure


def leaders_figure(fit: Fit, ranking: pd.DataFrame, scale: str = "logit") -> Figure:
    """The scores of these entities with their intervals, and a line at the anchor or at zero."""
    low, high = (ranking.reindex(columns=[end])[end] for end in ("low", "high"))
    origin = on_scale(fit.anchor[1] if fit.anchor else 0.0, scale)
    figure, axes = _dot_plot(ranking["entity"], ranking["score"], low, high, origin=origin)
    axes.set_xlabel("Score, with 95% interval" if low.notna().any() else "Score")
    return figure


def advantage_figure(parameters: pd.DataFrame, words: Words) -> Figure:
    """Side a's advantage in each type."""
    value, low, high = (
        parameters[name] for name in ("advantage", "advantage_low", "advantage_high")
    )
    figure, axes = _dot_plot(parameters["type"], value, low, high)
    axes.set_xlabel(f"Advantage of {the(words.side_a)}")
    return figure


def comparison_figure(comparison: Comparison) -> Figure:
    """How far each competitor's log loss is behind the best one's."""
    table, pairs = comparison.table, comparison.differences
    best = table["model"].iloc[0]
    behind = pairs[pairs["other"] == best].set_index("model").reindex(table["model"])
    figure, axes = _dot_plot(
        table["model"],
        behind["difference"].fillna(0),
        behind["low"],
        behind["high"],
        [GREY if role == "baseline" else BLUE for role in table["role"]],
    )
    axes.set_xlabel(f"Log loss behind {label(best, 16)}")
    return figure


def calibration_figure(bins: pd.DataFrame, words: Words) -> Figure:
    """What happened against what was forecast."""
    figure = Figure(figsize=(_WIDTH, 4.0))
    axes = figure.subplots()
    low, high = share_intervals(bins)
    axes.axline((0.5, 0.5), slope=1, color=GREY, linestyle="--", linewidth=1, label="perfect")
    axes.vlines(bins["forecast"], low, high, color=BLUE, alpha=0.35, linewidth=3)
    axes.plot(bins["forecast"], bins["observed"], "o", label=f"a group of {words.contests}")
    limits = (
        max(min(low.min(), bins["forecast"].min()) - 0.05, -0.02),
        min(max(high.max(), bins["forecast"].max()) + 0.05, 1.02),
    )
    axes.set(xlim=limits, ylim=limits)
    axes.set(xlabel=f"Forecast for {the(words.side_a)}", ylabel=f"Share won by {the(words.side_a)}")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="upper left")
    return figure


def history_figure(histories: Mapping[str, pd.DataFrame]) -> Figure:
    """One strip for each entity: its score through time, with the interval shaded."""
    figure = Figure(figsize=(_WIDTH, 0.5 + 1.1 * len(histories)))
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


def _dot_plot(
    names: pd.Series[str],
    values: pd.Series[float],
    low: pd.Series[float],
    high: pd.Series[float],
    colours: str | Sequence[str] = BLUE,
    origin: float = 0,
) -> tuple[Figure, Axes]:
    figure = _Shown(figsize=(_WIDTH, 0.8 + 0.3 * len(names)))
    axes = figure.subplots()
    rows = np.arange(len(names))
    axes.axvline(origin, color=GREY, linewidth=1)
    axes.hlines(rows, low.fillna(values), high.fillna(values), colours, alpha=0.35, linewidth=4)
    axes.scatter(values, rows, c=colours, zorder=3)
    axes.set_yticks(rows, [label(name) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.grid(visible=False, axis="y")
    return figure, axes
