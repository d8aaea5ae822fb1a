"""Scores that move in time."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, Self

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Floats, Ints, Texts
from pairrank.base.errors import FitError
from pairrank.base.model_part import Hyperparameter
from pairrank.games import Games
from pairrank.terms.base import Coefficients, EntityTerm, Location, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior, composite_keys

_YEAR = 365.25
# An off-season is a stretch of the year this long, with at most this share of the usual games.
_BREAK_DAYS = 42
_QUIET = 0.1
# Calendars change, so only the latest years say when it falls.
_CALENDAR_YEARS = 10
# A retention of exactly zero would begin a new chain.
_LEAST_RETENTION = 1e-9
_LOG_PULL = Hyperparameter(math.log(0.1), 1.5, math.log(1e-3), math.log(20))
_LOG_OFF_SEASON = Hyperparameter(math.log(0.3), 1.5, math.log(1e-3), math.log(20))


@attrs.frozen
class ScoresInTime(EntityTerm):
    """A score for each day on which an entity plays, following an Ornstein-Uhlenbeck process.

    After t years, with r = exp(-pull * t)::

        score(t) = r * score(0) + drift_sd * sqrt((1 - r^2) / (2 * pull)) * a standard normal

    The drift is learned. A game without a date is played on the last day of training.

    Parameters
    ----------
    width
        The standard deviation of an entity's first score, or ``"auto"`` to learn it.
    pull
        The yearly rate at which a score decays towards the mean. At zero it is a random walk.
        ``None`` learns it.
    off_season
        How many further years of drift and pull pass in each off-season, if the games have one.
        ``None`` learns it together with the pull, and is 0 beside a pull that is given.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.ScoresInTime(pull=0.2), pairrank.Advantage()])
    """

    kind = "scores in time"

    width: float | str = "auto"
    #: In days since 1970.
    last_day: int = attrs.field(default=0, repr=False)
    pull: float | None = attrs.field(default=None, kw_only=True)
    off_season: float | None = attrs.field(default=None, kw_only=True)
    #: The middle of the off-season, as a day of the year.
    break_day: int | None = attrs.field(default=None, kw_only=True, repr=False)

    @property
    def name(self) -> str:
        return "scores"

    def learn(self, games: Games) -> ScoresInTime:
        if undated := int(np.isnat(games.date).sum()):
            raise FitError(
                f"Scores that move in time need dates, and {undated:,} of {len(games):,} games "
                "have none. Name the column with --date, or choose another --model."
            )
        days = _days(games.date)
        return attrs.evolve(self, last_day=int(days.max()), break_day=_break_day(days))

    def hyperparameters(self) -> Mapping[str, Hyperparameter]:
        if self.pull is not None:
            return {}
        if self.off_season is not None or self.break_day is None:
            return {"pull": _LOG_PULL}
        return {"pull": _LOG_PULL, "off_season": _LOG_OFF_SEASON}

    def with_hyperparameters(self, values: Mapping[str, float], games: Games) -> Self:
        found: dict[str, Any] = {name: math.exp(values[name]) for name in self.hyperparameters()}
        return attrs.evolve(self, **found)

    def report(self, learned: dict[str, float]) -> None:
        if not isinstance(self.width, str):
            learned["score_sd"] = self.width
        learned["pull"] = self.pull or 0.0
        if self.off_season:
            learned["off_season"] = self.off_season
        learned["persistence"] = self.lasting(days=30)

    def strength(self, seats: Seats) -> Columns:
        date = seats.games.date
        played = np.where(np.isnat(date), self.last_day, _days(date))
        days, day = np.unique(played, return_inverse=True)
        keys, key = composite_keys([seats.games.entities, days], [seats.entity, day[seats.row]])
        return Columns(keys, [Entries(key)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        _, entity, days, day = _parts(keys)
        follows = np.append(False, entity[1:] == entity[:-1])
        retention, spread = self._passage(np.diff(self._clock(days)[day], prepend=0) * follows)
        sd = np.sqrt(np.where(follows, spread, 1.0))
        if isinstance(self.width, str):
            widths = {"score_sd": 1.0, "drift_sd": 0.2}
            group = follows.astype(int)
        else:
            widths = {"drift_sd": 0.2}
            group = follows - 1
            sd[~follows] = self.width
        return TermPrior(sd=sd, widths=widths, group=group, retention=retention * follows)

    def locate(self, keys: pd.Index[Any], known: Coefficients) -> Location:
        """The last score up to that day, or else the first, with the pull and drift in between."""
        names, entity, days, day = _parts(keys)
        known_names, owner, known_days, known_day = _parts(known.keys)
        entity = known_names.get_indexer(names)[entity]
        day = days[day]
        known_day = known_days[known_day]
        # An entity's keys lie together, in the order of their days.
        begins = np.append(True, owner[1:] != owner[:-1])
        chains = np.cumsum(begins) - 1
        firsts = np.flatnonzero(begins)
        chain_of = np.full(len(known_names) + 1, -1)
        chain_of[owner[firsts]] = chains[firsts]
        chain = chain_of[entity]
        first = known_day.min()
        span = np.ptp(known_day) + 1
        wanted = chain * span + np.clip(day - first, 0, span - 1)
        index = np.searchsorted(chains * span + known_day - first, wanted, "right") - 1
        seen = chain >= 0
        index = np.maximum(index, firsts[chain])
        share, spread = self._passage(np.abs(self._clock(day) - self._clock(known_day[index])))
        stranger = known.widths["score_sd"] if isinstance(self.width, str) else self.width
        variance = np.where(seen, known.widths["drift_sd"] ** 2 * spread, stranger**2)
        return Location(np.where(seen, index, -1), share * seen, variance)

    def timeline(self, keys: pd.Index[Any]) -> tuple[Texts, Dates]:
        names, entity, days, day = _parts(keys)
        return np.asarray(names, object)[entity], days[day].astype("datetime64[D]")

    def lasting(self, days: int) -> float:
        """The share of a score that is left so many days after the last day of training."""
        years = np.diff(self._clock(self.last_day + np.array([0, days])))
        return float(self._passage(years)[0][0])

    def _clock(self, days: Ints) -> Floats:
        """Years since 1970, with what the off-seasons add."""
        if self.break_day is None or not self.off_season:
            return days / _YEAR
        return days / _YEAR + self.off_season * np.floor((days - self.break_day) / _YEAR)

    def _passage(self, years: Floats) -> tuple[Floats, Floats]:
        """The share of a score that lasts so long, and the variance that a drift of 1 adds."""
        if not self.pull:
            return np.ones(len(years)), years
        lost = -np.expm1(-self.pull * years)
        return np.maximum(1 - lost, _LEAST_RETENTION), lost * (2 - lost) / (2 * self.pull)


@attrs.frozen
class LastingLevel(EntityTerm):
    """The level to which an entity's `ScoresInTime` return, so that these are its passing form.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.ScoresInTime(), pairrank.LastingLevel()])
    """

    kind = "lasting level"

    def learn(self, games: Games) -> Term | None:
        """Within a single year, a level cannot be told from form."""
        return self if np.ptp(_days(games.date)) > _YEAR else None

    def strength(self, seats: Seats) -> Columns:
        return Columns(pd.Index(seats.games.entities, dtype=object), [Entries(seats.entity)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(widths={"level_sd": 0.3})


@attrs.frozen
class Newcomers(EntityTerm):
    """A mean score for those who first play more than a year after the first game.

    Attributes
    ----------
    founders
        All the others, once it has learned.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.ScoresInTime(), pairrank.Newcomers()])
    """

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


def _break_day(days: Ints) -> int | None:
    """The middle of the longest quiet stretch of the year, if the games go on after it."""
    recent = days[days > days.max() - _CALENDAR_YEARS * _YEAR]
    counts = np.bincount(np.minimum(recent % _YEAR, 364).astype(int), minlength=365)
    ahead = sum(np.roll(counts, -shift) for shift in range(_BREAK_DAYS))
    is_quiet = np.asarray(ahead <= _QUIET * _BREAK_DAYS * counts.mean())
    if not is_quiet.any():
        return None
    busy = np.flatnonzero(~is_quiet)
    lengths = np.diff(busy, append=busy[0] + 365)
    middle = int(busy[lengths.argmax()] + (lengths.max() + _BREAK_DAYS) // 2) % 365
    return middle if np.ptp((recent - middle) // _YEAR) else None


def _parts(keys: Any) -> tuple[pd.Index[Any], Ints, Ints, Ints]:
    """The entities' names and each key's place among them, and the same for the days."""
    (names, days) = keys.levels
    (entity, day) = keys.codes
    return names, entity, np.asarray(days, np.int64), day
