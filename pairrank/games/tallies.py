"""Tables of counts, in which one row stands for many games."""

from __future__ import annotations

import attrs
import numpy as np
import pandas as pd

from pairrank.games.clusters import pair_numbers, spans_pairs
from pairrank.games.record import Games

#: Beyond so many games, a row still stands for several, so that memory stays bounded.
_MOST_ROWS = 5_000_000
# In a table of counts, a pair that met often has rows for several results.
_SHARE_WITH_OTHER_RESULTS = 0.25
# So many such rows, with no result twice, are no coincidence whatever their weights.
_FEWEST_ROWS_BESIDE_OTHERS = 20


def is_tally(games: Games) -> bool:
    """Whether weights count separate games. Otherwise they say how much one game matters.

    Counts are whole, and show themselves by a row that sums up wins and losses, or by a row for
    each result of a pair and no result twice.
    """
    weight = games.weight
    if games.ordered or not (weight > 1).any() or (weight % 1).any():
        return False
    half_wins = 2 * weight * games.outcome
    if not np.allclose(half_wins, half_wins.round(), rtol=0, atol=0.02):
        return False
    if ((2 * games.outcome) % 1).any():
        return True
    pair, sign = pair_numbers(games)
    host = np.where(games.neutral, 0, sign)
    keys = pd.DataFrame({"pair": pair, "host": host, "type": games.type, "date": games.date})
    if keys.assign(result=sign * (games.outcome - 0.5)).duplicated().any():
        return False
    has_other_results = keys.duplicated(keep=False).to_numpy()
    # Where pairs meet twice, a row that counts 2 is the only one of its pair.
    is_telling = has_other_results.sum() >= _FEWEST_ROWS_BESIDE_OTHERS
    shares = [has_other_results[weight > 1].mean(), has_other_results.mean() * is_telling]
    return bool(max(shares) >= _SHARE_WITH_OTHER_RESULTS)


def one_a_row(games: Games) -> Games:
    """A table of counts as the games that it counts. Other games are returned as they are."""
    return counted(games) if is_tally(games) else games


def counted(games: Games) -> Games:
    """The games that these rows of a table of counts stand for."""
    half_wins = (2 * games.weight * games.outcome).round()
    draws = np.where(games.outcome == 0.5, games.weight, half_wins % 2)
    wins = (half_wins - draws) / 2
    counts = np.column_stack([wins, draws, games.weight - wins - draws]).ravel()
    copies = np.ceil(counts / np.ceil(counts.sum() / _MOST_ROWS)).astype(np.intp)
    cell = np.repeat(np.arange(len(counts)), copies)
    row, result = np.divmod(cell, 3)
    # An id that only names a row of the table would make one contest of all its games.
    source = games if spans_pairs(games).any() else attrs.evolve(games, id=None)
    return attrs.evolve(
        source.take(row), outcome=1 - result / 2, weight=counts[cell] / copies[cell]
    )
