"""Excel workbooks (.xlsx). Formulas are read as the values that were last saved with them."""

from __future__ import annotations

import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import chain, islice
from typing import IO, Any

import numpy as np
import openpyxl

from pairrank.errors import InputError, PairrankError, unknown_name
from pairrank.tables import limits
from pairrank.tables.chunk import CHUNK_ROWS, Chunk, padded, without_filler
from pairrank.tables.header import column_names, expected_in, header_index
from pairrank.tables.texts import text_of
from pairrank.tables.unpacking import check_unpacked

_SHEET_ROWS = 2**20


def workbook_chunks(
    stream: IO[bytes], sheet: str | None, expect: Sequence[str], file: str
) -> Iterator[Chunk]:
    """The header as a chunk without rows, and then the rows of the sheet that holds the table."""
    members = zipfile.ZipFile(stream).infolist()
    check_unpacked(sum(m.file_size for m in members), stream.seek(0, 2), file)
    with _guarded(file):
        book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    with closing(book):
        with _guarded(file):
            rows = _rows(_chosen(book.worksheets, sheet, expect, file))
            start = list(islice(rows, limits.HEADER_ROWS))
        if not start:
            raise InputError("the sheet is empty", file)
        index = header_index([cells for _, cells in start], expect)
        names = column_names(start[index][1], file)
        yield Chunk(padded([], names, file), np.arange(0))
        rows = chain(start[index + 1 :], rows)
        while True:
            with _guarded(file):
                batch = [(row, cells[: len(names)]) for row, cells in islice(rows, CHUNK_ROWS)]
            if not batch:
                return
            cells = padded([cells for _, cells in batch], names, file)
            yield without_filler(Chunk(cells, np.array([number for number, _ in batch])))


@contextmanager
def _guarded(file: str) -> Iterator[None]:
    """openpyxl warns about styles that do not matter here, and fails in many ways on bad XML."""
    with warnings.catch_warnings(action="ignore"):
        try:
            yield
        except PairrankError:
            raise
        except Exception as error:
            raise InputError(f"the workbook is damaged ({error})", file) from None


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    sheet.reset_dimensions()  # some programs declare a size that is too small
    for number, values in enumerate(islice(sheet.values, _SHEET_ROWS), 1):
        if values.count(None) < len(values):
            cells = [text_of(value) for value in values]
            if any(cells):
                yield number, cells


def _chosen(sheets: list[Any], wanted: str | None, expect: Sequence[str], file: str) -> Any:
    if wanted is not None:
        by_title = {sheet.title.strip().casefold(): sheet for sheet in sheets}
        by_number = {str(number): sheet for number, sheet in enumerate(sheets, 1)}
        if (sheet := (by_number | by_title).get(str(wanted).strip().casefold())) is None:
            raise unknown_name("sheet", str(wanted), [sheet.title for sheet in sheets])
        return sheet
    starts = {
        sheet: [cells for _, cells in islice(_rows(sheet), limits.HEADER_ROWS)]
        for sheet in sheets
        if sheet.sheet_state == "visible"
    }
    used = [sheet for sheet, rows in starts.items() if rows]
    tables = [sheet for sheet in used if sum(len(row) > 1 for row in starts[sheet]) > 1]
    marked = [sheet for sheet in tables if any(expected_in(row, expect) for row in starts[sheet])]
    candidates = marked or tables or used or sheets[:1]
    if len(candidates) > 1:
        titles = ", ".join(repr(sheet.title) for sheet in candidates)
        raise InputError(f"several sheets hold tables: {titles}. Choose one with --sheet.", file)
    return candidates[0]
