"""Running dockets through the shards, and making a contest of each."""

from __future__ import annotations

import datetime as dt
import functools
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from sys import intern
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Contest, Context, DataWarning, InputError, Stage
from pairrank_legal.corpus.dockets import read_docket_shard
from pairrank_legal.corpus.jobs import finish_shards, work_folder
from pairrank_legal.corpus.shards import cut_docket_shards
from pairrank_legal.corpus.store import WorkFolder
from pairrank_legal.counsel import context_of
from pairrank_legal.lawsuits.docket_links import DocketLinker, DocketQuery
from pairrank_legal.records.attributes import RECORDED, case_attributes
from pairrank_legal.records.endings import PENDING, UNKNOWN, Result
from pairrank_legal.records.subjects import case_type, read_subject
from pairrank_legal.records.timing import as_of_day, timing
from pairrank_legal.sources.dockets.appearances import Appearance
from pairrank_legal.sources.dockets.mentions import Directory
from pairrank_legal.sources.dockets.pages import Pages
from pairrank_legal.sources.idb import check_idb
from pairrank_legal.sources.json_files import Record, all_files, sound_records, total_size

STAGE = "civil, with parties"
_DAMAGED = "damaged record"
_SIDES = ["defendants", "plaintiffs"]
_LEFT_OUT = {
    "withdrawn": "lawyers left out: they or their client left early",
    "third_parties": "lawyers left out: for third parties",
}
_QUERY = [field.name for field in attrs.fields(DocketQuery)]


@attrs.frozen
class _Finished:
    """The shards of a run, on disk."""

    store: WorkFolder
    keys: Sequence[str]

    def rows(self, columns: Sequence[str] | None = None) -> Iterator[dict[str, Any]]:
        for key in self.keys:
            table = self.store.load(key)
            table = table.filter(table["court"].is_valid())
            yield from (table.select(columns) if columns else table).to_pylist()


def read_dockets(paths: Sequence[Path], context: Context) -> Iterator[Contest]:
    """A contest for each civil docket of a federal district court, ended or not."""
    idb = context.settings.options.get("idb")
    if idb:
        check_idb(Path(idb), context)
    finished = _process(paths, context)
    repeats = _repeats(finished, context.funnel[STAGE])
    directory = Directory(
        Appearance(*cells) for row in finished.rows(_SIDES) for s in _SIDES for cells in row[s]
    )
    linker = None
    if idb:
        queries = (DocketQuery(**row) for row in finished.rows(_QUERY))
        linker = DocketLinker(queries, Path(idb), context)
    read = recorded = 0
    for position, row in enumerate(finished.rows()):
        if position in repeats:
            continue
        read, recorded = read + 1, recorded + bool(row["ending"])
        yield _contest(row, directory, linker, context)
    if read and not (recorded or idb or context.predicting):
        warnings.warn(
            "These dockets do not say how their lawsuits ended. Add --idb with the FJC's civil "
            "file, which `pairrank legal download --idb` fetches.",
            DataWarning,
            stacklevel=2,
        )


def _process(paths: Sequence[Path], context: Context) -> _Finished:
    store, files = work_folder(context), all_files(paths)
    stage = context.funnel.stage(STAGE, "dockets")
    keys = []
    with context.progress.task("Reading dockets", total_size(files)) as advance:
        shards = cut_docket_shards(_whole_dockets(files, stage, context, advance))
        with closing(finish_shards(shards, lambda _: (read_docket_shard,), store, context)) as jobs:
            for job in jobs:
                _count(job.table, job.places, stage, context)
                keys.append(job.key)
    return _Finished(store, keys)


def _whole_dockets(
    files: Sequence[Path], stage: Stage, context: Context, advance: Callable[[float], None]
) -> Iterator[Record]:
    pages = Pages()
    for record in (r for file in files for r in sound_records(file, stage, context, advance)):
        try:
            yield from pages.sift(record)
        except InputError as error:
            context.skip(stage, _DAMAGED, InputError(error.cause, record.file, record.row))
    yield from pages.joined()
    if missing := pages.missing_dockets():
        reason = "parties without their docket: add the API's dockets"
        stage.drop(reason, len(missing), f"docket {missing[0]}")
    if count := pages.missing_attorneys():
        stage.note("lawyers left out: add the API's attorneys", count)


def _count(
    table: pa.Table, places: Sequence[tuple[str, int | None]], stage: Stage, context: Context
) -> None:
    rows = table.select(["error", "excluded", "unlinked", *_LEFT_OUT]).to_pylist()
    for row, (file, number) in zip(rows, places, strict=True):
        if row["error"]:
            context.skip(stage, _DAMAGED, InputError(row["error"], file, number))
        elif row["excluded"]:
            stage.drop(row["excluded"], example=f"{file}, row {number}" if number else file)
        else:
            if row["unlinked"]:
                stage.note(f"its own idb_data is left out, {row['unlinked']}")
            for column, note in _LEFT_OUT.items():
                if row[column]:
                    stage.note(note, row[column])


def _repeats(finished: _Finished, stage: Stage) -> set[int]:
    """The positions of further copies of a docket. The copy saved after the end, or last, stays."""
    best: dict[tuple[str, str], tuple[bool, dt.date, int]] = {}
    repeats = set()
    for position, row in enumerate(finished.rows(["court", "number", "ending", "terminated"])):
        key = intern(row["court"]), row["number"]
        copy = bool(row["ending"]), row["terminated"] or dt.date.min, position
        if key in best:
            repeats.add(min(copy, best[key])[2])
            stage.drop("given twice", example=" ".join(key))
        best[key] = max(copy, best.get(key, copy))
    stage.keep(len(best))
    return repeats


def _contest(
    row: dict[str, Any], directory: Directory, linker: DocketLinker | None, context: Context
) -> Contest:
    """The FJC's own file is newer than the copy in a docket, and so comes first."""
    ended = row["terminated"] or row["ended"]
    result = Result(row["ending"] or (UNKNOWN if ended else PENDING), row["winner"])
    subject = read_subject(row["nature"])
    filing = linker.link(DocketQuery(*(row[name] for name in _QUERY))) if linker else None
    if filing is not None:
        subject = filing.subject or subject
        if filing.result.ending != UNKNOWN:
            result = filing.result
            ended = row["terminated"] or filing.terminated
    sides = [directory.mentions(map(_appearance, map(tuple, row[side]))) for side in _SIDES]
    attributes = case_attributes(
        context_of(sides[0], sides[1], row["roles"]),
        court=row["court"],
        docket=row["number"],
        judge=intern(row["judge"]),
        subject=subject.name if subject else None,
        title=row["title"],
        url=row["url"],
        ending=intern(result.ending),
        origin=RECORDED,
    )
    is_open = result.ending == PENDING and not ended
    until = ended
    if is_open:
        # A docket may have been saved years ago, so it does not show that it is open today.
        until = as_of_day(context.settings.options)
        until = until or (linker.last_day if linker and filing else None)
    attributes |= timing(row["filed"], until, context.funnel[STAGE], is_open=is_open)
    return Contest(
        f"{row['court']} {row['number']}",
        sides[0],
        sides[1],
        result.outcome(context.settings.draws),
        type=case_type(subject, context.funnel[STAGE]),
        date=ended or row["filed"],
        origin=None if result.winner is None else "idb",
        attributes=attributes,
    )


@functools.lru_cache(maxsize=1 << 16)
def _appearance(cells: tuple[str, ...]) -> Appearance:
    return Appearance(*map(intern, cells))
