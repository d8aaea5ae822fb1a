"""Elo's online update, in natural log odds."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from pairrank.arrays import Bools, Floats, Ints
from pairrank.solvers.compiling import compiled

# Below this many updates, loading the compiled loop takes longer than interpreting it.
_COMPILE_FROM = 40_000
_MOST_REPEATS = 1_000


@attrs.frozen(eq=False)
class Schedule:
    """Games in the order of play. Game ``i`` has ``a[a_starts[i]:a_starts[i + 1]]`` on side a."""

    n_entities: int
    a: Ints
    a_starts: Ints
    b: Ints
    b_starts: Ints
    outcome: Floats
    weight: Floats
    neutral: Bools


def player(schedule: Schedule, passes: int) -> Callable[[float, float], tuple[Floats, float]]:
    """A function from K and advantage to the final scores and the log loss along the way."""
    arrays = attrs.astuple(schedule, recurse=False)[1:]
    is_long = len(schedule.outcome) * passes >= _COMPILE_FROM
    # One array layout means one compilation; the interpreter is quickest on lists.
    columns = [np.array(array) if is_long else array.tolist() for array in arrays]

    def play(k: float, advantage: float) -> tuple[Floats, float]:
        scores = np.zeros(schedule.n_entities) if is_long else [0.0] * schedule.n_entities
        loss = (compiled(_play) if is_long else _play)(scores, k, advantage, passes > 1, *columns)
        return np.asarray(scores), loss

    return play


def _play(
    scores: Any,
    k: float,
    advantage: float,
    scoring: bool,
    a: Any,
    a_starts: Any,
    b: Any,
    b_starts: Any,
    outcome: Any,
    weight: Any,
    neutral: Any,
) -> float:
    loss = 0.0
    for game in range(len(outcome)):
        a_first, a_end = a_starts[game], a_starts[game + 1]
        b_first, b_end = b_starts[game], b_starts[game + 1]
        # A weight of 2 plays the game twice. Capping a step stops vast weights overshooting.
        repeats = math.ceil(min(weight[game], _MOST_REPEATS))
        for _ in range(repeats):
            share = weight[game] / repeats
            a_sum = b_sum = 0.0
            for member in range(a_first, a_end):
                a_sum += scores[a[member]]
            for member in range(b_first, b_end):
                b_sum += scores[b[member]]
            z = a_sum / (a_end - a_first) - b_sum / (b_end - b_first)
            z = min(max(z if neutral[game] else z + advantage, -100.0), 100.0)
            p = 1 / (1 + math.exp(-z))
            if scoring:
                loss += share * ((1 - outcome[game]) * z - math.log(p))
            change = min(k * share, max(k, 2.0)) * (outcome[game] - p)
            for member in range(a_first, a_end):
                scores[a[member]] += change
            for member in range(b_first, b_end):
                scores[b[member]] -= change
    return loss
