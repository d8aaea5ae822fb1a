"""How each row of an event did: its place, checked against who won, and its team."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.names import folded
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.codes import how_to_say, translated
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.places import ABSENT, UNFINISHED, read_places, settle_zeros
from pairrank.games.parsing.result_columns import says_who_won
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import says
from pairrank.tables.table import Table
from pairrank.tables.texts import quoted

#: The roles that say how a row did, without giving it a place.
ROLES = ("outcome", "winner", "best")
_FOR_THE_ROW = (
    verdicts.known_words("winner", "loser", vocabulary.WINNER, "outcome", {"w"})
    | {"victory": 1.0, "defeat": 0.0}
    | dict.fromkeys("ab", verdicts.UNREAD)
)
_CHOICES = vocabulary.BEST.a | vocabulary.BEST.b | {"choice", "response", "bw", "bws"}
#: A column that fits this share of the events means what it seems to, and the rest are damaged.
_MOST_EVENTS = 0.8


def add_results(sample: Sample, roles: Roles) -> None:
    """Find a column that says whether the row won, or two that mark the best and the worst."""
    # The winners of an event may be named as its one team, and the losers as its other.
    taken = [name for role, name in roles.columns.items() if role != "team"]
    free = [name for name in sample.columns if name not in taken]
    if not roles.named.isdisjoint(ROLES):
        return
    for _, best, worst in vocabulary.marked_pairs(free, vocabulary.BEST):
        if sample.values(best) and sample.has_flags(best) and sample.has_flags(worst):
            roles.columns |= {"best": best, "worst": worst}
            return
    for name in free:
        marks = sample.values(name)
        if says(name, _CHOICES) and (
            marks == {"-1", "0", "1"} or {-1, 1} <= set(map(_mark, marks))
        ):
            roles.columns |= {"best": name, "worst": name}
            return
    names = [sample.values(roles[role]) for role in ("entrant", "team") if role in roles]
    for name in [name for name in free if says_who_won(name)]:
        is_other = name != roles.columns.get("team") and not sample.has_flags(name)
        if is_other and sample.mostly(name, set().union(*names).__contains__):
            roles.columns["winner"] = name
            return
        if sample.mostly(name, lambda text: _share(text) != verdicts.UNREAD):
            roles.columns["outcome"] = name
            return


def read(table: Table, roles: Roles, kind: str, event: Ints, job: Job) -> tuple[Floats, str] | None:
    """Each row's place and how it was found, if any column says. The winners come first."""
    if job.predicting and "team" in roles:
        return None
    stated = None if job.predicting else _stated(table, roles, event, job)
    if "place" not in roles:
        return stated
    column = roles["place"]
    place = read_places(table, [column], job, kind)[:, 0]
    if kind == "place":
        place = settle_zeros(table, place, event)
    if stated is None:
        if kind != "place":
            best = "lowest" if kind == "time" else "highest"
            warn(table, f"no column gives places, so the {best} {column!r} wins.")
        return place, f"{kind} {column!r}"
    result, how = stated
    if "team" in roles and _is_shared(table, roles, event, result).mean() >= _MOST_EVENTS:
        is_of_players = _is_shared(table, roles, event, place).mean() < _MOST_EVENTS
        if is_of_players:
            return np.where(place == ABSENT, ABSENT, result), how
    is_off = _is_contradicted(event, place, result)
    if is_off.any():
        cause = f"{column!r} does not put the winners first, in {is_off.sum():,} of the events"
        warn(
            table, f"{cause}, as in row {table.row(int(is_off[event].argmax()))}, so {how} counts."
        )
        is_off |= is_off.mean() > 1 - _MOST_EVENTS
    return np.where(is_off[event] & (place != ABSENT), result, place), f"{kind} {column!r}; {how}"


def read_teams(table: Table, roles: Roles, event: Ints, place: Floats) -> Ints | None:
    """Each row's team, where team-mates share their result. Otherwise the column loses its role."""
    if "team" not in roles:
        best = pd.Series(np.where(place == ABSENT, np.nan, place)).groupby(event).transform("min")
        has_winners = np.bincount(event, place == best.to_numpy()) > 1
        if (
            "team" not in roles.named
            and len(has_winners) > 2
            and has_winners.mean() >= _MOST_EVENTS
        ):
            cause = "several share the first place in most events, and were taken to have tied"
            warn(table, f"{cause}. If they are a team, name what they share with --team.")
        return None
    column, team = roles["team"], _teams(table, roles, event)
    is_shared = _is_shared(table, roles, event, place)
    has_mates = len(np.unique(team)) < len(team)
    if has_mates and ("team" in roles.named or is_shared.mean() >= _MOST_EVENTS):
        if not is_shared.all():
            cause = f"those of one {column!r} have different results in this event"
            row = int((~is_shared)[event].argmax())
            raise table.error(row, f'{cause}. To rank each alone, pass --team ""')
        return team
    if has_mates:
        cause = f"those of one {column!r} have results of their own, so each is ranked alone"
        warn(table, f'{cause}. Pass --team "" to confirm it.')
    del roles.columns["team"]
    return None


def _stated(table: Table, roles: Roles, event: Ints, job: Job) -> tuple[Floats, str] | None:
    """Places from 1 for a win to 3 for a loss."""
    if "best" in roles and roles["best"] == roles.columns.get("worst"):
        codes, texts = table.coded(roles["best"])
        if any(marks := list(map(_mark, texts))):
            place = 2.0 - np.array(marks)[codes]
            return place, f"the best and worst choices, as {roles['best']!r} names them"
        place = 2 - np.sign(np.nan_to_num(table.numbers(roles["best"])))
        return place, f"the best and worst choices, as 1 and -1 in {roles['best']!r}"
    if "best" in roles:
        place = np.where(table.flags(roles["best"]), 1.0, 2.0)
        place += table.flags(roles["worst"]) if "worst" in roles else 0
        return place, f"the best and worst choices, as {roles['best']!r} marks them"
    role = next((role for role in ROLES if role in roles), None)
    if role is None:
        return None
    column = roles[role]
    table = translated(table, column, job.settings, job.stage)
    codes, texts = table.coded(column)
    share = np.array(list(map(_share, texts)))[codes]
    if role == "winner":
        cells = table.texts(column)
        named = [table.texts(roles[name]) == cells for name in ("entrant", "team") if name in roles]
        is_name = np.logical_or.reduce(named) & (cells != "")
        has_a_winner = (np.bincount(event, is_name) > 0)[event]
        is_undecided = np.isnan(share) | (share == 0.5)
        share = np.where(has_a_winner, is_name, np.where(is_undecided, share, verdicts.UNREAD))
    if (unread := (share == verdicts.UNREAD) & (table.texts(roles["entrant"]) != "")).any():
        row = int(unread.argmax())
        hint = how_to_say([texts[k] for k in np.unique(codes[unread])], "win, loss or draw")
        fault = "names nobody of this event" if role == "winner" else "is no win, loss or draw"
        cause = f"{quoted(texts[codes[row]])} in column {column!r} {fault}.{hint}"
        raise table.error(row, cause)
    return 3 - 2 * share, f"the result in {column!r}"


def _mark(text: str) -> int:
    """1 for a word for the best, -1 for the worst, and otherwise 0."""
    return (text.lower() in vocabulary.BEST.a) - (text.lower() in vocabulary.BEST.b)


def _share(text: str) -> float:
    """A score such as 2-1 does not say whose it is."""
    share = verdicts.meaning(text, _FOR_THE_ROW, "outcome")
    is_whole = share in (0, 0.5, 1) or np.isnan(share)
    return share if is_whole and not verdicts.score(text) else verdicts.UNREAD


def _teams(table: Table, roles: Roles, event: Ints) -> Ints:
    """Numbers the teams of all events. Whoever has none is a team of one."""
    codes, texts = table.coded(roles["team"])
    team = pd.factorize(np.array(list(map(folded, texts)), object))[0][codes]
    team = np.where(table.missing(roles["team"]), len(table) + np.arange(len(table)), team)
    return pd.factorize(event * np.int64(2 * len(table)) + team)[0]


def _is_shared(table: Table, roles: Roles, event: Ints, place: Floats) -> Bools:
    """For each event, whether all who have a place have their team's place."""
    known = np.where(place == ABSENT, np.nan, place)
    by_team = pd.Series(known).groupby(_teams(table, roles, event))
    differs = (by_team.transform("max") > by_team.transform("min")).to_numpy()
    return np.asarray(np.bincount(event, differs) == 0)


def _is_contradicted(event: Ints, place: Floats, result: Floats) -> Bools:
    """For each event, whether someone who lost is placed as well as a winner."""
    place = np.where(np.isnan(place), UNFINISHED, place)
    started = place != ABSENT
    last_winner = pd.Series(np.where(started & (result == 1), place, np.nan)).groupby(event).max()
    first_loser = pd.Series(np.where(started & (result == 3), place, np.nan)).groupby(event).min()
    return np.array(last_winner >= first_loser)
