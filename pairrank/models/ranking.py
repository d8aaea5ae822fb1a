"""A fit as tables: the ranking, and the parameters by type."""

from __future__ import annotations

import math
from collections.abc import Mapping
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Floats, Ints
from pairrank.errors import SettingError, unknown_name
from pairrank.models import record
from pairrank.models.about import folded
from pairrank.models.estimates import Errors
from pairrank.models.ranks import Z_95, rank_ranges
from pairrank.solvers.likelihood import average, win_probability

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

#: Elo points in one unit of log odds.
ELO_POINTS = 400 / math.log(10)
_SURE = 0.95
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
    order = _ranked(fit, score, counts[0] >= view.min_games, kinds, view.kind)
    valence = fit.estimates.valence
    q = np.average(valence, weights=fit.type_games) if column is None else valence[column]
    lead = score[order] - score.mean()

    table: dict[str, Any] = {"rank": np.arange(1, len(order) + 1), "entity": names[order]}
    table["score"] = origin + unit * score[order]
    ranges: dict[str, Any] = {}
    if view.intervals:
        se, ranges = _uncertainty(fit.errors, column, score, order)
        table |= interval(table["score"], unit * se)
    whole = bool((counts % 1 == 0).all())
    table |= zip(record.COLUMNS, counts[:, order].astype(int if whole else float), strict=True)
    table["p_average"] = average(lambda z: win_probability(z, q), lead, variance[order])
    table |= ranges
    table["kind"] = kinds[order] if fit.kinds else ""
    if (history := fit.estimates.history) is not None:
        latest = history.month[np.flatnonzero(np.diff(history.owner, append=-1))]
        table["last_played"] = latest[order].astype("datetime64[M]").astype(str)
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
    if chance >= _SURE:
        return None
    contenders = int((table["rank_low"] == 1).sum())
    words = fit.about.words
    note = f"The data cannot tell the leaders apart: the first is only {chance:.0%} sure to be "
    note += "better than the second"
    if contenders > 2:
        return f"{note}, and any of {contenders:,} {words.entities} could be the best."
    return f"{note}."


def parameters(fit: Fit, intervals: bool) -> pd.DataFrame:
    """The table behind `Fit.parameters`."""
    estimates, games = fit.estimates, fit.type_games
    table: dict[str, Any] = {"games": games.astype(int) if (games % 1 == 0).all() else games}
    for name in ("advantage", "valence"):
        table[name] = getattr(estimates, name)
        if intervals:
            table |= interval(table[name], getattr(fit.errors, name), f"{name}_")
    if intervals:
        table |= {end: table[end].clip(0, 1) for end in ("valence_low", "valence_high")}
    if estimates.draw is not None:
        table["p_draw"] = 1 / (1 + 2 * np.exp(-estimates.draw))
    return pd.DataFrame(table, index=pd.Index(fit.types, name="type"))


def interval(value: Floats, se: Floats, prefix: str = "") -> dict[str, Floats]:
    """The columns of a 95 % interval."""
    ends = {"se": se, "low": value - Z_95 * se, "high": value + Z_95 * se}
    return {prefix + name: column for name, column in ends.items()}


def _ranked(fit: Fit, score: Floats, listed: Any, kinds: Any, kind: str | None) -> Ints:
    if kind is not None:
        if kind not in fit.kinds.values():
            raise unknown_name("kind", kind, set(fit.kinds.values()))
        listed = listed & (kinds == kind)
    # Scores that differ only by rounding keep the entities' order, which is by name.
    order = np.argsort(-score.round(9), kind="stable")
    return np.asarray(order[listed[order]])


def _uncertainty(
    errors: Errors, column: int | None, score: Floats, order: Ints
) -> tuple[Floats, dict[str, Any]]:
    se, covariance = errors.score[order], errors.covariance
    if column is not None and errors.type_score is not None:
        se, covariance = errors.type_score[order, column], None
    if not len(se) or np.isnan(se).any():
        return se, {"rank_low": se, "rank_high": se}
    among = None if covariance is None else covariance[np.ix_(order, order)]
    best, worst = rank_ranges(score[order], se, among)
    return se, {"rank_low": best, "rank_high": worst}


def _found(fit: Fit, search: str) -> set[str]:
    wanted = folded(search)
    return {entity for spelling, entity in fit.spellings.items() if wanted in folded(spelling)}
