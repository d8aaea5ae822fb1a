"""The one likelihood (Mojon, Mahari and Lera 2024, after Newman 2022), with its derivatives.

    z = score(a) - score(b) + advantage
    P(a wins | no draw) = q * sigmoid(z) + (1 - q) * sigmoid(-z)
    P(draw) = sigmoid(draw - log(2 cosh(z / 2)))                      (Davidson 1970)

Where z is uncertain, everything is averaged over a normal z by Gauss-Hermite quadrature.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import attrs
import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from pairrank.arrays import Floats
from pairrank.solvers.problem import Problem, filled

_POINTS, _MASSES = hermegauss(7)
_MASSES /= _MASSES.sum()
# Beyond this z the odds are past 1e43, and squares of probabilities would start to underflow.
_Z_LIMIT = 100.0
# Values per pass: a few dozen temporaries of this size stay in the processor's cache.
_CHUNK = 14_336
# Over many rows quadrature is most of a fit. Single precision halves it, and is still a thousand
# times finer than the tolerance of the fits that use it.
_MANY_ROWS, _COARSE_Z_LIMIT = 30_000, 30.0


def sigmoid(z: Floats) -> Floats:
    """The logistic function."""
    odds_against: Floats = np.exp(-z.clip(-_Z_LIMIT, _Z_LIMIT))
    return 1 / (1 + odds_against)


def win_probability(z: Floats, valence: Floats | float) -> Floats:
    """P(a wins | no draw)."""
    return valence * sigmoid(z) + (1 - valence) * sigmoid(-z)


def draw_probability(z: Floats, draw: Floats) -> Floats:
    """P(draw), which is highest between equals."""
    return sigmoid(draw - np.logaddexp(z / 2, -z / 2))


def average(function: Callable[[Floats], Floats], mean: Floats, variance: Floats) -> Floats:
    """The mean of a function of z, for a normal z."""
    spread = np.sqrt(variance)
    total = np.zeros(np.shape(mean))
    for point, mass in zip(_POINTS, _MASSES, strict=True):
        total += mass * function(mean + point * spread)
    return total


@attrs.frozen(eq=False)
class Terms:
    """The log likelihood and its derivatives. Curvatures are minus the second derivatives.

    ``rounding`` bounds the error of ``value``.
    ``slope`` and ``curvature`` are in each row's z. The others have a row for each part in
    ``layout.shapes``: ``cross`` is in z and that part, by game; the rest are sums by type.
    """

    value: float
    rounding: float
    slope: Floats
    curvature: Floats
    cross: Floats
    shape_slope: Floats
    shape_curvature: Floats


def evaluate(
    problem: Problem, parameters: Floats, variance: Floats | None = None, *, expected: bool = False
) -> Terms:
    """The terms at these parameters, where each row's z has this variance.

    ``expected`` gives Fisher's curvatures, which unlike the observed ones are never negative.
    """
    layout, mean = problem.layout, problem.forward(parameters)
    n_rows, n_shapes = len(mean), len(layout.shapes)
    slope, curvature, cross = np.empty(n_rows), np.empty(n_rows), np.empty((n_shapes, n_rows))
    by_type = np.zeros((2, n_shapes, problem.n_types))
    value = 0.0
    coarse = variance is not None and n_rows > _MANY_ROWS
    kind, limit = (np.float32, _COARSE_Z_LIMIT) if coarse else (np.float64, _Z_LIMIT)
    points = _POINTS.astype(kind)[:, None]
    masses: Any = _MASSES.astype(kind)
    step = _CHUNK if variance is None else _CHUNK * (1 + coarse) // len(points)
    for start in range(0, n_rows, step):
        rows = slice(start, start + step)
        z: Any = mean[rows].astype(kind, copy=False)
        if variance is not None:
            z = z + points * np.sqrt(variance[rows], dtype=kind)
        pieces = _pieces(problem, parameters, rows, z.clip(-limit, limit), expected)
        if variance is not None:
            pieces = [masses @ piece for piece in pieces]
        value += float(pieces[0].sum(dtype=float))
        slope[rows], curvature[rows] = pieces[1:3]
        for shape in range(n_shapes):
            cross[shape, rows], *summed = pieces[3 + 3 * shape : 6 + 3 * shape]
            for total, piece in zip(by_type[:, shape], summed, strict=True):
                total += np.bincount(problem.type[rows], piece, problem.n_types)
    return Terms(
        value,
        10 * float(np.finfo(kind).eps) * abs(value),
        slope,
        curvature,
        cross,
        by_type[0],
        by_type[1],
    )


def _pieces(
    problem: Problem, parameters: Floats, rows: slice, z: Floats, expected: bool
) -> list[Floats]:
    """Value, slope and curvature in z; then cross, slope and curvature for each shape."""
    layout = problem.layout
    wins, losses = (n[rows].astype(z.dtype, copy=False) for n in (problem.wins, problem.losses))
    if filled(layout.valence):
        valence = parameters[layout.valence].astype(z.dtype)[problem.type[rows]]
        pieces = _with_luck(z, wins, losses, valence, expected)
    else:
        pieces = _logistic(z, wins, losses)
    if problem.draws is not None:
        draw = parameters[layout.draw].astype(z.dtype)[problem.type[rows]]
        drawn = _draws(z, problem.draws[rows], wins + losses, draw, expected)
        pieces[:3] = [own + more for own, more in zip(pieces[:3], drawn[:3], strict=True)]
        pieces += drawn[3:]
    return pieces


def _logistic(z: Floats, wins: Floats, losses: Floats) -> list[Floats]:
    games = wins + losses
    odds_against = np.exp(-z)
    p = 1 / (1 + odds_against)
    expected_wins = games * p
    return [games * np.log(p) - losses * z, wins - expected_wins, expected_wins * p * odds_against]


def _with_luck(z: Floats, wins: Floats, losses: Floats, q: Floats, expected: bool) -> list[Floats]:
    odds_against = np.exp(-z)
    favoured = 1 / (1 + odds_against)
    unfavoured = odds_against * favoured
    lead, spread = favoured - unfavoured, favoured * unfavoured
    moved = (1 - q) * lead
    p_win, p_loss = favoured - moved, unfavoured + moved
    # The slope of p_win is `rise` in z and `lead` in q.
    rise = (2 * q - 1) * spread
    per_win, per_loss = wins / p_win, losses / p_loss
    surprise = per_win - per_loss
    value = wins * np.log(p_win) + losses * np.log(p_loss)
    slope = surprise * rise
    if expected:
        information = (wins + losses) / (p_win * p_loss)
    else:
        information = per_win / p_win + per_loss / p_loss
    along_z = information * rise
    curvature, cross = along_z * rise, along_z * lead
    if not expected:
        curvature += slope * lead
        cross -= 2 * surprise * spread
    return [value, slope, curvature, cross, surprise * lead, information * lead * lead]


def _draws(z: Floats, draws: Floats, decided: Floats, draw: Floats, expected: bool) -> list[Floats]:
    log_odds = draw - np.logaddexp(z / 2, -z / 2)
    value, surprise, information = _logistic(log_odds, draws, decided)
    fall = np.tanh(z / 2) / 2
    curvature = information * fall**2
    if not expected:
        curvature += surprise * (0.25 - fall**2)
    return [value, -surprise * fall, curvature, -information * fall, surprise, information]
