"""The numbers that the page's scripts work on, as columns of JSON values."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.polynomial.hermite_e import hermegauss

from pairrank.arrays import Floats
from pairrank.games import Games
from pairrank.models import record
from pairrank.models.fit import Fit


def kinds_of(fit: Fit) -> list[str]:
    """The kinds of entity that the page can filter by."""
    return sorted({fit.kinds.get(name, "") for name in fit.entities})


def page_data(fit: Fit, ranking: pd.DataFrame, games: Games | None) -> dict[str, Any]:
    """Entities are places in ``names``. Each view lists them best first."""
    kinds = {kind: place for place, kind in enumerate(kinds_of(fit))}
    names = pd.Index(fit.entities)
    return {
        "names": list(fit.entities),
        "kinds": [kinds[fit.kinds.get(name, "")] for name in fit.entities],
        "overall": _view(ranking, names),
        "by_type": [_view(table, names) for table in _rankings_by_type(fit, ranking, games)],
        "model": _model(fit),
    }


def _rankings_by_type(fit: Fit, ranking: pd.DataFrame, games: Games | None) -> list[pd.DataFrame]:
    if len(fit.types) < 2:
        return []
    if fit.estimates.type_score is not None:
        return [fit.ranking(type=name).query("games > 0") for name in fit.types]
    if games is None:
        return []
    tables = []
    for name in fit.types:
        part = games.take(games.type == games.types.index(name))
        counts = record.tally(part, by_type=False)[:, :, 0].T
        played = pd.DataFrame(counts, list(part.entities), record.COLUMNS)
        tables.append(ranking.drop(columns=played.columns).join(played, "entity", "inner"))
    return tables


def _view(table: pd.DataFrame, names: pd.Index[str]) -> dict[str, Any]:
    columns = table.assign(reach=(table["high"] - table["score"]).fillna(0))
    view = {name: _rounded(columns[name], 4) for name in ("score", "reach", "p_average")}
    view |= {name: _rounded(columns[name], 2) for name in ("games", "wins")}
    return view | {"entity": names.get_indexer(pd.Index(table["entity"])).tolist()}


def _model(fit: Fit) -> dict[str, Any]:
    found = fit.estimates
    points, masses = hermegauss(7)
    types = [
        {
            "share": fit.type_games[t] / fit.type_games.sum(),
            "advantage": found.advantage[t],
            "advantage_variance": found.advantage_variance[t],
            "valence": found.valence[t],
            "draw": None if found.draw is None else found.draw[t],
        }
        for t in range(len(fit.types))
    ]
    beliefs = map(fit.beliefs, [None] if found.type_score is None else fit.types)
    return {
        "types": types,
        "beliefs": [
            {"mean": _rounded(mean, 4), "variance": _rounded(variance, 4)}
            for mean, variance in beliefs
        ],
        "quadrature": np.column_stack([points, masses / masses.sum()]).tolist(),
    }


def _rounded(values: Floats | pd.Series[float], digits: int) -> list[float]:
    """Short numbers keep the page of a large fit small."""
    rounded = np.round(np.asarray(values, float), digits)
    return list((rounded.astype(int) if (rounded % 1 == 0).all() else rounded).tolist())
