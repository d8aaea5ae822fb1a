"""The variances of a normal posterior, given the precision that each row's site adds to its z.

A small design gets them exactly. A large one gets them by belief propagation, which is exact on a
tree and close on a sparse network.
"""

from __future__ import annotations

import threading

import attrs
import numpy as np
from scipy.linalg import lapack

from pairrank.base.arrays import Floats
from pairrank.solvers.blocks import Block
from pairrank.solvers.design import Design
from pairrank.solvers.prior import NestedVariances, Prior

# With luck, an upset lowers precision. Upsets may take no more than this share of the prior's.
_MOST_LOST = 0.6
_LEAST_LEFT, _WIDEST_CAVITY = 1e-3, 400.0


class Exact:
    """Marginals from the dense covariance.

    ``log_volume`` is the log of the posterior's volume over the prior's.
    """

    def __init__(self, design: Design, prior: Prior, sites: Floats, copies: Floats) -> None:
        precision = prior.times(np.eye(design.n_columns))
        for trust in (1.0, 0.5, 0.0):
            trusted = np.where(sites < 0, trust * sites, sites)
            matrix = design.dense_gram(trusted * copies) + precision
            if trust == 0 or sites.min() >= 0:
                break
            if not lapack.dpotrf(matrix - (1 - _MOST_LOST) * precision)[1]:
                break
        root = lapack.dpotrf(matrix)[0]
        upper = lapack.dpotri(root)[0]
        covariance = upper + upper.T - np.diag(np.diag(upper))
        self.variance: Floats = np.diag(covariance).copy()
        self.with_previous: Floats = np.diag(covariance, 1)
        self.log_volume = float(np.log(prior.precision).sum() / 2 - np.log(np.diag(root)).sum())
        marginal = design.pairs @ covariance.ravel()
        self._left = np.maximum(1 - trusted * marginal, _LEAST_LEFT)
        self._cavity = (marginal / self._left).clip(0, _WIDEST_CAVITY)

    def cavity(self, block: Block) -> tuple[Floats, Floats]:
        """The variance of each z without its own site, and the log of the precision left then."""
        return self._cavity, np.log(self._left)

    def send(self, block: Block, sites: Floats, copies: Floats) -> None:
        """Nothing: the sites are all that the next round needs."""

    def finish(self) -> None:
        """Nothing."""


class Propagated:
    """Marginals from ``messages``: the precision that each entry's row lends to its column.

    ``received`` is their sum for each column of the ``graph``. Both change in place.
    """

    def __init__(self, graph: Design, prior: Prior, messages: Floats, received: Floats) -> None:
        alone = NestedVariances(prior, np.zeros(len(received))).seen
        least = np.where(prior.is_linked, 0.0, -_MOST_LOST / alone)
        nests = NestedVariances(prior, np.maximum(received, least))
        self.variance, self.with_previous = nests.variance, nests.with_previous
        self.log_volume = float(np.log(prior.precision).sum() - nests.log_determinant) / 2
        self._blocks = {block.rows.start: block for block in graph.blocks}
        bounds = np.column_stack([1 / nests.seen, (1 - _MOST_LOST) / alone])
        self._precision = bounds.astype(messages.dtype)
        self._messages, self._received = messages, received
        self._open: dict[int, tuple[Floats, Floats]] = {}
        self._sums: dict[int, tuple[int, Floats]] = {}

    def cavity(self, block: Block) -> tuple[Floats, Floats]:
        """The variance of each z without its own site, and the log of the precision left then."""
        block = self._blocks[block.rows.start]
        shares, variance, left = block.cavity(self._messages[block.entries], self._precision)
        self._open[block.rows.start] = shares, variance
        return variance, left

    def send(self, block: Block, sites: Floats, copies: Floats) -> None:
        """Pass on the new sites of a block whose `cavity` was taken."""
        if (thread := threading.get_ident()) not in self._sums:
            self._sums[thread] = block.rows.start, np.zeros(len(self._received))
        block = self._blocks[block.rows.start]
        shares, variance = self._open.pop(block.rows.start)
        messages, total = self._messages[block.entries], self._sums[thread][1]
        block.add_messages(sites, copies, shares, variance, messages, total)

    def finish(self) -> None:
        """Sum what the threads have sent, in an order that does not depend on their speed."""
        self._received[:] = sum(total for _, total in sorted(self._sums.values(), key=_first))


def _first(pair: tuple[int, Floats]) -> int:
    return pair[0]


def factorised_variance(design: Design, prior: Prior, sites: Floats, copies: Floats) -> Floats:
    """Variances that can be summed over a row as if its coefficients were independent.

    Exact marginals cannot: they hold what moves all scores together, which no game feels.
    """
    messages, received = np.zeros(design.matrix.nnz), np.zeros(design.n_columns)
    (block,), prior = design.blocks, attrs.evolve(prior, parent=None)
    for _ in range(8):
        marginals = Propagated(design, prior, messages, received)
        marginals.cavity(block)
        marginals.send(block, np.maximum(sites, 0), copies)
        marginals.finish()
    return Propagated(design, prior, messages, received).variance
