"""The numbers that the page's scripts work on, as columns of JSON values."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice import Shortlist, cautions, changes, phrases, standing
from pairrank.advice.activity import active_since, moves_in_time
from pairrank.advice.topics import Topic, everyday_words, find_topic
from pairrank.base import name_search
from pairrank.base.names import PLAIN_LETTERS
from pairrank.checks.matchups import doubted_pairs
from pairrank.games import Games
from pairrank.interface.words import Words
from pairrank.models.fit import Fit
from pairrank.models.results.scales import on_scale
from pairrank.report import page_scores
from pairrank.report.packing import packed, packed_days, thousandths
from pairrank.report.page_contests import fits_on_page, page_contests

_RANKS = ("rank", "rank_low", "rank_high")
_MOST_PICKED = 3
_PLOTTED = 5


def kinds_of(fit: Fit) -> list[str]:
    """The kinds of entity that the page can filter by."""
    return sorted({fit.kinds.get(name, "") for name in fit.entities})


def page_data(fit: Fit, ranking: pd.DataFrame, usual: Shortlist, words: Words) -> dict[str, Any]:
    """Entities are places in ``names``. ``usual`` is the list that the page opens with."""
    names = pd.Index(fit.entities)
    kinds = {kind: k for k, kind in enumerate(kinds_of(fit))}
    table = ranking.set_index("entity").reindex(names)
    games = fit.games if fit.games is not None and fits_on_page(fit.games) else None
    last = fit.activity.last_played
    choices = _topics(fit, games is not None)
    topics = [topic for _, topic in choices]
    leaders = names.get_indexer(pd.Index(usual.table["entity"])).tolist()
    busiest = np.argsort(-table["games"].to_numpy()).tolist()
    return {
        "words": _words(fit, words),
        "counted": phrases.counted(fit),
        "pairings": fit.about.pairing == "pairs",
        "names": list(fit.entities),
        "spellings": _spellings(fit),
        "search": _search_rules(),
        "kinds": packed([kinds[fit.kinds.get(name, "")] for name in names]),
        "last": packed_days(last),
        "order": packed(names.get_indexer(pd.Index(ranking["entity"]))),
        "scale": {
            "digits": page_scores.digits(fit),
            "origin": on_scale(fit.anchor[1] if fit.anchor else 0.0, fit.about.scale),
        },
        "overall": page_scores.scores(fit, table)
        | page_scores.counts(fit, table)
        | _standing(table, usual),
        "types": [phrases.type_name(fit, name) for name in fit.types],
        "by_type": page_scores.by_type(fit, topics, games),
        "variants": page_scores.variants(fit, topics, games),
        "topics": [_choice(fit, word, topic) for word, topic in choices],
        "usual": _usual(fit, usual, leaders),
        "judging": {
            "enough": standing.ENOUGH,
            "busy_place": standing.BUSY_PLACE,
            "unit": standing.record_unit(fit),
            "probably": standing.PROBABLY,
            "sure": NormalDist().inv_cdf(standing.SURE),
        },
        "rank_note": phrases.rank_note(words),
        "has_sides": bool(table["games_a"].any()),
        "has_draws": bool(table["draws"].any()),
        "has_orders": fit.has_orders,
        "moves_in_time": moves_in_time(fit),
        "active_since": _day(active_since(fit)),
        "cautions": {
            "mostly": cautions.MOSTLY,
            "one_sided": cautions.ONE_SIDED,
            "stale_years": cautions.STALE_YEARS,
            "newest": _day(np.fmax.reduce(last)),
        },
        "contests": None if games is None else page_contests(fit, games),
        "no_contests": None if games is not None else _why_no_contests(fit),
        "value_words": fit.about.value_words,
        "place_notes": fit.about.place_notes,
        "id_note": fit.about.id_note,
        "search_url": "" if fit.about.notice else fit.about.search_url,
        "histories": page_scores.histories(fit, [*leaders, *busiest]),
        "leaders": leaders[:_PLOTTED],
        "most_picked": _MOST_PICKED,
        "doubts": [] if fit.games is None else _doubts(fit, fit.games),
        **_calculator(fit),
    }


def _day(date: np.datetime64 | None) -> int | None:
    return None if date is None or np.isnat(date) else int(date.astype("datetime64[D]").astype(int))


def _words(fit: Fit, words: Words) -> dict[str, Any]:
    """``choices`` are the sides that a question can name, with the contests that each implies."""
    sides = phrases.side_names(words)
    named = [
        {"name": name, "the": phrases.the(name), "side": side, "where": [one.attribute, one.value]}
        for one in words.other_sides
        if one.attribute in fit.about.places
        for side, name in enumerate((one.side_a, one.side_b))
    ]
    the_sides = [phrases.the(words.side_a), phrases.the(words.side_b)]
    return attrs.asdict(words) | {
        "sides": [*sides, phrases.NEUTRAL],
        "the_sides": the_sides,
        "choices": named or [{"name": sides[k], "the": the_sides[k], "side": k} for k in (0, 1)],
        "one_series": phrases.one_series(words),
    }


def _search_rules() -> dict[str, Any]:
    return {
        "letters": PLAIN_LETTERS,
        "filler": sorted(name_search.FILLER),
        "short": list(name_search.SHORT_FORMS.items()),
        "errors": [name_search.ONE_ERROR, name_search.TWO_ERRORS],
    }


def _spellings(fit: Fit) -> dict[int, list[str]]:
    places = {name: place for place, name in enumerate(fit.entities)}
    others: dict[int, list[str]] = {}
    for spelling, entity in sorted(fit.spellings.items()):
        if spelling != entity:
            others.setdefault(places[entity], []).append(spelling)
    return others


def _standing(table: pd.DataFrame, usual: Shortlist) -> dict[str, Any]:
    """Each one's place in the opening list, if it is there, and the share that it settled."""
    listed = usual.table.set_index("entity").reindex(table.index)
    found = {name: packed(listed[name].fillna(0)) for name in _RANKS}
    found["tied"] = packed(table.index.isin(usual.tied))
    if "settlement_rate" in table:
        found["settled"] = packed(table["settlement_rate"], 2)
    for name in ("rank_change", "score_change", "clear_change"):
        if name in listed:
            found[name] = packed(listed[name].astype(float), 2)
    return found


def _topics(fit: Fit, has_games: bool) -> list[tuple[str, Topic]]:
    """The types, and then the everyday words, that the page can answer."""
    if len(fit.types) < 2 or (fit.games is None and not fit.by_type):
        return []
    everyday = [word for word in sorted(everyday_words(fit)) if word not in fit.types]
    topics = [(word, find_topic(fit, word)) for word in [*fit.types, *everyday]]
    return [(word, topic) for word, topic in topics if has_games or not topic.subjects]


def _choice(fit: Fit, word: str, topic: Topic) -> dict[str, Any]:
    """Whoever picks a type needs the caveats of the everyday words for it too."""
    meanings = fit.about.type_words.values()
    caveats = dict.fromkeys(one.caveat for one in meanings if one.type == word and one.caveat)
    has_subjects = fit.games is not None and any(
        find_topic(fit, other).subjects
        for other, one in fit.about.type_words.items()
        if one.type == word and one.caveat
    )
    return attrs.asdict(topic) | {
        "option": phrases.type_name(fit, word),
        "everyday": word not in fit.types,
        "type": fit.types.index(topic.type),
        "note": topic.note or ("" if has_subjects else " ".join(caveats)),
    }


def _usual(fit: Fit, usual: Shortlist, entities: list[int]) -> dict[str, Any]:
    chances = thousandths(usual.table["p_best"].fillna(0)).tolist()
    p_best = {entity: p for entity, p in zip(entities, chances, strict=True) if p}
    return {
        "kind": fit.about.main_kind or "",
        "size": usual.total,
        "fewest": usual.fewest,
        "note": usual.standing_note,
        "changes": changes.changes_note(usual.table) if "rank_change" in usual.table else None,
        "p_best": p_best or None,
    }


def _why_no_contests(fit: Fit) -> str:
    contests = fit.about.words.contests
    if fit.games is None:
        return f"This page was made without its {contests}, so it has no profiles."
    if fit.has_orders:
        return "The command “pairrank profile” lists anyone's finishes."
    return f"The {contests} are too many for one page; “pairrank profile” lists anyone's."


def _doubts(fit: Fit, games: Games) -> list[list[Any]]:
    """The pairs whose forecast's range is widened, as `forecast` widens it."""
    place = {name: k for k, name in enumerate(fit.entities)}
    return [
        [place[first], place[second], round(doubt.low, 4), round(doubt.high, 4), doubt.message]
        for (first, second), doubt in doubted_pairs(fit, games)
        if first in place and second in place
    ]


def _calculator(fit: Fit) -> dict[str, Any]:
    """The fit's tables, and the values of those attributes in them that a reader would know."""
    tables = fit.calculator()
    levels: dict[str, list[str]] = {}
    tables["entities"] = page_scores.entity_tables(fit)
    tables["errors"] = tables["errors"] and _short_errors(tables["errors"])
    for type_ in tables["types"]:
        known = type_["levels"]
        type_["levels"] = {key: _nonzero(known[key]) for key in fit.about.places if key in known}
        levels |= {key: list(known[key]) for key in type_["levels"]}
    return {"calculator": tables, "levels": list(levels.items())}


def _short_errors(errors: dict[str, Any]) -> dict[str, Any]:
    """The covariance as its lower triangle, and its factor by column."""
    short = errors | {"score": packed(errors["score"], 4)}
    if errors["covariance"] is not None:
        short["covariance"] = [packed(row[:k], 5) for k, row in enumerate(errors["covariance"])]
    if errors["factor"] is not None:
        short["factor"] = [packed(column, 3) for column in errors["factor"].T]
    if errors.get("by_type"):
        short["by_type"] = list(map(_short_errors, errors["by_type"]))
    if errors.get("scatter") is not None:
        short["scatter"] = packed(errors["scatter"], 3)
    return short


def _nonzero(levels: dict[str, Any]) -> dict[str, Any]:
    return {
        value: {name: [round(x, 4) for x in part] for name, part in parts.items() if any(part)}
        for value, parts in levels.items()
    }
