"""A fit's effects and voters as tables of text, for the terminal and the page alike."""

from __future__ import annotations

import math
from collections.abc import Iterable

import pandas as pd

from pairrank.advice.phrases import count, spoken
from pairrank.base.intervals import Z_95
from pairrank.models.fit import Fit

_NAMED = ("covariates", "groups")
_FEWEST = 3


def clearest(fit: Fit, effects: pd.DataFrame, most: int) -> pd.DataFrame:
    """About ``most`` rows, with each term that the user named, and the clearest of the rest.

    A domain's own terms have hundreds of levels, of which only the clear ones are worth a row.
    """
    if len(effects) <= most:
        return effects
    clarity = (effects["estimate"] / effects.get("se", 1)).abs().fillna(effects["estimate"].abs())
    table = effects.assign(clarity=clarity).sort_values("clarity", ascending=False, kind="stable")
    # Terms take turns, so that one with many levels does not crowd out the others.
    table["turn"] = table.groupby("term").cumcount()
    named = table["term"].isin([n for key in _NAMED for n in fit.settings.get(key) or ()])
    named |= fit.about.plugin is None
    clear = table["clarity"] >= min(Z_95, table["clarity"].iloc[:_FEWEST].min())
    table = table.assign(needed=named & (table["turn"] == 0))[named | clear]
    table = table.sort_values(["needed", "turn"], ascending=[False, True], kind="stable")
    return effects.loc[table.index[: max(most, int(table["needed"].sum()))]].sort_index()


def cells(effects: pd.DataFrame) -> dict[str, Iterable[str]]:
    """A covariate's effect is for one unit of it, so it may need many decimals."""
    estimates, intervals = [], []
    for estimate, low, high in effects.reindex(columns=["estimate", "low", "high"]).to_numpy(float):
        size = abs(estimate) if math.isnan(low) else (high - low) / 2
        digits = min(max(2, 1 - math.floor(math.log10(size))), 12) if 0 < size < math.inf else 2
        estimates.append(f"{estimate:+z.{digits}f}")
        intervals.append("" if math.isnan(low) else f"{low:z.{digits}f} to {high:z.{digits}f}")
    table: dict[str, Iterable[str]] = {"term": list(map(spoken, effects["term"]))}
    if (levels := effects["level"].fillna("")).any():
        table["level"] = [spoken(str(level)) for level in levels]
    table["effect"] = estimates
    return table | {"95% interval": intervals} if any(intervals) else table


def voter_cells(fit: Fit, most: int) -> dict[str, Iterable[str]]:
    """The least reliable of the careless and contrary voters. Empty if there are none."""
    voters = fit.voters()
    rows = voters[voters["verdict"] != ""][:most]
    ends = zip(rows["low"], rows["high"], strict=True)
    table: dict[str, Iterable[str]] = {
        "voter": list(rows["voter"]),
        "verdict": list(rows["verdict"]),
        "votes": list(map(count, rows["votes"])),
        "reliability": [f"{value:z.2f}" for value in rows["reliability"]],
        "95% interval": [f"{low:z.2f} to {high:z.2f}" for low, high in ends],
    }
    return table if len(rows) else {}
