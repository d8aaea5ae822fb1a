"""Entities do not all come from one pool.

    score = the mean of the entity's pool + its own part,        pool's mean ~ N(0, pool_sd^2)

Under one prior for all, a division of 24 is expected to be average to within a fifth of the scores'
width, and the few games between divisions cannot overrule that.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.games import Games
from pairrank.games.entry_pools import communities, first_types, types_are_tiers
from pairrank.terms.base import Coefficients, Effects, EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior


@attrs.frozen
class EntryPools(EntityTerm):
    """A mean score for each pool in which entities enter, of learned width.

    Where types are tiers, such as divisions, an entity's pool is the type of its first game.
    Otherwise it is the community of those who began by playing each other. The term stays idle
    where all began together. An entity that training did not see is put in the pool of the game's
    type, or else in its opponent's.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores(), pairrank.EntryPools()])
    """

    kind = "entry pool"

    pools: Mapping[str, str] = attrs.field(factory=dict, kw_only=True, repr=False, hash=False)
    are_types: bool = attrs.field(default=False, kw_only=True, repr=False)

    def learn(self, games: Games) -> Term | None:
        are_types = types_are_tiers(games)
        pool = first_types(games) if are_types else communities(games)
        if not np.ptp(pool):
            return None
        names = dict(enumerate(games.types))
        if not are_types:
            busiest_last = np.argsort(games.appearances(), kind="stable")
            names = {pool[k]: f"with {games.entities[k]}" for k in busiest_last}
        pools = {entity: names[place] for entity, place in zip(games.entities, pool, strict=True)}
        return EntryPools(pools=pools, are_types=are_types)

    def strength(self, seats: Seats) -> Columns:
        games = seats.games
        keys = pd.Index(sorted(set(self.pools.values())), dtype=object)
        own = keys.get_indexer(pd.Index([self.pools.get(name) for name in games.entities]))
        pool = own[seats.entity]
        if self.are_types:
            likeliest = keys.get_indexer(pd.Index(games.types))[games.type]
        else:
            likeliest = np.full(len(games), -1)
            np.maximum.at(likeliest, seats.row, pool)
        pool = np.where(pool >= 0, pool, likeliest[seats.row])
        return Columns(keys, [Entries(pool.clip(0), (pool >= 0).astype(float))])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(widths={"pool_sd": 1.5})

    def forecast_seats(self, seats: Seats, known: Coefficients) -> tuple[Floats, Floats]:
        # Two of one pool share its error, so it must not be added to their game's variance twice.
        # A forecast's range takes it from the scores' covariance.
        return super().forecast_seats(seats, known)[0], np.zeros(len(seats))

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name] * len(keys), list(keys), relative=True)
