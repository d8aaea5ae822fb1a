"""The curvature within each entity: among its scores over time and its deviations by type.

Leaving out what ties one entity to another gives a matrix that inverts in linear time. It serves
as the preconditioner, as the variational posterior, and as the exact part of sampled variances.
"""

from __future__ import annotations

import attrs
import numpy as np
from scipy import sparse
from scipy.linalg import lapack

from pairrank.arrays import Floats
from pairrank.solvers.problem import Matrix, Problem, filled


@attrs.frozen(eq=False)
class Moments:
    """Variances of each score, each step to the next, each deviation, and score plus deviation."""

    score: Floats
    step: Floats | None
    deviation: Floats | None = None
    score_in_type: Floats | None = None


class _Chains:
    """A symmetric tridiagonal matrix: every entity's scores, each linked to its next."""

    def __init__(self, own: Floats, links: Floats | None) -> None:
        self.diagonal, self.links = own, links
        if links is not None:
            self.diagonal = own + np.append(links, 0) + np.append(0, links)
            self.pivots, self.multipliers, _ = lapack.dpttrf(self.diagonal, -links)

    def solve(self, columns: Floats) -> Floats:
        if self.links is None:
            return columns / self.diagonal[:, None]
        return np.ascontiguousarray(lapack.dpttrs(self.pivots, self.multipliers, columns)[0])

    def moments(self) -> Moments:
        if self.links is None:
            return Moments(1 / self.diagonal, None)
        from_the_end = lapack.dpttrf(self.diagonal[::-1], -self.links[::-1])[0][::-1]
        variance = 1 / (self.pivots + from_the_end - self.diagonal)
        return Moments(variance, variance[:-1] + variance[1:] * (1 + 2 * self.multipliers))


class Blocks:
    """The factorised matrix.

    ``columns`` is the games' curvature in each column of the design, never negative, and ``own``
    is whatever else lies on the diagonal.
    """

    def __init__(self, problem: Problem, columns: Floats, own: Floats, links: Floats | None):
        self._problem, layout, cells = problem, problem.layout, problem.cells
        self.diagonal = own.copy()
        self.diagonal[layout.linear] += columns if cells is None else cells.expand.T @ columns
        self._chains = _Chains(self.diagonal[layout.scores], links)
        self._coupling: Matrix | None = None
        if cells is not None and filled(layout.deviations):
            n_types, own_deviations = problem.n_types, self.diagonal[layout.deviations]
            shared, size = columns[: len(cells.score)], layout.scores.stop
            deviation = problem.owner[cells.score] * n_types + cells.type
            self._coupling = sparse.csr_array(
                (shared, (deviation, cells.score)), shape=(len(own_deviations), size)
            )
            by_type = np.zeros((size, n_types))
            by_type[cells.score, cells.type] = shared
            # Eliminating the scores leaves one small matrix over types for each entity.
            self._response = self._chains.solve(by_type)
            schur = -(self._coupling @ self._response).reshape(-1, n_types, n_types)
            schur[:, range(n_types), range(n_types)] += own_deviations.reshape(-1, n_types)
            self._deviation_covariance = np.linalg.inv(schur)

    def solve(self, columns: Floats) -> Floats:
        """The inverse times each column."""
        layout = self._problem.layout
        solved = columns / self.diagonal[:, None]
        if self._chains.links is not None:
            solved[layout.scores] = self._chains.solve(columns[layout.scores])
        if self._coupling is not None:
            rest = columns[layout.deviations] - self._coupling @ solved[layout.scores]
            by_entity = rest.reshape(-1, self._problem.n_types, columns.shape[1])
            solved[layout.deviations] = (self._deviation_covariance @ by_entity).reshape(rest.shape)
            solved[layout.scores] -= self._chains.solve(
                self._coupling.T @ solved[layout.deviations]
            )
        return solved

    def moments(self) -> Moments:
        """The variances that the inverse implies."""
        alone = self._chains.moments()
        if self._coupling is None:
            return alone
        owner, response, covariance = (
            self._problem.owner,
            self._response,
            self._deviation_covariance,
        )
        shared = np.zeros_like(response)
        for type_ in range(response.shape[1]):
            shared += response[:, type_, None] * covariance[:, type_][owner]
        score = alone.score + (shared * response).sum(axis=1)
        step = alone.step
        if step is not None:
            step = step + (np.diff(shared, axis=0) * np.diff(response, axis=0)).sum(axis=1)
        deviation = np.diagonal(covariance, axis1=1, axis2=2)
        return Moments(score, step, deviation, score[:, None] - 2 * shared + deviation[owner])
