"""Each entrant's chance to win an event."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.games import TEAM_SEPARATOR, Games
from pairrank.games.entrants import Entrants, has_fields
from pairrank.likelihoods.quadrature import rule_for
from pairrank.models.inference.order_rows import entrant_seats
from pairrank.models.results import forecast
from pairrank.terms.base import Seats

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# The log of the winning time is integrated in steps of this length, over this range around that
# of the field's strength, and further by so many standard deviations.
_STEP = 0.5
_EARLIEST = -12.0
_LATEST = 3.0
_REACH = 4.0


def predict_winners(fit: Fit, games: Games) -> pd.DataFrame:
    """The table behind `Fit.predict_winners`."""
    entrants = Entrants.of(games)
    if has_fields(games):
        if (fit.estimates.valence < 1).any():
            raise SettingError("A fit with luck forecasts pairs only. Fit it with --no-valence.")
        if fit.posterior.likelihood.unit_name != "log odds":
            raise SettingError("This likelihood forecasts pairs only. Leave out --likelihood.")
        ahead = forecast.over_types(fit, games, lambda own: _chances(fit, own))
        p_win = ahead[entrants.is_last.astype(int), entrants.row]
    else:
        share = fit.predict(games)
        p_win = np.column_stack([share, 1 - share]).ravel()
    names = np.array(games.entities, object)[entrants.sides.members]
    if (offsets := entrants.sides.offsets) is not None:
        names = np.array([TEAM_SEPARATOR.join(team) for team in np.split(names, offsets[1:-1])])
    table = {"id": games.ids[entrants.row], "entrant": names, "p_win": p_win, "won": entrants.won}
    order = np.lexsort((pd.factorize(names, sort=True)[0], -p_win.round(12), entrants.event))
    return pd.DataFrame(table).iloc[order].reset_index(drop=True)


def _chances(fit: Fit, games: Games) -> Floats:
    """Two rows: the chances of side a and of side b to win the whole event."""
    entrants = Entrants.of(games)
    seats = Seats.of(games)
    entrant, share = entrant_seats(entrants, seats)
    strength, strength_variance = fit.posterior.strength(seats)
    mean = np.bincount(entrant, share * strength).astype(float)
    variance = np.bincount(entrant, share**2 * strength_variance).astype(float)
    for fitted in fit.posterior.context:
        mean += entrants.levels(fitted.forecast(games)[0])
    chances = _race(entrants, mean, variance)
    ahead = np.flatnonzero(~entrants.is_last)
    return np.array([chances[ahead], chances[ahead + 1]])


def _race(entrants: Entrants, mean: Floats, variance: Floats) -> Floats:
    """Each finishes after an exponential time of rate exp(z), for a normal z; the first wins."""
    event = entrants.event
    sd = np.sqrt(variance)
    mean = mean - np.logaddexp.reduceat(mean, entrants.starts)[event]
    chances = np.exp(mean)
    if sd.any():
        points, masses = rule_for(max(float(variance.max()), 2.0))
        rates = np.exp(mean + points[:, None] * sd)
        reach = _REACH * sd.max()
        chances[:] = 0
        for time in np.exp(np.arange(_EARLIEST - reach, _LATEST + reach, _STEP)):
            running = np.exp(-time * rates)
            survival = np.maximum(masses @ running, 1e-300)
            nobody_yet = np.exp(np.bincount(event, np.log(survival)))[event]
            chances += time * (masses @ (running * rates)) / survival * nobody_yet
    return np.asarray(chances / np.bincount(event, chances)[event])
