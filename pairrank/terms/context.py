"""The terms that belong to a game and to neither side: the advantage, groups and team sizes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools
from pairrank.base.errors import unknown_name
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.games.sides import one_on_one
from pairrank.terms.base import ANY_TYPE, Effects, Term
from pairrank.terms.columns import Columns, Entries, TermPrior
from pairrank.terms.scores import normal_prior

_ADVANTAGE_SD = 2.5
_BETWEEN_TYPES = 0.5
# With so many games in every type, each one's advantage is known without the others'.
_ENOUGH_ALONE = 500


@attrs.frozen
class Advantage(Term):
    """What side a gains in each type, unless the game is neutral (the paper's epsilon).

    In the posterior, types with few games share what they know::

        advantage[type] = a common part + a deviation,        deviation ~ N(0, advantage_sd^2)

    Under a wide prior of its own, a small type's advantage would be free to explain its results.

    Parameters
    ----------
    width
        The model's prior. ``"auto"`` is normal and ``"none"`` flat. Any other gives the paper's
        logistic prior, which rules out optima in which the advantage grows huge and the valence
        becomes the base rate.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores(), pairrank.Advantage()])
    """

    kind = "advantage"
    shifts_advantage = True

    width: float | str = "auto"
    is_shared: bool = attrs.field(default=False, kw_only=True, repr=False)

    def learn(self, games: Games) -> Term | None:
        if games.neutral.all():
            return None
        if self.width != "auto" or len(games.types) < 2:
            return self
        sided = np.bincount(games.type, games.weight * ~games.neutral)
        sided = sided[sided > 0]
        return attrs.evolve(self, is_shared=bool(len(sided) > 1 and sided.min() < _ENOUGH_ALONE))

    def columns(self, games: Games) -> Columns:
        entries = [Entries(games.type, ~games.neutral)]
        if not self.is_shared:
            return Columns(pd.Index(games.types, dtype=object), entries)
        entries.append(Entries(np.full(len(games), len(games.types)), ~games.neutral))
        return Columns(pd.Index([*games.types, ANY_TYPE], dtype=object), entries)

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        if self.width != "auto":
            return TermPrior(sd=np.inf, logistic=self.width != "none")
        if not self.is_shared:
            return TermPrior(sd=_ADVANTAGE_SD)
        is_common = np.asarray(keys == ANY_TYPE)
        return TermPrior(
            sd=np.where(is_common, _ADVANTAGE_SD, 1.0),
            widths={"advantage_sd": _BETWEEN_TYPES},
            group=np.where(is_common, -1, 0),
            common=int(is_common.argmax()),
        )

    def describe(self, key: Any) -> str:
        return f"the advantage in {key!r}"


@attrs.frozen
class Group(Term):
    """An effect on the advantage for each value of an attribute.

    An empty value is a level of its own if training had any; otherwise it gets the average effect.
    A value that training did not see has no effect, and the prior's uncertainty.

    Parameters
    ----------
    attribute
        Such as a venue.
    by_type
        Have an effect for each value in each type.
    optional
        Stay idle, without an error or a warning, where the games cannot inform it.
    width
        The prior's standard deviation. ``None`` learns it.
    label
        What tables call it, if not the attribute's name.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Group("venue", by_type=True)])
    """

    kind = "group"
    shifts_advantage = True

    attribute: str
    by_type: bool = attrs.field(default=False, kw_only=True)
    optional: bool = attrs.field(default=False, kw_only=True)
    width: float | None = attrs.field(default=None, kw_only=True)
    label: str = attrs.field(default="", kw_only=True)
    has_empty: bool = attrs.field(default=False, kw_only=True, repr=False)

    @property
    def name(self) -> str:
        return self.label or (f"{self.attribute} by type" if self.by_type else self.attribute)

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute,)

    @property
    def is_asked_for(self) -> bool:
        return not self.optional

    def learn(self, games: Games) -> Term | None:
        if self.attribute not in games.attributes:
            if self.optional:
                return None
            raise unknown_name("column", self.attribute, games.attributes)
        values = self._values(games)
        if len(values) < 2 or (self.by_type and len(games.types) < 2):
            return None
        return attrs.evolve(self, has_empty="" in values)

    def notes(self, games: Games) -> Sequence[str]:
        if self.optional or self.attribute not in games.attributes:
            return ()
        if games.neutral.all():
            return [f"The group {self.name!r} is left out: no side holds an advantage to change."]
        if len(self._values(games)) < 2:
            return [f"The group {self.name!r} is left out: it is the same in every game."]
        empty = int((as_texts(games.attributes[self.attribute]) == "").sum())
        return [f"{empty:,} games have no {self.name!r}, and form one group."] * bool(empty)

    def told(self, games: Games) -> Bools | bool:
        if self.attribute not in games.attributes:
            return False
        return self.has_empty or np.asarray(as_texts(games.attributes[self.attribute]) != "")

    def columns(self, games: Games) -> Columns:
        rows = np.flatnonzero(~games.neutral)
        levels = [as_texts(games.attributes[self.attribute])[rows]]
        if self.by_type:
            levels.append(np.array(games.types, object)[games.type[rows]])
        return Columns.of_levels(levels, row=rows)

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return normal_prior(f"{self.name}_sd", 0.2 if self.by_type else 0.4, self.width)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        levels = [", ".join(key) if self.by_type else key for key in keys]
        return Effects([self.name] * len(keys), levels)

    def known_values(self, keys: pd.Index[Any]) -> Mapping[str, tuple[str, ...]]:
        return {self.attribute: tuple(sorted(set(keys.get_level_values(0)) - {""}))}

    def _values(self, games: Games) -> set[str]:
        return set(as_texts(games.attributes[self.attribute])[~games.neutral])


@attrs.frozen
class TeamSize(Term):
    """What size is worth: a coefficient times the log of side a's members over side b's.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores(), pairrank.TeamSize()])
    """

    kind = "team size"

    def learn(self, games: Games) -> Term | None:
        single = one_on_one(games.a, games.b)
        return None if single or (games.a.sizes == games.b.sizes).all() else self

    def columns(self, games: Games) -> Columns:
        ratio = np.log(games.a.sizes / games.b.sizes)
        return Columns(pd.Index([self.name]), [Entries(np.zeros(len(games), int), ratio)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=2.0)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name], ["each doubling"], 1 / np.log(2))
