"""The IDB as the FJC publishes it: 11 million tab-separated lines, of which few are wanted.

A general table reader would decode every cell. This looks at two cells of a line to pass it over,
and knows the file's faults: NUL bytes, tabs inside quoted names, and quotes that never close.
"""

from __future__ import annotations

import csv
import datetime as dt
import functools
import re
from collections.abc import Callable, Iterator, Set
from contextlib import closing
from pathlib import Path

import attrs

from pairrank import InputError
from pairrank_legal.sources.archives import Stream, read_archive
from pairrank_legal.sources.idb.filings import MISSING, Filing, Key, filing_key, parse_filing

MAX_LINE = 2**16
_DATES = ("FILEDATE", "TERMDATE")
_BLOCK = 2**22
_HEADER = re.compile(
    rb"CIRCUIT\tDISTRICT\tOFFICE\tDOCKET\tORIGIN\tFILEDATE(?:\t\w+)*?\tJUDGMENT(?:\t\w+)*\r?\n"
)
_ROW = re.compile(rb"[^\t]*\t\w[\w-]\t[^\t]*\t\d{7}\t[^\t]*\t(?:0\d|1[012])/\d\d/\d{4}\t")


@attrs.define
class Batch:
    """A block of lines: how many rows it had, the wanted ones, and the damaged ones."""

    rows: int = 0
    filings: list[Filing] = attrs.field(factory=list)
    errors: list[InputError] = attrs.field(factory=list)


def is_native(path: Path) -> bool:
    """Whether the file starts as the FJC's own does, and not as a copy saved by another program."""

    def judge(stream: Stream, name: str) -> Iterator[bool]:
        header, *rows = [stream.readline(MAX_LINE) for _ in range(200)]
        shaped = [bool(_ROW.match(row)) for row in rows if row.strip()]
        yield bool(_HEADER.fullmatch(header)) and _mostly(shaped)

    with closing(read_archive(path, _is_data, judge)) as verdicts:
        return next(verdicts, None) is True


def read_native(path: Path, wanted: Set[Key], advance: Callable[[float], None]) -> Iterator[Batch]:
    """Every line's fate. A file cut short is an error: a missing rival could make a wrong link."""
    spelled = {(district.encode(), b"%07d" % serial) for district, serial in wanted}

    def split(stream: Stream, name: str) -> Iterator[Batch]:
        columns = stream.readline(MAX_LINE).decode("latin-1").split()
        row = 1
        while lines := _block(stream):
            batch = Batch()
            for row, line in enumerate(lines, row + 1):  # noqa: B020
                start = line.split(b"\t", 4)
                if len(start) == 5 and len(start[1]) == 2 and len(start[3]) == 7:
                    if (start[1], start[3]) not in spelled:
                        batch.rows += 1
                        continue
                elif not line.strip(b" \t\r\x00\x1a"):
                    continue
                batch.rows += 1
                try:
                    batch.filings += _filing(line, columns, wanted)
                except (ValueError, csv.Error) as error:
                    batch.errors.append(InputError(str(error), name, row))
            yield batch

    for batch in read_archive(path, _is_data, split, advance):
        if isinstance(batch, InputError):
            raise batch
        yield batch


def _is_data(name: str) -> bool:
    return name.lower().endswith((".txt", ".tsv")) and "readme" not in name.lower()


def _mostly(flags: list[bool]) -> bool:
    """One damaged line does not make a copy, and a copy's changes show on many lines."""
    return flags.count(False) <= max(1, len(flags) // 50) and (any(flags) or not flags)


def _block(stream: Stream) -> list[bytes]:
    data = stream.read(_BLOCK)
    rest = stream.readline(MAX_LINE)
    if len(rest) == MAX_LINE:
        raise ValueError(f"a line is over {MAX_LINE:,} bytes")
    return (data + rest).removesuffix(b"\n").split(b"\n") if data else []


def _filing(line: bytes, columns: list[str], wanted: Set[Key]) -> list[Filing]:
    text = _decode(line.replace(b"\x00", b"").rstrip(b"\r"))
    values = text.split("\t")
    if len(values) != len(columns):
        values = next(csv.reader([text], delimiter="\t"))
    if len(values) != len(columns):
        raise ValueError(f"it has {len(values)} cells, and the header has {len(columns)}")
    cells = dict(zip(columns, values, strict=True))
    if filing_key(cells["DISTRICT"], cells["DOCKET"]) not in wanted:
        return []
    filed, terminated = (_date(cells.get(name, "").strip(), name) for name in _DATES)
    return [parse_filing(cells, filed, terminated)]


def _decode(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


@functools.lru_cache(maxsize=1 << 16)
def _date(text: str, column: str) -> dt.date | None:
    if text in MISSING:
        return None
    try:
        return dt.datetime.strptime(text, "%m/%d/%Y").date()
    except ValueError:
        raise ValueError(f"{column} is {text[:20]!r}, not MM/DD/YYYY") from None
