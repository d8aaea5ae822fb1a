"""Named values with their intervals, one above the other."""

from __future__ import annotations

import io
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from pairrank.drawing.style import BLUE, GREY, WIDTH, house_style, label


class _Shown(Figure):
    """A figure that a notebook shows without pyplot having been set up."""

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        with house_style():
            self.savefig(image, format="png", dpi=110)
        return image.getvalue()


def dot_plot(
    names: pd.Series[str],
    values: pd.Series[float],
    low: pd.Series[float],
    high: pd.Series[float],
    colours: str | Sequence[str] = BLUE,
    origin: float = 0,
) -> tuple[Figure, Axes]:
    """A dot and a bar for each name, and a line at the ``origin``."""
    figure = _Shown(figsize=(WIDTH, 0.8 + 0.3 * len(names)))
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
