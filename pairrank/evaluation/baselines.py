"""Two forecasts that need no model. A model earns its place by beating them."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from pairrank.arrays import Floats
from pairrank.evaluation.forecasts import side_means
from pairrank.games import Games

# Every rate starts from this many imaginary games, so that none is 0 or 1.
_IMAGINARY_GAMES = 2


class BaseRate:
    """A's share of the wins in each type, whoever plays. On neutral ground it is one half."""

    name = "base rate"
    scores = None
    converged = True

    def __init__(self, games: Games) -> None:
        self._rates = {decisive: _rates_by_type(games, decisive) for decisive in (False, True)}

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """The rate of each game's type; the overall rate for a new type."""
        by_type, overall = self._rates[decisive]
        rates = np.array([by_type.get(name, overall) for name in games.types])
        return np.where(games.neutral, 0.5, rates[games.type])


class WinRate:
    """The naive ranking: each entity's share of wins, whatever the side, type or opponent."""

    name = "win rate"
    converged = True

    def __init__(self, games: Games) -> None:
        self._scores = {decisive: _log_odds(games, decisive) for decisive in (False, True)}
        self.scores = self._scores[False]

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """The odds of a win are the ratio of the two sides' own odds."""
        scores = self._scores[decisive].reindex(list(games.entities), fill_value=0.0)
        a, b = side_means(games, np.asarray(scores))
        return np.asarray(expit(a - b))


def _counted(games: Games, decisive: bool) -> Floats:
    return games.weight * (games.outcome != 0.5) if decisive else games.weight


def _rates_by_type(games: Games, decisive: bool) -> tuple[dict[str, float], float]:
    weight = _counted(games, decisive) * ~games.neutral
    wins = np.bincount(games.type, weight * games.outcome, len(games.types))
    played = np.bincount(games.type, weight, len(games.types))
    overall = (wins.sum() + _IMAGINARY_GAMES / 2) / (played.sum() + _IMAGINARY_GAMES)
    rates = (wins + _IMAGINARY_GAMES * overall) / (played + _IMAGINARY_GAMES)
    return dict(zip(games.types, rates.tolist(), strict=True)), float(overall)


def _log_odds(games: Games, decisive: bool) -> pd.Series[float]:
    weight, size = _counted(games, decisive), len(games.entities)
    wins, played = np.full(size, _IMAGINARY_GAMES / 2), np.full(size, float(_IMAGINARY_GAMES))
    for side, share in ((games.a, games.outcome), (games.b, 1 - games.outcome)):
        wins += np.bincount(side.members, side.per_member(weight * share), size)
        played += np.bincount(side.members, side.per_member(weight), size)
    return pd.Series(logit(wins / played), list(games.entities), float)
