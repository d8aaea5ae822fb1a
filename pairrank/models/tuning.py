"""The dynamic model's settings, learned from how well each game is forecast by those before it.

Widths, pull and off-season maximise the one-step-ahead likelihood of what was observed. How a
margin counts, and how sure a lead makes a forecast, maximise that of who won.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import attrs
import numpy as np

from pairrank.arrays import Bools, Floats
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import Derivatives, Likelihood
from pairrank.likelihoods.calibrated import LENGTH, Calibrated
from pairrank.likelihoods.margins import Margins, margin_shapes, margins_of
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.likelihoods.quadrature import average, hermite
from pairrank.models.tracking import Track
from pairrank.solvers.filtering import Normal, Sites, matched_sites, moments
from pairrank.solvers.prior import Prior
from pairrank.solvers.scoring import Setting, Values, ascend
from pairrank.terms.base import Term
from pairrank.terms.time import ScoresInTime

# All but the power are logarithms. A noise near 1.8 is what makes z log odds.
_PULL = Setting(math.log(0.1), 1.5, math.log(1e-3), math.log(20))
_OFF_SEASON = Setting(math.log(0.3), 1.5, math.log(1e-3), math.log(20))
_POWER, _NOISE = Setting(0.7, 0.25, 0.1, 1.5), Setting(math.log(1.8), 0.25)
_SPREAD, _DRAW = Setting(0.15, 1.0), Setting(-0.5, 2.0)
_SCALE, _LENGTH = Setting(0.0, 0.1), Setting(0.0, 0.3)
# How far a type's log odds of a draw are expected to lie from those of all types.
_DRAW_SPREAD = 0.3
# A margin counts up to so many times the 99th percentile.
_WIDEST = 3.0
# A sport changes, so only so many of the latest games judge the settings.
_JUDGING = 20_000
_MOST_LENGTHS, _PASSES = 6, 80
_RULE = hermite(5)


def tuned(
    games: Games, terms: Sequence[Term], *, draws: bool, margins: bool
) -> tuple[list[Term], Likelihood, Values]:
    """The terms with their pull and off-season learned, their likelihood, and their widths."""
    games = games.take(np.argsort(games.date, kind="stable"))
    learned = [found for term in terms if (found := term.learn(games)) is not None]
    track = Track(games, learned, games, _PASSES)
    if (same := track.repeats()).max() + 1 < len(games):
        # As in the fit itself, a game that is listed twice is one of twice the weight.
        first, weight = np.unique(same, return_index=True)[1], np.bincount(same, track.weight)
        games = attrs.evolve(games.take(first), weight=weight, id=None, series=None)
        track = Track(games, learned, games, _PASSES)
    tuner = (_MarginTuner if margins else _Tuner)(track, draws)
    values, likelihood = tuner.run()
    return [_in_time(term, values) for term in terms], likelihood, tuner.widths_of(values)


def _in_time(term: Term, values: Values) -> Term:
    if not isinstance(term, ScoresInTime):
        return term
    off_season = math.exp(values.get("off_season", -math.inf))
    return attrs.evolve(term, pull=math.exp(values["pull"]), off_season=off_season)


def _usual(settings: Mapping[str, Setting]) -> Values:
    return {name: setting.usual for name, setting in settings.items()}


class _Tuner:
    """Learns from who won."""

    def __init__(self, track: Track, draws: bool) -> None:
        self.track, self.games, self.draws = track, track.games, draws
        self.judged = slice(-_JUDGING, None)
        self.weight = track.weight[self.judged]
        self.sites = Sites(*np.zeros((2, len(self.games))))
        self.dynamics = {"pull": _PULL} | {
            name: Setting(math.log(width), 1.5, math.log(width / 50), math.log(width * 10))
            for name, width in track.usual_widths.items()
        }
        if any(getattr(term, "break_day", None) is not None for term in track.terms):
            self.dynamics["off_season"] = _OFF_SEASON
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
        values = _usual(settings)
        self.sites = self.track.settled(self.prior(values), partial(self.outcomes, values), 2)

        def objective(centre: Values) -> Callable[[Values], Floats]:
            self.renew_sites(centre)
            return lambda near: self.log_chances(near, self.filtered(near))

        values = _usual(calibration) | ascend(objective, settings, values, self.weight)
        z = self.filtered(values, by_day=True)
        values = ascend(lambda _: partial(self.log_chances, z=z), calibration, values, self.weight)
        return values, Calibrated(**self.calibrated(values, z))

    def widths_of(self, values: Values) -> Values:
        """With margins they are held as shares of the noise, whose change only rescales z."""
        shift = values.get("noise", _NOISE.usual) - _NOISE.usual
        return {name: math.exp(values[name] + shift) for name in self.track.usual_widths}

    def prior(self, values: Values) -> Prior:
        terms = [_in_time(term, values) for term in self.track.terms]
        return self.track.prior(self.widths_of(values), terms)

    def sites_of(self, values: Values) -> Sites:
        return self.sites

    def filtered(self, values: Values, *, by_day: bool = False) -> Normal:
        quick = self.track.factorised
        run = quick.before_each_day if by_day else quick.before_each_row
        return run(self.prior(values), self.sites_of(values))

    def outcomes(self, values: Values, z: Normal) -> Derivatives:
        draw = [np.full(len(z.mean), values[name]) for name in self.drawing]
        return moments(Outcomes(draws=self.draws), z, {"outcome": self.games.outcome}, draw)

    def renew_sites(self, values: Values) -> None:
        z = self.filtered(values)
        self.sites = matched_sites(self.outcomes(values, z), z, self.track.weight)

    def scaled(self, values: Values, z: Normal) -> tuple[Floats, Floats]:
        """The mean and variance of z as the forecasts of the judged games use it."""
        logs = [values.get(f"length {name}", 0.0) * rows for name, rows in self.lengths.items()]
        scale = np.exp(values.get("scale", 0.0) + np.sum(logs, axis=0))
        return z.mean[self.judged] * scale, z.variance[self.judged] * scale**2

    def chances(self, values: Values, z: Normal) -> Floats:
        """Of a win and of a draw, in the judged games."""
        known = {name: np.asarray(values[name]) for name in self.drawing}
        chances = partial(Outcomes(draws=self.draws).chances, values=known)
        return average(chances, *self.scaled(values, z), _RULE)

    def log_chances(self, values: Values, z: Normal) -> Floats:
        """Of what happened in the judged games."""
        (win, draw), outcome = self.chances(values, z), self.games.outcome[self.judged]
        logs = np.log(np.maximum([win, draw, 1 - win - draw], 1e-12))
        decided = outcome * logs[0] + (1 - outcome) * logs[2]
        return np.where((outcome == 0.5) & self.draws, logs[1], decided)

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


class _MarginTuner(_Tuner):
    """Learns from margins. ``spread`` is their root mean square over their noise."""

    def __init__(self, track: Track, draws: bool) -> None:
        super().__init__(track, draws)
        margin = margins_of(self.games)
        self.is_scored, sizes = ~np.isnan(margin), np.abs(margin[np.abs(margin) > 0])
        self.widest = _WIDEST * float(np.quantile(sizes, 0.99, method="lower"))
        self.margin = np.nan_to_num(margin).clip(-self.widest, self.widest)
        self._distinct, self._place = np.unique(self.margin, return_inverse=True)
        self._share = np.bincount(self._place, track.weight * self.is_scored)

    def run(self) -> tuple[Values, Likelihood]:
        of_margins = self.dynamics | {"spread": _SPREAD}
        of_outcomes = self.calibration | {"power": _POWER, "noise": _NOISE}
        values = _usual(of_margins | of_outcomes)
        for _ in range(2):
            if not self.is_scored.all():
                self.renew_sites(values)
            values = ascend(lambda _: self.margins_explained, of_margins, values, self.weight)
            values = ascend(lambda _: self.outcomes_explained, of_outcomes, values, self.weight)
        z = self.filtered(values, by_day=True)
        return values, Margins(
            power=values["power"],
            unit=self.transformed(values)[1],
            noise=math.exp(values["noise"]),
            widest=self.widest,
            expected=self.expected_margin(values, z),
            **self.calibrated(values, z),
        )

    def transformed(self, values: Values) -> tuple[Floats, float]:
        """The margins in log odds, and the unit that makes them so."""
        powers = np.sign(self._distinct) * np.abs(self._distinct) ** values["power"]
        square = np.average(powers**2, weights=self._share)
        unit = math.sqrt(square) / math.exp(values["spread"] + values["noise"])
        return (powers / unit)[self._place], unit

    def sites_of(self, values: Values) -> Sites:
        precision = self.track.weight * math.exp(-2 * values["noise"])
        return Sites(
            np.where(self.is_scored, precision, self.sites.precision),
            np.where(self.is_scored, precision * self.transformed(values)[0], self.sites.shift),
        )

    def margins_explained(self, values: Values) -> Floats:
        z, (margin, unit) = self.filtered(values), self.transformed(values)
        variance = z.variance + math.exp(2 * values["noise"])
        density = -((margin - z.mean) ** 2 / variance + np.log(variance * unit**2)) / 2
        return np.asarray((density * self.is_scored)[self.judged])

    def outcomes_explained(self, values: Values) -> Floats:
        return self.log_chances(values, self.filtered(values, by_day=True))

    def expected_margin(self, values: Values, z: Normal) -> tuple[float, ...]:
        """Least squares with no negative weight, so that a greater lead means a greater margin."""
        from scipy.optimize import nnls

        root = np.sqrt(self.weight * self.is_scored[self.judged])
        # A few imagined games, at the margins that the transformation implies, steady small files.
        leads, unit = np.array([0.5, 1.0, 2.0]), self.transformed(values)[1]
        implied = average(
            lambda y: np.sign(y) * np.abs(unit * y) ** (1 / values["power"]),
            leads,
            np.full(len(leads), math.exp(2 * values["noise"])),
        )
        shapes = average(margin_shapes, *self.scaled(values, z), _RULE) * root
        margins = np.append(self.margin[self.judged] * root, implied.clip(max=self.widest))
        return tuple(nnls(np.hstack([shapes, margin_shapes(leads)]).T, margins)[0].tolist())
