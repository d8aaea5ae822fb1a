"""A fit's ranking as a figure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pandas as pd
from matplotlib.figure import Figure

from pairrank.drawing.dots import dot_plot
from pairrank.drawing.style import house_style, label
from pairrank.models.results.scales import on_scale

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def ranking_figure(fit: Fit, top: int, **view: Any) -> Figure:
    """The drawing behind `Fit.plot`. ``view`` is for `Fit.ranking`."""
    view.setdefault("kind", fit.about.main_kind)
    ranking = fit.ranking(top=top, **view)
    with house_style():
        figure = leaders_figure(fit, ranking, view.get("scale"))
        # A notebook has room for whole names.
        figure.axes[0].set_yticklabels([label(name, 60) for name in ranking["entity"]])
        figure.set_figwidth(8)
    return figure


def leaders_figure(fit: Fit, ranking: pd.DataFrame, scale: str | None = None) -> Figure:
    """The scores of these entities with their intervals, and a line at the anchor or at zero."""
    low, high = (ranking.reindex(columns=[end])[end] for end in ("low", "high"))
    origin = on_scale(fit.anchor[1] if fit.anchor else 0.0, scale or fit.about.scale)
    figure, axes = dot_plot(ranking["entity"], ranking["score"], low, high, origin=origin)
    axes.set_xlabel("Score, with 95% interval" if low.notna().any() else "Score")
    return figure
