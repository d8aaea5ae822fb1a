"""The work folder: one Parquet file for each finished shard, and nothing else to keep in step."""

from __future__ import annotations

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from pairrank import InputError, SettingError, atomic_path
from pairrank_legal.corpus.code import code_digest

#: The layout of the folder and the columns of its files. Each version has a folder of its own.
VERSION = 2


class WorkFolder:
    """Files appear whole or not at all, so runs can be killed, or share a folder."""

    def __init__(self, root: Path) -> None:
        self._folders = [root / f"shards-v{version}" for version in range(VERSION, 0, -1)]
        self.folder = self._folders[0]
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise SettingError(
                f"Cannot use {root} as the work folder ({error.strerror}). Choose another with "
                "--work-dir."
            ) from None

    def find(self, key: str) -> pa.Table | None:
        """A shard that this code finished, or ``None`` if it must be done again."""
        table = _read(self.folder, key)
        return table if table is not None and table.schema.metadata == _stamp() else None

    def find_earlier(self, key: str) -> pa.Table | None:
        """The shard as any version of the code left it. Its labels still hold."""
        tables = (_read(folder, key) for folder in self._folders)
        return next((table for table in tables if table is not None), None)

    def load(self, key: str) -> pa.Table:
        """A shard that this run has already found or saved."""
        table = self.find(key)
        if table is None:
            cause = "it was removed or changed during the run; run again"
            raise InputError(cause, _path(self.folder, key))
        return table

    def save(self, key: str, table: pa.Table) -> None:
        """Store a finished shard."""
        stamped = table.replace_schema_metadata(_stamp())
        with atomic_path(_path(self.folder, key)) as partial:
            pq.write_table(stamped, partial, compression="zstd", write_page_checksum=True)


def _stamp() -> dict[bytes, bytes]:
    return {b"code": code_digest().encode()}


def _read(folder: Path, key: str) -> pa.Table | None:
    try:
        with pq.ParquetFile(_path(folder, key), page_checksum_verification=True) as file:
            return file.read(use_threads=False)
    except (OSError, pa.ArrowException):
        return None


def _path(folder: Path, key: str) -> Path:
    return folder / f"{key}.parquet"
