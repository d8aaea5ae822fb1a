"""The sheets of a workbook. openpyxl streams xlsx; calamine holds a sheet of xls or ods whole."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice
from typing import IO, Any

import attrs

from pairrank.base.errors import InputError
from pairrank.tables import limits
from pairrank.tables.texts import text_of
from pairrank.tables.unpacking import XLS_MARK, check_unpacked

_SHEET_ROWS = 2**20
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*+)>")
_ODS_REPEATS = re.compile(rb"-repeated\s*=\s*[\"'](\d{1,18})")


@attrs.frozen(eq=False)
class Sheet:
    """``values`` gives the rows from the first, empty ones too."""

    title: str
    is_visible: bool
    values: Callable[[], Iterable[Sequence[Any]]]

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The rows that hold something, as text, with their numbers."""
        for number, values in enumerate(islice(self.values(), _SHEET_ROWS), 1):
            if values.count(None) < len(values):
                cells = [text_of(value) for value in values]
                if any(cells):
                    yield number, cells


def open_sheets(stream: IO[bytes], stack: ExitStack, file: str) -> list[Sheet]:
    """The sheets, which can be read until the stack closes."""
    if stream.read(len(XLS_MARK)) != XLS_MARK:
        archive = zipfile.ZipFile(stream)
        check_unpacked(sum(m.file_size for m in archive.infolist()), stream.seek(0, 2), file)
        if "xl/workbook.xml" in archive.namelist():
            return _xlsx_sheets(stream, stack)
        _check_extent(archive.read("content.xml"), file)
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    def values(title: str) -> Iterable[Sequence[Any]]:
        return book.get_sheet_by_name(title).to_python(skip_empty_area=False)

    stream.seek(0)
    book = stack.enter_context(CalamineWorkbook.from_filelike(stream))
    return [
        Sheet(sheet.name, sheet.visible == SheetVisibleEnum.Visible, partial(values, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def _xlsx_sheets(stream: IO[bytes], stack: ExitStack) -> list[Sheet]:
    import openpyxl

    def values(sheet: Any) -> Any:
        sheet.reset_dimensions()  # some programs declare a size that is too small
        return sheet.values

    book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    stack.enter_context(closing(book))
    return [
        Sheet(sheet.title, sheet.sheet_state == "visible", partial(values, sheet))
        for sheet in book.worksheets
    ]


def _check_extent(content: bytes, file: str) -> None:
    """An ods file can repeat a cell a billion times in a few bytes."""
    row = column = width = 0
    for tag in _ODS_TAG.finditer(content):
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(tag[2])) else 1
        if tag[1] == b"table":
            row = width = 0
        elif tag[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in tag[2]:
                width = max(width, column)
                if row * width > limits.SHEET_CELLS:
                    cause = f"a sheet has more cells than the limit of {limits.SHEET_CELLS:,}"
                    raise InputError(cause, file)
