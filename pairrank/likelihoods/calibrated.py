"""Outcomes whose chances are calibrated on forecasts of later days.

    P(a wins), P(draw) = those of `Outcomes` at scale * z

Smoothed scores have seen the results, and would flatter a scale or a rate of draws that was fitted
to them. So both are hyperparameters, which the fit of the scores then holds fixed.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Self

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.model_part import Hyperparameter
from pairrank.games.attributes import as_texts
from pairrank.likelihoods.base import Likelihood, Observed
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.likelihoods.parameters import Hypothesis, Parameter, ParameterPrior
from pairrank.likelihoods.quadrature import average

if TYPE_CHECKING:
    from pairrank.games import Games

#: The attribute that says how long a contest is. The longer, the surer the better side is to win.
LENGTH = "best_of"
_MOST_LENGTHS = 6
_LOG_DRAW = Hyperparameter(-0.5, 2.0, in_forecasts=True)
_LOG_SCALE = Hyperparameter(0.0, 0.1, in_density=False, in_forecasts=True)
_LOG_LENGTH = Hyperparameter(0.0, 0.3, in_density=False, in_forecasts=True)
# How far a type's log odds of a draw are expected to lie from those of all types.
_DRAW_SD = 0.3


@attrs.frozen(kw_only=True)
class Calibrated(Likelihood):
    """The likelihood of `Outcomes`, with a scale for forecasts.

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
        return (LENGTH,) if self.scale_by_length else ()

    def learn(self, games: Games) -> Likelihood:
        """Each length but the commonest gets a scale of its own."""
        if LENGTH not in games.attributes:
            return self
        texts = as_texts(games.attributes[LENGTH])
        lengths, counts = np.unique(texts[texts != ""], return_counts=True)
        if len(lengths) > _MOST_LENGTHS:
            return self
        rarer = lengths[np.argsort(-counts, kind="stable")[1:]]
        return attrs.evolve(self, scale_by_length=dict.fromkeys(rarer, 1.0))

    def hyperparameters(self) -> Mapping[str, Hyperparameter]:
        declared = {f"length {length}": _LOG_LENGTH for length in self.scale_by_length}
        if self.draws:
            declared["draw"] = _LOG_DRAW
        return declared | {"scale": _LOG_SCALE}

    def with_hyperparameters(self, values: Mapping[str, float], games: Games) -> Self:
        scale = math.exp(values.get("scale", 0.0))
        return attrs.evolve(
            self,
            draw_odds=dict.fromkeys(self.draw_odds, values.get("draw", 0.0)),
            scale=scale,
            scale_by_length={
                length: scale * math.exp(values[f"length {length}"])
                for length in self.scale_by_length
            },
        )

    def calibrated(self, games: Games, mean: Floats, variance: Floats) -> Self:
        """Each type's odds of a draw take one Newton step from those of all types."""
        if not self.draws:
            return self
        values = self._values_in(games)
        chance = average(lambda z: self.chances(z, values)[1], mean, variance)
        size = len(games.types)
        surplus = np.bincount(games.type, games.weight * ((games.outcome == 0.5) - chance), size)
        information = np.bincount(games.type, games.weight * chance * (1 - chance), size)
        steps = (surplus / (information + _DRAW_SD**-2)).clip(-2, 2)
        pairs = zip(games.types, steps.tolist(), strict=True)
        moved = {name: self.draw_odds[name] + step for name, step in pairs}
        return attrs.evolve(self, draw_odds=self.draw_odds | moved)

    def report(self, learned: dict[str, float]) -> None:
        learned["forecast_scale"] = self.scale
        if "persistence" in learned:
            learned["persistence"] *= self.scale

    def observe(self, games: Games) -> Observed:
        length = np.zeros(len(games), np.intp)
        if self.scale_by_length and LENGTH in games.attributes:
            lengths = pd.Index(list(self.scale_by_length))
            length += lengths.get_indexer(pd.Index(as_texts(games.attributes[LENGTH]))) + 1
        return {"outcome": games.outcome, "type": games.type, "length": length}

    def parameters(self, games: Games) -> Sequence[Parameter]:
        scale = Parameter("scale", "length", ("", *self.scale_by_length), start=1.0)
        return [Parameter("draw", "type", games.types), scale] if self.draws else [scale]

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        return [Hypothesis("tuned", [ParameterPrior(self._held(one)) for one in parameters])]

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

    def _held(self, parameter: Parameter) -> Floats:
        if parameter.name == "draw":
            return np.array([self.draw_odds.get(name, 0.0) for name in parameter.keys])
        return np.array([self.scale, *self.scale_by_length.values()])

    def _values_in(self, games: Games) -> dict[str, Floats]:
        observed = self.observe(games)
        return {one.name: self._held(one)[observed[one.by]] for one in self.parameters(games)}
