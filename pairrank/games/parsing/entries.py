"""Finding who took part in which event and how they did, in the layouts of finishing orders."""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import InputError
from pairrank.games.parsing.draft import warn
from pairrank.games.parsing.finish import read_dates
from pairrank.games.parsing.lineups import Coded
from pairrank.games.parsing.places import place_of, read_places
from pairrank.games.parsing.roles import Roles, add_details
from pairrank.games.parsing.sample import Sample
from pairrank.games.parsing.vocabulary import IDS, NAMES, POINTS, says, word_list, word_set
from pairrank.tables.columns import listing
from pairrank.tables.table import Table

_EVENTS = word_list(
    "race heat ballot list game match contest event stage tournament competition round gp prix "
    "voter judge respondent rater user query question trial"
)
_ENTRANTS = word_list(
    "entrant driver rider runner horse athlete skier racer player competitor contestant "
    "participant candidate item model option alternative name team"
)
_PLACES = ["place", "placing", "position", "pos", "finish", "rank", "ranking", "placement", "order"]
_OF_THE_PLACE = word_set("final finish finishing overall position")
#: Columns that tell apart events of one name.
_EDITIONS = word_set("season year edition")


@attrs.frozen(kw_only=True)
class Entries:
    """Each entry's row of the table, event, name and place. ``labels`` name the events.

    In a table with a row for each entry, ``are_rows`` is true.
    """

    roles: Roles
    row: Ints
    event: Ints
    name: Coded
    place: Floats
    labels: list[str] | None
    understood: str
    are_rows: bool = False


def find_finishers(sample: Sample, given: Mapping[str, str]) -> tuple[Roles, str] | None:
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
        if sample.mostly(name, lambda text: place_of(text) is not None) or not sample.values(name):
            roles.columns.setdefault("place", name)
    for name in find("entrant", _ENTRANTS, NAMES)[:1] or find("entrant", _ENTRANTS[:-2], IDS)[:1]:
        roles.columns["entrant"] = name
    for name in find("event", _EVENTS, NAMES | IDS | {"grand"}):
        if len(sample.values(name)) < len(sample.table):
            roles.columns.setdefault("event", name)
    for measure, nouns in (("time", ["time"]), ("score", list(POINTS[:6]))):
        for name in find("place", nouns, _OF_THE_PLACE | {"total"})[:1]:
            if sample.mostly(
                name, lambda text: place_of(text.lstrip("-"), is_time=True) is not None
            ):
                roles.columns["place"], kind = name, measure
    add_details(sample, roles, ("type", "date", "weight"))
    if {"entrant", "place"} & set(given) or {"event", "entrant"} <= set(roles.columns):
        return roles, kind
    return (roles, kind) if {"date", "entrant", "place"} <= set(roles.columns) else None


def finisher_entries(table: Table, roles: Roles, kind: str, *, predicting: bool) -> Entries:
    """An event is its column's value on one date, and in one season where a column has that."""
    keys = [name for name in table.columns if says(name, _EDITIONS) and "event" in roles]
    keys = list(dict.fromkeys([*keys, *roles.columns.get("event", "").split(" | ")]))
    needed = ["entrant", *(["event"] if "date" not in roles else []), *["place"] * (not predicting)]
    for role in needed:
        if role not in roles and (role not in roles.named or role == "entrant"):
            cause = f"cannot tell which column holds the {role}. {listing(table.columns)}"
            otherwise = {"event": "for one event", "place": "for rows in finishing order"}
            hint = f', or pass --{role} "" {otherwise[role]}' if role in otherwise else ""
            raise InputError(f"{cause} Name it with --{role}{hint}.", table.file)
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
    place = np.full(len(table), np.nan) if predicting else np.arange(1.0, len(table) + 1)
    how = "in the order of the rows"
    if "place" in roles:
        place = read_places(table, roles["place"], kind)
        how = f"{kind} {roles['place']!r}"
        if kind != "place":
            best = "lowest" if kind == "time" else "highest"
            warn(table, f"no column gives places, so the {best} {roles['place']!r} wins.")
            del roles.columns["place"]  # a later file must not take it for a place
    events = " and ".join(repr(name) for name in keys if name) or "the date"
    return Entries(
        roles=roles,
        row=np.arange(len(table)),
        event=event,
        name=table.coded(roles["entrant"]),
        place=place,
        labels=labels or None,
        understood=f"finishing orders: event {events}; entrant {roles['entrant']!r}; {how}",
        are_rows=True,
    )
