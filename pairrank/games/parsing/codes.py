"""``--means``: a file's own codes for its results."""

from __future__ import annotations

import shlex
import warnings
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import DataWarning, SettingError
from pairrank.base.names import listed
from pairrank.games.parsing import verdicts, vocabulary
from pairrank.games.parsing.roles import Roles
from pairrank.games.parsing.sample import Sample, is_number
from pairrank.interface.settings import Settings
from pairrank.records.funnel import Funnel, Stage
from pairrank.tables.remedies import AmbiguityError
from pairrank.tables.table import Table
from pairrank.tables.texts import quoted

OF_A_GAME = "a, b, draw, skip, or a's share from 0 to 1"
#: A column with more unknown texts than this holds something else than codes.
_MOST_CODES = 12
_VERDICTS = ("outcome", "winner", "loser", "score", "draw")


def how_to_say(texts: Sequence[str], meanings: str = OF_A_GAME) -> str:
    """The sentence that ends the refusal of some cells."""
    flags = [f"--means {shlex.quote(f'{text}=MEANING')}" for text in texts if len(text) <= 60]
    if not 0 < len(flags) <= _MOST_CODES:
        return ""
    return f" For codes of your own, pass {' '.join(flags)}, where MEANING is {meanings}."


def translated(table: Table, column: str, settings: Settings, stage: Stage | None = None) -> Table:
    """The table with each code in this column replaced by its meaning, and counted in ``stage``."""
    if not settings.means:
        return table
    codes, texts = table.coded(column)
    meanings = [_meaning(text, settings) for text in texts]
    if not any(meanings):
        return table
    for text, meaning, count in zip(texts, meanings, np.bincount(codes), strict=True):
        if meaning and stage is not None:
            stage.note(_note(_key(text), meaning), count)
    cells = [meaning or text for meaning, text in zip(meanings, texts, strict=True)]
    return table.assign(**{column: np.array(cells, object)[codes]})


def refuse_idle_codes(settings: Settings, funnel: Funnel) -> None:
    """Refuse ``--means`` if no result was one of its codes, and warn of each that none was."""
    notes = {note for stage in funnel for note in stage.notes}
    codes = _codes(settings.means)
    idle = [code for code, meaning in codes.items() if _note(code, meaning) not in notes]
    cause = f"no result in these files is written as {listed(idle, 5)}."
    if idle and len(idle) == len(codes):
        raise SettingError(f"--means can have no effect: {cause}")
    if idle:
        warnings.warn(f"--means: {cause}", DataWarning, stacklevel=2)


def coded_column(sample: Sample, roles: Roles, settings: Settings) -> str | None:
    """The column that holds the codes: one of the result's, or else the only other that does."""
    if not settings.means or "wins_a" in roles:
        return None

    def found(name: str) -> list[str]:
        return [text for text in sample.whole.coded(name)[1] if _meaning(text, settings)]

    own = [roles[role] for role in _VERDICTS if role in roles and roles[role] not in roles.sides]
    if holding := list(filter(found, own)):
        return holding[0]
    free = [name for name in sample.columns if name not in roles.columns.values() and found(name)]
    headed = [name for name in free if vocabulary.RESULTS.intersection(vocabulary.words(name))]
    # Where the result is known, a 3 in some other column is a round or a score, and no code.
    if own or not {"score_a", "place_a"}.isdisjoint(roles.columns) or "a" not in roles:
        free += [roles["score_a"]] if "score_a" in roles else []
        free = [name for name in free if not all(text.isdecimal() for text in found(name))]
    return (headed or free)[0] if len(headed or free) == 1 else None


def read_codes(
    table: Table, column: str, roles: Roles, settings: Settings, stage: Stage
) -> tuple[Table, Floats]:
    """The table without the codes, and their shares for side a; `UNREAD` in the other rows."""
    words = verdicts.known_words(*roles.sides, roles.markers, "outcome", set())
    words |= {"a": 1.0, "b": 0.0}
    codes, texts = table.coded(column)
    shares = np.full(len(texts), verdicts.UNREAD)
    for k, text in enumerate(texts):
        if meaning := _meaning(text, settings):
            shares[k] = verdicts.meaning(meaning, words, "outcome")
            if shares[k] == verdicts.UNREAD:
                raise SettingError(f"--means {text}={meaning}: a meaning is {OF_A_GAME}.")
    translated(table, column, settings, stage)
    is_code = (shares != verdicts.UNREAD)[codes]
    _refuse_displaced(table, column, dict(zip(texts, shares.tolist(), strict=True)))
    blanked = [column]
    if roles.columns.get("score_a") == column:
        blanked.append(roles["score_b"])
    cells = {name: np.where(is_code, "", table.texts(name)) for name in blanked}
    return table.assign(**cells), shares[codes]


def _refuse_displaced(table: Table, column: str, shares: Mapping[str, float]) -> None:
    """Where 2 is a win for b, 0 cannot be taken for one too."""
    taken = {share for text, share in shares.items() if is_number(text)} & {0.0, 1.0}
    unread = [text for text, share in shares.items() if share == verdicts.UNREAD]
    if left := [text for text in unread if _key(text) in {f"{share:g}" for share in taken}]:
        cause = f"{quoted(left[0])} in column {column!r} needs a meaning too.{how_to_say(left)}"
        row = table.row(int(np.argmax(table.texts(column) == left[0])))
        raise AmbiguityError(cause, table.file, row)


@lru_cache(maxsize=4)
def _codes(means: tuple[str, ...] | None) -> Mapping[str, str]:
    pairs = (equation.rpartition("=") for equation in means or ())
    return {_key(text): meaning.strip() for text, _, meaning in pairs}


def _meaning(text: str, settings: Settings) -> str | None:
    return _codes(settings.means).get(_key(text))


def _key(text: str) -> str:
    return " ".join(text.casefold().split()).removesuffix(".0")


def _note(code: str, meaning: str) -> str:
    return f"with {code!r} read as {meaning!r}"
