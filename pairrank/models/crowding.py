"""Rows that share a contest share its luck, and say less than as many independent games."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.games import Games
from pairrank.solvers.covariance import Contests


def shared_contests(games: Games) -> Contests | None:
    """How alike the rows of a contest are: 1 for pairs, less for several votes on one question."""
    if games.n_contests == len(games):
        return None
    contest, outcome = games.contest, games.outcome
    means = np.bincount(contest, outcome) / np.bincount(contest)
    within = ((outcome - means[contest]) ** 2).sum() / (len(games) - games.n_contests)
    return Contests(contest, float(np.clip(1 - within / max(outcome.var(), 1e-12), 0, 1)))


def crowding(contests: Contests) -> Floats:
    """Each row's design effect: how many such rows it takes to say what one game would."""
    return 1.0 + contests.correlation * (np.bincount(contests.index)[contests.index] - 1.0)


def discounted(games: Games) -> Games:
    """The games with each row weighted by what it adds.

    A learned prior needs this: it would take a contest's pairs, which always agree, as proof that
    there is no luck, and widen without limit.
    """
    contests = shared_contests(games)
    if contests is None:
        return games
    return attrs.evolve(games, weight=games.weight / crowding(contests))
