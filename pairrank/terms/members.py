"""The people whom an entity fields."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from itertools import chain
from typing import Any

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.terms.base import Coefficients, EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior
from pairrank.terms.scores import normal_prior


@attrs.frozen
class Members(EntityTerm):
    """A score for each member, which follows them from one entity to another.

    Each of n members adds 1 / sqrt(n) of their score. Where a game does not say whom an entity
    fields, and in a ranking, it is those whom it ``usually`` did: their mean weights in training,
    where a series counts once. A forecast then allows for not knowing which of them it will be.

    Parameters
    ----------
    width
        The prior's standard deviation. ``None`` learns it.
    label
        What tables call it.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Members(label="players")])
    """

    kind = "members"

    width: float | None = None
    label: str = attrs.field(default="members", kw_only=True)
    usually: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict, repr=False, kw_only=True)

    @property
    def name(self) -> str:
        return self.label

    def learn(self, games: Games) -> Term | None:
        seats = Seats.of(games)
        seat, named = _fielded(seats)
        if not named:
            return None
        member, members = pd.factorize(np.array(named, object), sort=True)
        sizes, weight = np.bincount(seat, minlength=len(seats)), _weight_in_series(games)[seats.row]
        totals = np.bincount(seats.entity, weight * (sizes > 0), len(games.entities))
        entity = seats.entity[seat]
        shares = weight[seat] / np.sqrt(sizes[seat]) / np.maximum(totals[entity], 1e-300)
        table = sparse.csr_array((shares, (entity, member)), (len(totals), len(members)))
        names, means = members[table.indices].tolist(), table.data.round(4).tolist()
        ends = table.indptr.tolist()
        usually = {
            name: dict(zip(names[start:end], means[start:end], strict=True))
            for name, start, end in zip(games.entities, ends, ends[1:], strict=False)
        }
        return attrs.evolve(self, usually=usually)

    def strength(self, seats: Seats) -> Columns:
        return self._strength(seats)[0]

    def forecast_seats(self, seats: Seats, known: Coefficients) -> tuple[Floats, Floats]:
        columns, unknown = self._strength(seats)
        mean, variance = self._summed(columns, len(seats), known)
        return mean, variance + unknown * self._variance(known)

    def scatter(self, games: Games, known: Coefficients) -> Floats:
        seats = Seats.of(games)
        unknown = np.bincount(seats.row, seats.share**2 * self._strength(seats)[1], len(games))
        return np.asarray(unknown * self._variance(known))

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return normal_prior("member_sd", 0.4, self.width)

    def _variance(self, known: Coefficients) -> float:
        if known.variance is None:
            return 0.0
        return float(self.prior(known.keys).variance(known.widths))

    def _strength(self, seats: Seats) -> tuple[Columns, Floats]:
        """Also the share of a line-up's prior variance that each seat's columns leave out."""
        roster, (seat, named) = self._roster, _fielded(seats)
        keys, key = _extended(roster.members, named)
        sizes = np.bincount(seat, minlength=len(seats))
        untold = np.flatnonzero(sizes == 0)
        place = roster.entities.get_indexer(pd.Index(seats.games.entities, dtype=object))
        place = place[seats.entity[untold]] % roster.weights.shape[0]
        usual = roster.weights[place].tocoo()
        unknown = np.zeros(len(seats))
        unknown[untold] = roster.unknown[place]
        entries = Entries(
            np.append(key, usual.col),
            np.append(1 / np.sqrt(sizes[seat]), usual.data),
            np.append(seat, untold[usual.row]),
        )
        return Columns(keys, [entries]), unknown

    @cached_property
    def _roster(self) -> _Roster:
        return _Roster.of(self.usually)


@attrs.frozen(eq=False)
class _Roster:
    """Usual ``weights`` by entity and member. The last row is that of an entity never seen."""

    entities: pd.Index[Any]
    members: pd.Index[Any]
    weights: Any
    unknown: Floats

    @classmethod
    def of(cls, usually: Mapping[str, Mapping[str, float]]) -> _Roster:
        teams = [*usually.values(), {}]
        member, members = pd.factorize(np.array([*chain.from_iterable(teams)], object))
        values = np.fromiter(chain.from_iterable(team.values() for team in teams), float)
        sizes = np.array([len(team) for team in teams])
        shape = (len(teams), len(members))
        weights = sparse.csr_array((values, member, np.append(0, sizes.cumsum())), shape)
        # One line-up's squared weights sum to 1, and the mean of several has less.
        unknown = np.maximum(1 - weights.power(2).sum(axis=1), 0) * (sizes > 0)
        unknown[-1] = 1.0
        return cls(
            pd.Index([*usually], dtype=object), pd.Index(members, dtype=object), weights, unknown
        )


def _extended(keys: pd.Index[Any], names: list[str]) -> tuple[pd.Index[Any], Ints]:
    """The keys with any new names after them, and the place of each name."""
    wanted = pd.Index(list(names), dtype=object)
    place = keys.get_indexer(wanted)
    if (is_new := place < 0).any():
        codes, new = pd.factorize(wanted[is_new])
        place[is_new], keys = len(keys) + codes, keys.append(new)
    return keys, place


def _fielded(seats: Seats) -> tuple[Ints, list[str]]:
    """The members whom the games name, each with their seat."""
    mentions = seats.games.mentions
    if mentions is None:
        return np.zeros(0, int), []
    teams = [
        dict.fromkeys([member for m in listed or () if m.name == name for member in m.members])
        for name, listed in zip(seats.names, mentions[seats.row], strict=True)
    ]
    sizes = np.fromiter(map(len, teams), int, len(teams))
    return np.repeat(np.arange(len(teams)), sizes), [*chain.from_iterable(teams)]


def _weight_in_series(games: Games) -> Floats:
    if games.series is None:
        return games.weight
    series = pd.factorize(games.series)[0]
    return np.asarray(games.weight / np.where(games.series == "", 1, np.bincount(series)[series]))
