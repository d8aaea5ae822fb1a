"""From games, terms and a likelihood to the arrays that the solvers take."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints, consecutive
from pairrank.base.errors import SettingError
from pairrank.games import Games
from pairrank.games.series import series_index
from pairrank.likelihoods.base import Likelihood, observations
from pairrank.models.inference.clustering import are_pairs, vote_clusters
from pairrank.models.inference.network import require_pairs
from pairrank.models.inference.order_rows import order_rows
from pairrank.models.inference.reliability import weigh_voters
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.design import LARGE, Design, one_per_row
from pairrank.solvers.prior import FIXED, Prior
from pairrank.solvers.problem import Problem
from pairrank.solvers.sandwich import Clusters
from pairrank.terms.base import Term
from pairrank.terms.columns import TermPrior, stacked

# Up to this many rows are always merged and sorted, so that their order changes nothing.
_FEW_ROWS = 30_000


@attrs.frozen(eq=False)
class Assembly:
    """A problem, and what its columns stand for: each term's keys lie in one of the ``slices``.

    ``widths`` names the learned widths. ``contest_of_row`` is set where the rows are still the
    pairs of contests. ``clusters`` finds those of votes, if there are any.
    """

    problem: Problem
    terms: Sequence[Term]
    keys: Sequence[pd.Index[Any]]
    slices: Sequence[slice]
    widths: Sequence[str]
    contest_of_row: Ints | None
    clusters: Callable[[], Clusters | None]


@attrs.frozen(eq=False)
class _Rows:
    matrix: Matrix
    observed: dict[str, Any]
    weight: Floats
    row_of_game: Ints | None = None
    contest_of_row: Ints | None = None

    def pooled(self, pool: Ints) -> _Rows:
        """One row a pool, with its rows' mean line-up, context, result and weight."""
        first = np.unique(pool, return_index=True)[1]
        total = np.bincount(pool, self.weight)
        if len(first) == len(pool):
            return self
        mean = one_per_row(self.weight / total[pool], pool, len(first)).T.tocsr()
        observed = {
            name: (mean @ column).round(12) if column.dtype.kind == "f" else column[first]
            for name, column in self.observed.items()
        }
        matrix = mean @ self.matrix
        matrix.sort_indices()
        return _Rows(matrix, observed, total / np.bincount(pool))

    def merged(self) -> _Rows:
        """Equal rows as one heavier row, unless there are many and few can be equal."""
        n_rows, n_columns = self.matrix.shape
        if n_rows > _FEW_ROWS and n_columns**2 > n_rows:
            return self
        random = np.random.default_rng(0)
        key = self.matrix @ random.random(n_columns)
        for column in self.observed.values():
            key += random.random() * (
                np.nan_to_num(column, nan=-np.pi) if n_rows <= _FEW_ROWS else column
            )
        place = pd.factorize(key, sort=n_rows <= _FEW_ROWS, use_na_sentinel=False)[0]
        weight = np.bincount(place, self.weight).astype(float)
        kept = np.empty(len(weight), np.intp)
        kept[place] = np.arange(n_rows)
        observed = {name: column[kept] for name, column in self.observed.items()}
        row_of_game = None if self.row_of_game is None else place[self.row_of_game]
        return _Rows(self.matrix[kept], observed, weight, row_of_game)


def assemble(
    games: Games, terms: Sequence[Term], likelihood: Likelihood, *, integrated: bool
) -> Assembly:
    """The problem of these games, for terms that have learned from them."""
    sloped = next((term for term in terms if term.voter_slopes), None)
    slopes = sloped.voter_slopes if sloped else None
    voter = names = None
    if slopes is not None:
        if likelihood.is_coupled or not integrated:
            raise SettingError("Voters need a learned prior, and games between two sides.")
        voter, names = pd.factorize(slopes.voter_of_each(games), sort=True)
    if likelihood.is_coupled:
        keys = [term.columns(games).keys for term in terms]
        rows = _Rows(*order_rows(games, terms))
    else:
        require_pairs(likelihood.kind, games)
        keys, rows = _pair_rows(games, terms, likelihood, integrated, voter)
    priors = [term.prior(own) for term, own in zip(terms, keys, strict=True)]
    prior, widths = joint_prior(priors, [len(own) for own in keys])
    slices = consecutive(map(len, keys))
    prior = attrs.evolve(prior, parent=_parents(games, terms, priors, keys, slices))
    if integrated and (prior.logistic is not None or not prior.precision.all()):
        raise SettingError("Where widths are learned, every term needs a normal prior.")
    parameters = likelihood.parameters(games)
    if integrated:
        parameters = [attrs.evolve(p, low=max(p.low, p.low_in_posterior)) for p in parameters]
    clusters = cache(partial(vote_clusters, games, rows.row_of_game, rows.weight))
    found = clusters() if integrated and parameters else None
    problem = Problem(
        design=Design(rows.matrix, are_coupled=likelihood.is_coupled),
        prior=prior,
        likelihood=likelihood,
        parameters=parameters,
        observed=rows.observed,
        weight=rows.weight,
        design_effect=1.0 if found is None else found.design_effect,
    )
    if slopes is not None and names is not None:
        is_score = np.repeat([term.in_score for term in terms], list(map(len, keys)))
        problem, learned = weigh_voters(problem, is_score, slopes, names.tolist())
        terms = [learned if term is sloped else term for term in terms]
    return Assembly(problem, terms, keys, slices, widths, rows.contest_of_row, clusters)


def _pair_rows(
    games: Games,
    terms: Sequence[Term],
    likelihood: Likelihood,
    integrated: bool,
    voter: Ints | None,
) -> tuple[list[pd.Index[Any]], _Rows]:
    """Each term's keys, and the rows.

    A series is one row. So are the pairs of a contest where widths are learned: their agreement
    would be taken as proof that there is no luck. A mode keeps them apart, as the paper does.
    """
    columns = [term.columns(games) for term in terms]
    is_large = sum(len(one.key) for part in columns for one in part.entries) >= 2 * LARGE
    matrix = stacked(columns, len(games), np.float32 if is_large else float)
    keys = [part.keys for part in columns]
    del columns
    rows = _Rows(matrix, observations(likelihood, games), games.weight, np.arange(len(games)))
    if voter is not None:
        rows.observed["voter"] = voter
    pool = series_index(games)
    if pool is None and are_pairs(games):
        if not integrated:
            return keys, attrs.evolve(rows, row_of_game=None, contest_of_row=games.contest)
        if voter is None or (voter == voter[games.first_rows][games.contest]).all():
            pool = games.contest
    return keys, (rows if pool is None else rows.pooled(pool)).merged()


def joint_prior(priors: Sequence[TermPrior], sizes: Sequence[int]) -> tuple[Prior, list[str]]:
    """Terms that name the same width share it."""
    usual = {name: value for prior in priors for name, value in prior.widths.items()}

    def joined(values: Sequence[Any]) -> Any:
        return np.concatenate([np.broadcast_to(*pair) for pair in zip(values, sizes, strict=True)])

    def group(prior: TermPrior) -> Any:
        places = [list(usual).index(name) for name in prior.widths]
        return np.array([*places, FIXED])[prior.group if places else -1]

    retention = joined([0.0 if prior.retention is None else prior.retention for prior in priors])
    logistic = joined([prior.logistic for prior in priors])
    widths = np.array([*usual.values()])
    prior = Prior(
        scale=joined([prior.sd for prior in priors]).astype(float),
        group=joined([group(prior) for prior in priors]),
        widths=widths,
        usual=widths,
        retention=retention if retention.any() else None,
        logistic=logistic if logistic.any() else None,
    )
    return prior, list(usual)


def _parents(
    games: Games,
    terms: Sequence[Term],
    priors: Sequence[TermPrior],
    keys: Sequence[pd.Index[Any]],
    slices: Sequence[slice],
) -> Ints | None:
    """For each coefficient, the one within which it lies, or -1."""
    parents = np.full(slices[-1].stop, -1)
    if (own := own_scores(games, terms, keys)) is not None:
        for prior, part in zip(priors, slices, strict=True):
            if prior.within is not None:
                found = keys[own].get_indexer(prior.within)
                parents[part] = np.where(found >= 0, slices[own].start + found, -1)
    for prior, part in zip(priors, slices, strict=True):
        if prior.common is not None:
            parents[part] = part.start + prior.common
            parents[part.start + prior.common] = -1
    return parents if (parents >= 0).any() else None


def own_scores(games: Games, terms: Sequence[Term], keys: Sequence[pd.Index[Any]]) -> int | None:
    """The place of the first term that has one coefficient for each entity."""
    for place, (term, own) in enumerate(zip(terms, keys, strict=True)):
        if term.in_score and len(own) == len(games.entities) and tuple(own) == games.entities:
            return place
    return None
