"""The columns that play no role, as attributes of the games."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import partial

import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import InputError, SettingError
from pairrank.games import plain
from pairrank.games.attributes import Attributes, Column, covariate_columns, covariate_form
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import is_unnamed
from pairrank.interface.settings import Settings
from pairrank.tables.table import Table
from pairrank.tables.texts import MISSING

_TRUTH = {"true": 1.0, "false": 0.0}
_YES_OR_NO = _TRUTH | {"yes": 1.0, "no": 0.0}
# As a float, such a number would lose a zero or its last digits, and might equal another.
_IDENTIFIER = re.compile(r"0\d+|\d{16,}")
_SAMPLE_ROWS = 20
#: Cells that are longer than this on average are documents, which no term or filter can use.
_DOCUMENT_LENGTH = 300


def read_attributes(table: Table, used: Iterable[str], job: Job) -> Attributes:
    """Every column but the ``used`` ones, and those that the settings name, as they name them."""
    taken, sample = set(used), Sample(table.head(_SAMPLE_ROWS))
    if is_plain := plain.is_plain(table.columns):
        taken.update(plain.COLUMNS, plain.FURTHER_COLUMNS)
    named = _named(table, job.settings, job.predicting)
    taken.update(name for name in table.columns if name in named)
    blank = [name for name in sample.columns if is_unnamed(name) and not sample.values(name)]
    taken.update(name for name in blank if table.missing(name).all())
    unused = [name for name in sample.columns if name not in taken]
    rest = table.select(name for name in unused if is_plain or not _is_prose(sample, name))
    columns: dict[str, Column | Callable[[], Column]] = {
        plain.attribute_of(name) if is_plain else name: partial(attribute, rest, name)
        for name in rest.columns
    }
    return Attributes(columns | named)


def for_other_side(attributes: Attributes, rows: Bools, settings: Settings) -> Attributes:
    """The attributes, with each covariate still in side a's favour where these rows swap sides."""
    changed: dict[str, Column | None] = {}
    for covariate in settings.covariates or ():
        names = covariate_columns(covariate, attributes)
        if all(name in attributes for name in names):
            own = [attributes[name] for name in names]
            others = own[::-1]
            if len(own) == 1:
                with np.errstate(divide="ignore"):
                    others = [1 / own[0] if covariate_form(covariate, attributes) else -own[0]]
            for name, mine, other in zip(names, own, others, strict=True):
                changed[name] = np.where(rows, other, mine)
    return attributes.changed(changed)


def attribute(table: Table, column: str) -> Column:
    """The column as numbers if all its cells are numbers or truth values, else as texts."""
    if not any(map(_IDENTIFIER.fullmatch, table.head(1000).coded(column)[1])):
        with suppress(InputError):
            numbers = _numbers(table, column, _TRUTH)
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
    is_plain = plain.is_plain(table.columns)
    written = {plain.attribute_of(name): name for name in table.columns} if is_plain else {}
    return {
        name: read(table, written.get(name) or table.require(name))
        for name, read in readers.items()
        if not predicting or table.find(name)
    }


def _numbers(table: Table, column: str, words: Mapping[str, float] = _YES_OR_NO) -> Floats:
    try:
        return table.numbers(column)
    except InputError:
        codes, texts = table.coded(column)
        if not all(text.lower() in words or text.lower() in MISSING for text in texts):
            raise
        return np.array([words.get(text.lower(), np.nan) for text in texts])[codes]


def _is_prose(sample: Sample, column: str) -> bool:
    if sample.table.is_numeric(column):
        return False
    return sum(map(len, sample.cells(column))) > _DOCUMENT_LENGTH * len(sample.table)
