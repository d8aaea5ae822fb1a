"""An `Archive` as JSON values, and back."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from pairrank.base.errors import InputError
from pairrank.games import Games, Sides
from pairrank.games.archive import Archive, Found
from pairrank.models.storage import packing
from pairrank.records.contests import Contest, Mention
from pairrank.records.funnel import Funnel

# Stands for a column that the fit's own games hold, as most do unless they were filtered.
_AS_FITTED = "as fitted"
_ATTRIBUTE = "attribute "
_CONTEST_FIELDS = ("type", "neutral", "weight", "origin", "extra", "attributes", "series")


def pack_archive(archive: Archive | None, fitted: Games | None, needed: Collection[str]) -> Any:
    """The archive beside the ``fitted`` games. Prose is kept only if it is ``needed``."""
    if archive is None or fitted is None:
        return None
    found = {
        source: {"games": _pack_table(one, fitted, needed)}
        if isinstance(one, Games)
        else {"contests": _pack_contests(one)}
        for source, one in archive.found.items()
    }
    return {
        "found": found,
        "funnel": archive.funnel.to_list(),
        "listed": packing.pack_json(dict(archive.listed)),
        "named": archive.named,
    }


def unpack_archive(content: Any, fitted: Games | None) -> Archive | None:
    """The inverse of `pack_archive`. Only an update needs the contests, so they wait for it."""
    if content is None or fitted is None:
        return None
    return Archive(
        partial(_unpack_found, content["found"], fitted),
        Funnel.from_list(content["funnel"]),
        packing.unpack_json(content["listed"]),
        {True: True, False: False}[content["named"]],
    )


def _unpack_found(content: Mapping[str, Any], fitted: Games) -> dict[str, Found]:
    try:
        return {
            source: _unpack_table(one["games"], fitted)
            if "games" in one
            else _unpack_contests(one["contests"])
            for source, one in content.items()
        }
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise InputError(f"a damaged model: its contests cannot be read ({error})") from None


def _columns(games: Games, attributes: Collection[str]) -> dict[str, Any]:
    """Every array that a saved fit keeps of its games, by name."""
    return {
        "entities": np.array(games.entities, object),
        "types": np.array(games.types, object),
        "kinds": np.array([games.kinds.get(name, "") for name in games.entities], object),
        "a": games.a.members,
        "a offsets": games.a.offsets,
        "b": games.b.members,
        "b offsets": games.b.offsets,
        **{name: getattr(games, name) for name in packing.COLUMNS},
        **{_ATTRIBUTE + name: games.attributes[name] for name in attributes},
    }


def _pack_table(games: Games, fitted: Games, needed: Collection[str]) -> dict[str, Any]:
    attributes = packing.saved_attributes(games, needed)
    saved = _columns(fitted, [name for name in attributes if name in fitted.attributes])
    columns = {
        name: _AS_FITTED if _equal(column, saved.get(name)) else packing.pack(column)
        for name, column in (_columns(games, attributes) | {"time": games.time}).items()
    }
    mentions = packing.pack_mentions(games.mentions)
    return {"columns": columns, "mentions": mentions, "ordered": games.ordered}


def _equal(one: Any, other: Any) -> bool:
    if one is None or other is None or one.dtype != other.dtype:
        return False
    return one is other or np.array_equal(one, other, equal_nan=one.dtype.kind in "fM")


def _unpack_table(content: Mapping[str, Any], fitted: Games) -> Games:
    saved = _columns(fitted, fitted.attributes)
    columns = {
        name: saved[name] if packed == _AS_FITTED else packing.unpack(packed)
        for name, packed in content["columns"].items()
    }
    kinds = zip(columns["entities"], columns["kinds"], strict=True)
    return Games(
        entities=tuple(columns["entities"]),
        types=tuple(columns["types"]),
        kinds={name: kind for name, kind in kinds if kind},
        a=Sides(columns["a"], columns["a offsets"]),
        b=Sides(columns["b"], columns["b offsets"]),
        attributes={
            name.removeprefix(_ATTRIBUTE): column
            for name, column in columns.items()
            if name.startswith(_ATTRIBUTE)
        },
        mentions=packing.unpack_mentions(content["mentions"]),
        ordered=content["ordered"],
        **{name: columns[name] for name in (*packing.COLUMNS, "time")},
    )


def _pack_contests(contests: Sequence[Contest]) -> Any:
    """By column, which compresses best. Files are numbered, since their paths may be private."""
    places: dict[Any, int] = {}
    files: dict[str | None, int] = {}

    def side(mentions: Sequence[Mention]) -> list[int]:
        keys = [(m.name, m.kind, m.evidence, m.members, m.attributes) for m in mentions]
        return [places.setdefault(key, len(places)) for key in keys]

    columns = {
        "id": [contest.id for contest in contests],
        "sides": [(side(contest.a), side(contest.b)) for contest in contests],
        "outcome": [contest.outcome for contest in contests],
        "day": [contest.date and contest.date.toordinal() for contest in contests],
        "file": [c.file and files.setdefault(c.file, len(files) + 1) for c in contests],
        **{name: [getattr(contest, name) for contest in contests] for name in _CONTEST_FIELDS},
    }
    return packing.pack_json({"mentions": list(places), **columns})


def _unpack_contests(content: Any) -> list[Contest]:
    columns = packing.unpack_json(content)
    mentions = [
        Mention(
            name,
            kind,
            tuple(evidence),
            members=tuple(members),
            attributes=tuple(map(tuple, attributes)),
        )
        for name, kind, evidence, members, attributes in columns["mentions"]
    ]
    names = ("id", "sides", "outcome", "day", "file", *_CONTEST_FIELDS)
    rows = zip(*(columns[name] for name in names), strict=True)
    return [
        Contest(
            id_,
            [mentions[place] for place in a],
            [mentions[place] for place in b],
            outcome,
            date=day and dt.date.fromordinal(day),
            file=file and f"saved file {file}",
            **dict(zip(_CONTEST_FIELDS, others, strict=True)),
        )
        for id_, (a, b), outcome, day, file, *others in rows
    ]
