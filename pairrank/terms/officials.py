"""Several officials who decide a game together, each with a leaning of their own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.terms.base import Effects, Term
from pairrank.terms.columns import Columns, Entries, TermPrior
from pairrank.terms.scores import normal_prior


@attrs.frozen
class Officials(Term):
    """An effect on the advantage for each name in a list. A game gets the mean of its names'.

    The term stays idle where the games list nobody.

    Parameters
    ----------
    attribute
        Names with semicolons between them, such as a bout's three judges.
    within
        Another attribute. Namesakes with different values of it are different people.
    width
        The prior's standard deviation. ``None`` learns it.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Officials("judges", within="country")])
    """

    kind = "officials"
    shifts_advantage = True

    attribute: str
    within: str = attrs.field(default="", kw_only=True)
    width: float | None = attrs.field(default=None, kw_only=True)

    @property
    def name(self) -> str:
        return self.attribute

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute,)

    def learn(self, games: Games) -> Term | None:
        return self if np.any(self.told(games) & ~games.neutral) else None

    def told(self, games: Games) -> Bools | bool:
        return np.asarray(_texts(games, self.attribute) != "")

    def columns(self, games: Games) -> Columns:
        rows = np.flatnonzero(self.told(games) & ~games.neutral)
        lists = [_texts(games, name)[rows] for name in (self.attribute, self.within)]
        # Far fewer panels sit than games are played, so each is split once.
        panel, distinct = pd.factorize(pd.Series(list(zip(*lists, strict=True)), dtype=object))
        members = [_names(*each) for each in distinct]
        sizes = np.array(list(map(len, members)), np.intp)
        code, keys = pd.factorize(
            np.array([n for each in members for n in each], object), sort=True
        )
        size = sizes[panel]
        first = np.repeat((np.cumsum(sizes) - sizes)[panel] - (np.cumsum(size) - size), size)
        key = code[first + np.arange(len(first))]
        entries = Entries(key, 1 / np.repeat(size, size), np.repeat(rows, size))
        return Columns(pd.Index(keys, dtype=object), [entries])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return normal_prior(f"{self.name}_sd", 0.4, self.width)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name] * len(keys), list(keys))


def _texts(games: Games, attribute: str) -> Any:
    if attribute not in games.attributes:
        return np.full(len(games), "", object)
    return as_texts(games.attributes[attribute])


def _names(listed: str, place: str) -> list[str]:
    names = dict.fromkeys(filter(None, map(str.strip, listed.split(";"))))
    return [f"{name} ({place})" if place else name for name in names]
