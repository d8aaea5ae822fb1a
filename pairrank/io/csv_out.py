"""Writing CSV that is safe to open in a spreadsheet, and that `read_table` reads back unchanged."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import pandas as pd

from pairrank.base.atomic import write_text
from pairrank.io.controls import visible
from pairrank.tables.frames import Frame, as_frame
from pairrank.tables.texts import FORMULA

_SIGNED_NUMBER = re.compile(r"[-+]\d+(\.\d+)?")


def csv_text(frame: Frame, *, header: bool = True) -> str:
    """A table as CSV, without its index. Text such as ``=1+1`` gets an apostrophe in front.

    Parameters
    ----------
    frame
        A pandas, Polars or Arrow table.
    header
        Whether the first line names the columns.

    Returns
    -------
    The text.

    Examples
    --------
    >>> print(pairrank.csv_text(pd.DataFrame({"name": ["Ash", "=1+1"]})), end="")
    name
    Ash
    '=1+1
    """
    frame = as_frame(frame)
    safe = frame.copy(deep=False)
    for position, (_, column) in enumerate(frame.items()):
        if column.dtype.kind in "OU":
            cells = [_protected(cell) for cell in column.tolist()]
            safe.isetitem(position, pd.array(cells, dtype=object))
    return safe.rename(columns=_protected).to_csv(index=False, header=header, lineterminator="\n")


def write_csv(frame: Frame, path: str | os.PathLike[str]) -> None:
    """Write `csv_text` to a file, atomically.

    Parameters
    ----------
    frame
        A pandas, Polars or Arrow table.
    path
        The file. An earlier one is replaced, and its permissions are kept.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"name": ["Ash", "Elm"]}), "names.csv")
    """
    text = csv_text(frame)
    write_text(path, visible(text) if Path(path).is_char_device() else text)


def _protected(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    if "\r" in cell:  # the writer would not quote it, and readers would end the row there
        cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    is_formula = FORMULA.match(cell.lstrip()) and not _SIGNED_NUMBER.fullmatch(cell)
    return f"'{cell.lstrip()}" if is_formula else cell
