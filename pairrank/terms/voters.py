"""The terms of judged comparisons. For a vote by v,

z = reliability[v] * (a's score - b's score) + the other terms + bias[v] + taste[v] * covariate
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Texts
from pairrank.base.errors import unknown_name
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.terms.base import Coefficients, Term, VoterSlopes
from pairrank.terms.columns import Columns, TermPrior
from pairrank.terms.covariate import Covariate


def voters_of(games: Games, attribute: str) -> Texts:
    """Who cast each vote. Votes without a name are those of one voter, whose name is empty."""
    if attribute not in games.attributes:
        raise unknown_name("column", attribute, games.attributes)
    return as_texts(games.attributes[attribute])


@attrs.frozen
class Voter:
    """What was learned of one voter's reliability. ``low`` to ``high`` is a 95 % interval."""

    voter: str
    votes: float
    reliability: float
    se: float
    low: float
    high: float
    verdict: str


@attrs.frozen
class Reliability(Term):
    """Each voter's slope on the scores: 1 for the usual careful voter, 0 at random, -1 contrary.

    It has no columns, but multiplies those of the scores. Fitting fills in the ``voters``, and the
    mean and variance of the slope of a ``stranger``, who cast no vote in training.

    Parameters
    ----------
    attribute
        The attribute that names the voter.

    Examples
    --------
    >>> model = pairrank.TermModel([pairrank.Scores(), pairrank.Reliability("worker")])
    """

    kind = "reliability"
    knows_names = True

    attribute: str
    voters: tuple[Voter, ...] = attrs.field(default=(), kw_only=True, repr=False)
    stranger: tuple[float, float] = attrs.field(default=(1.0, 0.0), kw_only=True, repr=False)

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute,)

    @property
    def voter_slopes(self) -> VoterSlopes:
        return self

    def voter_of_each(self, games: Games) -> Texts:
        """Who cast each vote."""
        return voters_of(games, self.attribute)

    def with_slopes(self, voters: Sequence[Sequence[Any]], unseen: tuple[float, float]) -> Term:
        """The term with the fields of each `Voter`, and the mean and variance of a new one's."""
        return attrs.evolve(self, voters=tuple(Voter(*row) for row in voters), stranger=unseen)

    def by_voter(self, known: Coefficients) -> pd.DataFrame:
        return pd.DataFrame([attrs.asdict(voter) for voter in self.voters]).set_index("voter")

    def learn(self, games: Games) -> Term | None:
        return self if len(set(voters_of(games, self.attribute))) > 1 else None

    def notes(self, games: Games) -> Sequence[str]:
        if self.learn(games) is None:
            return [f"Voters are left out: {self.attribute!r} is the same in every game."]
        empty = int((voters_of(games, self.attribute) == "").sum())
        return [f"{empty:,} games have no {self.attribute!r}, and count as one voter's."] * bool(
            empty
        )

    def columns(self, games: Games) -> Columns:
        return Columns(pd.Index([], dtype=object), [])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior()

    def slopes(self, games: Games) -> tuple[Floats, Floats]:
        """The mean and variance of each game's slope. With no voter it is a careful one's."""
        known = {"": (1.0, 0.0)} | {v.voter: (v.reliability, v.se**2) for v in self.voters}
        if self.attribute not in games.attributes:
            return np.ones(len(games)), np.zeros(len(games))
        place = pd.Index(known).get_indexer(pd.Index(voters_of(games, self.attribute)))
        mean, variance = np.array([*known.values(), self.stranger])[place].T
        return mean, variance

    def added(self, games: Games, lead: Floats, unknown: Floats) -> tuple[Floats, Floats]:
        """How it changes z's mean and variance, given those of the scores' part."""
        mean, variance = self.slopes(games)
        return (mean - 1) * lead, (mean**2 + variance - 1) * unknown + variance * lead**2


@attrs.frozen
class VoterEffect(Term):
    """How far each voter departs from the crowd, with a learned width.

    Parameters
    ----------
    attribute
        The attribute that names the voter.
    covariate
        The number for which voters differ in taste. Without one, the effect is a bias for side a.

    Examples
    --------
    >>> taste = pairrank.VoterEffect("worker", pairrank.Covariate("left_chars,right_chars"))
    """

    kind = "voter effect"

    attribute: str
    covariate: Covariate | None = None

    @property
    def name(self) -> str:
        return "side bias" if self.covariate is None else f"taste for {self.covariate.name}"

    @property
    def attributes(self) -> Sequence[str]:
        return (self.attribute, *(self.covariate.attributes if self.covariate else ()))

    def learn(self, games: Games) -> Term | None:
        if Reliability(self.attribute).learn(games) is None:
            return None
        if self.covariate is None:
            return None if games.neutral.all() else self
        learned = self.covariate.learn(games)
        return attrs.evolve(self, covariate=learned) if isinstance(learned, Covariate) else None

    def columns(self, games: Games) -> Columns:
        covariate = self.covariate
        value = covariate.columns(games).entries[0].value if covariate else 1.0 * ~games.neutral
        return Columns.of_levels([voters_of(games, self.attribute)], value)

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return TermPrior(widths={f"{self.name}_sd".replace(" ", "_"): 0.3})

    def by_voter(self, known: Coefficients) -> pd.DataFrame:
        if self.covariate is None:
            return pd.DataFrame({"bias": known.mean}, known.keys)
        tastes = known.mean / self.covariate.unit
        return pd.DataFrame({f"taste: {self.covariate.name}": tastes}, known.keys)
