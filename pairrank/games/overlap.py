"""Counting once the games that several files share. A later file corrects an earlier one."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Ints
from pairrank.base.errors import DataWarning
from pairrank.games.days import in_time_order
from pairrank.games.identity import distinct_ids, identities, typed_ids
from pairrank.games.known import RECENT, Candidates, known_games
from pairrank.games.record import DEFAULT_TYPE, TEAM_SEPARATOR, Games
from pairrank.records.funnel import Funnel

#: The funnel's stage, and its reasons.
STAGE, REPEATED, CORRECTED = "in one file only", "also in an earlier file", "corrected later"


@attrs.frozen(eq=False)
class Overlap:
    """Which rows of joined parts stay, and in what order.

    It marks the later rows that are ``repeated``, and the first row of each game that is a
    ``correction``, or is ``unsure`` and counts as new. ``replaced`` counts the corrected rows.
    """

    rows: Ints
    repeated: Bools
    correction: Bools
    unsure: Bools
    replaced: int


def without_overlap(games: Games, parts: Sequence[Games], *, saved: bool = False) -> Games:
    """The joined parts with each game once, and each day's in time order.

    A game that one part has twice was played twice. With ``saved``, the first part is a model's.
    """
    _warn_of_other_case(parts)
    rows: Ints | None = None
    if _may_overlap(games, parts):
        overlap = find_overlap(games, parts)
        report(overlap, games, parts, games.funnel, saved=saved)
        if len(overlap.rows) < len(games):
            rows = overlap.rows
    rows = in_time_order(games.date, games.time, rows)
    if rows is None:
        return games
    ids = None if games.id is None else distinct_ids(typed_ids(parts)[rows], games.contest[rows])
    return attrs.evolve(games.take(rows), id=ids)


def _warn_of_other_case(parts: Sequence[Games]) -> None:
    """Each file's reader sees only its own names."""
    known: dict[str, set[str]] = {}
    for part in parts if len(parts) > 1 else ():
        own = set(part.entities)
        for name in part.entities:
            spellings = known.get(name.lower(), set())
            if name not in spellings and (others := spellings - own):
                message = (
                    f"{name!r} and an earlier file's {min(others)!r} differ only in case and are "
                    "ranked apart. If they are one, join them with --aliases."
                )
                warnings.warn(message, DataWarning, stacklevel=3)
                return
        for name in part.entities:
            known.setdefault(name.lower(), set()).add(name)


def _may_overlap(games: Games, parts: Sequence[Games]) -> bool:
    days = np.concatenate([np.unique(part.date.view(np.int64)) for part in parts])
    if len(np.unique(days)) < len(days):
        return True
    return games.id is not None and bool((typed_ids(parts) != games.id).any())


def find_overlap(games: Games, parts: Sequence[Games], *, lasting_ids: bool = False) -> Overlap:
    """Add one part after another, so that it makes no difference when a part is added."""
    lines, line = identities(games, parts)
    part = lines["part"].to_numpy()
    candidates = Candidates(lines)
    place = np.arange(len(lines))
    stays = np.ones(len(lines), bool)
    repeated, correction, unsure, replaced = np.zeros((4, len(lines)), bool)
    for number in range(1, len(parts)):
        before = np.flatnonzero(stays & (part < number))
        before = before[np.argsort(place[before], kind="stable")]
        new = np.flatnonzero(part == number)
        old = candidates.among(before, new)
        if not len(old):
            continue
        compared = (lines.iloc[rows] for rows in (old, new, before[-RECENT:]))
        known = known_games(*compared, lasting_ids=lasting_ids)
        is_known = known.place >= 0
        earlier = old[known.place]
        # The later account may mend a type or an attribute, unless it lacks some.
        replaces = known.corrected | (is_known & _is_as_full(parts[number], parts[:number]))
        stays[earlier[replaces]] = False
        stays[new[is_known & ~replaces]] = False
        place[new[replaces]] = place[earlier[replaces]]
        replaced[earlier[known.corrected]] = True
        repeated[new] = is_known & ~known.corrected
        correction[new] = known.corrected
        unsure[new] = known.unsure
    rows = np.flatnonzero(stays[line])
    rows = rows[np.argsort(place[line][rows], kind="stable")]
    is_first = np.zeros(len(games), bool)
    is_first[np.unique(line, return_index=True)[1]] = True
    return Overlap(
        rows,
        repeated[line],
        correction[line] & is_first,
        unsure[line] & is_first,
        int(replaced[line].sum()),
    )


def _is_as_full(later: Games, earlier: Sequence[Games]) -> bool:
    def columns(games: Games) -> set[str]:
        optional = ("id", "series", "score_a", "mentions", "time")
        found = {name for name in optional if getattr(games, name) is not None}
        found |= {"types"} if games.types not in ((), (DEFAULT_TYPE,)) else set()
        found |= {"neutral"} if games.neutral.any() else set()
        found |= set() if games.neutral.all() else {"home"}
        return found | set(games.attributes) | set(games.extra)

    return columns(later) >= set().union(*map(columns, earlier))


def report(
    overlap: Overlap, games: Games, parts: Sequence[Games], funnel: Funnel, *, saved: bool
) -> None:
    """Count and announce what the later parts had in common with the earlier."""
    ends = np.cumsum([len(part) for part in parts])
    earlier = "the model" if saved else "an earlier file"

    def first(rows: Bools) -> str:
        row = int(rows.argmax())
        file = next(iter(parts[int((ends <= row).sum())].funnel.understood), "")
        day = "" if np.isnat(games.date[row]) else str(games.date[row])
        game = games.take(np.array([row]))
        teams = (map(game.entities.__getitem__, side.members) for side in (game.a, game.b))
        return ", ".join(
            filter(None, [file, day, " against ".join(map(TEAM_SEPARATOR.join, teams))])
        )

    messages = []
    if count := int(overlap.repeated.sum()):
        funnel.stage(STAGE, "games").drop(REPEATED, count, first(overlap.repeated))
        messages.append(
            f"{count:,} of the games are in the model already, and were skipped."
            if saved
            else f"The files overlap: {count:,} of the games are in an earlier file too, and count "
            f"once (the first: {first(overlap.repeated)})."
        )
    if count := int(overlap.correction.sum()):
        funnel.stage(STAGE, "games").drop(CORRECTED, overlap.replaced, first(overlap.correction))
        messages.append(
            f"{count:,} of the games are in {earlier} with another result or other details, and "
            f"correct it (the first: {first(overlap.correction)}). A second meeting needs an id "
            "or a time of its own."
        )
    if messages:
        funnel[STAGE].kept = len(overlap.rows)
    if count := int(overlap.unsure.sum()):
        messages.append(
            f"{count:,} of the games look like one in {earlier}, but no date or id shows that "
            f"they are the same. They were added as rematches (the first: {first(overlap.unsure)})."
        )
    for message in messages:
        warnings.warn(message, DataWarning, stacklevel=2)
