"""Cutting a stream of JSON into records: one to a line, or one document for the whole file."""

from __future__ import annotations

import codecs
import io
import json
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from pairrank import LIMITS
from pairrank_legal.sources.archives import Stream


def split_records(stream: Stream) -> Iterator[tuple[int | None, bytes]]:
    """Each case's JSON, with its row where the file holds several.

    Cases are not parsed here: that is the workers' share of the job.
    """
    lines = ((row, line) for row, line in enumerate(_lines(stream), 1) if not line.isspace())
    start = list(islice(lines, 2))
    if not start:
        raise ValueError("it is empty")
    # Either line will do, so that one damaged case does not hide the form of the whole file.
    one_a_line = len(start) == 2 and any(_is_object(line) for _, line in start)
    if one_a_line and not start[0][1].lstrip().startswith(b"["):
        yield from chain(start, lines)
        return
    document = bytearray()
    for _, line in chain(start, lines):
        document += line
        _check_size(len(document))
    yield from _unwrapped(bytes(document))


def _is_object(line: bytes) -> bool:
    return line.startswith(b"{") and line.rstrip().endswith(b"}")


def _lines(stream: Stream) -> Iterator[bytes]:
    start = stream.peek(3)
    source: IO[bytes] | IO[str] = stream
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        source = io.TextIOWrapper(stream, "utf-16")
    elif start.startswith(codecs.BOM_UTF8):
        stream.read(3)
    while line := source.readline(LIMITS.record_length + 1):
        _check_size(len(line))
        yield line.encode() if isinstance(line, str) else line


def _check_size(size: int) -> None:
    if size > LIMITS.record_length:
        raise ValueError(
            f"a record is over {LIMITS.record_length // 2**20} MB; save a long list as JSON Lines"
        )


def _unwrapped(document: bytes) -> Iterator[tuple[int | None, bytes]]:
    """A single case, or those in a list or in a page of the old API's results."""
    if document.lstrip().startswith(b"[") or b'"results"' in document[:2000]:
        try:
            value = json.loads(document)
        except (ValueError, RecursionError):
            value = None  # reported when the record is parsed
        cases = value.get("results") if isinstance(value, dict) else value
        if isinstance(cases, list):
            yield from ((row, json.dumps(case).encode()) for row, case in enumerate(cases, 1))
            return
    yield None, document
