"""Streaming the wanted rows of an IDB file, the FJC's own or a re-saved copy."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Set
from pathlib import Path

import numpy as np

import pairrank
from pairrank import Context, InputError, Table
from pairrank_legal.sources.idb.filings import (
    MISSING,
    OPTIONAL,
    REQUIRED,
    Filing,
    Key,
    filing_key,
    parse_filing,
)
from pairrank_legal.sources.idb.native import Batch, is_native, read_native


def check_idb(path: Path, context: Context) -> None:
    """Raise at once if the file is not an IDB file."""
    if not path.is_file():
        raise InputError("--idb needs a file, such as cv88on.zip, and this is not one", path)
    if not is_native(path):
        next(_read_copy(path, set(), context), None)


def read_filings(
    path: Path, wanted: Set[Key], context: Context, *, for_dockets: bool = False
) -> Iterator[Filing]:
    """The rows with the wanted keys. All the others are counted, and never held."""
    stage = context.funnel.stage("of the IDB kept" + " for dockets" * for_dockets, "rows")
    unwanted = "no such docket given" if for_dockets else "docket of no opinion"
    native = is_native(path)
    with context.progress.task("Reading the IDB", path.stat().st_size if native else None) as step:
        batches = read_native(path, wanted, step) if native else _read_copy(path, wanted, context)
        for batch in batches:
            for error in batch.errors:
                context.skip(stage, "damaged row", error)
            stage.keep(len(batch.filings))
            stage.drop(unwanted, batch.rows - len(batch.filings) - len(batch.errors))
            yield from batch.filings


def _read_copy(path: Path, wanted: Set[Key], context: Context) -> Iterator[Batch]:
    for table in pairrank.stream_table(path, context.settings.table, expect=["DISTRICT", "DOCKET"]):
        found = {name: table.require(name, *others) for name, others in REQUIRED.items()}
        optional = {name: table.find(name, *others) for name, others in OPTIONAL.items()}
        found |= {name: column for name, column in optional.items() if column}
        texts = {name: table.texts(column) for name, column in found.items()}
        filed = _dates(table, found["FILEDATE"]) if "FILEDATE" in found else {}
        ended = _dates(table, found["TERMDATE"]) if "TERMDATE" in found else {}
        batch = Batch(len(table))
        for row, key in enumerate(zip(texts["DISTRICT"], texts["DOCKET"], strict=True)):
            try:
                if filing_key(*key) in wanted:
                    cells = {name: column[row] for name, column in texts.items()}
                    batch.filings.append(parse_filing(cells, filed.get(row), ended.get(row)))
            except ValueError as error:
                batch.errors.append(table.error(row, str(error)))
        yield batch


def _dates(table: Table, column: str) -> dict[int, dt.date]:
    """Unwanted rows are read too: they show whether a copy has put the day first."""
    rows = np.flatnonzero([text not in MISSING for text in table.texts(column)])
    dates = table.take(rows).dates(column, order="mdy")
    return dict(zip(rows.tolist(), dates.tolist(), strict=True))
