"""A fit's ranking as a table."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Floats, Ints, Texts
from pairrank.base.errors import SettingError, unknown_name
from pairrank.base.intervals import interval
from pairrank.base.names import folded
from pairrank.base.notebook import as_html
from pairrank.models.posterior.counts import COLUMNS
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.results import anchor
from pairrank.models.results.forecast import against_average
from pairrank.models.results.rank_ranges import NormalScores

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

#: Elo points in one unit of log odds.
ELO_POINTS = 400 / math.log(10)
_NOTEBOOK_ROWS = 20
_NOTEBOOK_COLUMNS = ["rank", "entity", "score", "low", "high", "rank_low", "rank_high", "p_best"]
_NOTEBOOK_COLUMNS += ["games", "wins", "draws", "losses"]
_SURE = 0.95
# The first so many of a ranking "could be the best" if one of them is, with this probability.
_HOLDS_THE_BEST = 0.9
_SCALES = {"logit": (0.0, 1.0), "elo": (1500.0, ELO_POINTS)}


@attrs.frozen(kw_only=True)
class View:
    """Which entities a ranking lists, and by which score. See `Fit.ranking`."""

    intervals: bool
    type: str | None
    kind: str | None
    top: int | None
    min_games: float
    search: str | None
    scale: str
    among: Collection[str] | None


def ranking(fit: Fit, view: View) -> pd.DataFrame:
    """The table behind `Fit.ranking`."""
    if view.scale not in _SCALES:
        raise unknown_name("scale", view.scale, _SCALES)
    if view.top is not None and view.top < 0:
        raise SettingError(f"top cannot be negative, and is {view.top}.")
    origin, unit = _SCALES[view.scale]
    column = None if view.type is None else fit.type_index(view.type, scored=True)
    score, variance = fit.beliefs(view.type)
    counts = fit.record.sum(axis=2) if column is None else fit.record[:, :, column]
    names = np.array(fit.entities, object)
    kinds = np.array([fit.kinds.get(name, "") for name in names] if fit.kinds else "", object)
    listed = counts[0] >= view.min_games
    if view.among is not None:
        listed &= pd.Index(names).isin(view.among)
    order = _ranked(fit, score, listed, kinds, view.kind)
    lead = score[order] - score.mean()

    table: dict[str, Any] = {"rank": np.arange(1, len(order) + 1), "entity": names[order]}
    table["score"] = origin + unit * anchor.shifted(fit, score, score)[order]
    ranges: dict[str, Any] = {}
    if view.intervals:
        se, ranges = _uncertainty(fit.errors, column, score, order)
        table |= interval(table["score"], unit * anchor.errors(fit, se)[order])
    whole = bool((counts % 1 == 0).all())
    table |= zip(COLUMNS, counts[:, order].astype(int if whole else float), strict=True)
    table["p_average"] = against_average(fit, lead, variance[order], column)
    # New columns go last, so that the earlier ones keep their places in CSV.
    p_best = {"p_best": ranges.pop("p_best")} if ranges else {}
    table |= ranges
    table["kind"] = kinds[order] if fit.kinds else ""
    table["last_played"] = _texts(fit.activity.last_played[order])
    table |= p_best
    if (series := fit.activity.series) is not None:
        table[fit.about.words.series] = series[order, -1 if column is None else column]
    table |= {name: values[order] for name, values in fit.tallies.items()}
    frame = pd.DataFrame(table)
    if view.search:
        frame = frame[frame["entity"].isin(_found(fit, view.search))].reset_index(drop=True)
    return frame.iloc[: view.top]


def leaders_note(fit: Fit, table: pd.DataFrame, view: Mapping[str, Any]) -> str | None:
    """The sentence behind `Fit.leaders_note`, for the whole of a ranking."""
    if len(table) < 2 or table["se"].isna().any():
        return None
    (first, second), score, se = table["entity"][:2], table["score"], table["se"]
    if view.get("type") is None:
        chance = fit.chance_better(first, second)
    else:
        chance = NormalDist().cdf((score[0] - score[1]) / math.hypot(se[0], se[1]))
    contenders = min(int((table["p_best"].cumsum() < _HOLDS_THE_BEST).sum()) + 1, len(table))
    if chance >= _SURE and contenders == 1:
        return None
    note = "The data cannot tell the leaders apart: the first is "
    if chance < _SURE:
        note += f"only {chance:.0%} sure to be better than the second"
    else:
        note += f"only {table['p_best'][0]:.0%} sure to be the best"
    if contenders > 2:
        return f"{note}, and any of {contenders:,} {fit.about.words.entities} could be the best."
    return f"{note}."


def notebook_html(fit: Fit) -> str:
    """The leaders, with the demo's notice, the note on them and the fit's warnings."""
    about, table = fit.about, fit.ranking(kind=fit.about.main_kind)
    shown = table.head(_NOTEBOOK_ROWS)[_NOTEBOOK_COLUMNS].dropna(axis=1, how="all")
    title = (
        f"{fit.model} on {fit.n_played:,} games: "
        f"the top {len(shown):,} of {len(table):,} {about.words.entities}"
    )
    return as_html(about.notice, title, shown, leaders_note(fit, table, {}), *fit.warnings)


def on_scale(log_odds: float, scale: str) -> float:
    """The inverse of `in_log_odds`."""
    origin, unit = _SCALES[scale]
    return origin + unit * log_odds


def in_log_odds(score: float, scale: str) -> float:
    """A score that was given on one of the scales."""
    if scale not in _SCALES:
        raise unknown_name("scale", scale, _SCALES)
    if not math.isfinite(score):
        raise SettingError(f"A score must be finite, not {score}.")
    origin, unit = _SCALES[scale]
    return (score - origin) / unit


def _ranked(fit: Fit, score: Floats, listed: Any, kinds: Any, kind: str | None) -> Ints:
    if kind is not None:
        if kind not in fit.kinds.values():
            raise unknown_name("kind", kind, set(fit.kinds.values()))
        listed = listed & (kinds == kind)
    # Scores that differ only by rounding keep the entities' order, which is by name.
    order = np.argsort(-score.round(9), kind="stable")
    return np.asarray(order[listed[order]])


def _uncertainty(
    errors: StandardErrors, column: int | None, score: Floats, order: Ints
) -> tuple[Floats, dict[str, Any]]:
    field = NormalScores(score, errors.score, errors.covariance, errors.factor)
    if column is not None and errors.type_score is not None:
        field = NormalScores(score, errors.type_score[:, column])
    se, field = field.se, field.among(order)
    names = ("rank_low", "rank_high", "p_best")
    if not len(order) or np.isnan(field.se).any():
        return se, dict.fromkeys(names, field.se)
    return se, dict(zip(names, field.standings(), strict=True))


def _texts(dates: Dates) -> Texts:
    distinct, place = np.unique(dates, return_inverse=True)
    return np.array([None if np.isnat(day) else str(day) for day in distinct], object)[place]


def _found(fit: Fit, search: str) -> set[str]:
    wanted = folded(search)
    return {entity for spelling, entity in fit.spellings.items() if wanted in folded(spelling)}
