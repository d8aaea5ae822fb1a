"""What is believed of the valence before any game is seen.

In a close field or a sparse network, a lower valence with wider scores fits almost as well as no
luck at all. So "no luck" is a hypothesis of its own, which the others must beat by evidence.
"""

from __future__ import annotations

import math

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.parameters import Hypothesis, ParameterPrior, flat_density

_NO_LUCK = 0.85
_BY_TYPE = 0.04
#: One valence for all types, and its share of the remaining prior probability.
_SHARED = {0.98: 0.1, 0.96: 0.11, 0.94: 0.13, 0.92: 0.14, 0.9: 0.15, 0.88: 0.16}
_SHARED |= {0.855: 0.14, 0.825: 0.05, 0.79: 0.016, 0.74: 0.003, 0.67: 0.001}
# Student's t, for how far the types' mean lies below 1, and for how far they lie from their mean.
_DEGREES = 3.0
_MEAN_SCALE = 0.08
_TYPE_SCALE = 0.04
_START = 0.96
# Each type's own valence costs a solve, so more types than this share one.
_MOST_TYPES = 20
# Luck that all types share has hypotheses of its own, so here each unit of it costs this much.
_SHARED_COST = 20.0


def hypotheses(n_types: int) -> list[Hypothesis]:
    """No luck; one valence for all; and a valence for each type, drawn towards the others'."""
    rest = 1 - _NO_LUCK - _BY_TYPE
    found = [
        Hypothesis("no luck", [ParameterPrior(np.ones(n_types))], _NO_LUCK),
        *(
            Hypothesis(
                "shared luck", [ParameterPrior(np.full(n_types, valence))], rest * share, True
            )
            for valence, share in _SHARED.items()
        ),
    ]
    if n_types <= _MOST_TYPES:
        by_type = ParameterPrior(np.full(n_types, _START), _by_type)
        found.append(Hypothesis("luck by type", [by_type], _BY_TYPE))
    return found


def towards_the_mode(n_types: int) -> list[Hypothesis]:
    """The paper's flat prior, by way of q = 1, which has one optimum where others have many."""
    ones = np.ones(n_types)
    return [
        Hypothesis("no luck", [ParameterPrior(ones)]),
        Hypothesis("luck by type", [ParameterPrior(ones, flat_density)]),
    ]


def _by_type(valence: Floats) -> tuple[float, Floats, Floats]:
    size = len(valence)
    averaging = np.full((size, size), 1 / size)
    mean = _student(valence - 1, averaging, 1, _MEAN_SCALE * math.sqrt(size))
    spread = _student(valence, np.eye(size) - averaging, size - 1, _TYPE_SCALE)
    # No valence exceeds 1. With the cost, that leaves about this share of the two densities.
    inside = 0.2 / size ** (1 / 3)
    value = mean[0] + spread[0] + _SHARED_COST * float(valence.mean() - 1) - math.log(inside)
    return value, mean[1] + spread[1] + _SHARED_COST / size, mean[2] + spread[2]


def _student(
    values: Floats, projection: Floats, dimension: int, scale: float
) -> tuple[float, Floats, Floats]:
    """Student's t in a subspace. The precision is that of the normal that touches it here."""
    projected = projection @ values
    power = (_DEGREES + dimension) / 2
    squares = _DEGREES * scale**2 + float(projected @ projected)
    value = math.lgamma(power) - math.lgamma(_DEGREES / 2) - dimension / 2 * math.log(math.pi)
    value += _DEGREES / 2 * math.log(_DEGREES * scale**2) - power * math.log(squares)
    precision = 2 * power / squares
    return value, -precision * projected, precision * projection
