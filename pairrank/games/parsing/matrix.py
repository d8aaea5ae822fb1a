"""Square tables in which each cell says how the row did against the column."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.errors import InputError
from pairrank.games.parsing import verdicts
from pairrank.games.parsing.draft import Job, warn
from pairrank.games.parsing.outcomes import counts
from pairrank.games.parsing.sample import is_number
from pairrank.games.parsing.vocabulary import is_unnamed
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING

_MARGINS = frozenset({"total", "totals", "sum", "all", "wins", "losses", "points", "pts"})


def row_names(table: Table) -> str | None:
    """The column that lists most of the names which the other columns have, if there is one."""
    if not 2 <= len(table) <= 2 * len(table.columns):
        return None
    header = {name.casefold() for name in table.columns}
    for column in dict.fromkeys([*table.columns[:2], *filter(is_unnamed, table.columns[:50])]):
        names = [name.casefold() for name in table.texts(column) if name]
        shared = header.intersection(names) - {column.casefold()} - _MARGINS
        if len(shared) == len(names) == len(header) - 1 > 1:
            return column
        if len(shared) > max(1, len(names) / 2, (len(header) - 2) / 2):
            others = [name for name in table.columns if name.casefold() in shared]
            # In a list of games without a header, the first row's names recur too.
            return (
                None
                if any(shared & set(map(str.casefold, table.texts(c))) - {"x"} for c in others[:3])
                else column
            )
    return None


def unfolded(table: Table, labels: str, job: Job) -> tuple[Table, str]:
    """The cells as rows of games, and how they were understood."""
    header = {name.casefold(): name for name in table.columns if name != labels}
    names = table.texts(labels)
    is_stray = np.array([name.casefold() not in header for name in names])
    is_margin = np.array([name.lower() in _MARGINS for name in names])
    job.drop(table, is_margin, "a row of totals")
    for stray in np.flatnonzero(is_stray & ~is_margin).tolist():
        texts = [table.texts(name)[stray] for name in header.values()]
        if any(is_number(text) or verdicts.score(text) for text in texts):
            raise table.error(stray, f"the table is square, but {names[stray]!r} has no column")
    job.drop(table, is_stray & ~is_margin, "a heading")
    table, names = table.take(~is_stray & ~is_margin), names[~is_stray & ~is_margin]
    columns = [header[name.casefold()] for name in names]
    rest = [name for name in header.values() if name not in columns and table.texts(name).any()]
    if rest := [name for name in rest if name.lower() not in _MARGINS]:
        warn(table, f"not used, for want of a row of that name: {', '.join(map(repr, rest))}.")
    cells = np.column_stack([table.texts(name) for name in columns])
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
        if len(wins) > 2 and np.array_equal(wins, wins.T, equal_nan=True):
            cause = "the table is symmetric, as those of correlations and distances are"
            raise InputError(f"{cause}, so it says nothing of who won.", table.file)
        row, column = np.nonzero(wins > 0)
        games = {"winner": names[row], "loser": names[column], "count": wins[row, column]}
        understood = "a square table that counts how often the row beat the column"
    warn(table, f"read as {understood}. If it is the other way round, transpose it.")
    numbers = [table.row(k) for k in row.tolist()]
    options = table.conventions.options
    return Table.from_frame(pd.DataFrame(games), options, file=table.file, rows=numbers), understood
