"""From a docket's JSON, in any of four shapes, to a `DocketSheet`."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from typing import Any

import attrs

from pairrank import InputError
from pairrank_legal.records.attributes import web_address
from pairrank_legal.records.districts import district_code
from pairrank_legal.records.docket_numbers import parse_dockets
from pairrank_legal.sources.dockets import internet_archive
from pairrank_legal.sources.dockets.sheet import UNDATED, Attorney, DocketSheet, Party
from pairrank_legal.sources.idb.filings import Filing, parse_filing
from pairrank_legal.sources.json_fields import as_text, objects_in, optional_text, parse_json

Json = dict[str, Any]

_SITE = "https://www.courtlistener.com"
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)")
_US_DATE = re.compile(r"(\d\d?)/(\d\d?)/(\d{4})")
_GONE = re.compile(r"terminated|suspended|inactive|disbarred", re.IGNORECASE)
#: CourtListener's codes for those words.
_GONE_CODES = range(5, 10)
#: A code that matches no docket's.
_NO_DISTRICT = "??"
#: CourtListener's names for the columns of the IDB.
_IDB_FIELDS = {
    "OFFICE": "office",
    "NOS": "nature_of_suit",
    "DISP": "disposition",
    "JUDGMENT": "judgment",
    "PLT": "plaintiff",
    "DEF": "defendant",
}


def parse_docket(data: bytes) -> DocketSheet | None:
    """Read a record. ``None`` stands for ``{}``, which is how a page without a docket is saved."""
    record = parse_json(data)
    if record == {}:
        return None
    if not isinstance(record, dict):
        raise InputError("not a docket: it is no JSON object")
    if "casebody" in record:
        raise InputError("an opinion among dockets: name the folder of each kind apart")
    scales_court, _, scales_number = _text(record, "ucid").partition(";;")
    court = scales_court or last_segment(_text(record, "court_id") or _court(record.get("court")))
    number = _text(record, "docket_number", "case_id") or scales_number
    if not court or not number:
        raise InputError("not a docket: it needs a court and a docket number")
    idb = record["idb_data"] if isinstance(record.get("idb_data"), dict) else {}
    page = optional_text(record.get("absolute_url"))
    title = " ".join(_text(record, "case_name", "case_name_full").split())
    return DocketSheet(
        court=court,
        number=number,
        title=title,
        filed=_date(record, "date_filed", "filing_date"),
        terminated=_date(record, "date_terminated", "terminating_date"),
        nature=_text(record, "nature_of_suit", "nature_suit"),
        judge=optional_text(record.get("assigned_to_str") or record.get("judge")),
        url=_SITE + page if page.startswith("/docket/") else web_address(page),
        parties=tuple(_parties(record, title)),
        filing=_filing(idb, court, number) if idb else None,
    )


def last_segment(address: str) -> str:
    """The id at the end of an API's address, as in ``.../courts/ilnd/``. An id stays as it is."""
    return address.rstrip("/").rpartition("/")[2]


def docket_of(entry: Json) -> str:
    """The id of the docket that an entry in one of the API's nested lists belongs to, if shown."""
    return last_segment(_text(entry, "docket_id", "docket"))


def _court(value: object) -> str:
    return as_text(value.get("id") if isinstance(value, dict) else value, "court")


def _filing(idb: Json, court: str, number: str) -> Filing:
    """The docket's row of the IDB. A district or number that it lacks is taken from the docket."""
    district = district_code(last_segment(_court(idb.get("district"))) or court)
    serial = _text(idb, "docket_number") or next((d.serial for d in parse_dockets(number)), 0)
    cells = {column: _text(idb, field) for column, field in _IDB_FIELDS.items()}
    cells |= {"DISTRICT": district or _NO_DISTRICT, "DOCKET": str(serial)}
    try:
        return parse_filing(cells, _date(idb, "date_filed"), _date(idb, "date_terminated"))
    except ValueError as error:
        raise InputError(f"idb_data: {error}") from None


def _parties(record: Json, title: str) -> list[Party]:
    listed = objects_in(record, "parties")
    types = [entry for party in listed for entry in objects_in(party, "party_types")]
    if not types or any(map(docket_of, types)):
        return [role for party in listed for role in _roles_of(party, record.get("id"))]
    parties = []
    for party in internet_archive.with_own_types(listed):
        parties += internet_archive.on_one_side(list(_roles_of(party, record.get("id"))), title)
    return internet_archive.with_own_departures(parties)


def _roles_of(party: Json, docket: object) -> Iterator[Party]:
    """The party once for each role. The API's lists may hold what it did in other dockets."""

    def here(field: str) -> list[Json]:
        ours = ("", str(docket))
        return [e for e in objects_in(party, field) if docket is None or docket_of(e) in ours]

    entries = [*map(_attorney, here("attorneys")), *map(_scales_attorney, here("counsel"))]
    # The API repeats an attorney for each role, of which one may say that they left.
    left = {entry.name: entry.left for entry in entries if entry.left}
    attorneys = tuple(dict.fromkeys(attrs.evolve(e, left=left.get(e.name)) for e in entries))
    pro_se = party.get("is_pro_se") is True
    roles = [(_text(entry, "name"), entry) for entry in here("party_types")]
    for role, entry in roles or [(_text(party, "type", "role", "party_type"), party)]:
        ended = _date(_with_entity_info(entry), "date_terminated", "terminating_date")
        yield Party(_text(party, "name"), role, attorneys, ended, pro_se)


def _attorney(entry: Json) -> Attorney:
    roles = entry.get("roles") or [entry]
    if not isinstance(roles, list):
        raise InputError("roles is not a list")
    contact = _text(entry, "contact", "contact_raw")
    if (email := optional_text(entry.get("email"))) and "@" not in contact:
        contact += f"\n{email}"
    if "PRO SE" in roles:
        contact += "\nPRO SE"
    departures = tuple(filter(None, map(_left, roles)))
    # Only the Internet Archive lists roles as objects. If all are ends, whose they are is moot.
    pooled = len(departures) < len(roles) and isinstance(roles[0], dict)
    left = max(departures, default=None)
    return Attorney(_text(entry, "name"), contact, left, departures if pooled else ())


def _left(role: object) -> dt.date | None:
    """When the attorney left, if this role says that they did."""
    if isinstance(role, dict):
        words = f"{optional_text(role.get('role_raw'))} {optional_text(role.get('role'))}"
        if role.get("role") in _GONE_CODES or _GONE.search(words):
            return _date(role, "date_action") or _day(words) or UNDATED
        return None
    words = optional_text(role)
    return (_day(words) or UNDATED) if _GONE.search(words) else None


def _scales_attorney(entry: Json) -> Attorney:
    entry = _with_entity_info(entry)
    lines = [optional_text(entry.get(field)) for field in ("office_name", "address", "email")]
    contact = "\n".join([*lines, "PRO SE" * (entry.get("is_pro_se") is True)])
    left = _date(entry, "terminating_date", "counsel_terminating_date")
    return Attorney(_text(entry, "name"), contact, left or _left(entry.get("bar_status")))


def _with_entity_info(entry: Json) -> Json:
    """SCALES' parser nests what its published schema has flat, and may write false for no date."""
    nested = entry.get("entity_info") or {}
    if not isinstance(nested, dict):
        raise InputError("entity_info is not an object")
    return entry | {field: value for field, value in nested.items() if value}


def _text(record: Json, *fields: str) -> str:
    for field in fields:
        if text := as_text(record.get(field), field):
            return text
    return ""


def _date(record: Json, *fields: str) -> dt.date | None:
    for field in fields:
        if text := as_text(record.get(field), field):
            if day := _day(text):
                return day
            raise InputError(f"{field} {text[:40]!r} is neither YYYY-MM-DD nor MM/DD/YYYY")
    return None


def _day(text: str) -> dt.date | None:
    try:
        if found := _ISO_DATE.search(text):
            return dt.date(int(found[1]), int(found[2]), int(found[3]))
        if found := _US_DATE.search(text):
            return dt.date(int(found[3]), int(found[1]), int(found[2]))
    except ValueError:
        pass
    return None
