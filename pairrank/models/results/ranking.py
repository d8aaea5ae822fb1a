"""A fit's ranking as a table."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import pandas as pd
from scipy.special import ndtr

from pairrank.base.arrays import Dates, Floats, Ints, Texts
from pairrank.base.errors import SettingError, unknown_name
from pairrank.base.intervals import interval
from pairrank.base.name_search import search as search_names
from pairrank.base.notebook import as_html
from pairrank.games.pairing import UNKNOWN
from pairrank.interface.measure import RATIO, WINS
from pairrank.models.posterior.counts import COLUMNS
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.results import anchor
from pairrank.models.results.forecast import against_average
from pairrank.models.results.rank_ranges import NormalScores
from pairrank.models.results.scales import ELO_POINTS as ELO_POINTS
from pairrank.models.results.scales import on_scale, points_a_unit

if TYPE_CHECKING:
    from pairrank.models.fit import Fit
    from pairrank.models.panel.record import Panel

_NOTEBOOK_ROWS = 20
_NOTEBOOK_COLUMNS = ["rank", "entity", "score", "low", "high", "rank_low", "rank_high", "p_best"]
_NOTEBOOK_COLUMNS += ["games", "wins", "draws", "losses"]
_SURE = 0.95
# The first so many of a ranking "could be the best" if one of them is, with this probability.
_HOLDS_THE_BEST = 0.9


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
    if view.top is not None and view.top < 0:
        raise SettingError(f"top cannot be negative, and is {view.top}.")
    column = None if view.type is None else fit.type_index(view.type, scored=True)
    unit = points_a_unit(fit, view.scale, column if fit.by_type else None)
    score, variance = fit.beliefs(view.type)
    counts = fit.record.sum(axis=2) if column is None else fit.record[:, :, column]
    names = np.array(fit.entities, object)
    kinds = np.array([fit.kinds.get(name, "") for name in names] if fit.kinds else "", object)
    listed = counts[0] >= view.min_games
    if view.among is not None:
        listed &= pd.Index(names).isin(view.among)
    else:
        listed &= names != UNKNOWN
    order = _ranked(fit, score, listed, kinds, view.kind)
    lead = score[order] - score[counts[0] > 0 if fit.by_type else slice(None)].mean()

    table: dict[str, Any] = {"rank": np.arange(1, len(order) + 1), "entity": names[order]}
    origin, place = anchor.origin(fit, score)
    table["score"] = on_scale(place, view.scale) + unit * (score[order] - origin)
    ranges: dict[str, Any] = {}
    if view.intervals:
        errors = fit.errors.in_type(column)
        ranges = _standings(errors, score, order)
        table |= interval(table["score"], unit * anchor.score_errors(fit, errors)[order])
    whole = bool((counts % 1 == 0).all())
    table |= zip(COLUMNS, counts[:, order].astype(int if whole else float), strict=True)
    # A team's score is its members' mean, and the others are average.
    share = 1 / fit.side_size
    table["p_average"] = against_average(fit, share * lead, share**2 * variance[order], column)
    # New columns go last, so that the earlier ones keep their places in CSV.
    p_best = {"p_best": ranges.pop("p_best")} if ranges else {}
    table |= ranges
    table["kind"] = kinds[order] if fit.kinds else ""
    table["last_played"] = _texts(fit.activity.last_played[order])
    table |= p_best
    if (series := fit.activity.series) is not None:
        table[fit.about.words.series] = series[order, -1 if column is None else column]
    table |= {name: values[order] for name, values in fit.tallies.items()}
    if view.intervals:
        table["p_above_average"] = above_average(fit, view.type)[order]
    frame = pd.DataFrame(table)
    if view.search:
        frame = frame[frame["entity"].isin(named_like(fit, view.search))].reset_index(drop=True)
    return frame.iloc[: view.top]


def by_measure(fit: Fit, panel: Panel, measure: str, view: View) -> pd.DataFrame:
    """`Fit.ranking` of a fit that is ranked by one of its panel's measures."""
    if view.type is not None or view.scale != "logit":
        raise SettingError(f"A ranking by {measure} has no scores by type, and no other scale.")
    rows = panel.table[panel.table[f"{measure}_count"] >= view.min_games]
    if view.kind is not None:
        rows = rows[rows["kind"] == view.kind]
    if view.among is not None:
        rows = rows[rows["entity"].isin(view.among)]
    table = attrs.evolve(panel, table=rows).ranking(measure, panel.usual_side)
    if view.search:
        table = table[table["entity"].isin(named_like(fit, view.search))].reset_index(drop=True)
    return table.iloc[: view.top]


def above_average(fit: Fit, type_: str | None) -> Floats:
    """The chance that each true score is above the mean of its kind."""
    column = None if type_ is None else fit.type_index(type_)
    score = fit.beliefs(type_)[0]
    has_played = fit.record[0][:, column] > 0 if column is not None and fit.by_type else True
    kinds = [fit.kinds.get(name, "") for name in fit.entities]
    mean = pd.Series(np.where(has_played, score, np.nan)).groupby(kinds).transform("mean")
    lead = score - mean.fillna(score.mean()).to_numpy()
    return np.asarray(ndtr(lead / np.maximum(fit.errors.in_type(column).score, 1e-12)))


def leaders_note(fit: Fit, table: pd.DataFrame, view: Mapping[str, Any]) -> str | None:
    """The sentence behind `Fit.leaders_note`, for the whole of a ranking."""
    if len(table) < 2 or table["se"].isna().any():
        return None
    first, second = map(fit.entities.index, table["entity"][:2])
    type_ = view.get("type")
    score = fit.beliefs(type_)[0]
    errors = fit.errors.in_type(None if type_ is None else fit.type_index(type_))
    se = max(float(errors.of_gap(first, second)), 1e-12)
    chance = NormalDist().cdf((score[first] - score[second]) / se)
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
    about = fit.about
    table = fit.ranking(kind=fit.about.main_kind)
    if fit.panel is not None and fit.measure != WINS:
        shown = table.head(_NOTEBOOK_ROWS)[["rank", "entity", fit.panel.noun, *RATIO]]
        return as_html(about.notice, f"Ranked by {fit.measure}", shown, *fit.panel.notes)
    shown = table.head(_NOTEBOOK_ROWS)[_NOTEBOOK_COLUMNS].dropna(axis=1, how="all")
    title = (
        f"{fit.model} on {fit.n_played:,} games: "
        f"the top {len(shown):,} of {len(table):,} {about.words.entities}"
    )
    return as_html(about.notice, title, shown, leaders_note(fit, table, {}), *fit.warnings)


def _ranked(fit: Fit, score: Floats, listed: Any, kinds: Any, kind: str | None) -> Ints:
    if kind is not None:
        if kind not in fit.kinds.values():
            raise unknown_name("kind", kind, set(fit.kinds.values()))
        listed = listed & (kinds == kind)
    # Scores that differ only by rounding keep the entities' order, which is by name.
    order = np.argsort(-score.round(9), kind="stable")
    return np.asarray(order[listed[order]])


def _standings(errors: StandardErrors, score: Floats, order: Ints) -> dict[str, Any]:
    field = NormalScores(score, errors.score, errors.covariance, errors.factor).among(order)
    names = ("rank_low", "rank_high", "p_best")
    if not len(order) or np.isnan(field.se).any():
        return dict.fromkeys(names, field.se)
    return dict(zip(names, field.standings(), strict=True))


def _texts(dates: Dates) -> Texts:
    distinct, place = np.unique(dates, return_inverse=True)
    return np.array([None if np.isnat(day) else str(day) for day in distinct], object)[place]


def named_like(fit: Fit, search: str) -> set[str]:
    """The entities that this text finds, in any of their spellings."""
    return search_names(search, fit.all_spellings)
