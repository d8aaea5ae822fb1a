"""Sending shards to the workers, and handing the results back in the input's order.

This process alone reads the input and writes the work folder, so a cluster needs no shared disk.
"""

from __future__ import annotations

import itertools
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Context, SettingError, cache_folder
from pairrank_legal.corpus.shards import Shard
from pairrank_legal.corpus.store import WorkFolder
from pairrank_legal.corpus.workers import INLINE, Workers, cluster_workers, local_workers

#: For a shard that must be done: the function to call on its records, and any further arguments.
Task = Callable[[Shard], tuple[Any, ...]]


@attrs.define
class Job:
    """A shard on its way, without its bytes. ``table`` is set once it is safely on disk."""

    key: str
    places: list[tuple[str, int | None]]
    table: pa.Table = None


def work_folder(context: Context) -> WorkFolder:
    """The folder that ``--work-dir`` names, or else the one in the user's cache."""
    chosen = context.settings.options.get("work_dir")
    return WorkFolder(Path(chosen or cache_folder() / "legal" / "work"))


def finish_shards(
    shards: Iterator[Shard], task: Task, store: WorkFolder, context: Context
) -> Generator[Job, None, None]:
    """Do the shards that the work folder lacks, and yield every one in order."""
    options = context.settings.options
    if options.get("workers") is not None and options["workers"] < 1:
        raise SettingError(f"--workers must be at least 1, not {options['workers']}.")
    # Starting processes takes longer than a single shard does.
    first = list(itertools.islice(shards, 2))
    place: AbstractContextManager[Workers] = nullcontext(INLINE)
    if options.get("scheduler"):
        place = cluster_workers(options["scheduler"])
    elif len(first) > 1:
        place = local_workers(options.get("workers"))
    with place as workers:
        yield from _in_order(itertools.chain(first, shards), task, workers, store)


def _in_order(
    shards: Iterable[Shard], task: Task, workers: Workers, store: WorkFolder
) -> Iterator[Job]:
    """Only a few shards are ever read ahead, so memory stays flat."""
    queue: deque[Job] = deque()
    running: dict[Future[pa.Table], Job] = {}

    def collect(timeout: float | None) -> None:
        for future in wait(running, timeout, FIRST_COMPLETED).done:
            job = running.pop(future)
            job.table = future.result()
            store.save(job.key, job.table)

    for shard in shards:
        places = [(record.file, record.row) for record in shard.records]
        queue.append(job := Job(shard.key, places, store.find(shard.key)))
        if job.table is None:
            function, *arguments = task(shard)
            data = [record.data for record in shard.records]
            running[workers.executor.submit(function, data, *arguments)] = job
            collect(None if len(running) >= 2 * workers.capacity() else 0)
        while queue and queue[0].table is not None:
            yield queue.popleft()
    while running:
        collect(None)
    yield from queue
