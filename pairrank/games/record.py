"""`Games`: the one record that every model and evaluator takes."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.errors import InputError
from pairrank.funnel import Funnel
from pairrank.games.attributes import Attributes
from pairrank.games.sides import Sides

TEAM_SEPARATOR = " | "
DEFAULT_TYPE = "all"
_COLUMNS = ("outcome", "type", "weight", "date", "neutral")
#: The columns that games may lack, each with what stands for "not known" in a row.
OPTIONAL_COLUMNS = MappingProxyType(
    {"series": "", "score_a": np.nan, "score_b": np.nan, "mentions": None}
)


def _read_only(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
    return MappingProxyType(dict(mapping))


def _attributes(columns: Mapping[str, Floats | Texts]) -> Attributes:
    return columns if isinstance(columns, Attributes) else Attributes(columns)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Games:
    """Validated, immutable columns with one row per game.

    Side ``a`` holds the advantage unless the game is ``neutral``. ``outcome`` is a's share of the
    win, NaN for a game not yet played. ``a`` and ``b`` index ``entities``; ``type`` indexes
    ``types``. Rows with the same ``id`` belong to one contest; without ids each row is its own.
    ``kinds`` gives an entity's kind, and ``extra`` holds further numeric columns for evaluators.

    ``attributes`` are named columns of numbers (NaN where missing) or of texts (empty where
    missing). Contests with one ``series`` decide one matter; an empty one stands alone.
    ``score_a`` and ``score_b`` are the points scored. ``mentions`` holds for each row a tuple of
    the `Mention` of each entity that has members or attributes there. With ``ordered``, the rows of
    one id are a finishing order: each entrant against the next, with 0.5 for a shared place.

    Build one with `from_frame`, `pairrank.read_games` or `pairrank.games_from_contests`.
    """

    entities: tuple[str, ...]
    a: Sides
    b: Sides
    outcome: Floats
    types: tuple[str, ...]
    type: Ints
    weight: Floats
    date: Dates
    neutral: Bools
    id: Texts | None = None
    kinds: Mapping[str, str] = attrs.field(factory=dict, converter=_read_only)
    extra: Mapping[str, Floats] = attrs.field(factory=dict, converter=_read_only)
    funnel: Funnel = attrs.field(factory=Funnel)
    attributes: Attributes = attrs.field(factory=dict, converter=_attributes)
    series: Texts | None = None
    score_a: Floats | None = None
    score_b: Floats | None = None
    mentions: Texts | None = None
    ordered: bool = False

    def __attrs_post_init__(self) -> None:
        columns = [getattr(self, name) for name in _COLUMNS] + list(self.extra.values())
        columns += [*self.attributes.ready(), *self._optional().values()]
        if any(len(column) != len(self.a) for column in [self.b, *columns]):
            raise InputError("the columns of games differ in length")
        for column in [self.a.members, self.b.members, *columns]:
            column.flags.writeable = False

    def __reduce__(self) -> tuple[Any, ...]:
        fields = attrs.asdict(self, recurse=False)
        fields |= {name: dict(fields[name]) for name in ("kinds", "extra", "attributes")}
        return partial(Games, **fields), ()

    def _optional(self) -> dict[str, Any]:
        columns = {name: getattr(self, name) for name in ("id", *OPTIONAL_COLUMNS)}
        return {name: column for name, column in columns.items() if column is not None}

    @classmethod
    def from_frame(cls, frame: pd.DataFrame, **columns: str) -> Games:
        """Read games from a DataFrame, recognising the usual headers.

        Keywords name the columns where it cannot: ``a``, ``b``, ``outcome``, ``type``, ``date``,
        ``neutral``, ``weight``, ``id``, ``winner``, ``loser``, ``score_a`` and ``score_b``.
        """
        from pairrank.games.layouts import games_from_table
        from pairrank.tables import Table

        return games_from_table(Table.from_frame(frame), columns)

    def __len__(self) -> int:
        return len(self.outcome)

    def __repr__(self) -> str:
        return f"<Games: {len(self):,} games, {len(self.entities):,} entities, types {self.types}>"

    @cached_property
    def contest(self) -> Ints:
        """Each row's contest, numbered from 0 in order of first appearance."""
        return np.arange(len(self)) if self.id is None else pd.factorize(self.id)[0]

    @cached_property
    def first_rows(self) -> Ints:
        """The first row of each contest."""
        return np.unique(self.contest, return_index=True)[1]

    @property
    def n_contests(self) -> int:
        """The number of distinct contests."""
        return len(self) if self.id is None else int(self.contest.max(initial=-1)) + 1

    @property
    def ids(self) -> Texts:
        """Each row's contest id; the row's number, from 1, where the games have no ids."""
        return (
            np.arange(1, len(self) + 1).astype(str).astype(object) if self.id is None else self.id
        )

    def appearances(self) -> Ints:
        """The number of rows in which each entity plays."""
        size = len(self.entities)
        return np.bincount(self.a.members, None, size) + np.bincount(self.b.members, None, size)

    def take(self, rows: Ints | Bools) -> Games:
        """These rows, with only the entities and types that occur in them."""
        index: Ints = np.flatnonzero(rows) if rows.dtype == bool else np.asarray(rows, np.intp)
        a, b = self.a.take(index), self.b.take(index)
        columns = {name: getattr(self, name)[index] for name in _COLUMNS}
        columns |= {name: column[index] for name, column in self._optional().items()}
        entities, entity_codes = _used(self.entities, a.members, b.members)
        types, type_codes = _used(self.types, columns["type"])
        return attrs.evolve(
            self,
            entities=entities,
            a=a.recoded(entity_codes),
            b=b.recoded(entity_codes),
            types=types,
            attributes=self.attributes.take(index),
            extra={name: values[index] for name, values in self.extra.items()},
            **columns | {"type": type_codes[columns["type"]]},
        )

    def played(self) -> Games:
        """The games that have an outcome."""
        known = ~np.isnan(self.outcome)
        return self if known.all() else self.take(known)

    def without_outcomes(self) -> Games:
        """The same games as if they had not been played."""
        unknown = np.broadcast_to(np.nan, len(self))
        return attrs.evolve(self, outcome=unknown, score_a=None, score_b=None)

    def to_frame(self) -> pd.DataFrame:
        """The plain games table, which `from_frame` reads back."""
        frame = pd.DataFrame(
            {
                "a": _per_game(self.entities, self.a),
                "b": _per_game(self.entities, self.b),
                "outcome": self.outcome,
                "type": np.array(self.types, object)[self.type],
                "date": self.date,
                "neutral": self.neutral,
                "weight": self.weight,
                "id": self.ids,
            }
        )
        kinds = tuple(self.kinds.get(name, "") for name in self.entities)
        if any(kinds):
            frame["kind_a"], frame["kind_b"] = _per_game(kinds, self.a), _per_game(kinds, self.b)
        return frame


def _per_game(texts: tuple[str, ...], sides: Sides) -> Texts | list[str]:
    """A text for each entity as a text for each game."""
    members = np.array(texts, object)[sides.members]
    if sides.offsets is None:
        return members
    return [TEAM_SEPARATOR.join(team) for team in np.split(members, sides.offsets[1:-1])]


def _used(names: tuple[str, ...], *columns: Ints) -> tuple[tuple[str, ...], Ints]:
    """The names that the columns use, and each old code's new one."""
    used = np.zeros(len(names), bool)
    for column in columns:
        used[column] = True
    return tuple(names[k] for k in np.flatnonzero(used)), np.cumsum(used, dtype=np.int32) - 1
