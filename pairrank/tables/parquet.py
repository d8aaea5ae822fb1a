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
        layout = pyarrow.parquet.read_metadata(stream)
        groups = map(layout.row_group, range(layout.num_row_groups))
        check_unpacked(sum(group.total_byte_size for group in groups), size, file)
        # Text stays encoded, so that a name is held once however often it occurs.
        fields = layout.schema.to_arrow_schema()
        texts = [field.name for field in fields if field.type in (pa.string(), pa.large_string())]
        source = pyarrow.parquet.ParquetFile(stream, metadata=layout, read_dictionary=texts)
        names = column_names(source.schema_arrow.names, file)
        yield Chunk(source.schema_arrow.empty_table().rename_columns(names), np.arange(0))
        done = unpacked = 0
        for batch in source.iter_batches(_BATCH_ROWS):
            unpacked += sum(getattr(column, "indices", column).nbytes for column in batch.columns)
            check_unpacked(unpacked, size, file)
            cells = pa.Table.from_batches([batch]).rename_columns(names)
            cells.validate(full=True)
            yield Chunk(cells, np.arange(done, done + len(batch)) + 1)
            done += len(batch)
    except (pa.ArrowException, UnicodeError) as error:
        raise InputError(f"the Parquet file is damaged or cut short ({error})", file) from None
