"""Running opinions through the shards, and reading the results back."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Context, Label, Labeler
from pairrank_legal.corpus.jobs import Job, finish_shards, work_folder
from pairrank_legal.corpus.readings import Reading, cases_in, labels_in, read_shard, readings_in
from pairrank_legal.corpus.shards import Shard, cut_shards
from pairrank_legal.corpus.store import WorkFolder
from pairrank_legal.records.cases import Case
from pairrank_legal.records.courts import SYSTEMS
from pairrank_legal.sources.cap.reader import ONLY_DISTRICTS, Tally, systems_to_read
from pairrank_legal.sources.json_files import Record, all_files, total_size


@attrs.frozen
class Corpus:
    """A finished run, on disk. ``admitted`` has each shard's key, and a flag for each row."""

    store: WorkFolder
    admitted: Sequence[tuple[str, bytes]]

    def readings(self) -> Iterator[Reading]:
        """Every case of the chosen courts, civil or criminal."""
        for table in self._tables():
            yield from readings_in(table)

    def civil_cases(self) -> Iterator[Case]:
        """The civil cases of district courts, as far as linking needs them."""
        for table in self._tables():
            cases = cases_in(table.filter(table["excluded"].is_null()))
            yield from (case for case in cases if not case.is_appeal)

    def _tables(self) -> Iterator[pa.Table]:
        for key, flags in self.admitted:
            yield self.store.load(key).filter(pa.array(map(bool, flags), pa.bool_()))


def read_corpus(paths: Iterable[Path], context: Context) -> Iterator[Reading]:
    """Every case of the chosen courts in CAP files, labelled by ``context.labeler``."""
    return process_corpus(paths, context).readings()


def process_corpus(paths: Iterable[Path], context: Context) -> Corpus:
    """Do the shards that the work folder lacks, and count every record in the funnel."""
    store = work_folder(context)
    files = all_files(paths)
    systems = systems_to_read(files, context)
    tally = Tally(context, systems)
    # What a shard holds depends on the courts, but a case's label does not.
    suffix = _suffix(systems)

    def task(shard: Shard) -> tuple[Any, ...]:
        labels: dict[int, Label] = {}
        for other in _SUFFIXES:
            earlier = store.find_earlier(shard.key.removesuffix(suffix) + other)
            labels |= {} if earlier is None else labels_in(earlier)
        return read_shard, context.labeler, labels, systems

    with context.progress.task("Reading opinions", total_size(files)) as advance:
        cut = _shards(files, tally, context.labeler, advance)
        shards = (attrs.evolve(shard, key=shard.key + suffix) for shard in cut)
        with closing(finish_shards(shards, task, store, context)) as jobs:
            admitted = [(job.key, _count(job, tally)) for job in jobs]
    tally.finish()
    return Corpus(store, admitted)


def _suffix(systems: Collection[str]) -> str:
    return "" if set(systems) == ONLY_DISTRICTS else "".join(f"-{s}" for s in sorted(systems))


_SUFFIXES = [_suffix(some) for n in (1, 2, 3) for some in itertools.combinations(SYSTEMS, n)]


def _shards(
    files: list[Path], tally: Tally, labeler: Labeler | None, advance: Callable[[float], None]
) -> Iterator[Shard]:
    def volume_of(file: Path) -> Path:
        return file.parent if file.suffix.lower() == ".json" else file

    def records(volume: Iterable[Path]) -> Iterator[Record]:
        for file in volume:
            yield from tally.records(file, advance)

    for _, volume in itertools.groupby(files, volume_of):
        yield from cut_shards(records(volume), labeler)


def _count(job: Job, tally: Tally) -> bytes:
    """Count a shard's rows, and flag those to read back."""
    flags = bytearray()
    rows = job.table.select(["error", "id", "system", "excluded"]).to_pylist()
    for row, (file, number) in zip(rows, job.places, strict=True):
        if row["error"]:
            tally.damaged(row["error"], file, number)
        flags.append(not row["error"] and tally.admit(row["id"], row["system"], row["excluded"]))
    return bytes(flags)
