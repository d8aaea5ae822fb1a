"""Contests of several files or runs as one list, by the rules for games."""

from __future__ import annotations

import datetime as dt
import itertools
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from operator import itemgetter

import attrs
import numpy as np

from pairrank.games.joining import join_games
from pairrank.games.overlap import find_overlap, report
from pairrank.games.pairing import lineups, paired
from pairrank.games.record import Games
from pairrank.records.contests import Contest
from pairrank.records.funnel import Funnel

# As `Table.place` writes it, perhaps with what `with_distinct_ids` adds.
_PLACE = re.compile(r".*, row \d+(?: \(\d+\))?")
_COPY = re.compile(r" \(\d+\)$")


def by_file(contests: Sequence[Contest]) -> list[Sequence[Contest]]:
    """The contests of each file, as far as their source says."""
    return [list(part) for _, part in itertools.groupby(contests, lambda contest: contest.file)]


def contests_once(
    parts: Sequence[Sequence[Contest]],
    funnel: Funnel,
    *,
    saved: bool = False,
    files: Collection[str] = (),
    aliases: Mapping[str, str] | None = None,
) -> list[Contest]:
    """The parts in order, where a later contest takes the place of an earlier one that it is.

    An id that is a row's place, or holds one of the ``files``' names, identifies nothing. A contest
    with an id and a ``file`` is left to the domain, and so is one that was saved before its known
    end. Names are compared through the ``aliases``.
    """
    parts = [part for part in parts if part]
    if len(parts) < 2:
        return [contest for part in parts for contest in part]
    every = [(number, contest) for number, part in enumerate(parts) for contest in part]
    is_open = [number and (not c.file or _PLACE.fullmatch(c.id)) for number, c in every]
    if any(is_open):
        ends = {c.id: c.date for c in parts[0] if c.date and c.outcome is not None}
        views = [
            _view(part, [_identity(c, n, files, ends) for c in part], aliases or {})
            for n, part in enumerate(parts)
        ]
        games = join_games(views)
        overlap = find_overlap(games, views, lasting_ids=True)
        report(overlap, games, views, funnel, saved=saved)
        every = [every[row] for row in overlap.rows]
    return _apart(every)


def with_distinct_ids(parts: Sequence[Sequence[Contest]]) -> list[Contest]:
    """All the contests of the parts, of which no two share an id."""
    return _apart([(number, contest) for number, part in enumerate(parts) for contest in part])


def _apart(contests: Sequence[tuple[int, Contest]]) -> list[Contest]:
    """Rows with one id are one contest, so an id that an earlier part has becomes ``7 (2)``."""
    names: dict[tuple[int, str], str] = {}
    taken: set[str] = set()
    copies: Counter[str] = Counter()
    for part, own in sorted(dict.fromkeys((n, c.id) for n, c in contests), key=itemgetter(0)):
        name = own
        while name in taken:
            bare = _COPY.sub("", own)
            copies[bare] += 1
            name = f"{bare} ({copies[bare] + 1})"
        taken.add(name)
        names[part, own] = name
    return [
        c if names[n, c.id] == c.id else attrs.evolve(c, id=names[n, c.id]) for n, c in contests
    ]


def _identity(
    contest: Contest, part: int, files: Collection[str], ends: Mapping[str, dt.date]
) -> str:
    """The id to compare: empty if it has none of its own, and unique if it is the domain's case."""
    if _PLACE.fullmatch(contest.id) or any(name in contest.id for name in files):
        return ""
    end = ends.get(contest.id)
    is_old_copy = contest.outcome is None and contest.date and end and contest.date < end
    return (
        f"{contest.id}, part {part} alone" if part and (contest.file or is_old_copy) else contest.id
    )


def _view(contests: Sequence[Contest], ids: Sequence[str], aliases: Mapping[str, str]) -> Games:
    """The contests as games to compare."""
    games = lineups(contests, aliases, Funnel(), keep_all=True, details=[()] * len(contests))
    if aliases:  # as a fit's own games have them: each entity once
        games = paired(attrs.evolve(games, id=None), "teams", keep_all=True)
    funnel = Funnel(understood={contests[0].file: ""} if contests[0].file else {})
    return attrs.evolve(games, id=np.array(ids, object), funnel=funnel, series=None)
