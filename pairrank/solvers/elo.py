"""Elo's online update, in natural log odds."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints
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


class EloRunner:
    """Plays a schedule for any K and advantage. It expects to do so ``passes`` times."""

    def __init__(self, schedule: Schedule, passes: int = 1) -> None:
        is_long = len(schedule.outcome) * passes >= _COMPILE_FROM
        # One array layout means one compilation; the interpreter is quickest on lists.
        self._own: Callable[[Any], Any] = lambda a: np.array(a) if is_long else a.tolist()
        self._columns = [self._own(array) for array in attrs.astuple(schedule, recurse=False)[1:]]
        self._loop: Callable[..., Any] = compiled(_play) if is_long else _play
        self._schedule = schedule

    def scores(self, k: float, advantage: float, start: Floats | None = None) -> Floats:
        """The scores after the last game, from these before the first or else from zero."""
        return self._run(k, advantage, start=start)[0]

    def loss(self, k: float, advantage: float) -> float:
        """The log loss of each game's forecast from the games before it."""
        return self._run(k, advantage, scoring=True)[1]

    def leads(self, k: float, advantage: float, days: Ints) -> Floats:
        """Each game's z on the morning of its day."""
        return self._run(k, advantage, day_ends=np.searchsorted(days, days, "right"))[2]

    def _run(
        self,
        k: float,
        advantage: float,
        *,
        start: Floats | None = None,
        scoring: bool = False,
        day_ends: Ints | None = None,
    ) -> tuple[Floats, float, Floats]:
        scores = self._own(np.zeros(self._schedule.n_entities) if start is None else start)
        ends = self._own(np.zeros(0, np.intp) if day_ends is None else day_ends)
        leads = self._own(np.zeros(len(ends)))
        loss = self._loop(scores, k, advantage, scoring, ends, leads, *self._columns)
        return np.asarray(scores), loss, np.asarray(leads)


def _play(
    scores: Any,
    k: float,
    advantage: float,
    scoring: bool,
    day_ends: Any,
    leads: Any,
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
        if len(day_ends) and (game == 0 or day_ends[game - 1] == game):
            for later in range(game, day_ends[game]):
                z = 0.0 if neutral[later] else advantage
                for member in range(a_starts[later], a_starts[later + 1]):
                    z += scores[a[member]] / (a_starts[later + 1] - a_starts[later])
                for member in range(b_starts[later], b_starts[later + 1]):
                    z -= scores[b[member]] / (b_starts[later + 1] - b_starts[later])
                leads[later] = z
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
