"""What identifies each game of several files: its id, day, sides and result, as plain numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pairrank.base.arrays import Ints, Texts
from pairrank.games.attributes import as_texts
from pairrank.games.record import Games
from pairrank.games.repeats import numbered, occurrences
from pairrank.games.sides import Sides

#: The day of a game without a date.
UNDATED = np.iinfo(np.int64).min
#: Starts the name of each column that tells two meetings apart, where both files have it.
APART = "apart: "
#: The one of them that also tells apart two games with one id.
SEASON = APART + "season"
_SEASONS = ("season", "year", "edition")
# Games that differ in such an attribute are two. Others, such as a row's number, prove nothing.
_TELLS_APART = re.compile(
    r"(?i)(?:judge|voter|worker|rater|annotator|user|question|prompt|round|leg|map|board|court"
    r"|title|game|match|gender|sex)"
    r"[ _.]?(?:id|name|no|num|number)?"
)
_NUMBERED_ID = re.compile(r"\d+:")


def identities(games: Games, parts: Sequence[Games]) -> tuple[pd.DataFrame, Ints]:
    """A line for each game or finishing order of the joined parts, and each row's line.

    ``sides`` and ``result`` do not depend on who is listed first; ``home`` does, unless the game is
    neutral. ``id`` is empty where a part has none, or gives it to several games. The columns that a
    part lacks are NaN there.
    """
    a = _lineup(games.a)
    b = _lineup(games.b)
    share = np.where(a < b, games.outcome, 1 - games.outcome).round(9)
    ids, is_cluster = _own_ids(parts, games.ordered)
    columns: dict[str, Any] = {
        "part": np.repeat(np.arange(len(parts)), [len(part) for part in parts]),
        "id": pd.Series(np.where(is_cluster, "", ids), dtype=object),
        "day": games.date.view(np.int64),
        "sides": a + b,
        "home": np.where(games.neutral, 0, a),
        "type": games.type,
        "weight": games.weight,
        "result": numbered([share, games.attributes.get("ending", share)]),
        "points": _points(games),
        APART + "time": np.nan if games.time is None else games.time,
        APART + "cluster": _codes(np.where(is_cluster, ids, "")),
    }
    seasons = [values for name, values in games.attributes.items() if name.lower() in _SEASONS]
    columns[SEASON] = _codes(as_texts(seasons[0])) if seasons else np.nan
    for name in filter(_TELLS_APART.fullmatch, games.attributes):
        columns[APART + name] = _codes(as_texts(games.attributes[name]))
    lines = pd.DataFrame(columns)
    if not games.ordered:
        return lines, np.arange(len(games))
    # Two orders may share a link, and are the same only if they share all.
    line, size = games.contest, games.n_contests
    entrants = pd.DataFrame({"line": np.tile(line, 2), "who": np.append(a, b)}).drop_duplicates()
    lines = lines.iloc[games.first_rows].reset_index(drop=True)
    lines["sides"] = _summed(entrants["who"].to_numpy(), entrants["line"].to_numpy(), size)
    lines["result"] = _summed(numbered([a + b, share]), line, size)
    return lines, line


def joined_ids(parts: Sequence[Games]) -> Texts | None:
    """Files that each count from 1 do not share contests, so the second 7 becomes ``2:7``."""
    if all(part.id is None for part in parts):
        return None
    ids = np.concatenate([_as_typed(part) for part in parts])
    starts = np.cumsum([0, *(part.n_contests for part in parts)])
    contest = np.concatenate([part.contest + at for part, at in zip(parts, starts, strict=False)])
    return distinct_ids(ids, contest)


def distinct_ids(ids: Texts, contest: Ints) -> Texts:
    """The ids, with a number before each if two contests share one."""
    _, first_rows, place = np.unique(contest, return_index=True, return_inverse=True)
    earlier = occurrences([ids[first_rows]])
    if not earlier.any():
        return ids
    return np.asarray((earlier[place] + 1).astype(str).astype(object) + ":" + ids)


def typed_ids(parts: Sequence[Games]) -> Texts:
    """Each row's id as its file gave it."""
    return np.concatenate([_as_typed(part) for part in parts])


def _as_typed(games: Games) -> Texts:
    """The inverse of `distinct_ids`."""
    ids = games.ids
    if not all(map(_NUMBERED_ID.match, ids)):
        return ids
    bare = np.array([text.partition(":")[2] for text in ids], object)
    return bare if (distinct_ids(bare, games.contest) == ids).all() else ids


def _own_ids(parts: Sequence[Games], ordered: bool) -> tuple[Texts, Any]:
    ids, is_cluster = [], []
    for part in parts:
        # The rows of a finishing order always have an id, if only the order's number.
        has_none = part.id is None or (
            ordered and (part.ids == (part.contest + 1).astype(str)).all()
        )
        ids.append(np.full(len(part), "", object) if has_none else _as_typed(part))
        own = pd.Index(ids[-1][ids[-1] != ""], dtype=object)
        is_cluster.append(np.full(len(part), own.has_duplicates and not ordered))
    return np.concatenate(ids), np.concatenate(is_cluster)


def _points(games: Games) -> Any:
    if games.score_a is None or games.score_b is None:
        return np.nan
    high = np.maximum(games.score_a, games.score_b)
    low = np.minimum(games.score_a, games.score_b)
    return np.where(np.isnan(high), np.nan, numbered([high, low]))


def _codes(texts: Texts) -> Any:
    return np.where(texts == "", np.nan, pd.factorize(texts)[0])


def _lineup(sides: Sides) -> Any:
    """A number for each side that does not depend on the order of its members."""
    return pd.util.hash_array(_summed(sides.members, sides.rows, len(sides)))


def _summed(values: Any, groups: Ints, size: int) -> Any:
    sums = np.zeros(size, np.uint64)
    np.add.at(sums, groups, pd.util.hash_array(values.astype(np.int64) + 1))
    return sums
