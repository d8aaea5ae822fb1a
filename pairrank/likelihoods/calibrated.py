"""Outcomes whose chances were calibrated on forecasts of later days."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import (
    Derivatives,
    Hypothesis,
    Likelihood,
    Observed,
    Parameter,
    ParameterPrior,
)
from pairrank.likelihoods.outcomes import Outcomes

if TYPE_CHECKING:
    from pairrank.games import Games

#: The attribute that says how long a contest is. The longer, the surer the better side is to win.
LENGTH = "best_of"


@attrs.frozen(kw_only=True)
class Calibrated(Likelihood):
    """The likelihood of `Outcomes`, with values that `Dynamic` has tuned and that a fit holds.

    Parameters
    ----------
    draw_odds
        The log of Davidson's nu in each type. Without any, a draw is half a win.
    scale
        What a forecast multiplies z by.
    scale_by_length
        What it does instead where the attribute ``best_of`` has one of these values.
    """

    kind = "calibrated outcomes"

    draw_odds: dict[str, float] = attrs.field(factory=dict, hash=False)
    scale: float = 1.0
    scale_by_length: dict[str, float] = attrs.field(factory=dict, hash=False)

    @property
    def draws(self) -> bool:
        """Whether a draw is an outcome of its own."""
        return bool(self.draw_odds)

    @property
    def attributes(self) -> Sequence[str]:
        """The attributes of games that it reads."""
        return (LENGTH,) if self.scale_by_length else ()

    def observe(self, games: Games) -> Observed:
        length = np.zeros(len(games), np.intp)
        if self.scale_by_length and LENGTH in games.attributes:
            lengths = pd.Index(list(self.scale_by_length))
            length += lengths.get_indexer(pd.Index(as_texts(games.attributes[LENGTH]))) + 1
        return {"outcome": games.outcome, "type": games.type, "length": length}

    def parameters(self, games: Games) -> Sequence[Parameter]:
        scale = Parameter("scale", "length", ("", *self.scale_by_length))
        return [*[Parameter("draw", "type", games.types)] * self.draws, scale]

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        # Smoothed scores have seen the results, and would flatter values that were fitted to them.
        known = {"draw": (self.draw_odds, 0.0), "scale": (self.scale_by_length, self.scale)}
        held = [[known[p.name][0].get(key, known[p.name][1]) for key in p.keys] for p in parameters]
        return [Hypothesis("tuned", [ParameterPrior(np.array(values)) for values in held])]

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return Outcomes(draws=self.draws).chances(z * values["scale"], values)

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
        outcomes = Outcomes(draws=self.draws)
        found = outcomes.tilted(mean, variance, power, observed, values[: self.draws])
        return Derivatives(found.value, found.gradient, found.curvature, found.information)
