"""A sheet's own words for results: those of ``--means``, and those of its header."""

from __future__ import annotations

import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import pairrank
from pairrank import Context, InputError, SettingError, Stage
from pairrank_legal.sources.matters.appeals import KNOWN_ON_APPEAL, as_at_trial, dismissal_is_a_loss
from pairrank_legal.sources.matters.columns import DEFENDANT, PLAINTIFF, Layout, header_words
from pairrank_legal.sources.matters.results import (
    KNOWN,
    UnreadableError,
    is_complete,
    is_known,
    read_statement,
)

if TYPE_CHECKING:
    from pairrank import Table

_MOST_OFFERED = 12


def check_meanings(context: Context) -> None:
    """Refuse a meaning that is no result itself."""
    for equation in context.settings.means or ():
        try:
            read_statement(as_at_trial(equation.rpartition("=")[2] or "?"))
        except UnreadableError as error:
            raise SettingError(f"--means {shlex.quote(equation)}: the meaning {error}.") from None


def spelt_out(table: Table, layout: Layout, stage: Stage, context: Context) -> Table:
    """The table with known words in place of its own."""
    import numpy as np

    sides = _sides_by_word(layout)
    for column in (*layout.results, *filter(None, [layout.status])):
        written = table.texts(column)
        meant = pairrank.TableSource.translated(table, column, stage, context).texts(column)
        by_header = np.array([sides.get(text.lower(), text) for text in written], object)
        table = table.assign(**{column: np.where(meant == written, by_header, meant)})
    return table


def results_in(table: Table, layout: Layout) -> set[str]:
    """The distinct texts of the columns of results."""
    return {text for name in layout.results for text in table.coded(name)[1]}


def of_appeals(table: Table, layout: Layout, stage: Stage) -> Table:
    """The table with a trial's words in place of an appeal's."""
    import numpy as np

    lost = dismissal_is_a_loss(results_in(table, layout))
    for column in layout.results:
        written = table.texts(column)
        meant = {text: as_at_trial(text, dismissed_is_lost=lost) for text in set(written)}
        if dismissed := sum("dismissed" in text.lower() for text in written):
            reading = "lost by the appellant" if lost else "without a winner"
            stage.note(f"appeals dismissed, read as {reading} (--means changes that)", dismissed)
        table = table.assign(**{column: np.array([meant[text] for text in written], object)})
    return table


def _sides_by_word(layout: Layout) -> dict[str, str]:
    """Under "Appellant Counsel", the result "appellant" is a win for that column's firms."""
    if PLAINTIFF not in layout.sides:
        return {}
    words = {
        name: set(header_words("".join(side.firms[:1])).split())
        for name, side in layout.sides.items()
    }
    shared = words[PLAINTIFF] & words[DEFENDANT]
    return {
        word: name
        for name, own in words.items()
        for word in own - shared
        if len(word) > 3 and not is_known(word) and all(words.values())
    }


@contextmanager
def offering_means(table: Table, layout: Layout, *, appeals: bool = False) -> Iterator[None]:
    """Complete the refusal of one result with a flag for each that cannot be read."""
    try:
        yield
    except InputError as error:
        if KNOWN in error.cause:
            others = [name for name in table.columns if name not in layout.results]
            names = {text for name in others for text in table.coded(name)[1]}
            texts = dict.fromkeys(text for name in layout.results for text in table.texts(name))
            unread = [text for text in texts if not is_complete(text)]
            own = [text for text in unread if text not in names or repr(text) in error.cause]
            flags = [f"--means {shlex.quote(f'{text}=MEANING')}" for text in own[:_MOST_OFFERED]]
            more = f" and {len(own) - len(flags):,} more" * (len(own) > len(flags))
            if appeals:
                error.cause = error.cause.replace(KNOWN, f"{KNOWN_ON_APPEAL}, settled, pending")
            error.cause += (
                f" To give your own words one of those meanings, pass {' '.join(flags)}{more}."
            )
        raise
