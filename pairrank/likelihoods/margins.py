"""Margins of victory.

    sign(m) |m| ** power / unit = z + a normal noise,        m = a's points less b's

The scores learn from the margins. A forecast is still a chance of a win, a draw and a loss, which
follows from z as it does in `Outcomes`. A game without points counts by its outcome.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Floats, Ints
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import (
    Belief,
    Derivatives,
    Hypothesis,
    Likelihood,
    Observed,
    Parameter,
)
from pairrank.likelihoods.outcomes import Outcomes

if TYPE_CHECKING:
    from pairrank.games import Games

#: The attribute that says how long a contest is. The longer, the surer the better side is to win.
LENGTH = "best_of"


def margins_of(games: Games) -> Floats:
    """Side a's points less side b's, or NaN."""
    if games.score_a is None or games.score_b is None:
        return np.full(len(games), np.nan)
    return np.asarray(games.score_a - games.score_b, float)


def margin_shapes(z: Floats) -> Floats:
    """Rising odd functions of z, of which the expected margin is a sum."""
    return np.array([np.tanh(z / 2), z, z * np.abs(z)])


@attrs.frozen(kw_only=True)
class Margins(Likelihood):
    """The normal likelihood of a margin. `Dynamic` learns all its fields, and a fit holds them.

    Parameters
    ----------
    power, unit, noise
        As in the equation above. Below a power of 1, each further point counts for less.
    widest
        A margin beyond this counts as this one, so that a misprint does bounded harm.
    draw_odds
        The log of Davidson's nu in each type. Without any, a draw is half a win in forecasts.
    stretch
        For each value of the attribute ``best_of``, what z is multiplied by. Any other has 1.
    expected
        The expected margin in points, as weights of `margin_shapes`.
    """

    kind = "margins"

    power: float
    unit: float
    noise: float
    widest: float
    draw_odds: dict[str, float] = attrs.field(factory=dict, hash=False)
    stretch: dict[str, float] = attrs.field(factory=dict, hash=False)
    expected: tuple[float, ...] = (0.0, 0.0, 0.0)

    @property
    def draws(self) -> bool:
        """Whether a draw is an outcome of its own."""
        return bool(self.draw_odds)

    @property
    def attributes(self) -> Sequence[str]:
        """The attributes of games that it reads."""
        return (LENGTH,) if self.stretch else ()

    def observe(self, games: Games) -> Observed:
        margin = margins_of(games).clip(-self.widest, self.widest)
        return {
            "outcome": games.outcome,
            "margin": np.nan_to_num(np.sign(margin) * np.abs(margin) ** self.power) / self.unit,
            "has_margin": (~np.isnan(margin)).astype(np.intp),
            "type": games.type,
            "length": self._lengths(games),
        }

    def parameters(self, games: Games) -> Sequence[Parameter]:
        draw = [Parameter("draw", "type", games.types)] * self.draws
        return draw + [Parameter("stretch", "length", ("", *self.stretch))] * bool(self.stretch)

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        # They were tuned on forecasts. Smoothed scores have seen the results, and would flatter.
        known = {"draw": (self.draw_odds, 0.0), "stretch": (self.stretch, 1.0)}
        held = [[known[p.name][0].get(key, known[p.name][1]) for key in p.keys] for p in parameters]
        return [Hypothesis("tuned", [Belief(np.array(values)) for values in held])]

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return Outcomes(draws=self.draws).chances(z * values.get("stretch", 1.0), values)

    def margin(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """Side a's expected margin, in points."""
        return np.asarray(np.dot(self.expected, margin_shapes(z * values.get("stretch", 1.0))))

    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        return self.tilted(z, np.zeros_like(z), None, observed, values)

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
            by_outcome = Outcomes(draws=self.draws).tilted(
                mean[at],
                variance[at],
                None if power is None else power[at],
                {"outcome": observed["outcome"][at]},
                [value[at] for value in values[: self.draws]],
            )
            for name in ("value", "gradient", "curvature", "information"):
                getattr(found, name)[rows] = getattr(by_outcome, name)[:-1]
        return found

    def _lengths(self, games: Games) -> Ints:
        if not self.stretch or LENGTH not in games.attributes:
            return np.zeros(len(games), np.intp)
        return pd.Index(list(self.stretch)).get_indexer(as_texts(games.attributes[LENGTH])) + 1
