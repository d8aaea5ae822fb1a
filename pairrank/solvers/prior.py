"""The prior over all the coefficients: independent normals, or normal steps along chains.

coefficient[j] = retention[j] * coefficient[j - 1] + sd[j] * a standard normal innovation
"""

from __future__ import annotations

from functools import cached_property

import attrs
import numpy as np
from scipy.linalg import lapack

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.likelihoods.base import sigmoid

#: The group of the coefficients whose width is not learned.
FIXED = -1


@attrs.frozen(eq=False, kw_only=True)
class Prior:
    """A coefficient's sd is its ``scale`` times the width of its ``group``; infinite is flat.

    ``usual`` are the widths expected before any game. The prior is centred on ``mean``, if given.
    Coefficients marked ``logistic`` have that density instead, which only a mode can use.
    A coefficient's ``parent``, unless it is -1, is one that shares its rows.
    """

    scale: Floats
    group: Ints
    widths: Floats
    usual: Floats
    retention: Floats | None = None
    logistic: Bools | None = None
    mean: Floats | None = None
    parent: Ints | None = None

    @classmethod
    def of_precision(cls, precision: Floats) -> Prior:
        """Independent normals of fixed widths."""
        fixed = np.full(len(precision), FIXED)
        none = np.zeros(0)
        return cls(scale=precision**-0.5, group=fixed, widths=none, usual=none)

    @cached_property
    def precision(self) -> Floats:
        """Of each innovation."""
        return np.asarray((self.scale * np.append(self.widths, 1.0)[self.group]) ** -2.0)

    @cached_property
    def is_flat(self) -> Bools:
        """The coefficients that have no prior at all."""
        is_flat: Bools = self.precision == 0
        return is_flat if self.logistic is None else is_flat & ~self.logistic

    @cached_property
    def is_linked(self) -> Bools:
        """The coefficients that are part of a chain."""
        if self.retention is None:
            return np.zeros(len(self.scale), bool)
        return np.asarray((self.retention > 0) | (np.roll(self.retention, -1) > 0))

    def innovations(self, vectors: Floats) -> Floats:
        """What each coefficient adds to the one before it, for each column."""
        if self.retention is None:
            return vectors
        steps = vectors.copy()
        steps[1:] -= self.retention[1:, None] * vectors[:-1]
        return steps

    def from_innovations(self, vectors: Floats) -> Floats:
        """The transpose of `innovations`."""
        if self.retention is not None:
            vectors = vectors.copy()
            vectors[:-1] -= self.retention[1:, None] * vectors[1:]
        return vectors

    def times(self, vectors: Floats) -> Floats:
        """The precision matrix times each column."""
        return self.from_innovations(self.precision[:, None] * self.innovations(vectors))

    def centred(self, coefficients: Floats) -> Floats:
        """The coefficients less their prior mean, as one column."""
        return (coefficients if self.mean is None else coefficients - self.mean)[:, None]

    def evaluate(self, coefficients: Floats) -> tuple[float, Floats, Floats]:
        """The log density without its constant, its gradient, and the logistic part's curvature."""
        centred = self.centred(coefficients)
        gradient = -self.times(centred)[:, 0]
        curvature = np.zeros(len(coefficients))
        value = 0.5 * float((gradient * centred[:, 0]).sum())
        if self.logistic is not None:
            p = sigmoid(coefficients[self.logistic])
            value += float((2 * np.log(p) - coefficients[self.logistic]).sum())
            gradient[self.logistic] += 1 - 2 * p
            curvature[self.logistic] = 2 * p * (1 - p)
        return value, gradient, curvature

    def innovation_variance(self, variance: Floats, with_previous: Floats) -> Floats:
        """From each coefficient's variance, and its covariance with the one before it."""
        if self.retention is None:
            return variance
        shared = self.retention[1:] * (self.retention[1:] * variance[:-1] - 2 * with_previous)
        return np.asarray(variance + np.append(0, shared))


class ChainPrecision:
    """The prior's precision matrix plus a diagonal: tridiagonal, so it inverts in linear time."""

    def __init__(self, prior: Prior, added: Floats) -> None:
        self.diagonal = prior.precision + added
        self._beside = None
        self._pivots = self.diagonal
        self._multipliers = np.zeros(len(added) - 1)
        if prior.retention is not None:
            self._beside = -(prior.retention * prior.precision)[1:]
            self.diagonal[:-1] -= self._beside * prior.retention[1:]
            self._pivots, self._multipliers, _ = lapack.dpttrf(self.diagonal, self._beside)

    def solve(self, vectors: Floats) -> Floats:
        """The inverse times each column."""
        if self._beside is None:
            return vectors / self.diagonal[:, None]
        return np.ascontiguousarray(lapack.dpttrs(self._pivots, self._multipliers, vectors)[0])

    @cached_property
    def variance(self) -> Floats:
        """The diagonal of the inverse."""
        if self._beside is None:
            return 1 / self.diagonal
        from_the_end = lapack.dpttrf(self.diagonal[::-1], self._beside[::-1])[0][::-1]
        return np.asarray(1 / (self._pivots + from_the_end - self.diagonal))

    @property
    def with_previous(self) -> Floats:
        """The inverse's entries beside its diagonal."""
        return -self._multipliers * self.variance[1:]

    @property
    def log_determinant(self) -> float:
        """Of the matrix itself."""
        return float(np.log(self._pivots).sum())


class NestedVariances:
    """Variances where games see a coefficient only as its sum with its parent.

    ``added`` is the precision that games give to each such sum, and to every other coefficient.
    ``seen`` is the variance of whatever they see, and ``variance`` that of each coefficient itself.
    """

    def __init__(self, prior: Prior, added: Floats) -> None:
        parents = np.full(len(added), -1) if prior.parent is None else prior.parent
        child = np.flatnonzero(parents >= 0)
        parent = parents[child]
        own = 1 / prior.precision[child]
        data = added[child]
        passed = data / (1 + data * own)
        lifted = added + np.bincount(parent, passed, len(added))
        # Rows that lower precision may be spread over many children.
        lifted[parent] = np.maximum(lifted[parent], -prior.precision[parent] / 2)
        chains = ChainPrecision(prior, lifted)
        self.with_previous = chains.with_previous
        self.log_determinant = chains.log_determinant
        self.variance = chains.variance.copy()
        self.seen = chains.variance.copy()
        above = chains.variance[parent]
        kept = 1 / (1 + data * own)
        self.variance[child] += above * (1 - kept) ** 2
        self.seen[child] += above * kept**2
