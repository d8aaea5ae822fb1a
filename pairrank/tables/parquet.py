"""Parquet and Feather files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.ipc
import pyarrow.parquet

from pairrank.base.errors import InputError
from pairrank.base.threads import thread_count
from pairrank.tables.chunk import Chunk
from pairrank.tables.frames import flattened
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
        batches = source.iter_batches(_BATCH_ROWS, use_threads=thread_count() > 1)
        yield from _chunks(source.schema_arrow, batches, size, file)
    except (pa.ArrowException, UnicodeError) as error:
        raise InputError(f"the Parquet file is damaged or cut short ({error})", file) from None


def feather_chunks(stream: IO[bytes], file: str) -> Iterator[Chunk]:
    """The same for Feather, which is Arrow's own format, as a file or as a stream."""
    size = stream.seek(0, 2)
    stream.seek(0)
    is_file = stream.read(6) == b"ARROW1"
    stream.seek(0)
    try:
        if is_file:
            source = pyarrow.ipc.open_file(stream)
            batches = map(source.get_batch, range(source.num_record_batches))
        else:
            batches = source = pyarrow.ipc.open_stream(stream)
        yield from _chunks(source.schema, batches, size, file)
    except (pa.ArrowException, UnicodeError) as error:
        raise InputError(f"the Feather file is damaged or cut short ({error})", file) from None


def _chunks(
    schema: pa.Schema, batches: Iterable[pa.RecordBatch], size: int, file: str
) -> Iterator[Chunk]:
    empty = flattened(schema.empty_table())
    names = column_names(empty.column_names, file)
    yield Chunk(empty.rename_columns(names), np.arange(0), form="Parquet or Feather")
    done = unpacked = 0
    for batch in batches:
        batch.validate(full=True)
        unpacked += sum(getattr(column, "indices", column).nbytes for column in batch.columns)
        check_unpacked(unpacked, size, file)
        cells = flattened(pa.Table.from_batches([batch])).rename_columns(names)
        yield Chunk(cells, np.arange(done, done + len(batch)) + 1)
        done += len(batch)
