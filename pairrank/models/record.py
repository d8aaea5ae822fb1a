"""Each entity's wins, draws and losses."""

from __future__ import annotations

import numpy as np

from pairrank.arrays import Floats
from pairrank.games import Games

#: ``games_a`` and ``games_b`` leave out neutral games. A share of a win counts as that share.
COLUMNS = ("games", "wins", "draws", "losses", "games_a", "games_b")


def games_by_type(games: Games) -> Floats:
    """The total weight in each type."""
    if len(games.types) == 1:
        return np.array([games.weight.sum()], float)
    return np.bincount(games.type, games.weight, len(games.types)).astype(float)


def tally(games: Games, *, by_type: bool) -> Floats:
    """Weighted counts by column, entity and type. Without ``by_type`` there is one type."""
    n_types = len(games.types) if by_type else 1
    size = len(games.entities) * n_types
    drawn = games.outcome == 0.5
    counted: list[Floats | None] = [games.weight, games.weight * games.outcome]
    counted += [games.weight * rows if rows.any() else None for rows in (drawn, games.neutral)]
    sums = np.zeros((2, len(counted), size))
    for side, totals in zip((games.a, games.b), sums, strict=True):
        cell = side.members.astype(np.intp) * n_types
        if by_type:
            cell += games.type[side.rows]
        for total, values in zip(totals, counted, strict=True):
            if values is not None:
                total += np.bincount(cell, side.per_member(values), size)
    (on_a, won_a, drawn_a, neutral_a), (on_b, lost_b, drawn_b, neutral_b) = sums
    played, draws = on_a + on_b, drawn_a + drawn_b
    wins = won_a + on_b - lost_b - draws / 2
    table = [played, wins, draws, played - wins - draws, on_a - neutral_a, on_b - neutral_b]
    return np.round(table, 9).clip(0).reshape(len(COLUMNS), -1, n_types)
