"""What ``page/panel.html`` shows: a table for each side, with each ratio's range as a bar."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pairrank.advice.panel_views import PanelView, has_ratios, leads_with_panel, panel_view
from pairrank.interface.measure import RATIO
from pairrank.models.fit import Fit

_OPEN_ROWS = 20
_MOST_ROWS = 500
# A bar's track is on a log scale. It holds the ranges of the first rows, and at least this ratio.
_NARROWEST = 1.5


def panel_section(fit: Fit) -> dict[str, Any] | None:
    """The usual side comes first. ``None`` if the fit has no measures."""
    panel = fit.panel
    if panel is None or not has_ratios(fit):
        return None
    sides = dict.fromkeys([panel.usual_side, *panel.sides])
    views = [panel_view(fit, side=side, top=_MOST_ROWS) for side in sides]
    return {
        "leads": leads_with_panel(fit),
        "noun": panel.noun,
        "measures": list(panel.measures),
        "notes": panel.notes,
        "open_rows": _OPEN_ROWS,
        "sides": [_side(view) for view in views],
    }


def _side(view: PanelView) -> dict[str, Any]:
    panel = view.panel
    endings = list(view.ending_cells())
    reaches = {}
    for name in panel.measures:
        ends = view.table[[f"{name}_{end}" for end in RATIO]][:_OPEN_ROWS].dropna().to_numpy()
        reaches[name] = float(np.abs(np.log(ends)).max(initial=math.log(_NARROWEST)))
    cut = ["panel.csv lists the rest."] if view.total > len(view.table) else []
    return {
        "title": view.title,
        "verdict": view.verdict,
        "notes": [note for note in view.notes[1:] if note not in panel.notes] + cut,
        "endings": endings,
        "rows": [
            {
                "rank": row["rank"],
                "name": row["entity"],
                "count": row[f"all_{panel.noun}"],
                "ratios": [_bar(view, name, row, reaches[name]) for name in panel.measures],
                "endings": [row[name] for name in endings],
            }
            for row in view.table.to_dict("records")
        ],
    }


def _bar(
    view: PanelView, measure: str, row: Mapping[Any, Any], reach: float
) -> dict[str, Any] | None:
    ratio, low, high = (row[f"{measure}_{name}"] for name in RATIO)
    if math.isnan(ratio):
        return None
    more_is_better = view.side == "b" and view.panel.measures[measure].measure.is_transfer
    tone = "" if low <= 1 <= high else "better" if (ratio > 1) == more_is_better else "worse"
    places = [50 + 50 * math.log(value) / reach for value in (ratio, low, high)]
    middle, left, right = (round(min(max(place, 0), 100), 1) for place in places)
    return {
        "ratio": f"{ratio:.2f}",
        "range": f"{low:.2f}–{high:.2f}",
        "tone": tone,
        "middle": middle,
        "left": left,
        "width": round(right - left, 1),
    }
