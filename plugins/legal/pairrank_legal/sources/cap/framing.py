"""Cutting a stream of JSON into cases: one to a line, or one document for the whole file."""

from __future__ import annotations

import codecs
import io
import json
from collections.abc import Iterator
from itertools import chain
from typing import IO

from pairrank_legal.sources.archives import Stream

#: One line or one JSON document. The longest opinions are a few megabytes.
MAX_RECORD = 64 * 2**20


def split_records(stream: Stream) -> Iterator[tuple[int | None, bytes]]:
    """Each case's JSON, with its row where the file holds several.

    Cases are not parsed here: that is the workers' share of the job.
    """
    lines = ((row, line) for row, line in enumerate(_lines(stream), 1) if not line.isspace())
    first = next(lines, None)
    if first is None:
        raise ValueError("it is empty")
    opening = first[1].strip()
    if not opening.startswith(b"[") and not _is_indented(opening):
        second = None
        try:
            second = next(lines, None)
        finally:  # the first case is whole even if the rest is damaged
            if second is None:
                yield from _unwrapped(first[1])
        if second is not None:
            yield from chain([first, second], lines)
        return
    document = bytearray()
    for _, line in chain([first], lines):
        document += line
        _check_size(len(document))
    yield from _unwrapped(bytes(document))


def _is_indented(opening: bytes) -> bool:
    """Whether a first line opens a document that later lines go on with."""
    return opening == b"{" or (opening.startswith(b"{") and opening.endswith((b",", b"{", b"[")))


def _lines(stream: Stream) -> Iterator[bytes]:
    start = stream.peek(3)
    source: IO[bytes] | IO[str] = stream
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        source = io.TextIOWrapper(stream, "utf-16")
    elif start.startswith(codecs.BOM_UTF8):
        stream.read(3)
    while line := source.readline(MAX_RECORD + 1):
        _check_size(len(line))
        yield line.encode() if isinstance(line, str) else line


def _check_size(size: int) -> None:
    if size > MAX_RECORD:
        raise ValueError(
            f"a record is over {MAX_RECORD // 2**20} MB; save a long list of cases as JSON Lines"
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
