"""Who stood for each side of a docket when the lawsuit ended."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import attrs

from pairrank_legal.counsel import kind_of, without_suffix
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import FIRM, IN_HOUSE, LAWYER, PRO_SE
from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF, role_of
from pairrank_legal.sources.dockets.contacts import Contact, attorney_name, read_contact
from pairrank_legal.sources.dockets.sheet import DocketSheet, Party

#: Whoever leaves this near the end, and in the last tenth of the lawsuit, saw it through.
GRACE = dt.timedelta(30)

_SECOND_HAND = re.compile(r"counter|cross|third|3rd|fourth")


class Appearance(NamedTuple):
    """One lawyer on one side. ``firm`` is empty where the contact block names none."""

    lawyer: str = ""
    firm: str = ""
    kind: str = PRO_SE
    city: str = ""
    state: str = ""
    domain: str = ""


@attrs.frozen
class Appearances:
    """Each side's lawyers, the parties' roles, and the numbers of lawyers left out."""

    defendants: list[Appearance]
    plaintiffs: list[Appearance]
    roles: list[str]
    withdrawn: int
    third_parties: int


def appearances_in(sheet: DocketSheet) -> Appearances:
    """The lawyers of plaintiffs and defendants, without those who, or whose client, left early."""
    # Under a second party, a lawyer's block is often only "(See above for address)".
    contacts: dict[str, Contact] = {}
    for attorney in (attorney for party in sheet.parties for attorney in party.attorneys):
        if not contacts.get(attorney.name, Contact()).firm:
            found = read_contact(attorney.contact, attorney_name(attorney.name))
            if found != Contact() or attorney.name not in contacts:
                contacts[attorney.name] = found
    sides, listed = [], set()
    for side in (DEFENDANT, PLAINTIFF):
        parties = [party for party in sheet.parties if party.side == side]
        listed |= {attorney.name for party in parties for attorney in party.attorneys}
        sides.append(dict(_staying(parties, sheet, contacts)))
    stayed = {name for side in sides for name in side}
    return Appearances(
        list(dict.fromkeys(sides[0].values())),
        list(dict.fromkeys(sides[1].values())),
        roles=sorted({role for party in sheet.parties for role in _roles(party.role)}),
        withdrawn=len(listed - stayed),
        third_parties=len(contacts.keys() - listed),
    )


def _staying(
    parties: Sequence[Party], sheet: DocketSheet, contacts: Mapping[str, Contact]
) -> Iterator[tuple[str, Appearance]]:
    # A side's part ends with the lawsuit, or before that with the last of its parties.
    end = max((party.left or dt.date.max for party in parties), default=dt.date.max)
    end = min(end, sheet.terminated or dt.date.max)
    if end != dt.date.max and sheet.filed and sheet.filed < end:
        end -= min(GRACE, (end - sheet.filed) / 10)
    for party in parties:
        if party.left and party.left < end:
            continue
        if party.pro_se:
            yield "", Appearance()
        for attorney in party.attorneys:
            if attorney.left is None or attorney.left >= end:
                yield attorney.name, _appearance(attorney.name, party.name, contacts[attorney.name])


@lru_cache(maxsize=1 << 12)
def _appearance(entry: str, client: str, contact: Contact) -> Appearance:
    # A litigant's own block names a prison or an employer, unless they are a lawyer.
    if contact.pro_se or (letters(entry) == letters(client) and not contact.shows_a_practice):
        return Appearance()
    kind = _kind_of(contact.firm) if contact.firm else LAWYER
    if kind == FIRM and letters(contact.firm) == letters(without_suffix(client)):
        kind = IN_HOUSE
    lawyer = attorney_name(entry)
    return Appearance(lawyer, contact.firm, kind, contact.city, contact.state, contact.domain)


_kind_of = lru_cache(maxsize=1 << 15)(kind_of)


@lru_cache(maxsize=1024)
def _roles(role: str) -> frozenset[str]:
    """The roles in the words that opinions use for them."""
    if _SECOND_HAND.search(role.lower()):
        return frozenset({"counterparty"})
    return frozenset(filter(None, map(role_of, re.findall(r"[a-z]+", role.lower()))))
