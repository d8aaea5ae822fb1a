"""Splitting games at random, where their order says nothing of time."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Ints
from pairrank.base.errors import SettingError, unknown_name
from pairrank.base.names import find_names
from pairrank.games.clusters import joined, numbered, side_numbers, with_series
from pairrank.games.record import Games

# Rows are grouped by a column if its values come in so few runs each, and chance would give more.
_RUNS_OF_A_VALUE = 3
_OF_CHANCE = 0.5
# They are sorted by it if nearly all of enough changes go one way. Collations differ a little.
_FEWEST_CHANGES = 20
_ONE_WAY = 0.9


def is_sorted(games: Games) -> bool:
    """Whether undated games are sorted or grouped by name or result, and so not in time order."""
    if not np.isnat(games.date).all() or games.n_contests < 2:
        return False
    rows = games.first_rows
    a, b = (side[rows] for side in side_numbers(games))
    outcome = games.outcome[rows]
    winner = np.where(outcome > 0.5, a, b)[outcome != 0.5]
    loser = np.where(outcome > 0.5, b, a)[outcome != 0.5]
    first = np.minimum(a, b)
    second = np.maximum(a, b)
    if any(map(_is_grouped, (numbered(first, second), np.sign(outcome - 0.5).astype(int) + 1))):
        return True
    first_member = games.a.members[np.searchsorted(games.a.rows, rows)]
    sides = (a, b, winner, loser, first, second, first_member)
    return any(_is_grouped(side) or _goes_one_way(side) for side in sides if len(side))


def _is_grouped(column: Ints) -> bool:
    counts = np.bincount(column)
    changes = np.count_nonzero(np.diff(column))
    by_chance = len(column) - (counts.astype(float) ** 2).sum() / len(column)
    return bool(
        changes < min(_RUNS_OF_A_VALUE * np.count_nonzero(counts), _OF_CHANCE * by_chance)
        and by_chance >= _FEWEST_CHANGES
    )


def _goes_one_way(column: Ints) -> bool:
    """Without any repeats, it may as well be a running number."""
    steps = np.diff(column)
    if steps.all():
        return False
    rises = (steps > 0).sum()
    falls = (steps < 0).sum()
    return bool(
        rises + falls >= _FEWEST_CHANGES and max(rises, falls) >= _ONE_WAY * (rises + falls)
    )


def random_order(games: Games, seed: int) -> Ints:
    """The contests in a random order that does not depend on the order in which they are given."""
    rows = games.first_rows
    keys = (games.outcome, games.neutral, games.type, games.date, *side_numbers(games))
    by_content = np.lexsort([key[rows] for key in keys])
    return np.asarray(np.random.default_rng(seed).permutation(by_content))


def random_folds(games: Games, cluster: Ints, folds: int, seed: int) -> Ints:
    """Each row's fold. ``cluster`` has a number for each contest, and clusters are dealt whole."""
    order = random_order(games, seed)
    fold = np.empty(len(order), np.intp)
    fold[order] = pd.factorize(cluster[order])[0] % folds
    return fold[games.contest]


def groups_by(games: Games, column: str) -> Ints:
    """Number the contests by their value in a column. Those without one stand alone."""
    own = {"id": games.id, "series": games.series, "type": games.type, "date": games.date}
    known = dict.fromkeys([*games.attributes, *(name for name in own if own[name] is not None)])
    name = find_names([column], {name: name for name in known}).get(column)
    if name is None:
        raise unknown_name("column to fold by", column, known)
    values = pd.Series(games.attributes[name] if name in games.attributes else own[name])
    codes = pd.factorize(values.mask(values == ""))[0]
    if (codes < 0).all():
        raise SettingError(f"There is nothing to fold by: {column!r} is empty.")
    codes = np.where(codes < 0, codes.max() + 1 + games.contest, codes)
    return with_series(games, joined(codes, games.contest)[games.first_rows])
