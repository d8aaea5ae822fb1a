"""The scores on the page: overall, in each type and through time, on the fit's own scale."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pairrank.advice import shortlist
from pairrank.advice.narrowing import narrowed
from pairrank.advice.topics import Topic
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.models.fit import Fit
from pairrank.models.results import anchor
from pairrank.models.results.ranking import above_average
from pairrank.models.results.scales import on_scale, points_a_unit
from pairrank.report.packing import packed, packed_days, thousandths
from pairrank.terms.scores_by import ScoresBy

_MOST_HISTORIES = 400
# All the histories together have about so many points.
_MOST_POINTS = 150_000


def digits(fit: Fit) -> int:
    """The decimals of a score."""
    return 0 if fit.about.scale == "elo" else 2


def unit(fit: Fit, type_: str | None = None) -> float:
    """What a lead of 1 in the model comes to on the page."""
    return points_a_unit(fit, fit.about.scale, None if type_ is None else fit.types.index(type_))


def scores(fit: Fit, table: pd.DataFrame, type_: str | None = None) -> dict[str, Any]:
    """The ranges come from the errors, since a ranking would also work out every rank's range."""
    places = pd.Index(fit.entities).get_indexer(table.index)
    errors = fit.errors.in_type(None if type_ is None else fit.types.index(type_))
    size = unit(fit, type_)
    reach = Z_95 * size * np.nan_to_num(anchor.score_errors(fit, errors)[places])
    return {
        "score": packed(table["score"], digits(fit)),
        "low": packed(table["score"] - reach, digits(fit)),
        "high": packed(table["score"] + reach, digits(fit)),
        "se": packed(size * errors.score[places], digits(fit) + 1),
        "unit": size,
        "p_average": packed(table["p_average"], 2),
        "p_above": packed(thousandths(above_average(fit, type_)[places]), 3),
    }


def counts(fit: Fit, table: pd.DataFrame) -> dict[str, Any]:
    """The record's columns of a ranking."""
    columns = {"games": "games", "wins": "wins", "draws": "draws", "series": fit.about.words.series}
    return {key: packed(table[name], 2) for key, name in columns.items() if name in table}


def by_type(fit: Fit, topics: list[Topic], games: Games | None) -> list[dict[str, Any]]:
    """For each type, those whom a question about it can list, best first.

    They have scores if the fit has such, and counts if the page has no ``games`` to count.
    """
    names = pd.Index(fit.entities)
    views = []
    for name in fit.types if topics and (fit.by_type or games is None) else ():
        if games is None:
            table = shortlist(fit, type=name, intervals=False).table
        else:
            rows = np.any([topic.rows(games) for topic in topics if topic.type == name], axis=0)
            members = [side.members[rows[side.rows]] for side in (games.a, games.b)]
            among = [games.entities[entity] for entity in np.union1d(*members)]
            table = fit.ranking(type=name, among=among, intervals=False)
        view = {"order": packed(names.get_indexer(pd.Index(table["entity"])))}
        view |= scores(fit, table.set_index("entity"), name) if fit.by_type else {}
        views.append(view | (counts(fit, table) if games is None else {}))
    return views


def entity_tables(fit: Fit) -> list[dict[str, Any]]:
    """The ``entities`` of `Fit.calculator`."""
    beliefs = map(fit.beliefs, fit.types if fit.by_type else [None])
    return [{"mean": packed(mean, 4), "variance": packed(spread, 3)} for mean, spread in beliefs]


def variants(fit: Fit, topics: list[Topic], games: Games | None) -> list[dict[str, Any]]:
    """The scores for each value of a place that has scores of its own, as `narrowed` has them."""
    if games is None:
        return []
    keys = [f.term.attribute for f in fit.posterior.terms if isinstance(f.term, ScoresBy)]
    names = pd.Index(fit.entities)
    found = []
    for key in [key for key in keys if key in fit.about.places][:1]:
        for value in fit.attributes[key] or ():
            own = narrowed(fit, {key: value})
            ranking = own.ranking(among=names, intervals=False)
            found.append(
                {
                    "key": key,
                    "value": value,
                    "implied_by": _only_with(fit, games, key, value),
                    "order": packed(names.get_indexer(pd.Index(ranking["entity"]))),
                    "overall": scores(own, ranking.set_index("entity").loc[names]),
                    "by_type": by_type(own, topics, games),
                    "entities": entity_tables(own),
                }
            )
    return found


def _only_with(fit: Fit, games: Games, key: str, value: str) -> dict[str, list[str]]:
    """For each place, its values whose games all have this value of ``key``."""
    rows = as_texts(games.attributes[key]) == value
    columns = {p: as_texts(games.attributes[p]) for p in fit.about.places if p in games.attributes}
    return {p: sorted(set(texts[rows]) - set(texts[~rows])) for p, texts in columns.items()}


def history(fit: Fit, entity: str) -> pd.DataFrame:
    """`Fit.history` on the fit's scale."""
    table = fit.history(entity)
    place = fit.anchor[1] if fit.anchor else 0.0
    columns = ["score", "low", "high"]
    table[columns] = on_scale(place, fit.about.scale) + unit(fit) * (table[columns] - place)
    return table


def histories(fit: Fit, wanted: list[int]) -> dict[int, dict[str, Any]]:
    """Those of the first of the ``wanted`` entities, thinned out if they are long."""
    entities = list(dict.fromkeys(wanted))[:_MOST_HISTORIES] if fit.has_history else []
    found = {}
    for entity in entities:
        table = history(fit, fit.entities[entity])
        most = min(_MOST_POINTS // len(entities), len(table))
        points = table.iloc[np.linspace(len(table) - 1, 0, most).round().astype(int)[::-1]]
        found[entity] = {
            "day": packed_days(points["date"].to_numpy()),
            "score": packed(points["score"], digits(fit) + 1),
            "reach": packed((points["high"] - points["score"]).fillna(0), digits(fit) + 1),
        }
    return found
