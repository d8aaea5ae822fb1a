"""An invented lawsuit as a docket, in each of the four shapes that dockets come in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, NamedTuple

from pairrank_legal.demo.reporter import NOTICE
from pairrank_legal.demo.world import Counsel, Lawsuit

Json = dict[str, Any]

_NATURES = {
    "civil_rights": "442 Civil Rights: Jobs",
    "contract": "190 Contract: Other",
    "labor": "710 Labor: Fair Standards",
    "torts": "360 P.I.: Other",
    "other": "830 Patent",
}
#: The IDB's disposition for each end.
_DISPOSITIONS = {"judgment": 6, "settled": 13, "dismissed": 12, "default": 4, "consent": 5}


class Entry(NamedTuple):
    """A lawyer under a party. ``left`` is the day on which they withdrew, if they did."""

    name: str
    firm: str
    address: str
    email: str
    left: str | None = None

    @property
    def contact(self) -> str:
        """The block as PACER prints it."""
        ending = f"212-555-0100\nEmail: {self.email}" if self.email else "PRO SE"
        return f"{self.firm}\n{self.address}\n{ending}".lstrip()


class Listing(NamedTuple):
    """A party with its lawyers."""

    role: str
    name: str
    entries: list[Entry]


def listings(rng: Random, suit: Lawsuit, firms: Sequence[Counsel]) -> list[Listing]:
    """The parties. A few lawsuits also have a firm that withdrew, or one for a third party."""
    alone = Entry(suit.plaintiff, "", "1 Fictional Street\nNowhere, NY 00000", "")
    claim = [entry for firm in suit.for_plaintiff for entry in _entries(rng, firm)] or [alone]
    defence = [entry for firm in suit.for_defendant for entry in _entries(rng, firm)]
    parties = [Listing("Plaintiff", suit.plaintiff, claim)]
    parties.append(Listing("Defendant", suit.defendant, defence))
    other, chance = rng.choice(firms), rng.random()
    if other not in (*suit.for_plaintiff, *suit.for_defendant):
        if chance < 0.1:
            defence += [e._replace(left=suit.filed.isoformat()) for e in _entries(rng, other)]
        elif chance < 0.15:
            parties.append(Listing("Intervenor", "Fictional Trade Council", _entries(rng, other)))
    return parties


def idb_codes(suit: Lawsuit) -> tuple[int, int, int]:
    """The nature of suit, the disposition and the judgment, as the FJC would code them."""
    judgment = {"judgment": 1 + suit.defendant_wins, "default": 1, "consent": 1}.get(suit.end, 0)
    return int(_NATURES[suit.type][:3]), _DISPOSITIONS.get(suit.end, -8), judgment


def as_juriscraper(suit: Lawsuit, parties: Sequence[Listing]) -> Json:
    """A parsed page of PACER."""

    def attorney(entry: Entry) -> Json:
        role = f"TERMINATED: {_us_date(entry.left)}" if entry.left else "ATTORNEY TO BE NOTICED"
        return {"name": entry.name, "contact": entry.contact, "roles": [role]}

    return _head(suit) | {
        "parties": [
            {"type": role, "name": name, "attorneys": list(map(attorney, entries))}
            for role, name, entries in parties
        ]
    }


def as_archived(suit: Lawsuit, parties: Sequence[Listing]) -> Json:
    """The Internet Archive's ``docket.json``, which has its own record from the IDB."""

    def attorney(entry: Entry) -> Json:
        role = {"role": 6 if entry.left else 1, "role_raw": "", "date_action": entry.left}
        return {"name": entry.name, "contact_raw": entry.contact, "roles": [role]}

    head = _head(suit)
    codes = dict(zip(("nature_of_suit", "disposition", "judgment"), idb_codes(suit), strict=True))
    head["court"] = head.pop("court_id")
    return head | {
        "idb_data": None if suit.end == "open" else codes,
        "parties": [
            {"name": name, "party_types": [{"name": role}], "attorneys": list(map(attorney, its))}
            for role, name, its in parties
        ],
    }


def as_scales(suit: Lawsuit, parties: Sequence[Listing]) -> Json:
    """A case as SCALES' parser writes it."""

    def counsel(entry: Entry) -> Json:
        block = {
            "office_name": entry.firm or None,
            "address": entry.address,
            "email": entry.email or None,
            "terminating_date": _us_date(entry.left),
        }
        return {"name": entry.name, "entity_info": block, "is_pro_se": not entry.email}

    head = _head(suit)
    return {
        "ucid": f"{head['court_id']};;{head['docket_number']}",
        "court": head["court_id"],
        "case_id": head["docket_number"],
        "case_name": head["case_name"],
        "filing_date": _us_date(head["date_filed"]),
        "terminating_date": _us_date(head["date_terminated"]),
        "nature_suit": head["nature_of_suit"],
        "judge": f"Judge {suit.judge.name}",
        "notice": NOTICE,
        "parties": [
            {"name": name, "role": role, "entity_info": {}, "counsel": list(map(counsel, entries))}
            for role, name, entries in parties
        ],
    }


def as_api_objects(suit: Lawsuit, parties: Sequence[Listing]) -> Iterator[tuple[str, Json]]:
    """CourtListener's API: each object with the name of its endpoint."""
    yield "dockets", _head(suit) | {"id": suit.id}
    for position, (role, name, entries) in enumerate(parties):
        party, links = suit.id * 10 + position, []
        for key, entry in enumerate(entries, party * 100):
            yield "attorneys", {"id": key, "name": entry.name, "contact_raw": entry.contact}
            link = {"attorney_id": key, "docket_id": suit.id, "role": 6 if entry.left else 1}
            links.append(link | {"date_action": entry.left})
        types = [{"docket_id": suit.id, "name": role, "date_terminated": None}]
        yield "parties", {"id": party, "name": name, "party_types": types, "attorneys": links}


def _head(suit: Lawsuit) -> Json:
    return {
        "court_id": suit.court.id,
        "docket_number": f"{suit.office}:{suit.filed:%y}-cv-{suit.number:05}",
        "case_name": f"{suit.plaintiff} v. {suit.defendant}",
        "date_filed": suit.filed.isoformat(),
        "date_terminated": None if suit.end == "open" else suit.decided.isoformat(),
        "nature_of_suit": _NATURES[suit.type],
        "assigned_to_str": suit.judge.name,
        "notice": NOTICE,
    }


def _entries(rng: Random, firm: Counsel) -> list[Entry]:
    """One or two of a firm's lawyers. The second's block may lack the firm, as real ones do."""
    domain = re.sub(r"[^a-z]", "", firm.name.lower())[:24] + ".example"
    name = firm.name + firm.suffix + rng.choice(("", "", "", f" - {firm.city.split(',')[0]}"))
    address = f"{rng.randint(1, 999)} Fictional Street\n{firm.city} 00000"
    first, *others = rng.sample(firm.lawyers, rng.randint(1, 2))
    entries = [Entry(first, name, address, f"lead@{domain}")]
    return entries + [Entry(x, name * (rng.random() < 0.8), address, f"x@{domain}") for x in others]


def _us_date(day: str | None) -> str | None:
    return day and f"{day[5:7]}/{day[8:]}/{day[:4]}"
