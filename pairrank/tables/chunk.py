"""What every format's reader gives: some rows, and their numbers in the file."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pairrank.base.arrays import Ints
from pairrank.tables.header import check_padding

#: Rows in a chunk, for formats that are not read by the block.
CHUNK_ROWS = 2**15


@attrs.frozen
class Chunk:
    """``delimiter`` is set for delimited text, where it hints at the decimal mark.

    ``form`` is the kind of file, and ``repeated_headers`` are the numbers of such rows, left out.
    """

    cells: pa.Table
    rows: Ints
    delimiter: str | None = None
    form: str = ""
    repeated_headers: tuple[int, ...] = ()


def padded(rows: Sequence[list[str]], names: Sequence[str], file: str) -> pa.Table:
    """Rows of text as columns. Short rows are filled with empty cells."""
    width = len(names)
    check_padding(len(rows), width, sum(map(len, rows)), file)
    full = [row if len(row) == width else row[:width] + [""] * (width - len(row)) for row in rows]
    columns = zip(*full, strict=True) if rows else [()] * width
    return pa.table([pa.array(column, pa.large_string()) for column in columns], names=names)


def without_filler(chunk: Chunk, header: Sequence[str]) -> Chunk:
    """Leave out empty rows, and the header where it comes again, as in files that were joined."""
    names = [name.strip() for name in header] or [""] * chunk.cells.num_columns
    empty = np.ones(len(chunk.rows), bool)
    repeated = np.full(len(chunk.rows), any(len(name) > 1 for name in names))
    for name, column in zip(names, chunk.cells.columns, strict=True):
        if not empty.any() and not repeated.any():
            return chunk
        trimmed = pc.utf8_trim_whitespace(column)
        empty &= pc.equal(trimmed, "").to_numpy()
        repeated &= pc.equal(trimmed, name).to_numpy()
    keep = ~(empty | repeated)
    return attrs.evolve(
        chunk,
        cells=chunk.cells.filter(pa.array(keep)),
        rows=chunk.rows[keep],
        repeated_headers=tuple(chunk.rows[repeated].tolist()),
    )
