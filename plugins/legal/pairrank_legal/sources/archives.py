"""Streaming the files inside zips, tars and compression, with limits on size and nesting.

Nothing is extracted to disk under its own name, so an archive cannot choose where bytes go.
"""

from __future__ import annotations

import bz2
import functools
import gzip
import io
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from pathlib import Path, PurePosixPath
from typing import IO, Any, Generic, TypeAlias, TypeVar

import attrs

from pairrank import LIMITS, InputError
from pairrank_legal.sources import deflate64

T = TypeVar("T")
Stream: TypeAlias = "io.BufferedReader[io.RawIOBase]"

_TAR_MARK = slice(257, 262)
_DECOMPRESSORS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh": bz2.open,
}
# zipfile's RuntimeError means encrypted, or compressed in a way that it does not know.
_DAMAGE = (
    OSError,
    EOFError,
    ValueError,
    RuntimeError,
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
)


def read_archive(
    path: Path,
    wanted: Callable[[str], bool],
    split: Callable[[Stream, str], Iterator[T]],
    advance: Callable[[float], None] = lambda count: None,
) -> Generator[T | InputError, None, None]:
    """What ``split`` makes of the file, or of each ``wanted`` member, given its bytes and name.

    Damage, or a `ValueError` from ``split``, is yielded, so that the next member is still read.
    ``advance`` is called with the bytes of the file on disk that have been passed.
    """
    try:
        size = path.stat().st_size
        walk = _Walk(wanted, split, LIMITS.archive_allowance + LIMITS.unpacked_ratio * size)
        passed = 0
        with path.open("rb") as stream:
            for item in walk.items(stream, str(path), layers=0):
                yield item
                step = max(0, stream.tell() - passed)
                advance(step)
                passed += step
        advance(size - passed)
    except _DAMAGE as error:
        yield _damaged(error, str(path))


def is_hidden(name: str) -> bool:
    """Whether a name is an operating system's own, such as macOS adds to every zip."""
    path = PurePosixPath(name)
    return path.name.startswith(".") or "__MACOSX" in path.parts


@attrs.define
class _Walk(Generic[T]):
    """One file's reading. ``budget`` is how many more bytes it may decompress to."""

    wanted: Callable[[str], bool]
    split: Callable[[Stream, str], Iterator[T]]
    budget: int

    def items(self, stream: IO[bytes], name: str, layers: int) -> Iterator[T | InputError]:
        if layers > LIMITS.archive_layers:
            raise ValueError(
                f"it has more than {LIMITS.archive_layers} layers of archives and compression"
            )
        start = stream.read(6)
        stream.seek(0)
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            yield from self._members(stream, name, layers)
            return
        for magic, decompress in _DECOMPRESSORS.items():
            if start.startswith(magic):
                with decompress(stream) as inner:
                    yield from self.items(inner, name, layers + 1)
                return
        if name.lower().endswith(".zip"):
            raise ValueError("it is not a zip file")
        plain: Stream = io.BufferedReader(_Metered(stream, self._spend), 2**16)
        if plain.peek(_TAR_MARK.stop)[_TAR_MARK] == b"ustar":
            yield from self._tar_members(plain, name, layers)
        else:
            yield from self.split(plain, name)

    def _tar_members(self, stream: Stream, name: str, layers: int) -> Iterator[T | InputError]:
        """A tar is read front to back, and a look at a member needs a copy to go back in."""
        with tarfile.open(fileobj=stream, mode="r|") as archive:
            for member in archive:
                if not member.isfile() or is_hidden(member.name) or not self.wanted(member.name):
                    continue
                if member.issparse():
                    raise ValueError(f"{member.name} is stored sparse; unpack it first")
                place = f"{name}/{member.name}"
                with tempfile.SpooledTemporaryFile(2**24) as copy:
                    shutil.copyfileobj(archive.extractfile(member) or io.BytesIO(), copy)
                    copy.seek(0)
                    yield from self._guarded(lambda: copy, place, layers)

    def _members(self, stream: IO[bytes], name: str, layers: int) -> Iterator[T | InputError]:
        with ExitStack() as stack:
            if layers:
                # A zip is read from its end, and seeking back restarts a compressed stream.
                spool = stack.enter_context(tempfile.TemporaryFile())
                shutil.copyfileobj(_Metered(stream, self._spend), spool)
                stream = spool
            archive = stack.enter_context(zipfile.ZipFile(stream))
            for member in sorted(archive.infolist(), key=lambda member: member.filename):
                if is_hidden(member.filename) or not self.wanted(member.filename):
                    continue
                opener = functools.partial(_open_member, archive, stream, member)
                yield from self._guarded(opener, f"{name}/{member.filename}", layers)

    def _guarded(
        self, opener: Callable[[], IO[bytes]], place: str, layers: int
    ) -> Iterator[T | InputError]:
        """A member's items. Damage ends this member alone, unless the whole file is too large."""
        try:
            with opener() as inner:
                yield from self.items(inner, place, layers + 1)
        except _DAMAGE as error:
            if self.budget < 0:
                raise
            yield _damaged(error, place)

    def _spend(self, count: int) -> None:
        self.budget -= count
        if self.budget < 0:
            raise ValueError(f"it decompresses to over {LIMITS.unpacked_ratio} times its size")


def _open_member(archive: zipfile.ZipFile, file: IO[bytes], member: zipfile.ZipInfo) -> IO[bytes]:
    if member.compress_type == deflate64.METHOD:
        return io.BufferedReader(deflate64.Member(file, member), 2**16)
    # zipfile inflates other methods without a bound on each step.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("its compression is not zip's usual one; unpack it first")
    return archive.open(member)


class _Metered(io.RawIOBase):
    """A stream that reports how much is read from it."""

    def __init__(self, stream: IO[bytes], spend: Callable[[int], None]) -> None:
        # read1 hands over what precedes a damaged block, where read would lose it.
        self._read = getattr(stream, "read1", stream.read)
        self._spend = spend

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        self._spend(len(data))
        buffer[: len(data)] = data
        return len(data)


def _damaged(error: Exception, name: str) -> InputError:
    cause = getattr(error, "strerror", None) or str(error) or "it ends early"
    return InputError(f"cannot be read: {cause}", name)
