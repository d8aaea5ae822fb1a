"""Cutting the input into shards, each named by everything that its result depends on."""

from __future__ import annotations

import hashlib
import zlib
from collections.abc import Iterable, Iterator

import attrs

from pairrank import Labeler
from pairrank_legal.sources.json_files import Record

#: A shard closes at either limit. It is the most work that a killed worker can lose.
SHARD_CASES = 128
SHARD_BYTES = 4 * 2**20
#: How many dockets a shard holds on average.
SHARD_DOCKETS = 512
#: Raise this only to correct the text that labelers are given: users must then label all again.
REVISION = 1


@attrs.frozen
class Shard:
    """Consecutive records. ``key`` changes with their bytes, the labeler or `REVISION`."""

    key: str
    records: tuple[Record, ...]


def cut_shards(records: Iterable[Record], labeler: Labeler | None) -> Iterator[Shard]:
    """Group one volume's records. Volumes share no shard, so adding one redoes no other."""
    recipe = f"{REVISION} {labeler.fingerprint() if labeler else ''}"
    batch: list[Record] = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.data)
        if len(batch) >= SHARD_CASES or size >= SHARD_BYTES:
            yield _shard(batch, recipe)
            batch, size = [], 0
    if batch:
        yield _shard(batch, recipe)


def cut_docket_shards(records: Iterable[Record]) -> Iterator[Shard]:
    """Group dockets, which come in no volumes.

    A docket's own bytes say whether a shard ends with it, so adding one redoes few others.
    """
    batch: list[Record] = []
    size = 0
    for record in records:
        batch.append(record)
        size += len(record.data)
        if zlib.crc32(record.data) % SHARD_DOCKETS == 0 or size >= 2 * SHARD_BYTES:
            yield _shard(batch, "dockets")
            batch, size = [], 0
    if batch:
        yield _shard(batch, "dockets")


def _shard(records: list[Record], recipe: str) -> Shard:
    digest = hashlib.sha256(recipe.encode())
    for record in records:
        digest.update(len(record.data).to_bytes(8))
        digest.update(record.data)
    return Shard(digest.hexdigest()[:32], tuple(records))
