"""Opening a file as bytes, whatever it is compressed with. Content decides, not the name."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import re
import shutil
import sys
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO, Any

import pyarrow as pa

from pairrank.base.errors import InputError
from pairrank.tables import limits

_DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, pa.ArrowInvalid)
_BZIP2 = re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)")
ZIP_MARK, XLS_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def display_name(path: str) -> str:
    """What messages call this file."""
    return "standard input" if path == "-" else path


@contextmanager
def open_bytes(path: str) -> Iterator[io.BufferedReader[Any]]:
    """The unpacked content of a file. Workbooks, which are zip files too, stay as they are."""
    name = display_name(path)
    with ExitStack() as stack:
        try:
            file = _seekable(path, stack)
        except OSError as error:
            raise InputError(f"cannot be opened: {error.strerror}", name) from None
        try:
            packed = _decompressor(file, name)
            if packed is None:
                yield file
            else:
                yield io.BufferedReader(_Capped(stack.enter_context(packed), file, name))
        except _DAMAGE as error:
            raise InputError(f"the file is damaged or cut short ({error})", name) from None


def spooled(stream: IO[bytes], stack: ExitStack) -> io.BufferedReader[Any]:
    """A seekable copy of a stream, on disk until the stack closes."""
    copy = stack.enter_context(tempfile.TemporaryFile(buffering=0))  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return stack.enter_context(io.BufferedReader(copy))


def check_unpacked(unpacked: int, packed: int, name: str) -> None:
    """Refuse a small file that would fill the memory."""
    if unpacked > max(limits.UNPACKED_FLOOR, limits.UNPACKED_RATIO * packed):
        raise InputError(
            f"the file unpacks to more than {limits.UNPACKED_RATIO} times its size, which is past "
            "the limit. If it really is a table, save it as uncompressed CSV.",
            name,
        )


def _seekable(path: str, stack: ExitStack) -> io.BufferedReader[Any]:
    if path == "-":
        return spooled(sys.stdin.buffer, stack)
    file = stack.enter_context(Path(path).open("rb"))  # noqa: SIM115
    return file if file.seekable() else spooled(file, stack)


def _decompressor(file: io.BufferedReader[Any], name: str) -> Any:
    start = file.peek(10)
    if start.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=file)
    if _BZIP2.match(start):
        return bz2.BZ2File(file)
    if start.startswith(b"\xfd7zXZ\x00"):
        return lzma.LZMAFile(file)
    if start.startswith(b"\x28\xb5\x2f\xfd"):
        return pa.CompressedInputStream(file, "zstd")
    return _only_member(file, name) if start.startswith(ZIP_MARK) else None


def _only_member(file: IO[bytes], name: str) -> IO[bytes] | None:
    archive = zipfile.ZipFile(file)
    names = archive.namelist()
    if "xl/workbook.xml" in names or "content.xml" in names:
        file.seek(0)
        return None
    if "xl/workbook.bin" in names:
        raise InputError("this kind of workbook cannot be read. Save it as .xlsx or CSV.", name)
    members = [
        member
        for member in names
        if not member.endswith("/") and not PurePosixPath(member).name.startswith(".")
    ]
    if len(members) != 1:
        raise InputError(
            f"the archive holds {len(members):,} files, not one. Unpack it and name the table.",
            name,
        )
    # zipfile inflates its other methods in steps of any size, which no limit could stop in time.
    if archive.getinfo(members[0]).compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the archive's compression is not zip's usual one. Unpack it first.", name)
    try:
        return archive.open(members[0])
    except RuntimeError as error:  # a password, or a method that Python lacks
        raise InputError(f"the archive cannot be opened ({error})", name) from None


class _Capped(io.RawIOBase):
    """Counts what a decompressor gives, since the sizes that a file declares can be false."""

    def __init__(self, stream: IO[bytes], packed: IO[bytes], name: str) -> None:
        self._stream, self._packed, self._name = stream, packed, name
        self._unpacked = 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        self._unpacked += len(data)
        check_unpacked(self._unpacked, self._packed.tell(), self._name)
        buffer[: len(data)] = data
        return len(data)
