"""A fit's games as each entity saw them: one row for each entity in each game."""

from __future__ import annotations

from functools import cached_property
from itertools import compress

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints, Texts
from pairrank.base.errors import SettingError
from pairrank.base.names import find_names
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.games.entrants import Entrants
from pairrank.models.fit import Fit
from pairrank.records.contests import Mention


def games_of(fit: Fit, purpose: str) -> Games:
    """The fit's games, or an error that says how to get a fit that has them."""
    if fit.games is None:
        raise SettingError(
            f"{purpose} needs the {fit.about.words.contests} behind the scores, and this model "
            "holds none: an earlier pairrank saved it, or it was saved with --no-contests. "
            "Fit it again with `pairrank fit ... --out DIR`."
        )
    return fit.games


@attrs.frozen(eq=False)
class Appearances:
    """Entity ``entity[k]`` played in game ``row[k]``. Side a's members come before side b's.

    In a finishing order, ``row`` is the event's first, everyone has a ``place`` in a ``field`` of
    so many, and a win is a first place.
    """

    games: Games
    row: Ints
    entity: Ints
    on_a: Bools
    share: Floats
    place: Ints | None = None
    field: Ints | None = None

    @classmethod
    def of(cls, games: Games) -> Appearances:
        """Everyone in these games, each with its share of the win."""
        if games.ordered:
            entrants = Entrants.of(games)
            who = entrants.sides.rows
            members = entrants.sides.members
            event = entrants.event[who]
            won = entrants.won[who]
            row = entrants.row[entrants.starts][event]
            share = np.where(won % 1, 0.5, won)
            on_a = np.ones(len(who), bool)
            return cls(games, row, members, on_a, share, entrants.place[who], entrants.sizes[event])
        a = games.a
        b = games.b
        on_a = np.arange(len(a.members) + len(b.members)) < len(a.members)
        share = np.append(a.per_member(games.outcome), 1 - b.per_member(games.outcome))
        return cls(games, np.append(a.rows, b.rows), np.append(a.members, b.members), on_a, share)

    def __len__(self) -> int:
        return len(self.row)

    @cached_property
    def series(self) -> Ints:
        """A number for each series. A contest outside any series has one of its own."""
        games = self.games
        if games.series is None:
            return games.contest[self.row]
        joined = len(games) + pd.factorize(games.series)[0]
        return np.where(games.series == "", games.contest, joined)[self.row]

    @cached_property
    def _mentioned(self) -> tuple[Ints, list[Mention]]:
        """What the source says of an entity in one game, and the appearance that it is about."""
        games = self.games
        rows = [] if games.mentions is None else [row or () for row in games.mentions]
        mentions = [mention for row in rows for mention in row]
        codes = {name: code for code, name in enumerate(games.entities)}
        entity = np.array([codes.get(mention.name, -1) for mention in mentions], np.int64)
        row = np.repeat(np.arange(len(rows)), list(map(len, rows)))
        if not mentions:
            return row, mentions
        size = len(codes) + 1
        keys, first = np.unique(self.row * size + self.entity, return_index=True)
        place = pd.Index(keys).get_indexer(pd.Index(row * size + entity))
        return first[place[place >= 0]], list(compress(mentions, place >= 0))

    @cached_property
    def _own(self) -> tuple[Ints, Texts, Texts]:
        """Appearances, and the keys and values of the attributes that the entity has in them."""
        having, mentions = self._mentioned
        pairs = [pair for mention in mentions for pair in mention.attributes]
        keys, values = (np.array([pair[part] for pair in pairs], object) for part in (0, 1))
        return np.repeat(having, [len(mention.attributes) for mention in mentions]), keys, values

    @cached_property
    def own_attributes(self) -> list[str]:
        """The attributes that an entity has for itself in a game, such as where its members sat."""
        return list(pd.unique(self._own[1]))

    @property
    def attributes(self) -> list[str]:
        """Every attribute that can choose appearances."""
        return list(dict.fromkeys([*self.own_attributes, *self.games.attributes]))

    def places(self, named: tuple[str, ...]) -> list[str]:
        """Those of the ``named`` attributes that these games have, as the games spell them."""
        found = find_names(named, {key: key for key in self.attributes})
        return list(dict.fromkeys(found[name] for name in named if name in found))

    def values(self, key: str) -> tuple[Ints, Texts]:
        """Appearances and their values of an attribute. One can have several values, or none.

        An entity's own attribute takes the place of a game's attribute of the same name.
        """
        if key in self.own_attributes:
            having, keys, values = self._own
            return _distinct(having[keys == key], values[keys == key])
        texts = as_texts(self.games.attributes[key])[self.row]
        known = np.flatnonzero(texts != "")
        return known, texts[known]

    def members(self) -> tuple[Ints, Texts]:
        """Appearances and the members fielded in them."""
        having, mentions = self._mentioned
        names = np.array([name for mention in mentions for name in mention.members], object)
        return _distinct(np.repeat(having, [len(mention.members) for mention in mentions]), names)

    def meetings(self, entity: int) -> tuple[Ints, Floats]:
        """The appearances against one entity, and each one's share of the win against it."""
        its = self.entity == entity
        if self.place is None:
            sides = np.zeros((2, len(self.games)), bool)
            sides[self.on_a[its].astype(int), self.row[its]] = True
            met = np.flatnonzero(sides[(~self.on_a).astype(int), self.row])
            return met, self.share[met]
        places = np.zeros(len(self.games), int)
        places[self.row[its]] = self.place[its]
        met = np.flatnonzero((places[self.row] > 0) & ~its)
        return met, 0.5 + np.sign(places[self.row[met]] - self.place[met]) / 2

    def tally(
        self, chosen: Ints, group: Ints, size: int, share: Floats | None = None
    ) -> dict[str, Floats]:
        """The weighted record of the chosen appearances, in each of ``size`` groups."""
        row = self.row[chosen]
        on_a = self.on_a[chosen]
        share = self.share[chosen] if share is None else share
        drawn = share == 0.5
        sided = ~self.games.neutral[row] & (self.place is None)
        parts = {"games": 1.0, "wins": share * ~drawn, "draws": drawn}
        parts |= {"losses": (1 - share) * ~drawn, "games_a": sided & on_a, "games_b": sided & ~on_a}
        weight = self.games.weight[row]
        sums = np.round([np.bincount(group, weight * part, size) for part in parts.values()], 9)
        return dict(zip(parts, sums.astype(int) if (sums % 1 == 0).all() else sums, strict=True))

    def count_series(self, chosen: Ints, group: Ints, size: int) -> Ints:
        """The number of different series among the chosen appearances, in each group."""
        pairs = np.unique(self.series[chosen].astype(np.int64) * size + group)
        return np.bincount(pairs % size, minlength=size)


def _distinct(having: Ints, values: Texts) -> tuple[Ints, Texts]:
    kept = ~pd.Index(having * len(values) + pd.factorize(values)[0]).duplicated() & (values != "")
    return having[kept], values[kept]
