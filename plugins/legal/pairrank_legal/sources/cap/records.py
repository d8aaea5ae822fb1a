"""From one record's JSON to a `Case`, and whether that case is one to rank on."""

from __future__ import annotations

import calendar
import datetime as dt
import re
from collections.abc import Collection
from typing import Any
from urllib.parse import quote

from pairrank import InputError
from pairrank_legal.records.attributes import web_address
from pairrank_legal.records.cases import Case
from pairrank_legal.records.civil import is_civil
from pairrank_legal.records.courts import DISTRICT, find_appellate_court
from pairrank_legal.records.districts import is_district_court
from pairrank_legal.records.judges import judge_name
from pairrank_legal.records.panels import read_panel
from pairrank_legal.sources.cap.markup import body_from_markup
from pairrank_legal.sources.json_fields import as_text, optional_text, parse_json

DAMAGED = "damaged record"
OTHER_COURT = "not a federal district court"
NO_BODY = "metadata only, without counsel or opinion"
CRIMINAL = "criminal"

_DATE = re.compile(r"(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?))?)?(?:[T ]\d.*)?")
_CITATION = re.compile(r"(\d+) ([A-Z][\w. ]*?) (\d+)")
_LOOKUP = "https://www.courtlistener.com/c/{1}/{0}/{2}/"


def parse_case(data: bytes) -> Case:
    """Read a record in either layout. The `InputError` for a bad one does not know its place."""
    record = parse_json(data)
    if isinstance(record, dict) and "parties" in record and "casebody" not in record:
        raise InputError("a docket among opinions: name the folder of each kind apart")
    if not isinstance(record, dict) or "court" not in record or record.get("id") in (None, ""):
        raise InputError("not a case: it needs an id and a court")
    body = _body(record)
    court = record["court"]
    court = as_text(court.get("name") if isinstance(court, dict) else court, "court")
    system = DISTRICT
    opinions = _list(body, "opinions")
    judge = panel = ""
    if not is_district_court(court):
        appellate = find_appellate_court(court, _jurisdiction(record))
        system = appellate.system if appellate else ""
        if appellate:
            court = appellate.name
            opinions = _of_the_court(opinions)
            judge, panel = _panel(body)
    else:
        judge = _judge(body)
    texts = [as_text(o.get("text") if isinstance(o, dict) else o, "opinion") for o in opinions]
    return Case(
        id=as_text(record["id"], "id"),
        caption=" ".join(
            as_text(record.get("name") or record.get("name_abbreviation"), "name").split()
        ),
        date=_date(as_text(record.get("decision_date"), "decision_date")),
        court=court,
        system=system,
        docket=as_text(record.get("docket_number"), "docket_number"),
        judge=judge,
        panel=panel,
        title=" ".join(optional_text(record.get("name_abbreviation")).split()),
        url=_url(record),
        attorneys=tuple(as_text(line, "attorneys") for line in _list(body, "attorneys")),
        text="\n\n".join(filter(None, texts)),
    )


def exclusion(case: Case, systems: Collection[str]) -> str | None:
    """Why a case is left out, or ``None`` for a civil case of one of these kinds of court."""
    if case.system not in systems:
        return OTHER_COURT
    if not case.text and not case.attorneys:
        return NO_BODY
    return None if is_civil(case) else CRIMINAL


def _body(record: dict[str, Any]) -> dict[str, Any]:
    body = record.get("casebody")
    if isinstance(body, dict) and "data" in body:
        body = body["data"]
    if isinstance(body, str):
        try:
            return body_from_markup(body)
        except AssertionError:  # how html.parser refuses a malformed declaration
            raise InputError("casebody is not valid XML or HTML") from None
    if body is not None and not isinstance(body, dict):
        raise InputError("casebody is neither an object nor markup")
    return body or {}


def _judge(body: dict[str, Any]) -> str:
    """The author of the first opinion, else the first judge listed."""
    authors = [o.get("author") for o in _list(body, "opinions") if isinstance(o, dict)]
    listed = body.get("judges")
    lines = [*authors, *(listed if isinstance(listed, list) else [listed])]
    return next(filter(None, (judge_name(optional_text(line)) for line in lines)), "")


def _panel(body: dict[str, Any]) -> tuple[str, str]:
    listed = body.get("judges")
    authors = [o.get("author") for o in _list(body, "opinions") if isinstance(o, dict)]
    lines = listed if isinstance(listed, list) else [listed]
    return read_panel(list(map(optional_text, lines)), list(map(optional_text, authors)))


def _jurisdiction(record: dict[str, Any]) -> str:
    place = record.get("jurisdiction")
    return optional_text(place.get("name_long") if isinstance(place, dict) else place)


def _of_the_court(opinions: list[Any]) -> list[Any]:
    """The opinions that speak for the court. One on rehearing is given its heading."""
    kept: list[Any] = []
    for opinion in opinions:
        kind = optional_text(opinion.get("type")) if isinstance(opinion, dict) else ""
        if kept and kind == "rehearing":
            kept += ["ON REHEARING", opinion]
        elif not kind.startswith(("dissent", "concur")):
            kept.append(opinion)
    return kept


def _url(record: dict[str, Any]) -> str:
    """CourtListener's page for the citation, which outlasts the addresses in older exports."""
    citations = record.get("citations")
    for citation in citations if isinstance(citations, list) else ():
        cite = optional_text(citation.get("cite") if isinstance(citation, dict) else citation)
        if parts := _CITATION.fullmatch(cite):
            return _LOOKUP.format(*map(quote, parts.groups()))
    return web_address(optional_text(record.get("frontend_url")))


def _list(body: dict[str, Any], field: str) -> list[Any]:
    value = body.get(field) or []
    if isinstance(value, str):
        return [value]
    if not isinstance(value, list):
        raise InputError(f"{field} is not a list")
    return value


def _date(text: str) -> dt.date | None:
    """A date given only to the month or year is its last day, so `--until` never sees ahead."""
    if not text:
        return None
    match = _DATE.fullmatch(text)
    try:
        if match is None:
            raise ValueError(text)
        year, month = int(match[1]), int(match[2] or 12)
        last = calendar.monthrange(year, month)[1]
        day = int(match[3] or last)
        # The reporters do print "February 30".
        return dt.date(year, month, min(day, last) if day <= 31 else day)
    except ValueError:
        raise InputError(f"decision_date {text[:40]!r} is not YYYY-MM-DD") from None
