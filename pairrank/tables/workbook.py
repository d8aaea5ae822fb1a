"""Workbooks: xlsx, xls and ods. Formulas are read as the values that were last saved with them."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain, islice
from typing import IO

import numpy as np

from pairrank.base.errors import InputError, PairrankError, unknown_name
from pairrank.interface.settings import TableOptions
from pairrank.tables import limits
from pairrank.tables.chunk import CHUNK_ROWS, Chunk, padded, without_filler
from pairrank.tables.header import column_names, expected_in, header_index
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.sheets import Sheet, open_sheets


def workbook_chunks(
    stream: IO[bytes], options: TableOptions, expect: Sequence[str], file: str
) -> Iterator[Chunk]:
    """The header as a chunk without rows, and then the rows of the sheet that holds the table."""
    with ExitStack() as stack:
        with _guarded(file):
            rows = _chosen(open_sheets(stream, stack, file), options.sheet, expect, file).rows()
            start = list(islice(rows, limits.HEADER_ROWS))
        if not start:
            raise InputError("the sheet is empty", file)
        if options.header is False:
            index, header = -1, []
            names = column_names([""] * max(len(cells) for _, cells in start), file)
        else:
            index = header_index([cells for _, cells in start], expect)
            header = start[index][1]
            names = column_names(header, file)
        yield Chunk(padded([], names, file), np.arange(0), form="a workbook")
        rows = chain(start[index + 1 :], rows)
        while True:
            with _guarded(file):
                batch = [(row, cells[: len(names)]) for row, cells in islice(rows, CHUNK_ROWS)]
            if not batch:
                return
            cells = padded([cells for _, cells in batch], names, file)
            yield without_filler(Chunk(cells, np.array([number for number, _ in batch])), header)


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    """openpyxl warns about styles that do not matter here, and readers fail in many ways."""
    with warnings.catch_warnings(action="ignore"):
        try:
            yield
        except (PairrankError, KeyboardInterrupt, SystemExit, MemoryError):
            raise
        except BaseException as error:  # a panic in calamine is no Exception
            cause = f"the workbook is damaged or has a password ({error})"
            raise InputError(f"{cause}. Save the table as CSV or .xlsx.", file) from None


def _chosen(sheets: list[Sheet], wanted: str | None, expect: Sequence[str], file: str) -> Sheet:
    if wanted is not None:
        by_title = {sheet.title.strip().casefold(): sheet for sheet in sheets}
        by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        if (sheet := (by_number | by_title).get(str(wanted).strip().casefold())) is None:
            raise unknown_name("sheet", str(wanted), [sheet.title for sheet in sheets])
        return sheet
    if len(sheets) == 1:
        return sheets[0]
    starts = {
        sheet: [cells for _, cells in islice(sheet.rows(), limits.HEADER_ROWS)]
        for sheet in sheets
        if sheet.is_visible
    }
    used = [sheet for sheet, rows in starts.items() if rows]
    tables = [sheet for sheet in used if sum(len(row) > 1 for row in starts[sheet]) > 1]
    marked = [sheet for sheet in tables if any(expected_in(row, expect) for row in starts[sheet])]
    candidates = marked or tables or used or sheets[:1]
    if len(candidates) > 1:
        titles = ", ".join(repr(sheet.title) for sheet in candidates)
        raise AmbiguityError(
            f"several sheets hold tables: {titles}. Choose one with --sheet.",
            file,
            remedies=[Remedy(options={"sheet": sheet.title}) for sheet in candidates[:3]],
        )
    return candidates[0]
