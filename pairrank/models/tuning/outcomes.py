"""Learning the dynamic model's settings from who won."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import Derivatives, Likelihood
from pairrank.likelihoods.calibrated import LENGTH, Calibrated
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.likelihoods.quadrature import average, hermite
from pairrank.models.tuning.daily_design import DailyDesign
from pairrank.solvers.bhhh import Hyperparameter, Values, ascend
from pairrank.solvers.kalman import Normal, Sites, matched_sites, moments
from pairrank.solvers.prior import Prior
from pairrank.terms.base import Term
from pairrank.terms.time import ScoresInTime

# All are logarithms. A noise near 1.8 is what makes z log odds.
_PULL = Hyperparameter(math.log(0.1), 1.5, math.log(1e-3), math.log(20))
_OFF_SEASON = Hyperparameter(math.log(0.3), 1.5, math.log(1e-3), math.log(20))
NOISE, _DRAW = Hyperparameter(math.log(1.8), 0.25), Hyperparameter(-0.5, 2.0)
_SCALE, _LENGTH = Hyperparameter(0.0, 0.1), Hyperparameter(0.0, 0.3)
# How far a type's log odds of a draw are expected to lie from those of all types.
_DRAW_SPREAD = 0.3
# A sport changes, so only so many of the latest games judge the settings.
_JUDGING = 20_000
_MOST_LENGTHS = 6
RULE = hermite(5)


def with_settings(term: Term, values: Values) -> Term:
    """The term with the pull and off-season among these values, if it moves in time."""
    if not isinstance(term, ScoresInTime):
        return term
    off_season = math.exp(values.get("off_season", -math.inf))
    return attrs.evolve(term, pull=math.exp(values["pull"]), off_season=off_season)


def usual_values(settings: Mapping[str, Hyperparameter]) -> Values:
    """Where a search starts."""
    return {name: setting.usual for name, setting in settings.items()}


class Tuner:
    """Learns from who won."""

    def __init__(self, daily: DailyDesign, draws: bool) -> None:
        self.daily, self.games, self.draws = daily, daily.games, draws
        self.judged = slice(-_JUDGING, None)
        self.weight = daily.weight[self.judged]
        self.sites = Sites(*np.zeros((2, len(self.games))))
        self.dynamics = {"pull": _PULL} | {
            name: Hyperparameter(math.log(width), 1.5, math.log(width / 50), math.log(width * 10))
            for name, width in daily.usual_widths.items()
        }
        if any(getattr(term, "break_day", None) is not None for term in daily.terms):
            self.dynamics["off_season"] = _OFF_SEASON
        self.log_se: Values = {}
        self.drawing = {"draw": _DRAW} if draws else {}
        self.lengths: dict[str, Bools] = {}
        if LENGTH in self.games.attributes:
            texts = as_texts(self.games.attributes[LENGTH])[self.judged]
            names, counts = np.unique(texts[texts != ""], return_counts=True)
            if len(names) <= _MOST_LENGTHS:
                rarer = names[np.argsort(-counts, kind="stable")[1:]]
                self.lengths = {name: texts == name for name in rarer}
        self.calibration = self.drawing | {f"length {name}": _LENGTH for name in self.lengths}

    def run(self) -> tuple[Values, Likelihood]:
        settings, calibration = self.dynamics | self.drawing, self.calibration | {"scale": _SCALE}
        values = usual_values(settings)
        self.sites = self.daily.settled(self.prior(values), partial(self.outcomes, values), 2)

        def objective(centre: Values) -> Callable[[Values], Floats]:
            self.renew_sites(centre)
            return lambda near: self.log_chances(near, self.filtered(near))

        values = usual_values(calibration) | self.maximised(objective, settings, values)
        z = self.filtered(values, by_day=True)
        values = self.maximised(lambda _: partial(self.log_chances, z=z), calibration, values)
        return values, Calibrated(**self.calibrated(values, z))

    def maximised(
        self, objective: Any, settings: Mapping[str, Hyperparameter], start: Values
    ) -> Values:
        values, errors = ascend(objective, settings, start, self.weight)
        self.log_se |= errors
        return values

    def widths_of(self, values: Values) -> Values:
        """With margins they are held as shares of the noise, whose change only rescales z."""
        shift = values.get("noise", NOISE.usual) - NOISE.usual
        return {name: math.exp(values[name] + shift) for name in self.daily.usual_widths}

    def prior(self, values: Values) -> Prior:
        terms = [with_settings(term, values) for term in self.daily.terms]
        return self.daily.prior(self.widths_of(values), terms)

    def sites_of(self, values: Values) -> Sites:
        return self.sites

    def filtered(self, values: Values, *, by_day: bool = False) -> Normal:
        quick = self.daily.factorised
        run = quick.before_each_day if by_day else quick.before_each_row
        return run(self.prior(values), self.sites_of(values))

    def outcomes(self, values: Values, z: Normal) -> Derivatives:
        draw = [np.full(len(z.mean), values[name]) for name in self.drawing]
        return moments(Outcomes(draws=self.draws), z, {"outcome": self.games.outcome}, draw)

    def renew_sites(self, values: Values) -> None:
        z = self.filtered(values)
        self.sites = matched_sites(self.outcomes(values, z), z, self.daily.weight)

    def scaled(self, values: Values, z: Normal) -> tuple[Floats, Floats]:
        """The mean and variance of z as the forecasts of the judged games use it."""
        logs = [values.get(f"length {name}", 0.0) * rows for name, rows in self.lengths.items()]
        scale = np.exp(values.get("scale", 0.0) + np.sum(logs, axis=0))
        return z.mean[self.judged] * scale, z.variance[self.judged] * scale**2

    def chances(self, values: Values, z: Normal) -> Floats:
        """Of a win and of a draw, in the judged games."""
        known = {name: np.asarray(values[name]) for name in self.drawing}
        chances = partial(Outcomes(draws=self.draws).chances, values=known)
        return average(chances, *self.scaled(values, z), RULE)

    def log_chances(self, values: Values, z: Normal) -> Floats:
        """Of what happened in the judged games."""
        (win, draw), outcome = self.chances(values, z), self.games.outcome[self.judged]
        logs = np.log(np.maximum([win, draw, 1 - win - draw], 1e-12))
        decided = outcome * logs[0] + (1 - outcome) * logs[2]
        return np.asarray(np.where((outcome == 0.5) & self.draws, logs[1], decided))

    def calibrated(self, values: Values, z: Normal) -> dict[str, Any]:
        """The fields of `Calibrated`. A type's draws take one Newton step from those of all."""
        games, scale = self.games, math.exp(values.get("scale", 0.0))
        lengths = {name: scale * math.exp(values[f"length {name}"]) for name in self.lengths}
        fields = {"scale": scale, "scale_by_length": lengths}
        if self.draws:
            chance = self.chances(values, z)[1]
            surplus, information = (
                np.bincount(games.type[self.judged], self.weight * rows, len(games.types))
                for rows in ((games.outcome[self.judged] == 0.5) - chance, chance * (1 - chance))
            )
            odds = values["draw"] + (surplus / (information + _DRAW_SPREAD**-2)).clip(-2, 2)
            fields["draw_odds"] = dict(zip(games.types, odds.tolist(), strict=True))
        return fields
