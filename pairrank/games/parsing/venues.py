"""Who played at home, where the order of the columns does not say."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from pairrank.base.arrays import Ints
from pairrank.games.parsing import vocabulary
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.side_columns import names_a_side
from pairrank.games.parsing.vocabulary import Markers, says, word_set
from pairrank.tables.table import Table
from pairrank.tables.texts import FLAGS, MISSING, quoted

FIRST, NOBODY, SECOND = 1, 0, -1
_HOSTS = (
    dict.fromkeys(["h", "home", "vs", "vs."], FIRST)
    | dict.fromkeys(["n", "neutral"], NOBODY)
    | dict.fromkeys(["a", "away", "road", "@", "at"], SECOND)
)
_PLACE = word_set("location loc venue site")
_GROUND = word_set("is at site venue stadium field ground location court ice game advantage")


def find_venue(
    sample: Sample, roles: Mapping[str, str], sides: tuple[str, str], markers: Markers
) -> dict[str, str]:
    """A ``neutral`` column of true and false, or a ``venue`` that says whose ground it was."""
    if "neutral" in roles or "venue" in roles:
        return {}
    free = [name for name in sample.columns if name not in roles.values()]
    if markers in (vocabulary.WINNER, vocabulary.OPPONENT):
        found = [name for name in free if _says_host(sample, name, sides, markers)]
        return {"venue": found[0]} if found else {}
    for name in free:
        if says(name, ["neutral"], _GROUND) and sample.has_flags(name):
            return {"neutral": name}
        if says(name, _PLACE) and "neutral" in map(str.lower, sample.whole.coded(name)[1]):
            return {"venue": name}
        has_ground = len(vocabulary.words(name)) > 1 and says(name, ["home"], _GROUND - {"is"})
        if has_ground and sample.values(name) and sample.has_flags(name):
            return {"venue": name}
    return {}


def _says_host(sample: Sample, name: str, sides: tuple[str, str], markers: Markers) -> bool:
    needed = _PLACE | word_set("home host h")
    is_headed = says(name, needed, _GROUND | markers.a | word_set("away road a team neutral"))
    if not is_headed and not vocabulary.is_unnamed(name):
        return False
    values = {value.lower() for value in sample.values(name)}
    if not is_headed:
        return bool(values) and values <= {"@", "n"}
    is_flag = markers == vocabulary.OPPONENT and sample.has_flags(name)
    is_name = set(sides) <= set(sample.columns) and names_a_side(sample, name, *sides)
    return bool(values) and (values <= _HOSTS.keys() or is_flag or is_name)


def read_hosts(table: Table, column: str, sides: tuple[str, str], *, first_hosts: bool) -> Ints:
    """`FIRST`, `SECOND` or `NOBODY` for each row.

    With ``first_hosts``, the first side is at home unless the cell says otherwise.
    """
    codes, texts = table.coded(column)
    cells = [text.lower() for text in texts]
    marks_away = set(cells) <= {"", "@", "n"}
    known = dict.fromkeys(MISSING, FIRST if first_hosts or marks_away else NOBODY)
    if not marks_away and all(cell in FLAGS or cell in MISSING for cell in cells):
        otherwise = NOBODY if first_hosts else SECOND
        known |= {word: FIRST if flag else otherwise for word, flag in FLAGS.items()}
    else:
        known |= _HOSTS
    hosts = np.array([known.get(cell, 2) for cell in cells], np.int32)[codes]
    if (unread := hosts == 2).any():
        names = table.texts(column)
        hosts[unread & (names == table.texts(sides[1]))] = SECOND
        hosts[unread & (first_hosts & (hosts == 2) | (names == table.texts(sides[0])))] = FIRST
        if (unread := hosts == 2).any():
            row = int(unread.argmax())
            cause = "is not home, away or neutral, nor the name of a side"
            raise table.error(row, f"{quoted(names[row])} in column {column!r} {cause}")
    return hosts
