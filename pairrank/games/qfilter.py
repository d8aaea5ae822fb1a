"""The paper's Q-filter, which trims a network to its dense core."""

from __future__ import annotations

import math

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import SettingError
from pairrank.games.record import Games
from pairrank.games.sides import Sides


def q_filter(games: Games, q: float) -> Games:
    """Remove all the entities with the fewest games, again and again, until games / entities >= q.

    A team plays on without a removed member, and a game goes when one of its sides is empty.
    Filter training games only: the test games must not decide who stays.

    Parameters
    ----------
    games
        The training games.
    q
        The games for each entity that must be reached (the paper's Q).

    Returns
    -------
    The dense core, with the losses counted in its funnel.

    Examples
    --------
    >>> core = pairrank.q_filter(pairrank.simulate(5000, 500, skew=1).games, 30)
    >>> len(core) / len(core.entities) >= 30
    True
    """
    if not q > 0:
        raise SettingError(f"Q must be positive, not {q}.")
    if games.ordered:
        raise SettingError("The Q-filter cannot trim finishing orders. Use --min-games instead.")
    size, highest = len(games.entities), 0.0
    rows, a, b, weight = np.arange(len(games)), games.a, games.b, games.weight
    while len(rows):
        played = _played(a, weight, size) + _played(b, weight, size)
        ratio = weight.sum() / np.count_nonzero(played)
        if ratio >= q:
            break
        highest = max(highest, ratio)
        staying = played > played[played > 0].min()
        a, b = _only(a, staying), _only(b, staying)
        left = np.flatnonzero((a.sizes > 0) & (b.sizes > 0))
        rows, a, b, weight = rows[left], a.take(left), b.take(left), weight[left]
    else:
        reachable = math.floor(highest * 100) / 100
        raise SettingError(
            f"No part of these games reaches Q = {q:g}. The highest is {reachable:g}."
        )
    trimmed = attrs.evolve(games.take(rows), entities=games.entities, a=a, b=b)
    trimmed, funnel = trimmed.take(np.arange(len(rows))), games.funnel.copy()
    stage = funnel.stage(f"at Q = {q:g}", "games")
    stage.keep(len(rows))
    stage.drop("a side has too few games", len(games) - len(rows))
    stage.note("entities", len(trimmed.entities))
    return attrs.evolve(trimmed, funnel=funnel)


def _played(side: Sides, weight: Floats, size: int) -> Floats:
    return np.bincount(side.members, side.per_member(weight), size).astype(float)


def _only(side: Sides, staying: Bools) -> Sides:
    kept = staying[side.members]
    return Sides.from_sizes(side.members[kept], np.bincount(side.rows[kept], None, len(side)))
