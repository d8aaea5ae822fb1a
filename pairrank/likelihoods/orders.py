"""Finishing orders (Luce 1959; Plackett 1975).

The winner is drawn from the field in proportion to exp(z), the second from the rest, and so on:

    log P(order) = sum over the ranked entrants k of  z[k] - log(sum over j >= k of exp(z[j]))

A row is an entrant, and an event's rows lie together, best first. Everything here is a recursion
along an event, so the cost is linear in its size.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from pairrank.arrays import Floats
from pairrank.likelihoods.base import Derivatives, Likelihood, Observed, bounded, sigmoid
from pairrank.likelihoods.quadrature import rule_for

if TYPE_CHECKING:
    from pairrank.games import Games

# Passes that settle the averaged strengths of an event's fields.
_PASSES = 3
_TINY = 1e-300


def _recur(values: Floats, kept: Floats, *, from_behind: bool) -> Floats:
    """Each row gains ``kept[k]`` of the result in its neighbour across the gap from k to k + 1."""
    band = np.ones((2, len(kept)), order="F")
    band[1] = -kept
    columns = values.reshape(len(values), -1)
    solved = lapack.dtbtrs(band, columns, "L", "T" if from_behind else "N", "U")[0]
    return np.asarray(solved.reshape(values.shape))


@attrs.frozen(eq=False)
class FieldCurvature:
    """Minus the Hessian: the sum of ``information * (z - the mean z of those behind) ** 2``.

    That mean weighs each entrant by its strength. ``share`` is an entrant's part of the strength
    of itself and those behind, so it is 1 for an event's last.
    """

    share: Floats
    information: Floats

    def weighted(self, weight: Floats) -> FieldCurvature:
        return FieldCurvature(self.share, weight * self.information)

    @cached_property
    def diagonal(self) -> Floats:
        return np.asarray(self.information + self.share**2 * self._from_those_ahead)

    def times(self, vectors: Floats) -> Floats:
        means = _recur(self.share[:, None] * vectors, 1 - self.share, from_behind=True)
        return self._spread(self.information[:, None] * (vectors - np.roll(means, -1, axis=0)))

    def root_times(self, vectors: Floats) -> Floats:
        return self._spread(np.sqrt(self.information)[:, None] * vectors)

    def gram(self, matrix: Any) -> Floats:
        # Each pass doubles the number of entrants that the means of those behind take in.
        means, reach = (
            matrix * self.share[:, None],
            sparse.diags_array(1 - self.share[:-1], offsets=1),
        )
        reach = reach.tocsr()
        while reach.nnz:
            means, reach = means + reach @ means, reach @ reach
        pull = self.information - self.share * (1 - self.share) * self._from_those_ahead
        across = ((matrix * pull[:, None]).tocsr()[:-1].T @ means.tocsr()[1:]).toarray()
        own = (matrix.T @ (matrix * self.diagonal[:, None])).toarray()
        return np.asarray(own - across - across.T)

    @cached_property
    def _from_those_ahead(self) -> Floats:
        return _recur(np.roll(self.information, 1), (1 - self.share) ** 2, from_behind=False)

    def _spread(self, leads: Floats) -> Floats:
        """From each entrant's lead over those behind, back to the entrants."""
        ahead = _recur(np.roll(leads, 1, axis=0), 1 - self.share, from_behind=False)
        return np.asarray(leads - self.share[:, None] * ahead)


@attrs.frozen
class PlackettLuce(Likelihood):
    """The likelihood of finishing orders. For two entrants it is Bradley-Terry's.

    Examples
    --------
    >>> model = TermModel([Scores()], PlackettLuce())
    """

    kind = "orders"
    is_coupled = True

    def observe(self, games: Games) -> Observed:
        """Nothing by game: `pairrank.models.order_rows` gives ``event`` and ``ranked``."""
        return {}

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return np.array([sigmoid(z), np.zeros_like(z)])

    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        events = _Events(observed)
        lead = events.leads(z)
        share = np.where(events.goes_on, sigmoid(lead), 1.0)
        return events.derivatives(-np.logaddexp(0, -lead), share, share * sigmoid(-lead))

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        events, scale = _Events(observed), np.ones(len(mean)) if power is None else power
        lead = events.leads(mean)
        share = np.where(events.goes_on, sigmoid(lead), 1.0)
        found = events.derivatives(0 * lead, share, share * sigmoid(-lead))
        for _ in range(_PASSES):
            curvature = found.coupling
            share = curvature.share
            behind = _recur(share**2 * variance, (1 - share) ** 2, from_behind=True)
            unknown = variance + np.roll(behind, -1) * events.goes_on
            unknown /= 1 + scale * curvature.information * unknown
            growth, share, slope = _averages(lead, unknown)
            share[~events.goes_on] = 1
            found = events.derivatives(lead - growth, share, slope)
            # An uncertain entrant adds more strength to a field than a known one of the same mean.
            bonus = (np.log(np.expm1(growth)) - bounded(lead)) * events.goes_on
            lead = events.leads(mean + bonus) - bonus
        # An entrant learns less from rivals who are themselves unknown.
        own = scale * found.information
        rivals = events.of_the_others(own**2 * variance) / (events.of_the_others(own) ** 2 + _TINY)
        site = own / (1 + own * rivals)
        coupling = found.coupling.weighted(scale)
        return Derivatives(
            scale * found.value, scale * found.gradient, site, own, coupling=coupling
        )


def _averages(lead: Floats, variance: Floats) -> Floats:
    """For a normal lead: the means of log(1 + exp(lead)) and of its first two derivatives."""
    totals, sd = np.zeros((3, len(lead))), np.sqrt(variance)
    for point, mass in zip(*rule_for(float(variance.max())), strict=True):
        odds = np.exp(bounded(lead + point * sd))
        against = 1 / (1 + odds)
        totals[0] += mass * np.log1p(odds)
        totals[1] += mass * odds * against
        totals[2] += mass * odds * against**2
    return totals


class _Events:
    def __init__(self, observed: Observed) -> None:
        self.event = observed["event"]
        self.goes_on = np.diff(self.event, append=-1) == 0
        #: The entrants who were drawn from a field of two or more.
        self.drawn = observed["ranked"] * self.goes_on

    def leads(self, z: Floats) -> Floats:
        """Each entrant's log odds against all those behind it."""
        starts = np.flatnonzero(np.roll(~self.goes_on, 1))
        z = np.maximum(z - np.maximum.reduceat(z, starts)[self.event], -600)
        fields = _recur(np.exp(z), self.goes_on * 1.0, from_behind=True)
        return np.asarray((z - np.log(np.roll(fields, -1))) * self.goes_on)

    def derivatives(self, value: Floats, share: Floats, slope: Floats) -> Derivatives:
        """From each draw's log probability, its probability, and the slope of that in the lead."""
        # The expected number of draws that fall to an entrant or to those behind it.
        draws = _recur(self.drawn, 1 - share, from_behind=False)
        curvature = FieldCurvature(share, draws * slope * self.goes_on)
        gradient, diagonal = self.drawn - draws * share, curvature.diagonal
        return Derivatives(self.drawn * value, gradient, diagonal, diagonal, coupling=curvature)

    def of_the_others(self, values: Floats) -> Floats:
        return np.asarray(np.maximum(np.bincount(self.event, values)[self.event] - values, 0))
