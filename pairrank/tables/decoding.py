"""From bytes to blocks of whole lines, finding the encoding on the way."""

from __future__ import annotations

import codecs
import io
import re
import warnings
from collections.abc import Iterator
from itertools import chain
from typing import IO

from pairrank.base.errors import DataWarning, InputError, SettingError
from pairrank.tables import limits
from pairrank.tables.code_pages import is_western, not_western

BLOCK_BYTES = 2**22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's mark, which it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Windows reads the five bytes that its code page leaves out as control characters.
_WINDOWS_1252 = "".join(bytes([k]).decode("cp1252", "ignore") or chr(k) for k in range(256))
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def decoded(stream: IO[bytes], encoding: str | None, name: str, *, quiet: bool) -> Iterator[str]:
    """The text in pieces of any length, with every kind of line end as a line feed."""
    data = stream.read(BLOCK_BYTES)
    encoding = _marked(data) or _known(encoding) or _unmarked_utf16(data)
    if encoding is None and len(_CONTROL.findall(data[:4096])) > max(8, len(data[:4096]) // 20):
        raise InputError("this is not text, nor any kind of table that can be read", name)
    decoder = codecs.getincrementaldecoder(encoding)() if encoding else _Guesser(name, quiet)
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    row = 1
    for block in chain([data], iter(lambda: stream.read(BLOCK_BYTES), b""), [b""]):
        try:
            text = newlines.decode(decoder.decode(block, final=not block), final=not block)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                row += error.object.count(b"\n", 0, error.start)
            cause = f"the text is not all {encoding or 'UTF-8'}. Name its encoding with --encoding."
            raise InputError(cause, name, row) from None
        row += text.count("\n")
        # Files that were joined carry byte-order marks inside, and old exports carry NULs.
        yield text.replace("\ufeff", "").replace("\0", "").replace("\x1a", "")


def whole_lines(pieces: Iterator[str], name: str) -> Iterator[str]:
    """The same text in blocks that each end with a line feed."""
    unfinished: list[str] = []
    length, row = 0, 1
    for piece in pieces:
        end = piece.rfind("\n") + 1
        length += piece.find("\n") if end else len(piece)
        if length > limits.ROW_LENGTH:
            raise too_long(name, row)
        if end:
            yield "".join([*unfinished, piece[:end]])
            unfinished, length = [], len(piece) - end
            row += piece.count("\n")
        unfinished.append(piece[end:])
    if length:
        yield "".join([*unfinished, "\n"])


def too_long(name: str, row: int) -> InputError:
    """The error for a row past the limit."""
    return InputError(f"longer than the limit of {limits.ROW_LENGTH:,} characters", name, row)


def _marked(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)


def _known(encoding: str | None) -> str | None:
    try:
        if encoding is not None:
            "a".encode(encoding)
    except (LookupError, ValueError):
        raise SettingError(f"Unknown --encoding {encoding!r}. Try utf-8 or cp1252.") from None
    return encoding


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > max(len(data[:400]) // 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


class _Guesser:
    """Reads UTF-8, and turns to Windows-1252 if the first text beyond ASCII is not UTF-8."""

    def __init__(self, name: str, quiet: bool) -> None:
        self._name, self._quiet = name, quiet
        self._utf8 = codecs.getincrementaldecoder("utf-8")()
        self._seen_utf8 = self._is_legacy = False

    def decode(self, data: bytes, final: bool) -> str:
        if not self._is_legacy:
            try:
                text = self._utf8.decode(data, final)
                self._seen_utf8 |= not text.isascii()
                return text
            except UnicodeDecodeError as error:
                data = error.object
                self._check_western(data, error)
                self._is_legacy = True
        return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]

    def _check_western(self, data: bytes, error: UnicodeDecodeError) -> None:
        if not is_western(sample := _beyond_ascii(data, error.start)):
            raise not_western(sample, self._name)
        if self._seen_utf8 or not data[: error.start].isascii() or _UTF8_LETTER.search(data):
            raise error
        near = data[max(0, error.start - 20) : error.start + 2**16].decode("cp1252", "replace")
        word = re.search(r"\w{0,20}[^\W\x00-\x7f]\w{0,20}", near)
        if word and not self._quiet:
            warnings.warn(
                f"{self._name} is not UTF-8 and was read as Windows-1252. If {word[0]!r} looks "
                "wrong, name the encoding with --encoding.",
                DataWarning,
                stacklevel=2,
            )


def _beyond_ascii(data: bytes, start: int) -> bytes:
    """The whole lines with other bytes than ASCII's, from the one that holds ``start``."""
    lines = data[data.rfind(b"\n", 0, start) + 1 :].split(b"\n")
    whole = lines[:-1] if len(lines) > 1 and len(data) >= BLOCK_BYTES else lines
    return b"\n".join(line for line in whole if not line.isascii())[: 2**16]
