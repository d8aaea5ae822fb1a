"""Where a JSON document keeps its records, and the cells of the objects inside a record."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from pairrank.tables import limits
from pairrank.tables.header import column_names, expected_in
from pairrank.tables.texts import text_of

_WRAPPERS = 4
#: Keys that are a nested object's fields, and no labels of rows.
_FIELDS = frozenset({"name", "id", "team", "score"})


def unwrapped(document: dict[str, Any], expect: Sequence[str]) -> list[Any]:
    """The records of a lone object: one that wraps a list of them, or is laid out by column."""
    values = list(document.values())
    if isinstance(document.get("columns"), list) and isinstance(document.get("data"), list):
        return [document["columns"], *document["data"]]
    if values and all(isinstance(v, list) and len(v) == len(values[0]) for v in values):
        if not any(map(_holds_records, values)):
            return [dict(zip(document, row, strict=True)) for row in zip(*values, strict=True)]
    elif values and all(isinstance(v, dict) and v.keys() == values[0].keys() for v in values):
        if expected_in(list(values[0]), expect) > expected_in(list(document), expect):
            return values  # each record under its id
        is_by_row = _FIELDS.isdisjoint(values[0])
        if is_by_row and not any(map(_holds_records, values[0].values())):
            return [{key: column[row] for key, column in document.items()} for row in values[0]]
    lists = list(_lists([document], _WRAPPERS))
    marks = [expected_in(list(records[0]), expect) for records in lists]
    if max(marks, default=0) > expected_in(list(document), expect):
        return lists[marks.index(max(marks))]
    outermost = [value for value in values if _holds_records(value)] or lists
    is_record = expected_in(list(document), expect) > 1
    return outermost[0] if len(outermost) == 1 and not is_record else [document]


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _lists(objects: list[Any], depth: int) -> Iterator[list[Any]]:
    """For each path to records, all of them: the games of every round make one list."""
    by_key: dict[str, list[Any]] = {}
    listed = set()
    for key, value in (pair for one in objects if isinstance(one, dict) for pair in one.items()):
        if _holds_records(value):
            by_key.setdefault(key, []).extend(value)
            listed.add(key)
        elif isinstance(value, dict):
            by_key.setdefault(key, []).append(value)
    for key, inner in by_key.items():
        if key in listed:
            yield inner
        if depth > 1:
            yield from _lists(inner, depth - 1)


def as_objects(values: Iterator[Any], has_header: bool) -> Iterator[Any]:
    """Records that are lists, as objects under the names that the first one holds."""
    for first in values:
        if not isinstance(first, list) or not any(isinstance(cell, str) for cell in first):
            yield from chain([first], values)
            return
        names = column_names([text_of(cell) if has_header else "" for cell in first], None)
        for value in values if has_header else chain([first], values):
            fits = isinstance(value, list) and len(value) <= len(names)
            yield dict(zip(names, value, strict=False)) if fits else value


def nested_cells(path: str, value: dict[str, Any], paths: set[str]) -> Iterator[tuple[str, str]]:
    """Each dotted path into an object, with its text. ``paths`` are those that the file has had."""
    for key, cell in value.items():
        inner = f"{path}.{key}"
        if type(cell) is dict:
            yield from nested_cells(inner, cell, paths)
        elif inner in paths or len(paths) < limits.NESTED_COLUMNS:
            paths.add(inner)
            yield inner, text_of(cell)
