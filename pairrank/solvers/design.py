"""The design matrix X, with z = X @ coefficients, cut into blocks that threads can share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.threads import thread_count
from pairrank.solvers.blas import without_blas_threads as without_blas_threads
from pairrank.solvers.blocks import Block, CompiledBlock, Matrix
from pairrank.solvers.compiling import LANES

#: From this many entries a fit repays compiled loops, threads and single precision.
LARGE = 1_000_000
# Shorter blocks would stay in the processor's cache, but have threads wait for the interpreter.
_BLOCK_ROWS = 65_536
_MOST_THREADS = 4
# Up to this size, the dense covariance is cheap enough to compute in every round.
_DENSE_COLUMNS = 400
_DENSE_PAIRS = 1_000_000
# With more entries a row than this, so many columns are preconditioned together.
_OVERLAPPING = 4
_MOST_SHARED = 250
_STALE = 0.2
# With more entries a column than this, few columns can have just one.
_MOST_PER_COLUMN = 20


def one_per_row(values: Floats, columns: Ints, width: int) -> Matrix:
    """The matrix whose row ``i`` holds ``values[i]`` in column ``columns[i]``."""
    starts = np.arange(len(columns) + 1, dtype=np.int32)
    return sparse.csr_array((values, columns, starts), shape=(len(columns), width))


class Design:
    """A CSR matrix. ``dtype`` is the precision that suffices for numbers kept for each row.

    Rows that ``are_coupled`` stay in one block.
    """

    def __init__(
        self, matrix: Matrix, *, are_coupled: bool = False, is_large: bool | None = None
    ) -> None:
        self.are_coupled = are_coupled
        self.is_large = matrix.nnz >= LARGE and not are_coupled if is_large is None else is_large
        self.dtype: Any = np.float32 if self.is_large else np.float64
        self.matrix = matrix = matrix.astype(self.dtype, copy=False)
        self.n_rows, self.n_columns = matrix.shape
        self._gram = np.zeros((0, 0))
        self._gram_weight = 0.0
        self._threads = min(thread_count(), _MOST_THREADS) if self.is_large else 1
        if not self.is_large:
            self.blocks = [Block(matrix, slice(0, self.n_rows), slice(0, matrix.nnz))]
            return
        count = _MOST_THREADS * -(-self.n_rows // (_BLOCK_ROWS * _MOST_THREADS))
        cuts = np.linspace(0, self.n_rows, count + 1).astype(int).tolist()
        self.blocks = [self._block(start, stop) for start, stop in pairwise(cuts)]

    def _block(self, start: int, stop: int) -> Block:
        whole = self.matrix
        entries = slice(int(whole.indptr[start]), int(whole.indptr[stop]))
        # Filled in by hand, because SciPy's constructor would copy these views.
        part: Matrix = sparse.csr_array((stop - start, self.n_columns), dtype=self.dtype)
        part.data = whole.data[entries]
        part.indices = np.asarray(whole.indices[entries], np.int32)
        part.indptr = (whole.indptr[start : stop + 1] - entries.start).astype(np.int32)
        return CompiledBlock(part, slice(start, stop), entries)

    def total(
        self,
        visit: Callable[..., None],
        shapes: Sequence[int | tuple[int, ...]],
        dtype: Any = float,
    ) -> list[Floats]:
        """Call ``visit(block, *totals)`` for every block, with totals of these shapes."""

        def run(blocks: Sequence[Block]) -> list[Floats]:
            totals = [np.zeros(shape, dtype) for shape in shapes]
            for block in blocks:
                visit(block, *totals)
            return totals

        count = self._threads
        if count == 1:
            return run(self.blocks)
        with ThreadPoolExecutor(count - 1) as threads:
            others = [threads.submit(run, self.blocks[k::count]) for k in range(1, count)]
            totals = run(self.blocks[::count])
            for other in others:
                for total, more in zip(totals, other.result(), strict=True):
                    total += more
        return totals

    def forward(self, coefficients: Floats) -> Floats:
        """Each row's z."""
        return np.concatenate([block.forward(coefficients) for block in self.blocks])

    def gram(self, weights: Floats, vectors: Floats) -> Floats:
        """X' diag(weights) X, times each column of ``vectors``."""
        count = vectors.shape[1]
        if self.is_large and count not in (1, LANES):
            padded = np.pad(vectors, [(0, 0), (0, -count % LANES)])
            parts = np.hsplit(padded, padded.shape[1] // LANES)
            return np.hstack([self.gram(weights, part) for part in parts])[:, :count]
        vectors = np.ascontiguousarray(vectors, self.dtype if count > 1 else float)

        def visit(block: Block, total: Floats) -> None:
            block.add_gram(weights[block.rows], vectors, total)

        return self.total(visit, [vectors.shape], vectors.dtype)[0]

    def dense_gram(self, weights: Floats) -> Floats:
        """X' diag(weights) X."""
        if self.pairs is not None:
            return np.reshape(self._pairs_transposed @ weights, (self.n_columns, self.n_columns))
        matrix = self.matrix.astype(float, copy=False)
        return np.asarray((matrix.T @ (matrix * weights[:, None])).toarray())

    def shared_gram(self, weights: Floats) -> tuple[Ints, Floats]:
        """The columns that most rows share, and their dense gram for weights near these.

        Overlapping terms make such columns nearly collinear, which a preconditioner must know.
        """
        places = self._most_shared
        if len(places) and abs((total := weights.sum()) - self._gram_weight) > _STALE * total:
            part = self.matrix[:, places].astype(float)
            weights = np.maximum(weights, 0)
            self._gram = (part.T @ (part * weights[:, None])).toarray()
            self._gram_weight = total
        return places, self._gram

    @cached_property
    def split(self) -> tuple[Bools, Matrix, Design] | None:
        """If most columns have one entry: which they are, their matrix, and the rest's design."""
        if self.matrix.nnz > _MOST_PER_COLUMN * self.n_columns or self.are_coupled:
            return None
        is_single = np.bincount(self.matrix.indices, minlength=self.n_columns) <= 1
        if not 0.5 < is_single.mean() < 1 or self.pairs is not None:
            return None
        rest = Design(self.matrix[:, ~is_single], is_large=self.is_large)
        return is_single, self.matrix[:, is_single].astype(float), rest

    @cached_property
    def _most_shared(self) -> Ints:
        if self.matrix.nnz <= _OVERLAPPING * self.n_rows or self.are_coupled:
            return np.zeros(0, int)
        counts = np.bincount(self.matrix.indices, minlength=self.n_columns)
        places = np.argsort(-counts, kind="stable")[:_MOST_SHARED]
        return np.sort(places[counts[places] > 1])

    @cached_property
    def pairs(self) -> Matrix | None:
        """Each row's outer product with itself, flattened; ``None`` unless the design is small."""
        if self.n_columns > _DENSE_COLUMNS or self.is_large or self.are_coupled:
            return None
        matrix = self.matrix
        sizes = np.diff(matrix.indptr).astype(np.int64)
        starts = np.append(0, np.cumsum(sizes**2))
        if starts[-1] > _DENSE_PAIRS:
            return None
        row = np.repeat(np.arange(self.n_rows), sizes**2)
        first, second = np.divmod(np.arange(starts[-1]) - starts[row], sizes[row])
        first = first + matrix.indptr[row]
        second = second + matrix.indptr[row]
        cells = matrix.indices[first] * self.n_columns + matrix.indices[second]
        products = matrix.data[first] * matrix.data[second]
        return sparse.csr_array((products, cells, starts), (self.n_rows, self.n_columns**2))

    @cached_property
    def _pairs_transposed(self) -> Matrix:
        return None if self.pairs is None else self.pairs.T
