"""Split-half reliability: whether other contests would have given the same ranking."""

from __future__ import annotations

from typing import Any

import numpy as np

from pairrank.base.arrays import Bools, Ints
from pairrank.base.intervals import Z_95
from pairrank.evaluation.agreement import correlations
from pairrank.evaluation.backtest import quietly
from pairrank.evaluation.competitor import Competitor
from pairrank.games import Games
from pairrank.games.clusters import inseparable, series_of

_FEWEST_SERIES, _FEWEST_ENTITIES = 10, 8


def split_half_agreement(
    competitor: Competitor, games: Games, seed: int, kind: str | None = None
) -> dict[str, Any] | None:
    """The correlation of scores fitted to two random halves of the games. No cluster is divided.

    It is taken among the entities of this ``kind`` with ten series in each half, and is ``None``
    if they are too few. ``low`` and ``high`` are Fisher's 95 % interval for ``pearson``.
    """
    cluster = inseparable(games)
    first = (np.random.default_rng(seed).permutation(cluster.max() + 1) % 2 == 0)[cluster]
    halves, series = (first[games.contest], ~first[games.contest]), series_of(games)
    counts = np.minimum(*(_series_counts(games, series, rows) for rows in halves))
    names = [games.entities[k] for k in np.flatnonzero(counts >= _FEWEST_SERIES)]
    names = [name for name in names if kind is None or games.kinds.get(name) == kind]
    if len(names) < _FEWEST_ENTITIES:
        return None
    with quietly():
        one, other = (competitor.fit(games.take(rows)).scores for rows in halves)
    if one is None or other is None:
        return None
    shared = one.index.intersection(other.index).intersection(names)
    one, other = one[shared], other[shared]
    ranks = correlations(one, other)
    if len(shared) < _FEWEST_ENTITIES or np.isnan(ranks["spearman"]):
        return None
    pearson = float(one.corr(other))
    centre, reach = np.arctanh(np.clip(pearson, -0.9999, 0.9999)), Z_95 / np.sqrt(len(shared) - 3)
    return {
        "model": competitor.name,
        "entities": len(shared),
        "fewest": _FEWEST_SERIES,
        "pearson": pearson,
        "low": float(np.tanh(centre - reach)),
        "high": float(np.tanh(centre + reach)),
        "spearman": ranks["spearman"],
    }


def _series_counts(games: Games, series: Ints, rows: Bools) -> Ints:
    """The number of series in which each entity takes part, in these rows."""
    size = len(games.entities)
    taking_part = [
        (series[games.contest[side.rows]] * size + side.members)[rows[side.rows]]
        for side in (games.a, games.b)
    ]
    return np.bincount(np.unique(np.concatenate(taking_part)) % size, minlength=size)
