"""`Games`: the one record that every model and evaluator takes."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property, partial
from types import MappingProxyType
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Dates, Floats, Ints, Texts
from pairrank.base.errors import InputError
from pairrank.games.attributes import Attributes
from pairrank.games.parsing import Job, Parsed, parse_table
from pairrank.games.plain import DEFAULT_TYPE as DEFAULT_TYPE
from pairrank.games.plain import TEAM_SEPARATOR as TEAM_SEPARATOR
from pairrank.games.plain import column_of, mentions_text
from pairrank.games.sides import Sides
from pairrank.interface.settings import Settings
from pairrank.records.funnel import Funnel
from pairrank.tables.frames import Frame
from pairrank.tables.table import Table

_COLUMNS = ("outcome", "type", "weight", "date", "neutral")
#: The columns that games may lack, each with what stands for "not known" in a row.
OPTIONAL_COLUMNS = MappingProxyType(
    {"series": "", "score_a": np.nan, "score_b": np.nan, "mentions": None, "time": np.nan}
)
#: Attributes that tell how a game ended, in any case.
_TELLING = frozenset({"origin", "ending", "result", "outcome", "winner", "loser", "score", "ftr"})


def _read_only(mapping: Mapping[str, Any]) -> Mapping[str, Any]:
    return MappingProxyType(dict(mapping))


def _attributes(columns: Mapping[str, Floats | Texts]) -> Attributes:
    return columns if isinstance(columns, Attributes) else Attributes(columns)


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Games:
    """Validated, immutable columns with one row per game.

    Build one with `from_frame`, `pairrank.read_games` or `pairrank.games_from_contests`.

    Attributes
    ----------
    entities, a, b
        The names, and who stands on each side as places among them. Side a holds the advantage.
    outcome
        A's share of the win, or NaN for a game not yet played.
    types, type
        The types' names, and each game's place among them.
    weight, date, neutral
        How many games a row counts for, its day, and whether nobody holds the advantage.
    id
        Rows with one id belong to one contest. Without ids each row is its own.
    kinds, extra
        Each entity's kind, and further numeric columns for evaluators.
    funnel
        What each stage kept and dropped on the way here.
    attributes
        Named columns of numbers (NaN where missing) or of texts (empty where missing).
    series
        Contests with one series decide one matter. An empty one stands alone.
    score_a, score_b
        The points scored.
    mentions
        For each row, a tuple with the `Mention` of each entity that has members or attributes
        there.
    ordered
        The rows of one id are a finishing order: each entrant against the next, with 0.5 for a
        shared place.
    time
        The time of day in seconds. Readers have already ordered each day's rows by it.

    Examples
    --------
    >>> pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    <Games: 1 games, 2 entities, types ('all',)>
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
    attributes: Attributes = attrs.field(factory=lambda: Attributes({}), converter=_attributes)
    series: Texts | None = None
    score_a: Floats | None = None
    score_b: Floats | None = None
    mentions: Texts | None = None
    ordered: bool = False
    time: Floats | None = None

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
    def from_frame(cls, frame: Frame, **columns: str) -> Games:
        """Read games from a table in memory, recognising the usual headers.

        Parameters
        ----------
        frame
            A pandas, Polars or Arrow table. Columns that play no role become ``attributes``.
        **columns
            Each role's column where it is not recognised, or ``""`` for none: ``a``, ``b``,
            ``outcome``, ``winner``, ``loser``, ``score_a``, ``score_b``, ``wins_a``, ``wins_b``,
            ``ties``, ``draw``, ``type``, ``date``, ``time``, ``neutral``, ``venue``, ``weight``,
            ``id`` and ``series``; for finishing orders ``event``, ``entrant`` and ``place``.

        Returns
        -------
        The games, with the rows that are none counted in their funnel.

        Examples
        --------
        >>> frame = pd.DataFrame({"us": ["Ash"], "them": ["Elm | Oak"], "share": [0.5]})
        >>> pairrank.Games.from_frame(frame, a="us", b="them", outcome="share").entities
        ('Ash', 'Elm', 'Oak')
        """
        job = Job(settings=Settings(columns=columns))
        games = games_of(parse_table(Table.from_frame(frame), {}, job))
        require_games(games, None)
        return games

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
        """Some of the games.

        Parameters
        ----------
        rows
            Their places, or a mask.

        Returns
        -------
        Games with only the entities and types that occur in them.

        Examples
        --------
        >>> games = pairrank.simulate(2000, 8).games
        >>> len(games.take(games.date >= np.datetime64("2024-01-01")))
        399
        """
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
        telling = dict.fromkeys(name for name in self.attributes if name.lower() in _TELLING)
        attributes = self.attributes.changed(telling)
        return attrs.evolve(
            self, outcome=unknown, score_a=None, score_b=None, attributes=attributes
        )

    def to_frame(self, *, plain: bool = False) -> pd.DataFrame:
        """The games as a table, which `from_frame` reads back as the same games.

        Parameters
        ----------
        plain
            Leave out points, series, mentions and attributes.

        Returns
        -------
        DataFrame
            ``a``, ``b``, ``outcome``, ``type``, ``date``, ``neutral``, ``weight`` and ``id``, and
            then whatever else the games have.

        Examples
        --------
        >>> pairrank.simulate(2000, 8).games.to_frame().shape
        (2000, 8)
        """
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
        further: dict[str, Any] = {"ordered": True} if self.ordered else {}
        if not plain:
            optional = {name: getattr(self, name) for name in ("score_a", "score_b", "series")}
            further |= {name: column for name, column in optional.items() if column is not None}
            if self.mentions is not None:
                further["mentions"] = list(map(mentions_text, self.mentions))
            further |= {column_of(name): column for name, column in self.attributes.items()}
        return pd.concat([frame, pd.DataFrame(further, frame.index)], axis=1) if further else frame


def games_of(parsed: Parsed) -> Games:
    """The games that were found in a table."""
    games = Games(**parsed.fields)
    return games if parsed.rows is None else attrs.evolve(games.take(parsed.rows), **parsed.changes)


def require_games(games: Games, file: str | None) -> None:
    """Refuse an empty result, saying what became of the rows."""
    if not len(games):
        raise InputError(f"there are no games{games.funnel.losses()}", file)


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
