"""Cutting the input into shards, each named by everything that its result depends on."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator

import attrs

from pairrank import Labeler
from pairrank_legal.sources.cap.files import Record

#: A shard closes at either limit. It is the most work that a killed worker can lose.
SHARD_CASES = 128
SHARD_BYTES = 4 * 2**20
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


def _shard(records: list[Record], recipe: str) -> Shard:
    digest = hashlib.sha256(recipe.encode())
    for record in records:
        digest.update(len(record.data).to_bytes(8))
        digest.update(record.data)
    return Shard(digest.hexdigest()[:32], tuple(records))
