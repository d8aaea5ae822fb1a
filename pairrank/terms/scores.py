"""The terms of which an entity's score is made: its own, by type, and its kind's."""

from __future__ import annotations

from collections import Counter
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.games import Games
from pairrank.games.entry_pools import types_are_tiers
from pairrank.games.pairing import UNKNOWN
from pairrank.terms.base import ANY_TYPE, Effects, EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior, composite_keys

_NEXT_TO_NONE = 0.01


def normal_prior(name: str, usual: float, width: float | None) -> TermPrior:
    """A prior of this width, or else of one that is learned under this name."""
    return TermPrior(widths={name: usual}) if width is None else TermPrior(sd=width)


@attrs.frozen
class Scores(EntityTerm):
    """One score for each entity.

    Parameters
    ----------
    width
        ``"auto"`` for a normal prior of learned width, its standard deviation, ``"logistic"``
        for the paper's prior, or ``"none"``.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores("logistic")], integrated=False)
    """

    kind = "scores"

    width: float | str = "auto"

    def strength(self, seats: Seats) -> Columns:
        return Columns(pd.Index(seats.games.entities, dtype=object), [Entries(seats.entity)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        if self.width == "auto":
            return TermPrior(widths={"score_sd": 1.0})
        if isinstance(self.width, str):
            return TermPrior(sd=np.inf, logistic=self.width == "logistic")
        return TermPrior(sd=self.width)

    def report(self, learned: dict[str, float]) -> None:
        if not isinstance(self.width, str):
            learned["score_sd"] = self.width

    def describe(self, key: Any) -> str:
        return f"the score of {key!r}"


@attrs.frozen
class ScoresByType(EntityTerm):
    """A deviation from the entity's score in each type.

    Parameters
    ----------
    width
        The prior's standard deviation. ``None`` learns it.
    unless_tiers
        Where the types are tiers, keep the deviations near zero. A promoted club's worse results
        would otherwise pass for a deviation, and the gap between the tiers would be lost.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.ScoresByType(0.4)])
    """

    kind = "scores by type"
    by_type = True

    width: float | None = None
    unless_tiers: bool = attrs.field(default=False, kw_only=True)

    def learn(self, games: Games) -> Term | None:
        if self.unless_tiers and types_are_tiers(games):
            return attrs.evolve(self, width=_NEXT_TO_NONE)
        return self if len(games.types) > 1 else None

    def report(self, learned: dict[str, float]) -> None:
        if self.unless_tiers and self.width is not None:
            learned["deviation_sd"] = self.width

    def strength(self, seats: Seats) -> Columns:
        games = seats.games
        if games.types == (ANY_TYPE,):
            return Columns(pd.Index([]), [])
        codes = [seats.entity, games.type[seats.row]]
        keys, key = composite_keys([games.entities, games.types], codes)
        return Columns(keys, [Entries(key)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        prior = normal_prior("deviation_sd", 0.3, self.width)
        return attrs.evolve(prior, within=keys.get_level_values(0))


@attrs.frozen
class Kinds(EntityTerm):
    """A mean score for each kind of entity but the commonest.

    An entity of no kind counts as one of the commonest.

    Attributes
    ----------
    base
        The commonest kind, once it has learned.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores(), pairrank.Kinds()])
    """

    kind = "kind"
    knows_names = False

    base: str = ""

    def learn(self, games: Games) -> Term | None:
        if not games.kinds:
            return None
        known = [name for name in games.entities if name != UNKNOWN]
        counts = Counter(sorted(games.kinds.get(name, "") for name in known))
        base = counts.most_common(1)[0][0]
        return Kinds(base) if counts.keys() - {base, ""} else None

    def strength(self, seats: Seats) -> Columns:
        games = seats.games
        kinds = np.array([games.kinds.get(name) or self.base for name in games.entities], object)
        has_own = (kinds != self.base) & (np.array(games.entities, object) != UNKNOWN)
        at = np.flatnonzero(has_own[seats.entity])
        return Columns.of_levels([kinds[seats.entity[at]]], row=at)

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=1.0)

    def effects(self, keys: pd.Index[Any]) -> Effects:
        return Effects([self.name] * len(keys), list(keys))
