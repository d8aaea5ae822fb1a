"""The posterior's covariance around a fit, without a dense matrix unless the problem is small.

It is ``H^-1 M H^-1``, with H the curvature and M the covariance of the gradient. The two are equal
for independent games. Rows of one contest share their luck, which makes M larger.
"""

from __future__ import annotations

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
# Values in one batch of rows by samples.
_BATCH = 20_000_000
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
    gradient = _GradientNoise(point)
    if point.problem.layout.size <= DENSE_LIMIT:
        return _exact(point, gradient, contests)
    return _sampled(point, gradient, contests)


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


def _exact(point: Point, gradient: _GradientNoise, contests: Contests | None) -> Covariance:
    n_rows = len(point.problem.wins)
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


def _sampled(point: Point, gradient: _GradientNoise, contests: Contests | None) -> Covariance:
    """Perturb the gradient and solve (Papandreou and Yuille 2010)."""
    layout, random = point.problem.layout, np.random.default_rng(0)
    sharing = _sharing_by_design(point)
    if contests is not None:
        weights = np.sqrt([1 - contests.correlation, contests.correlation])
        sharing = sparse.hstack([weights[0] * sharing, weights[1] * _sharing(contests.index)])
    count = _SAMPLES if contests is None else _SAMPLES_FOR_CONTESTS
    noise = np.empty((layout.size, count))
    for column in range(count):
        rows = gradient.of_rows(sharing @ _signs(random, sharing.shape[1]))
        noise[:, column] = (rows + gradient.own @ _signs(random, gradient.own.shape[1]))[:, 0]
    del sharing
    noise /= np.sqrt(count)
    factor, typed = _solve(point, noise), slice(layout.advantage.start, None)
    if contests is not None:
        return Covariance(factor, (factor[typed] ** 2).sum(axis=1))
    # An entity's variance given all the others is known exactly, and is most of the whole. Only
    # its mean given the others is left to the samples (Siden and others 2018).
    entities = slice(0, layout.deviations.stop)
    factor[entities] -= point.blocks.solve(noise)[entities]
    units = np.eye(layout.size, layout.size - typed.start, -typed.start)
    return Covariance(factor, np.diag(_solve(point, units)[typed]), point.blocks.moments())


def _solve(point: Point, targets: Floats) -> Floats:
    width = int(np.clip(_BATCH // len(point.problem.wins), 1, 16))
    solved = np.empty_like(targets)
    for start in range(0, targets.shape[1], width):
        batch = np.ascontiguousarray(targets[:, start : start + width])
        solution, _ = conjugate.solve(point.curve, point.blocks.solve, batch, _TOLERANCE)
        solved[:, start : start + width] = solution
    return solved


def _signs(random: np.random.Generator, size: int) -> Floats:
    return random.integers(0, 2, (size, 1), dtype=np.int8) * 2.0 - 1.0


def _sharing(groups: Ints, shares: Floats | None = None) -> Any:
    shares = np.ones(len(groups)) if shares is None else shares
    return one_per_row(shares, groups.astype(np.int32), int(groups.max()) + 1)


def _sharing_by_design(point: Point) -> Any:
    """One draw of noise for each distinct row, so that order and weights change no sample."""
    problem, curvature = point.problem, np.maximum(point.terms.curvature, 1e-200)
    design = problem.design
    # Integer sums are exact, so the key does not depend on the order of a team's members.
    codes = np.random.default_rng(0).integers(-(2**62), 2**62, design.shape[1])
    signs = np.sign(design.data).astype(np.int64)
    keys = sparse.csr_array((signs, design.indices, design.indptr), design.shape) @ codes
    del signs
    groups = np.unique(keys + problem.type, return_inverse=True)[1]
    return _sharing(groups, np.sqrt(curvature / np.bincount(groups, curvature)[groups]))
