"""Each entity's wins, draws and losses."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Dates, Floats, Ints
from pairrank.games import Games
from pairrank.games.entrants import Entrants
from pairrank.games.series import series_index
from pairrank.terms.base import Seats

#: ``games_a`` and ``games_b`` leave out neutral games. A share of a win counts as that share.
#: A finishing order is one game for each entrant, and a shared first place is a draw.
COLUMNS = ("games", "wins", "draws", "losses", "games_a", "games_b")


@attrs.frozen(eq=False)
class Activity:
    """When each entity last played, and in how many ``series``: in each type, then in all."""

    last_played: Dates
    series: Ints | None = None

    @classmethod
    def of(cls, games: Games) -> Activity:
        """Count them."""
        size, days = len(games.entities), games.date.astype("datetime64[D]", copy=False)
        latest = np.full(size, "NaT", "datetime64[D]")
        if not np.isnat(days[:1]).all() or not np.isnat(days).all():
            for side in (games.a, games.b):
                # As an integer, NaT is the least of all.
                np.maximum.at(latest.view(np.int64), side.members, days.view(np.int64)[side.rows])
        if (series := series_index(games)) is None:
            return cls(latest)
        seats = Seats.of(games)
        pairs, type_ = series[seats.row] * size + seats.entity, games.type[seats.row]
        chosen = [pairs[type_ == place] for place in range(len(games.types))] + [pairs]
        return cls(
            latest, np.array([np.bincount(np.unique(p) % size, None, size) for p in chosen]).T
        )


def games_by_type(games: Games) -> Floats:
    """The total weight in each type."""
    if games.ordered:
        games = games.take(games.first_rows)
    if len(games.types) == 1:
        return np.array([games.weight.sum()], float)
    return np.bincount(games.type, games.weight, len(games.types)).astype(float)


def tally(games: Games, *, by_type: bool) -> Floats:
    """Weighted counts by column, entity and type. Without ``by_type`` there is one type."""
    n_types = len(games.types) if by_type else 1
    size = len(games.entities) * n_types
    if games.ordered:
        return _tally_orders(Entrants.of(games), n_types)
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


def _tally_orders(entrants: Entrants, n_types: int) -> Floats:
    games, sides, won = entrants.games, entrants.sides, entrants.won
    rows, size = entrants.row[sides.rows], len(games.entities) * n_types
    cell = sides.members.astype(np.intp) * n_types + games.type[rows] * (n_types > 1)
    played, wins, losses = (
        np.bincount(cell, games.weight[rows] * counted[sides.rows], size)
        for counted in (won >= 0, won == 1, won == 0)
    )
    table = [played, wins, played - wins - losses, losses, 0 * played, 0 * played]
    return np.round(table, 9).clip(0).reshape(len(COLUMNS), -1, n_types)
