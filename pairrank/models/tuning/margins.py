"""Learning the dynamic model's settings from margins."""

from __future__ import annotations

import math

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.margins import Margins, margin_shapes, margins_of
from pairrank.likelihoods.quadrature import average
from pairrank.models.tuning.daily_design import DailyDesign
from pairrank.models.tuning.outcomes import NOISE, RULE, Tuner, usual_values
from pairrank.solvers.bhhh import Hyperparameter, Values
from pairrank.solvers.kalman import Normal, Sites

_POWER, _SPREAD = Hyperparameter(0.7, 0.25, 0.1, 1.5), Hyperparameter(0.15, 1.0)
# A margin counts up to so many times the 99th percentile.
_WIDEST = 3.0


class MarginTuner(Tuner):
    """Learns from margins. ``spread`` is their root mean square over their noise."""

    def __init__(self, daily: DailyDesign, draws: bool) -> None:
        super().__init__(daily, draws)
        margin = margins_of(self.games)
        self.is_scored, sizes = ~np.isnan(margin), np.abs(margin[np.abs(margin) > 0])
        self.widest = _WIDEST * float(np.quantile(sizes, 0.99, method="lower"))
        self.margin = np.nan_to_num(margin).clip(-self.widest, self.widest)
        self._distinct, self._place = np.unique(self.margin, return_inverse=True)
        self._share = np.bincount(self._place, daily.weight * self.is_scored)

    def run(self) -> tuple[Values, Likelihood]:
        of_margins = self.dynamics | {"spread": _SPREAD}
        of_outcomes = self.calibration | {"power": _POWER, "noise": NOISE}
        values = usual_values(of_margins | of_outcomes)
        for _ in range(2):
            if not self.is_scored.all():
                self.renew_sites(values)
            values = self.maximised(lambda _: self.margins_explained, of_margins, values)
            values = self.maximised(lambda _: self.outcomes_explained, of_outcomes, values)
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
        precision = self.daily.weight * math.exp(-2 * values["noise"])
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
        shapes = average(margin_shapes, *self.scaled(values, z), RULE) * root
        margins = np.append(self.margin[self.judged] * root, implied.clip(max=self.widest))
        return tuple(nnls(np.hstack([shapes, margin_shapes(leads)]).T, margins)[0].tolist())
