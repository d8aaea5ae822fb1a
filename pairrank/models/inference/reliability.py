"""Learning voters' reliabilities, by turns with the scores.

    z = slope[voter] * the scores' lead + the rest

Each vote is judged against the scores as they would be without it, and counts by its voter's
reliability as that would be without it. Otherwise votes would vouch for themselves. These are
the cavities of expectation propagation (Minka 2001).
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.solvers.design import Design
from pairrank.solvers.expectation_propagation import Approximation, State, propagate
from pairrank.solvers.problem import Problem
from pairrank.solvers.voter_mixture import NODES, VoterMixture
from pairrank.terms.base import Term, VoterSlopes

_MOST_TURNS = 25
_SETTLED = 0.01
_ROUGH = 0.1
# A voter is called so if its slope is this sure to lie below the limit.
_VERDICTS = {"careless": 0.5, "contrary": -0.2}
_SURE = 0.9


def weigh_voters(
    problem: Problem, is_score: Bools, term: VoterSlopes, names: Sequence[str]
) -> tuple[Problem, Term]:
    """The problem with each vote's scores multiplied by its slope, and what the term learned.

    The rows must have observed their ``voter``.
    """
    hypothesis = problem.likelihood.hypotheses(problem.parameters, integrated=True)[0]
    votes = _Votes(problem, is_score)
    state = State.first(problem, hypothesis)
    slopes = np.ones(problem.design.n_rows)
    crowd = None
    counts = votes.by_voter(slopes, len(names))
    for _ in range(_MOST_TURNS):
        fit = propagate(votes.scaled(slopes), hypothesis, state, _ROUGH)
        others = votes.without_themselves(fit, slopes)
        at_nodes = [votes.by_voter(others.at(node).value, len(names)) for node in NODES]
        crowd = VoterMixture.fitted(np.column_stack(at_nodes), counts, crowd)
        mean, variance = (part[votes.voter] for part in crowd.moments(crowd.posterior))
        unit = crowd.unit
        own = unit * others.lead * others.at(unit * mean).gradient * np.minimum(votes.weight, 1)
        earlier = slopes
        slopes = mean - variance * own
        if np.sqrt(np.mean((slopes - earlier) ** 2)) < _SETTLED:
            break
    assert crowd is not None
    return votes.scaled(slopes), _learned(term, crowd, names, counts)


def _learned(term: VoterSlopes, crowd: VoterMixture, names: Sequence[str], votes: Floats) -> Term:
    masses = crowd.posterior
    verdicts = np.full(len(names), "", object)
    for verdict, limit in _VERDICTS.items():
        verdicts[crowd.quantile(masses, _SURE) < limit] = verdict
    mean, variance = crowd.moments(masses)
    ends = [crowd.quantile(masses, share) for share in (0.025, 0.975)]
    numbers = np.round([votes, mean, np.sqrt(variance), *ends], 6).tolist()
    usual, spread = crowd.moments(crowd.prior)
    rows = list(zip(names, *numbers, verdicts, strict=True))
    return term.with_slopes(rows, (float(usual), float(spread)))


@attrs.frozen(eq=False)
class _Cavities:
    """For each vote: the scores' ``lead`` and the ``rest`` of z, as the other votes have them."""

    problem: Problem
    values: Floats
    lead: Floats
    rest: Floats
    lead_variance: Floats
    rest_variance: Floats

    def at(self, slope: Floats | float) -> Derivatives:
        """Each vote's likelihood, with z moderated for its variance as by MacKay (1992)."""
        variance = slope**2 * self.lead_variance + self.rest_variance
        moderation = (1 + np.pi / 8 * variance) ** -0.5
        observed, values = self.problem.in_rows(slice(None), self.values, float)
        z = moderation * (slope * self.lead + self.rest)
        found = self.problem.likelihood.derivatives(z, observed, values)
        return attrs.evolve(found, gradient=moderation * found.gradient)


class _Votes:
    def __init__(self, problem: Problem, is_score: Bools) -> None:
        self.problem = problem
        self.is_score = is_score
        self.voter = problem.observed["voter"]
        self.weight = problem.weight
        self._squares = problem.design.matrix.power(2)

    def by_voter(self, values: Floats, size: int) -> Floats:
        return np.bincount(self.voter, self.weight * values, size).astype(float)

    def scaled(self, slopes: Floats) -> Problem:
        matrix = self.problem.design.matrix.copy()
        by_entry = np.repeat(slopes, np.diff(matrix.indptr))
        matrix.data *= np.where(self.is_score[matrix.indices], by_entry, 1)
        return attrs.evolve(self.problem, design=Design(matrix))

    def without_themselves(self, fit: Approximation, slopes: Floats) -> _Cavities:
        state = fit.state
        parts = np.column_stack([self.is_score, ~self.is_score])
        lead, rest = (self.problem.design.matrix @ (state.coefficients[:, None] * parts)).T
        variances = (self._squares @ (fit.forecast_variance[:, None] * parts)).T
        whole = slopes**2 * variances[0] + variances[1]
        site_gradient = state.shift - state.precision * (slopes * lead + rest)
        of_lead, of_rest = variances / np.maximum(1 - state.precision * whole, 0.1)
        lead = lead - slopes * of_lead * site_gradient
        rest = rest - of_rest * site_gradient
        return _Cavities(self.problem, state.values, lead, rest, of_lead, of_rest)
