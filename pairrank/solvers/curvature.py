"""Products with the games' curvature, which is never formed as a dense matrix.

Nearly all the time of a large fit is spent here, so the common case has a quicker form.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import sparse

from pairrank.arrays import Floats
from pairrank.solvers.likelihood import Terms
from pairrank.solvers.problem import Duels, Problem, filled, one_per_row

Product = Callable[[Floats], Floats]


def product(problem: Problem, terms: Terms, diagonal: Floats) -> Product:
    """The function that multiplies columns by the curvature, less that of a shape with itself.

    ``diagonal`` is the curvature in each column of the design.
    """
    border = problem.layout.scores.stop * problem.n_types
    if problem.duels is None or border > len(problem.wins):
        return through_rows(problem, terms)
    return _between_opponents(problem, problem.duels, terms, diagonal)


def through_rows(problem: Problem, terms: Terms) -> Product:
    """For any design: out to the rows, times their curvature, and back."""
    layout = problem.layout
    crossings = [
        (part, one_per_row(cross, problem.type, problem.n_types))
        for part, cross in zip(layout.shapes, terms.cross, strict=True)
    ]

    def multiply(columns: Floats) -> Floats:
        result, rows = np.empty_like(columns), problem.forward(columns)
        for part, crossing in crossings:
            result[part] = crossing.T @ rows
        rows *= terms.curvature[:, None]
        for part, crossing in crossings:
            rows += crossing @ columns[part]
        result[layout.linear] = problem.backward(rows)
        return result

    return multiply


def _between_opponents(problem: Problem, duels: Duels, terms: Terms, diagonal: Floats) -> Product:
    """For one against one: a graph Laplacian, with a thin dense border for the types."""
    layout, n_types = problem.layout, problem.n_types
    scores, size = layout.scores, layout.scores.stop
    ties, mirrored = duels.weighted(terms.curvature)
    crossings = list(terms.cross)
    corner = np.zeros((layout.size - size, layout.size - size))
    if filled(layout.advantage):
        types = np.arange(n_types)
        corner[types, types] = diagonal[size:]
        for shape, cross in enumerate(crossings, 1):
            shared = np.bincount(problem.type, cross * duels.privileged, n_types)
            corner[types, shape * n_types + types] = corner[shape * n_types + types, types] = shared
        crossings.insert(0, terms.curvature * duels.privileged)
    border = np.empty((size, len(corner)))
    for number, cross in enumerate(crossings):
        on_a, on_b = (
            sparse.coo_array((cross, (side, problem.type)), (size, n_types)).toarray()
            for side in (duels.a, duels.b)
        )
        border[:, number * n_types : (number + 1) * n_types] = on_a - on_b

    def multiply(columns: Floats) -> Floats:
        own, rest = columns[scores], columns[size:]
        result: Floats = diagonal[scores, None] * own - ties @ own - mirrored @ own
        if not crossings:
            return result
        return np.vstack([result + border @ rest, border.T @ own + corner @ rest])

    return multiply
