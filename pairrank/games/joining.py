"""Several sets of games as one."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from pairrank.base.arrays import Ints
from pairrank.base.errors import InputError
from pairrank.games.attributes import Attributes, as_texts
from pairrank.games.identity import joined_ids
from pairrank.games.overlap import without_overlap
from pairrank.games.record import OPTIONAL_COLUMNS, Games
from pairrank.games.sides import Sides
from pairrank.records.funnel import Funnel


def join_games(parts: Sequence[Games], *, once: bool = False) -> Games:
    """Several sets of games as one.

    Parameters
    ----------
    parts
        Among finishing orders, neutral games are orders of two; other games are refused there.
    once
        Count a game once where several parts have it, as overlapping files do, with the later
        part's result. Put each day's games in the order of their times.

    Returns
    -------
    Games
        The parts one after another, with their funnels added up.

    Examples
    --------
    >>> parts = pairrank.split_by_time(pairrank.simulate(2000, 8).games, train_share=0.5)
    >>> len(pairrank.join_games(parts))
    2000
    """
    if len(parts) == 1:
        return parts[0]
    if any(part.ordered for part in parts):
        parts = [_as_orders(part) for part in parts]
    games = _concatenated(parts)
    return without_overlap(games, parts) if once else games


def _as_orders(games: Games) -> Games:
    if games.ordered:
        return games
    is_whole = np.isin(games.outcome, (1, 0.5)) | np.isnan(games.outcome)
    if not (games.neutral & is_whole).all() or games.n_contests < len(games):
        raise InputError(
            "finishing orders can be joined only with games that list the winner first, each with "
            "an id of its own. Fit the files apart."
        )
    return games


def _concatenated(parts: Sequence[Games]) -> Games:
    entities, entity_codes = _union([part.entities for part in parts])
    types, type_codes = _union([part.types for part in parts])
    funnel = Funnel()
    for part in parts:
        funnel.add(part.funnel)
    games = Games(
        entities=entities,
        a=_joined([part.a for part in parts], entity_codes),
        b=_joined([part.b for part in parts], entity_codes),
        types=types,
        type=np.concatenate([c[part.type] for c, part in zip(type_codes, parts, strict=True)]),
        id=joined_ids(parts),
        kinds={name: kind for part in parts for name, kind in part.kinds.items()},
        extra={
            name: np.concatenate([p.extra.get(name, np.full(len(p), np.nan)) for p in parts])
            for name in sorted({name for part in parts for name in part.extra})
        },
        attributes=_attributes(parts),
        funnel=funnel,
        ordered=any(part.ordered for part in parts),
        **{
            name: _filled([getattr(part, name) for part in parts], list(map(len, parts)), missing)
            for name, missing in OPTIONAL_COLUMNS.items()
        },
        **{
            name: np.concatenate([getattr(part, name) for part in parts])
            for name in ("outcome", "weight", "date", "neutral")
        },
    )
    return games if all(len(part) for part in parts) else games.take(np.arange(len(games)))


def _attributes(parts: Sequence[Games]) -> Attributes:
    each, sizes = [part.attributes for part in parts], [len(part) for part in parts]
    columns = {name: partial(_attribute, name, each, sizes) for one in each for name in one}
    return Attributes(columns, max(one.depth for one in each) + 1)


def _attribute(name: str, each: Sequence[Attributes], sizes: Sequence[int]) -> Any:
    """An attribute that is text in any part is text in all."""
    columns = [one.get(name) for one in each]
    if all(column is None or column.dtype != object for column in columns):
        return _filled(columns, sizes, np.nan)
    return _filled([None if column is None else as_texts(column) for column in columns], sizes, "")


def _filled(columns: Sequence[Any], sizes: Sequence[int], missing: Any) -> Any:
    """A column that only some parts have, or ``None`` if none has it."""
    kind = next((column.dtype for column in columns if column is not None), None)
    if kind is None:
        return None
    pairs = zip(columns, sizes, strict=True)
    return np.concatenate([np.full(size, missing, kind) if c is None else c for c, size in pairs])


def _union(lists: Sequence[tuple[str, ...]]) -> tuple[tuple[str, ...], list[Ints]]:
    number = {name: k for k, name in enumerate(sorted({name for part in lists for name in part}))}
    return tuple(number), [np.array([number[name] for name in part], np.int32) for part in lists]


def _joined(sides: Sequence[Sides], codes: Sequence[Ints]) -> Sides:
    members = [code[side.members] for side, code in zip(sides, codes, strict=True)]
    return Sides.from_sizes(np.concatenate(members), np.concatenate([s.sizes for s in sides]))
