"""A list of names: one on each line, or a table with a column of them."""

from __future__ import annotations

import os
import re
import unicodedata
from pathlib import Path

from pairrank.base.errors import InputError
from pairrank.interface.settings import TableOptions
from pairrank.tables import read_lines, read_table

_NOUNS = ("name", "entity", "newcomer", "model", "item", "team", "player", "entrant", "script")
_HEADERS = (*_NOUNS, *(f"{noun}s" for noun in _NOUNS))
_TEXT_FILES = (".txt", ".csv", ".tsv", ".lst", ".list", "")
# A comma that a space follows may be part of a name.
_DELIMITER = re.compile(r"[;\t]|,(?! )")


def read_names(path: str | os.PathLike[str], options: TableOptions | None = None) -> list[str]:
    """The names in a file, each once. Without a header such as ``name``, every line is one."""
    is_text = Path(path).suffix.lower() in _TEXT_FILES
    lines = [line.strip() for line in read_lines(path, options)] if is_text else []
    names = [_unquoted(line) for line in lines if line.strip(",;\t`")]
    has_columns = len(names) > 1 and all(map(_DELIMITER.search, names))
    is_table = not is_text or has_columns or any(map(_has_a_header, names[:5]))
    if os.fspath(path) == "-" or not is_table:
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
    return list(dict.fromkeys(unicodedata.normalize("NFC", name) for name in names if name))


def _has_a_header(line: str) -> bool:
    cells = line.replace(";", ",").replace("\t", ",").replace("|", ",").split(",")
    return any(cell.strip(' "').lower() in _HEADERS for cell in cells)


def _unquoted(line: str) -> str:
    """A spreadsheet quotes a name that holds a comma."""
    inside = line[1:-1]
    is_quoted = len(line) > 1 and line[0] == line[-1] == '"' and '"' not in inside.replace('""', "")
    return inside.replace('""', '"').strip() if is_quoted else line
