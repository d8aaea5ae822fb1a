"""Finding the JSON records in folders, archives and compressed files, one at a time.

Nothing is extracted to disk, so an archive's member names are only ever labels.
"""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import os
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO, Any

import attrs

from pairrank import InputError
from pairrank_legal.sources.cap.framing import split_records

#: Zips within zips, and compression within those: a bulk export needs two layers.
MAX_LAYERS = 4
#: Opinions shrink about 5 times. A file may grow by this factor, plus the allowance.
MAX_EXPANSION = 200
EXPANSION_ALLOWANCE = 256 * 2**20

_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh": bz2.open,
}
_CASE_FILE = re.compile(r"\.(?:zip|(?:json|jsonl|ndjson)(?:\.(?:gz|xz|bz2))?)$", re.IGNORECASE)
#: What a damaged archive raises; zipfile's RuntimeError means encrypted or unsupported.
DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
)


@attrs.frozen
class Record:
    """The bytes of one case, and where they were found."""

    data: bytes = attrs.field(repr=False)
    file: str
    row: int | None = None


@attrs.define
class _Budget:
    """How many more bytes one file on disk may decompress to."""

    left: int

    def spend(self, count: int) -> None:
        self.left -= count
        if self.left < 0:
            raise ValueError(f"it decompresses to over {MAX_EXPANSION} times its size")


class _Metered(io.RawIOBase):
    """A stream that charges a budget for what is read from it."""

    def __init__(self, stream: IO[bytes], budget: _Budget) -> None:
        self._stream, self._budget = stream, budget

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        # read1 hands over what precedes a damaged block; read would lose it.
        data = getattr(self._stream, "read1", self._stream.read)(len(buffer))
        self._budget.spend(len(data))
        buffer[: len(data)] = data
        return len(data)


def holds_cases(name: str) -> bool:
    """Whether a file in a folder or archive is worth opening, to judge by its name."""
    path = PurePosixPath(name)
    hidden = path.name.startswith(".") or "__MACOSX" in path.parts
    return not hidden and not name.endswith("Metadata.json") and bool(_CASE_FILE.search(name))


def case_files(path: Path) -> Iterator[Path]:
    """The file itself, or the files under a folder, in a fixed order."""
    if not path.is_dir():
        yield path
        return
    seen = set()
    for folder, children, names in os.walk(path, followlinks=True):
        if (real := os.path.realpath(folder)) in seen:
            children.clear()
            continue
        seen.add(real)
        children[:] = sorted(child for child in children if not child.startswith((".", "__MACOSX")))
        yield from (Path(folder, name) for name in sorted(names) if holds_cases(name))


def read_records(path: Path) -> Iterator[Record | InputError]:
    """The records of one file. Damage is yielded, not raised, so that reading goes on after it."""
    try:
        budget = _Budget(EXPANSION_ALLOWANCE + MAX_EXPANSION * path.stat().st_size)
        with path.open("rb") as stream:
            yield from _records(stream, str(path), budget, layers=0)
    except DAMAGE as error:
        yield _damaged(error, str(path))


def _records(
    stream: IO[bytes], name: str, budget: _Budget, layers: int
) -> Iterator[Record | InputError]:
    if layers > MAX_LAYERS:
        raise ValueError(f"it has more than {MAX_LAYERS} layers of archives and compression")
    start = stream.read(6)
    stream.seek(0)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield from _members(stream, name, budget, layers)
        return
    for magic, decompress in _DECOMPRESSORS.items():
        if start.startswith(magic):
            with decompress(stream) as inner:
                yield from _records(inner, name, budget, layers + 1)
            return
    if name.lower().endswith(".zip"):
        raise ValueError("it is not a zip file")
    for row, data in split_records(io.BufferedReader(_Metered(stream, budget), 2**16)):
        yield Record(data, name, row)


def _members(
    stream: IO[bytes], name: str, budget: _Budget, layers: int
) -> Iterator[Record | InputError]:
    with ExitStack() as stack:
        if layers:
            # A zip is read from its end, and seeking back in a compressed stream starts it again.
            spool = stack.enter_context(tempfile.TemporaryFile())
            shutil.copyfileobj(_Metered(stream, budget), spool)
            stream = spool
        archive = stack.enter_context(zipfile.ZipFile(stream))
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if not holds_cases(member.filename):
                continue
            place = f"{name}/{member.filename}"
            try:
                with archive.open(member) as inner:
                    yield from _records(inner, place, budget, layers + 1)
            except DAMAGE as error:
                if budget.left < 0:
                    raise
                yield _damaged(error, place)


def _damaged(error: Exception, name: str) -> InputError:
    cause = getattr(error, "strerror", None) or str(error) or "it ends early"
    return InputError(f"cannot be read to its end: {cause}", name)
