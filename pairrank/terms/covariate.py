"""A number that a game carries, with a learned coefficient."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import InputError, SettingError, unknown_name
from pairrank.games import Games
from pairrank.games.attributes import covariate_columns, covariate_form
from pairrank.terms.base import Effects, Term
from pairrank.terms.columns import Columns, Entries, TermPrior

# The prior's standard deviation, in log odds for each standard deviation of the number.
_SD = 2.0
# A number this many of its standard deviations from zero, such as a year, is centred.
_FAR = 5.0


@attrs.frozen
class Covariate(Term):
    """A number in side a's favour: an attribute, or ``"x_a,x_b"`` for one less another.

    ``"log:x_a,x_b"`` takes their logarithms first, and ``"relative:x_a,x_b"`` divides the
    difference by the sum. A missing number is taken as the training mean, or as zero in a neutral
    game.

    Parameters
    ----------
    attribute
        One name, or two with a comma between them.
    flat
        Give the coefficient no prior.
    optional
        Stay idle, without an error or a warning, where the games cannot inform it.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Covariate("rest_a,rest_b")])
    """

    kind = "covariate"

    attribute: str
    flat: bool = attrs.field(default=False, kw_only=True)
    optional: bool = attrs.field(default=False, kw_only=True)
    sources: tuple[str, ...] = attrs.field(default=(), kw_only=True, repr=False)
    mean: float = attrs.field(default=0.0, kw_only=True, repr=False)
    centre: float = attrs.field(default=0.0, kw_only=True, repr=False)
    unit: float = attrs.field(default=1.0, kw_only=True, repr=False)

    @property
    def name(self) -> str:
        return self.attribute

    @property
    def attributes(self) -> Sequence[str]:
        return self.sources

    @property
    def is_asked_for(self) -> bool:
        return not self.optional

    def learn(self, games: Games) -> Term | None:
        sources = tuple(covariate_columns(self.attribute, games.attributes))
        if len(sources) > 2:
            raise SettingError(f"A covariate is one column or two, not {self.attribute!r}.")
        if covariate_form(self.attribute, sources) == "relative" and len(sources) < 2:
            raise SettingError(f"A relative difference needs two columns, not {self.attribute!r}.")
        for name in sources:
            if name not in games.attributes:
                if self.optional:
                    return None
                raise unknown_name("column", name, games.attributes)
        numbers = attrs.evolve(self, sources=sources)._numbers(games)
        known = ~np.isnan(numbers)
        if not known.any() or not np.ptp(numbers[known]):
            return None
        numbers, weight, sided = numbers[known], games.weight[known], ~games.neutral[known]
        mean = float(np.average(numbers[sided], weights=weight[sided])) if sided.any() else 0.0
        sd = float(np.sqrt(np.average((numbers - mean * sided) ** 2, weights=weight)))
        centre = mean if sided.all() and abs(mean) > _FAR * sd and not self.flat else 0.0
        return attrs.evolve(self, sources=sources, mean=mean, centre=centre, unit=sd or abs(mean))

    def notes(self, games: Games) -> Sequence[str]:
        if self.optional:
            return ()
        learned = self.learn(games)
        if not isinstance(learned, Covariate):
            return [f"The covariate {self.name!r} is left out: it is the same in every game."]
        missing = int(np.isnan(learned._numbers(games)).sum())
        filled = f"{missing:,} games have no {self.name!r}, and were given {learned.mean:.4g}."
        centred = f"{self.name!r} is far from 0, so the advantage is that at {learned.centre:.4g}."
        return [filled] * bool(missing) + [centred] * bool(learned.centre)

    def columns(self, games: Games) -> Columns:
        numbers = self._numbers(games)
        numbers = np.where(np.isnan(numbers), self.mean * ~games.neutral, numbers)
        values = (numbers - self.centre * ~games.neutral) / self.unit
        return Columns(pd.Index([self.name]), [Entries(np.zeros(len(games), int), values)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=np.inf if self.flat else _SD)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name], [""], self.unit)

    def _numbers(self, games: Games) -> Floats:
        form = covariate_form(self.attribute, self.sources)
        columns = [_as_numbers(games, name) for name in self.sources]
        for name, column in zip(self.sources, columns, strict=True) if form else ():
            if (wrong := column <= 0 if form == "log" else column < 0).any():
                raise InputError(
                    f"game {games.ids[wrong.argmax()]}: {name!r} is {column[wrong][0]:g}. A log "
                    "needs numbers above 0, and a relative difference (relative:A,B) none below."
                )
        first, *second = map(np.log, columns) if form == "log" else columns
        if form == "relative":
            total = first + second[0]
            return np.asarray((first - second[0]) / np.where(total == 0, 1, total))
        return np.asarray(first - second[0] if second else first)


def _as_numbers(games: Games, name: str) -> Floats:
    column = games.attributes[name]
    if column.dtype == object:
        numbers = np.asarray(pd.to_numeric(pd.Series(column), errors="coerce"), float)
        wrong = ~np.isfinite(numbers) & (column != "")
    else:
        numbers = np.asarray(column, float)
        wrong = np.isinf(numbers)
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(
            f"game {games.ids[row]}: the covariate {name!r} is {str(column[row])!r}, which is no "
            "number. For categories, use --group."
        )
    return numbers
