"""The dynamic model's settings, learned from how well each game is forecast by those before it.

Widths, pull and off-season maximise the one-step-ahead likelihood of what was observed. How a
margin counts, and how sure a lead makes a forecast, maximise that of who won.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import Derivatives, Likelihood
from pairrank.likelihoods.margins import LENGTH, Margins, margin_shapes, margins_of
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
_DRAW, _STRETCH = Setting(-0.5, 2.0), Setting(0.0, 0.3)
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
    tuner = (_MarginTuner if margins else _Tuner)(Track(games, learned, games, _PASSES), draws)
    values, likelihood = tuner.run()
    return [_in_time(term, values) for term in terms], likelihood, tuner.widths_of(values)


def _in_time(term: Term, values: Values) -> Term:
    if not isinstance(term, ScoresInTime):
        return term
    off_season = math.exp(values.get("off_season", -math.inf))
    return attrs.evolve(term, pull=math.exp(values["pull"]), off_season=off_season)


class _Tuner:
    """Learns from who won."""

    def __init__(self, track: Track, draws: bool) -> None:
        self.track, self.games, self.draws = track, track.games, draws
        self.judged = slice(-_JUDGING, None)
        self.weight = track.weight[self.judged]
        self.widths = {
            name: Setting(math.log(width), 1.5, math.log(width / 50), math.log(width * 10))
            for name, width in track.usual_widths.items()
        }
        self.dynamics = self.widths | {"pull": _PULL}
        if any(getattr(term, "break_day", None) is not None for term in track.terms):
            self.dynamics["off_season"] = _OFF_SEASON
        self.drawing = {"draw": _DRAW} if draws else {}
        self.sites = Sites(*np.zeros((2, len(self.games))))

    def run(self) -> tuple[Values, Likelihood]:
        settings = self.dynamics | self.drawing
        values = {name: setting.usual for name, setting in settings.items()}
        self.sites = self.track.settled(self.prior(values), partial(self.outcomes, values), 2)
        return ascend(self.objective, settings, values, self.weight), Outcomes(draws=self.draws)

    def objective(self, centre: Values) -> Callable[[Values], Floats]:
        z = self.filtered(centre)
        self.sites = matched_sites(self.outcomes(centre, z), z, self.track.weight)
        return lambda values: self.log_chances(values, self.filtered(values))

    def prior(self, values: Values) -> Prior:
        terms = [_in_time(term, values) for term in self.track.terms]
        return self.track.prior(self.widths_of(values), terms)

    def widths_of(self, values: Values) -> Values:
        return {name: math.exp(values[name]) for name in self.widths}

    def filtered(self, values: Values) -> Normal:
        return self.track.factorised.before_each_row(self.prior(values), self.sites)

    def outcomes(self, values: Values, z: Normal) -> Derivatives:
        draw = [np.full(len(z.mean), values[name]) for name in self.drawing]
        return moments(Outcomes(draws=self.draws), z, {"outcome": self.games.outcome}, draw)

    def chances(self, values: Values, z: Normal, stretch: Floats | float = 1.0) -> Floats:
        """Of a win and of a draw, in the judged games."""
        mean, variance = z.mean[self.judged] * stretch, z.variance[self.judged] * stretch**2
        known = {name: np.asarray(values[name]) for name in self.drawing}
        chances = partial(Outcomes(draws=self.draws).chances, values=known)
        return average(chances, mean, variance, _RULE)

    def log_chances(self, values: Values, z: Normal, stretch: Floats | float = 1.0) -> Floats:
        """Of what happened in the judged games."""
        (win, draw), outcome = self.chances(values, z, stretch), self.games.outcome[self.judged]
        logs = np.log(np.maximum([win, draw, 1 - win - draw], 1e-12))
        decided = outcome * logs[0] + (1 - outcome) * logs[2]
        return np.where((outcome == 0.5) & self.draws, logs[1], decided)


class _MarginTuner(_Tuner):
    """Learns from margins.

    ``spread`` is the transformed margins' root mean square over their noise. Widths are held as
    shares of the noise too, so that a change of the noise only rescales z.
    """

    def __init__(self, track: Track, draws: bool) -> None:
        super().__init__(track, draws)
        self.margin = margins_of(self.games)
        self.is_scored = ~np.isnan(self.margin)
        sizes = np.abs(self.margin[self.is_scored])
        self.widest = _WIDEST * float(np.quantile(sizes[sizes > 0], 0.99, method="lower"))
        self.margin = np.nan_to_num(self.margin).clip(-self.widest, self.widest)
        self.lengths: dict[str, Floats] = {}
        if LENGTH in self.games.attributes:
            texts = as_texts(self.games.attributes[LENGTH])[self.judged]
            names, counts = np.unique(texts[texts != ""], return_counts=True)
            if len(names) <= _MOST_LENGTHS:
                rarer = names[np.argsort(-counts, kind="stable")[1:]]
                self.lengths = {name: 1.0 * (texts == name) for name in rarer}

    def run(self) -> tuple[Values, Likelihood]:
        of_margins = self.dynamics | {"spread": Setting(0.15, 1.0)}
        of_outcomes = {"power": _POWER, "noise": _NOISE} | self.drawing
        of_outcomes |= {f"length {name}": _STRETCH for name in self.lengths}
        values = {name: setting.usual for name, setting in (of_margins | of_outcomes).items()}
        for _ in range(2):
            if not self.is_scored.all():
                z = self.filtered(values)
                self.sites = matched_sites(self.outcomes(values, z), z, self.track.weight)
            values = ascend(lambda _: self.margins_explained, of_margins, values, self.weight)
            values = ascend(lambda _: self.outcomes_explained, of_outcomes, values, self.weight)
        return values, self.likelihood(values)

    def transformed(self, values: Values) -> tuple[Floats, float]:
        """The margins in log odds, and the unit that makes them so."""
        powers = np.sign(self.margin) * np.abs(self.margin) ** values["power"]
        square = np.average(powers**2, weights=self.track.weight * self.is_scored)
        unit = math.sqrt(square) / math.exp(values["spread"] + values["noise"])
        return powers / unit, unit

    def widths_of(self, values: Values) -> Values:
        return {n: math.exp(values[n] + values["noise"] - _NOISE.usual) for n in self.widths}

    def filtered(self, values: Values) -> Normal:
        precision = self.track.weight * math.exp(-2 * values["noise"])
        sites = Sites(
            np.where(self.is_scored, precision, self.sites.precision),
            np.where(self.is_scored, precision * self.transformed(values)[0], self.sites.shift),
        )
        return self.track.factorised.before_each_row(self.prior(values), sites)

    def margins_explained(self, values: Values) -> Floats:
        z, (margin, unit) = self.filtered(values), self.transformed(values)
        variance = z.variance + math.exp(2 * values["noise"])
        density = -((margin - z.mean) ** 2 / variance + np.log(variance * unit**2)) / 2
        return np.asarray((density * self.is_scored)[self.judged])

    def outcomes_explained(self, values: Values) -> Floats:
        return self.log_chances(values, self.filtered(values), self.stretch(values))

    def stretch(self, values: Values) -> Floats:
        logs = [values[f"length {name}"] * rows for name, rows in self.lengths.items()]
        return np.asarray(np.exp(sum(logs, np.zeros(len(self.weight)))))

    def likelihood(self, values: Values) -> Margins:
        z = self.filtered(values)
        return Margins(
            power=values["power"],
            unit=self.transformed(values)[1],
            noise=math.exp(values["noise"]),
            widest=self.widest,
            draw_odds=self.draw_odds(values, z) if self.draws else {},
            stretch={name: math.exp(values[f"length {name}"]) for name in self.lengths},
            expected=self.expected_margin(values, z),
        )

    def draw_odds(self, values: Values, z: Normal) -> dict[str, float]:
        """One Newton step for each type, from the odds of all types."""
        games, chance = self.games, self.chances(values, z, self.stretch(values))[1]
        surplus, information = (
            np.bincount(games.type[self.judged], self.weight * rows, len(games.types))
            for rows in ((games.outcome[self.judged] == 0.5) - chance, chance * (1 - chance))
        )
        odds = values["draw"] + (surplus / (information + _DRAW_SPREAD**-2)).clip(-2, 2)
        return dict(zip(games.types, odds.tolist(), strict=True))

    def expected_margin(self, values: Values, z: Normal) -> tuple[float, ...]:
        """Least squares with no negative weight, so that a greater lead means a greater margin."""
        from scipy.optimize import nnls

        stretch, root = self.stretch(values), np.sqrt(self.weight * self.is_scored[self.judged])
        mean, variance = z.mean[self.judged] * stretch, z.variance[self.judged] * stretch**2
        # A few imagined games, at the margins that the transformation implies, steady small files.
        leads, unit = np.array([0.5, 1.0, 2.0]), self.transformed(values)[1]
        noisy = average(
            lambda y: np.sign(y) * np.abs(unit * y) ** (1 / values["power"]),
            leads,
            np.full(len(leads), math.exp(2 * values["noise"])),
        )
        shapes = [average(margin_shapes, mean, variance, _RULE) * root, margin_shapes(leads)]
        margins = np.append(self.margin[self.judged] * root, noisy.clip(max=self.widest))
        return tuple(nnls(np.hstack(shapes).T, margins)[0].tolist())
