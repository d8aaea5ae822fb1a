"""What every term is. Fitting and forecasting both go through `Term.columns`."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Protocol

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.base.model_part import ModelPart
from pairrank.games import Games
from pairrank.games.pairing import UNKNOWN
from pairrank.terms.columns import Columns, Entries, TermPrior

#: The type of a seat that stands for an entity in no type in particular.
ANY_TYPE = ""


@attrs.frozen(eq=False)
class Coefficients:
    """A term's part of the posterior, and the learned ``widths``.

    ``variance`` is ``None`` for a mode, whose forecasts take the coefficients as known.
    """

    keys: pd.Index[Any]
    mean: Floats
    variance: Floats | None = None
    widths: Mapping[str, float] = attrs.field(factory=dict)


@attrs.frozen(eq=False)
class Location:
    """Each wanted key is ``share`` of the coefficient at ``index``, plus this much ``variance``."""

    index: Ints
    share: Floats
    variance: Floats


@attrs.frozen(eq=False)
class Effects:
    """How `Fit.effects` lists a term's coefficients.

    Parameters
    ----------
    terms, levels
        The two labels of each coefficient.
    unit
        An estimate is the coefficient over this: one number, or one for each.
    relative
        Only differences between the levels can be known, so errors are measured from their mean.

    Examples
    --------
    >>> effects = pairrank.Effects(["weekday", "weekday"], ["Monday", "Friday"])
    """

    terms: Sequence[str]
    levels: Sequence[str]
    unit: Any = 1.0
    relative: bool = attrs.field(default=False, kw_only=True)


class VoterSlopes(Protocol):
    """A term that multiplies the scores' part of z by a slope for each voter."""

    def voter_of_each(self, games: Games) -> Texts:
        """Who cast each vote."""

    def with_slopes(self, voters: Sequence[Sequence[Any]], unseen: tuple[float, float]) -> Term:
        """The term with a row for each voter, and the mean and variance of a new voter's slope."""

    def added(self, games: Games, lead: Floats, unknown: Floats) -> tuple[Floats, Floats]:
        """How it changes z's mean and variance, given those of the scores' part."""


class Term(ModelPart, ABC):
    """One part of z. Subclass it as a frozen attrs class whose fields are JSON values.

    The fields are stored with a fit, under the class's ``kind``. `pairrank.testing.check_term`
    checks the contract.

    Examples
    --------
    >>> @attrs.frozen
    ... class Month(pairrank.Term):
    ...     kind = "month"
    ...
    ...     def columns(self, games):
    ...         return pairrank.Columns.of_levels([pd.DatetimeIndex(games.date).month_name()])
    ...
    ...     def prior(self, keys):
    ...         return pairrank.TermPrior(widths={"month_sd": 0.3})
    >>> fit = pairrank.AHPI(terms=[Month()]).fit(pairrank.simulate(2000, 8).games)
    >>> "month_sd" in fit.learned
    True
    """

    kinds: ClassVar[dict[str, type[Term]]] = {}
    #: Whether it knows who took part. The row ``no names`` leaves such terms out.
    knows_names: ClassVar[bool] = False
    #: Whether the advantage that a fit reports includes what this term adds in an average game.
    shifts_advantage: ClassVar[bool] = False
    #: Whether it is a part of each entity's score, as every `EntityTerm` is.
    in_score: ClassVar[bool] = False

    @property
    def name(self) -> str:
        """What tables call it. No two terms of a model share a name."""
        return self.kind

    @property
    def is_asked_for(self) -> bool:
        """Whether the user named its columns, and so hears if they are missing or collinear."""
        return False

    @property
    def scores_by_type(self) -> bool:
        """Whether it makes an entity's score differ from one type to another."""
        return False

    @property
    def scores_by(self) -> str:
        """The attribute with whose values it makes an entity's score differ, if there is one."""
        return ""

    @property
    def voter_slopes(self) -> VoterSlopes | None:
        """Set if it multiplies the scores by a slope for each voter."""
        return None

    def learn(self, games: Games) -> Term | None:
        """The term with what it must keep of the training games; ``None`` if they leave it idle."""
        return self

    @abstractmethod
    def columns(self, games: Games) -> Columns:
        """The term's part of the design matrix. It must not depend on the results.

        Parameters
        ----------
        games
            Those to fit, or to forecast.

        Returns
        -------
        Columns with a row for each game.
        """

    @abstractmethod
    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        """What is expected of the coefficients before any game.

        Parameters
        ----------
        keys
            Those of some `columns`, which training may not have seen.

        Returns
        -------
        Their prior.
        """

    def peers(self, games: Games) -> Ints | None:
        """A number for each entity, if a score is measured from the mean of those who share it."""
        return None

    def told(self, games: Games) -> Bools | bool:
        """The games that say what it needs. Others get its average over the training games."""
        return all(name in games.attributes for name in self.attributes)

    def locate(self, keys: pd.Index[Any], known: Coefficients) -> Location:
        """Find keys among the fitted ones. One that was never seen has its prior."""
        index = known.keys.get_indexer(keys) if len(keys) else np.zeros(0, np.intp)
        prior = self.prior(keys)
        unseen = prior.variance(known.widths) if np.isfinite(prior.sd).all() else 0.0
        return Location(index, (index >= 0).astype(float), np.where(index < 0, unseen, 0.0))

    def look_up(self, keys: pd.Index[Any], known: Coefficients) -> tuple[Floats, Floats]:
        """The mean and variance of the coefficient of each key."""
        found = self.locate(keys, known)
        mean = found.share * np.append(known.mean, 0)[found.index]
        if known.variance is None:
            return mean, np.zeros(len(mean))
        return mean, found.share**2 * np.append(known.variance, 0)[found.index] + found.variance

    def forecast(self, games: Games, known: Coefficients) -> tuple[Floats, Floats]:
        """The mean and variance of what the term adds to each game's z."""
        return self._summed(self.columns(games), len(games), known)

    def scatter(self, games: Games, known: Coefficients) -> Floats:
        """The part of `forecast`'s variance that is due to what each game leaves unsaid.

        No amount of training removes it, so a forecast's range averages over it.
        """
        return np.zeros(len(games))

    def effects(self, keys: pd.Index[Any]) -> Effects | None:
        """How `Fit.effects` lists the coefficients, if it should."""
        return None

    def known_values(self, keys: pd.Index[Any]) -> Mapping[str, tuple[str, ...]]:
        """For each attribute whose values it tells apart, those that it has learned of."""
        return {}

    def ranking_by(self, values: Mapping[str, str]) -> Term:
        """The term that gives a ranking the scores in games with these values of attributes."""
        return self

    def with_names(self, match: Callable[[Iterable[str]], Mapping[str, str]]) -> Term:
        """The term with any names that it lists replaced by the entities that ``match`` finds."""
        return self

    def by_voter(self, known: Coefficients) -> pd.DataFrame | None:
        """Its columns of `Fit.voters`, indexed by voter."""
        return None

    def describe(self, key: Any) -> str:
        """What a message calls one coefficient."""
        return f"the effect of {key!r}"

    def _summed(self, columns: Columns, n_rows: int, known: Coefficients) -> tuple[Floats, Floats]:
        (mean, variance) = self.look_up(columns.keys, known)
        matrix = columns.matrix(n_rows)
        return matrix @ mean, matrix.power(2) @ variance


@attrs.frozen(eq=False)
class Seats:
    """Appearances: ``games.entities[entity[i]]`` plays in the game ``row[i]``.

    Attributes
    ----------
    games, entity
        The games, and each seat's entity. With `of`, those of side a come first.
    in_games
        False where the seats stand for the entities themselves, as in a ranking.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash | Oak"], "loser": ["Elm"]}))
    >>> seats = pairrank.Seats.of(games)
    >>> seats.names.tolist(), seats.share.tolist()
    (['Ash', 'Oak', 'Elm'], [0.5, 0.5, -1.0])
    """

    games: Games
    entity: Ints
    in_games: bool = True

    @classmethod
    def of(cls, games: Games) -> Seats:
        """Every member of both sides."""
        return cls(games, np.concatenate([games.a.members, games.b.members]))

    def __len__(self) -> int:
        return len(self.entity)

    @cached_property
    def row(self) -> Ints:
        """Each seat's game."""
        games = self.games
        return np.append(games.a.rows, games.b.rows) if self.in_games else games.a.rows

    @cached_property
    def share(self) -> Floats:
        """What a seat's strength counts in z: a team is the mean of its members."""
        a = self.games.a
        b = self.games.b
        share = np.append(a.per_member(1 / a.sizes), b.per_member(-1 / b.sizes))
        if UNKNOWN in self.games.entities:
            share[self.entity == self.games.entities.index(UNKNOWN)] = 0  # it counts as average
        return share

    @property
    def names(self) -> Texts:
        """Each seat's entity, by name."""
        return np.array(self.games.entities, object)[self.entity]


class EntityTerm(Term):
    """A part of each entity's score. Side a gains its members' mean, and side b's is taken off.

    Examples
    --------
    >>> @attrs.frozen
    ... class Initial(pairrank.EntityTerm):
    ...     kind = "initial"
    ...
    ...     def strength(self, seats):
    ...         return pairrank.Columns.of_levels([[name[0] for name in seats.names]])
    ...
    ...     def prior(self, keys):
    ...         return pairrank.TermPrior(sd=0.5)
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> Initial().columns(games).matrix(1).toarray()
    array([[ 1., -1.]])
    """

    knows_names = True
    in_score = True
    #: Whether the part differs from one type to another.
    by_type: ClassVar[bool] = False

    @property
    def scores_by_type(self) -> bool:
        return self.by_type

    @abstractmethod
    def strength(self, seats: Seats) -> Columns:
        """The term's part of each score.

        Parameters
        ----------
        seats
            Who plays, and in which game.

        Returns
        -------
        Columns with a row for each seat.
        """

    def timeline(self, keys: pd.Index[Any]) -> tuple[Texts, Dates] | None:
        """If the part moves in time: the entities and days for which there is a value."""
        return None

    def columns(self, games: Games) -> Columns:
        seats = Seats.of(games)
        size = len(games)
        found = self.strength(seats)
        entries = []
        is_plain = len(seats) == 2 * size and UNKNOWN not in games.entities
        for one in found.entries:
            if one.row is None and is_plain:
                a, b = np.split(one.value, 2) if np.ndim(one.value) else (one.value, one.value)
                entries += [Entries(one.key[:size], a), Entries(one.key[size:], -b)]
            else:
                at = slice(None) if one.row is None else one.row
                entries.append(Entries(one.key, one.value * seats.share[at], seats.row[at]))
        return Columns(found.keys, entries)

    def forecast_seats(self, seats: Seats, known: Coefficients) -> tuple[Floats, Floats]:
        """The mean and variance of what the term adds to each seat's score."""
        return self._summed(self.strength(seats), len(seats), known)

    def forecast(self, games: Games, known: Coefficients) -> tuple[Floats, Floats]:
        seats = Seats.of(games)
        mean, variance = self.forecast_seats(seats, known)
        mean = seats.share * mean
        variance = seats.share**2 * variance
        return (
            np.asarray(np.bincount(seats.row, mean, len(games)), float),
            np.asarray(np.bincount(seats.row, variance, len(games)), float),
        )
