"""The work folder: one Parquet file for each finished shard, and nothing else to keep in step."""

from __future__ import annotations

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from pairrank import InputError, SettingError, atomic_path
from pairrank_legal.corpus.readings import SCHEMA

#: The layout of the folder and the columns of its files. Each version has a folder of its own.
VERSION = 1


class WorkFolder:
    """Files appear whole or not at all, so runs can be killed, or share a folder."""

    def __init__(self, root: Path) -> None:
        self.folder = root / f"shards-v{VERSION}"
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SettingError(
                f"Cannot use {root} as the work folder ({error.strerror}). Choose another with "
                "--work-dir."
            ) from None

    def find(self, key: str) -> pa.Table | None:
        """A finished shard, or ``None`` if it is missing or damaged and must be done again."""
        try:
            with pq.ParquetFile(self._path(key), page_checksum_verification=True) as file:
                table = file.read(use_threads=False)
        except (OSError, pa.ArrowException):
            return None
        return table if table.schema.names == SCHEMA.names else None

    def load(self, key: str) -> pa.Table:
        """A shard that this run has already found or saved."""
        table = self.find(key)
        if table is None:
            raise InputError("it was removed or damaged during the run; run again", self._path(key))
        return table

    def save(self, key: str, table: pa.Table) -> None:
        """Store a finished shard."""
        with atomic_path(self._path(key)) as partial:
            pq.write_table(table, partial, compression="zstd", write_page_checksum=True)

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}.parquet"
