"""A column for each side, in which the winner's says so and the loser's says how it ended."""

from __future__ import annotations

import warnings

import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import DataWarning
from pairrank.base.names import listed
from pairrank.games.parsing import verdicts
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import NOUNS, RESULTS, Markers, marked_pairs
from pairrank.tables.table import Table

_WINS = ("win", "won", "winner", "victory")


def find_side_results(sample: Sample, markers: Markers) -> tuple[str, str] | None:
    """Side a's and side b's column, if each row has one win, or the same word twice."""
    for stem, a, b in marked_pairs(sample.columns, markers):
        if not (stem & {"result", "outcome"} and stem <= RESULTS | NOUNS):
            continue
        words = sample.values(a) | sample.values(b)
        ways = [word for word in words if word.lower() not in _WINS]
        has_own_words = sample.has_names(a) and not all(map(verdicts.is_own_result, ways))
        a_won, b_won, are_equal = _compared(sample.table, a, b)
        if has_own_words and np.where(are_equal, ~a_won, a_won != b_won).mean() > 0.9:
            return a, b
    return None


def read_side_results(table: Table, a: str, b: str) -> Floats:
    """Side a's share. The same word for both is a draw, unless it says that there was no game."""
    a_won, b_won, are_equal = _compared(table, a, b)
    codes, texts = table.coded(a)
    if (unclear := np.where(are_equal, a_won, a_won == b_won)).any():
        cause = f"exactly one of {a!r} and {b!r} must be a win, or both must be the same draw"
        raise table.error(int(unclear.argmax()), cause)
    is_played = ~np.array(list(map(verdicts.is_unplayed, texts)), bool)[codes]
    drawn = [texts[code] for code in np.unique(codes[are_equal & is_played])]
    if guessed := [text for text in drawn if not verdicts.is_draw(text)]:
        cause = f"where both sides have {listed(guessed)}, the game was taken for a draw."
        warnings.warn(f"{table.file}: {cause}" if table.file else cause, DataWarning, stacklevel=2)
    return np.where(are_equal, np.where(is_played, 0.5, np.nan), a_won)


def _compared(table: Table, a: str, b: str) -> tuple[Bools, Bools, Bools]:
    """The rows in which a won, in which b won, and in which both have the same text."""

    def won(column: str) -> Bools:
        codes, texts = table.coded(column)
        return np.array([text.lower() in _WINS for text in texts], bool)[codes]

    return won(a), won(b), table.texts(a) == table.texts(b)
