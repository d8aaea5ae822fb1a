"""Amounts and durations: sizes whose logarithm falls as z rises, with heavy-tailed noise.

    log size = centre - z + noise

The noise is a mixture of normals. Each is twice as wide as the one before it and ``tail`` times as
likely, so its tails fall as a power, like Student's t, and every integral over z has a closed form.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

import attrs
import numpy as np
import pandas as pd
from scipy.special import log_expit, log_ndtr, ndtr

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import InputError, SettingError, unknown_name
from pairrank.likelihoods.base import Likelihood, Observed
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import Hypothesis, Parameter, ParameterPrior, by_name

if TYPE_CHECKING:
    from pairrank.games import Games

_EXACT, _CENSORED, _ZERO, _MISSING = range(4)
_DOUBLINGS = np.arange(4.0)
# Even the lightest tail must explain one huge size better than a huge score does.
_LOG_TAIL = Parameter("log_tail", start=math.log(0.05), low=math.log(0.02), high=math.log(0.5))
# The noise of sizes that are all but equal, such as flat fees, stops here.
_LEAST_NOISE = 0.02
_LOG_ROOT_2PI = math.log(2 * math.pi) / 2


def numbers_of(games: Games, attribute: str) -> Floats:
    """An attribute that holds sizes, with NaN where it is empty or absent."""
    if attribute not in games.attributes:
        return np.full(len(games), np.nan)
    column = games.attributes[attribute]
    if column.dtype != object:
        numbers = np.asarray(column, float)
        is_given = ~np.isnan(numbers)
    else:
        numbers = np.asarray(pd.to_numeric(pd.Series(column), errors="coerce"), float)
        is_given = column != ""
    if (wrong := is_given & ~(np.isfinite(numbers) & (numbers >= 0))).any():
        row = int(wrong.argmax())
        cause = f"{attribute!r} must be a number from 0 up, not {str(column[row])!r}"
        raise InputError(f"game {games.ids[row]}: {cause}")
    return numbers


@attrs.frozen
class Size(Likelihood):
    """What `Amount` and `Duration` share. It learns the logarithms' ``centre`` and ``spread``."""

    unit_name: ClassVar[str] = "log ratios"

    attribute: str
    centre: float = attrs.field(default=0.0, kw_only=True, repr=False)
    spread: float = attrs.field(default=1.0, kw_only=True, repr=False)

    def learn(self, games: Games) -> Likelihood:
        if self.attribute not in games.attributes:
            raise unknown_name("column", self.attribute, games.attributes)
        sizes = numbers_of(games, self.attribute)
        logs = np.log(sizes[sizes > 0])
        if not len(logs):
            raise SettingError(f"No game has a {self.attribute!r} above zero.")
        spread = max(float(logs.std()), 2 * _LEAST_NOISE)
        # The exact median would be one contest's own amount, which a saved fit must not hold.
        return attrs.evolve(self, centre=round(float(np.median(logs)), 1), spread=spread)

    def parameters(self, games: Games) -> Sequence[Parameter]:
        start = math.log(0.7 * self.spread)
        return [Parameter("log_noise", start=start, low=math.log(_LEAST_NOISE)), _LOG_TAIL]

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        priors = [
            ParameterPrior(np.array([one.start]), partial(_normal_density, one.start))
            for one in parameters
        ]
        return [Hypothesis("free", priors)]

    def log_density(self, z: Floats, observed: Observed, values: Mapping[str, Floats]) -> Floats:
        return _integrated(z, 0.0, observed, values).value

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        if power is not None or len(values) > 2:
            return super().tilted(mean, variance, power, observed, values)
        return _integrated(mean, variance, observed, by_name(values))

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """Side a "wins" where the size is below the usual one."""
        below = 1 - self.survival(np.exp(self.centre), z, 0.0, values)
        return np.array([below, np.zeros_like(z)])

    def survival(
        self, size: Floats, mean: Floats, variance: Floats | float, values: Mapping[str, Floats]
    ) -> Floats:
        """For a normal z, the chance that a size which is not zero exceeds this one."""
        log_weights, noise = _components(values, np.ndim(mean))
        residual = np.log(np.maximum(size, 1e-300)) - self.centre + mean
        tails = ndtr(-residual / np.sqrt(variance + noise))
        return np.asarray((np.exp(log_weights) * tails).sum(axis=0))

    def _observed(self, sizes: Floats, state: Ints) -> Observed:
        logs = np.log(np.where(sizes > 0, sizes, np.exp(self.centre))) - self.centre
        return {"log_size": logs, "state": np.where(np.isnan(sizes), _MISSING, state)}


@attrs.frozen
class Amount(Size):
    """An amount that side a pays: zero with some chance, and otherwise heavy-tailed.

    A lead of 1 divides the amount by e. If training has zeros, their log odds are a learned
    straight line in z.

    Parameters
    ----------
    attribute
        Holds the amounts. A game without one says nothing.

    Examples
    --------
    >>> frame = pairrank.simulate(500, 8).games.to_frame().assign(amount=np.arange(500) % 7 + 1)
    >>> pairrank.AHPI(likelihood=pairrank.Amount()).fit(frame)
    <Fit: ahpi, 500 games, 8 entities, converged>
    """

    kind = "amount"
    description = "The column 'amount', which side a pays: zero, or heavy-tailed."

    attribute: str = "amount"
    has_zeros: bool = attrs.field(default=False, kw_only=True, repr=False)

    def learn(self, games: Games) -> Likelihood:
        has_zeros = bool((numbers_of(games, self.attribute) == 0).any())
        return Size.learn(attrs.evolve(self, has_zeros=has_zeros), games)

    def observe(self, games: Games) -> Observed:
        amounts = numbers_of(games, self.attribute)
        return self._observed(amounts, np.where(amounts == 0, _ZERO, _EXACT))

    def parameters(self, games: Games) -> Sequence[Parameter]:
        of_zeros = [Parameter("zero_log_odds"), Parameter("zero_slope")] if self.has_zeros else []
        return [*super().parameters(games), *of_zeros]

    def log_density(self, z: Floats, observed: Observed, values: Mapping[str, Floats]) -> Floats:
        density = super().log_density(z, observed, values)
        if not self.has_zeros:
            return density
        log_odds = values["zero_log_odds"] + values["zero_slope"] * z
        hurdle = log_expit(np.where(observed["state"] == _ZERO, log_odds, -log_odds))
        return np.asarray(density + hurdle * (observed["state"] != _MISSING))


@attrs.frozen
class Duration(Size):
    """How long a contest takes. One that is still open will take longer than it has so far.

    A lead of 1 for side a divides the time by e. A time of zero counts as half a unit.

    Parameters
    ----------
    attribute
        Holds the time taken, or the time so far.
    open
        The attribute that is 1 while a contest is open.

    Examples
    --------
    >>> frame = pairrank.simulate(500, 8).games.to_frame()
    >>> frame = frame.assign(duration=np.arange(500) % 7 + 1, open=np.arange(500) % 2)
    >>> pairrank.AHPI(likelihood=pairrank.Duration()).fit(frame)
    <Fit: ahpi, 500 games, 8 entities, converged>
    """

    kind = "duration"
    description = "The column 'duration', which is censored where the column 'open' is 1."

    attribute: str = "duration"
    open: str = "open"

    def observe(self, games: Games) -> Observed:
        times = numbers_of(games, self.attribute)
        state = np.where(numbers_of(games, self.open) > 0, _CENSORED, _EXACT)
        return self._observed(np.where(times == 0, 0.5, times), state)


def _normal_density(mean: float, values: Floats) -> tuple[float, Floats, Floats]:
    """A prior with a standard deviation of 1.5, which steadies a fit of a few games."""
    precision = 1.5**-2
    offset = values - mean
    return -precision * float(offset @ offset) / 2, -precision * offset, precision * np.eye(1)


def _components(values: Mapping[str, Floats], dimensions: int) -> tuple[Floats, Floats]:
    """The log weight and the variance of each normal, along a new first axis."""
    doublings = _DOUBLINGS.reshape(-1, *[1] * dimensions)
    log_weights = doublings * _shared(values["log_tail"])
    log_weights -= np.log(np.exp(log_weights).sum(axis=0))
    return log_weights, 4**doublings * np.exp(2 * _shared(values["log_noise"]))


def _shared(column: Floats) -> Floats:
    """A parameter has one value in all rows, so its functions are worked out once."""
    return np.asarray(column, float).ravel()[:1]


def _integrated(
    mean: Floats, variance: Floats | float, observed: Observed, values: Mapping[str, Floats]
) -> Derivatives:
    """The derivatives of log E[likelihood] for a normal z.

    With V a component's variance plus that of z, u = (log size - centre + mean) / sqrt(V), and the
    hazard h = phi(u) / Phi(-u), a component's log likelihood l has

                    l                   -dl/dmean       -d2l/dmean2     2 V dl/dV
        exact       log phi(u)/sqrt(V)  u / sqrt(V)     1 / V           u^2 - 1
        censored    log Phi(-u)         h / sqrt(V)     h (h - u) / V   h u

    The parameters' information is the square of their gradient (Berndt, Hall, Hall and Hausman).
    """
    log_weights, noise = _components(values, np.ndim(mean))
    total = noise + variance + np.zeros_like(mean, float)
    sd = np.sqrt(total)
    u = (observed["log_size"] + mean) / sd
    log_phi = -(u**2) / 2 - _LOG_ROOT_2PI
    logs = log_phi - np.log(sd)
    pull = u.copy()
    bend = np.ones_like(u)
    stretch = u**2 - 1
    if (censored := observed["state"] == _CENSORED).any():
        beyond = u[..., censored]
        logs[..., censored] = log_ndtr(-beyond)
        hazard = np.exp(log_phi[..., censored] - logs[..., censored])
        pull[..., censored] = hazard
        bend[..., censored] = hazard * (hazard - beyond)
        stretch[..., censored] = hazard * beyond
    logs += log_weights
    peak = logs.max(axis=0)
    shares = np.exp(logs - peak)
    mass = shares.sum(axis=0)
    counts = observed["state"] <= _CENSORED
    shares *= counts / mass
    gradient = -(shares * pull / sd).sum(axis=0)
    curvature = (shares * (bend - pull**2) / total).sum(axis=0) + gradient**2
    doublings = _DOUBLINGS.reshape(log_weights.shape)
    slopes = [
        (shares * stretch * noise / total).sum(axis=0),
        (shares * (doublings - (np.exp(log_weights) * doublings).sum())).sum(axis=0),
    ]
    return Derivatives(
        (peak + np.log(mass)) * counts,
        gradient,
        curvature,
        np.maximum(curvature, 0),
        slopes,
        [slope**2 for slope in slopes],
        [np.zeros_like(slope) for slope in slopes],
    )
