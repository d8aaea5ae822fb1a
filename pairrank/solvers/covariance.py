"""The posterior's covariance around a fit, without a dense matrix unless the problem is small.

It is ``H^-1 M H^-1``, with H the curvature and M the covariance of the gradient. The two are equal
for independent games. Rows of one contest share their luck, which makes M larger.
"""

from __future__ import annotations

import attrs
import numpy as np
from scipy import linalg, sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.solvers.blocks import Block, Matrix
from pairrank.solvers.design import one_per_row
from pairrank.solvers.hessian import Expansion
from pairrank.solvers.prior import FIXED

DENSE_LIMIT = 1_000
_MANY_UNKNOWNS = 50_000
_SAMPLES, _SAMPLES_IF_LARGE, _SAMPLES_FOR_CLUSTERS = 32, 16, 256
# So many unknowns get a solve of their own, if many rows share them.
_MOST_SOLVED, _BATCH = 64, 32
_TOLERANCE = 1e-2


@attrs.frozen(eq=False)
class Clusters:
    """Each row's contest, and the correlation between the luck of two rows of one contest.

    ``sign`` turns rows the same way round. ``size`` counts the rows that share a row's luck.
    """

    index: Ints
    sign: Floats
    size: Ints
    correlation: float

    @property
    def design_effect(self) -> Floats:
        """How many rows like each one it takes to say what one game would."""
        return 1.0 + self.correlation * (self.size - 1.0)


@attrs.frozen(eq=False)
class LowRankCovariance:
    """Of some combinations of the unknowns: ``diag(diagonal) + factor @ factor.T``."""

    diagonal: Floats
    factor: Floats

    @property
    def variance(self) -> Floats:
        """Of each combination."""
        return np.asarray(self.diagonal + np.einsum("ij,ij->i", self.factor, self.factor))


@attrs.frozen(eq=False)
class Covariance:
    """``factor @ factor.T``, plus the covariance of the ``samples``, which solve for ``noise``.

    The samples are zero in the ``solved`` unknowns, whose covariance is all in the factor.
    """

    expansion: Expansion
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
        chains, squares = expansion.chains, combinations.power(2)
        if expansion.prior.retention is not None or np.diff(combinations.indptr).max() <= 1:
            return squares @ chains.variance, combinations @ chains.solve(noise)
        # A sum of coefficients is conditioned on all but the one direction in which it moves.
        directions = (combinations * chains.variance).tocsr()
        curvature = directions.power(2) @ (expansion.prior.precision + expansion.prior_curvature)
        curvature += (directions @ expansion.problem.design.matrix.T).power(
            2
        ) @ expansion.row_information
        reach = squares @ chains.variance
        gain = reach / np.maximum(curvature, 1e-300)
        return gain * reach, gain[:, None] * (directions @ noise)


def covariance(expansion: Expansion, held: Bools, clusters: Clusters | None = None) -> Covariance:
    """The covariance of the unknowns that are not ``held``, from Fisher's curvature."""
    if len(held) <= DENSE_LIMIT:
        return Covariance(expansion, _exact(expansion, held, clusters))
    if clusters is not None:
        noise = _noise(expansion, _SAMPLES_FOR_CLUSTERS, clusters)
        return Covariance(expansion, _solve(expansion, noise, held))
    solved = _widely_shared(expansion) & ~held
    count = _SAMPLES if len(held) < _MANY_UNKNOWNS else _SAMPLES_IF_LARGE
    if expansion.problem.design.is_large:
        # With many games each, nearly all of a variance is the part that is known exactly.
        is_dense = np.median(expansion.gram_diagonal / expansion.chains.diagonal) > 0.9
        count = _SAMPLES_IF_LARGE // (2 if is_dense else 1)
    noise = _noise(expansion, count)
    samples = _solve(expansion, noise, held | solved)
    return Covariance(expansion, response(expansion, solved, held), samples, noise, held | solved)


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
    moves -= _solve(expansion, cross_curvature, held | chosen, _TOLERANCE)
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


def _exact(expansion: Expansion, held: Bools, clusters: Clusters | None) -> Floats:
    moving = np.flatnonzero(~held)
    curvature = expansion.dense()[np.ix_(moving, moving)]
    root = linalg.cholesky(curvature, lower=True)
    factor = np.zeros((len(held), len(moving)))
    if clusters is None:
        factor[moving] = linalg.solve_triangular(root, np.eye(len(root)), lower=True).T
        return factor
    rows = _gradient_root(expansion)[:, moving]
    shared = one_per_row(clusters.sign, clusters.index, clusters.index.max() + 1).T @ rows
    spread = curvature + clusters.correlation * (shared.T @ shared - rows.T @ rows).toarray()
    values, vectors = linalg.eigh(spread)
    factor[moving] = linalg.cho_solve((root, True), vectors * np.sqrt(np.maximum(values, 0)))
    return factor


def _gradient_root(expansion: Expansion) -> Matrix:
    """What one unit of noise in each row adds to the gradient."""
    problem, root = (
        expansion.problem,
        np.sqrt(np.maximum(expansion.row_information.astype(float), 1e-200)),
    )
    parts = [problem.design.matrix * root[:, None]]
    for parameter, cross in zip(problem.parameters, expansion.cross, strict=True):
        place = problem.observed[parameter.by].astype(np.int32)
        parts.append(one_per_row(cross / root, place, len(parameter.keys)))
    return sparse.hstack(parts, format="csr")


def _noise(expansion: Expansion, count: int, clusters: Clusters | None = None) -> Floats:
    """Columns whose product with their transpose estimates the gradient's covariance."""
    design, prior, random = expansion.problem.design, expansion.prior, np.random.default_rng(0)
    size = design.n_columns
    noise = np.zeros((len(expansion.gradient), count))
    innovations = np.sqrt(prior.precision)[:, None] * random_signs(random, size, count)
    noise[:size] = prior.from_innovations(innovations)
    noise[:size] += np.sqrt(expansion.prior_curvature)[:, None] * random_signs(random, size, count)
    if clusters is None:

        def visit(block: Block, total: Floats) -> None:
            root = np.sqrt(np.maximum(expansion.row_information[block.rows], 0))
            signs = random_signs(np.random.default_rng([1, block.rows.start]), len(root), count)
            coupling = expansion.coupling
            rows = root[:, None] * signs if coupling is None else coupling.root_times(signs)
            total += block.matrix.T @ rows

        noise[:size] += design.total(visit, [(size, count)])[0]
    else:
        rows, correlation = _gradient_root(expansion).T, clusters.correlation
        for start in range(0, count, _BATCH):
            shared = random_signs(random, clusters.index.max() + 1, _BATCH)[clusters.index]
            shared = shared * clusters.sign[:, None]
            apart = random_signs(random, design.n_rows, _BATCH)
            mixed = np.sqrt(correlation) * shared + np.sqrt(1 - correlation) * apart
            noise[:, start : start + _BATCH] += rows @ mixed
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


def _solve(
    expansion: Expansion, targets: Floats, held: Bools, tolerance: float | None = None
) -> Floats:
    """Perturb the gradient and solve, as Papandreou and Yuille (2010) do for samples."""
    tolerance = tolerance or _sampling_tolerance(expansion)
    batches = np.array_split(targets, -(-targets.shape[1] // _BATCH), axis=1)
    return np.hstack([expansion.solve(batch, held, tolerance)[0] for batch in batches])
