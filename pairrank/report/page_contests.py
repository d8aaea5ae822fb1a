"""The contests behind the page's shortlists and profiles, as short columns of JSON values."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pairrank.advice.appearances import Appearances
from pairrank.advice.careers import expected_shares
from pairrank.base.arrays import Dates, Floats, Ints, Texts
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.models.fit import Fit

#: More appearances than this would make a page of well over 10 MB.
MOST_APPEARANCES = 250_000
_DETAILS = ("title", "subject", "origin", "url")
_EXPECTED_UNIT = 10_000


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
        "id": None if games.id is None else games.id.tolist(),
        "day": day_numbers(games.date),
        "type": types[games.type].tolist(),
        "outcome": rounded(games.outcome, 4),
        "neutral": games.neutral.astype(int).tolist() if games.neutral.any() else None,
        "weight": rounded(games.weight, 6) if (games.weight != 1).any() else None,
        "series": None if games.series is None else series.tolist(),
        "sizes_a": games.a.sizes.tolist(),
        "sizes_b": games.b.sizes.tolist(),
        "entity": entities[played.entity].tolist(),
        "expected": rounded(expected_shares(fit, played) * _EXPECTED_UNIT, 0),
        "expected_unit": _EXPECTED_UNIT,
        "members": _by_appearance(played, *played.members()),
        "places": [place for place in places if place["values"]],
        "details": [_by_game(games, key) for key in _DETAILS if key in games.attributes],
    }


def day_numbers(dates: Dates) -> list[int | None]:
    """Days since 1970, or ``None`` where there is no date."""
    days = dates.astype("datetime64[D]")
    return list(np.where(np.isnat(days), np.array(None), days.astype(np.int64)).tolist())


def rounded(values: Floats | pd.Series[float], digits: int) -> list[float | None]:
    """Short numbers keep the page of a large fit small. NaN becomes ``None``."""
    numbers = np.round(np.asarray(values, float), digits)
    if (numbers % 1 == 0).all():
        return list(numbers.astype(np.int64).tolist())
    return list(np.where(np.isnan(numbers), np.array(None), numbers).tolist())


def _by_game(games: Games, key: str) -> dict[str, Any]:
    return {"key": key, **_coded(as_texts(games.attributes[key]))}


def _by_appearance(played: Appearances, having: Ints, values: Texts) -> dict[str, Any]:
    sizes = np.bincount(having, minlength=len(played)).tolist() if len(having) else []
    return {"sizes": sizes, **_coded(values[np.argsort(having, kind="stable")])}


def _coded(texts: Texts) -> dict[str, Any]:
    """The different texts, the commonest first, and each one's place among them or else -1."""
    codes, values = pd.factorize(np.where(texts == "", np.array(None), texts))
    order = np.argsort(-np.bincount(codes[codes >= 0], minlength=len(values)), kind="stable")
    places = np.append(np.argsort(order), -1)
    return {"values": values[order].tolist(), "codes": places[codes].tolist()}
