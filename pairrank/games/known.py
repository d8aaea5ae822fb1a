"""Telling which of some games a history has already."""

from __future__ import annotations

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Ints, Texts
from pairrank.games.joining import join_games
from pairrank.games.overlap import game_keys
from pairrank.games.record import Games
from pairrank.games.repeats import numbered, occurrences

# So many undated games in the same order are no coincidence.
_SURE_RUN = 8


@attrs.frozen(eq=False)
class Known:
    """For each game, whether the history has it.

    A ``conflict`` has the day and sides of a game there, and another result. An ``unsure`` game has
    no date and no id, and equals one there: it may be that game, or a rematch.
    """

    same: Bools
    conflict: Bools
    unsure: Bools


def known_games(history: Games, games: Games) -> Known:
    """Compare by day, sides and result; or by id; or without either, by a run of equal games."""
    days, is_dated = games.date.view(np.int64), ~np.isnat(games.date)
    near = history.take(np.isin(history.date.view(np.int64), np.unique(days)))
    if not len(near):
        return Known(*np.zeros((3, len(games)), bool))
    both, size = join_games([near, games]), len(near)
    keys = game_keys(both, [near, games])
    game, is_new = numbered(keys), np.arange(len(both)) >= size
    has_ids = near.id is not None and games.id is not None
    ids = np.append(near.ids, games.ids)
    if has_ids:
        game = numbered([game, np.where(np.isnat(both.date), ids, "")])
    same = (occurrences([game, occurrences([game, is_new])]) > 0)[size:]
    unsure = np.zeros(len(games), bool)
    if has_ids:
        same |= _same_contest(both, ids, size) & is_dated
    elif not is_dated.all():
        unsure = same & ~is_dated
        run = _run(game[:size][np.isnat(near.date)], game[size:][~is_dated])
        same[~is_dated] = np.arange((~is_dated).sum()) < run
    if games.ordered:  # two orders may share a link, and are the same only if they share all
        same = (np.bincount(games.contest, ~same) == 0)[games.contest]
    meeting = numbered(keys[:3])
    # A stored game that came again, unchanged, explains no further meeting.
    unmatched = meeting[:size][~np.isin(game[:size], game[size:])]
    conflict = np.isin(meeting[size:], unmatched) & is_dated & ~same & (not games.ordered)
    return Known(same, conflict, unsure & ~same)


def _same_contest(both: Games, ids: Texts, size: int) -> Bools:
    """The later rows that share id, day, result and an entity with an earlier one."""
    rows = np.append(both.a.rows, both.b.rows)
    members = np.append(both.a.members, both.b.members)
    seat = numbered([ids[rows], both.date.view(np.int64)[rows], both.outcome[rows], members])
    found = rows[pd.Index(seat).isin(seat[rows < size])]
    return np.asarray(np.bincount(found, minlength=len(both))[size:] > 0)


def _run(earlier: Ints, later: Ints) -> int:
    """How many games ``later`` begins with that lie in ``earlier``, up to the end of either."""
    if not len(earlier):
        return 0
    probe = later[: min(_SURE_RUN, len(earlier))]
    starts = np.arange(len(earlier) - min(_SURE_RUN, len(earlier)) + 1)
    for offset, game in enumerate(probe):
        starts = starts[earlier[starts + offset] == game]
    for start in starts.tolist() if len(later) >= min(_SURE_RUN, len(earlier)) else ():
        length = min(len(earlier) - start, len(later))
        if np.array_equal(earlier[start : start + length], later[:length]):
            return int(length)
    return 0
