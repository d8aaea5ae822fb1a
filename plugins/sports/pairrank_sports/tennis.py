"""The games that each player won in a tennis match."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

import pairrank

_SET = re.compile(r"(\d{1,2})-(\d{1,2})(?:\(\d+(?:-\d+)?\))?|[\[(](\d{1,2})-(\d{1,2})[\])]")


def games_won(table: pairrank.Table) -> NDArray[np.float64] | None:
    """The winner's games and the loser's, as two rows. NaN where a match was not played out."""
    if column := table.find("score"):
        codes, texts = table.coded(column)
        return np.array([_from_score(text) for text in texts]).reshape(-1, 2)[codes].T
    sets = [n for n in "12345" if table.find(f"W{n}") and table.find(f"L{n}")]
    if not sets:
        return None
    by_set = np.array([[table.numbers(side + n, lenient=True) for n in sets] for side in "WL"])
    is_whole = ~np.isnan(by_set[:, 0]).any(axis=0)
    if comment := table.find("comment"):
        is_whole &= [text.lower() in ("", "completed") for text in table.texts(comment)]
    return np.where(is_whole, np.nansum(by_set, axis=1), np.nan)


def _from_score(score: str) -> tuple[float, float]:
    """A tie-break in place of the last set, as in ``[10-7]``, counts as one game."""
    sets = [match for part in score.split() if (match := _SET.fullmatch(part))]
    if not sets or len(sets) < len(score.split()):
        return np.nan, np.nan
    games = [
        (int(s[1]), int(s[2])) if s[1] else (int(s[3]) > int(s[4]), int(s[3]) < int(s[4]))
        for s in sets
    ]
    return sum(won for won, _ in games), sum(lost for _, lost in games)
