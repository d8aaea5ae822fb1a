"""How a shard stores a side's counsel and a case's attributes.

Texts are interned as they are read back: a large corpus repeats the same few, many times over.
"""

from __future__ import annotations

import json
from collections.abc import Iterable
from sys import intern
from typing import Any

import pyarrow as pa

from pairrank import Mention

_TEXTS = pa.list_(pa.string())
SIDE = pa.list_(
    pa.struct(
        [
            ("name", pa.string()),
            ("kind", pa.string()),
            ("evidence", _TEXTS),
            ("members", _TEXTS),
            ("attributes", pa.list_(_TEXTS)),
        ]
    )
)


def side_cell(side: Iterable[Mention]) -> list[dict[str, Any]]:
    """A side's mentions as a value of the type `SIDE`."""
    return [{field.name: getattr(m, field.name) for field in SIDE.value_type} for m in side]


def mentions_in(cell: list[dict[str, Any]] | None) -> tuple[Mention, ...]:
    """The inverse of `side_cell`."""
    return tuple(
        Mention(
            intern(m["name"]),
            intern(m["kind"]),
            tuple(map(intern, m["evidence"])),
            members=tuple(map(intern, m["members"])),
            attributes=tuple((intern(key), intern(value)) for key, value in m["attributes"]),
        )
        for m in cell or ()
    )


def attributes_in(cell: str | None) -> dict[str, float | str]:
    """The attributes that a cell holds as a JSON object."""
    return {
        intern(name): intern(value) if isinstance(value, str) else value
        for name, value in json.loads(cell or "{}").items()
    }
