"""Margins of victory.

    sign(m) |m| ** power / unit = z + a normal noise,        m = a's points less b's

The scores learn from the margins. A forecast is still a chance of a win, a draw and a loss, which
follows from z as it does in `Calibrated`. A game without points counts by its outcome.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import Derivatives, Observed
from pairrank.likelihoods.calibrated import Calibrated

if TYPE_CHECKING:
    from pairrank.games import Games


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
    """The normal likelihood of a margin. `Dynamic` learns all its fields, and a fit holds them.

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

    power: float
    unit: float
    noise: float
    widest: float
    expected: tuple[float, ...] = (0.0, 0.0, 0.0)

    def observe(self, games: Games) -> Observed:
        margin = margins_of(games).clip(-self.widest, self.widest)
        return {
            **super().observe(games),
            "margin": np.nan_to_num(np.sign(margin) * np.abs(margin) ** self.power) / self.unit,
            "has_margin": (~np.isnan(margin)).astype(np.intp),
        }

    def margin(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """Side a's expected margin, in points."""
        return np.asarray(np.dot(self.expected, margin_shapes(z * values.get("scale", self.scale))))

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        share = 1.0 if power is None else power
        surprise, widened = observed["margin"] - mean, 1 + share * variance / self.noise**2
        curvature = share / self.noise**2 / widened
        value = -(curvature * surprise**2 + np.log(widened)) / 2 - share * float(np.log(self.noise))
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
