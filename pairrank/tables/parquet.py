"""Parquet files."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.parquet

from pairrank.errors import InputError
from pairrank.tables.chunk import Chunk
from pairrank.tables.header import column_names
from pairrank.tables.unpacking import check_unpacked

_BATCH_ROWS = 2**16


def parquet_chunks(stream: IO[bytes], file: str) -> Iterator[Chunk]:
    """The header as a chunk without rows, and then the rows, with their stored types."""
    size = stream.seek(0, 2)
    try:
        source = pyarrow.parquet.ParquetFile(stream)
        names = column_names(source.schema_arrow.names, file)
        yield Chunk(source.schema_arrow.empty_table().rename_columns(names), np.arange(0))
        done = unpacked = 0
        for batch in source.iter_batches(_BATCH_ROWS):
            unpacked += batch.nbytes
            check_unpacked(unpacked, size, file)
            cells = pa.Table.from_batches([batch]).rename_columns(names)
            cells.validate(full=True)
            yield Chunk(cells, np.arange(done, done + len(batch)) + 1)
            done += len(batch)
    except (pa.ArrowException, UnicodeError) as error:
        raise InputError(f"the Parquet file is damaged or cut short ({error})", file) from None
