"""Wins, losses and draws.

    p = q * sigmoid(z) + (1 - q) * sigmoid(-z)                (Newman 2022; q is the valence)
    P(a wins) : P(draw) : P(b wins) = p : nu * sqrt(p (1 - p)) : 1 - p          (Davidson 1970)

Draws depend on p, not on z itself. Otherwise, where luck hides z from the winner, scores would be
free to drift apart and explain who draws less.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.base.names import listed
from pairrank.games.entrants import has_fields
from pairrank.likelihoods import luck
from pairrank.likelihoods.base import Likelihood, Observed, bounded, logistic_density, sigmoid
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.orders import PlackettLuce
from pairrank.likelihoods.parameters import Hypothesis, Parameter, ParameterPrior
from pairrank.likelihoods.quadrature import rule_for
from pairrank.likelihoods.tilting import tilted_moments

if TYPE_CHECKING:
    from pairrank.games import Games

_MANY_ROWS = 20_000


def win_probability(z: Floats, valence: Floats | float) -> Floats:
    """P(a wins | no draw)."""
    return valence * sigmoid(z) + (1 - valence) * sigmoid(-z)


@attrs.frozen(kw_only=True)
class Outcomes(Likelihood):
    """The logistic likelihood of who won.

    Parameters
    ----------
    valence
        Learn for each type how often the favoured side prevails (the paper's q).
    draws
        Make a draw an outcome of its own, with a rate for each type, instead of half a win.

    Examples
    --------
    >>> pairrank.Outcomes().chances(np.array([0.0, 1.0]), {})[0].round(2)
    array([0.5 , 0.73])
    """

    kind = "outcomes"
    description = "The logistic curve, with luck and draws if they are asked for."

    valence: bool = False
    draws: bool = False

    def learn(self, games: Games) -> Likelihood:
        """Who won, in finishing orders, is Plackett-Luce: without luck, and with its own ties."""
        if not games.ordered:
            return self
        if not has_fields(games):
            return attrs.evolve(self, valence=False)
        if self.draws:
            raise SettingError("Finishing orders have shared places, not draws. Leave out --draws.")
        return PlackettLuce()

    def observe(self, games: Games) -> Observed:
        typed = {"type": games.type} if self.valence or self.draws else {}
        return {"outcome": games.outcome, **typed}

    def parameters(self, games: Games) -> Sequence[Parameter]:
        found = []
        if self.valence:
            # Below a half, a type would rank the entities in reverse. The paper's mode allows that.
            bounds = {"low": 0.0, "high": 1.0, "low_in_posterior": 0.5}
            found.append(Parameter("valence", "type", games.types, 1.0, **bounds))
        if self.draws:
            found.append(Parameter("draw", "type", games.types))
        return found

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        size = len(parameters[0].keys) if parameters else 0
        # A type may have no draw, so their rate always has a prior.
        draws = [ParameterPrior(np.zeros(size), logistic_density)] if self.draws else []
        if not self.valence:
            return [Hypothesis("no luck", draws)]
        found = luck.hypotheses(size) if integrated else luck.towards_the_mode(size)
        return [attrs.evolve(one, priors=[*one.priors, *draws]) for one in found]

    def log_density(self, z: Floats, observed: Observed, values: Mapping[str, Floats]) -> Floats:
        win, loss = (win_probability(lead, values.get("valence", 1.0)) for lead in (z, -z))
        share = observed["outcome"]
        decided = share * np.log(win) + (1 - share) * np.log(loss)
        if not self.draws:
            return np.asarray(decided)
        draw_odds = np.exp(values["draw"]) * np.sqrt(win * loss)
        return np.asarray(decided + (share == 0.5) * values["draw"] - np.log1p(draw_odds))

    def mirrored(self, observed: Observed, weight: Floats, values: Sequence[Floats]) -> Any:
        if self.valence and np.average(values[0][observed["type"]], weights=weight) < 0.5:
            return [1 - values[0], *values[1:]]
        return None

    def cautions(self, parameter: Parameter, values: Floats) -> Sequence[str]:
        if parameter.name != "valence" or not (values <= 0.5).any():
            return ()
        types = listed([parameter.keys[place] for place in np.flatnonzero(values <= 0.5)])
        counted = "in reverse" if (values < 0.5).any() else "for nothing"
        return [
            f"In {types}, the weaker side wins at least as often as the stronger, so those games "
            f"count {counted}. Check that their winners and losers are the right way round."
        ]

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        win, loss = (win_probability(lead, values.get("valence", 1.0)) for lead in (z, -z))
        draw = np.exp(values["draw"]) * np.sqrt(win * loss) if self.draws else np.zeros_like(win)
        return np.array([win, draw]) / (1 + draw)

    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        z = bounded(z)
        odds_against = np.exp(-z)
        favoured = 1 / (1 + odds_against)
        unfavoured = odds_against * favoured
        draw = values[-1] if self.draws else None
        if not self.valence:
            return _in_log_odds(z, favoured, unfavoured, observed["outcome"], draw)
        valence = values[0]
        lead = favoured - unfavoured
        spread = favoured * unfavoured
        win = favoured - (1 - valence) * lead
        loss = unfavoured + (1 - valence) * lead
        outer = _in_log_odds(np.log(win / loss), win, loss, observed["outcome"], draw)
        # The chain rule, through the log odds of p.
        in_z = (2 * valence - 1) * spread / (win * loss)
        in_q = lead / (win * loss)
        curvature = outer.curvature + outer.gradient * (loss - win)
        information = outer.curvature if expected else curvature
        curvature = curvature * in_z**2 + outer.gradient * in_z * lead
        cross = information * in_z * in_q
        if not expected:
            cross -= 2 * outer.gradient * spread / (win * loss)
        return Derivatives(
            outer.value,
            outer.gradient * in_z,
            curvature,
            information * in_z**2 if expected else curvature,
            [outer.gradient * in_q, *outer.parameter_gradient],
            [information * in_q**2, *outer.parameter_information],
            [cross, *(shared * in_z for shared in outer.cross_information)],
        )

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        if self.draws:
            return self._by_quadrature(mean, variance, power, observed, values)
        sign = 2 * observed["outcome"] - 1
        is_partial = np.abs(sign) != 1 if power is None else (np.abs(sign) != 1) | (power != 1)
        if not is_partial.any():
            return _decided(mean, variance, sign, *values)
        found = _decided(mean, variance, np.copysign(1, sign), *values)
        rows = np.flatnonzero(is_partial)
        partial = self._by_quadrature(
            mean[rows],
            variance[rows],
            None if power is None else power[rows],
            {"outcome": observed["outcome"][rows]},
            [value[rows] for value in values],
        )
        for whole, part in zip(found.arrays(), partial.arrays(), strict=True):
            whole[rows] = part
        return found

    def _by_quadrature(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        """`tilted` on fixed points, which suffice for a curve as gentle as the logistic."""
        rule = rule_for(float(variance.max()))
        points, masses = (column.astype(mean.dtype)[:, None] for column in rule)
        at = self.derivatives(mean + points * np.sqrt(variance), observed, values)
        exponent = 1.0 if power is None else power
        found = tilted_moments(at, np.log(masses), exponent, second=False)
        fisher = self.derivatives(mean, observed, values, expected=True)
        # What is not known of z dilutes the information about everything.
        diluted = exponent / (1 + exponent * fisher.information * variance)
        return attrs.evolve(
            found,
            information=diluted * fisher.information,
            parameter_information=[diluted * part for part in fisher.parameter_information],
            cross_information=[diluted * part for part in fisher.cross_information],
        )


def _in_log_odds(
    log_odds: Floats, win: Floats, loss: Floats, outcome: Floats, draw: Floats | None
) -> Derivatives:
    """The derivatives in the log odds of p, where observed and expected information agree."""
    value = np.log(win) - (1 - outcome) * log_odds
    if draw is None:
        curvature = win * loss
        return Derivatives(value, outcome - win, curvature, curvature)
    drawn = outcome == 0.5
    draw_odds = np.exp(draw) * np.sqrt(win * loss)
    decided = 1 / (1 + draw_odds)
    p_draw = draw_odds * decided
    lead = (win - loss) * decided
    curvature = decided * (win * loss + (win - loss) ** 2 * p_draw / 4)
    return Derivatives(
        value + drawn * draw + np.log(decided),
        outcome - 0.5 - lead / 2,
        curvature,
        curvature,
        [drawn - p_draw],
        [p_draw * decided],
        [-p_draw * lead / 2],
    )


def _decided(
    mean: Floats, variance: Floats, sign: Floats, valence: Floats | None = None
) -> Derivatives:
    """`Likelihood.tilted` for whole wins and losses, which need only the mean of sigmoid(z)."""
    single = mean.dtype == np.float32
    # Among many rows, the few widest need not set the pace.
    many = len(mean) > _MANY_ROWS
    points, masses = rule_for(float(min(variance.max(), 1.5 * variance.mean() if many else np.inf)))
    limit = 12.0 if single else 30.0
    against = (-sign * mean).clip(-limit, limit)
    sd = np.sqrt(variance.clip(0, limit**2))
    # In place, and in few operations, so that threads seldom wait for the interpreter.
    p = points.astype(mean.dtype)[:, None] * sd
    p += against
    np.exp(p, out=p)
    p += 1
    np.reciprocal(p, out=p)
    masses = masses.astype(mean.dtype)
    favoured = np.einsum("k,kr->r", masses, p)
    spread = 1 - p
    spread *= p
    slope = np.einsum("k,kr->r", masses, spread)
    spread *= p
    second = slope - 2 * np.einsum("k,kr->r", masses, spread)
    if valence is None:
        gradient = slope / favoured
        curvature = gradient**2 - second / favoured
        return Derivatives(np.log(favoured), sign * gradient, curvature, np.maximum(curvature, 0))
    skill = 2 * valence - 1
    lead = 2 * favoured - 1
    chance = 1 - valence + skill * favoured
    slope *= sign * skill
    gradient = slope / chance
    per_outcome = 1 / (chance * np.maximum(1 - chance, 1e-6))
    along_z = slope * per_outcome
    return Derivatives(
        np.log(chance),
        gradient,
        gradient**2 - skill * second / chance,
        along_z * slope,
        [lead / chance],
        [lead**2 * per_outcome],
        [along_z * lead],
    )
