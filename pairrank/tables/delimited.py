"""CSV and its relatives.

Arrow parses each block that follows the standard. A block with ragged rows or loose quotes goes to
`_Cursor`, which reads what has one meaning and refuses the rest. The standard library's reader
will not do for that: it either refuses ``"a" ,b`` or lets a stray quote swallow rows.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from pairrank.base.arrays import Ints
from pairrank.base.errors import InputError
from pairrank.interface.settings import TableOptions
from pairrank.tables import limits
from pairrank.tables.chunk import Chunk, padded, without_filler
from pairrank.tables.decoding import too_long
from pairrank.tables.header import check_width, column_names, expected_in, filled, header_index

#: As a delimiter: any run of spaces and tabs.
SPACES = "spaces"
_GAP = re.compile(r'("[^"\n]*+")|[ \t]{2,}+|\t')
_MARGINS = re.compile(r"^ | $", re.MULTILINE)
_DELIMITERS = ",\t;|"
_DECLARED = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_QUOTED_TEXT = re.compile(r'(?:[^"]++|"")*+')
_ESCAPED_TEXT = re.compile(r'(?:[^"\\]++|\\.)*+', re.DOTALL)
_EMPTY_LINES = re.compile(r"\n*")
_SAMPLE_LENGTH = 2**18


def delimited_chunks(
    blocks: Iterator[str], options: TableOptions, expect: Sequence[str], file: str
) -> Iterator[Chunk]:
    """The header as a chunk without rows, and then the rows."""
    delimiter = options.delimiter
    if delimiter == SPACES:
        blocks, delimiter = map(_single_spaced, blocks), " "
    start = next(blocks, "")
    if declared := _DECLARED.match(start):
        delimiter, start = delimiter or declared[1], start[declared.end() - 1 :]
    samples = {mark: _first_rows(start, mark, file) for mark in delimiter or _DELIMITERS}
    delimiter = max(samples, key=lambda mark: _regularity(samples[mark], expect))
    cursor = _Cursor(chain([start], blocks), delimiter, file)
    if options.header is False:
        header = []
        names = column_names([""] * max(map(len, samples[delimiter]), default=0), file)
    else:
        header = _header(cursor, header_index(samples[delimiter], expect))
        names = column_names(header, file)
    if not names:
        raise InputError("the file is empty", file)
    yield Chunk(padded([], names, file), np.arange(0), delimiter, "delimited text")
    while block := cursor.rest_of_block():
        first = cursor.row + 1
        cells = _standard(block, names, delimiter)
        if cells is None:
            cells, numbers = _irregular(cursor, names, file)
        else:
            cursor.skip_block(len(cells))
            numbers = np.arange(first, cursor.row + 1)
        yield without_filler(Chunk(cells, numbers, delimiter), header)


def _header(cursor: _Cursor, skipped: int) -> list[str]:
    while (row := cursor.next_row()) is not None:
        if filled(row) and (skipped := skipped - 1) < 0:
            return row
    return []


def _single_spaced(block: str) -> str:
    return _MARGINS.sub("", _GAP.sub(lambda found: found[1] or " ", block))


def _first_rows(start: str, delimiter: str, file: str) -> list[list[str]]:
    end = start.find("\n", _SAMPLE_LENGTH) + 1 or len(start)
    cursor = _Cursor(iter([start[:end]]), delimiter, file)
    rows: list[list[str]] = []
    with suppress(InputError):  # the sample may end inside a quote, or the delimiter be wrong
        while len(rows) < limits.HEADER_ROWS and (row := cursor.next_row()) is not None:
            if filled(row):
                rows.append(row)
    return rows


def _regularity(rows: list[list[str]], expect: Sequence[str]) -> tuple[bool, int, int]:
    """How much the rows look like a table. Commas in cells split rows, but not the header."""
    if not rows or len(header := rows[header_index(rows, expect)]) < 2:
        return False, 0, 0
    widths = Counter(map(len, rows))
    split = len(rows) - widths[1]
    return expected_in(header, expect) > 0, split + widths[len(header)], len(header)


def _standard(block: str, names: list[str], delimiter: str) -> pa.Table | None:
    """The block's rows, if each is whole, has every column and quotes as RFC 4180 says."""
    mostly_empty = block.count("\n") * len(names) > 2 * len(block)  # Arrow would pad every line
    may_escape = f'\\"{delimiter}' in block or '\\"\n' in block
    if mostly_empty or may_escape or not delimiter.isascii():
        return None
    data = block.encode()
    if has_quotes := '"' in block:
        mark = rf"\x{ord(delimiter):02x}"
        cell = rf'(?:"(?:[^"]|"")*"| *(?:[^ "\n{mark}][^\n{mark}]*)?)'
        whole = pa.array([data], pa.large_binary())
        if not pc.match_substring_regex(whole, rf"\A(?:{cell}[\n{mark}])*\z")[0].as_py():
            return None
    try:
        return pyarrow.csv.read_csv(
            pa.py_buffer(data),
            pyarrow.csv.ReadOptions(
                column_names=names, use_threads=False, block_size=len(data) + 1
            ),
            pyarrow.csv.ParseOptions(
                delimiter=delimiter, newlines_in_values=has_quotes, ignore_empty_lines=False
            ),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None


def _irregular(cursor: _Cursor, names: list[str], file: str) -> tuple[pa.Table, Ints]:
    rows, numbers = [], []
    block = cursor.blocks_read
    while cursor.in_block(block) and (row := cursor.next_row()) is not None:
        if len(row) > len(names) and filled(row[len(names) :]):
            raise InputError(
                f"{len(row):,} cells under a header of {len(names):,}. Put quotes around a cell "
                f"that holds {cursor.delimiter!r}, or name the right separator with --delimiter.",
                file,
                cursor.row,
            )
        if any(row):
            rows.append(row)
            numbers.append(cursor.row)
    return padded(rows, names, file), np.array(numbers, np.int64)


class _Cursor:
    """A position in blocks of whole lines. ``row`` counts the rows that lie behind it."""

    def __init__(self, blocks: Iterator[str], delimiter: str, file: str) -> None:
        self.delimiter, self.row, self.blocks_read = delimiter, 0, 0
        self._blocks, self._file = blocks, file
        self._text, self._at = "", 0
        space = "" if delimiter == " " else " *+"
        self._opening = re.compile(f'{space}"')
        self._closing = re.compile(rf'"{space}(?=[\n{re.escape(delimiter)}])')
        self._bare = re.compile(rf"[^\n{re.escape(delimiter)}]*")

    def in_block(self, block: int) -> bool:
        return self.blocks_read == block and self._at < len(self._text)

    def rest_of_block(self) -> str:
        return self._text[self._at :] if self._has_more() else ""

    def skip_block(self, rows: int) -> None:
        self._at = len(self._text)
        self.row += rows

    def next_row(self) -> list[str] | None:
        if not self._has_more():
            return None
        if breaks := len(self._take(_EMPTY_LINES)):
            self.row += breaks
            return []
        self.row += 1
        end = self._text.index("\n", self._at)
        line = self._text[self._at : end]
        if '"' not in line:
            self._at = end + 1
            cells = line.split(self.delimiter, limits.COLUMNS)
            check_width(len(cells), self._file)
            return cells
        cells = []
        while True:
            cells.append(self._next_cell())
            check_width(len(cells), self._file)
            self._at += 1
            if self._text[self._at - 1] == "\n":
                return cells

    def _has_more(self) -> bool:
        if self._at == len(self._text):
            self._text, self._at = next(self._blocks, ""), 0
            self.blocks_read += 1
        return bool(self._text)

    def _next_cell(self) -> str:
        start = self._at
        if opening := self._opening.match(self._text, start):
            self._at = opening.end()
            if (text := self._escaped_text()) is not None:
                return text
            text = self._quoted_text()
            if closing := self._closing.match(self._text, self._at):
                self._at = closing.end()
                return text.replace('""', '"')
            if "\n" in text:
                raise InputError("a quote opens here and is never closed", self._file, self.row)
            self._at = start  # the quotes belong to the text, as in: "Doc" Adams
        return self._take(self._bare)

    def _escaped_text(self) -> str | None:
        """A cell with its quotes written as ``\\"``, unless the standard reads it as well."""
        escaped = _ESCAPED_TEXT.match(self._text, self._at)
        if escaped is None or '\\"' not in escaped[0]:
            return None
        closing = self._closing.match(self._text, escaped.end())
        standard = _QUOTED_TEXT.match(self._text, self._at)
        if standard and self._closing.match(self._text, standard.end()):
            # After a path such as "C:\\", the next quote opens another cell.
            opens = escaped[0].rstrip(" ").endswith(("\n", self.delimiter))
            if opens or not standard[0].endswith("\\"):
                return None
        if closing is None:
            return None
        self._at = closing.end()
        return re.sub(r'\\(["\\])', r"\1", escaped[0])

    def _quoted_text(self) -> str:
        parts = [self._take(_QUOTED_TEXT)]
        while self._at == len(self._text) and self._has_more():
            parts.append(self._take(_QUOTED_TEXT))
            if sum(map(len, parts)) > limits.ROW_LENGTH:
                raise too_long(self._file, self.row)
        return "".join(parts)

    def _take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self._text, self._at)
        text = match[0] if match else ""
        self._at += len(text)
        return text
