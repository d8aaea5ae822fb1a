"""A fit's other numbers as tables: the parameters by type, and the effects of its context."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.intervals import interval
from pairrank.models.posterior.keyed import one_of_each_type

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# Luck is ruled out where every valence's interval lies above this.
_LITTLE_LUCK = 0.95


def parameters(fit: Fit, intervals: bool) -> pd.DataFrame:
    """The table behind `Fit.parameters`."""
    estimates = fit.estimates
    games = fit.type_games
    table: dict[str, Any] = {"games": games.astype(int) if (games % 1 == 0).all() else games}
    for name in ("advantage", "valence"):
        table[name] = getattr(estimates, name)
        if intervals:
            table |= interval(table[name], getattr(fit.errors, name), f"{name}_")
    if intervals:
        if (least := fit.errors.least_valence) is not None:
            table["valence_low"] = np.minimum(table["valence_low"], least)
        table |= {end: table[end].clip(0, 1) for end in ("valence_low", "valence_high")}
    if fit.has_draws:
        table["p_draw"] = draws_between_equals(fit)
    for one in fit.posterior.parameters:
        if one.by == "type" and one.name not in ("valence", "draw"):
            table[one.name] = fit.posterior.values[one.name]
    return pd.DataFrame(table, index=pd.Index(fit.types, name="type"))


def draws_between_equals(fit: Fit) -> Floats:
    """By type, the chance of a draw where z is zero."""
    zeros = np.zeros(len(fit.types))
    return np.asarray(fit.posterior.chances(one_of_each_type(fit.types), zeros, zeros)[1])


def effects(fit: Fit, intervals: bool) -> pd.DataFrame:
    """The table behind `Fit.effects`."""
    terms: list[str] = []
    levels: list[str] = []
    estimates = [np.zeros(0)]
    errors = [np.zeros(0)]
    for fitted in fit.posterior.terms:
        term = fitted.term
        known = fitted.coefficients
        if (listed := term.effects(known.keys)) is not None:
            terms = [*terms, *listed.terms]
            levels = [*levels, *listed.levels]
            estimates.append(known.mean / listed.unit)
            if intervals:
                errors.append(fit.errors.effects.get(term.name, np.nan * known.mean) / listed.unit)
    table: dict[str, Any] = {"term": terms, "level": levels, "estimate": np.concatenate(estimates)}
    if intervals:
        table |= interval(table["estimate"], np.concatenate(errors))
    return pd.DataFrame(table)


def luck_note(fit: Fit) -> str | None:
    """The sentence behind `Fit.luck_note`."""
    if fit.p_luck is None or (fit.estimates.valence < 1).any():
        return None
    least = float(parameters(fit, intervals=True)["valence_low"].min())
    if least >= _LITTLE_LUCK:
        return None
    return (
        f"These {fit.about.words.contests} cannot tell luck from closer scores, so none is "
        f"assumed. The valence could be as low as {least:.2f}, and the intervals allow for that."
    )
