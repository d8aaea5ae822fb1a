"""The people whom an entity fields."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.games import Games
from pairrank.terms.base import EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, TermPrior


@attrs.frozen
class Members(EntityTerm):
    """A score for each member, which follows them from one entity to another.

    Each of n members adds 1 / sqrt(n) of their score. Where a game does not say whom an entity
    fields, and in a ranking, it is those whom it ``usually`` did: their mean weights in training.
    """

    kind = "members"

    usually: Mapping[str, Mapping[str, float]] = attrs.field(factory=dict, repr=False)

    def learn(self, games: Games) -> Term | None:
        seats = Seats.of(games)
        totals: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        counts: Counter[str] = Counter()
        for name, members in zip(seats.names, _fielded(seats), strict=True):
            counts[name] += bool(members)
            for member in members:
                totals[name][member] += len(members) ** -0.5
        usually = {
            name: {member: round(total / counts[name], 4) for member, total in sorted(sums.items())}
            for name, sums in sorted(totals.items())
        }
        return Members(usually) if usually else None

    def strength(self, seats: Seats) -> Columns:
        teams = [
            dict.fromkeys(members, len(members) ** -0.5) if members else self.usually.get(name, {})
            for name, members in zip(seats.names, _fielded(seats), strict=True)
        ]
        return Columns.of_levels(
            [[member for team in teams for member in team]],
            np.array([weight for team in teams for weight in team.values()]),
            np.repeat(np.arange(len(teams)), [len(team) for team in teams]),
        )

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(widths={"member_sd": 0.4})


def _fielded(seats: Seats) -> list[list[str]]:
    """The members whom the games name for each seat."""
    mentions = seats.games.mentions
    if mentions is None:
        return [[]] * len(seats)
    return [
        sorted({member for m in listed or () if m.name == name for member in m.members})
        for name, listed in zip(seats.names, mentions[seats.row], strict=True)
    ]
