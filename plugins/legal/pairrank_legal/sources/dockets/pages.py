"""Joining the pages of CourtListener's API, which gives dockets, parties and attorneys apart."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import attrs

from pairrank import InputError
from pairrank_legal.sources.dockets.shapes import Json, docket_of, last_segment
from pairrank_legal.sources.json_fields import as_text, objects_in, parse_json
from pairrank_legal.sources.json_files import Record

_PAGE = re.compile(rb'\s*\{[^{\[]*"results"\s*:\s*\[')
_NESTED_PARTIES = re.compile(rb'"parties"\s*:\s*\[\s*\{')
_PART = re.compile(rb'"(?:party_types|contact_raw)"')
_DOCKET_FIELDS = """
    id court court_id docket_number case_name date_filed date_terminated nature_of_suit
    assigned_to_str absolute_url idb_data
    """.split()  # noqa: SIM905


class Pages:
    """Holds the API's objects until every file has been seen. Whole dockets pass straight on."""

    def __init__(self) -> None:
        self._dockets: list[tuple[Record, Json]] = []
        self._parties: dict[str, dict[str, Json]] = defaultdict(dict)
        self._attorneys: dict[str, Json] = {}

    def sift(self, record: Record) -> Iterator[Record]:
        """The whole dockets in a record. Parts are held, and a damaged one is an `InputError`."""
        data = record.data
        if _PAGE.match(data):
            for result in objects_in(parse_json(data), "results"):
                yield from self.sift(attrs.evolve(record, data=json.dumps(result).encode()))
        elif b'"docket_number"' in data:
            bare = not _NESTED_PARTIES.search(data) and b'"id"' in data
            value = parse_json(data) if bare else None
            if isinstance(value, dict) and "id" in value and "casebody" not in value:
                kept = {field: value.get(field) for field in _DOCKET_FIELDS}
                self._dockets.append((attrs.evolve(record, data=b""), kept))
            else:
                yield record
        elif _PART.search(data):
            self._hold(parse_json(data))
        else:
            yield record

    def joined(self) -> Iterator[Record]:
        """Each docket that was held, with its parties and their attorneys."""
        for record, docket in self._dockets:
            parties = self._parties.get(str(docket["id"]), {}).values()
            whole = docket | {"parties": [self._with_attorneys(party) for party in parties]}
            yield attrs.evolve(record, data=json.dumps(whole).encode())

    def missing_dockets(self) -> list[str]:
        """The ids of the dockets of parties that belong to none in the files."""
        given = {str(docket["id"]) for _, docket in self._dockets}
        placed = {party for docket in given for party in self._parties.get(docket, ())}
        return sorted(d for d, parties in self._parties.items() if not placed.issuperset(parties))

    def missing_attorneys(self) -> int:
        """How many attorneys of the dockets at hand are known only by their id."""
        named = {
            _attorney_id(entry)
            for _, docket in self._dockets
            for party in self._parties.get(str(docket["id"]), {}).values()
            for entry in objects_in(party, "attorneys")
            if docket_of(entry) in ("", str(docket["id"])) and "name" not in entry
        }
        return len(named - self._attorneys.keys())

    def _hold(self, part: Any) -> None:
        if not isinstance(part, dict) or not (key := as_text(part.get("id"), "id")):
            raise InputError("a party or an attorney without an id")
        if "party_types" not in part:
            self._attorneys[key] = {f: part.get(f) for f in ("name", "contact_raw", "email")}
            return
        for entry in objects_in(part, "attorneys"):
            _attorney_id(entry), docket_of(entry)  # damage is reported now, with its place
        for role in objects_in(part, "party_types"):
            self._parties[docket_of(role)][key] = part

    def _with_attorneys(self, party: Json) -> Json:
        entries = [
            e | self._attorneys.get(_attorney_id(e), {}) for e in party.get("attorneys") or ()
        ]
        return party | {"attorneys": [entry for entry in entries if "name" in entry]}


def _attorney_id(entry: Json) -> str:
    return last_segment(as_text(entry.get("attorney_id") or entry.get("attorney"), "attorney_id"))
