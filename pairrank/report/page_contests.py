"""The contests behind the page's shortlists and profiles, as short columns of JSON values."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances
from pairrank.advice.careers import expected_shares
from pairrank.base.arrays import Ints, Texts
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.models.fit import Fit
from pairrank.report.packing import packed, packed_days

#: More appearances than this would make a page that a browser is slow to open.
MOST_APPEARANCES = 4_000_000
_DETAILS = ("title", "parties", "subject", "origin", "url")
# The most that two digits of base 64 can hold.
_EXPECTED_UNIT = 4_000
_NUMBER = re.compile(r"0|[1-9][0-9]{0,13}")


def fits_on_page(games: Games) -> bool:
    """Whether a page can hold these games. It has no form for finishing orders."""
    return not games.ordered and len(games.a.members) + len(games.b.members) <= MOST_APPEARANCES


def page_contests(fit: Fit, games: Games) -> dict[str, Any]:
    """Columns by game, and by appearance in the order of `Appearances`."""
    played = Appearances.of(games)
    entities = pd.Index(fit.entities).get_indexer(pd.Index(games.entities))
    types = pd.Index(fit.types).get_indexer(pd.Index(games.types))
    places = [
        _by_appearance(played, *played.values(key)) | {"key": key}
        if key in played.own_attributes
        else _by_game(games, key)
        for key in played.places(fit.about.places)
    ]
    series = np.zeros(len(games), int)
    series[played.row] = pd.factorize(played.series)[0]
    return {
        "id": None if games.id is None else _ids(games.id),
        "day": packed_days(games.date),
        "type": packed(types[games.type]),
        "outcome": packed(games.outcome, 4),
        "neutral": packed(games.neutral) if games.neutral.any() else None,
        "weight": packed(games.weight, 6) if (games.weight != 1).any() else None,
        "series": None if games.series is None else packed(series),
        "sizes_a": packed(games.a.sizes),
        "sizes_b": packed(games.b.sizes),
        "entity": packed(entities[played.entity]),
        "expected": packed(expected_shares(fit, played) * _EXPECTED_UNIT),
        "expected_unit": _EXPECTED_UNIT,
        "members": _by_appearance(played, *played.members()),
        "places": [place for place in places if place["values"]],
        "details": [_by_game(games, key) for key in _DETAILS if key in games.attributes],
    }


def _ids(ids: Texts) -> Any:
    """Ids that are all plain numbers are packed as such."""
    are_numbers = all(_NUMBER.fullmatch(text) for text in ids)
    return packed(ids.astype(float)) if are_numbers else ids.tolist()


def _by_game(games: Games, key: str) -> dict[str, Any]:
    return {"key": key, **_coded(as_texts(games.attributes[key]))}


def _by_appearance(played: Appearances, having: Ints, values: Texts) -> dict[str, Any]:
    sizes = packed(np.bincount(having, minlength=len(played))) if len(having) else []
    return {"sizes": sizes, **_coded(values[np.argsort(having, kind="stable")])}


def _coded(texts: Texts) -> dict[str, Any]:
    """The different texts, the commonest first, and each one's place among them or else -1."""
    codes, values = pd.factorize(np.where(texts == "", np.array(None), texts))
    order = np.argsort(-np.bincount(codes[codes >= 0], minlength=len(values)), kind="stable")
    places = np.append(np.argsort(order), -1)
    return {"values": values[order].tolist(), "codes": packed(places[codes])}
