"""Tables of amounts or durations, which need neither a winner nor a second side."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np

from pairrank.base.errors import InputError
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.result_columns import DECIDING
from pairrank.games.parsing.roles import find_roles, given_columns
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.side_columns import find_sides
from pairrank.games.plain import UNKNOWN
from pairrank.tables.table import Table

#: The likelihoods that read the column of their own name.
_SIZES = ("amount", "duration")
_BELOW = "below the median"
_NO_COLUMN = "(none)"


def are_read(job: Job) -> bool:
    """Whether the table is one of sizes, or is to be forecast by a fit of one side's sizes."""
    had_one_side = _NO_COLUMN in map(job.settings.how_read.get, "ab")
    return job.settings.likelihood in _SIZES or (job.predicting and had_one_side)


def completed(
    table: Table, usual: Mapping[str, str], job: Job
) -> tuple[Table, dict[str, str], Job]:
    """The table with what it lacks of sides and a result, and its columns by role."""
    table, job = _with_both_sides(table, usual, job)
    given = given_columns(table, usual, job.settings)
    roles = find_roles(Sample(table), given)
    if roles is None or "a" not in roles:
        return table, given, job
    given |= {"a": roles["a"], "b": roles["b"]}
    if set(roles.sides) <= set(table.columns):
        is_blank = {name: table.missing(name) for name in roles.sides}
        has_one = np.logical_xor(*is_blank.values())
        for name, blank in is_blank.items():
            if (rows := blank & has_one).any():
                table = table.assign(**{name: np.where(rows, UNKNOWN, table.texts(name))})
    if DECIDING.isdisjoint(roles.columns) and not job.predicting:
        table = _with_results(table, str(job.settings.likelihood))
        given["outcome"] = _BELOW
    return table, given, job


def _with_both_sides(table: Table, usual: Mapping[str, str], job: Job) -> tuple[Table, Job]:
    settings = job.settings
    sides = {side: name for side in "ab" if (name := settings.columns.get(side))}
    if not sides and _NO_COLUMN in map(settings.how_read.get, "ab"):
        sides = {side: name for side in "ab" if (name := settings.how_read[side]) != _NO_COLUMN}
    is_named = bool(sides or usual) or "loser" in settings.columns or "a" in settings.how_read
    if not is_named and find_sides(Sample(table), set()) is None:
        sides = {side: column for side in "ab" if (column := table.find(side))}
        if not sides:
            cause = "cannot tell which column holds the names. Name it with --a, and any opponent's"
            raise InputError(f"{cause} with --b.", table.file)
    if len(sides) != 1:
        return table, job
    columns = {**settings.columns, "a": _NO_COLUMN, "b": _NO_COLUMN, **sides}
    table = table.assign(**{_NO_COLUMN: np.full(len(table), "", object)})
    return table, attrs.evolve(job, settings=attrs.evolve(settings, columns=columns))


def _with_results(table: Table, size: str) -> Table:
    """The fit ignores these results. They fill the won-lost record, and what `compare` scores."""
    sizes = table.numbers(table.require(size))
    if (is_negative := sizes < 0).any():
        raise table.error(int(is_negative.argmax()), f"the {size} is negative")
    if not (sizes > 0).any():
        raise InputError(f"no row has its {size} above zero", table.file)
    is_below = sizes < np.median(sizes[sizes > 0])
    results = np.where(is_below, "1", "0")
    if size == "duration" and (column := table.find("open")):
        # One that is still open may yet end on either side of the median.
        results = np.where(is_below & table.flags(column), "0.5", results)
    return table.assign(**{_BELOW: np.where(np.isnan(sizes), "", results).astype(object)})
