"""Square tables in which each cell says how the row did against the column."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.games.parsing import verdicts
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.outcomes import counts
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING

_MARGINS = frozenset({"total", "totals", "sum", "all", "wins", "losses", "points", "pts"})


def is_matrix(table: Table) -> bool:
    """Whether the first column lists the names that the other columns have."""
    if not 2 <= len(table) <= len(table.columns) + 1:
        return False
    rows = [name for name in table.texts(table.columns[0]) if name.lower() not in _MARGINS]
    columns = [name for name in table.columns[1:] if name.lower() not in _MARGINS]
    return len(rows) > 1 and sorted(rows) == sorted(columns)


def unfolded(table: Table, job: Job) -> tuple[Table, str]:
    """The cells as rows of games, and how they were understood."""
    names = table.texts(table.columns[0])
    is_margin = np.array([name.lower() in _MARGINS for name in names])
    job.drop(table, is_margin, "a row of totals")
    table, names = table.take(~is_margin), names[~is_margin]
    cells = np.column_stack([table.texts(name) for name in names])
    on_diagonal = np.eye(len(names), dtype=bool)
    own = [cell.lower() not in {*MISSING, "0", "0.0", "x", "*"} for cell in cells[on_diagonal]]
    job.drop(table, np.array(own), "a cell on the diagonal")
    cells[on_diagonal] = ""
    if any(map(verdicts.score, cells[:20, :20].ravel().tolist())):
        row, column = np.nonzero(cells != "")
        games = {"home": names[row], "away": names[column], "result": cells[row, column]}
        understood = "a square table of scores, with the row at home and its points first"
    else:
        table = table.assign(**dict(zip(names, cells.T, strict=True)))
        wins = np.column_stack([counts(table, name) for name in names])
        row, column = np.nonzero(wins > 0)
        games = {"winner": names[row], "loser": names[column], "count": wins[row, column]}
        understood = "a square table that counts how often the row beat the column"
    warn(table, f"read as {understood}. If it is the other way round, transpose it.")
    numbers = [table.row(k) for k in row.tolist()]
    options = table.conventions.options
    return Table.from_frame(pd.DataFrame(games), options, file=table.file, rows=numbers), understood
