"""From a path to a `Table`: the choice of reader, by content."""

from __future__ import annotations

import os
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, closing
from itertools import chain

import attrs
import numpy as np
import pyarrow as pa

from pairrank.base.errors import InputError, SettingError, unknown_name
from pairrank.interface.settings import TableOptions
from pairrank.tables.chunk import Chunk
from pairrank.tables.conventions import Conventions
from pairrank.tables.dates import ORDERS
from pairrank.tables.decoding import decoded, whole_lines
from pairrank.tables.delimited import SPACES, delimited_chunks
from pairrank.tables.frames import to_pandas
from pairrank.tables.json_records import is_json, json_chunks
from pairrank.tables.preflib import is_preflib, preflib_chunks
from pairrank.tables.table import Table
from pairrank.tables.unpacking import XLS_MARK, ZIP_MARK, display_name, open_bytes, spooled

_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "space": " "}
_FEATHER_MARKS = (b"ARROW1\0\0", b"\xff\xff\xff\xff")
#: A player's line has a starting number, a name, and from column 92 the rounds.
_TRF = re.compile(r"^001 [ \d]{3}\d .{70,}? [wb-] [-+=01WDLHFUZ]", re.MULTILINE)
_OTHER_FORMATS = {
    b"%PDF-": "a PDF file",
    b"SQLite format 3": "a database",
    b"FEA1": "a Feather file of version 1",
    b"RDX3\n": "R's own format",
    b"<!DOCTYPE": "a web page",
    b"<!doctype": "a web page",
    b"<html": "a web page",
    b"<?xml": "an XML file",
}


def read_table(
    path: str | os.PathLike[str], options: TableOptions | None = None, expect: Sequence[str] = ()
) -> Table:
    """Read CSV, JSON, Parquet, Feather or a workbook, compressed or not.

    Parameters
    ----------
    path
        The file, or ``"-"`` for standard input.
    options
        Answers to what the file leaves ambiguous.
    expect
        Column names that tell the header from a title above it, and the right sheet from the
        others. They need not all be there.

    Returns
    -------
    A `Table`, whose cells are parsed when a column is asked for.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> pairrank.read_table("games.csv").texts("winner").tolist()
    ['Ash']
    """
    chunks = list(_chunks(path, options, expect))
    cells = pa.concat_tables([chunk.cells for chunk in chunks], promote_options="default")
    whole = Chunk(
        cells,
        np.concatenate([chunk.rows for chunk in chunks]),
        repeated_headers=tuple(row for chunk in chunks for row in chunk.repeated_headers),
    )
    return _table(whole, path, Conventions(_checked(options), chunks[0].delimiter, chunks[0].form))


def stream_table(
    path: str | os.PathLike[str], options: TableOptions | None = None, expect: Sequence[str] = ()
) -> Iterator[Table]:
    """As `read_table`, in chunks of a few megabytes. A file without rows gives one empty chunk.

    Parameters
    ----------
    path, options, expect
        As for `read_table`.

    Returns
    -------
    The table in chunks, each a `Table` that knows its rows in the file.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> sum(len(chunk) for chunk in pairrank.stream_table("games.csv"))
    1
    """
    with closing(_chunks(path, options, expect)) as chunks:
        first = next(chunks)
        conventions, found = Conventions(_checked(options), first.delimiter, first.form), False
        for chunk in chain([first], chunks):
            if len(chunk.rows) or chunk.repeated_headers:
                found = True
                yield _table(chunk, path, conventions)
        if not found:
            yield _table(first, path, conventions)


def read_header(
    path: str | os.PathLike[str], options: TableOptions | None = None, expect: Sequence[str] = ()
) -> list[str]:
    """The column names that `read_table` would find, from the file's start alone.

    Parameters
    ----------
    path, options, expect
        As for `read_table`.

    Returns
    -------
    The names of the columns.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> pairrank.read_header("games.csv")
    ['winner', 'loser']
    """
    with closing(_chunks(path, options, expect, quiet=True)) as chunks:
        return list(next(chunks).cells.column_names)


def read_lines(
    path: str | os.PathLike[str], options: TableOptions | None = None, *, quiet: bool = False
) -> Iterator[str]:
    """The lines of a text file that is no table, unpacked and decoded in the same way.

    Parameters
    ----------
    path, options
        As for `read_table`.
    quiet
        Leave out the warning about a guessed encoding, for a first look at a file.

    Yields
    ------
    Each line, without its end.

    Examples
    --------
    >>> _ = Path("notes.txt").write_text("Ash beat Elm", encoding="utf-16")
    >>> list(pairrank.read_lines("notes.txt"))
    ['Ash beat Elm']
    """
    name = display_name(os.fspath(path))
    with open_bytes(os.fspath(path)) as stream:
        pieces = decoded(stream, _checked(options).encoding, name, quiet=quiet)
        for block in whole_lines(pieces, name):
            yield from block[:-1].split("\n")


def _chunks(
    path: str | os.PathLike[str],
    options: TableOptions | None,
    expect: Sequence[str],
    *,
    quiet: bool = False,
) -> Generator[Chunk]:
    options, name = _checked(options), display_name(os.fspath(path))
    with open_bytes(os.fspath(path)) as stream, ExitStack() as stack:
        start = stream.peek(16)
        for mark, kind in _OTHER_FORMATS.items():
            if start.startswith(mark):
                raise InputError(f"this is {kind}. Save the table as CSV or .xlsx.", name)
        if start.startswith((b"PAR1\x15", *_FEATHER_MARKS)):
            from pairrank.tables.parquet import feather_chunks, parquet_chunks

            read = parquet_chunks if start.startswith(b"PAR1") else feather_chunks
            yield from read(stream if stream.seekable() else spooled(stream, stack), name)
        elif start.startswith((ZIP_MARK, XLS_MARK)):
            from pairrank.tables.workbook import workbook_chunks

            book = stream if stream.seekable() else spooled(stream, stack)
            yield from workbook_chunks(book, options, expect, name)
        else:
            pieces = decoded(stream, options.encoding, name, quiet=quiet)
            first = next(pieces)
            pieces = chain([first], pieces)
            if is_json(first):
                yield from json_chunks(pieces, options, expect, name)
            elif is_preflib(first):
                yield from preflib_chunks(whole_lines(pieces, name), name)
            elif _TRF.search(first[:20_000]):
                cause = "this is FIDE's tournament report format (TRF), which is not read."
                raise InputError(f"{cause} Export the games as PGN or CSV.", name)
            else:
                blocks = whole_lines(pieces, name)
                yield from delimited_chunks(blocks, options, expect, name)


def _checked(options: TableOptions | None) -> TableOptions:
    options = options or TableOptions()
    if options.date_order not in (None, *ORDERS):
        raise unknown_name("date order", str(options.date_order), ORDERS)
    if options.decimal not in (None, ".", ","):
        raise SettingError(f"--decimal is . or , but not {options.decimal!r}.")
    if options.delimiter in (None, SPACES):
        return options
    delimiter = _DELIMITER_NAMES.get(str(options.delimiter).lower(), str(options.delimiter))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise SettingError(f"--delimiter is one character, or 'tab', but not {delimiter!r}.")
    return attrs.evolve(options, delimiter=delimiter)


def _table(chunk: Chunk, path: str | os.PathLike[str], conventions: Conventions) -> Table:
    cells = {str(name): column for name, column in to_pandas(chunk.cells).items()}
    table = Table(cells, chunk.rows, display_name(os.fspath(path)), conventions)
    table.repeated_headers = chunk.repeated_headers
    return table
