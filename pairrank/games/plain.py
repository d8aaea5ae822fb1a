"""The plain games table, which `Games.to_frame` writes and every reader takes back unchanged."""

from __future__ import annotations

import json
from collections.abc import Sequence

from pairrank.records.contests import Mention

TEAM_SEPARATOR = " | "
DEFAULT_TYPE = "all"
#: The name of a side that took part, but is not known.
UNKNOWN = "(not known)"
#: The columns that it always begins with, and those that may follow before the attributes.
COLUMNS = ("a", "b", "outcome", "type", "date", "neutral", "weight", "id")
FURTHER_COLUMNS = ("kind_a", "kind_b", "score_a", "score_b", "series", "ordered", "mentions")
#: An attribute that is 1 in the orders whose middle is not tied, but was never put in order.
BEST_WORST = "best_worst"
_PREFIX = "attribute "


def is_plain(header: Sequence[str]) -> bool:
    """Whether a table with this header is the plain one."""
    return tuple(header[: len(COLUMNS)]) == COLUMNS


def column_of(attribute: str) -> str:
    """The header of an attribute, which must not be that of a role."""
    is_taken = attribute in COLUMNS or attribute in FURTHER_COLUMNS or attribute.startswith(_PREFIX)
    return _PREFIX + attribute if is_taken else attribute


def attribute_of(column: str) -> str:
    """The inverse of `column_of`."""
    name = column.removeprefix(_PREFIX)
    return name if column_of(name) == column else column


def mentions_text(mentions: Sequence[Mention] | None) -> str:
    """One game's mentions as JSON."""
    records = [
        {"name": m.name, "kind": m.kind, "members": m.members, "attributes": m.attributes}
        for m in mentions or ()
    ]
    filled = [{key: value for key, value in record.items() if value} for record in records]
    return json.dumps(filled, ensure_ascii=False, separators=(",", ":")) if filled else ""


def mentions_of(text: str) -> tuple[Mention, ...]:
    """The inverse of `mentions_text`. Other text raises `ValueError`."""
    try:
        return tuple(
            Mention(
                str(record["name"]),
                str(record.get("kind", "")),
                members=tuple(map(str, record.get("members", ()))),
                attributes=tuple((str(k), str(v)) for k, v in record.get("attributes", ())),
            )
            for record in json.loads(text or "[]")
        )
    except (TypeError, KeyError, AttributeError, RecursionError) as error:
        raise ValueError(text) from error
