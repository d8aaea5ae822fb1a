"""One entity's appearances as tables: its records, opponents, members and contests."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances
from pairrank.advice.phrases import NEUTRAL, side_names
from pairrank.base.arrays import Floats, Ints, Texts
from pairrank.games.attributes import as_texts
from pairrank.models.fit import Fit

#: Attributes that a contest's row carries, beside the domain's places.
DETAILS = ("title", "parties", "subject", "ending", "origin", "url")
_RECORD = ["games", "wins", "draws", "losses"]


def expected_shares(fit: Fit, played: Appearances) -> Floats:
    """For each appearance, the share that an average entity would expect in that place."""
    for_a, for_b = fit.predict_average(played.games)
    return np.append(for_a, 1 - for_b)


@attrs.frozen(eq=False)
class Career:
    """``its`` are the appearances of ``entity`` among all that were ``played``, in their order."""

    fit: Fit
    played: Appearances
    entity: int
    its: Ints

    @classmethod
    def of(cls, fit: Fit, played: Appearances, name: str) -> Career:
        """The career of the entity with this name."""
        entity = played.games.entities.index(name)
        return cls(fit, played, entity, np.flatnonzero(played.entity == entity))

    def records(self) -> pd.DataFrame:
        """The record in all, and by type, side, each place and year."""
        years = self._days.astype("datetime64[Y]")
        dated = ~np.isnat(years)
        groups = {
            "all": (self.its, np.full(len(self.its), "all", object)),
            "type": (self.its, self._types),
            "side": (self.its, self._sides),
            **{key: self._own(*self.played.values(key)) for key in self._places},
            "year": (self.its[dated], years[dated].astype(str).astype(object)),
        }
        tables = []
        for by, (chosen, values) in groups.items():
            table = self._tally(chosen, values, "value", expected=self._expected)
            table.insert(0, "by", by)
            tables.append(table.sort_values("value") if by == "year" else table)
        return pd.concat([table for table in tables if len(table)], ignore_index=True)

    def opponents(self) -> pd.DataFrame:
        """Its record against each opponent, the most frequent first."""
        met, theirs = self.played.meetings(self.entity)
        chosen = np.isin(self.played.row[met], self.played.row[self.its])
        met = met[chosen]
        theirs = theirs[chosen]
        names = np.array(self.played.games.entities, object)[self.played.entity[met]]
        return self._tally(met, names, "entity", share=1 - theirs)

    def members(self) -> pd.DataFrame:
        """Its record with each member, the most often fielded first."""
        chosen, names = self._own(*self.played.members())
        table = self._tally(chosen, names, "name")
        days = pd.Series(self.played.games.date[self.played.row[chosen]], names)
        last = days.groupby(level=0).max()[table["name"]].to_numpy("datetime64[D]")
        table["last_played"] = pd.Series(_iso(last), dtype=object)
        return table

    def contests(self) -> pd.DataFrame:
        """Every contest, the newest first."""
        played = self.played
        games = self.played.games
        rows = played.row[self.its]
        share = played.share[self.its]
        table: dict[str, Any] = {
            "id": games.ids[rows],
            "date": _iso(self._days),
            "type": self._types,
            "side": self._sides,
            "outcome": share,
            "result": [_result(won) for won in share],
            "expected": self._expected[self.its],
            "weight": games.weight[rows],
            "opponents": self._teams[0],
            "partners": self._teams[1],
            "members": self._lists(*played.members()),
        }
        if played.place is not None and played.field is not None:
            table["place"] = played.place[self.its].tolist()
            table["result"] = list(map("{} of {}".format, table["place"], played.field[self.its]))
        if games.series is not None:
            table["series"] = [series or None for series in games.series[rows]]
        for key in self._places:
            table[key] = ["; ".join(found) or None for found in self._lists(*played.values(key))]
        for key in DETAILS:
            if key in games.attributes:
                table[key] = [text or None for text in as_texts(games.attributes[key][rows])]
        order = np.lexsort([-rows, np.isnat(self._days), -self._days.astype(float)])
        frame = pd.DataFrame(table, dtype=object).iloc[order]
        frame = frame.astype(dict.fromkeys(["outcome", "expected", "weight"], float))
        if self.fit.about.pairing == "pairs":
            frame = _one_row_each(frame)
        return frame.reset_index(drop=True)

    @cached_property
    def _places(self) -> list[str]:
        return self.played.places(self.fit.about.places)

    @cached_property
    def _days(self) -> Any:
        return self.played.games.date[self.played.row[self.its]].astype("datetime64[D]")

    @cached_property
    def _types(self) -> Texts:
        games = self.played.games
        return np.array(games.types, object)[games.type[self.played.row[self.its]]]

    @cached_property
    def _sides(self) -> Texts:
        words, on_a = self.fit.about.words, self.played.on_a[self.its]
        sides = np.where(on_a, *side_names(words))
        for other in words.other_sides:
            values = as_texts(self.played.games.attributes[other.attribute])
            there = values[self.played.row[self.its]] == other.value
            sides = np.where(there, np.where(on_a, other.side_a, other.side_b), sides)
        neutral = self.played.games.neutral[self.played.row[self.its]]
        return np.where(neutral, NEUTRAL, sides).astype(object)

    @cached_property
    def _in_its_games(self) -> Appearances:
        return Appearances.of(self.played.games.take(self.played.row[self.its]))

    @cached_property
    def _is_itself(self) -> Any:
        name = self.played.games.entities[self.entity]
        around = self._in_its_games
        return around.entity == around.games.entities.index(name)

    @cached_property
    def _expected(self) -> Floats:
        """By appearance among all, and known for its own unless they are finishing orders."""
        expected = np.full(len(self.played), np.nan)
        if self.played.games.ordered:
            return expected
        around = self._in_its_games
        shares = expected_shares(self.fit, around)
        expected[self.its[around.row[self._is_itself]]] = shares[self._is_itself]
        return expected

    @cached_property
    def _teams(self) -> tuple[list[list[str]], ...]:
        """For each of its appearances, the opponents; and those on its own side."""
        teams: tuple[list[list[str]], ...] = ([[] for _ in self.its], [[] for _ in self.its])
        if self.played.games.ordered:
            return teams  # the whole field would say nothing
        around = self._in_its_games
        others = ~self._is_itself
        beside = around.on_a == self.played.on_a[self.its][around.row]
        for row, entity, own in zip(
            around.row[others], around.entity[others], beside[others].tolist(), strict=True
        ):
            teams[own][row].append(around.games.entities[entity])
        return teams

    def _own(self, having: Ints, values: Texts) -> tuple[Ints, Texts]:
        own = np.isin(having, self.its)
        return having[own], values[own]

    def _lists(self, having: Ints, values: Texts) -> list[list[str]]:
        lists: dict[int, list[str]] = {k: [] for k in self.its}
        for k, value in zip(*self._own(having, values), strict=True):
            lists[k].append(value)
        return list(lists.values())

    def _tally(
        self,
        chosen: Ints,
        values: Texts,
        name: str,
        expected: Floats | None = None,
        share: Floats | None = None,
    ) -> pd.DataFrame:
        played = self.played
        names, group = np.unique(values, return_inverse=True)
        record = played.tally(chosen, group, len(names), share)
        table = pd.DataFrame({name: names} | {column: record[column] for column in _RECORD})
        if expected is not None:
            weight = played.games.weight[played.row[chosen]]
            table["expected_wins"] = np.bincount(group, weight * expected[chosen], len(names))
        return table.sort_values("games", ascending=False, kind="stable", ignore_index=True)


def _iso(days: Any) -> list[str | None]:
    return [None if np.isnat(day) else str(day) for day in days]


def _result(share: float) -> str:
    return {1: "won", 0.5: "drawn", 0: "lost"}.get(share, f"{share:.0%} won")


def _one_row_each(pairings: pd.DataFrame) -> pd.DataFrame:
    """Join the pairings of one contest."""
    groups = pairings.groupby(["id", "side"], sort=False)
    contests = pairings.drop_duplicates(["id", "side"]).reset_index(drop=True)
    contests["opponents"] = pd.Series(
        [sorted({name for team in teams for name in team}) for _, teams in groups["opponents"]]
    )
    return contests.assign(expected=groups["expected"].mean().to_numpy())
