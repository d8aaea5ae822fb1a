"""Who stands on one side of each game: one entity, or a team."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints


@attrs.frozen(eq=False)
class Sides:
    """Game ``i`` has the entities ``members[offsets[i]:offsets[i + 1]]``.

    ``offsets`` is ``None`` when every side is one entity, the common case, to save memory.
    """

    members: Ints
    offsets: Ints | None = None

    @classmethod
    def from_sizes(cls, members: Ints, sizes: Ints) -> Sides:
        """Sides whose members are listed one game after another."""
        members = members.astype(np.int32, copy=False)
        if (sizes == 1).all():
            return cls(members)
        return cls(members, np.concatenate([[0], np.cumsum(sizes)]))

    def __len__(self) -> int:
        return len(self.members) if self.offsets is None else len(self.offsets) - 1

    @property
    def sizes(self) -> Ints:
        """The number of members in each game."""
        return np.ones(len(self), np.int32) if self.offsets is None else np.diff(self.offsets)

    @property
    def rows(self) -> Ints:
        """The game that each entry of `members` belongs to."""
        games = np.arange(len(self))
        return games if self.offsets is None else np.repeat(games, self.sizes)

    def take(self, rows: Ints) -> Sides:
        """The sides of these games, in this order."""
        if self.offsets is None:
            return Sides(self.members[rows])
        sizes = self.sizes[rows]
        shift = np.repeat(self.offsets[rows] - (np.cumsum(sizes) - sizes), sizes)
        return Sides.from_sizes(self.members[np.arange(len(shift)) + shift], sizes)

    def recoded(self, codes: Ints) -> Sides:
        """The same sides with entity ``k`` renumbered as ``codes[k]``."""
        return Sides(codes.astype(np.int32, copy=False)[self.members], self.offsets)

    def per_member(self, values: Floats) -> Floats:
        """Repeat each game's value for each of its members."""
        return values if self.offsets is None else np.repeat(values, self.sizes)

    def mean(self, values: Floats) -> Floats:
        """Each game's mean of values that are given per entry of `members`."""
        if self.offsets is None:
            return values
        return np.bincount(self.rows, values, len(self)) / self.sizes


def one_on_one(a: Sides, b: Sides) -> bool:
    """Whether no side is a team."""
    return a.offsets is None and b.offsets is None


def median_size(a: Sides, b: Sides) -> int:
    """The usual number of entities on a side."""
    return 1 if one_on_one(a, b) else int(np.median(np.append(a.sizes, b.sizes)))


def apart(a: Sides, b: Sides, entities: int) -> tuple[Sides, Sides, Bools]:
    """Each entity once a side, and none on both; and the games in which both sides keep someone.

    The other games keep all their entities.
    """
    size, games = np.int64(entities), len(a)
    keys = [np.unique(side.rows * size + side.members) for side in (a, b)]
    alone = [np.setdiff1d(keys[0], keys[1], True), np.setdiff1d(keys[1], keys[0], True)]
    kept = np.logical_and(*(np.bincount(key // size, None, games) for key in alone))
    sides = []
    for every, own in zip(keys, alone, strict=True):
        rows, members = np.divmod(np.union1d(own, every[~kept[every // size]]), size)
        sides.append(Sides.from_sizes(members, np.bincount(rows, None, games)))
    return sides[0], sides[1], kept
