"""A data frame as a file, for the sources, which read nothing else."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.feather

from pairrank.tables.frames import Frame, as_frame
from pairrank.tables.texts import text_of


def is_frame(value: object) -> bool:
    """Whether this is one table in memory, and not a list of files."""
    is_table = hasattr(value, "__arrow_c_stream__") or hasattr(value, "collect")
    return is_table and not isinstance(value, pd.Series)


def write_frame(frame: Frame, path: Path) -> None:
    """Write Feather, which keeps each column's type. A named index becomes a column."""
    cells = as_frame(frame)
    if named := [name for name in cells.index.names if name not in (None, *cells.columns)]:
        cells = cells.reset_index(named)
    columns = [_column(cells.iloc[:, place]) for place in range(cells.shape[1])]
    table = pa.table(columns, names=[text_of(name) for name in cells.columns])
    pyarrow.feather.write_feather(table, path, compression="uncompressed")


def _column(cells: pd.Series[Any]) -> pa.Array:
    try:
        return pa.array(cells, from_pandas=True)
    except (pa.ArrowException, TypeError, OverflowError):  # values of several types
        return pa.array([text_of(cell) for cell in cells], pa.large_string())
