"""A worker's job for dockets: one row for each, with no address, number or mailbox in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from pairrank import InputError
from pairrank_legal.records.districts import find_district
from pairrank_legal.records.docket_numbers import docket_kinds
from pairrank_legal.records.judges import judge_name
from pairrank_legal.sources.dockets.appearances import Appearance, appearances_in
from pairrank_legal.sources.dockets.contacts import without_addresses
from pairrank_legal.sources.dockets.shapes import parse_docket

_SIDE = pa.list_(pa.list_(pa.string(), len(Appearance._fields)))
_TEXTS = ("error", "excluded", "court", "number", "title", "nature", "judge", "url", "ending")
SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in _TEXTS),
        ("winner", pa.float64()),
        ("filed", pa.date32()),
        ("terminated", pa.date32()),
        ("defendants", _SIDE),
        ("plaintiffs", _SIDE),
        ("roles", pa.list_(pa.string())),
        ("withdrawn", pa.int32()),
        ("third_parties", pa.int32()),
    ]
)


def read_docket_shard(records: Sequence[bytes]) -> pa.Table:
    """Parse the records. It opens no file, so it can run anywhere."""
    return pa.Table.from_pylist(list(map(_row, records)), schema=SCHEMA)


def _row(data: bytes) -> dict[str, Any]:
    try:
        sheet = parse_docket(data)
    except InputError as error:
        return {"error": error.cause}
    if sheet is None:
        return {"excluded": "empty"}
    district = find_district(sheet.court)
    if district is None:
        return {"excluded": "not a federal district court"}
    if docket_kinds(sheet.number) == {"criminal"}:
        return {"excluded": "criminal"}
    if not sheet.parties:
        return {"excluded": "no parties listed"}
    counsel, title = appearances_in(sheet), without_addresses(sheet.title)
    return {
        "court": district.name,
        "number": sheet.number,
        "title": title,
        "nature": sheet.nature,
        "judge": judge_name(sheet.judge),
        "url": sheet.url if title == sheet.title else "",  # a link spells out the caption
        "ending": sheet.result and sheet.result.ending,
        "winner": sheet.result and sheet.result.winner,
        "filed": sheet.filed,
        "terminated": sheet.terminated,
        "defendants": counsel.defendants,
        "plaintiffs": counsel.plaintiffs,
        "roles": counsel.roles,
        "withdrawn": counsel.withdrawn,
        "third_parties": counsel.third_parties,
    }
