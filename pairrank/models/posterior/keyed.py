"""The keyed posterior: all that a forecast needs."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, cast

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Floats, Ints
from pairrank.games import Games, Sides
from pairrank.likelihoods.base import Likelihood, observations
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.likelihoods.parameters import Parameter
from pairrank.likelihoods.quadrature import average
from pairrank.terms.base import ANY_TYPE, Coefficients, EntityTerm, Seats, Term
from pairrank.terms.context import Advantage
from pairrank.terms.scores import Scores


@attrs.frozen(eq=False)
class FittedTerm:
    """A term and its coefficients.

    ``typical`` is the mean and variance of what it added in training, by type and by whether the
    game was neutral. It stands in where a game does not tell the term what it needs.
    """

    term: Term
    coefficients: Coefficients
    typical: Floats | None = None

    @classmethod
    def of(cls, term: Term, coefficients: Coefficients, games: Games) -> FittedTerm:
        """With what is typical of these training games."""
        if not term.attributes:
            return cls(term, coefficients)
        (mean, variance) = term.forecast(games, coefficients)
        size = 2 * len(games.types)
        cell = 2 * games.type.astype(np.intp) + games.neutral
        weight = np.maximum(np.bincount(cell, games.weight, size), 1e-300)
        # Neutral games may list the winner first, so their mean says nothing.
        first = np.bincount(cell, games.weight * mean * ~games.neutral, size) / weight
        second = np.bincount(cell, games.weight * (mean**2 + variance), size) / weight
        typical = np.array([first, np.maximum(second - first**2, 0)])
        return cls(term, coefficients, typical.reshape(2, -1, 2))

    def forecast(self, games: Games) -> tuple[Floats, Floats]:
        """The mean and variance of what it adds to each game, whose types are the fit's."""
        told = self.term.told(games)
        if self.typical is None or np.all(told):
            return self.term.forecast(games, self.coefficients)
        mean, variance = self.typical[:, games.type, games.neutral.astype(np.intp)]
        if np.any(told):
            own = self.term.forecast(games, self.coefficients)
            return np.where(told, own[0], mean), np.where(told, own[1], variance)
        return mean, variance

    def scatter(self, games: Games) -> Floats:
        """The part of that variance which is due to what the games leave unsaid."""
        own = self.term.scatter(games, self.coefficients)
        told = self.term.told(games)
        if self.typical is None:
            return own
        return np.where(told, own, self.typical[1, games.type, games.neutral.astype(np.intp)])


@attrs.frozen(eq=False)
class Posterior:
    """Fitted terms, a likelihood, and the ``values`` of its ``parameters``, by name."""

    terms: Sequence[FittedTerm]
    likelihood: Likelihood = attrs.field(factory=Outcomes)
    parameters: Sequence[Parameter] = ()
    values: Mapping[str, Floats] = attrs.field(factory=dict)

    @classmethod
    def of_scores(cls, games: Games, scores: Floats, advantage: float = 0.0) -> Posterior:
        """Known scores, one advantage for all types, and no luck."""
        by_type = np.full(len(games.types), float(advantage))
        entities, types = (pd.Index(keys, dtype=object) for keys in (games.entities, games.types))
        return cls(
            [
                FittedTerm(Scores("none"), Coefficients(entities, scores)),
                FittedTerm(Advantage("none"), Coefficients(types, by_type)),
            ]
        )

    @property
    def entity_terms(self) -> list[tuple[EntityTerm, Coefficients]]:
        """The terms of which scores are made."""
        return [(cast(EntityTerm, f.term), f.coefficients) for f in self.terms if f.term.in_score]

    @property
    def context(self) -> list[FittedTerm]:
        """All the other terms."""
        return [fitted for fitted in self.terms if not fitted.term.in_score]

    @property
    def by_type(self) -> bool:
        """Whether each entity has a score in each type."""
        return any(fitted.term.scores_by_type for fitted in self.terms)

    def contributions(self, games: Games) -> dict[str, tuple[Floats, Floats]]:
        """By term, the mean and variance of what it adds to z. The games' types are the fit's."""
        parts = {fitted.term.name: fitted.forecast(games) for fitted in self.terms}
        for fitted in self.terms:
            if slopes := fitted.term.voter_slopes:
                scores = [parts[part.name] for part, _ in self.entity_terms]
                parts[fitted.term.name] = slopes.added(games, *summed(scores, len(games)))
        return parts

    def scatter(self, games: Games) -> Floats:
        """The variance of z that is due to what the games leave unsaid."""
        return np.asarray(sum(fitted.scatter(games) for fitted in self.terms))

    def strength(self, seats: Seats) -> tuple[Floats, Floats]:
        """The mean and variance of each seat's score."""
        parts = [term.forecast_seats(seats, known) for term, known in self.entity_terms]
        mean, variance = summed(parts, len(seats))
        return mean, np.maximum(variance, 0)

    def values_in(self, games: Games) -> dict[str, Floats]:
        """Each parameter's value in each game. A key that was never seen has the mean value."""
        if not self.parameters:
            return {}
        observed = observations(self.likelihood, games)
        found = {}
        for known, wanted in zip(self.parameters, self.likelihood.parameters(games), strict=True):
            values = self.values[known.name]
            place = pd.Index(known.keys).get_indexer(pd.Index(wanted.keys))
            found[known.name] = np.append(values, values.mean())[place][observed[wanted.by]]
        return found

    def chances(self, games: Games, mean: Floats, variance: Floats) -> Floats:
        """Two rows, for games with a normal z: the chance that side a wins, and that of a draw."""
        values = self.values_in(games)
        likelihood = self.likelihood
        variance = np.maximum(variance, 0)
        return average(lambda z: likelihood.chances(z, values), mean, variance, likelihood.rule)


def summed(parts: Iterable[tuple[Floats, Floats]], size: int) -> Floats:
    """Two rows: the sum of the parts' means, and that of their variances."""
    total = np.zeros((2, size))
    for part in parts:
        total += part
    return total


def bare_games(
    entities: Sequence[str], a: Ints, b: Ints, types: Sequence[str], type_: Any = 0, **more: Any
) -> Games:
    """Unplayed games between single entities, with nothing else known unless it is given."""
    size = len(a)
    unknown: dict[str, Any] = {
        "date": np.full(size, "NaT", "datetime64[D]"),
        "neutral": np.zeros(size, bool),
    }
    return Games(
        entities=tuple(entities),
        a=Sides(np.asarray(a, np.int32)),
        b=Sides(np.asarray(b, np.int32)),
        outcome=np.full(size, np.nan),
        types=tuple(types),
        type=np.broadcast_to(np.asarray(type_, np.int32), size),
        weight=np.ones(size),
        **unknown | more,
    )


def one_of_each_type(types: Sequence[str], **more: Any) -> Games:
    """For each type, a game between two strangers of which nothing else is known."""
    zeros = np.zeros(len(types), int)
    return bare_games(["", " "], zeros, zeros + 1, types, np.arange(len(types)), **more)


def own_seats(
    entities: Sequence[str],
    kinds: Mapping[str, str],
    type_: str = ANY_TYPE,
    entity: Ints | None = None,
    date: Dates | None = None,
) -> Seats:
    """Seats that stand for the entities themselves: all of them today, unless others are given."""
    entity = np.arange(len(entities)) if entity is None else entity
    dated = {} if date is None else {"date": date}
    return Seats(bare_games(entities, entity, entity, [type_], kinds=kinds, **dated), entity, False)
