"""When two spellings are one office. Offices of the same name in different places are not."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Indel

from pairrank_legal.counsel.places import STATE_NAMES
from pairrank_legal.counsel.terms import Vocabulary, terms_of
from pairrank_legal.firms.clusters import Overlap
from pairrank_legal.firms.spelling import alike, has_alike, outline

_PLACE = re.compile(r" \((?:([^()]*), )?([A-Z]{2})\)$")
_FILLER = frozenset(
    terms_of("the of for and office assistant deputy acting special senior inc foundation s")
)
_FEDERAL = Vocabulary("US, United States, USDOJ")
_US_ATTORNEY = Vocabulary("""
    US attorney, United States attorney, United State attorney, United attorney, USAO, AUSA, SAUSA
""")
_ATTORNEY_GENERAL = Vocabulary("attorney general, OAG, AG office, AGs office")
_TRIBAL = Vocabulary("nation department, nation office, tribe, tribal, band of, pueblo of")
_JUSTICE = Vocabulary("department of justice, justice department, DOJ, USDOJ")
_JUSTICE_DIVISION = Vocabulary(
    "tax, civil division, federal programs, environment, immigration, antitrust"
)
# States whose attorney general heads a "Department of Justice".
_STATE_JUSTICE = frozenset({"CA", "DE", "IA", "LA", "MT", "NC", "NH", "OR", "PR", "VI", "WI"})
_NEW_YORK_CITY = Vocabulary("New York City, NYC, City of New York")
_CITY_LAW = Vocabulary("law department, corporation counsel, department of law")
_LOCAL = Vocabulary("""
    city, county, town, village, borough, township, parish, district, municipal,
    corporation counsel, law department, states attorney, state attorney, prosecutor, prosecuting,
    defender, legal, general counsel
""")
_AGENCIES = {
    spellings.partition(",")[0]: Vocabulary(spellings)
    for spellings in (
        "Social Security Administration, social security, SSA",
        "Equal Employment Opportunity Commission, equal employment, EEOC",
        "Securities and Exchange Commission, exchange commission",
        "Federal Trade Commission, FTC",
        "Federal Election Commission",
        "Federal Deposit Insurance Corporation, federal deposit, FDIC",
        "Commodity Futures Trading Commission, commodity futures, CFTC",
        "Consumer Financial Protection Bureau",
        "National Labor Relations Board, NLRB",
        "Pension Benefit Guaranty Corporation, pension benefit",
        "Internal Revenue Service, IRS",
        "U.S. Department of Labor, United States Department of Labor, solicitor of labor",
    )
}
_STATES = {code: Vocabulary(name) for code, name in STATE_NAMES.items()}


class Office(NamedTuple):
    """``words`` tell it from other offices of its place. Well-known ones have a ``title``."""

    words: tuple[str, ...]
    city: str = ""
    state: str = ""
    title: str = ""


def office_of(name: str) -> Office:
    """Read a name such as ``City Attorney's Office (Tampa, FL)``."""
    place = _PLACE.search(name)
    city, state = (place[1] or "", place[2]) if place else ("", "")
    terms = terms_of(name[: place.start()] if place else name)
    state = "PR" if terms[:1] == ["pr"] else state
    title = _federal_title(terms, state) or _state_title(terms, city, state)
    if title and not _TRIBAL.found_in(terms):
        return Office((), title=title)
    if _US_ATTORNEY.found_in(terms):
        if (district := _state_in(terms)) and district != state:  # the place is someone else's
            city, state = "", district
        if "eastern" in terms and (state == "NY" and city in ("New York", "")):
            city = "Brooklyn"  # the city of New York holds two districts
        place_name = f" ({', '.join(filter(None, (city, state)))})" if state else ""
        return Office(("us", "attorney"), city, state, f"U.S. Attorney's Office{place_name}")
    text = f" {' '.join(terms)} ".replace(" united states ", " us ")
    text = text.replace(" american civil liberties union ", " aclu ")
    if _FEDERAL.found_in(terms) and "trustee" not in terms:
        city = state = ""
    elif not _LOCAL.found_in(terms):
        city = ""
    implied = terms_of(f"{city} {STATE_NAMES.get(state, '')} {state}".replace("City", ""))
    words = set(text.split()).difference(_FILLER, implied)
    return Office(tuple(sorted(words)) or (name.casefold(),), city, state)


def _federal_title(terms: list[str], state: str) -> str | None:
    for title, spellings in _AGENCIES.items():
        if spellings.found_in(terms):
            return title
    if _JUSTICE.found_in(terms) and not _US_ATTORNEY.found_in(terms) and terms[0] != "pr":
        federal = _FEDERAL.found_in(terms) or _JUSTICE_DIVISION.found_in(terms)
        if federal or (_state_in(terms) or state) not in _STATE_JUSTICE:
            return "U.S. Department of Justice"
    if _ATTORNEY_GENERAL.found_in(terms) and _US_ATTORNEY.found_in(terms):
        return "U.S. Department of Justice"
    return None


def _state_title(terms: list[str], city: str, state: str) -> str | None:
    if _US_ATTORNEY.found_in(terms):
        return None
    if _CITY_LAW.found_in(terms) and (_NEW_YORK_CITY.found_in(terms) or city == "New York"):
        return None if "state" in terms else "New York City Law Department"
    if _ATTORNEY_GENERAL.found_in(terms) or _JUSTICE.found_in(terms):
        named = STATE_NAMES.get(_state_in(terms) or state)
        return named and f"Attorney General of {'the ' * named.startswith('District')}{named}"
    return None


def _state_in(terms: list[str]) -> str | None:
    found = [code for code, name in _STATES.items() if name.found_in(terms)]
    return max(found, key=lambda code: len(STATE_NAMES[code]), default=None)  # West Virginia


def office_keys(office: Office) -> Iterator[Hashable]:
    """A key that survives scanning errors. Other variants are found through their lawyers."""
    if office.words:
        yield (office.state, *map(outline, office.words))


def office_strength(one: Office, other: Office, shared: Overlap) -> float:
    """Zero for different offices; otherwise higher the more the names agree."""
    if not one.words or not other.words or (one.state != other.state and one.state and other.state):
        return 0
    ours, theirs = sorted((one.words, other.words), key=len)
    if shared.share >= 0.5 and not one.title and not other.title and _respaced(one, other):
        return len(ours)
    if not all(word in theirs or has_alike(word, theirs) for word in ours):
        return 0
    same_words = len(ours) == len(theirs)
    if same_words and one.state == other.state and alike(one.city.lower(), other.city.lower()):
        return len(ours) + 1 if shared.city or shared.lawyers or one.city else 0
    return len(ours) * (shared.share >= 0.5 and bool(one.title) == bool(other.title))


def _respaced(one: Office, other: Office) -> bool:
    """Whether the names have nearly the same letters, however those fall into words."""
    ours, theirs = (sorted("".join(office.words)) for office in (one, other))
    return len(ours) > 9 and Indel.distance(ours, theirs) <= 2
