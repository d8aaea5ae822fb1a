"""The columns that play no role, as attributes of the games."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

import numpy as np

from pairrank.arrays import Floats
from pairrank.errors import InputError, SettingError
from pairrank.games.attributes import Attributes, Column, covariate_columns
from pairrank.settings import Settings
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING

_TRUTH = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0}
# As a float, such a number would lose a zero or its last digits, and might equal another.
_IDENTIFIER = re.compile(r"0\d+|\d{16,}")
_SAMPLE_ROWS = 20
#: Cells that are longer than this on average are documents, which no term or filter can use.
_DOCUMENT_LENGTH = 300


def read_attributes(
    table: Table, used: Iterable[str], settings: Settings | None, *, predicting: bool
) -> Attributes:
    """Every column but the ``used`` ones, and those that the settings name, as they name them."""
    taken, start = set(used), table.head(_SAMPLE_ROWS)
    named = _named(table, settings or Settings(), predicting)
    taken.update(table.require(name) for name in named)
    unused = [name for name in table.columns if name not in taken and not _is_prose(start, name)]
    rest = table.select(unused)
    columns: dict[str, Column | Callable[[], Column]] = {
        name: partial(attribute, rest, name) for name in unused
    }
    return Attributes(columns | named)


def attribute(table: Table, column: str) -> Column:
    """The column as numbers if all its cells are numbers or truth values, else as texts."""
    if not any(map(_IDENTIFIER.fullmatch, table.head(1000).coded(column)[1])):
        with suppress(InputError):
            numbers = _numbers(table, column)
            if not (np.abs(numbers) >= 2**53).any():
                return numbers
    return table.texts(column)


def _named(table: Table, settings: Settings, predicting: bool) -> dict[str, Column]:
    readers: dict[str, Callable[[Table, str], Column]] = dict.fromkeys(
        [*(settings.groups or ()), *([settings.voter] if settings.voter else [])], attribute
    )
    for covariate in settings.covariates or ():
        names = covariate_columns(covariate, table.columns)
        if len(names) > 2 or not all(names):
            raise SettingError(f"--covariate takes one column, or two as A,B; not {covariate!r}.")
        readers |= dict.fromkeys(names, _numbers)
    return {
        name: read(table, table.require(name))
        for name, read in readers.items()
        if not predicting or table.find(name)
    }


def _numbers(table: Table, column: str) -> Floats:
    try:
        return table.numbers(column)
    except InputError:
        codes, texts = table.coded(column)
        if not all(text.lower() in _TRUTH or text.lower() in MISSING for text in texts):
            raise
        return np.array([_TRUTH.get(text.lower(), np.nan) for text in texts])[codes]


def _is_prose(start: Table, column: str) -> bool:
    if start.is_numeric(column):
        return False
    return sum(map(len, start.texts(column))) > _DOCUMENT_LENGTH * len(start)
