"""The posterior's covariance around a fit, without a dense matrix unless the problem is small.

It is the inverse of the curvature H = P + X' W X. In a large problem, each sample solves

    H sample = P^(1/2) e + X' W^(1/2) e',      for random signs e, e'   (Papandreou and Yuille 2010)

and so has that covariance. `sandwich` has the covariance of rows that are not independent.
"""

from __future__ import annotations

import attrs
import numpy as np
from scipy import linalg

from pairrank.base.arrays import Bools, Floats
from pairrank.solvers.blocks import Block, Matrix
from pairrank.solvers.hessian import Expansion
from pairrank.solvers.prior import FIXED

DENSE_LIMIT = 1_000
_MANY_UNKNOWNS = 50_000
_SAMPLES = 32
_SAMPLES_IF_LARGE = 16
# So many unknowns get a solve of their own, if many rows share them.
_MOST_SOLVED = 64
#: So many systems are solved at once.
BATCH = 32
_TOLERANCE = 1e-2


@attrs.frozen(eq=False)
class LowRankCovariance:
    """Of some combinations of the unknowns: ``diag(diagonal) + factor @ factor.T``."""

    diagonal: Floats
    factor: Floats

    @property
    def variance(self) -> Floats:
        """Of each combination."""
        return np.asarray(self.diagonal + np.einsum("ij,ij->i", self.factor, self.factor))

    def times(self, ratio: Floats) -> LowRankCovariance:
        """With each variance multiplied by its ratio, and the same correlations."""
        return LowRankCovariance(ratio * self.diagonal, np.sqrt(ratio)[:, None] * self.factor)

    def __add__(self, other: LowRankCovariance) -> LowRankCovariance:
        factor = np.hstack([self.factor, other.factor])
        return LowRankCovariance(self.diagonal + other.diagonal, factor)


@attrs.frozen(eq=False)
class Covariance:
    """``factor @ factor.T``, plus the covariance of the ``samples``, which solve for ``noise``.

    The ``held`` unknowns are taken as known. The samples are zero in the ``solved`` ones, whose
    covariance is all in the factor.
    """

    expansion: Expansion
    held: Bools
    factor: Floats
    samples: Floats | None = None
    noise: Floats | None = None
    solved: Bools | None = None

    def of(self, combinations: Matrix) -> LowRankCovariance:
        """The covariance of each row's combination of the coefficients."""
        size = combinations.shape[1]
        exact = combinations @ self.factor[:size]
        if self.samples is None or self.noise is None or self.solved is None:
            return LowRankCovariance(np.zeros(len(exact)), exact)
        # The variance given all else is known exactly, and is most of the whole. Only the mean
        # given all else is left to the samples (Siden and others 2018).
        sampled = (combinations * ~self.solved[:size]).tocsr()
        sampled.eliminate_zeros()
        diagonal, explained = self._given_the_rest(sampled, self.noise[:size])
        return LowRankCovariance(
            diagonal, np.hstack([exact, sampled @ self.samples[:size] - explained])
        )

    def _given_the_rest(self, combinations: Matrix, noise: Floats) -> tuple[Floats, Floats]:
        expansion = self.expansion
        chains = expansion.chains
        squares = combinations.power(2)
        if expansion.prior.retention is not None or np.diff(combinations.indptr).max() <= 1:
            return squares @ chains.variance, combinations @ chains.solve(noise)
        # A sum of coefficients is conditioned on all but the one direction in which it moves.
        directions = (combinations * chains.variance).tocsr()
        curvature = directions.power(2) @ (expansion.prior.precision + expansion.prior_curvature)
        in_rows = directions @ expansion.problem.design.matrix.T
        curvature += in_rows.power(2) @ expansion.row_information
        reach = squares @ chains.variance
        gain = reach / np.maximum(curvature, 1e-300)
        return gain * reach, gain[:, None] * (directions @ noise)


def is_dense(expansion: Expansion) -> bool:
    """Whether the unknowns are few enough for a dense inverse."""
    return len(expansion.gradient) <= DENSE_LIMIT


def covariance(expansion: Expansion, held: Bools) -> Covariance:
    """The covariance of the unknowns that are not ``held``, from Fisher's curvature."""
    if is_dense(expansion):
        return Covariance(expansion, held, _inverse_root(expansion, held))
    solved = _widely_shared(expansion) & ~held
    count = _SAMPLES if len(held) < _MANY_UNKNOWNS else _SAMPLES_IF_LARGE
    if expansion.problem.design.is_large:
        # With many games each, nearly all of a variance is the part that is known exactly.
        is_busy = np.median(expansion.gram_diagonal / expansion.chains.diagonal) > 0.9
        count = _SAMPLES_IF_LARGE // (2 if is_busy else 1)
    noise = _noise(expansion, count)
    samples = solve(expansion, noise, held | solved)
    factor = response(expansion, solved, held)
    return Covariance(expansion, held, factor, samples, noise, held | solved)


def response(expansion: Expansion, chosen: Bools, held: Bools) -> Floats:
    """A root of the covariance that the ``chosen`` unknowns pass on to all that are not held."""
    places = np.flatnonzero(chosen)
    moves = np.zeros((len(chosen), len(places)))
    if not len(places):
        return moves
    moves[places, np.arange(len(places))] = 1
    if places.min() >= (size := len(expansion.prior_curvature)):
        cross_curvature = np.vstack([expansion.border, expansion.corner])[:, places - size]
    else:
        cross_curvature = expansion.times(moves)
    moves -= solve(expansion, cross_curvature, held | chosen, _TOLERANCE)
    # In this form the Schur complement is right to second order in the solves' errors.
    values, vectors = np.linalg.eigh(moves.T @ expansion.times(moves))
    return np.asarray(moves @ (vectors / np.sqrt(np.maximum(values, 1e-12))))


def _widely_shared(expansion: Expansion) -> Bools:
    """The unknowns that get a solve of their own, since a few samples would miss their effect.

    They are the likelihood's values, the smallest groups that share a learned width, and of the
    coefficients of fixed width those that the games pin down most.
    """
    prior = expansion.prior
    is_fixed = (prior.group == FIXED) & ~prior.is_linked
    if is_fixed.sum() > _MOST_SOLVED:
        pinned = expansion.gram_diagonal / (prior.precision + expansion.prior_curvature)
        is_fixed &= pinned > 1.5 * np.sort(pinned[is_fixed])[-_MOST_SOLVED // 4]
    is_learned = (prior.group != FIXED) & ~prior.is_linked
    groups, sizes = np.unique(prior.group[is_learned], return_counts=True)
    order = np.argsort(sizes, kind="stable")
    smallest = groups[order][sizes[order].cumsum() <= _MOST_SOLVED]
    return np.append(is_fixed | (is_learned & np.isin(prior.group, smallest)), expansion.free)


def _inverse_root(expansion: Expansion, held: Bools) -> Floats:
    moving = np.flatnonzero(~held)
    root = linalg.cholesky(expansion.dense()[np.ix_(moving, moving)], lower=True)
    factor = np.zeros((len(held), len(moving)))
    factor[moving] = linalg.solve_triangular(root, np.eye(len(root)), lower=True).T
    return factor


def prior_noise(expansion: Expansion, random: np.random.Generator, count: int) -> Floats:
    """So many columns whose covariance is the prior's precision."""
    prior = expansion.prior
    size = len(prior.precision)
    noise = np.zeros((len(expansion.gradient), count))
    innovations = np.sqrt(prior.precision)[:, None] * random_signs(random, size, count)
    noise[:size] = prior.from_innovations(innovations)
    noise[:size] += np.sqrt(expansion.prior_curvature)[:, None] * random_signs(random, size, count)
    return noise


def _noise(expansion: Expansion, count: int) -> Floats:
    """Columns whose product with their transpose estimates the curvature."""

    def visit(block: Block, total: Floats) -> None:
        root = np.sqrt(np.maximum(expansion.row_information[block.rows], 0))
        signs = random_signs(np.random.default_rng([1, block.rows.start]), len(root), count)
        coupling = expansion.coupling
        rows = root[:, None] * signs if coupling is None else coupling.root_times(signs)
        total += block.matrix.T @ rows

    design = expansion.problem.design
    noise = prior_noise(expansion, np.random.default_rng(0), count)
    noise[: design.n_columns] += design.total(visit, [(design.n_columns, count)])[0]
    return np.asarray(noise / np.sqrt(count))


def random_signs(random: np.random.Generator, size: int, count: int) -> Floats:
    """Plus or minus 1, in ``count`` columns, which is a multiple of 8."""
    bits = np.unpackbits(random.integers(0, 256, (size, count // 8), np.uint8), axis=1)
    return np.asarray(bits.view(np.int8) * np.int8(2) - np.int8(1))


def _sampling_tolerance(expansion: Expansion) -> float:
    """Fine enough for groups that seldom meet: their offset has much variance, little residual."""
    chains = expansion.chains
    flattest = np.median((expansion.prior.precision + expansion.prior_curvature) / chains.diagonal)
    return float(np.clip(np.sqrt(flattest / len(chains.diagonal)), 1e-4, _TOLERANCE))


def solve(
    expansion: Expansion, targets: Floats, held: Bools, tolerance: float | None = None
) -> Floats:
    """The inverse curvature times each column. By default, closely enough for samples."""
    tolerance = tolerance or _sampling_tolerance(expansion)
    batches = np.array_split(targets, -(-targets.shape[1] // BATCH), axis=1)
    return np.hstack([expansion.solve(batch, held, tolerance)[0] for batch in batches])
