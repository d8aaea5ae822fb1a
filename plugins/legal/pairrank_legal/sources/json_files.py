"""Finding the JSON records in folders and archives, one at a time."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from pathlib import Path

import attrs

from pairrank import Context, DataWarning, InputError, Stage
from pairrank_legal.sources.archives import Stream, is_hidden, read_archive
from pairrank_legal.sources.framing import split_records

_JSON_FILE = re.compile(
    r"\.(?:zip|tgz|(?:json|jsonl|ndjson|tar)(?:\.(?:gz|xz|bz2))?)$", re.IGNORECASE
)

_TABLE = re.compile(r"\.(?:csv|tsv|xlsx?|ods)(?:\.(?:gz|xz|bz2))?$", re.IGNORECASE)


@attrs.frozen
class Record:
    """The bytes of one case or docket, and where they were found."""

    data: bytes = attrs.field(repr=False)
    file: str
    row: int | None = None


def holds_json(name: str) -> bool:
    """Whether a file in a folder or archive is worth opening, to judge by its name."""
    return bool(_JSON_FILE.search(name)) and not name.endswith("Metadata.json")


def json_files(path: Path, wanted: Callable[[str], object] = holds_json) -> Iterator[Path]:
    """The file itself, or the ``wanted`` files under a folder, in a fixed order."""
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
        yield from (Path(folder, n) for n in sorted(names) if wanted(n) and not is_hidden(n))


def read_records(
    path: Path, advance: Callable[[float], None] = lambda count: None
) -> Generator[Record | InputError, None, None]:
    """The records of one file, and an error in place of each part that is damaged."""

    def split(stream: Stream, name: str) -> Iterator[Record]:
        return (Record(data, name, row) for row, data in split_records(stream))

    return read_archive(path, holds_json, split, advance)


def sound_records(
    file: Path, stage: Stage, context: Context, advance: Callable[[float], None]
) -> Iterator[Record]:
    """A file's records, up to or around any damage, which the stage counts."""
    for record in read_records(file, advance):
        if isinstance(record, InputError):
            context.skip(stage, "damaged file (each counted as one)", record)
        else:
            yield record


def all_files(paths: Iterable[Path]) -> list[Path]:
    """The files at or under the paths. A path that is not there is an error, not damage."""
    files: list[Path] = []
    for path in map(Path, paths):
        if not path.exists():
            raise InputError("no such file or folder", path)
        files += json_files(path)
        if path.is_dir() and (tables := list(json_files(path, _TABLE.search))):
            more = f" and {len(tables) - 1:,} more" if tables[1:] else ""
            warnings.warn(
                f"Only JSON records are read from the folder {path}. To read {tables[0]}{more} "
                "too, name each table itself.",
                DataWarning,
                stacklevel=2,
            )
    return files


def total_size(files: Iterable[Path]) -> int:
    """The bytes that a progress bar has to pass."""
    return sum(file.stat().st_size for file in files if file.is_file())
