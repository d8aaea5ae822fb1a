"""Preconditioned conjugate gradients.

SciPy's takes one right-hand side and does not notice an indefinite matrix; both are needed here.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pairrank.base.arrays import Floats

_MAX_STEPS = 5_000


def solve(
    multiply: Callable[[Floats], Floats],
    precondition: Callable[[Floats], Floats],
    targets: Floats,
    tolerance: float,
) -> tuple[Floats, bool]:
    """Solve for each column of ``targets``, until its residual has shrunk by ``tolerance``.

    Also returns whether the matrix was positive along every direction that was tried.
    """
    solution, residual = np.zeros_like(targets), targets.copy()
    direction = precondition(residual)
    size = _dots(residual, direction)
    goal = size * tolerance**2
    for _ in range(_MAX_STEPS):
        unsolved = size > goal
        if not unsolved.any():
            break
        product = multiply(direction)
        curvature = _dots(direction, product)
        if (curvature[unsolved] <= 0).any():
            return solution, False
        length = np.divide(size, curvature, out=np.zeros_like(size), where=unsolved)
        solution += length * direction
        residual -= length * product
        preconditioned = precondition(residual)
        size, previous = _dots(residual, preconditioned), size
        direction *= np.divide(size, previous, out=np.zeros_like(size), where=unsolved)
        direction += preconditioned
    return solution, True


def _dots(left: Floats, right: Floats) -> Floats:
    dots: Floats = np.einsum("ij,ij->j", left, right)
    return dots
