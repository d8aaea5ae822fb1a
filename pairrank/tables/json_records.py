"""JSON Lines, and JSON arrays of objects. Both are streamed.

An object inside a record is a column of JSON text, and also gives a column for each dotted path.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np
import pyarrow as pa

from pairrank.base.errors import InputError
from pairrank.interface.settings import TableOptions
from pairrank.tables import limits
from pairrank.tables.chunk import CHUNK_ROWS, Chunk
from pairrank.tables.decoding import BLOCK_BYTES, too_long
from pairrank.tables.header import check_padding, column_names
from pairrank.tables.json_shapes import as_objects, nested_cells, unwrapped
from pairrank.tables.texts import quoted, text_of

_START = re.compile(r'\s*+(?:\[\s*+(?:\{|\[|\]\s*+\Z)|\{\s*+["}])')
_BETWEEN = re.compile(r"[\s,]*")
_SURROGATE = re.compile("[\ud800-\udfff]")


def is_json(start: str) -> bool:
    """Whether text that begins so is JSON."""
    return _START.match(start) is not None


def json_chunks(
    pieces: Iterator[str], options: TableOptions, expect: Sequence[str], file: str
) -> Iterator[Chunk]:
    """Rows are numbered by record. A key that first appears late is missing from earlier chunks."""
    records = _rows(_values(pieces, file), options, expect, file)
    keys: dict[str, None] = {}
    done = 0
    while batch := list(_next_batch(records)):
        for record in batch:
            keys.update(dict.fromkeys(record))
        check_padding(len(batch), len(keys), sum(map(len, batch)), file)
        columns = [_column([record.get(key, "") for record in batch]) for key in keys]
        names = column_names([_SURROGATE.sub("\ufffd", key) for key in keys], file)
        rows = np.arange(done, done + len(batch)) + 1
        yield Chunk(pa.table(columns, names=names), rows, form="JSON")
        done += len(batch)
    if not done:
        raise InputError("the file holds no records", file)


def _next_batch(records: Iterator[dict[str, str]]) -> Iterator[dict[str, str]]:
    size = 0
    for record in islice(records, CHUNK_ROWS):
        yield record
        size += sum(map(len, record.values()))
        if size > BLOCK_BYTES:
            return


def _column(texts: list[str]) -> pa.Array:
    try:
        return pa.array(texts, pa.large_string())
    except UnicodeEncodeError:  # JSON can spell half of a character
        return pa.array([_SURROGATE.sub("\ufffd", text) for text in texts], pa.large_string())


def _rows(
    values: Iterator[Any], options: TableOptions, expect: Sequence[str], file: str
) -> Iterator[dict[str, str]]:
    first = list(islice(values, 2))
    if len(first) == 1 and isinstance(first[0], dict):
        first = unwrapped(first[0], expect)
    paths: set[str] = set()
    for row, value in enumerate(as_objects(chain(first, values), options.header is not False), 1):
        if not isinstance(value, dict):
            raise InputError('each record must be an object, as in {"a": ...}', file, row)
        cells = dict(value)
        for key, cell in value.items():
            if type(cell) is not str:
                cells[key] = _text(cell, file, row)
                if type(cell) is dict:
                    for path, text in nested_cells(key, cell, paths):
                        cells.setdefault(path, text)
        if cells:
            yield cells


def _text(cell: Any, file: str, row: int) -> str:
    if type(cell) is int:
        return str(cell)
    level = [cell]
    for _ in range(limits.NESTING):
        nested = [item for item in level if isinstance(item, list | dict)]
        if not nested:
            return text_of(cell)
        level = [v for item in nested for v in (item.values() if isinstance(item, dict) else item)]
    raise _too_deep(file, row)


def _too_deep(file: str, row: int) -> InputError:
    return InputError(f"nested deeper than the limit of {limits.NESTING} levels", file, row)


def _values(pieces: Iterator[str], file: str) -> Iterator[Any]:
    """Each value of a sequence of them, with or without brackets around it."""

    def checked(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise InputError(f"the key {quoted(key)} occurs twice in one object", file, row)
        return record

    decode = json.JSONDecoder(strict=False, object_pairs_hook=checked).raw_decode
    text = next(pieces, "").lstrip()
    in_array = text.startswith("[")
    at, row = int(in_array), 1
    while True:
        at = _BETWEEN.match(text, at).end()  # type: ignore[union-attr]
        if in_array and text.startswith("]", at):
            in_array, at = False, at + 1
            continue
        try:
            value, at = decode(text, at)
        except InputError:
            raise
        except RecursionError:
            raise _too_deep(file, row) from None
        except ValueError as error:
            # The record may go on in the next piece. Doubling keeps the retries linear.
            text, at = text[at:], 0
            more = "".join(islice(pieces, 2 + len(text) // BLOCK_BYTES))
            if not more and not text and not in_array:
                return
            cut_short = isinstance(error, json.JSONDecodeError) and (
                error.msg.startswith("Unterminated") or len(error.doc) - error.pos < 16
            )
            if not more or not cut_short:
                cause = getattr(error, "msg", "a number is too long") if text else "it is cut short"
                raise InputError(f"not valid JSON: {cause}", file, row) from None
            if len(text) > limits.ROW_LENGTH:
                raise too_long(file, row) from None
            text += more
        else:
            yield value
            row += 1
