"""Two forecasts that need no model. A model earns its place by beating them."""

from __future__ import annotations

import datetime as dt

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from pairrank.base.arrays import Dates, Floats, Ints
from pairrank.evaluation.folds import days_of
from pairrank.evaluation.forecasts import side_means
from pairrank.games import Games
from pairrank.games.entrants import as_pairs

# Every rate starts from this many imaginary games, so that none is 0 or 1.
_IMAGINARY_GAMES = 2


class BaseRate:
    """A's share of the wins in each type, whoever plays. On neutral ground it is one half."""

    name = "base rate"
    scores = None
    converged = True

    def __init__(self, games: Games) -> None:
        games = as_pairs(games)
        self._rates = {decisive: _rates_by_type(games, decisive) for decisive in (False, True)}

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """The rate of each game's type; the overall rate for a new type."""
        by_type, overall = self._rates[decisive]
        rates = np.array([by_type.get(name, overall) for name in games.types])
        return np.where(games.neutral, 0.5, rates[games.type])

    @staticmethod
    def online(games: Games, start: dt.date, decisive: bool) -> Floats:
        """The forecasts of a refit before each day from ``start``, by running sums."""
        days, weight = days_of(games), _counted(games, decisive) * ~games.neutral
        rates: Floats | float = 0.5
        for key in (np.zeros_like(games.type), games.type):
            wins, played = (_earlier(key, days, v) for v in (weight * games.outcome, weight))
            rates = _rate(wins, played, rates)
        return np.where(games.neutral, 0.5, rates)[days >= np.datetime64(start)]


class WinRate:
    """The naive ranking: each entity's share of wins, whatever the side, type or opponent."""

    name = "win rate"
    converged = True

    def __init__(self, games: Games) -> None:
        games = as_pairs(games)
        self._scores = {decisive: _log_odds(games, decisive) for decisive in (False, True)}
        self.scores = self._scores[False]

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """The odds of a win are the ratio of the two sides' own odds."""
        scores = self._scores[decisive].reindex(list(games.entities), fill_value=0.0)
        a, b = side_means(games, np.asarray(scores))
        return np.asarray(expit(a - b))

    @staticmethod
    def online(games: Games, start: dt.date, decisive: bool) -> Floats:
        """The forecasts of a refit before each day from ``start``, by running sums."""
        weight = _counted(games, decisive)
        wins = earlier_sums(games, weight * games.outcome, weight * (1 - games.outcome))
        played = earlier_sums(games, weight, weight)
        a, b = (logit(_rate(*counts)) for counts in zip(wins, played, strict=True))
        later = days_of(games) >= np.datetime64(start)
        return np.asarray(expit(games.a.mean(a) - games.b.mean(b))[later])


def earlier_sums(games: Games, for_a: Floats, for_b: Floats) -> tuple[Floats, Floats]:
    """For each member of each side, the total that it was given in the games of earlier days."""
    a, b = games.a, games.b
    totals = _earlier(
        np.concatenate([a.members, b.members]),
        days_of(games)[np.concatenate([a.rows, b.rows])],
        np.concatenate([a.per_member(for_a), b.per_member(for_b)]),
    )
    return totals[: len(a.members)], totals[len(a.members) :]


def _earlier(key: Ints, days: Dates, values: Floats) -> Floats:
    """For each value, the sum of those with its key and an earlier day."""
    cells = pd.Series(values).groupby([key, days.view(np.int64)])
    before = cells.sum().groupby(level=0).shift(fill_value=0).groupby(level=0).cumsum()
    return np.asarray(before, float)[cells.ngroup().to_numpy()]


def _rate(wins: Floats, played: Floats, expected: Floats | float = 0.5) -> Floats:
    return (wins + _IMAGINARY_GAMES * expected) / (played + _IMAGINARY_GAMES)


def _counted(games: Games, decisive: bool) -> Floats:
    return games.weight * (games.outcome != 0.5) if decisive else games.weight


def _rates_by_type(games: Games, decisive: bool) -> tuple[dict[str, float], float]:
    weight, size = _counted(games, decisive) * ~games.neutral, len(games.types)
    wins, played = (
        np.bincount(games.type, v, size).astype(float) for v in (weight * games.outcome, weight)
    )
    overall = float(_rate(wins.sum(), played.sum()))
    return dict(zip(games.types, _rate(wins, played, overall).tolist(), strict=True)), overall


def _log_odds(games: Games, decisive: bool) -> pd.Series[float]:
    weight, size = _counted(games, decisive), len(games.entities)
    wins, played = np.zeros(size), np.zeros(size)
    for side, share in ((games.a, games.outcome), (games.b, 1 - games.outcome)):
        wins += np.bincount(side.members, side.per_member(weight * share), size)
        played += np.bincount(side.members, side.per_member(weight), size)
    return pd.Series(logit(_rate(wins, played)), list(games.entities), float)
