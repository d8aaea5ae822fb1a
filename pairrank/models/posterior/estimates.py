"""A posterior summed up by entity and by type, and the standard errors of that."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Dates, Floats, Ints
from pairrank.models.posterior.keyed import Posterior, one_of_each_type, own_seats
from pairrank.solvers.blocks import Matrix
from pairrank.terms.base import Seats


class _ReadOnly:
    __slots__ = ()

    def __attrs_post_init__(self) -> None:
        for name in self.__match_args__:  # type: ignore[attr-defined]
            if isinstance(value := getattr(self, name), np.ndarray):
                value.flags.writeable = False


@attrs.frozen(eq=False)
class History(_ReadOnly):
    """Scores by entity and day, in that order."""

    owner: Ints
    date: Dates
    score: Floats


@attrs.frozen(eq=False)
class Estimates(_ReadOnly):
    """Arrays by entity, by type, and by entity and type.

    Variances are those that forecasts use, and are zero where a fit is a posterior mode.
    """

    score: Floats
    variance: Floats
    advantage: Floats
    valence: Floats
    type_score: Floats | None = None
    type_variance: Floats | None = None
    history: History | None = None

    @classmethod
    def of(
        cls,
        posterior: Posterior,
        entities: Sequence[str],
        types: Sequence[str],
        kinds: Mapping[str, str],
    ) -> Estimates:
        """Ask the terms about each entity and type."""
        sided = one_of_each_type(types)
        shifts = [f.forecast(sided)[0] for f in posterior.terms if f.term.shifts_advantage]
        by_type = {p.name: posterior.values[p.name] for p in posterior.parameters if p.by == "type"}
        type_score = type_variance = history = None
        if posterior.by_type:
            each = [posterior.strength(own_seats(entities, kinds, name)) for name in types]
            type_score, type_variance = np.array(each).transpose(1, 2, 0)
        if (seats := timeline_seats(posterior, entities, kinds)) is not None:
            history = History(seats.entity, seats.games.date, posterior.strength(seats)[0])
        return cls(
            *posterior.strength(own_seats(entities, kinds)),
            sum(shifts, np.zeros(len(types))),
            valence=by_type.get("valence", np.ones(len(types))),
            type_score=type_score,
            type_variance=type_variance,
            history=history,
        )


def timeline_seats(
    posterior: Posterior, entities: Sequence[str], kinds: Mapping[str, str]
) -> Seats | None:
    """A seat for each entity and day on which its score has a value, if scores move in time."""
    for term, known in posterior.entity_terms:
        if (timeline := term.timeline(known.keys)) is not None:
            entity = pd.Index(entities).get_indexer(pd.Index(timeline[0]))
            order = np.lexsort((timeline[1], entity))
            return own_seats(entities, kinds, entity=entity[order], date=timeline[1][order])
    return None


@attrs.frozen(eq=False)
class StandardErrors(_ReadOnly):
    """Standard errors, NaN for what was not estimated.

    A score's is that of its distance from the average score, and a score in a type is measured from
    the average of those who played in it. Small fits keep the scores' ``covariance``. In large ones
    its part between entities is about ``factor @ factor.T``, and ``teammate_covariance`` holds that
    of each pair of ``teammates``. ``type_covariance`` and ``type_factor`` have a matrix a type.

    ``effects`` has the errors of coefficients by term, and ``parameters`` those of the likelihood's
    values. ``least_valence`` is the lowest valence that the other hypotheses leave plausible.
    """

    score: Floats
    advantage: Floats
    valence: Floats
    type_score: Floats | None = None
    history: Floats | None = None
    covariance: Floats | None = None
    factor: Floats | None = None
    least_valence: Floats | None = None
    effects: Mapping[str, Floats] = attrs.field(factory=dict)
    parameters: Mapping[str, Floats] = attrs.field(factory=dict)
    type_covariance: Floats | None = None
    type_factor: Floats | None = None
    teammates: Ints | None = None
    teammate_covariance: Floats | None = None

    @classmethod
    def unknown(cls, n_entities: int, n_types: int) -> StandardErrors:
        """The errors of a model that has none."""
        return cls(np.full(n_entities, np.nan), np.full(n_types, np.nan), np.full(n_types, np.nan))

    def in_type(self, column: int | None) -> StandardErrors:
        """The same, with one type's scores in place of the overall ones, if there are such."""
        if column is None or self.type_score is None:
            return self
        score = self.type_score[:, column]
        covariance = None
        if self.type_covariance is not None:
            covariance = self.type_covariance[column].copy()
            np.fill_diagonal(covariance, score**2)
        factor = None if self.type_factor is None else self.type_factor[column]
        return attrs.evolve(self, score=score, covariance=covariance, factor=factor)

    def of_gap(self, first: Ints | int, second: Ints | int) -> Floats:
        """The standard error of the difference of these entities' scores, pair by pair."""
        variance = (
            self.score[first] ** 2 + self.score[second] ** 2 - 2 * self.between(first, second)
        )
        return np.asarray(np.sqrt(np.maximum(variance, 0) * np.not_equal(first, second)))

    def of_sums(self, weights: Matrix) -> Floats:
        """The variance of each row's weighted sum of the scores: w' C w, for the covariance C."""
        if self.covariance is not None:
            return np.asarray(weights.multiply(weights @ self.covariance).sum(axis=1))
        factor = np.zeros((len(self.score), 0)) if self.factor is None else self.factor
        own = np.maximum(self.score**2 - (factor**2).sum(axis=1), 0)
        variance = weights.power(2) @ own + ((weights @ factor) ** 2).sum(axis=1)
        if self.teammates is not None and self.teammate_covariance is not None:
            first, second = self.teammates
            beyond = self.teammate_covariance - self.between(first, second)
            pairs = sparse.csr_array((beyond, (first, second)), shape=(len(own), len(own)))
            variance += 2 * weights.multiply(weights @ pairs).sum(axis=1)
        return np.asarray(variance)

    def between(self, first: Ints | int, second: Ints | int) -> Floats:
        """The covariance of the scores of these entities, pair by pair."""
        if self.covariance is not None:
            return np.asarray(self.covariance[first, second])
        shared = 0.0 if self.factor is None else (self.factor[first] * self.factor[second]).sum(-1)
        return np.where(np.equal(first, second), self.score[first] ** 2, shared)
