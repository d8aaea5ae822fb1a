"""Margins of victory.

    sign(m) |m| ** power / unit = z + a normal noise,        m = a's points less b's

The scores learn from the margins. A forecast is still a chance of a win, a draw and a loss, which
follows from z as it does in `Calibrated`. A game without points counts by its outcome.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Self

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.model_part import Hyperparameter
from pairrank.likelihoods.base import Likelihood, Observed
from pairrank.likelihoods.calibrated import Calibrated
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.quadrature import average

if TYPE_CHECKING:
    from pairrank.games import Games

_POWER = Hyperparameter(0.7, 0.25, 0.1, 1.5, in_density=False, in_forecasts=True)
# The margins' root mean square over their noise.
_LOG_SPREAD = Hyperparameter(0.15, 1.0)
# A noise near 1.8 is what makes z log odds.
_LOG_NOISE = Hyperparameter(math.log(1.8), 0.25, in_density=False, in_forecasts=True, rescales=True)
# A margin counts up to so many times the 99th percentile.
_WIDEST = 3.0


def margins_of(games: Games) -> Floats:
    """Side a's points less side b's, or NaN."""
    if games.score_a is None or games.score_b is None:
        return np.full(len(games), np.nan)
    return np.asarray(games.score_a - games.score_b, float)


def margin_shapes(z: Floats) -> Floats:
    """Rising odd functions of z, of which the expected margin is a sum."""
    return np.array([np.tanh(z / 2), z, z * np.abs(z)])


@attrs.frozen(kw_only=True)
class Margins(Calibrated):
    """The normal likelihood of a margin. All its fields are learned.

    Parameters
    ----------
    power, unit, noise
        As in the equation above. Below a power of 1, each further point counts for less.
    widest
        A margin beyond this counts as this one, so that a misprint does bounded harm.
    expected
        The expected margin in points, as weights of `margin_shapes`.
    """

    kind = "margins"

    power: float = 1.0
    unit: float = 1.0
    noise: float = 1.0
    widest: float = 1.0
    expected: tuple[float, ...] = (0.0, 0.0, 0.0)

    def learn(self, games: Games) -> Likelihood:
        sizes = np.abs(margins_of(games))
        widest = _WIDEST * float(np.quantile(sizes[sizes > 0], 0.99, method="lower"))
        return Calibrated.learn(attrs.evolve(self, widest=widest), games)

    def hyperparameters(self) -> Mapping[str, Hyperparameter]:
        # The noise takes the place of the scale, and the margins say nothing of the rest.
        of_forecasts = {
            name: attrs.evolve(declared, in_density=False)
            for name, declared in super().hyperparameters().items()
            if name != "scale"
        }
        return {"spread": _LOG_SPREAD, "power": _POWER, "noise": _LOG_NOISE} | of_forecasts

    def with_hyperparameters(self, values: Mapping[str, float], games: Games) -> Self:
        sizes = np.minimum(np.abs(margins_of(games)), self.widest)
        known = ~np.isnan(sizes)
        square = np.average(sizes[known] ** (2 * values["power"]), weights=games.weight[known])
        return attrs.evolve(
            super().with_hyperparameters(values, games),
            power=values["power"],
            unit=math.sqrt(square) / math.exp(values["spread"] + values["noise"]),
            noise=math.exp(values["noise"]),
        )

    def calibrated(self, games: Games, mean: Floats, variance: Floats) -> Self:
        """The expected margin, by least squares. No weight is negative, so it rises with z."""
        from scipy.optimize import nnls

        margin = margins_of(games).clip(-self.widest, self.widest)
        root_weight = np.sqrt(games.weight * ~np.isnan(margin))
        scale = self._values_in(games)["scale"]
        shapes = average(margin_shapes, scale * mean, scale**2 * variance) * root_weight
        # A few imagined games, at the margins that the transformation implies, steady small files.
        leads = np.array([0.5, 1.0, 2.0])
        implied = average(self._in_points, leads, np.full(len(leads), self.noise**2))
        targets = np.append(np.nan_to_num(margin) * root_weight, implied.clip(max=self.widest))
        expected = nnls(np.hstack([shapes, margin_shapes(leads)]).T, targets)[0]
        with_draws = super().calibrated(games, mean, variance)
        return attrs.evolve(with_draws, expected=tuple(expected.tolist()))

    def report(self, learned: dict[str, float]) -> None:
        learned |= {"margin_power": self.power, "margin_noise": self.noise}

    def observe(self, games: Games) -> Observed:
        margin = margins_of(games).clip(-self.widest, self.widest)
        return {
            **super().observe(games),
            "margin": np.nan_to_num(np.sign(margin) * np.abs(margin) ** self.power) / self.unit,
            "has_margin": (~np.isnan(margin)).astype(np.intp),
        }

    def margin(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return np.asarray(np.dot(self.expected, margin_shapes(z * values["scale"])))

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        share = 1.0 if power is None else power
        surprise = observed["margin"] - mean
        widened = 1 + share * variance / self.noise**2
        curvature = share / self.noise**2 / widened
        value = -(curvature * surprise**2 + np.log(widened)) / 2
        value -= share * math.log(self.noise * self.unit)
        found = Derivatives(value, curvature * surprise, curvature, curvature.copy())
        if len(rows := np.flatnonzero(observed["has_margin"] == 0)):
            # The widest of all rows goes along, so that its variance sets the quadrature.
            at = np.append(rows, variance.argmax())
            by_outcome = super().tilted(
                mean[at],
                variance[at],
                None if power is None else power[at],
                {"outcome": observed["outcome"][at]},
                [value[at] for value in values],
            )
            for name in ("value", "gradient", "curvature", "information"):
                getattr(found, name)[rows] = getattr(by_outcome, name)[:-1]
        return found

    def _in_points(self, transformed: Floats) -> Floats:
        return np.asarray(
            np.sign(transformed) * np.abs(self.unit * transformed) ** (1 / self.power)
        )
