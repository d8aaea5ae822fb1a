"""Following any terms through the games, day by day."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import attrs
import numpy as np

from pairrank.base.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.games.repeats import numbered
from pairrank.games.series import series_index
from pairrank.likelihoods.base import Observed, observations
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import RowValues
from pairrank.models.inference.assembly import joint_prior
from pairrank.models.inference.clustering import are_pairs
from pairrank.models.posterior.keyed import Posterior
from pairrank.solvers.kalman import Filter, Normal, Sites, matched_sites, moments
from pairrank.solvers.prior import Prior
from pairrank.terms.base import Term
from pairrank.terms.columns import stacked

# The number of passes that settle the sites is fixed, so that it depends on no result.
_SETTLING_PASSES = 6


class DailyDesign:
    """The design of games that are in date order, for terms that have learned.

    Parameters
    ----------
    games, terms
        Games that are not yet played have no weight.
    training
        The games from which to judge whether the rows of one contest are its pairs.
    passes
        How many passes of the filter are expected.
    """

    def __init__(self, games: Games, terms: Sequence[Term], training: Games, passes: int) -> None:
        columns = [term.columns(games) for term in terms]
        self.games = games
        self.terms = terms
        self._passes = passes
        self.weight = np.where(
            np.isnan(games.outcome), 0, games.weight / _rows_a_result(games, training)
        )
        self._keys = [part.keys for part in columns]
        self._matrix = stacked(columns, len(games))
        self._priors = [term.prior(keys) for term, keys in zip(terms, self._keys, strict=True)]
        self.usual_widths = {n: width for p in self._priors for n, width in p.widths.items()}

    def prior(self, widths: Mapping[str, float], terms: Sequence[Term] | None = None) -> Prior:
        """The prior with these widths, and with these versions of the terms."""
        each = zip(terms or self.terms, self.terms, self._keys, self._priors, strict=True)
        priors = [prior if term is own else term.prior(keys) for term, own, keys, prior in each]
        prior, names = joint_prior(priors, [len(keys) for keys in self._keys])
        chosen = [widths.get(name, self.usual_widths[name]) for name in names]
        return attrs.evolve(prior, widths=np.array(chosen, float))

    def repeats(self, observed: Observed) -> Ints:
        """A number for each row, the same for rows that say the same."""
        design = self._matrix @ np.random.default_rng(0).random(self._matrix.shape[1])
        return numbered([design, self.games.type, self.games.outcome, *observed.values()])

    @cached_property
    def factorised(self) -> Filter:
        """The quick filter, which takes all coefficients as independent."""
        return Filter(self._matrix, self.games.date.view(np.int64), self.prior({}), self._passes)

    def joint(self) -> Filter:
        """The filter that keeps the scores' covariance, if the entities are few enough."""
        return Filter(self._matrix, self.games.date.view(np.int64), self.prior({}), 1, joint=True)

    def settled(
        self, prior: Prior, match: Callable[[Normal], Derivatives], passes: int = _SETTLING_PASSES
    ) -> Sites:
        """The rows' sites, after matching moments with the quick filter so many times."""
        z = Normal(np.zeros(len(self.games)), np.ones(len(self.games)))
        for _ in range(passes):
            z = self.factorised.before_each_row(prior, matched_sites(match(z), z, self.weight))
        return matched_sites(match(z), z, self.weight)


def next_day_chances(
    posterior: Posterior, widths: Mapping[str, float], games: Games, training: Games
) -> Floats:
    """Two rows, from earlier days only: the chance that side a wins, and that of a draw.

    Only the posterior's terms and likelihood are used. Its coefficients are learned anew.
    """
    order = np.argsort(games.date, kind="stable")
    games = games.take(order)
    likelihood = posterior.likelihood
    daily = DailyDesign(
        games, [fitted.term for fitted in posterior.terms], training, _SETTLING_PASSES
    )
    prior = daily.prior(widths)
    named = posterior.values_in(games)
    values = RowValues(named, named.values())
    # Games that are not yet played have no weight, so any result will do for them.
    observed = {
        name: np.nan_to_num(column, nan=1.0)
        for name, column in observations(likelihood, games).items()
    }
    sites = daily.settled(prior, lambda z: moments(likelihood, z, observed, values))
    z = daily.joint().before_each_day(prior, sites)
    return posterior.chances(games, z.mean, z.variance)[:, np.argsort(order)]


def _rows_a_result(games: Games, training: Games) -> Ints | int:
    """How many rows repeat each row's result: those of its series, or its contest's pairs."""
    if (series := series_index(games)) is not None:
        return np.bincount(series)[series]
    return np.bincount(games.contest)[games.contest] if are_pairs(training) else 1
