"""The posterior's mode, by Newton steps that conjugate gradients solve."""

from __future__ import annotations

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import Observed
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers.blocks import Block
from pairrank.solvers.hessian import Expansion, expand, weighted
from pairrank.solvers.problem import Problem, Solution

_MAX_STEPS = 300
# Convergence is quadratic, so a last step leaves an error near its square. Small problems afford
# a shorter one, and a likelihood's parameter, which bends the posterior sharply, needs it.
_LAST_STEP = 1e-2
_FINE_LAST_STEP = 1e-5
_FEW_ROWS = 30_000
# Far from its games a score's curvature vanishes, and the quadratic model overshoots.
_LONGEST_MOVE = 3.0
_ROUNDING = 1e-13


def expansion_at(
    problem: Problem, hypothesis: Hypothesis, unknowns: Floats, *, expected: bool = False
) -> Expansion:
    """The log posterior around a point. ``expected`` gives Fisher's curvature."""
    coefficients, values = np.split(unknowns, [problem.n_columns])

    def visit(block: Block) -> tuple[Derivatives, Observed]:
        observed, in_rows = problem.in_rows(block.rows, values, float)
        z = block.forward(coefficients)
        weight = problem.weight[block.rows]
        found = problem.likelihood.derivatives(z, observed, in_rows, expected=expected)
        return found if (weight == 1).all() else weighted(found, weight), observed

    return expand(
        problem, problem.prior, hypothesis, coefficients, values, visit, keep_cross=expected
    )


def maximise(
    problem: Problem, hypothesis: Hypothesis, coefficients: Floats, values: Floats
) -> Solution:
    """Climb from a start to the nearest optimum."""
    size = problem.n_columns
    unknowns = np.append(coefficients, values)
    fine = problem.design.n_rows < _FEW_ROWS or problem.free(hypothesis).any()
    here = expansion_at(problem, hypothesis, unknowns)
    distance = 1.0
    for count in range(1, _MAX_STEPS + 1):
        tolerance = float(np.clip(distance / 30, 1e-3, 0.1))
        step, concave = here.step(unknowns[size:], tolerance)
        if not concave:
            fisher = expansion_at(problem, hypothesis, unknowns, expected=True)
            step, _ = fisher.step(unknowns[size:], tolerance)
        distance = float(np.abs(step).max())
        goal = unknowns + step
        inside = (goal[size:].clip(*problem.bounds) == goal[size:]).all()
        if inside and distance < (_FINE_LAST_STEP if fine else _LAST_STEP):
            gain = float((step * here.gradient).sum()) / 2
            return Solution(goal[:size], goal[size:], here.value + gain, True, count)
        if (higher := _line_search(here, hypothesis, unknowns, step)) is None:
            break
        unknowns, here = higher
    return Solution(unknowns[:size], unknowns[size:], here.value, False, count)


def _line_search(
    here: Expansion, hypothesis: Hypothesis, unknowns: Floats, direction: Floats
) -> tuple[Floats, Expansion] | None:
    """The first of ever shorter steps that climbs enough, if any does."""
    problem = here.problem
    step = direction.clip(-_LONGEST_MOVE, _LONGEST_MOVE)
    if (step * here.gradient).sum() < 0:
        step = direction * min(1.0, _LONGEST_MOVE / np.abs(direction).max())
    for _ in range(30):
        moved = unknowns + step
        moved[problem.n_columns :] = moved[problem.n_columns :].clip(*problem.bounds)
        promised = max(((moved - unknowns) * here.gradient).sum(), 0)
        there = expansion_at(problem, hypothesis, moved)
        if there.value - here.value >= 0.1 * promised - _ROUNDING * (1 + abs(here.value)):
            return moved, there
        step = step / 2
    return None
