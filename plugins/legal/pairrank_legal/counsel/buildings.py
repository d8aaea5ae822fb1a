"""Telling the name of a building from that of a firm, where either could open an address."""

from __future__ import annotations

import re

from pairrank_legal.counsel.offices import NON_PROFIT, office_kind
from pairrank_legal.counsel.terms import terms_of

_WING = r"(?: (?:north|south|east|west|[ivx]+|[a-z]))*\W*(?:$|[,(]|\s[-–])"
# Hall, House and Park are surnames too, so they count only in set phrases.
_BUILDING = re.compile(
    r"\b(?:station|sta|annex|commons|complex|campus|mall|galleria|pavilion|atrium|arcade|concourse"
    r"|airport|barracks|apartments|apts|mail ?room|legal mail|state hospital"
    r"|terrace|crossing|landing|wharf|exchange|capitol|(?:city|town|county) hall"
    r"|(?:state|court|customs?) house|(?:office|business|corporate|executive|industrial) park"
    rf"|post office|air force base|afb|general delivery|mail (?:stop|code)|penthouse){_WING}",
    re.IGNORECASE,
)
_PRISON = re.compile(
    r"(?:\s(?<!of )(?:prison|penitentiary|jail|reformatory)(?: camp| farm)?"
    r"|\b(?:correction(?:al|s)?|corr\.?|detention) (?:facility|inst\w*\.?|cent(?:er|re)|ctr|camp))"
    rf"{_WING}|^(?-i:FCI|FCC|FDC|FMC|FPC|USP|MCC|MDC|SCI|MCI|CSP)[ -]+[a-z]+(?: [a-z]+)?$",
    re.IGNORECASE,
)
# An office's unit says what it does in several words. A prison's bears one name, as an island does.
_NAMED_PLACE = re.compile(
    rf"^(?:[a-z'-]+ (?:unit|island)|(?:fort|ft\.?) [a-z]+){_WING}", re.IGNORECASE
)
_CENTER = re.compile(rf"\s(?<!medical )(?:cent(?:er|re)|ctr){_WING}", re.IGNORECASE)
_COURT = re.compile(rf"(?<!,)\s(?:court|ct){_WING}", re.IGNORECASE)
_TENANT = re.compile(r"\b(?:department|dept|attorneys?|(?<!post )office(?! park))\b", re.IGNORECASE)
#: The words of buildings that a line of counsel would otherwise take for surnames.
BUILDING_WORDS = frozenset(
    terms_of("commons annex capitol corporate prison penitentiary jail correctional detention")
)


def is_building(name: str) -> bool:
    """True of "Union Station" and "Alder State Prison", but not of "Teapot Justice Center"."""
    if _TENANT.search(name):
        return False
    if _BUILDING.search(name) or _PRISON.search(name) or _NAMED_PLACE.search(name):
        return True
    if _CENTER.search(name):
        return office_kind(terms_of(name)) != NON_PROFIT
    return _COURT.search(name) is not None and office_kind(terms_of(name)) is None
