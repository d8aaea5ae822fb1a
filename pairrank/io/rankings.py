"""Outside rankings as users save them: names, with ranks or with a figure such as revenue."""

from __future__ import annotations

import os
import re
import warnings
from collections.abc import Mapping

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import DataWarning, InputError
from pairrank.interface.settings import TableOptions
from pairrank.interface.words import Words
from pairrank.tables import Table, read_table
from pairrank.tables.numbers import parse_number, proven_marks
from pairrank.tables.table import listing
from pairrank.tables.texts import MISSING, quoted

_NAMES = ("name", "entity", "team", "player", "model", "company", "organisation", "organization")
_RANKS = ("rank", "ranking", "position", "pos", "place", "rk", "#", "no", "number")
_SCORES = ("score", "rating", "points", "elo")
_EARLIER = {"previous", "prev", "prior", "last", "change"}
_TOTALS = {"total", "totals", "grand total", "sum"}
_UNRANKED = MISSING | {"nr", "n/r", "unranked", "not ranked"}
# 12, #12, No. 12, 12th, 12., T-12, =12, 12 (tie), 12*, and bands such as 101-150.
_RANK = re.compile(
    r"(?:[#=\s-]|tied?|t|no\.?)*+(\d{1,3}(?:[,.]\d{3})++|\d{1,9}(?:[.,]\d\d?)?+)"
    r"(?:\s?[-–]\s?(\d{1,9}))?(?:st|nd|rd|th)?(?:[\s.=*+()-]|tied?|t)*+"
)
_MAGNITUDE = re.compile(r"(?<=[\d\s])(k|thousand|m|mn|million|b|bn|billion)$")
_FACTORS = {"k": 1e3, "t": 1e3, "m": 1e6, "b": 1e9}


@attrs.frozen
class ListedRanking:
    """Scores by listed name, higher being better, and the column that they came from."""

    scores: Mapping[str, float]
    measure: str


def read_ranking(
    path: str | os.PathLike[str],
    options: TableOptions | None = None,
    words: Words | None = None,
    column: str | None = None,
) -> ListedRanking:
    """Read a ranking from elsewhere.

    Parameters
    ----------
    path, options
        As for `pairrank.read_table`.
    words
        The domain's, whose word for an entity may head the names.
    column
        What orders the list. By default its ranks, its scores or its only figure. Scores that agree
        with the ranks beside them are kept, since they say more.

    Returns
    -------
    The ``scores`` by listed name, in which a rank is minus that rank, and their ``measure``.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"name": ["Ash", "Elm"], "rank": [1, 2]}), "list.csv")
    >>> studies.read_ranking("list.csv").scores
    {'Ash': -1.0, 'Elm': -2.0}
    """
    name_words = ((words or Words()).entity, *_NAMES)
    table = read_table(path, options, expect=[*name_words, *_RANKS, *_SCORES])
    if not len(table):
        raise InputError("the list has no rows", table.file)
    name_column = _name_column(table, name_words)
    last_row = {table.texts(heading)[-1].casefold() for heading in (table.columns[0], name_column)}
    if len(table) > 1 and last_row & _TOTALS:
        warnings.warn(f"{table.place(-1)}: left out the row of totals", DataWarning, stacklevel=2)
        table = table.take(np.arange(len(table) - 1))
    names = table.texts(name_column)
    if column is None:
        column, values = _ordering(table, name_column)
    else:
        column = table.require(column)
        values = _values(table, column)
    usable = (names != "") & ~np.isnan(values)
    if not usable.any():
        raise InputError(f"no row has both a name and a value in {column!r}", table.file)
    listed = pd.Series(values[usable], names[usable]).groupby(level=0, sort=False).max()
    for count, why in (
        ((~usable).sum(), f"without a name or a value in {column!r}"),
        (usable.sum() - len(listed), "that repeat a name, whose best place counts"),
    ):
        if count:
            warnings.warn(f"{table.file}: left out {count} row(s) {why}", DataWarning, stacklevel=2)
    return ListedRanking(dict(zip(listed.index, listed.tolist(), strict=True)), column)


def _words_in(header: str) -> set[str]:
    # "No. of lawyers" is a count, although "No." alone heads the ranks.
    return set(re.findall(r"[^\W_]+", header.casefold())) - {"no", "number"}


def _headed(table: Table, words: tuple[str, ...]) -> str | None:
    """The column named by one of the words, or else the one that holds it, as in ``2022 Rank``."""
    if exact := table.find(*words):
        return exact
    current = [column for column in table.columns if not _words_in(column) & _EARLIER]
    for word in words:
        if holding := [column for column in current if word in _words_in(column)]:
            # Of "2021 Rank" and "2022 Rank", the later year.
            return max(holding, key=lambda column: re.findall(r"\b\d{4}\b", column))
    return None


def _name_column(table: Table, words: tuple[str, ...]) -> str:
    if column := table.find(*words):
        return column
    for word in words:
        for column in table.columns:
            if word in _words_in(column) and not _is_figures(table, column):
                return column
    texts = [column for column in table.columns if not _is_figures(table, column)]
    if len(texts) == 1 and _headed(table, _RANKS + _SCORES):
        return texts[0]
    raise InputError(
        f"no column of names: head it {words[0]!r} or 'name'. {listing(table.columns)}", table.file
    )


def _ordering(table: Table, name_column: str) -> tuple[str, Floats]:
    rank, score = _headed(table, _RANKS), _headed(table, _SCORES)
    if rank and rank != name_column:
        ranks = -_ranks(table, rank)
        if score and score != rank and _is_figures(table, score):
            scores = table.numbers(score, lenient=True)
            by_rank = scores[np.lexsort((scores, ranks))][: (~np.isnan(ranks)).sum()]
            if not np.isnan(scores).any() and (np.diff(by_rank) >= 0).all():
                return score, scores
        return rank, ranks
    figures = [c for c in table.columns if c != name_column and _is_figures(table, c)]
    if score or len(figures) == 1:
        return score or figures[0], _values(table, score or figures[0])
    if len(table.columns) == 1:
        return "row order", -np.arange(1.0, len(table) + 1)
    raise InputError(
        f"cannot tell which column orders the list; name it with --against-column. "
        f"{listing(table.columns)}",
        table.file,
    )


def _values(table: Table, column: str) -> Floats:
    """Any column as scores. It holds ranks if its header says so, or if it counts 1, 2, 3."""
    named = column == table.find(*_RANKS) or _words_in(column).intersection(_RANKS)
    if named or re.match(r"#\s?\d", table.texts(column)[0]):
        return -_ranks(table, column)
    amounts = _amounts(table, column)
    counts_up = amounts[0] == 1 and (np.diff(amounts) >= 0).all() and amounts[-1] <= len(amounts)
    return -amounts if counts_up and column != _headed(table, _SCORES) else amounts


def _is_figures(table: Table, column: str) -> bool:
    cells = [text.casefold() for text in table.texts(column) if text.casefold() not in _UNRANKED]
    figures = sum(not re.search(r"[^\W\d_]{4}", _MAGNITUDE.sub("", text)) for text in cells)
    return sum(any(map(str.isdigit, text)) for text in cells) > len(cells) / 2 < figures


def _ranks(table: Table, column: str) -> Floats:
    ranks = np.full(len(table), np.nan)
    for row, text in enumerate(table.texts(column)):
        if found := _RANK.fullmatch(text.casefold()):
            first = float(re.sub(r"[,.](?=\d{3})", "", found[1]).replace(",", "."))
            ranks[row] = (first + float(found[2] or first)) / 2
        elif text == "=" and row:  # a tie with the row above
            ranks[row] = ranks[row - 1]
        elif text.casefold() not in _UNRANKED:
            raise table.error(row, f"{quoted(text)} in column {column!r} is not a rank")
    return ranks


def _amounts(table: Table, column: str) -> Floats:
    """Numbers, which may be written as ``$3.2 billion`` or ``950M``."""
    texts = [text.casefold() for text in table.texts(column)]
    units = [_MAGNITUDE.search(text) for text in texts]
    if not any(units):
        return table.numbers(column)
    bare = [_MAGNITUDE.sub("", text) for text in texts]
    mark = "," if proven_marks(bare) == {","} else "."
    amounts = np.full(len(table), np.nan)
    for row, (text, unit) in enumerate(zip(bare, units, strict=True)):
        if (number := parse_number(text, mark)) is not None:
            amounts[row] = number * (_FACTORS[unit[1][0]] if unit else 1)
        elif text not in _UNRANKED:
            raise table.error(row, f"{quoted(texts[row])} in column {column!r} is not a number")
    return amounts
