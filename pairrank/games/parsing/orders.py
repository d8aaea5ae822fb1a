"""Finishing orders as chains: each entrant against the next, with 0.5 for a shared place."""

from __future__ import annotations

from functools import partial

import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import SettingError
from pairrank.games.attributes import Attributes, Column, named_columns
from pairrank.games.parsing.draft import Draft, Job
from pairrank.games.parsing.entries import Entries
from pairrank.games.parsing.lineups import read_lineups, taken
from pairrank.games.parsing.places import ABSENT, UNFINISHED
from pairrank.games.parsing.roles import ORDERS
from pairrank.games.parsing.unused import read_attributes
from pairrank.games.repeats import occurrences
from pairrank.tables.table import Table

_OF_AN_EVENT = ("type", "weight", "series")
#: Now and then a driver has two cars. More repeats than this mean that events were merged.
_REPEATED_SHARE = 0.02


def order_draft(table: Table, entries: Entries, job: Job) -> Draft:
    """The chains of all events with two entrants or more."""
    roles = entries.roles
    for role in sorted(roles.typed - {*ORDERS, *_OF_AN_EVENT, "date", "id", "time"}):
        if role in roles:
            raise SettingError(
                f"--{role.replace('_', '-')} can have no effect on finishing orders."
            )
    roles.columns.pop("neutral", None)
    place = _places(entries)
    steps = np.diff(entries.event)
    is_sorted = ((steps > 0) | ((steps == 0) & (place[1:] >= place[:-1]))).all()
    order = np.arange(len(place)) if is_sorted else np.lexsort((place, entries.event))
    order = order[_entered(table, entries, order, place[order], job)]
    event, place = entries.event[order], place[order]
    link = np.flatnonzero(event[:-1] == event[1:])
    ahead, behind = order[link], order[link + 1]
    outcome = np.where(place[link] == place[link + 1], 0.5, 1.0)
    outcome[~_has_a_winner(event, place)[link]] = np.nan
    row, next_row = entries.row[ahead], entries.row[behind]
    if entries.are_rows:
        _check_shared(table, entries, row, next_row)
        roles.named |= {"time"}  # the rows of an event must stay together
        job.stage.note("finishing orders", int(np.count_nonzero(np.bincount(event[link]))))
    labels = entries.labels or [str(k + 1) for k in range(int(entries.event.max(initial=0)) + 1)]
    names = taken(entries.name, ahead), taken(entries.name, behind)
    columns = read_attributes(table, set(roles.columns.values()), job)
    covariates = named_columns(job.settings, table.columns, covariates_only=True)
    links = {
        name: partial(_linked, columns, name, entries, (ahead, behind), name in covariates)
        for name in columns
    }
    for name in covariates if entries.are_rows else ():
        if name in columns and (missing := np.isnan(columns[name][order]).sum()):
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
        fields={"ordered": True},
        kept=int(np.count_nonzero(np.bincount(entries.row[order]))),
    )


def _places(entries: Entries) -> Floats:
    """An empty place comes last. So does 0, unless every event counts from it."""
    place, event = np.where(np.isnan(entries.place), UNFINISHED, entries.place), entries.event
    if "place" not in entries.roles or not (is_zero := place == 0).any() or (place < 0).any():
        return place
    zeros = np.bincount(event[is_zero], None, event.max() + 1)
    return place if zeros.all() and zeros.mean() < 1.5 else np.where(is_zero, UNFINISHED, place)


def _has_a_winner(event: Ints, place: Floats) -> Bools:
    return (np.bincount(event, np.isfinite(place)) > 0)[event]


def _entered(table: Table, entries: Entries, order: Ints, place: Floats, job: Job) -> Bools:
    """Which of the sorted entries stay. The others are counted."""
    event, rows = entries.event[order], table.take(entries.row[order])
    name = pd.factorize(np.array(entries.name[1], object))[0][entries.name[0][order]]
    kept = np.ones(len(order), bool)

    def drop(unwanted: Bools, reason: str, is_fault: bool = False) -> None:
        job.drop(rows, unwanted & kept, reason, is_fault=is_fault)
        kept[unwanted] = False

    drop(
        np.array([not text for text in entries.name[1]], bool)[entries.name[0][order]],
        "an empty name",
        True,
    )
    if entries.are_rows and entries.labels and "event" in entries.roles:
        drop(np.array([not label for label in entries.labels], bool)[event], "no event", True)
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
    drop(np.bincount(event, kept)[event] < 2, "the only entrant")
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
    by_event = pd.Series(column).groupby(event)
    if not is_covariate and not (by_event.max() > by_event.min()).any():
        return column[link[0]]
    filled: Floats = np.where(np.isnan(column), by_event.transform("mean"), column)
    return filled[link[0]] - filled[link[1]]
