"""Running a corpus through the workers, and reading the results back in the input's order.

This process alone reads the input and writes the work folder, so a cluster needs no shared disk.
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack
from pathlib import Path

import attrs
import pyarrow as pa

from pairrank import Context, Labeler, SettingError, cache_folder
from pairrank_legal.cases import Case
from pairrank_legal.corpus.readings import Reading, cases_in, labels_in, read_shard, readings_in
from pairrank_legal.corpus.shards import Shard, cut_shards
from pairrank_legal.corpus.store import WorkFolder
from pairrank_legal.corpus.workers import INLINE, Workers, cluster_workers, local_workers
from pairrank_legal.sources.cap.files import Record
from pairrank_legal.sources.cap.reader import Tally, all_files, total_size


@attrs.frozen
class Corpus:
    """A finished run, on disk. ``admitted`` has each shard's key, and a flag for each row."""

    store: WorkFolder
    admitted: Sequence[tuple[str, bytes]]

    def readings(self) -> Iterator[Reading]:
        """Every case of a district court, civil or criminal."""
        for table in self._tables():
            yield from readings_in(table)

    def civil_cases(self) -> Iterator[Case]:
        """The civil cases alone, as far as linking needs them."""
        for table in self._tables():
            yield from cases_in(table.filter(table["excluded"].is_null()))

    def _tables(self) -> Iterator[pa.Table]:
        for key, flags in self.admitted:
            yield self.store.load(key).filter(pa.array(map(bool, flags), pa.bool_()))


def read_corpus(paths: Iterable[Path], context: Context) -> Iterator[Reading]:
    """Every district court case in CAP files, labelled by ``context.labeler``."""
    return process_corpus(paths, context).readings()


def process_corpus(paths: Iterable[Path], context: Context) -> Corpus:
    """Do the shards that the work folder lacks, and count every record in the funnel."""
    options = context.settings.options
    if options.get("workers") is not None and options["workers"] < 1:
        raise SettingError(f"--workers must be at least 1, not {options['workers']}.")
    store = WorkFolder(Path(options.get("work_dir") or cache_folder() / "legal" / "work"))
    files = all_files(paths)
    tally = Tally(context)
    with ExitStack() as stack:
        total = total_size(files)
        advance = stack.enter_context(context.progress.task("Reading opinions", total))
        shards = _shards(files, tally, context.labeler, advance)
        # Starting processes takes longer than a single shard does.
        first = list(itertools.islice(shards, 2))
        if options.get("scheduler"):
            workers = stack.enter_context(cluster_workers(options["scheduler"]))
        elif len(first) > 1:
            workers = stack.enter_context(local_workers(options.get("workers")))
        else:
            workers = INLINE
        jobs = _finish(itertools.chain(first, shards), workers, store, context.labeler)
        admitted = [(job.key, _count(job, tally)) for job in jobs]
    return Corpus(store, admitted)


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


@attrs.define
class _Job:
    """A shard on its way, without its bytes. ``table`` is set once it is safely on disk."""

    key: str
    places: list[tuple[str, int | None]]
    table: pa.Table = None


def _finish(
    shards: Iterable[Shard], workers: Workers, store: WorkFolder, labeler: Labeler | None
) -> Iterator[_Job]:
    """Yield finished jobs in order. Only a few shards are ever read ahead: memory stays flat."""
    queue: deque[_Job] = deque()
    running: dict[Future[pa.Table], _Job] = {}

    def collect(timeout: float | None) -> None:
        for future in wait(running, timeout, FIRST_COMPLETED).done:
            job = running.pop(future)
            job.table = future.result()
            store.save(job.key, job.table)

    for shard in shards:
        places = [(record.file, record.row) for record in shard.records]
        queue.append(job := _Job(shard.key, places, store.find(shard.key)))
        if job.table is None:
            data = [record.data for record in shard.records]
            earlier = store.find_earlier(shard.key)
            labels = {} if earlier is None else labels_in(earlier)
            running[workers.executor.submit(read_shard, data, labeler, labels)] = job
            collect(None if len(running) >= 2 * workers.capacity() else 0)
        while queue and queue[0].table is not None:
            yield queue.popleft()
    while running:
        collect(None)
    yield from queue


def _count(job: _Job, tally: Tally) -> bytes:
    """Count a shard's rows, and flag those to read back."""
    flags = bytearray()
    rows = job.table.select(["error", "id", "excluded"]).to_pylist()
    for row, (file, number) in zip(rows, job.places, strict=True):
        if row["error"]:
            tally.damaged(row["error"], file, number)
        flags.append(not row["error"] and tally.admit(row["id"], row["excluded"]))
    return bytes(flags)
