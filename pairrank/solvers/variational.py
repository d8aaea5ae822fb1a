"""A fit that integrates the scores out, and learns the widths of their prior.

The joint mode treats every score as known, and so shrinks the advantage by 10 to 15 %. Here each
entity has a Gaussian posterior (Opper and Archambeau 2009), the likelihood is averaged over it, and
the widths maximise the evidence by MacKay's (1992) update.
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers import newton
from pairrank.solvers.anderson import Anderson
from pairrank.solvers.blocks import Blocks, Moments
from pairrank.solvers.posterior import Point
from pairrank.solvers.prior import Prior, Widths, first_scores, gaussian
from pairrank.solvers.problem import Problem, Solution

_MAX_ROUNDS = 500
_TOLERANCE, _SHORT_STEP = 1e-4, 0.2
# The default widths count as this many observed entities, so that a few games give a sane width.
_DEFAULT_WEIGHT = 2.0
# Games without upsets would widen a prior for ever, and past this the quadrature is too coarse.
_WIDEST = 5.0
# Where scores say little, luck and advantage explain a base rate equally well. This settles it.
_SURE_GAMES = 2.0
# Extrapolation waits until the path is nearly straight, and never leaps far.
_CALM, _LONGEST_LEAP = 0.5, 1.0
# Lopsided, heavily weighted games make variances swing. After so many idle rounds they slow down.
_PATIENCE, _SLOWEST_PACE = 10, 1 / 16


@attrs.frozen(eq=False)
class Beliefs:
    """The fitted posterior."""

    solution: Solution
    widths: Widths
    prior: Prior
    moments: Moments
    advantage_variance: Floats


def fit(problem: Problem, start: Floats, widths: Widths, learned: tuple[str, ...]) -> Beliefs:
    """Iterate from ``start`` until nothing moves. ``learned`` names the widths that may change."""
    layout = problem.layout
    curvature = Point(problem, gaussian(problem, widths), start).column_curvature
    cuts = [layout.size, layout.size + len(curvature)]
    state = _pack(start, curvature, widths, learned)
    accelerator, closest, progress_at, pace = Anderson(memory=5), np.inf, 0, 1.0
    for count in range(1, _MAX_ROUNDS + 1):
        parameters, log_curvature, log_widths = np.split(state, cuts)
        parameters[layout.valence] = parameters[layout.valence].clip(1e-3, 1)
        widths = attrs.evolve(widths, **dict(zip(learned, np.exp(log_widths), strict=True)))
        prior = gaussian(problem, widths, _SURE_GAMES)
        variance = row_variance(problem, _moments(problem, prior, np.expm1(log_curvature)))
        point = Point(problem, prior, parameters, variance)
        step = newton.newton_direction(point, 0.03)
        parameters = parameters + step
        parameters[layout.valence] = parameters[layout.valence].clip(0, 1)
        # A short step needs no checking, which saves every second pass over the games.
        if pace < 1 or np.abs(step).max() > _SHORT_STEP:
            point = newton.line_search(point, step)
            parameters = point.parameters
        moments = point.blocks.moments()
        wanted = _rewiden(problem, parameters, moments, widths)
        image = _pack(parameters, point.column_curvature, wanted, learned)
        value, advantage_variance = point.value, 1 / point.blocks.diagonal[layout.advantage]
        del point, variance  # before the next round builds its own
        residual = image - state
        distance = np.abs(residual).max()
        if distance < _TOLERANCE:
            break
        if distance < 0.9 * closest:
            closest, progress_at = distance, count
        elif count - progress_at > _PATIENCE:
            closest, progress_at, pace = np.inf, count, max(pace / 2, _SLOWEST_PACE)
        image[cuts[0] :] -= (1 - pace) * residual[cuts[0] :]
        if distance > _CALM:
            state, accelerator = image, Anderson(memory=5)
            continue
        # A width touches every score, so its residual weighs as much as theirs together.
        residual[cuts[1] :] *= np.sqrt(layout.scores.stop)
        leap = accelerator.next(image, residual) - image
        state = image + leap / max(1.0, np.abs(leap).max() / _LONGEST_LEAP)
    solution = Solution(parameters, value, bool(distance < _TOLERANCE), count)
    return Beliefs(solution, widths, prior, moments, advantage_variance)


def _pack(
    parameters: Floats, curvature: Floats, widths: Widths, learned: tuple[str, ...]
) -> Floats:
    log_widths = np.log([getattr(widths, name) for name in learned])
    return np.concatenate([parameters, np.log1p(curvature), log_widths])


def _moments(problem: Problem, prior: Prior, curvature: Floats) -> Moments:
    own = prior.precision.copy()
    own[problem.layout.levels.stop :] = 1  # not the scores' concern
    return Blocks(problem, np.maximum(curvature, 0), own, prior.links).moments()


def row_variance(problem: Problem, moments: Moments) -> Floats:
    """The variance of each row's z."""
    cells = problem.cells
    if cells is None:
        variance = moments.score
    elif moments.score_in_type is None:
        variance = moments.score[cells.score]
    else:
        variance = moments.score_in_type[cells.score, cells.type]
    rows: Floats = problem.squared @ np.pad(variance, (0, problem.design.shape[1] - len(variance)))
    return rows


def _rewiden(problem: Problem, parameters: Floats, moments: Moments, widths: Widths) -> Widths:
    default = Widths()
    scores, first = parameters[problem.layout.scores], first_scores(problem) > 0
    new = {"score": _width(scores[first], moments.score[first], widths.score, default.score)}
    if moments.deviation is not None:
        deviations = parameters[problem.layout.deviations]
        new["deviation"] = _width(
            deviations, moments.deviation, widths.deviation, default.deviation
        )
    if moments.step is not None and problem.gaps is not None:
        gaps = problem.gaps[~first[1:]]
        steps = np.diff(scores)[~first[1:]] / np.sqrt(gaps)
        new["drift"] = _width(steps, moments.step[~first[1:]] / gaps, widths.drift, default.drift)
    return attrs.evolve(widths, **new)


def _width(means: Floats, variances: Floats, width: float, default: float) -> float:
    """The spread of the means, over the number of them that the games have pinned down."""
    pinned = max(float((1 - variances / width**2).sum()), 0.0)
    squares = float((means**2).sum()) + _DEFAULT_WEIGHT * default**2
    return min(float(np.sqrt(squares / (pinned + _DEFAULT_WEIGHT))), _WIDEST)
