"""Which contests are not independent of each other, and so are resampled together."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.evaluation.folds import days_of
from pairrank.evaluation.forecasts import contest_means
from pairrank.games import Games

#: With fewer independent clusters, the noise is itself too uncertain to call anything a lead.
FEWEST_CLUSTERS = 30
# Even in a very uneven field, only about 70 % of true rematches repeat their result.
_UNANIMOUS_IF_COPIED, _COPIES_THAT_MATTER = 0.95, 0.1


def series_of(games: Games) -> Ints:
    """Each contest's series, numbered from 0. A contest outside any is a series of its own."""
    own = np.arange(games.n_contests)
    if games.series is None:
        return own
    names = games.series[games.first_rows]
    return pd.factorize(np.where(names == "", -1 - own, pd.factorize(names)[0]))[0]


def clusters_of(games: Games) -> Ints:
    """Each contest's cluster, numbered from 0.

    Contests go together if they are of one series, or are one meeting: the same sides on the same
    day, or without a date. That joins copies of a row, and several votes on one pair.
    """
    if games.ordered:
        return series_of(games)
    meeting, outcome = _meetings(games)
    if meeting.max(initial=0) + 1 < FEWEST_CLUSTERS:
        # A few sides that met again and again. Where results differ, only neighbours can be copies.
        changes = (np.diff(meeting, prepend=-1) != 0) | (np.diff(outcome, prepend=-1) != 0)
        runs = FEWEST_CLUSTERS + np.cumsum(changes)
        meeting = pd.factorize(np.where(_unanimous(meeting, outcome)[meeting], meeting, runs))[0]
    if games.series is None:
        return meeting
    size = games.n_contests
    links = (np.ones(size, bool), (meeting, size + series_of(games)))
    joined = connected_components(sparse.csr_array(links, (2 * size, 2 * size)), directed=False)[1]
    return pd.factorize(joined[meeting])[0]


def repeats_training(games: Games, held_out: Bools) -> bool:
    """Whether held-out rows seem to be copies of the others: same meetings, same results."""
    if games.ordered:
        return False
    meeting, outcome = _meetings(games)
    later = held_out[games.first_rows]
    spanning = np.intersect1d(meeting[later], meeting[~later])
    return bool(
        len(spanning) >= FEWEST_CLUSTERS
        and np.isin(meeting[later], spanning).mean() >= _COPIES_THAT_MATTER
        and _unanimous(meeting, outcome)[spanning].mean() >= _UNANIMOUS_IF_COPIED
    )


def _meetings(games: Games) -> tuple[Ints, Floats]:
    """Each contest's meeting, and its outcome for one fixed side of that meeting."""
    # Whole numbers add up exactly, so a team gets one mark in whatever order it is written.
    marks = np.random.default_rng(0).integers(2**44, size=len(games.entities)).astype(float)
    rows = games.first_rows
    a, b = (side.mean(marks[side.members])[rows] for side in (games.a, games.b))
    day = days_of(games)[rows].view(np.int64)
    keys = pd.DataFrame({"first": np.minimum(a, b), "second": np.maximum(a, b), "day": day})
    outcome = np.nan_to_num(contest_means(games, games.outcome), nan=0.5)
    meeting = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
    return meeting, np.where(a < b, outcome, 1 - outcome)


def _unanimous(meeting: Ints, outcome: Floats) -> Bools:
    first = outcome[np.unique(meeting, return_index=True)[1]]
    return np.asarray(np.bincount(meeting, np.abs(outcome - first[meeting]) > 1e-9) == 0)
