"""Finishing orders by entrant and as pairs. `Games` holds them as chains of neighbours."""

from __future__ import annotations

import zlib
from functools import cached_property, partial

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games.attributes import Attributes, Column
from pairrank.games.plain import BEST_WORST
from pairrank.games.record import Games
from pairrank.games.sides import Sides

# In a large event, each entrant is paired with so many others on either side of it.
_PARTNERS = 10


@attrs.frozen(eq=False)
class Entrants:
    """A row for each entrant of each ``event``, best first.

    ``row`` is the chain's row in which the entrant is side a or, for the last, side b.
    """

    games: Games
    event: Ints
    row: Ints

    @classmethod
    def of(cls, games: Games) -> Entrants:
        """The entrants of ordered games. Any other game is an event of two."""
        ends = _ends(games)
        row = np.repeat(np.arange(len(games)), 1 + ends)
        return cls(games, (np.cumsum(ends) - ends)[row], row)

    def __len__(self) -> int:
        return len(self.row)

    @cached_property
    def sizes(self) -> Ints:
        """The number of entrants in each event."""
        return np.bincount(self.event)

    @cached_property
    def starts(self) -> Ints:
        """Where each event's first entrant is."""
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def is_last(self) -> Bools:
        """The last row of each event."""
        return np.asarray(np.diff(self.event, append=-1) != 0)

    @cached_property
    def sides(self) -> Sides:
        """Who each entrant is: one entity, or a team."""
        a, b = self.games.a, self.games.b
        both = Sides.from_sizes(np.append(a.members, b.members), np.append(a.sizes, b.sizes))
        return both.take(self.row + len(a) * self.is_last)

    @cached_property
    def tie(self) -> Ints:
        """Numbers the runs of entrants that share a place, throughout all events."""
        ends = self.is_last | (self.games.outcome[self.row] != 0.5)
        return np.asarray(np.cumsum(ends) - ends)

    @cached_property
    def place(self) -> Ints:
        """From 1. Those who share a place all have its best."""
        sizes = np.bincount(self.tie)
        return np.asarray((np.cumsum(sizes) - sizes)[self.tie] - self.starts[self.event] + 1)

    @cached_property
    def is_ranked(self) -> Bools:
        """False where the order is unknown: in a shared last place, or between best and worst."""
        tie = self.tie
        is_behind = (tie == tie[self.is_last][self.event]) & (self.place > 1)
        return np.asarray((np.bincount(tie)[tie] == 1) | ~(is_behind | self.is_in_a_set))

    @cached_property
    def is_in_a_set(self) -> Bools:
        """The items of best-worst sets."""
        marks = self.games.attributes.get(BEST_WORST)
        return np.zeros(len(self), bool) if marks is None else np.asarray(marks[self.row] == 1)

    @property
    def won(self) -> Floats:
        """Each entrant's share of the first place; NaN in an event that is yet to be held."""
        share = (self.place == 1) / np.bincount(self.tie)[self.tie]
        return np.where(np.isnan(self.games.outcome[self.row]), np.nan, share)

    def levels(self, differences: Floats) -> Floats:
        """Numbers with these differences along the chains (the first axis), and event means 0."""
        steps = np.zeros((len(self), *differences.shape[1:]))
        steps[np.flatnonzero(~self.is_last) + 1] = -differences
        levels = np.cumsum(steps, axis=0)
        means = (np.add.reduceat(levels, self.starts).T / self.sizes).T
        return np.asarray(levels - means[self.event])

    def games_between(self, first: Ints, second: Ints) -> Games:
        """A game for each of these pairs of entrants of one event."""
        games, rows = self.games, self.row[first]
        outcome = 0.5 + np.sign(self.place[second] - self.place[first]) / 2
        columns = {name: partial(self._between, name, first, second) for name in games.attributes}
        return attrs.evolve(
            games.take(rows),
            entities=games.entities,
            a=self.sides.take(first),
            b=self.sides.take(second),
            outcome=np.where(np.isnan(games.outcome[rows]), np.nan, outcome),
            attributes=Attributes(columns),
            extra={},
            score_a=None,
            score_b=None,
            ordered=False,
        )

    def _between(self, name: str, first: Ints, second: Ints) -> Column:
        column = self.games.attributes[name]
        if column.dtype != object:
            spread = np.abs(column[self.row] - column[self.row[self.starts]][self.event])
            if self.sizes.max() == 2 or (spread > 0).any():
                levels = self.levels(np.nan_to_num(column))
                return np.asarray(levels[first] - levels[second])
        return column[self.row[first]]


def has_fields(games: Games) -> bool:
    """Whether some event has more than two entrants."""
    return games.ordered and not _ends(games).all()


def _ends(games: Games) -> Bools:
    """The last row of each chain."""
    ends = np.ones(len(games), bool)
    if games.ordered:
        a, b = (side.mean(side.members.astype(float)) for side in (games.a, games.b))
        ends[:-1] = (np.diff(games.contest) != 0) | (a[1:] != b[:-1])
    return ends


def as_pairs(games: Games) -> Games:
    """Finishing orders as games between their entrants, on which to score forecasts.

    Neither the choice of pairs nor their sides depend on the result, except that two unranked
    entrants make no game. The pairs are not independent, so a model is fitted to the orders
    themselves.

    Parameters
    ----------
    games
        Finishing orders. Other games are returned as they are.

    Returns
    -------
    The pairs, which share their event's id and weight.

    Examples
    --------
    >>> race = pairrank.Games.from_frame(pd.DataFrame({"ranking": ["Ash > Elm > Oak > Yew"]}))
    >>> len(pairrank.as_pairs(race))
    6
    """
    if not games.ordered or not len(games):
        return games
    entrants = Entrants.of(games)
    event, sides = entrants.event, entrants.sides
    hashes = np.array([zlib.crc32(name.encode()) for name in games.entities], float)
    key = sides.mean(hashes[sides.members])
    size, start = entrants.sizes[event], entrants.starts[event]
    order, position = np.lexsort((key, event)), np.arange(len(event)) - start
    steps = np.arange(1, _PARTNERS + 1)
    # Around a ring. Half way round, each pair is met from both its ends.
    own, step = np.nonzero(2 * steps < (size + (2 * position < size))[:, None])
    partner = start[own] + (position[own] + steps[step]) % size[own]
    first, second = order[own], order[partner.astype(int)]
    counted = entrants.is_ranked[first] | entrants.is_ranked[second]
    first, second = first[counted], second[counted]
    is_turned = key[first] > key[second]
    pairs = entrants.games_between(*np.where(is_turned, [second, first], [first, second]))
    return attrs.evolve(pairs, weight=pairs.weight / np.bincount(event[first])[event[first]])
