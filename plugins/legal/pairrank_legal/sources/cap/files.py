"""Finding the JSON records in CAP's folders and archives, one at a time."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Generator, Iterator
from pathlib import Path

import attrs

from pairrank import InputError
from pairrank_legal.sources.archives import Stream, is_hidden, read_archive
from pairrank_legal.sources.cap.framing import split_records

_CASE_FILE = re.compile(r"\.(?:zip|(?:json|jsonl|ndjson)(?:\.(?:gz|xz|bz2))?)$", re.IGNORECASE)


@attrs.frozen
class Record:
    """The bytes of one case, and where they were found."""

    data: bytes = attrs.field(repr=False)
    file: str
    row: int | None = None


def holds_cases(name: str) -> bool:
    """Whether a file in a folder or archive is worth opening, to judge by its name."""
    return bool(_CASE_FILE.search(name)) and not name.endswith("Metadata.json")


def case_files(path: Path) -> Iterator[Path]:
    """The file itself, or the files under a folder, in a fixed order."""
    if not path.is_dir():
        yield path
        return

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot be listed: {error.strerror}", error.filename)

    seen = set()
    for folder, children, names in os.walk(path, onerror=refuse, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:
            children.clear()
            continue
        seen.add(real)
        children[:] = sorted(child for child in children if not is_hidden(child))
        yield from (Path(folder, n) for n in sorted(names) if holds_cases(n) and not is_hidden(n))


def read_records(
    path: Path, advance: Callable[[float], None] = lambda count: None
) -> Generator[Record | InputError, None, None]:
    """The records of one file, and an error in place of each part that is damaged."""

    def split(stream: Stream, name: str) -> Iterator[Record]:
        return (Record(data, name, row) for row, data in split_records(stream))

    return read_archive(path, holds_cases, split, advance)
