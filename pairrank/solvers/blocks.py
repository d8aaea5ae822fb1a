"""A run of rows of the design matrix, and the passes that solvers make over it.

Methods named ``add_*`` add their result to the array ``total``, so that many blocks share one.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from pairrank.base.arrays import Floats, Ints
from pairrank.solvers.compiling import compiled

# A SciPy sparse array. Its stubs cannot tell that a product with a dense array is dense.
Matrix: TypeAlias = Any
_LONGEST_UNROLLED = 4


class Block:
    """``rows`` and ``entries`` say where the block lies among the whole matrix's."""

    def __init__(self, matrix: Matrix, rows: slice, entries: slice) -> None:
        self.matrix, self.rows, self.entries = matrix, rows, entries

    def forward(self, vector: Floats, dtype: Any = float) -> Floats:
        """Each row's z."""
        return np.asarray(self.matrix @ vector, dtype)

    def add_backward(self, gradient: Floats, information: Floats, total: Floats) -> None:
        """Carry the rows' gradient and information to the two columns of ``total``."""
        total[:, 0] += self._transposed @ gradient
        total[:, 1] += self._squares_transposed @ information

    def add_border(self, cross: Floats, place: Ints, total: Floats) -> None:
        """Carry each row's number to the column of ``total`` that ``place`` gives."""
        cells = self._columns * total.shape[1] + self._per_entry(place)
        summed = np.bincount(cells, self.matrix.data * self._per_entry(cross), total.size)
        total += summed.reshape(total.shape)

    def add_gram(self, weights: Floats, vectors: Floats, total: Floats) -> None:
        """X' diag(weights) X, times each column of ``vectors``."""
        rows = self.matrix @ vectors
        rows *= weights[:, None]
        total += self._transposed @ rows

    def cavity(self, messages: Floats, precision: Floats) -> tuple[Floats, Floats, Floats]:
        """The variance of z without the row's own messages, by entry and by row.

        ``precision`` holds each column's precision and a floor for it. The third result is each
        row's log of the share of its columns' precision that is left.
        """
        whole, floor = (precision[:, k].take(self._columns) for k in (0, 1))
        rest = np.maximum(whole - messages, floor)
        shares = self._squares / rest
        return shares, self._onto_rows(shares), self._onto_rows(np.log(rest / whole))

    def add_messages(
        self,
        sites: Floats,
        copies: Floats,
        shares: Floats,
        variance: Floats,
        messages: Floats,
        total: Floats,
    ) -> None:
        """Overwrite ``messages`` with the precision that each row's site lends each column."""
        site = self._per_entry(sites)
        messages[:] = self._squares * site / (1 + site * (self._per_entry(variance) - shares))
        total += self._onto_columns(messages * self._per_entry(copies))

    def _per_entry(self, rows: Any) -> Any:
        return np.repeat(rows, self._sizes)

    def _onto_columns(self, entries: Floats) -> Any:
        return np.bincount(self._columns, entries, self.matrix.shape[1])

    def _onto_rows(self, entries: Floats) -> Floats:
        sums = np.add.reduceat(np.append(entries, 0.0), self.matrix.indptr[:-1])
        return np.asarray(sums * (self._sizes > 0))

    @cached_property
    def _transposed(self) -> Matrix:
        return self.matrix.T

    @cached_property
    def _squares(self) -> Floats:
        return np.asarray(self.matrix.data**2)

    @cached_property
    def _squares_transposed(self) -> Matrix:
        matrix = self._transposed
        return type(matrix)((self._squares, matrix.indices, matrix.indptr), matrix.shape)

    @cached_property
    def _sizes(self) -> Ints:
        return np.asarray(np.diff(self.matrix.indptr), np.intp)

    @cached_property
    def _columns(self) -> Ints:
        return np.asarray(self.matrix.indices, np.intp)


class CompiledBlock(Block):
    """The same passes as compiled loops, for large problems."""

    def forward(self, vector: Floats, dtype: Any = float) -> Floats:
        z = np.empty(self.matrix.shape[0], dtype)
        self._run("forward", vector, z)
        return z

    def add_backward(self, gradient: Floats, information: Floats, total: Floats) -> None:
        self._run("backward", gradient, information, total)

    def add_border(self, cross: Floats, place: Ints, total: Floats) -> None:
        self._run("border", cross, place, total)

    def add_gram(self, weights: Floats, vectors: Floats, total: Floats) -> None:
        """For one vector, or for `compiling.LANES` of them in single precision."""
        loop = "gram" if vectors.shape[1] == 1 else "gram_in_lanes"
        self._run(loop, weights, vectors.ravel(), total.ravel())

    def cavity(self, messages: Floats, precision: Floats) -> tuple[Floats, Floats, Floats]:
        shares = np.empty_like(messages)
        variance, kept = np.empty((2, self.matrix.shape[0]), messages.dtype)
        self._run("cavity", messages, precision, shares, variance, kept)
        return shares, variance, np.log(kept)

    def add_messages(
        self,
        sites: Floats,
        copies: Floats,
        shares: Floats,
        variance: Floats,
        messages: Floats,
        total: Floats,
    ) -> None:
        self._run("send", sites, copies, shares, variance, messages, total)

    def _run(self, loop: str, *arrays: Any) -> None:
        from pairrank.solvers import kernels

        compiled(getattr(kernels, loop))(self._arrays, *arrays)

    @cached_property
    def _arrays(self) -> tuple[Any, ...]:
        matrix, sizes = self.matrix, np.diff(self.matrix.indptr)
        fixed = (0,) * int(sizes[0]) if sizes.min() == sizes.max() <= _LONGEST_UNROLLED else ()
        return matrix.indptr.view(np.uint32), matrix.indices.view(np.uint32), matrix.data, fixed
