"""A fit's effects and voters as tables of text, for the terminal and the page alike."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from pairrank.advice.phrases import count, spoken, the
from pairrank.base.intervals import Z_95
from pairrank.games.attributes import covariate_form
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.models.results.forecast import against_average
from pairrank.report import page_scores
from pairrank.terms.base import Term
from pairrank.terms.covariate import Covariate
from pairrank.terms.pools import EntryPools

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
        digits = _digits(estimate, low, high)
        estimates.append(f"{estimate:+z.{digits}f}")
        intervals.append("" if math.isnan(low) else f"{low:z.{digits}f} to {high:z.{digits}f}")
    table: dict[str, Iterable[str]] = {"term": list(map(spoken, effects["term"]))}
    if (levels := effects["level"].fillna("")).any():
        table["level"] = [spoken(str(level)) for level in levels]
    table["effect"] = estimates
    return table | {"95% interval": intervals} if any(intervals) else table


def _digits(estimate: float, low: float, high: float, fewest: int = 2) -> int:
    size = abs(estimate) if math.isnan(low) else (high - low) / 2
    if not 0 < size < math.inf:
        return fewest
    return min(max(fewest, 1 - math.floor(math.log10(size))), 12)


def explained(fit: Fit, effects: pd.DataFrame, words: Words) -> pd.DataFrame:
    """For the page: each effect for a step that one can picture, and what it does to a chance."""
    terms: dict[str, tuple[Term, float]] = {}
    for fitted in fit.posterior.terms:
        if (listed := fitted.term.effects(fitted.coefficients.keys)) is not None:
            units = np.broadcast_to(listed.unit, len(listed.terms))
            terms |= {n: (fitted.term, float(u)) for n, u in zip(listed.terms, units, strict=True)}
    points = page_scores.unit(fit)
    digits = page_scores.digits(fit)
    rows = []
    for row in effects.to_dict("records"):
        term, spread = terms[row["term"]]
        what, level, step = _in_words(term, row["term"], str(row["level"] or ""), spread)
        each = np.array([row.get(name, np.nan) for name in ("estimate", "low", "high")], float)
        estimate, low, high = step * each
        if level.endswith(" more"):
            one, least, most = points * each
            level += f", at {one:+z.{_digits(one, least, most, digits)}f} each"
        effect = f"{points * estimate:+z.{digits}f}"
        if not math.isnan(low):
            effect += f" ({points * low:z.{digits}f} to {points * high:z.{digits}f})"
        chance = against_average(fit, np.array([estimate]), None, None)[0]
        helps_own = term.in_score or row["term"] == "team size"
        who = "whoever has it" if helps_own else the(words.side_a)
        who = "one who began there" if isinstance(term, EntryPools) else who
        rows.append((what, level, effect, f"50% becomes {chance:.0%} for {who}"))
    return pd.DataFrame(rows, columns=["what", "for", "effect", "example"])


def _in_words(term: Term, name: str, level: str, spread: float) -> tuple[str, str, float]:
    """What an effect is of, for what it is shown, and how many of its units that is."""
    if isinstance(term, EntryPools):
        return "where it began", spoken(level if not term.are_types else f"in {level}"), 1
    if level:
        return spoken(name), spoken(level).replace("+", " and "), 1
    step = 1.0 if 0.3 <= spread <= 3 else float(f"{spread:.0e}")
    amount = f"{step:,.12g} more"
    if not isinstance(term, Covariate):
        return spoken(name), amount if spread != 1 else "", step
    first, *second = map(spoken, term.sources)
    what = f"{first} against {second[0]}" if second else first
    if form := covariate_form(term.attribute, term.sources):
        return what, "twice as much", math.log(2) if form == "log" else 1 / 3
    return what, amount, step


def voter_cells(fit: Fit, most: int | None = None) -> dict[str, Iterable[str]]:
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
