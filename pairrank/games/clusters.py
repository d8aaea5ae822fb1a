"""Which contests are not independent, and so are held out and resampled together."""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games.record import Games

#: With fewer independent clusters, the noise is itself too uncertain to call anything a lead.
FEWEST_CLUSTERS = 30
#: Even in a very uneven field, only about 70 % of true rematches repeat their result.
UNANIMOUS_IF_COPIED = 0.95
# Meetings are held out whole if a fifth of them are clusters enough, and an entity has several.
_MEETINGS_TO_HOLD_OUT = 5 * FEWEST_CLUSTERS
_MEETINGS_OF_AN_ENTITY = 5


def side_numbers(games: Games) -> tuple[Ints, Ints]:
    """A number for each row's side a and side b. A team has one, in whatever order it is listed."""
    if games.a.offsets is None and games.b.offsets is None:
        return games.a.members, games.b.members
    # Whole numbers add up exactly.
    marks = np.random.default_rng(0).integers(2**44, size=len(games.entities)).astype(float)
    both = np.concatenate([side.mean(marks[side.members]) for side in (games.a, games.b)])
    a, b = np.split(pd.factorize(both, sort=True)[0], 2)
    return a, b


def pair_numbers(games: Games) -> tuple[Ints, Ints]:
    """A number for each row's two sides, and 1 or -1 for which of them is side a."""
    a, b = side_numbers(games)
    return numbered(np.minimum(a, b), np.maximum(a, b)), np.where(a < b, 1, -1)


def numbered(*columns: Ints) -> Ints:
    """Number the distinct rows of these columns, in order of first appearance."""
    number = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        codes, values = pd.factorize(column)
        number = pd.factorize(number * len(values) + codes)[0]
    return number


def spans_pairs(games: Games) -> Bools:
    """The contests with several pairs and several results, such as the votes on a prompt."""
    if games.ordered or games.n_contests == len(games):
        return np.zeros(games.n_contests, bool)
    first = games.first_rows[games.contest]
    pair = pair_numbers(games)[0]
    has_pairs = np.bincount(games.contest, pair != pair[first]) > 0
    has_results = np.bincount(games.contest, games.outcome != games.outcome[first]) > 0
    return np.asarray(has_pairs & has_results)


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
    if games.ordered or spans_pairs(games).any():
        return series_of(games)
    meeting, outcome = meetings(games)
    if meeting.max(initial=0) + 1 < FEWEST_CLUSTERS:
        # A few sides that met again and again. Where results differ, only neighbours can be copies.
        changes = (np.diff(meeting, prepend=-1) != 0) | (np.diff(outcome, prepend=-1) != 0)
        runs = FEWEST_CLUSTERS + np.cumsum(changes)
        meeting = pd.factorize(np.where(unanimous(meeting, outcome)[meeting], meeting, runs))[0]
    return with_series(games, meeting)


def inseparable(games: Games) -> Ints:
    """Numbers the sets of contests that a random split keeps whole: series, and as a rule meetings.

    Where each entity has only a few meetings, as with one opponent for all, to hold one out would
    be to hold the entity out. Meetings are then kept whole only if their games seem to be copies.
    """
    if games.ordered or spans_pairs(games).any():
        return series_of(games)
    meeting, outcome = meetings(games)
    sizes = np.bincount(meeting)
    if sizes.max() == 1:
        return series_of(games)
    are_copies = unanimous(meeting, outcome)[sizes > 1].mean() >= UNANIMOUS_IF_COPIED
    first = games.first_rows[np.unique(meeting, return_index=True)[1]]
    of_an_entity = np.median(games.take(first).appearances())
    are_many = len(sizes) >= _MEETINGS_TO_HOLD_OUT and of_an_entity >= _MEETINGS_OF_AN_ENTITY
    return with_series(games, meeting) if are_copies or are_many else series_of(games)


def with_series(games: Games, group: Ints) -> Ints:
    """The contests' groups, with those joined that share a series."""
    return group if games.series is None else joined(group, series_of(games))


def joined(first: Ints, second: Ints) -> Ints:
    """Number the rows so that two which share a number in either column share one."""
    size = int(max(first.max(), second.max())) + 1
    links = sparse.csr_array((np.ones(len(first), bool), (first, size + second)), (2 * size,) * 2)
    return pd.factorize(connected_components(links, directed=False)[1][first])[0]


def meetings(games: Games) -> tuple[Ints, Floats]:
    """Each contest's meeting, and its outcome for one fixed side of that meeting."""
    rows = games.first_rows
    pair, sign = pair_numbers(games)
    day = games.date[rows].astype("datetime64[D]").view(np.int64)
    lead = np.nan_to_num(games.outcome - 0.5)
    mean_lead = np.bincount(games.contest, lead) / np.bincount(games.contest)
    return numbered(pair[rows], day), 0.5 + sign[rows] * mean_lead


def unanimous(meeting: Ints, outcome: Floats) -> Bools:
    """The meetings whose contests all ended alike."""
    first = outcome[np.unique(meeting, return_index=True)[1]]
    return np.asarray(np.bincount(meeting, np.abs(outcome - first[meeting]) > 1e-9) == 0)
