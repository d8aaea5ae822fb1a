"""Scores that move in time."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Dates, Ints, Texts
from pairrank.errors import FitError
from pairrank.games import Games
from pairrank.terms.base import Coefficients, EntityTerm, Location, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior, composite_keys

_YEAR = 365.25


@attrs.frozen
class ScoresInTime(EntityTerm):
    """A score for each day on which an entity plays, following a random walk of learned drift.

    ``width`` is the standard deviation of an entity's first score, or ``"auto"`` to learn it. A
    game without a date is played on ``last_day``, the last of training, in days since 1970.
    """

    kind = "scores in time"

    width: float | str = "auto"
    last_day: int = 0

    @property
    def name(self) -> str:
        return "scores"

    def learn(self, games: Games) -> Term:
        if undated := int(np.isnat(games.date).sum()):
            raise FitError(
                f"Scores that move in time need dates, and {undated:,} of {len(games):,} games "
                "have none. Name the column with --date, or choose another --model."
            )
        return attrs.evolve(self, last_day=int(_days(games.date).max()))

    def strength(self, seats: Seats) -> Columns:
        date = seats.games.date
        played = np.where(np.isnat(date), self.last_day, _days(date))
        days, day = np.unique(played, return_inverse=True)
        keys, key = composite_keys([seats.games.entities, days], [seats.entity, day[seats.row]])
        return Columns(keys, [Entries(key)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        entity, day = _parts(keys)
        follows = np.append(False, entity[1:] == entity[:-1])
        sd = np.sqrt(np.where(follows, np.diff(day, prepend=0) / _YEAR, 1.0))
        if isinstance(self.width, str):
            widths, group = {"score_sd": 1.0, "drift_sd": 0.2}, follows.astype(int)
        else:
            widths, group, sd[~follows] = {"drift_sd": 0.2}, follows - 1, self.width
        return TermPrior(sd=sd, widths=widths, group=group, retention=follows.astype(float))

    def locate(self, keys: pd.Index[Any], known: Coefficients) -> Location:
        """The last score up to that day, or else the first, with the drift in between."""
        (names, day), (known_names, known_day) = _parts(keys), _parts(known.keys)
        owner, entities = pd.factorize(known_names)
        entity = pd.Index(entities).get_indexer(pd.Index(names))
        first, span = known_day.min(), np.ptp(known_day) + 1
        wanted = entity * span + np.clip(day - first, 0, span - 1)
        index = np.searchsorted(owner * span + known_day - first, wanted, "right") - 1
        index = np.maximum(index, np.searchsorted(owner, entity))
        drifted = known.widths["drift_sd"] ** 2 * np.abs(day - known_day[index]) / _YEAR
        stranger = known.widths["score_sd"] if isinstance(self.width, str) else self.width
        seen = entity >= 0
        return Location(index, seen.astype(float), np.where(seen, drifted, stranger**2))

    def timeline(self, keys: pd.Index[Any]) -> tuple[Texts, Dates]:
        names, day = _parts(keys)
        return names, day.astype("datetime64[D]")


@attrs.frozen
class Newcomers(EntityTerm):
    """A mean score for all but the ``founders``, who play within a year of the first game."""

    kind = "newcomers"

    founders: tuple[str, ...] = attrs.field(default=(), repr=False)

    def learn(self, games: Games) -> Term | None:
        days = _days(games.date)
        founders = games.take(days < days.min() + _YEAR).entities
        return Newcomers(founders) if len(founders) < len(games.entities) else None

    def strength(self, seats: Seats) -> Columns:
        is_new = ~pd.Index(seats.games.entities).isin(self.founders)
        at = np.flatnonzero(is_new[seats.entity])
        return Columns(pd.Index([self.name]), [Entries(np.zeros(len(at), int), row=at)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(sd=1.0)


def _days(date: Dates) -> Ints:
    return date.astype("datetime64[D]").astype(np.int64)


def _parts(keys: pd.Index[Any]) -> tuple[Texts, Ints]:
    return np.asarray(keys.get_level_values(0), object), np.asarray(keys.get_level_values(1), int)
