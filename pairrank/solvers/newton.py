"""The posterior's mode, by Newton steps that conjugate gradients solve."""

from __future__ import annotations

import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers import conjugate
from pairrank.solvers.posterior import Point
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import Problem, Solution, filled

_MAX_STEPS = 300
# Convergence is quadratic, so a last step leaves an error near its square. Small problems afford
# a shorter one, and a valence, which bends the posterior far more sharply than a score, needs it.
_LAST_STEP, _FINE_LAST_STEP, _FEW_ROWS = 1e-2, 1e-5, 30_000
# Far from its games a score's curvature vanishes, and the quadratic model overshoots.
_LONGEST_MOVE = 3.0
_ROUNDING = 1e-13


def maximise(
    problem: Problem, prior: Prior, start: Floats, last_step: float | None = None
) -> Solution:
    """Climb from ``start`` to the nearest optimum."""
    if last_step is None:
        fine = len(problem.wins) < _FEW_ROWS or filled(problem.layout.valence)
        last_step = _FINE_LAST_STEP if fine else _LAST_STEP
    point, distance = Point(problem, prior, start), 1.0
    for count in range(1, _MAX_STEPS + 1):
        direction = newton_direction(point, float(np.clip(distance / 30, 1e-3, 0.1)))
        distance = float(np.abs(direction).max())
        valence = (point.parameters + direction)[problem.layout.valence]
        inside = bool(((valence >= 0) & (valence <= 1)).all())
        if inside and distance < last_step:
            gain = float((direction * point.gradient).sum()) / 2
            return Solution(point.parameters + direction, point.value + gain, True, count)
        point, before = line_search(point, direction), point
        if point is before:
            break
        del before
    return Solution(point.parameters, point.value, False, count)


def newton_direction(point: Point, tolerance: float) -> Floats:
    """Newton's step, or Fisher scoring's where the posterior is not concave.

    A valence that its gradient carries out of [0, 1] is sent to the bound and held there.
    """
    part = point.problem.layout.valence
    valence = point.parameters[part]
    alone = valence + point.gradient[part] / point.own[part]
    bound = np.flatnonzero((alone >= 1) | (alone <= 0))
    held = part.start + bound

    def solve_at(local: Point) -> tuple[Floats, bool]:
        def precondition(columns: Floats) -> Floats:
            solved = local.blocks.solve(columns)
            solved[held] = 0
            return solved

        return conjugate.solve(local.curve, precondition, point.gradient[:, None], tolerance)

    solution, concave = solve_at(point)
    if not concave:
        solution, _ = solve_at(point.moved(point.parameters, expected=True))
    direction = solution[:, 0]
    direction[held] = alone[bound].clip(0, 1) - valence[bound]
    return direction


def line_search(point: Point, direction: Floats) -> Point:
    """The first of ever shorter steps that climbs enough, or the point itself if none does."""
    step = direction.clip(-_LONGEST_MOVE, _LONGEST_MOVE)
    if (step * point.gradient).sum() < 0:
        step = direction * min(1.0, _LONGEST_MOVE / np.abs(direction).max())
    valence = point.problem.layout.valence
    rounding = point.terms.rounding + _ROUNDING * (1 + abs(point.value))
    for _ in range(30):
        parameters = point.parameters + step
        parameters[valence] = parameters[valence].clip(0, 1)
        promised = max(((parameters - point.parameters) * point.gradient).sum(), 0)
        trial = point.moved(parameters)
        if trial.value - point.value >= 0.1 * promised - rounding:
            return trial
        step = step / 2
    return point
