"""Counting once the games that several files share."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Ints
from pairrank.base.errors import DataWarning
from pairrank.games.days import in_time_order
from pairrank.games.record import Games
from pairrank.games.repeats import numbered, occurrences
from pairrank.games.sides import Sides

# Games that differ in such an attribute are two. Others, such as a row's number, prove nothing.
_TELLS_APART = re.compile(
    r"(?i)(?:judge|voter|worker|rater|annotator|user|question|prompt|round|leg|map|board)"
    r"[ _.]?(?:id|name|no|number)?"
)


def without_overlap(games: Games, parts: Sequence[Games]) -> Games:
    """The joined parts without the dated games that an earlier part has, and in time order.

    A game that one part has twice was played twice.
    """
    part = np.repeat(np.arange(len(parts)), [len(one) for one in parts])
    is_shared = np.zeros(len(games), bool)
    dated = ~np.isnat(games.date)
    days = pd.DataFrame({"day": games.date.view(np.int64), "part": part})[dated].drop_duplicates()
    if days["day"].duplicated().any():
        game = numbered(game_keys(games, parts))
        if games.ordered:
            game = _whole_orders(games, game)
        is_shared = dated & (occurrences([game, occurrences([game, part])]) > 0)
    rows: Ints | None = np.flatnonzero(~is_shared) if is_shared.any() else None
    if rows is not None:
        _count(games, is_shared, parts[part[is_shared.argmax()]])
    rows = in_time_order(games.date, games.time, rows)
    return games if rows is None else attrs.evolve(games.take(rows), funnel=games.funnel)


def game_keys(games: Games, parts: Sequence[Games]) -> list[Any]:
    """The columns in which two rows of the joined parts agree if they are the same game."""
    a, b = _lineup(games.a), _lineup(games.b)
    keys = [np.minimum(a, b), np.maximum(a, b), games.date.view(np.int64), games.weight]
    keys.append(np.where(a < b, games.outcome, 1 - games.outcome).round(9))
    if all(one.time is not None for one in parts):
        keys.append(games.time)
    points = games.score_a, games.score_b
    if (
        points[0] is not None
        and points[1] is not None
        and all(p.score_a is not None for p in parts)
    ):
        keys += [np.maximum(points[0], points[1]), np.minimum(points[0], points[1])]
    shared = [name for name in games.attributes if all(name in one.attributes for one in parts)]
    return keys + [games.attributes[name] for name in shared if _TELLS_APART.fullmatch(name)]


def _lineup(sides: Sides) -> Any:
    """A number for each side that does not depend on the order of its members."""
    return _summed(sides.members, sides.rows, len(sides))


def _whole_orders(games: Games, link: Ints) -> Any:
    """Two finishing orders may share a link, and are the same only if they share all."""
    return numbered([link, _summed(link, games.contest, games.n_contests)[games.contest]])


def _summed(values: Ints, groups: Ints, size: int) -> Any:
    sums = np.zeros(size, np.uint64)
    np.add.at(sums, groups, pd.util.hash_array(values.astype(np.int64) + 1))
    return sums


def _count(games: Games, is_shared: Any, part: Games) -> None:
    count, file = int(is_shared.sum()), next(iter(part.funnel.understood), "")
    example = ", ".join(filter(None, [file, str(games.date[is_shared.argmax()])]))
    stage = games.funnel.stage("in one file only", "games")
    stage.keep(len(games) - count)
    stage.drop("also in an earlier file", count, example)
    warnings.warn(
        f"The files overlap: {count:,} of the games are in an earlier file too, and count once "
        f"(the first: {example}).",
        DataWarning,
        stacklevel=2,
    )
