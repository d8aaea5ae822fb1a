"""Zip members in Deflate64, which Windows uses for large files and `zipfile` cannot read."""

from __future__ import annotations

import io
import struct
import zipfile
import zlib
from typing import IO, Any

import inflate64

METHOD = 9
_LOCAL_HEADER = struct.Struct("<4s22xHH")
#: Small, because the library inflates all that it is given, and a byte can become 30,000.
_STEP = 2**11


class Member(io.RawIOBase):
    """One member's bytes, checked against the size and checksum that the archive gives."""

    def __init__(self, archive: IO[bytes], member: zipfile.ZipInfo) -> None:
        if member.flag_bits & 1:
            raise ValueError("it is encrypted")
        archive.seek(member.header_offset)
        header = archive.read(_LOCAL_HEADER.size).ljust(_LOCAL_HEADER.size, b"\0")
        magic, name_length, extra_length = _LOCAL_HEADER.unpack(header)
        if magic != b"PK\x03\x04":
            raise ValueError("its header is damaged")
        self._archive, self._member = archive, member
        self._start = archive.tell() + name_length + extra_length
        self.seek(0)

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._size - len(self._ready)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if (offset, whence) != (0, io.SEEK_SET):
            raise io.UnsupportedOperation("it can only be read again from its start")
        self._inflater = inflate64.Inflater()
        self._used = self._size = self._checksum = 0
        self._ready = memoryview(b"")
        return 0

    def readinto(self, buffer: Any) -> int:
        while not self._ready and self._used < self._member.compress_size:
            self._inflate()
        found = (self._size, self._checksum)
        if not self._ready and found != (self._member.file_size, self._member.CRC):
            raise ValueError("its size or checksum is wrong")
        count = min(len(buffer), len(self._ready))
        buffer[:count], self._ready = self._ready[:count], self._ready[count:]
        return count

    def _inflate(self) -> None:
        self._archive.seek(self._start + self._used)
        packed = self._archive.read(min(_STEP, self._member.compress_size - self._used))
        if not packed:
            raise EOFError
        data = self._inflater.inflate(packed)
        self._used, self._size = self._used + len(packed), self._size + len(data)
        self._checksum, self._ready = zlib.crc32(data, self._checksum), memoryview(data)
