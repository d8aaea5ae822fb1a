"""An entity has a score for each side, since a size that it pays says little of one it receives."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Ints
from pairrank.games import DEFAULT_TYPE, Games, Sides
from pairrank.games.pairing import NOBODY, UNKNOWN
from pairrank.terms.base import EntityTerm, Seats, Term
from pairrank.terms.columns import Columns, Entries, TermPrior

SIDES = ("a", "b")
#: The attribute that holds the type, which is one more group here.
TYPE = "type"
_USUAL_WIDTH = 0.3


def by_side(games: Games) -> Games:
    """The games between entities whose names start with their side's letter, and in one type."""
    spelt = np.array([NOBODY if name == UNKNOWN else name for name in games.entities], object)
    code, names = pd.factorize(spelt, sort=True)
    on_a, a = np.unique(code[games.a.members], return_inverse=True)
    on_b, b = np.unique(code[games.b.members], return_inverse=True)
    types = np.array(games.types, object)[games.type]
    return attrs.evolve(
        games,
        entities=(*("a" + names[on_a]), *("b" + names[on_b])),
        a=Sides(a.astype(np.int32), games.a.offsets),
        b=Sides((len(on_a) + b).astype(np.int32), games.b.offsets),
        types=(DEFAULT_TYPE,),
        type=np.zeros(len(games), np.int32),
        attributes=games.attributes.changed({TYPE: np.where(types == DEFAULT_TYPE, "", types)}),
        kinds={},
        id=None,
        series=None,
        mentions=None,
    )


@attrs.frozen
class ScoresBySide(EntityTerm):
    """A score for each entity of `by_side`, with a learned width for each side.

    A side that always holds the same entity has no scores, since nothing could tell them.
    """

    kind = "scores by side"

    sides: tuple[str, ...] = SIDES

    def learn(self, games: Games) -> Term | None:
        letters = [name[0] for name in games.entities]
        return ScoresBySide(tuple(side for side in SIDES if letters.count(side) > 1))

    def strength(self, seats: Seats) -> Columns:
        names = seats.games.entities
        counts = np.array([name[0] in self.sides for name in names], float)
        return Columns(pd.Index(names, dtype=object), [Entries(seats.entity, counts[seats.entity])])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        widths = {f"score_sd_{side}": _USUAL_WIDTH for side in self.sides}
        places = {side: place for place, side in enumerate(self.sides)}
        return TermPrior(widths=widths, group=np.array([places.get(k[0], -1) for k in keys], int))

    def peers(self, games: Games) -> Ints:
        labels = [name if name[1:] == NOBODY else name[0] + " known" for name in games.entities]
        return pd.factorize(np.array(labels, object))[0]
