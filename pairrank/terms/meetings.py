"""What the repeated meetings of two entities have in common."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games import Games
from pairrank.games.pairing import UNKNOWN
from pairrank.terms.base import Coefficients, Term
from pairrank.terms.columns import Columns, Entries, TermPrior, composite_keys
from pairrank.terms.scores import normal_prior

# An entity with so many games is captive if most are against one opponent. That opponent's meetings
# are left out once this share of all games are such.
_FEWEST_GAMES = 5
_CAPTIVE_SHARE = 0.25


@attrs.frozen
class Meetings(Term):
    """An effect for each pair of opponents, which no score includes.

    Many wins over one opponent then say less of an entity than as many over different ones.
    Between teams, each of the n pairs adds 1 / sqrt(n) of its effect. A forecast uses the effect
    for a game that has mentions, as those from records do. A match-up of bare names is taken for
    a new encounter, so that it stays a function of the two scores.

    Where much of the field mostly faces one busier opponent, as in tax cases, a pair's effect
    cannot be told from a score. Meetings with such usual opponents then have no effect.

    Parameters
    ----------
    width
        The prior's standard deviation. ``None`` learns it.

    Examples
    --------
    >>> model = pairrank.AHPI(terms=[pairrank.Meetings()])
    """

    kind = "earlier meetings"
    knows_names = True

    width: float | None = None
    usual_opponents: tuple[str, ...] = attrs.field(default=(), kw_only=True, repr=False)

    def learn(self, games: Games) -> Term | None:
        row, a, b = _pairs(games)
        if not len(row):
            return None
        entity = np.append(a, b)
        opponent = np.append(b, a)
        met = sparse.csr_array((np.ones(len(entity)), (entity, opponent)))[entity, opponent]
        played = games.appearances()
        is_captive = (played[entity] >= _FEWEST_GAMES) & (2 * met > played[entity])
        is_captive &= played[opponent] > 2 * played[entity]
        if len(np.unique(np.tile(row, 2)[is_captive])) < _CAPTIVE_SHARE * len(games):
            return Meetings(self.width)
        usual = np.unique(opponent[is_captive])
        if (np.isin(a, usual) | np.isin(b, usual)).all():
            return None
        return Meetings(self.width, usual_opponents=tuple(games.entities[k] for k in usual))

    def columns(self, games: Games) -> Columns:
        row, a, b = _pairs(games)
        is_usual = pd.Index(games.entities).isin(self.usual_opponents)
        counted = ~(is_usual[a] | is_usual[b])
        row = row[counted]
        a = a[counted]
        b = b[counted]
        names = np.array(games.entities, object)
        place, in_order = pd.factorize(names, sort=True)
        a = place[a]
        b = place[b]
        keys, key = composite_keys([in_order, in_order], [np.minimum(a, b), np.maximum(a, b)])
        value = np.sign(b - a) / np.sqrt(games.a.sizes * games.b.sizes)[row]
        return Columns(keys, [Entries(key, value, row)])

    def prior(self, keys: pd.Index[Any]) -> TermPrior:
        return normal_prior("meeting_sd", 1.0, self.width)

    def forecast(self, games: Games, known: Coefficients) -> tuple[Floats, Floats]:
        is_bare = _is_bare(games)
        scatter = self.scatter(games, known)
        if is_bare.all():
            return np.zeros(len(games)), scatter
        mean, variance = self._summed(self.columns(games), len(games), known)
        return np.where(is_bare, 0, mean), np.where(is_bare, scatter, variance)

    def scatter(self, games: Games, known: Coefficients) -> Floats:
        variance = 0.0 if known.variance is None else self.prior(known.keys).variance(known.widths)
        return np.where(_is_bare(games), variance, 0.0)


def _is_bare(games: Games) -> Bools:
    if games.mentions is None:
        return np.ones(len(games), bool)
    return np.fromiter((not listed for listed in games.mentions), bool, len(games))


def _pairs(games: Games) -> tuple[Ints, Ints, Ints]:
    """Every member of side a against every member of side b: the row, and the two.

    A side that is not known meets nobody.
    """
    a = games.a
    b = games.b
    opponents = b.sizes[a.rows]
    seat = np.repeat(np.arange(len(a.members)), opponents)
    row = a.rows[seat]
    nth = np.arange(len(seat)) - (opponents.cumsum() - opponents)[seat]
    first = a.members[seat]
    second = b.members[(b.sizes.cumsum() - b.sizes)[row] + nth]
    is_known = np.array(games.entities, object) != UNKNOWN
    met = is_known[first] & is_known[second]
    return row[met], first[met], second[met]
