"""A list of names: one on each line, or a table with a column of them."""

from __future__ import annotations

import os
from pathlib import Path

from pairrank.errors import InputError
from pairrank.settings import TableOptions
from pairrank.tables import read_lines, read_table

_HEADERS = ("name", "entity", "newcomer", "model", "item", "team", "player", "entrant", "script")
_HEADERS += tuple(f"{header}s" for header in _HEADERS)
_TEXT_FILES = (".txt", ".csv", ".tsv", ".lst", ".list", "")


def read_names(path: str | os.PathLike[str], options: TableOptions | None = None) -> list[str]:
    """The names in a file, each once. Without a header such as ``name``, every line is one."""
    is_text = Path(path).suffix.lower() in _TEXT_FILES
    lines = [line.strip() for line in read_lines(path, options)] if is_text else []
    names = [_unquoted(line) for line in lines if line.strip(",;\t")]
    if os.fspath(path) == "-" or (is_text and not any(map(_has_a_header, names[:5]))):
        names = names[bool(names) and names[0].lower() in _HEADERS :]
    elif names and names[0].lower() in _HEADERS:
        names = names[1:]
    else:
        table = read_table(path, options, _HEADERS)
        if (column := table.find(*_HEADERS)) is None:
            raise InputError("no column is headed 'name'", path)
        names = list(table.texts(column))
    if not any(names):
        raise InputError("there are no names", path)
    return list(dict.fromkeys(filter(None, names)))


def _has_a_header(line: str) -> bool:
    cells = line.replace(";", ",").replace("\t", ",").replace("|", ",").split(",")
    return any(cell.strip(' "').lower() in _HEADERS for cell in cells)


def _unquoted(line: str) -> str:
    """A spreadsheet quotes a name that holds a comma."""
    inside = line[1:-1]
    is_quoted = len(line) > 1 and line[0] == line[-1] == '"' and '"' not in inside.replace('""', "")
    return inside.replace('""', '"').strip() if is_quoted else line
