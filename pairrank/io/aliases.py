"""Alias tables: each spelling, and the entity that it stands for."""

from __future__ import annotations

import os
import warnings
from collections import Counter, defaultdict
from collections.abc import Mapping, Set

import pandas as pd

from pairrank.base.errors import DataWarning, InputError
from pairrank.base.names import listed as some_of
from pairrank.interface.settings import TableOptions
from pairrank.tables import Table, read_table

_COLUMNS = ("name", "entity")


def read_aliases(path: str | os.PathLike[str], encoding: str | None = None) -> dict[str, str]:
    """The columns ``name`` and ``entity``. If A is B and B is C, then A is C: that is a merger."""
    try:
        table = read_table(path, expect=_COLUMNS)
    except InputError:
        # The games' encoding is a last resort, since the table that `fit` wrote for them is UTF-8.
        if encoding is None:
            raise
        table = read_table(path, TableOptions(encoding=encoding), _COLUMNS)
    names, entities = (table.texts(table.require(column)) for column in _COLUMNS)
    _warn_of_unused(table, path)
    listed: dict[str, str] = {}
    for row, (name, entity) in enumerate(zip(names, entities, strict=True)):
        if not name or not entity:
            raise table.error(row, f"the {'entity' if name else 'name'} is empty")
        if listed.setdefault(name, entity) != entity:
            raise table.error(row, f"{name!r} is both {listed[name]!r} and {entity!r}")
    for name in listed:
        path_taken, end = {name: None}, listed[name]
        while listed.get(end, end) != end:
            if end in path_taken:
                circle = " is ".join(map(repr, [*list(path_taken)[-5:], end]))
                raise InputError(f"the aliases go round in a circle: {circle}", path)
            path_taken[end], end = None, listed[end]
        listed.update(dict.fromkeys(path_taken, end))
    return listed


def _warn_of_unused(table: Table, path: str | os.PathLike[str]) -> None:
    """A column such as ``from`` looks like a condition on its row, and is none."""
    known = {table.find(name) for name in (*_COLUMNS, "count")}
    if unused := [name for name in table.columns if name not in known and any(table.texts(name))]:
        warnings.warn(
            f"{path}: only the columns 'name' and 'entity' are used, and not {some_of(unused)}. "
            "Each alias holds for all games, whatever their date.",
            DataWarning,
            stacklevel=3,
        )


def warn_of_absent(listed: Mapping[str, str], known: Set[str]) -> None:
    """A correction of a mistyped name would otherwise do nothing, in silence."""
    if absent := [name for name, entity in listed.items() if name != entity and name not in known]:
        message = f"The alias table corrects names that are not in the data: {some_of(absent)}."
        warnings.warn(message, DataWarning, stacklevel=2)


def corrected(
    resolved: Mapping[str, str], counts: Mapping[str, int], listed: Mapping[str, str]
) -> dict[str, str]:
    """A resolver's answer with a user's corrections.

    A listed spelling goes where it is told. The rest of its group follows the group's own name if
    that is listed, or else the listed spellings if they make up most of the group's mentions.
    """
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for name, group in resolved.items():
        votes[group][listed.get(name, group)] += counts.get(name, 0)
    # A group's name may be a mended or newer form of its commonest spelling, which counts as well.
    commonest = {
        resolved[name]: name for name in sorted(resolved, key=lambda n: (counts.get(n, 0), n))
    }
    leaders = {group: name for group, name in commonest.items() if not name.endswith(")")}
    moved = {
        group: listed.get(group)
        or listed.get(leaders.get(group, group))
        or max(sorted(tally), key=tally.__getitem__)
        for group, tally in votes.items()
    }
    aliases = {name: moved[group] for name, group in resolved.items()}

    def target(name: str, entity: str) -> str:
        # The user may have written any spelling of another group.
        elsewhere = entity not in listed and resolved.get(entity) != resolved.get(name)
        return aliases.get(entity, entity) if elsewhere else entity

    targets = {entity: target(name, entity) for name, entity in listed.items()}
    aliases |= listed
    return {name: targets.get(entity, entity) for name, entity in aliases.items()}


def alias_table(aliases: Mapping[str, str], counts: Mapping[str, int]) -> pd.DataFrame:
    """The table of ``aliases.csv``: the most mentioned entities first, each with its spellings."""
    totals: Counter[str] = Counter()
    for name, entity in aliases.items():
        totals[entity] += counts.get(name, 0)
    rows = [(name, entity, counts.get(name, 0)) for name, entity in aliases.items()]
    rows.sort(key=lambda row: (-totals[row[1]], row[1], -row[2], row[0]))
    return pd.DataFrame(rows, columns=["name", "entity", "count"])
