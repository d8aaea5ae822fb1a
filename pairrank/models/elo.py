"""Elo, the online baseline."""

from __future__ import annotations

import datetime as dt
import math
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import SettingError
from pairrank.games import Games, Sides
from pairrank.likelihoods.base import sigmoid
from pairrank.models.arguments import as_games
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.inference import network
from pairrank.models.online import outcome_table, split_at
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.results.ranking import ELO_POINTS
from pairrank.solvers.elo import EloRunner, Schedule
from pairrank.tables.frames import Frame

_USUAL_K = 20.0
_TUNING_PASSES = 40


def _number_or_auto(value: str | float) -> str | float:
    if value == "auto":
        return value
    if isinstance(value, str) or not math.isfinite(value):
        raise SettingError(f"Elo's settings are 'auto' or a number of points, not {value!r}.")
    return float(value)


@attrs.frozen
class Elo(Model):
    """Elo (1978): each game, in date order, moves its players' scores by K times the surprise.

    Elo has no intervals.

    Parameters
    ----------
    k, advantage
        In Elo points, of which 400 are odds of ten to one. ``"auto"`` picks the value that best
        predicts each training game from those before it.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> pairrank.Elo(k=20).fit(games).ranking(scale="elo")["score"].round().tolist()
    [1510.0, 1490.0]
    """

    name = "elo"
    description = "Elo's online update, with K and the advantage tuned on the training games."

    k: str | float = attrs.field(default="auto", converter=_number_or_auto)
    advantage: str | float = attrs.field(default="auto", converter=_number_or_auto, kw_only=True)

    def __attrs_post_init__(self) -> None:
        if isinstance(self.k, float) and self.k <= 0:
            raise SettingError(f"Elo's K must be positive, not {self.k}.")

    def fit(self, games: Games | Frame) -> Fit:
        games = as_games(games)
        network.require_pairs(self.name, games)
        network.require_played(games)
        runner, k, advantage = self._tuned_on(games)
        notes = network.describe_groups(games.entities, network.groups(games))
        if 0 < (undated := int(np.isnat(games.date).sum())) < len(games):
            notes.append(f"Elo played the {undated:,} games without a date last, in file order.")
        return Fit.of(
            self,
            games,
            Posterior.of_scores(games, runner.scores(k, advantage), advantage),
            learned={"k": k * ELO_POINTS, "advantage": advantage * ELO_POINTS},
            notes=notes,
        )

    def forecast_online(self, games: Games, start: dt.date | str) -> pd.DataFrame:
        """Forecast each game from earlier days only, in one pass.

        Parameters
        ----------
        games
            The whole history. Those not yet played are forecast, and change nothing.
        start
            The first day to forecast. K and the advantage are tuned on the games before it.

        Returns
        -------
        The chances of ``win``, ``draw`` and ``loss`` for each game from ``start`` on, in the
        given order. Elo counts a draw as half a win, so ``draw`` is zero.

        Examples
        --------
        >>> games = pairrank.simulate(2000, 8).games
        >>> pairrank.Elo().forecast_online(games, "2024-01-01").shape
        (399, 3)
        """
        network.require_pairs(self.name, games)
        training, is_later = split_at(games, start)
        _, k, advantage = self._tuned_on(training)
        order, leads = np.argsort(games.date, kind="stable"), np.empty(len(games))
        leads[order] = EloRunner(schedule(games)).leads(
            k, advantage, games.date[order].view(np.int64)
        )
        win = sigmoid(leads[is_later])
        return outcome_table(win, np.zeros(len(win)))

    def _tuned_on(self, games: Games) -> tuple[EloRunner, float, float]:
        """K and the advantage, in log odds."""
        free = np.array([self.k == "auto", self.advantage == "auto" and not games.neutral.all()])
        k = _USUAL_K if isinstance(self.k, str) else self.k
        advantage = 0.0 if isinstance(self.advantage, str) else self.advantage
        values = np.array([math.log(k / ELO_POINTS), advantage / ELO_POINTS])
        runner = EloRunner(schedule(games), _TUNING_PASSES if free.any() else 1)
        if free.any():
            values = _tuned(runner, values, free)
        return runner, math.exp(values[0]), float(values[1])


def _tuned(runner: EloRunner, usual: Floats, free: Bools) -> Floats:
    """Log K and the advantage. A mild pull to the usual values decides where games do not."""
    from scipy.optimize import minimize

    def values(changes: Floats) -> Floats:
        return usual + np.eye(2)[:, free] @ changes

    def loss(changes: Floats) -> float:
        log_k, advantage = values(changes)
        return runner.loss(math.exp(log_k), advantage) + float(changes @ changes) / 4

    start = np.zeros(int(free.sum()))
    bounds = [(-5, 5)] * len(start)
    return values(minimize(loss, start, method="L-BFGS-B", jac="3-point", bounds=bounds).x)


def schedule(games: Games) -> Schedule:
    """The games in date order, with the undated last. One not yet played has no weight."""
    a, b, weight = games.a, games.b, games.weight
    if (is_unplayed := np.isnan(games.outcome)).any():
        weight = np.where(is_unplayed, 0.0, weight)
    columns: list[Any] = [games.outcome, weight, games.neutral]
    days = games.date.view(np.int64)
    if (days[1:] < days[:-1]).any() or np.isnat(games.date[0]) != np.isnat(games.date[-1]):
        order = np.argsort(games.date, kind="stable")
        a, b, columns = a.take(order), b.take(order), [column[order] for column in columns]
    return Schedule(len(games.entities), a.members, _starts(a), b.members, _starts(b), *columns)


def _starts(sides: Sides) -> Ints:
    if sides.offsets is None:
        return np.arange(len(sides) + 1, dtype=np.int32)
    return sides.offsets.astype(np.int32)
