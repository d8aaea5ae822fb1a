"""`write_report`: one self-contained page, and its figures as files."""

from __future__ import annotations

import base64
import os
import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import attrs
import jinja2
import pandas as pd

from pairrank.advice import phrases, shortlist
from pairrank.advice.own_words import in_own_words
from pairrank.base.atomic import write_text
from pairrank.checks import Finding, quick_checks
from pairrank.evaluation.calibration import calibration
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.worth import Worth
from pairrank.games import Games
from pairrank.games.random_folds import is_sorted
from pairrank.interface.measure import WINS
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.report import comparison_tables, effects, page_scores, wording
from pairrank.report.packing import packed
from pairrank.report.page_data import kinds_of, page_data
from pairrank.report.panel_section import panel_section
from pairrank.terms.time import LastingLevel

# Two groups of 25 are the least that a calibration plot can say anything with.
_PER_GROUP, _FEWEST_GROUPS, _MOST_GROUPS = 25, 2, 8
_LEADERS, _HISTORIES, _TYPES, _EFFECTS, _VOTERS = 15, 5, 20, 24, 50
# Each script uses those before it.
_SCRIPTS = (
    *("common", "names", "contests", "chances", "address", "question", "listing"),
    *("shortlist", "history", "profile", "side_by_side", "calculator", "views"),
)


def write_report(
    folder: str | os.PathLike[str],
    fit: Fit,
    *,
    games: Games | None = None,
    held_out: Forecasts | None = None,
    comparison: Comparison | None = None,
    worth: Worth | None = None,
    previous: Fit | None = None,
    title: str | None = None,
) -> Path:
    """Write ``report.html`` and ``figures/`` into a folder.

    Parameters
    ----------
    folder
        Where to write.
    fit
        The page holds its contests. To publish without them, pass ``fit.without_games()``.
    games
        The games that were fitted, for a fit that does not hold them.
    held_out
        Forecasts of contests unseen in training, such as a comparison's.
    comparison
        Adds the sections on models and outside rankings.
    worth
        What following the ranking was worth, in place of the comparison's figures.
    previous
        An earlier edition, to show what has changed.
    title
        In place of the fit's own.

    Returns
    -------
    The page's path.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(2000, 8).games)
    >>> pairrank.write_report("results", fit).name
    'report.html'
    """
    if fit.games is None and games is not None:
        fit = attrs.evolve(fit, games=games)
    path = Path(folder) / "report.html"
    title = title or fit.about.title
    panel = panel_section(fit)
    if WINS not in fit.measures:
        title = (
            title or f"{phrases.sentence(fit.about.words.entities)} by {', '.join(fit.measures)}"
        )
        values = {"fit": fit, "words": fit.about.words, "panel": panel, "title": title}
        write_text(path, _template(fit.about.words, "panel_page.html").render(values))
        return path
    fit = in_own_words(fit.with_measure(WINS), lay=True)
    if worth is None and comparison is not None and comparison.worth_note:
        worth = Worth(comparison.worth, comparison.worth_note)
    ranking = fit.ranking(intervals=False, among=fit.entities)  # with any unknown side
    words = wording.words_for(fit, ranking)
    usual = shortlist(
        fit, kind=fit.about.main_kind, inexperienced=True, idle=False, thin=False, previous=previous
    )
    parameters = fit.parameters().reset_index().sort_values("games", ascending=False, kind="stable")
    parameters["type"] = parameters["type"].map(partial(phrases.type_name, fit))
    has_advantage = bool(parameters["advantage"].any())
    every_effect = fit.effects()
    clearest = effects.clearest(fit, every_effect, _EFFECTS)
    groups = 0 if held_out is None else min(len(held_out) // _PER_GROUP, _MOST_GROUPS)
    bins = calibration(held_out, groups) if held_out and groups >= _FEWEST_GROUPS else None
    findings = quick_checks(fit)
    failed = [finding for finding in findings if not finding.passed]
    data = page_data(fit, ranking, usual, words)
    page = _template(words).render(
        fit=fit,
        panel=panel,
        words=words,
        title=title or f"Ranking of {words.entities}",
        summary=wording.summary(fit),
        source=wording.source(fit),
        lead_note=wording.lead_note(fit),
        worth_note=worth and wording.plain(worth.note, words),
        worth=_worth_table(worth, words, fit.has_orders),
        has_luck=(parameters["valence"] != 1).any(),
        has_pools=(clearest["term"] == "entry pool").any(),
        has_lasting_level=any(isinstance(one.term, LastingLevel) for one in fit.posterior.terms),
        first_voters=_VOTERS,
        counted=phrases.counted(fit),
        findings=findings,
        failed=[finding.name for finding in failed],
        warnings=[
            text
            for text in fit.warnings
            if not any(Finding.among([text], one.name) for one in failed)
        ],
        kinds=kinds_of(fit),
        years=_years(fit) if data["contests"] else [],
        has_intervals=usual.table["se"].notna().any(),
        has_advantage=has_advantage,
        luck_note=wording.luck_note(fit),
        effects=effects.explained(fit, clearest, words) if len(clearest) else None,
        voters_note=fit.voters_note(),
        voters=pd.DataFrame(effects.voter_cells(fit)),
        n_effects=len(every_effect),
        by_type=wording.parameter_cells(fit, parameters, data["calculator"])
        if has_advantage or (parameters["valence"] != 1).any()
        else None,
        reliability=wording.reliability(
            held_out, bins, words, _in_time(fit, comparison), fit.has_orders
        )
        if held_out and bins is not None
        else (),
        fewest_held_out=_PER_GROUP * _FEWEST_GROUPS,
        figures=_figures(
            Path(folder) / "figures", fit, words, usual.table, parameters, bins, comparison
        ),
        data=data,
        scripts=_SCRIPTS,
        **_comparison_parts(comparison, fit),
    )
    write_text(path, page)
    return path


def _worth_table(worth: Worth | None, words: Words, ordered: bool) -> Any:
    if worth is None or worth.table.empty:
        return None
    sides = dict(zip("ab", phrases.side_names(words), strict=True))
    table = worth.table.assign(side=[sides.get(side, side) for side in worth.table["side"]])
    return comparison_tables.worth_table(table, words, ordered)


def _in_time(fit: Fit, comparison: Comparison | None) -> bool:
    """Whether the held-out contests came after the others."""
    if comparison is not None:
        return not comparison.split.at_random
    return fit.games is None or not is_sorted(fit.games)


def _years(fit: Fit) -> list[int]:
    """The years from which a shortlist can count, the latest first."""
    dates = pd.DatetimeIndex([] if fit.games is None else fit.games.date).dropna()
    return sorted(set(dates.year), reverse=True)[:-1]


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
    # Matplotlib loads only when a report is written.
    from pairrank.drawing.style import house_style, save_figure
    from pairrank.models.results.plot import leaders_figure
    from pairrank.report import figures

    with house_style():
        drawn = {"leaders": leaders_figure(fit, ranking[:_LEADERS])}
        if len(parameters) > 1 and parameters["advantage"].nunique() > 1:
            drawn["advantage"] = figures.advantage_figure(
                parameters[:_TYPES], words, page_scores.unit(fit)
            )
        if fit.has_history:
            histories = {
                name: page_scores.history(fit, name) for name in ranking["entity"][:_HISTORIES]
            }
            drawn["history"] = figures.history_figure(histories)
        if bins is not None:
            drawn["calibration"] = figures.calibration_figure(bins, words, fit.has_orders)
        if comparison is not None:
            drawn["comparison"] = figures.comparison_figure(comparison)
        return {
            name: base64.b64encode(save_figure(figure, folder, name)).decode()
            for name, figure in drawn.items()
        }


def _plain(value: Any) -> Any:
    """What `json` cannot write by itself."""
    return dict(value) if isinstance(value, Mapping) else packed(value, 5)


def _template(words: Words, name: str = "report.html") -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pairrank.report", "page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "allow_nan": False,
        "default": _plain,
    }
    environment.filters["sentence"] = phrases.sentence
    environment.filters["spoken"] = phrases.spoken
    environment.filters["plain"] = partial(wording.plain, words=words)
    environment.filters["the"] = phrases.the
    environment.filters["with_error"] = re.compile(r" (?=[±(])").split
    environment.filters["with_code"] = re.compile("`").split
    environment.filters["thousands"] = "{:,}".format
    return environment.get_template(name)
