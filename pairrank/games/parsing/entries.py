"""Finding who took part in which event and how they did, in the layouts of finishing orders."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games.parsing import standings
from pairrank.games.parsing.draft import Job
from pairrank.games.parsing.finish import read_dates
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.places import place_of
from pairrank.games.parsing.result_columns import says_who_won, sounds_like_a_result
from pairrank.games.parsing.roles import Roles, add_details
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import IDS, NAMES, POINTS, says, word_list, word_set, words
from pairrank.tables.columns import listing
from pairrank.tables.remedies import AmbiguityError, Remedy
from pairrank.tables.table import Table

_EVENTS = word_list(
    "race heat ballot list game match contest event stage tournament competition round gp prix "
    "voter judge respondent rater user query question trial task set"
)
_ENTRANTS = word_list(
    "entrant driver rider runner horse athlete skier racer player competitor contestant "
    "participant candidate item model option alternative name"
)
_TEAMS = word_list("team side squad crew lineup alliance")
_PLACES = ["place", "placing", "position", "pos", "finish", "rank", "ranking", "placement", "order"]
_OF_THE_PLACE = word_set("final finish finishing overall position")
#: Columns that tell apart events of one name.
_EDITIONS = word_set("season year edition")
_MANY_REPEATS = 0.1


@attrs.frozen(kw_only=True)
class Entries:
    """Each entry's row of the table, event, name and place. ``labels`` name the events.

    In a table with a row for each entry, ``are_rows`` is true, and ``team`` may number the teams.
    With ``are_choices``, only a best and a worst were chosen, and the others are in no order.
    ``faults`` has, by reason, the table's rows that cannot be used.
    """

    roles: Roles
    row: Ints
    event: Ints
    name: Coded
    place: Floats
    labels: list[str] | None
    understood: str
    are_rows: bool = False
    team: Ints | None = None
    are_choices: bool = False
    faults: Mapping[str, Bools] = attrs.field(factory=dict)


def find_finishers(
    sample: Sample, given: Mapping[str, str], *, has_sides: bool = False
) -> tuple[Roles, str] | None:
    """The roles of a table with a row for each finisher, and what its ``place`` measures."""
    roles = Roles({role: name for role, name in given.items() if name}, frozenset(given))
    if "id" in roles and "event" not in roles.named:
        roles.columns["event"] = roles.columns.pop("id")

    def find(role: str, nouns: list[str], allowed: frozenset[str]) -> list[str]:
        free = [name for name in sample.columns if name not in roles.columns.values()]
        found = [name for noun in nouns for name in free if says(name, [noun], allowed)]
        return [] if role in roles.named or role in roles else found

    kind = "place"
    for name in find("place", _PLACES, _OF_THE_PLACE):
        has_places = sample.mostly(name, lambda text: place_of(text.lstrip("-")) is not None)
        if has_places or not sample.values(name):
            roles.columns.setdefault("place", name)
    for nouns, allowed in ((_ENTRANTS, NAMES), (_ENTRANTS[:-1], IDS), (["team"], NAMES)):
        for name in find("entrant", nouns, allowed)[:1]:
            roles.columns["entrant"] = name
    events = find("event", _EVENTS, NAMES | IDS | {"grand"})
    events = [name for name in events if len(sample.values(name)) < len(sample.table)]
    if events:
        roles.columns["event"] = events[0]
    if "event" in roles and "entrant" not in roles.named and not has_sides:
        _entrant_by_content(sample, roles)
    if "entrant" in roles and len(events) > 1:
        roles.columns["event"] = _whole_event(sample, events, roles["entrant"])
    if set(_TEAMS).isdisjoint(words(roles.columns.get("entrant", "team"))):
        for name in find("team", _TEAMS, NAMES | IDS)[:1]:
            roles.columns["team"] = name
    standings.add_results(sample, roles)
    for measure, nouns in (("time", ["time"]), ("score", list(POINTS[:6]))):
        for name in find("place", nouns, _OF_THE_PLACE | {"total", "team"})[:1]:
            if sample.mostly(
                name, lambda text: place_of(text.lstrip("-"), is_time=True) is not None
            ):
                roles.columns["place"], kind = name, measure
    add_details(sample, roles, ("type", "date", "weight"))
    if {"entrant", "place"} & set(given) or {"event", "entrant"} <= set(roles.columns):
        return roles, kind
    is_placed = not {"place", *standings.ROLES}.isdisjoint(roles.columns)
    has_events = "date" in roles or (kind == "place" and not has_sides)
    return (roles, kind) if "entrant" in roles and is_placed and has_events else None


def _repeats(sample: Sample, columns: list[str]) -> float:
    """The share of rows that an earlier row equals in these columns."""
    return 1 - len(set(zip(*map(sample.cells, columns), strict=True))) / max(len(sample.table), 1)


def _entrant_by_content(sample: Sample, roles: Roles) -> None:
    """Under any header: the only column whose names recur, but never within an event."""
    event = roles["event"]
    is_placed = "place" in roles or any(map(says_who_won, sample.columns))
    if event not in sample.columns or not is_placed:
        return
    if "entrant" in roles:
        is_team = "team" in words(roles["entrant"]) and "team" not in roles.named
        if not is_team or _repeats(sample, [event, roles["entrant"]]) < _MANY_REPEATS:
            return
    found = [
        name
        for name in sample.columns[:50]
        if name not in roles.columns.values()
        and sample.has_names(name)
        and not (sounds_like_a_result(name) or says_who_won(name) or sample.has_dates(name))
        and _repeats(sample, [name]) >= _MANY_REPEATS
        and not _repeats(sample, [event, name])
    ]
    if len(found) != 1:
        return
    # Another column with the same names holds opponents, unless it is the winner's.
    others = [name for name in sample.columns[:50] if name != found[0] and not says_who_won(name)]
    if all(sample.values(name).isdisjoint(sample.values(found[0])) for name in others):
        roles.columns["entrant"] = found[0]


def _whole_event(sample: Sample, events: list[str], entrant: str) -> str:
    """Two columns make an event where one leaves many entrants twice, as a respondent's tasks."""
    dated = [
        name for name in sample.columns[:50] if says(name, _EDITIONS) or sample.has_dates(name)
    ]
    if (
        entrant in sample.columns
        and _repeats(sample, [events[0], *dated, entrant]) >= _MANY_REPEATS
    ):
        for other in events[1:]:
            if not _repeats(sample, [events[0], other, *dated, entrant]):
                return f"{events[0]} | {other}"
    return events[0]


def finisher_entries(table: Table, roles: Roles, kind: str, job: Job) -> Entries:
    """An event is its column's value on one date, and in one season where a column has that."""
    keys = [name for name in table.columns if says(name, _EDITIONS) and "event" in roles]
    keys = list(dict.fromkeys([*keys, *roles.columns.get("event", "").split(" | ")]))
    needed = ["entrant"] if "date" in roles else ["entrant", "event"]
    if not job.predicting and roles.columns.keys().isdisjoint(standings.ROLES):
        needed.append("place")
    for role in needed:
        if role not in roles and (role not in roles.named or role == "entrant"):
            cause = f"cannot tell which column holds the {role}. {listing(table.columns)}"
            otherwise = {"event": "for one event", "place": "for rows in finishing order"}
            hint = f', or pass --{role} "" {otherwise[role]}' if role in otherwise else ""
            remedies = list(_event_remedies(Sample(table), roles)) if role == "event" else []
            raise AmbiguityError(
                f"{cause} Name it with --{role}{hint}.", table.file, None, remedies
            )
    parts = [table.coded(name) for name in keys if name]
    days, dates = pd.factorize(read_dates(table, roles).view(np.int64))
    if len(dates) > 1:
        texts = dates.view("datetime64[D]").astype(str).tolist()
        parts.append((days, [text.replace("NaT", "") for text in texts]))
    event = np.zeros(len(table), np.int64)
    for codes, texts in parts:
        event = pd.factorize(event * len(texts) + pd.factorize(np.array(texts, object))[0][codes])[
            0
        ]
    first = np.unique(event, return_index=True)[1]
    pieces = [np.array(texts, object)[codes[first]] for codes, texts in parts]
    own: list[str] = pieces[len(keys) - 1].tolist() if "event" in roles else []
    labels = (
        list(own) if len(set(own)) == len(first) else list(map(" ".join, zip(*pieces, strict=True)))
    )
    place = np.full(len(table), np.nan) if job.predicting else np.arange(1.0, len(table) + 1)
    how = "in the order of the rows"
    if job.predicting and "team" not in roles.named:  # only results show that there are teams
        roles.columns.pop("team", None)
    found = standings.read(table, roles, kind, event, job)
    if found is not None:
        place, how = found
    if kind != "place":
        roles.columns.pop("place", None)  # a later file must not take it for a place
    team = standings.read_teams(table, roles, event, place)
    what = "finishing orders" if team is None else f"line-ups by {roles['team']!r}"
    events = " and ".join(repr(name) for name in keys if name) or "the date"
    return Entries(
        roles=roles,
        row=np.arange(len(table)),
        event=event,
        name=table.coded(roles["entrant"]),
        place=place,
        labels=labels or None,
        understood=f"{what}: event {events}; entrant {roles['entrant']!r}; {how}",
        are_rows=True,
        team=team,
        are_choices="best" in roles,
    )


def _event_remedies(sample: Sample, roles: Roles) -> Iterator[Remedy]:
    """The columns within whose values nobody takes part twice, and the places start again."""
    if "place" not in roles:
        return
    rows = pd.DataFrame({role: sample.cells(roles[role]) for role in ("entrant", "place")})
    rows["place"] = [place_of(text) for text in rows["place"]]
    if not rows["entrant"].duplicated().any():
        yield Remedy(columns={"event": ""})
        return
    for name in sample.columns[:50]:
        events = rows.groupby(np.array(sample.cells(name)))
        has_repeats = rows.assign(place=sample.cells(name)).duplicated().mean() > 0.02
        restarts = events.size().median() > 1 and (events["place"].min() <= 1).mean() > 0.8
        if name not in roles.columns.values() and restarts and not has_repeats:
            yield Remedy(columns={"event": name})
