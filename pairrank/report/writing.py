"""`write_report`: one self-contained page, and its figures as files."""

from __future__ import annotations

import base64
import os
import re
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from pairrank.atomic import write_text
from pairrank.evaluation.calibration import calibration
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.forecasts import Forecasts
from pairrank.games import Games
from pairrank.models.fit import Fit
from pairrank.report import comparison_tables, wording
from pairrank.report.page_data import kinds_of, page_data
from pairrank.words import Words

# Two groups of 25 are the least that a calibration plot can say anything with.
_PER_GROUP, _FEWEST_GROUPS, _MOST_GROUPS = 25, 2, 8
_LEADERS, _HISTORIES, _TYPES = 15, 5, 20


def write_report(
    folder: str | os.PathLike[str],
    fit: Fit,
    *,
    games: Games | None = None,
    held_out: Forecasts | None = None,
    comparison: Comparison | None = None,
) -> Path:
    """Write ``report.html`` and ``figures/`` into the folder, and return the page's path.

    ``games`` are those that were fitted; with them, any ranking can be filtered by type.
    ``held_out`` are forecasts of contests unseen in training, such as a comparison's.
    """
    games = fit.games if games is None else games
    ranking = fit.ranking()
    words = wording.words_for(fit, ranking)
    kind = fit.about.main_kind if fit.about.main_kind in fit.kinds.values() else None
    shown = ranking if kind is None else ranking[ranking["kind"] == kind]
    parameters = fit.parameters().reset_index().sort_values("games", ascending=False, kind="stable")
    has_advantage = bool(parameters["advantage"].any())
    groups = 0 if held_out is None else min(len(held_out) // _PER_GROUP, _MOST_GROUPS)
    bins = calibration(held_out, groups) if held_out and groups >= _FEWEST_GROUPS else None

    busiest = shown if len(shown) > 1 else ranking
    example = busiest.nlargest(2, "games")["entity"].tolist()
    page = _template().render(
        fit=fit,
        words=words,
        summary=wording.summary(fit),
        counted=wording.counted(fit),
        kinds=kinds_of(fit),
        leaders_note=fit.leaders_note(kind=kind),
        has_intervals=ranking["se"].notna().any(),
        has_advantage=has_advantage,
        scored_by_type=fit.estimates.type_score is not None,
        half_draws=fit.estimates.draw is None and ranking["draws"].any(),
        by_type=wording.parameter_cells(fit, parameters)
        if has_advantage or (parameters["valence"] != 1).any()
        else None,
        reliability=wording.reliability(held_out, bins, words)
        if held_out and bins is not None
        else (),
        fewest_held_out=_PER_GROUP * _FEWEST_GROUPS,
        figures=_figures(Path(folder) / "figures", fit, words, shown, parameters, bins, comparison),
        data=page_data(fit, ranking, games) | {"example": example},
        **_comparison_parts(comparison, fit),
    )
    path = Path(folder) / "report.html"
    write_text(path, page)
    return path


def _comparison_parts(comparison: Comparison | None, fit: Fit) -> dict[str, Any]:
    if comparison is None:
        return {"comparison": None}
    words = fit.about.words
    return {
        "comparison": comparison,
        # Without fit times, the same input gives the same page.
        "tables": comparison_tables.model_tables(comparison, words, timed=False),
        "list_tables": comparison_tables.list_tables(comparison, words),
        "unmatched": comparison_tables.unmatched_names(comparison),
    }


def _figures(
    folder: Path,
    fit: Fit,
    words: Words,
    ranking: pd.DataFrame,
    parameters: pd.DataFrame,
    bins: pd.DataFrame | None,
    comparison: Comparison | None,
) -> dict[str, str]:
    """Save the figures that apply, and return each as base64 SVG."""
    from pairrank.report import drawing, figures  # matplotlib loads only when a report is written

    with drawing.house_style():
        drawn = {"leaders": figures.leaders_figure(ranking[:_LEADERS])}
        if len(parameters) > 1 and parameters["advantage"].nunique() > 1:
            drawn["advantage"] = figures.advantage_figure(parameters[:_TYPES], words)
        if fit.estimates.history is not None:
            histories = {name: fit.history(name) for name in ranking["entity"][:_HISTORIES]}
            drawn["history"] = figures.history_figure(histories)
        if bins is not None:
            drawn["calibration"] = figures.calibration_figure(bins, words)
        if comparison is not None:
            drawn["comparison"] = figures.comparison_figure(comparison)
        return {
            name: base64.b64encode(drawing.save_figure(figure, folder, name)).decode()
            for name, figure in drawn.items()
        }


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pairrank.report", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.filters["sentence"] = lambda text: text[:1].upper() + text[1:]
    environment.filters["the"] = wording.the
    environment.filters["with_error"] = re.compile(r" (?=[±(])").split
    environment.filters["thousands"] = "{:,}".format
    return environment.get_template("report.html")
