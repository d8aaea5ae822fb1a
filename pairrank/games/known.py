"""Telling which games of a later file the earlier ones have, as they are or with another result.

A game is known by its id, if the files agree on what their ids mean. Otherwise it is known by its
day and sides, if the same sides seldom meet twice a day. Where they often do, or without dates, a
whole day or a run of games must come again.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Ints
from pairrank.games.identity import APART, SEASON, UNDATED
from pairrank.games.repeats import numbered, occurrences

# Up to this share of rematches on one day, a day and two sides name a game.
_FEW_REMATCHES = 0.05
# Shared ids are the same games if no more than this share of them say otherwise.
_FEW_DISAGREEMENTS = 0.2
# A run of games comes again with up to this share of corrections, and this chance of coincidence.
_FEW_CORRECTIONS, _COINCIDENCE = 0.05, 0.001
_PROBE, _MOST_STARTS = 8, 20
# A game is put off by no more days than this. Later, its id is that of next year's.
_LONGEST_DELAY = 270
#: So many games are a sample of a history.
RECENT = 5_000
_FIRST_OF_A_COUNT = re.compile(r"\D*0*[01]")
_NUMBERS_GAMES = re.compile(f"(?i){APART}(?:game|match)")
# So many rematches seldom all repeat their result.
_FEWEST_RENUMBERED = 12


@attrs.frozen(eq=False)
class Known:
    """For each later game, the place of the earlier one that it is, or -1.

    A ``corrected`` one differs from it. An ``unsure`` one is taken as new, but looks like an old.
    """

    place: Ints
    corrected: Bools
    unsure: Bools


class Candidates:
    """Finds the few old games that new ones can be, so that many files cost little more."""

    def __init__(self, lines: pd.DataFrame) -> None:
        self._day, self._id = (pd.factorize(lines[name])[0] for name in ("day", "id"))
        self._has_day = (lines["day"] != UNDATED).to_numpy()
        self._has_id = (lines["id"] != "").to_numpy()
        self._sides = lines["sides"].to_numpy()
        self._game = self._sides + lines["result"].to_numpy().astype(np.uint64)

    def among(self, old: Ints, new: Ints) -> Ints:
        """Those of the same day or id. Without dates, all, unless no run can come again."""
        is_near = np.zeros(len(old), bool)
        for codes, has_one in ((self._day, self._has_day), (self._id, self._has_id)):
            is_wanted = np.zeros(len(codes), bool)
            is_wanted[codes[new[has_one[new]]]] = True
            is_near |= is_wanted[codes[old]]
        if not self._has_day[new].all():
            is_quick = len(old) <= max(RECENT, 2 * len(new))
            if is_quick or any(self._may_recur(old[::step], new[::step]) for step in (1, -1)):
                is_near |= ~self._has_day[old]
        return old[is_near]

    def _may_recur(self, old: Ints, new: Ints) -> bool:
        starts = _starts(self._game[old], self._game[new], self._sides[old], self._sides[new])
        return bool((starts < len(old) - 1).any())


def known_games(
    old: pd.DataFrame, new: pd.DataFrame, recent: pd.DataFrame, *, lasting_ids: bool = False
) -> Known:
    """Compare two sets of `identities`. With ``lasting_ids``, two ids are two games.

    The ``recent`` ones before the new show how often the same sides meet twice a day.
    """
    games = _Comparison(old, new)
    place, unsure = _by_id(games, None if lasting_ids else recent)
    has_ids = (
        bool((recent["id"] != "").any() or (old["id"] != "").any()) & (new["id"] != "").to_numpy()
    )
    lasting_ids &= not _FIRST_OF_A_COUNT.fullmatch(new["id"].iloc[0])
    is_open = ~(has_ids & (lasting_ids or (place >= 0).any()))
    is_rare = _rematches_are_rare(recent, new, games.apart)

    def claim(found: Ints, allowed: Bools | bool = True) -> None:
        free = (place < 0) & is_open & allowed & (found >= 0) & ~np.isin(found, place)
        place[free] = found[free]

    equal = _paired(*games.game)
    is_dated = games.day[1] != UNDATED
    is_whole_day = _on_equal_days(games, equal)
    trusts_days = is_dated & (is_whole_day.any() | (is_rare & ~has_ids))
    claim(equal, trusts_days)
    if not trusts_days.all() and (equal >= 0).any():
        claim(_by_run(games))
    meeting = _by_meeting(games, place)
    claim(meeting, trusts_days & ~has_ids & (is_rare | _on_equal_days(games)))
    is_known = place >= 0
    is_alike = equal >= 0
    if is_alike.all() and 2 * len(new) >= len(old):  # perhaps the same file in another order
        unsure |= is_open
    elif is_rare:
        unsure |= is_open & is_alike & (is_dated | (is_alike.mean() >= 0.5))
    unsure |= is_open & (meeting >= 0) & is_dated & is_rare
    unsure |= is_open & games.renumbered
    return Known(place, is_known & (games.game[0][place] != games.game[1]), unsure & ~is_known)


class _Comparison:
    """Numbers for the old games and for the new, equal where the games agree in that respect."""

    def __init__(self, old: pd.DataFrame, new: pd.DataFrame) -> None:
        self.old, self.new = old, new
        self.day = old["day"].to_numpy(), new["day"].to_numpy()
        near = old[np.isin(*self.day)]
        near = near if len(near) else old
        shared = [str(name) for name in new if new[name].notna().any() and near[name].notna().any()]
        self.apart = [name for name in shared if name.startswith(APART)]
        self._results = ["result", "points"] if "points" in shared else ["result"]
        #: The new games that are an old one but for a number, where too few are so to be sure.
        self.renumbered = np.zeros(len(new), bool)
        for name in list(filter(_NUMBERS_GAMES.match, self.apart)):
            self._doubt_numbers(name)
        self.game = self.key("day", "sides", "weight", *self._results, *self.apart)

    def _doubt_numbers(self, name: str) -> None:
        """Each export may number its games anew. True rematches would not all end alike."""
        if self.old[name].duplicated().any() or self.new[name].duplicated().any():
            return
        others = [other for other in self.apart if other != name]
        has_met = np.isin(*self.key("day", "sides", *others)[::-1])
        has_met &= (self.day[1] != UNDATED) & ~np.isin(*self.key("day", "sides", name)[::-1])
        keys = self.key("day", "sides", "home", *self._results, *others)
        is_alike = has_met & (_paired(*keys) >= 0)
        if is_alike.sum() < (1 - _FEW_CORRECTIONS) * has_met.sum():
            return
        if is_alike.sum() >= _FEWEST_RENUMBERED:
            self.apart = others
        else:
            self.renumbered |= is_alike

    def has_other_result(self, place: Ints) -> Bools:
        old, new = self.key("sides", *self._results)
        return np.asarray(old[place] != new)

    def key(self, *names: str) -> tuple[Ints, Ints]:
        key = numbered([np.append(self.old[name], self.new[name]) for name in names])
        return key[: len(self.old)], key[len(self.old) :]


def _by_id(games: _Comparison, recent: pd.DataFrame | None) -> tuple[Ints, Bools]:
    """The old game with each new one's id, unless each file numbers or names its own.

    Without the ``recent`` games, an id outlasts any change of date and result.
    """
    ids = games.new["id"].to_numpy()
    place = np.full(len(ids), -1)
    if (ids == "").all():
        return place, np.zeros(len(ids), bool)
    for names in (["id", "sides", "day"], ["id", "sides"], ["id"]):
        place = np.where((place < 0) & (ids != ""), _last(*games.key(*names)), place)
    if recent is not None:
        place[_is_another_edition(games, place)] = -1
    is_shared = place >= 0
    same_sides, same_day, same_voter = (
        is_shared & (old[place] == new)
        for old, new in (games.key("sides"), games.day, games.key("sides", *games.apart))
    )
    agrees, chance = same_sides, 0.0
    if _FIRST_OF_A_COUNT.fullmatch(ids[0]) or _are_used_again(games, place, recent):
        is_dated = games.day[1] != UNDATED
        same_game = is_shared & (games.game[0][place] == games.game[1])
        agrees = np.where(is_dated, same_voter & same_day, same_game)
        if not is_dated.any():
            chance = float(np.sum((np.bincount(games.game[1]) / len(ids)) ** 2))
    agreeing = agrees.sum()
    others = is_shared.sum() - agreeing
    most = max(1, _FEW_DISAGREEMENTS * (1 - chance) * is_shared.sum())
    if others > min(most, agreeing / 2):
        return np.full(len(ids), -1), same_voter & same_day
    place[~(same_sides | same_day) | (occurrences([place]) > 0)] = -1
    return place, np.zeros(len(ids), bool)


def _is_another_edition(games: _Comparison, place: Ints) -> Bools:
    """A race keeps its name from year to year. A mended year leaves the result as it was."""
    old_day, new_day = games.day[0][place], games.day[1]
    is_dated = (old_day != UNDATED) & (new_day != UNDATED)
    is_far = (place >= 0) & is_dated & (abs(new_day - old_day) > _LONGEST_DELAY)
    is_far &= (is_far & games.has_other_result(place)).any()
    old_season, new_season = games.old[SEASON].to_numpy()[place], games.new[SEASON].to_numpy()
    is_other_season = abs(old_season - new_season) > 0
    return np.asarray(is_far | is_other_season)


def _are_used_again(games: _Comparison, place: Ints, recent: pd.DataFrame | None) -> bool:
    """Whether most ids come again on other games. Corrections touch few, and new exports agree."""
    is_shared = place >= 0
    if recent is None or 2 * is_shared.sum() < recent["id"].nunique():
        return False
    other_result = is_shared & games.has_other_result(place)
    other_day = is_shared & (games.day[0][place] != games.day[1])
    has_days = (games.day[0][place] != UNDATED) & (games.day[1] != UNDATED)
    old_voter, new_voter = games.key("sides", *games.apart)
    other_voter = is_shared & (old_voter[place] != new_voter)
    differing = (np.where(has_days, other_day, other_result) | other_voter).sum()
    return bool(other_result.any() and differing > max(1, is_shared.sum() / 2))


def _rematches_are_rare(old: pd.DataFrame, new: pd.DataFrame, apart: Sequence[str]) -> bool:
    samples = [one.tail(RECENT) for one in (old, new)]
    rematches = sum(one.duplicated(["day", "sides", "weight", *apart]).sum() for one in samples)
    return bool(rematches <= max(1, _FEW_REMATCHES * sum(map(len, samples))))


def _on_equal_days(games: _Comparison, equal: Ints | None = None) -> Bools:
    """The new games of each day with as many old ones, and for which all are ``equal`` to one."""
    old, new = games.key("day")
    size = max(old.max(), new.max()) + 1
    counts = np.bincount(new, minlength=size)
    is_equal = counts == np.bincount(old, minlength=size)
    if equal is not None:
        is_equal &= counts == np.bincount(new, equal >= 0, size)
    return np.asarray(is_equal[new] & (games.day[1] != UNDATED))


def _by_meeting(games: _Comparison, place: Ints) -> Ints:
    """The old game with a new one's day and sides, where each is the only one left over."""
    old, new = games.key("day", "sides", "home", "type", "weight", *games.apart)
    old = old.copy()
    old[place[place >= 0]] = -1
    new = np.where(place < 0, new, -2)
    is_single = ~pd.Index(new).duplicated(keep=False)
    return np.where(is_single, _last(np.where(pd.Index(old).duplicated(False), -1, old), new), -1)


def _by_run(games: _Comparison) -> Ints:
    """The old games that the new begin with, or end with in a file that has the latest first."""
    sides = games.key("day", "sides")
    size = len(games.old)
    day = games.key("day")[0]
    # A short history has not shown all that can happen.
    possible = np.bincount(day)[day] + games.old["sides"].nunique() ** 2
    chance = np.bincount(games.game[0])[games.game[0]] / possible
    place = np.full(len(games.new), -1)
    for step in (1, -1):
        keys = [key[::step] for key in (*games.game, *sides)]
        start, length = _run(chance[::step], *keys)
        if length:
            place[::step][:length] = np.arange(size)[::step][start : start + length]
            break
    return place


def _starts(old: Any, new: Any, old_sides: Any, new_sides: Any) -> Ints:
    """The places in ``old`` from which it goes on as ``new`` begins, or ends."""

    def agreeing(starts: Ints, known: Any, probe: Any) -> Ints:
        for offset, value in enumerate(probe):
            at = starts + offset
            starts = starts[(at >= len(known)) | (known[np.minimum(at, len(known) - 1)] == value)]
        return starts

    starts = agreeing(np.flatnonzero(old_sides == new_sides[0]), old_sides, new_sides[:_PROBE])
    # Among few entities only the results tell places apart.
    return agreeing(starts, old, new[: 4 * _PROBE]) if len(starts) > _MOST_STARTS else starts


def _run(chance: Any, old: Ints, new: Ints, old_sides: Ints, new_sides: Ints) -> tuple[int, int]:
    """Where in ``old`` the start of ``new`` lies, and its length up to the end of either.

    ``chance`` is that of each old game on its day, by which a run could be a coincidence.
    """
    starts = _starts(old, new, old_sides, new_sides)
    for start in starts[:_MOST_STARTS].tolist():
        length = min(len(old) - start, len(new))
        run = slice(start, start + length)
        differs = old[run] != new[:length]
        if (old_sides[run] != new_sides[:length]).any() or differs.mean() > _FEW_CORRECTIONS:
            continue
        # In a sorted file equal games follow one another, so only a change is evidence.
        changes = chance[run][~differs & (np.diff(old[run], prepend=-1) != 0)]
        if np.log(changes).sum() + np.log(len(old)) < np.log(_COINCIDENCE):
            return start, length
    return 0, 0


def _paired(old: Ints, new: Ints) -> Ints:
    """The place of the first, second, ... old entry with each key, for its first, second, ..."""
    turn = np.append(occurrences([old]), occurrences([new]))
    key = numbered([np.append(old, new), turn])
    return _last(key[: len(old)], key[len(old) :])


def _last(old: Ints, new: Ints) -> Ints:
    """The place of the last old entry with each new one's key, or -1."""
    places = np.flatnonzero(~pd.Index(old).duplicated(keep="last"))
    return np.append(places, -1)[pd.Index(old[places]).get_indexer(pd.Index(new))]
