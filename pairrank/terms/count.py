"""A count that a game carries, whose doubling has a learned worth."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import InputError
from pairrank.games import Games
from pairrank.terms.base import Effects, Term
from pairrank.terms.columns import Columns, Entries, TermPrior

# The prior's standard deviation, in log odds for each doubling.
_SD = 0.5


@attrs.frozen
class Count(Term):
    """An effect on the advantage for each doubling of a count.

    It is zero at the training mean, and for a count of zero, which no doubling reaches. The term
    stays idle where the games have no such count, or always the same.

    Parameters
    ----------
    attribute
        Such as the number of spectators.
    label
        What tables call it, if not the attribute's name.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Count("spectators")])
    """

    kind = "count"
    shifts_advantage = True

    attribute: str
    label: str = attrs.field(default="", kw_only=True)
    centre: float = attrs.field(default=0.0, kw_only=True, repr=False)

    @property
    def name(self) -> str:
        return self.label or self.attribute

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute,)

    def learn(self, games: Games) -> Term | None:
        if self.attribute not in games.attributes:
            return None
        doublings = self._doublings(games)
        known = ~np.isnan(doublings) & ~games.neutral
        if not known.any() or not np.ptp(doublings[known]):
            return None
        centre = np.average(doublings[known], weights=games.weight[known])
        return attrs.evolve(self, centre=round(float(centre), 9))

    def told(self, games: Games) -> Bools | bool:
        return self.attribute in games.attributes and ~np.isnan(self._counts(games))

    def columns(self, games: Games) -> Columns:
        values = np.nan_to_num(self._doublings(games) - self.centre) * ~games.neutral
        return Columns(pd.Index([self.name]), [Entries(np.zeros(len(games), int), values)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=_SD)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name], ["each doubling"])

    def _doublings(self, games: Games) -> Floats:
        counts = self._counts(games)
        return np.asarray(np.log2(np.where(counts > 0, counts, np.nan)))

    def _counts(self, games: Games) -> Floats:
        column = games.attributes[self.attribute]
        counts = np.asarray(pd.to_numeric(pd.Series(column), errors="coerce"), float)
        missing = column == "" if column.dtype == object else np.isnan(counts)
        if (wrong := ~missing & ~(np.isfinite(counts) & (counts >= 0))).any():
            found = str(column[wrong.argmax()])
            raise InputError(f"{self.attribute!r} must be a count, not {found!r}.")
        return counts
