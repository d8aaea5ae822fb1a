"""Joint draws from a fit: of the scores, and of the results of games."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.games import Games
from pairrank.models.results import anchor, forecast
from pairrank.models.results.rank_ranges import NormalScores
from pairrank.terms.base import Seats

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# A game's chances are tabulated at these shifts of z, in standard deviations of its draws.
_SHIFTS = np.linspace(-5, 5, 41)


def sample(fit: Fit, n: int, seed: int | None, games: Games | None) -> pd.DataFrame:
    """The table behind `Fit.sample`."""
    if n < 1:
        raise SettingError(f"The number of draws must be 1 or more, not {n}.")
    if np.isnan(fit.errors.score).any():
        raise SettingError(
            f"The model {fit.model!r} does not say how uncertain its scores are, so there is "
            "nothing to draw from. Fit another, such as ahpi or dynamic."
        )
    random = np.random.default_rng(seed)
    known = fit.errors
    normal = NormalScores(fit.estimates.score, known.score, known.covariance, known.factor)
    errors = normal.errors(n, random)
    if games is not None:
        return pd.DataFrame(_results(fit, games, errors, random))
    scores = fit.estimates.score + errors
    scores = anchor.shifted(fit, scores.T, scores.T).T
    return pd.DataFrame(scores, columns=pd.Index(fit.entities, name="entity"))


def _results(fit: Fit, games: Games, errors: Floats, random: np.random.Generator) -> Floats:
    """Each draw's scores move every game's z. What else is unknown of z varies game by game."""
    if games.ordered:
        raise SettingError("Results can be drawn for games between two sides, not for orders.")
    seats = Seats.of(games)
    names = [fit.spellings.get(name, name) for name in games.entities]
    place = pd.Index(fit.entities).get_indexer(pd.Index(names))[seats.entity]
    known = place >= 0
    entries = (seats.share[known], (seats.row[known], place[known]))
    shift = np.asarray(sparse.csr_array(entries, (len(games), len(fit.entities))) @ errors.T).T
    sd = np.sqrt((shift**2).mean(axis=0))

    def chances(own: Games) -> Floats:
        mean, variance = forecast.log_odds(fit, own)
        drawn = own.extra["sd"]
        rest = variance - drawn**2
        return np.array([fit.posterior.chances(own, mean + at * drawn, rest) for at in _SHIFTS])

    table = forecast.over_types(fit, attrs.evolve(games, extra={"sd": sd}), chances)
    lots = random.random(shift.shape)
    results = np.empty(shift.shape)
    for game in range(len(games)):
        win, draw = (
            np.interp(shift[:, game], _SHIFTS * sd[game], chance) for chance in table[:, :, game].T
        )
        results[:, game] = np.select([lots[:, game] < win, lots[:, game] < win + draw], [1, 0.5], 0)
    played = ~np.isnan(games.outcome)
    results[:, played] = games.outcome[played]
    return results
