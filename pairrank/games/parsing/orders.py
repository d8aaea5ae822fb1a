"""Finishing orders as chains: each entrant against the next, with 0.5 for a shared place."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import SettingError
from pairrank.games.attributes import Attributes, Column, named_columns
from pairrank.games.parsing import leftovers
from pairrank.games.parsing.draft import Draft, Job
from pairrank.games.parsing.entries import Entries
from pairrank.games.parsing.lineups import read_lineups, taken
from pairrank.games.parsing.places import ABSENT, UNFINISHED
from pairrank.games.parsing.roles import ORDERS
from pairrank.games.parsing.unused import read_attributes
from pairrank.games.plain import BEST_WORST, TEAM_SEPARATOR
from pairrank.games.repeats import occurrences
from pairrank.tables.table import Table

_OF_AN_EVENT = ("type", "weight", "series")
#: Now and then a driver has two cars. More repeats than this mean that events were merged.
_REPEATED_SHARE = 0.02


def order_draft(table: Table, entries: Entries, job: Job) -> Draft:
    """The chains of all events with two entrants or more."""
    roles = entries.roles
    results = ("outcome", "winner") if entries.are_rows else ()
    for role in sorted(roles.typed - {*ORDERS, *_OF_AN_EVENT, *results, "date", "id", "time"}):
        if role in roles:
            raise SettingError(
                f"--{role.replace('_', '-')} can have no effect on finishing orders."
            )
    roles.columns.pop("neutral", None)
    place = np.where(np.isnan(entries.place), UNFINISHED, entries.place)
    steps = np.diff(entries.event)
    is_sorted = ((steps > 0) | ((steps == 0) & (place[1:] >= place[:-1]))).all()
    order: Ints = np.arange(len(place)) if is_sorted else np.lexsort((place, entries.event))
    order = order[_entered(table, entries, order, place[order], job)]
    is_read = np.bincount(entries.row[order], None, len(table)) > 0
    entered = order
    if entries.team is not None:
        entries, order = _as_teams(entries, entries.team, order)
    event, place = entries.event[order], place[order]
    link = np.flatnonzero(event[:-1] == event[1:])
    ahead, behind = order[link], order[link + 1]
    outcome = np.where(place[link] == place[link + 1], 0.5, 1.0)
    outcome[~_has_a_winner(event, place)[link]] = np.nan
    row, next_row = entries.row[ahead], entries.row[behind]
    if entries.are_rows:
        _check_shared(table, entries, row, next_row)
        roles.named |= {"time"}  # the rows of an event must stay together
        events = int(np.count_nonzero(np.bincount(event[link])))
        job.stage.note("finishing orders" if entries.team is None else "contests of teams", events)
    labels = entries.labels or [str(k + 1) for k in range(int(entries.event.max(initial=0)) + 1)]
    names = taken(entries.name, ahead), taken(entries.name, behind)
    columns = read_attributes(table, set(roles.columns.values()), job)
    covariates = named_columns(job.settings, table.columns, covariates_only=True)
    if not job.predicting:
        leftovers.report_orders(table, roles, columns, job.settings)
    links: dict[str, Any] = {
        name: partial(_linked, columns, name, entries, (ahead, behind), name in covariates)
        for name in columns
    }
    if entries.are_choices:
        links[BEST_WORST] = np.ones(len(link))
    # Two teams make an ordinary game, which every model takes.
    is_ordered = entries.team is None or bool((np.bincount(event) > 2).any())
    for name in covariates if entries.are_rows else ():
        if name in columns and (missing := np.isnan(columns[name][entered]).sum()):
            job.stage.note(f"without {name!r}, given their event's mean", missing)
    return Draft(
        table=table.take(row),
        roles=roles,
        lineups=read_lineups(*names, keep_overlap=True),
        outcome=outcome,
        neutral=np.broadcast_to(True, len(link)),
        attributes=Attributes(links),
        understood=entries.understood,
        id=np.array(labels, object)[event[link]],
        fields={"ordered": is_ordered},
        kept=int(is_read.sum()),
    )


def _as_teams(entries: Entries, team: Ints, order: Ints) -> tuple[Entries, Ints]:
    """The entries under the names of their whole teams, and the first of each team."""
    members = defaultdict(list)
    for own, code in zip(team[order].tolist(), entries.name[0][order].tolist(), strict=True):
        members[own].append(entries.name[1][code])
    names = [TEAM_SEPARATOR.join(members.get(own, ())) for own in range(team.max() + 1)]
    first = np.sort(np.unique(team[order], return_index=True)[1])
    return attrs.evolve(entries, name=(team, names)), order[first]


def _has_a_winner(event: Ints, place: Floats) -> Bools:
    return (np.bincount(event, np.isfinite(place)) > 0)[event]


def _entered(table: Table, entries: Entries, order: Ints, place: Floats, job: Job) -> Bools:
    """Which of the sorted entries stay. The others are counted."""
    event, rows = entries.event[order], table.take(entries.row[order])
    name = pd.factorize(np.array(entries.name[1], object))[0][entries.name[0][order]]
    kept = np.ones(len(order), bool)

    def drop(unwanted: Bools, reason: str, is_fault: bool = False) -> None:
        """Where a row is a whole event, it is lost only with its last entry."""
        lost = unwanted & kept
        kept[unwanted] = False
        if entries.are_rows:
            job.drop(rows, lost, reason, is_fault=is_fault)
            return
        is_left = np.bincount(event, kept, len(table)) > 0
        job.drop(
            table, (np.bincount(event, lost, len(table)) > 0) & ~is_left, reason, is_fault=is_fault
        )
        if is_fault:
            job.report(rows, lost & is_left[event], reason)
        if count := (lost & is_left[event]).sum():
            job.stage.note(f"entrants left out: {reason}", count)

    drop(
        np.array([not text for text in entries.name[1]], bool)[entries.name[0][order]],
        "an empty name",
        True,
    )
    if entries.are_rows and entries.labels and "event" in entries.roles:
        drop(np.array([not label for label in entries.labels], bool)[event], "no event", True)
    for reason, at_fault in entries.faults.items():
        drop(at_fault[entries.row[order]], reason, True)
    drop(place == ABSENT, "did not start")
    is_repeat = kept & (occurrences([event, np.where(kept, name, -1)]) > 0)
    if entries.are_rows and is_repeat.sum() > _REPEATED_SHARE * len(order):
        first = int(is_repeat.argmax())
        raise rows.error(
            first,
            f"{entries.name[1][entries.name[0][order[first]]]!r} finishes twice in one event. If "
            "several columns make up an event, name them as in --event 'season | round'",
        )
    drop(is_repeat, "a second place in one event", True)
    if not job.predicting:
        drop(~_has_a_winner(event, np.where(kept, place, np.nan)), "no outcome")
    is_a_side = kept.copy()
    if entries.team is not None:
        is_a_side &= occurrences([np.where(kept, entries.team[order], -1)]) == 0
    drop(np.bincount(event, is_a_side)[event] < 2, "the only entrant")
    if not entries.are_rows:
        job.drop(table, np.bincount(entries.row, None, len(table)) == 0, "no entrants")
    return kept


def _check_shared(table: Table, entries: Entries, row: Ints, next_row: Ints) -> None:
    """A column that differs between an event's rows is about the entrants, as a horse's weight."""
    roles = entries.roles
    for role in [role for role in _OF_AN_EVENT if role in roles]:
        codes = table.coded(roles[role])[0]
        if (differs := codes[row] != codes[next_row]).any():
            if role in roles.named:
                cause = f"the rows of one event differ in column {roles[role]!r}"
                raise table.error(int(next_row[differs.argmax()]), cause)
            del roles.columns[role]


def _linked(
    columns: Attributes, name: str, entries: Entries, link: tuple[Ints, Ints], is_covariate: bool
) -> Column:
    """A number that differs between entrants becomes side a's minus side b's.

    An entrant without one has the mean of its event, or the chain would part there.
    """
    column, event = columns[name], entries.event
    if column.dtype == object or not entries.are_rows:
        return column[entries.row[link[0]]]
    if entries.team is not None:
        column = pd.Series(column).groupby(entries.team).transform("mean").to_numpy()
    by_event = pd.Series(column).groupby(event)
    if not is_covariate and not (by_event.max() > by_event.min()).any():
        return column[link[0]]
    filled: Floats = np.where(np.isnan(column), by_event.transform("mean"), column)
    return filled[link[0]] - filled[link[1]]
