"""Scores that differ with an attribute of the game, around one that is common to all its values."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.terms.base import EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior, composite_keys
from pairrank.terms.scores import normal_prior


@attrs.frozen
class ScoresBy(EntityTerm):
    """A deviation from the entity's score for each value of an attribute.

    The narrower its prior, the more an entity's games with one value say of those with another.
    A ranking gives the common score, and a shortlist for one value adds the deviation.
    The term stays idle unless the games have two values.

    Parameters
    ----------
    attribute
        Such as a surface.
    width
        The prior's standard deviation. ``None`` learns it.
    ranked
        The value whose scores a ranking gives, if not the common ones.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.ScoresBy("surface")])
    """

    kind = "scores by attribute"

    attribute: str
    width: float | None = attrs.field(default=None, kw_only=True)
    ranked: str = attrs.field(default="", kw_only=True, repr=False)

    @property
    def name(self) -> str:
        return f"scores by {self.attribute}"

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute,)

    @property
    def scores_by(self) -> str:
        return self.attribute

    def ranking_by(self, values: Mapping[str, str]) -> Term:
        return attrs.evolve(self, ranked=values.get(self.attribute, self.ranked))

    def learn(self, games: Games) -> Term | None:
        return self if len(set(self._values(games)) - {""}) > 1 else None

    def strength(self, seats: Seats) -> Columns:
        if seats.in_games:
            values = self._values(seats.games)[seats.row]
        else:
            values = np.full(len(seats), self.ranked, object)
        at = np.flatnonzero(values != "")
        if not len(at):
            return Columns(pd.Index([]), [])
        value, names = pd.factorize(values[at], sort=True)
        keys, key = composite_keys([seats.games.entities, names], [seats.entity[at], value])
        return Columns(keys, [Entries(key, row=None if len(at) == len(seats) else at)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        prior = normal_prior(f"{self.attribute}_deviation_sd", 0.3, self.width)
        return attrs.evolve(prior, within=keys.get_level_values(0))

    def known_values(self, keys: pd.Index[Any]) -> Mapping[str, tuple[str, ...]]:
        return {self.attribute: tuple(sorted(set(keys.get_level_values(1))))}

    def _values(self, games: Games) -> Any:
        if self.attribute not in games.attributes:
            return np.full(len(games), "", object)
        return as_texts(games.attributes[self.attribute])
