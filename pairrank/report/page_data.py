"""The numbers that the page's scripts work on, as columns of JSON values."""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice import Shortlist, cautions, phrases, shortlist
from pairrank.advice.activity import active_since, moves_in_time
from pairrank.advice.topics import Topic, everyday_words, find_topic
from pairrank.base.intervals import interval
from pairrank.games import Games
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.models.results import anchor
from pairrank.report.page_contests import day_numbers, fits_on_page, page_contests, rounded

_RANKS = ("rank", "rank_low", "rank_high")
_MOST_PICKED, _PLOTTED = 3, 5
_MOST_HISTORIES, _MOST_POINTS = 400, 120


def kinds_of(fit: Fit) -> list[str]:
    """The kinds of entity that the page can filter by."""
    return sorted({fit.kinds.get(name, "") for name in fit.entities})


def page_data(fit: Fit, ranking: pd.DataFrame, usual: Shortlist, words: Words) -> dict[str, Any]:
    """Entities are places in ``names``. ``usual`` is the list that the page opens with."""
    names, kinds = pd.Index(fit.entities), {kind: k for k, kind in enumerate(kinds_of(fit))}
    table, listed = ranking.set_index("entity").loc[names], usual.table
    games = fit.games if fit.games is not None and fits_on_page(fit.games) else None
    last = fit.activity.last_played
    first_active = active_since(fit)
    topics = _topics(fit, games is not None)
    busiest = (listed if len(listed) > 1 else ranking).nlargest(2, "games")["entity"].tolist()
    leaders = names.get_indexer(pd.Index(listed["entity"])).tolist()
    return {
        "words": _words(words),
        "counted": phrases.counted(fit),
        "pairings": fit.about.pairing == "pairs",
        "names": list(fit.entities),
        "spellings": _spellings(fit),
        "kinds": [kinds[fit.kinds.get(name, "")] for name in names],
        "last": day_numbers(last),
        "order": names.get_indexer(pd.Index(ranking["entity"])).tolist(),
        "overall": _scores(fit, table) | _counts(table, words) | _standing(fit, table, usual),
        "types": list(fit.types),
        "by_type": _by_type(fit, topics, games),
        "topics": [_choice(fit, word, topic) for word, topic in topics],
        "usual": _usual(fit, usual, leaders),
        "rank_note": phrases.rank_note(words),
        "has_sides": bool(table["games_a"].any()),
        "has_draws": bool(table["draws"].any()),
        "moves_in_time": moves_in_time(fit),
        "active_since": None if first_active is None else int(first_active.astype(int)),
        "cautions": {
            "mostly": cautions.MOSTLY,
            "one_sided": cautions.ONE_SIDED,
            "stale_years": cautions.STALE_YEARS,
            "newest": max((day for day in day_numbers(last) if day is not None), default=None),
        },
        "contests": None if games is None else page_contests(fit, games),
        "no_contests": None if games is not None else _why_no_contests(fit),
        "value_words": fit.about.value_words,
        "histories": _histories(fit, [*leaders, *np.argsort(-table["games"].to_numpy()).tolist()]),
        "leaders": leaders[:_PLOTTED],
        "most_picked": _MOST_PICKED,
        "example": busiest,
        **_calculator(fit),
    }


def _words(words: Words) -> dict[str, Any]:
    return attrs.asdict(words) | {
        "sides": [*phrases.side_names(words), phrases.NEUTRAL],
        "the_sides": [phrases.the(words.side_a), phrases.the(words.side_b)],
        "one_series": phrases.one_series(words),
    }


def _spellings(fit: Fit) -> dict[int, list[str]]:
    places = {name: place for place, name in enumerate(fit.entities)}
    others: dict[int, list[str]] = {}
    for spelling, entity in sorted(fit.spellings.items()):
        if spelling != entity:
            others.setdefault(places[entity], []).append(spelling)
    return others


def _scores(fit: Fit, table: pd.DataFrame, type_: str | None = None) -> dict[str, Any]:
    """The ranges come from the errors, since a ranking would also work out every rank's range."""
    errors = fit.errors.in_type(None if type_ is None else fit.types.index(type_))
    score = table["score"].to_numpy()
    se = anchor.score_errors(fit, errors)
    ends = interval(score, np.nan_to_num(se[pd.Index(fit.entities).get_indexer(table.index)]))
    columns = {"score": score, "low": ends["low"], "high": ends["high"]}
    return {name: rounded(column, 2) for name, column in columns.items()} | {
        "p_average": rounded(table["p_average"], 2)
    }


def _counts(table: pd.DataFrame, words: Words) -> dict[str, Any]:
    columns = {"games": "games", "wins": "wins", "series": words.series}
    return {key: rounded(table[name], 2) for key, name in columns.items() if name in table}


def _standing(fit: Fit, table: pd.DataFrame, usual: Shortlist) -> dict[str, Any]:
    """Each one's rank in the opening list, if it is there, and the share that it settled."""
    ranks = usual.table.set_index("entity").reindex(table.index)
    standing = {name: rounded(ranks[name].fillna(0), 0) for name in _RANKS}
    if "settlement_rate" in table:
        standing["settled"] = rounded(table["settlement_rate"], 2)
    return standing


def _by_type(
    fit: Fit, topics: list[tuple[str, Topic]], games: Games | None
) -> list[dict[str, Any]]:
    """For each type, those whom a question about it can list, best first.

    They have scores if the fit has such, and counts if the page has no ``games`` to count.
    """
    names, views = pd.Index(fit.entities), []
    for name in fit.types if topics and (fit.by_type or games is None) else ():
        if games is None:
            table = shortlist(fit, type=name, intervals=False).table
        else:
            rows = np.any([topic.rows(games) for _, topic in topics if topic.type == name], axis=0)
            members = [side.members[rows[side.rows]] for side in (games.a, games.b)]
            among = [games.entities[entity] for entity in np.union1d(*members)]
            table = fit.ranking(type=name, among=among, intervals=False)
        view = {"order": names.get_indexer(pd.Index(table["entity"])).tolist()}
        view |= _scores(fit, table.set_index("entity"), name) if fit.by_type else {}
        views.append(view | (_counts(table, fit.about.words) if games is None else {}))
    return views


def _topics(fit: Fit, has_games: bool) -> list[tuple[str, Topic]]:
    """The types, and then the everyday words, that the page can answer."""
    if len(fit.types) < 2 or (fit.games is None and not fit.by_type):
        return []
    everyday = [word for word in sorted(everyday_words(fit)) if word not in fit.types]
    topics = [(word, find_topic(fit, word)) for word in [*fit.types, *everyday]]
    return [(word, topic) for word, topic in topics if has_games or not topic.subjects]


def _choice(fit: Fit, word: str, topic: Topic) -> dict[str, Any]:
    option = {"option": phrases.spoken(word), "everyday": word not in fit.types}
    return attrs.asdict(topic) | option | {"type": fit.types.index(topic.type)}


def _usual(fit: Fit, usual: Shortlist, entities: list[int]) -> dict[str, Any]:
    chances = rounded(usual.table["p_best"], 3)
    p_best = {entity: p for entity, p in zip(entities, chances, strict=True) if p}
    return {
        "kind": fit.about.main_kind or "",
        "size": usual.total,
        "note": usual.leaders_note,
        "p_best": p_best or None,
    }


def _why_no_contests(fit: Fit) -> str:
    contests = fit.about.words.contests
    if fit.games is None:
        return f"This page was made without its {contests}, so it has no profiles."
    if fit.has_orders:
        return "A win is a first place. `pairrank profile` lists anyone's finishes."
    return f"The {contests} are too many for one page; `pairrank profile` lists anyone's."


def _histories(fit: Fit, wanted: list[int]) -> dict[int, dict[str, Any]]:
    histories = {}
    for entity in list(dict.fromkeys(wanted))[:_MOST_HISTORIES] if fit.has_history else ():
        history = fit.history(fit.entities[entity])
        rows = np.unique(np.linspace(0, len(history) - 1, _MOST_POINTS).round().astype(int))
        points = history.iloc[rows]
        histories[entity] = {
            "day": day_numbers(points["date"].to_numpy()),
            "score": rounded(points["score"], 3),
            "reach": rounded((points["high"] - points["score"]).fillna(0), 3),
        }
    return histories


def _calculator(fit: Fit) -> dict[str, Any]:
    """The fit's tables, and the values of those attributes in them that a reader would know."""
    tables = fit.calculator()
    levels: dict[str, list[str]] = {}
    tables["entities"] = [
        {"mean": rounded(table["mean"], 4), "variance": rounded(table["variance"], 3)}
        for table in tables["entities"]
    ]
    tables["errors"] = tables["errors"] and _short_errors(tables["errors"])
    for type_ in tables["types"]:
        known = type_["levels"]
        type_["levels"] = {key: _nonzero(known[key]) for key in fit.about.places if key in known}
        levels |= {key: list(known[key]) for key in type_["levels"]}
    return {"calculator": tables, "levels": list(levels.items())}


def _short_errors(errors: dict[str, Any]) -> dict[str, Any]:
    """The covariance as its lower triangle, and its factor by column."""
    short = errors | {"score": rounded(errors["score"], 4)}
    if errors["covariance"] is not None:
        short["covariance"] = [rounded(row[:k], 5) for k, row in enumerate(errors["covariance"])]
    if errors["factor"] is not None:
        short["factor"] = [rounded(column, 3) for column in errors["factor"].T]
    if errors.get("by_type"):
        short["by_type"] = list(map(_short_errors, errors["by_type"]))
    if errors.get("scatter") is not None:
        short["scatter"] = rounded(errors["scatter"], 3)
    return short


def _nonzero(levels: dict[str, Any]) -> dict[str, Any]:
    return {
        value: {name: [round(x, 4) for x in part] for name, part in parts.items() if any(part)}
        for value, parts in levels.items()
    }
