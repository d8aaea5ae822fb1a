"""What only the plain games table has: finishing orders as chains, and mentions."""

from __future__ import annotations

from typing import Any

import numpy as np

from pairrank.base.arrays import Texts
from pairrank.games import plain
from pairrank.games.parsing.lineups import Coded
from pairrank.tables.table import Table


def own_roles(table: Table) -> dict[str, str]:
    """Its columns play their own roles, and no attribute is taken for another."""
    roles = [*plain.COLUMNS, "score_a", "score_b", "series"]
    unguessed = dict.fromkeys(["score_a", "score_b", "draw", "time", "venue"], "")
    return unguessed | {role: role for role in roles if role in table.columns}


def own_fields(table: Table, a: Coded, b: Coded, ids: Texts | None) -> dict[str, Any]:
    """The fields of `Games` that the columns ``ordered`` and ``mentions`` hold."""
    fields: dict[str, Any] = {}
    if "mentions" in table.columns:
        codes, texts = table.coded("mentions")
        mentions = np.empty(len(texts), object)
        for code, text in enumerate(texts):
            try:
                mentions[code] = plain.mentions_of(text)
            except ValueError:
                cause = "column 'mentions' is not as `pairrank games` writes it"
                raise table.error(int(np.argmax(codes == code)), cause) from None
        fields["mentions"] = mentions[codes]
    if "ordered" in table.columns and ids is not None and (flags := table.flags("ordered")).any():
        first, second = (np.array(texts, object)[codes] for codes, texts in (a, b))
        is_broken = ~flags | ~np.isin(table.numbers("outcome"), (1, 0.5))
        is_broken &= ~table.missing("outcome")
        is_broken[1:] |= (ids[1:] == ids[:-1]) & (first[1:] != second[:-1])
        starts = np.flatnonzero(np.append(True, ids[1:] != ids[:-1]))
        is_broken[np.delete(starts, np.unique(ids[starts], return_index=True)[1])] = True
        if is_broken.any():
            raise table.error(
                int(is_broken.argmax()),
                "the finishing order breaks here. The rows of one id must follow each other, each "
                "entrant against the next, with an outcome of 1 or 0.5",
            )
        fields["ordered"] = True
    return fields
