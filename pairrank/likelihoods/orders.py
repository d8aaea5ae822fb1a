"""Finishing orders (Luce 1959; Plackett 1975).

The winner is drawn from the field in proportion to exp(z), the second from the rest, and so on:

    log P(order) = sum over the ranked entrants k of  z[k] - log(sum over j >= k of exp(z[j]))

A row is an entrant, and an event's rows lie together, best first. Everything here is a recursion
along an event, so the cost is linear in its size.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import attrs
import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import Likelihood, Observed, bounded, sigmoid
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.quadrature import rule_for

if TYPE_CHECKING:
    from pairrank.games import Games

# Passes that settle the tilted strengths of an event's fields.
_PASSES = 3
_SHORT = 8
_TINY = 1e-300
_FURTHEST = 300.0


class _RunningSums:
    """Running sums in which the share ``kept[k]`` passes between the rows k and k + 1."""

    def __init__(self, kept: Floats) -> None:
        self._kept = kept
        # Short events of one size are summed a place at a time, which is three times as quick.
        size = int((kept[:_SHORT] == 0).argmax()) + 1
        self._size = size if len(kept) % size == 0 and not kept[size - 1 :: size].any() else None

    def from_ahead(self, values: Floats) -> Floats:
        if (size := self._size) is None:
            return self._solve(values, "N")
        sums = values.copy()
        for k in range(size - 1):
            sums[k + 1 :: size] += (sums[k::size].T * self._kept[k::size]).T
        return sums

    def from_behind(self, values: Floats) -> Floats:
        if (size := self._size) is None:
            return self._solve(values, "T")
        sums = values.copy()
        for k in reversed(range(size - 1)):
            sums[k::size] += (sums[k + 1 :: size].T * self._kept[k::size]).T
        return sums

    @cached_property
    def _band(self) -> Floats:
        return np.column_stack([np.ones(len(self._kept)), -self._kept]).T

    def _solve(self, values: Floats, transpose: Literal["N", "T"]) -> Floats:
        """The sums solve a bidiagonal system."""
        solved = lapack.dtbtrs(self._band, values.reshape(len(values), -1), "L", transpose, "U")[0]
        return np.asarray(solved.reshape(values.shape))


@attrs.frozen(eq=False)
class FieldCurvature:
    """Minus the Hessian: the sum of ``information * (z - the mean z of those behind) ** 2``.

    That mean weighs each entrant by its strength. ``share`` is an entrant's part of the strength
    of itself and those behind, so it is 1 for an event's last.
    """

    share: Floats
    information: Floats
    carry: _RunningSums

    def weighted(self, weight: Floats) -> FieldCurvature:
        return attrs.evolve(self, information=weight * self.information)

    @cached_property
    def diagonal(self) -> Floats:
        return np.asarray(self.information + self.share**2 * self._from_those_ahead)

    def times(self, vectors: Floats) -> Floats:
        leads = vectors.copy()
        leads[:-1] -= self.carry.from_behind(self.share[:, None] * vectors)[1:]
        leads *= self.information[:, None]
        return self._spread(leads)

    def root_times(self, vectors: Floats) -> Floats:
        return self._spread(np.sqrt(self.information)[:, None] * vectors)

    def gram(self, matrix: Any) -> Floats:
        # Each pass doubles the number of entrants that the means of those behind take in.
        means = matrix * self.share[:, None]
        reach: Any = sparse.diags_array(1 - self.share[:-1], offsets=1).tocsr()
        while reach.nnz:
            means = means + reach @ means
            reach = reach @ reach
        cross = self.information - self.share * (1 - self.share) * self._from_those_ahead
        across = ((matrix * cross[:, None]).tocsr()[:-1].T @ means.tocsr()[1:]).toarray()
        own = (matrix.T @ (matrix * self.diagonal[:, None])).toarray()
        return np.asarray(own - across - across.T)

    @cached_property
    def _from_those_ahead(self) -> Floats:
        return _RunningSums((1 - self.share) ** 2).from_ahead(np.roll(self.information, 1))

    def _spread(self, leads: Floats) -> Floats:
        """From each entrant's lead over those behind, back to the entrants, in place."""
        leads -= self.share[:, None] * self.carry.from_ahead(np.roll(leads, 1, axis=0))
        return leads


@attrs.frozen
class PlackettLuce(Likelihood):
    """The likelihood of finishing orders. For two entrants it is Bradley-Terry's.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores()], pairrank.PlackettLuce())
    """

    kind = "orders"
    description = "Plackett-Luce: finishing orders."
    is_coupled = True

    def learn(self, games: Games) -> Likelihood:
        """Ordinary games do not list the winner first, and are left to Bradley-Terry's."""
        return self if games.ordered else Likelihood.kinds["outcomes"]()

    def observe(self, games: Games) -> Observed:
        """Nothing by game: `inference.order_rows` gives ``event`` and ``ranked``."""
        return {}

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return np.array([sigmoid(z), np.zeros_like(z)])

    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        return _Events(observed).at(z)

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        events = _Events(observed)
        scale = np.ones(len(mean)) if power is None else power
        curvature = events.at(mean).coupling
        lead = events.leads(mean)
        for _ in range(_PASSES):
            assert isinstance(curvature, FieldCurvature)
            share = curvature.share
            behind = _RunningSums((1 - share) ** 2).from_behind(share**2 * variance)
            unknown = variance + np.roll(behind, -1) * events.goes_on
            draws = scale * curvature.carry.from_ahead(events.drawn) * events.goes_on
            growth, share, slope = _tilted(
                lead, unknown, draws, share, scale * curvature.information
            )
            share[~events.goes_on] = 1
            slope[~events.goes_on] = 0
            found = events.derivatives(lead - growth, share, slope)
            curvature = found.coupling
            # An uncertain entrant adds more strength to a field than a known one of the same mean.
            bonus = (np.log(np.expm1(growth)) - bounded(lead)) * events.goes_on
            lead = events.leads(mean + bonus) - bonus
        # An entrant learns less from rivals who are themselves unknown.
        own = scale * found.information
        rivals = events.of_the_others(own**2 * variance) / (events.of_the_others(own) ** 2 + _TINY)
        site = own / (1 + own * rivals)
        coupling = curvature and curvature.weighted(scale)
        return Derivatives(
            scale * found.value, scale * found.gradient, site, own, coupling=coupling
        )


def _tilted(
    lead: Floats, variance: Floats, draws: Floats, share: Floats, site: Floats
) -> tuple[Floats, Floats, Floats]:
    """The means of log(1 + exp(lead)) and of its derivative, and the new site for each draw.

    Along one entrant's lead the likelihood is binomial in its ``draws``. The tilted distribution
    is a cavity of this ``variance`` times that, with its mean at ``lead``. The last pass's
    ``share`` and ``site`` put it nearly there, and the rest is corrected to first order.
    """
    narrowed = variance / (1 + site * variance)
    lead = bounded(lead)
    sd = np.sqrt(narrowed)
    at_the_mean = np.logaddexp(0, lead)
    sums = np.zeros((7, len(lead)))
    for point, mass in zip(*rule_for(float(1.5 * narrowed.max())), strict=True):
        step = point * sd
        odds = np.exp(lead + step)
        growth = np.log1p(odds)
        p = odds / (1 + odds)
        weight = mass * np.exp(draws * (at_the_mean - growth + share * step) + site * step**2 / 2)
        for total, value in zip(sums, (1, step, step**2, growth, p, p * step, p**2), strict=True):
            total += weight * value
    off, square, growth, p, with_step, p_square = sums[1:] / sums[0]
    spread = np.maximum(square - off**2, _TINY)
    second = np.maximum(p - p_square - draws * (p_square - p**2), 0)
    slope = second / np.maximum(1 - draws * second * variance, 0.05)
    shift = (-off * (with_step - p * off) / spread / (p * (1 - p) + _TINY)).clip(-1, 1)
    odds = p / np.maximum(1 - p, 1e-16) * np.exp(shift)
    return growth * np.exp((-off * p / growth).clip(-1, 1)), odds / (1 + odds), slope


class _Events:
    def __init__(self, observed: Observed) -> None:
        self.event = observed["event"]
        self.goes_on = np.append(self.event[1:] == self.event[:-1], False)
        #: The entrants who were drawn from a field of two or more.
        self.drawn = observed["ranked"] * self.goes_on

    def at(self, z: Floats) -> Derivatives:
        strength, field = self._strengths(z)
        share = strength / field
        return self.derivatives(np.log(share), share, share * (1 - share))

    def leads(self, z: Floats) -> Floats:
        """Each entrant's log odds against all those behind it."""
        strength, field = self._strengths(z)
        return np.asarray(np.log(strength / np.roll(field, -1)) * self.goes_on)

    def _strengths(self, z: Floats) -> tuple[Floats, Floats]:
        """Each entrant's exp(z), and the sum of its own and of those behind it."""
        strength = np.exp(z.clip(-_FURTHEST, _FURTHEST))
        return strength, _RunningSums(self.goes_on * 1.0).from_behind(strength)

    def derivatives(self, value: Floats, share: Floats, slope: Floats) -> Derivatives:
        """From each draw's log probability, its probability, and the slope of that in the lead."""
        carry = _RunningSums(1 - share)
        # The expected number of draws that fall to an entrant or to those behind it.
        draws = carry.from_ahead(self.drawn)
        curvature = FieldCurvature(share, draws * slope, carry)
        gradient = self.drawn - draws * share
        diagonal = curvature.diagonal
        return Derivatives(self.drawn * value, gradient, diagonal, diagonal, coupling=curvature)

    def of_the_others(self, values: Floats) -> Floats:
        return np.asarray(np.maximum(np.bincount(self.event, values)[self.event] - values, 0))
