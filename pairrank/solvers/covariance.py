"""The posterior's covariance around a fit, without a dense matrix unless the problem is small.

It is ``H^-1 M H^-1``, with H the curvature and M the covariance of the gradient. The two are equal
for independent games. Rows of one contest share their luck, which makes M larger.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs
import numpy as np
from scipy import linalg, sparse

from pairrank.arrays import Floats, Ints
from pairrank.solvers import conjugate
from pairrank.solvers.blocks import Moments
from pairrank.solvers.posterior import Point
from pairrank.solvers.problem import Matrix, one_per_row

DENSE_LIMIT = 1_000
_SAMPLES, _SAMPLES_FOR_CONTESTS = 32, 256
# Values in one batch of samples. Duels need none for each row.
_BATCH = 20_000_000
_KEY_ROWS = 250_000
_TOLERANCE = 3e-3


@attrs.frozen(eq=False)
class Contests:
    """Each row's contest, and the correlation between the outcomes of two rows of one contest."""

    index: Ints
    correlation: float


@attrs.frozen(eq=False)
class Covariance:
    """``factor @ factor.T``, plus, within each entity, the variances in ``within``.

    ``by_type`` holds the variances of the parameters from the advantage on.
    """

    factor: Floats
    by_type: Floats
    within: Moments | None = None


def covariance(point: Point, contests: Contests | None = None) -> Covariance:
    """The covariance at a point that holds Fisher's curvatures."""
    if point.problem.layout.size <= DENSE_LIMIT:
        return _exact(point, contests)
    return _sampled(point, contests)


class _GradientNoise:
    """A square root of the curvature: it turns standard noise into noise of the gradient."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.root = np.sqrt(np.maximum(point.terms.curvature, 1e-200))
        layout, rest = point.problem.layout, point.own.copy()
        type_, n_types = point.problem.type, point.problem.n_types
        self.shapes = [
            one_per_row(cross / self.root, type_, n_types).T for cross in point.terms.cross
        ]
        for part, shape in zip(layout.shapes, self.shapes, strict=True):
            rest[part] -= np.bincount(type_, shape.data**2, n_types)
        self.own: Any = sparse.diags_array(np.sqrt(np.maximum(rest, 0)))
        if point.prior.links is not None:
            links = np.sqrt(point.prior.links)
            shape = (layout.size, len(links))
            diagonals: Floats = np.array([-links, links])
            steps = sparse.dia_array((diagonals, np.array([0, -1])), shape)
            self.own = sparse.hstack([self.own, steps])

    def of_rows(self, noise: Any) -> Any:
        """The gradients that come of this noise in the rows, dense or sparse as it is."""
        parts = [self.point.problem.backward(self.root[:, None] * noise)]
        parts += [shape @ noise for shape in self.shapes]
        return sparse.vstack(parts) if sparse.issparse(noise) else np.vstack(parts)

    def square(self, sharing: Matrix) -> Floats:
        """The dense covariance of the gradient, when rows share noise in this way."""
        rows = self.of_rows(sharing)
        dense: Floats = (rows @ rows.T + self.own @ self.own.T).toarray()
        return dense


def _exact(point: Point, contests: Contests | None) -> Covariance:
    n_rows, gradient = len(point.problem.wins), _GradientNoise(point)
    curvature = gradient.square(_sharing(np.arange(n_rows)))
    # Rounding must not undo the prior's ridge, however many games there are.
    curvature[np.diag_indices_from(curvature)] *= 1 + 1e-12
    root = linalg.cholesky(curvature, lower=True)
    if contests is None:
        factor = linalg.solve_triangular(root, np.eye(len(root)), lower=True).T
    else:
        shared = gradient.square(_sharing(contests.index))
        spread = curvature + contests.correlation * (shared - curvature)
        values, vectors = linalg.eigh(spread)
        factor = linalg.cho_solve((root, True), vectors * np.sqrt(np.maximum(values, 0)))
    return Covariance(factor, (factor[point.problem.layout.advantage.start :] ** 2).sum(axis=1))


def _sampled(point: Point, contests: Contests | None) -> Covariance:
    """Perturb the gradient and solve (Papandreou and Yuille 2010)."""
    layout, noise = point.problem.layout, _noise(point, contests)
    factor, typed = _solve(point, noise), slice(layout.advantage.start, None)
    if contests is not None:
        return Covariance(factor, (factor[typed] ** 2).sum(axis=1))
    # An entity's variance given all the others is known exactly, and is most of the whole. Only
    # its mean given the others is left to the samples (Siden and others 2018).
    entities = slice(0, layout.deviations.stop)
    factor[entities] -= point.blocks.solve(noise)[entities]
    units = np.eye(layout.size, layout.size - typed.start, -typed.start)
    return Covariance(factor, np.diag(_solve(point, units)[typed]), point.blocks.moments())


def _noise(point: Point, contests: Contests | None) -> Floats:
    """Columns whose product with their transpose estimates the gradient's covariance."""
    random, (groups, shares) = np.random.default_rng(0), _distinct_rows(point)
    gradient, count = _GradientNoise(point), _SAMPLES
    sources = [_signs(random, groups, shares)]
    if contests is not None:
        count = _SAMPLES_FOR_CONTESTS
        shares *= np.sqrt(1 - contests.correlation)
        sources.append(_signs(random, contests.index, np.sqrt(contests.correlation)))
    own = _signs(random, np.arange(gradient.own.shape[1]), 1.0)
    noise = np.empty((point.problem.layout.size, count))
    for column in range(count):
        rows: Any = sum(next(source) for source in sources)
        noise[:, column] = gradient.of_rows(rows[:, None])[:, 0] + gradient.own @ next(own)
    noise /= np.sqrt(count)
    return noise


def _solve(point: Point, targets: Floats) -> Floats:
    problem = point.problem
    values = len(problem.wins) if problem.duels is None else 20 * problem.layout.size
    width = int(np.clip(_BATCH // values, 1, 16))
    solved = np.empty_like(targets)
    for start in range(0, targets.shape[1], width):
        batch = np.ascontiguousarray(targets[:, start : start + width])
        solution, _ = conjugate.solve(point.curve, point.blocks.solve, batch, _TOLERANCE)
        solved[:, start : start + width] = solution
    return solved


def _signs(random: np.random.Generator, groups: Ints, size: Floats | float) -> Iterator[Any]:
    """Endless samples of plus or minus ``size``, with one sign for each group."""
    while True:
        bits = random.integers(0, 256, int(groups.max()) + 1, dtype=np.uint8)[groups]
        for bit in range(8):
            yield size * (((bits >> bit) & 1).view(np.int8) * 2 - 1)


def _sharing(groups: Ints) -> Matrix:
    return one_per_row(np.ones(len(groups)), groups.astype(np.int32), int(groups.max()) + 1)


def _distinct_rows(point: Point) -> tuple[Ints, Floats]:
    """Equal rows share their noise, so that order and weights change no sample."""
    problem, curvature = point.problem, np.maximum(point.terms.curvature, 1e-200)
    design = problem.design
    # Integer sums are exact, so the key does not depend on the order of a team's members.
    codes = np.random.default_rng(0).integers(-(2**62), 2**62, design.shape[1])
    keys = problem.type.astype(np.int64)
    for start in range(0, len(keys), _KEY_ROWS):
        rows = slice(start, start + _KEY_ROWS)
        keys[rows] += design[rows].sign().astype(np.int64) @ codes
    # np.unique would do, at twice the memory.
    order, groups = np.argsort(keys), np.zeros(len(keys), np.int32)
    keys.sort()
    groups[order[1:]] = np.cumsum(keys[1:] != keys[:-1], dtype=np.int32)
    del keys, order
    return groups, np.sqrt(curvature / np.bincount(groups, curvature)[groups])
