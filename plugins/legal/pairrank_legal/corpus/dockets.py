"""A worker's job for dockets: one row for each, with no address, number or mailbox in it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import pyarrow as pa

from pairrank import InputError
from pairrank_legal.lawsuits.docket_links import DocketQuery, matching_row
from pairrank_legal.records.districts import find_district
from pairrank_legal.records.docket_numbers import docket_kinds
from pairrank_legal.records.endings import PENDING, UNKNOWN
from pairrank_legal.records.judges import judge_name
from pairrank_legal.sources.dockets.appearances import Appearance, appearances_in
from pairrank_legal.sources.dockets.contacts import without_addresses
from pairrank_legal.sources.dockets.shapes import parse_docket
from pairrank_legal.sources.dockets.sheet import DocketSheet

_SIDE = pa.list_(pa.list_(pa.string(), len(Appearance._fields)))
_TEXTS = ("error", "excluded", "court", "number", "title", "nature", "judge", "url", "ending")
SCHEMA = pa.schema(
    [
        *((name, pa.string()) for name in _TEXTS),
        ("unlinked", pa.string()),
        ("winner", pa.float64()),
        ("filed", pa.date32()),
        ("terminated", pa.date32()),
        ("ended", pa.date32()),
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
    recorded = _from_its_own_row(sheet)
    ended = sheet.terminated or recorded.get("ended")
    counsel = appearances_in(attrs.evolve(sheet, terminated=ended))
    title = without_addresses(sheet.title)
    return {
        "court": district.name,
        "number": sheet.number,
        "title": title,
        "nature": sheet.nature,
        "judge": judge_name(sheet.judge),
        "url": sheet.url if title == sheet.title else "",  # a link spells out the caption
        "filed": sheet.filed,
        "terminated": sheet.terminated,
        "defendants": counsel.defendants,
        "plaintiffs": counsel.plaintiffs,
        "roles": counsel.roles,
        "withdrawn": counsel.withdrawn,
        "third_parties": counsel.third_parties,
        **recorded,
    }


def _from_its_own_row(sheet: DocketSheet) -> dict[str, Any]:
    """What the docket's ``idb_data`` says, if it passes the checks of any other link.

    CourtListener attached these rows by court and number alone, and keeps one for each lawsuit.
    """
    if sheet.filing is None:
        return {}
    query = DocketQuery(sheet.court, sheet.number, sheet.title, sheet.filed, sheet.terminated)
    row = matching_row(query, [sheet.filing])
    if isinstance(row, str):
        return {"unlinked": row}
    recorded: dict[str, Any] = {"ended": row.terminated}
    if row.nature:
        recorded["nature"] = str(row.nature)
    if row.result.ending not in (UNKNOWN, PENDING):
        recorded |= {"ending": row.result.ending, "winner": row.result.winner}
    return recorded
