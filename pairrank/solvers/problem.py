"""What every solver is given: games as a sparse design matrix, and the order of the parameters."""

from __future__ import annotations

import copy
from functools import cached_property
from itertools import accumulate
from typing import Any, TypeAlias

import attrs
import numpy as np
from scipy import sparse

from pairrank.arrays import Bools, Floats, Ints

# A SciPy sparse array. Its stubs cannot tell that a product with a dense array is dense.
Matrix: TypeAlias = Any


def one_per_row(values: Floats, columns: Ints, width: int) -> Matrix:
    """The matrix whose row ``i`` holds ``values[i]`` in column ``columns[i]``."""
    starts = np.arange(len(columns) + 1, dtype=np.int32)
    return sparse.csr_array((values, columns, starts), shape=(len(columns), width))


@attrs.frozen
class Layout:
    """Where each part lies in the parameter vector. A part that is switched off is empty.

    ``scores`` has one entry per entity or, where scores move in time, one per entity and period.
    ``deviations`` is an entity-by-type table. ``levels`` are the means of groups of entities.
    ``advantage`` (the paper's epsilon), ``valence`` (q) and ``draw`` have one entry per type.
    """

    scores: slice
    deviations: slice
    levels: slice
    advantage: slice
    valence: slice
    draw: slice

    @classmethod
    def of(cls, scores: int, **sizes: int) -> Layout:
        """The layout with parts of these sizes."""
        lengths = [scores, *(sizes.get(part.name, 0) for part in attrs.fields(cls)[1:])]
        ends = list(accumulate(lengths))
        return cls(*(slice(end - length, end) for length, end in zip(lengths, ends, strict=True)))

    @property
    def size(self) -> int:
        """The number of parameters."""
        return int(self.draw.stop)

    @property
    def linear(self) -> slice:
        """The parameters of which z is a sum."""
        return slice(0, self.advantage.stop)

    @property
    def shapes(self) -> list[slice]:
        """The parts that bend the curve from z to the outcome, where switched on."""
        return [part for part in (self.valence, self.draw) if filled(part)]


def filled(part: slice) -> bool:
    """Whether a part of the layout is switched on."""
    return bool(part.stop > part.start)


@attrs.frozen(eq=False)
class Cells:
    """The distinct strengths that take the field: a score plus its level and type's deviation.

    ``expand`` maps the linear parameters to the columns of the design matrix. The first columns
    are the cells, each with its ``score`` and ``type``; the advantages follow.
    """

    expand: Matrix
    score: Ints
    type: Ints


@attrs.frozen(eq=False)
class Duels:
    """The design once more, where every row is one score against another."""

    a: Ints
    b: Ints
    privileged: Bools
    size: int

    def weighted(self, weights: Floats) -> tuple[Matrix, Matrix]:
        """The graph with an edge of this weight from each row's a to its b, and its mirror."""
        # Copies share the indices, and skip SciPy's check of them.
        there, back = map(copy.copy, self._graphs)
        there.data = back.data = weights
        return there, back

    @cached_property
    def _graphs(self) -> tuple[Matrix, Matrix]:
        graph: Matrix = sparse.coo_array(
            (self.privileged, (self.a, self.b)), (self.size, self.size)
        )
        return graph, graph.T


@attrs.frozen(eq=False, kw_only=True)
class Problem:
    """Rows of games, with ``z = design @ parameters``.

    ``wins``, ``losses`` and ``draws`` are side a's, by weight. ``draws`` is ``None`` unless draws
    are an outcome of their own. ``owner`` is each score's entity, and ``gaps`` the time in years
    from each score to the next, infinite where the next is another entity's.
    """

    layout: Layout
    design: Matrix
    wins: Floats
    losses: Floats
    type: Ints
    n_types: int
    owner: Ints
    draws: Floats | None = None
    gaps: Floats | None = None
    cells: Cells | None = None
    duels: Duels | None = None

    @cached_property
    def squared(self) -> Matrix:
        """The design with every entry squared, which carries variances and curvatures."""
        squared = copy.copy(self.design)
        squared.data = squared.data**2
        return squared

    @cached_property
    def squared_transposed(self) -> Matrix:
        """The transpose of `squared`, which sums the rows' curvature onto the columns."""
        return self.squared.T

    @cached_property
    def _transposed(self) -> Any:
        return self.design.T

    def forward(self, parameters: Floats) -> Floats:
        """Each row's z. Takes a vector, or one in each column."""
        linear = parameters[self.layout.linear]
        z: Floats = self.design @ (linear if self.cells is None else self.cells.expand @ linear)
        return z

    def backward(self, rows: Any) -> Any:
        """The transpose of `forward`: row values summed onto the linear parameters."""
        summed = self._transposed @ rows
        return summed if self.cells is None else self.cells.expand.T @ summed

    def start(self) -> Floats:
        """No advantage and no luck. Scores are equal, or come of the plain records in duels."""
        parameters = np.zeros(self.layout.size)
        if self.duels is not None and self.gaps is None:
            games = (self.squared_transposed @ (self.wins + self.losses))[self.layout.scores] + 2
            lead = self.backward(self.wins - self.losses)[self.layout.scores]
            odds = np.log((games + lead) / (games - lead))
            # Opponents of mixed strength pull a record toward even, by about this factor.
            pull = np.sqrt(max(1 - 0.346 * np.average(odds**2, weights=games), 0.4))
            parameters[self.layout.scores] = odds / pull
        parameters[self.layout.valence] = 1.0
        return parameters

    def without_valence(self) -> Problem:
        """The same problem with q fixed at 1, which has a single optimum."""
        start, draw = self.layout.valence.start, self.layout.draw
        layout = attrs.evolve(
            self.layout,
            valence=slice(start, start),
            draw=slice(start, start + draw.stop - draw.start),
        )
        return attrs.evolve(self, layout=layout)


@attrs.frozen(eq=False)
class Solution:
    """Where a solver stopped."""

    parameters: Floats
    objective: float
    converged: bool
    iterations: int
