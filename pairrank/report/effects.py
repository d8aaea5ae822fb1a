"""The effects of a fit's other terms as a table of text, for the terminal and the page alike."""

from __future__ import annotations

import math
from collections.abc import Iterable

import pandas as pd

from pairrank.advice.phrases import spoken
from pairrank.models.fit import Fit


def clearest(fit: Fit, effects: pd.DataFrame, most: int) -> pd.DataFrame:
    """About ``most`` rows: each covariate that the user named, and every term's clearest levels."""
    if len(effects) <= most:
        return effects
    reading = fit.about.reading
    table = effects.assign(clarity=(effects["estimate"] / effects["se"]).abs().fillna(0))
    table = table.sort_values("clarity", ascending=False, kind="stable")
    # Terms take turns, so that one with a hundred levels does not crowd out the others.
    table["turn"] = table.groupby("term").cumcount()
    named = table["term"].isin([*reading.get("covariates", ()), *reading.get("groups", ())])
    needed = named & (table["turn"] == 0)
    table = table[needed | named | (table["clarity"] >= 1)].assign(needed=needed)
    table = table.sort_values(["needed", "turn"], ascending=[False, True], kind="stable")
    return effects.loc[table.index[: max(most, int(needed.sum()))]].sort_index()


def cells(effects: pd.DataFrame) -> dict[str, Iterable[str]]:
    """A covariate's effect is for one unit of it, so it may need many decimals."""
    estimates, intervals = [], []
    for estimate, low, high in effects[["estimate", "low", "high"]].to_numpy(float):
        size = abs(estimate) if math.isnan(low) else (high - low) / 2
        digits = min(max(2, 1 - math.floor(math.log10(size))), 12) if 0 < size < math.inf else 2
        estimates.append(f"{estimate:+z.{digits}f}")
        intervals.append("" if math.isnan(low) else f"{low:z.{digits}f} to {high:z.{digits}f}")
    table: dict[str, Iterable[str]] = {"term": list(effects["term"])}
    if (levels := effects["level"].fillna("")).any():
        table["level"] = [spoken(str(level)) for level in levels]
    return table | {"effect": estimates, "95% interval": intervals}
