"""A firm or office as one case shows it, with its lawyers and the places where they sat."""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from functools import lru_cache

from pairrank import Mention
from pairrank_legal.counsel.cleaning import letters, unscanned
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.offices import FIRM, GOVERNMENT, LAWYER, is_generic, office_kind
from pairrank_legal.counsel.people import lawyer_key, lawyer_name
from pairrank_legal.counsel.places import Place, place_of
from pairrank_legal.counsel.practices import Practice
from pairrank_legal.counsel.tags import Phrase
from pairrank_legal.counsel.terms import Vocabulary, terms_of

#: Evidence that a mention comes from a field that somebody typed, and from no scanner.
TYPED = "source:typed"

# In America a solicitor is a public officer. Elsewhere, "Roe & Doe Solicitors" is a firm.
_SOLICITORS = re.compile(r"(\w.*) solicitors\b(?! (?:office|general|dep))", re.IGNORECASE)
_OF_THE_STATE = Vocabulary("""
    crown, treasury, state, city, county, town, borough, township, council, assistant, deputy, of
""")


def mention_of(
    name: str,
    kind: str = FIRM,
    lawyers: Iterable[str] = (),
    places: Iterable[Place] = (),
    *,
    typed: bool = False,
) -> Mention:
    """A mention as the reader of counsel lines would make it, for sources that have fields.

    Parameters
    ----------
    name, kind
        The firm, office or lone lawyer, and which of those it is: see `kind_of`.
    lawyers
        Its lawyers in this case. A lone lawyer is their own.
    places
        A city and a state, in any spelling, for each place where they sat.
    typed
        Whether somebody typed the names, so that they are not mended as a scanner's would be.

    Returns
    -------
    Mention
        With evidence for the resolver, members, and the attributes ``city`` and ``state``.

    Examples
    --------
    >>> mention_of("Roe & Doe", lawyers=["ANN B LEE"], places=[("TROY", "New York")]).members
    ('Ann B. Lee',)
    """
    cleaned = [place_of(*place) for place in places] or [("", "")]
    people = [Phrase("person", lawyer) for lawyer in list(lawyers) or [name] * (kind == LAWYER)]
    first = Practice(name, kind, True, people, cleaned[0])
    name = _placed_name(first)
    others = [Practice(name, kind, True, [], at) for at in cleaned[1:]]
    return _mention(name, [first, *others], typed)


def kind_of(name: str) -> str:
    """``government``, ``in-house`` or ``non-profit`` if the name shows it; otherwise ``firm``."""
    if (firm := _SOLICITORS.match(name)) and not _OF_THE_STATE.found_in(terms_of(firm[1])):
        name = firm[1]
    return office_kind(terms_of(name)) or FIRM


def mentions_of(practices: list[Practice]) -> tuple[Mention, ...]:
    """One mention a name, with the lawyers and places of all its entries."""
    found: dict[str, list[Practice]] = {}
    for practice in practices:
        name = practice.name if practice.kind == FIRM else _placed_name(practice)
        found.setdefault(name, []).append(practice)
    return tuple(map(_mention, found, found.values()))


def with_place(name: str, place: Place) -> str:
    """``Roe Law Firm (Troy, NY)``."""
    return f"{name} ({', '.join(filter(None, place))})"


def _mention(name: str, entries: list[Practice], typed: bool = False) -> Mention:
    first = entries[0]
    members: dict[str, str] = {}
    for entry in entries:
        for _, lawyer, key in entry.lawyers:
            if not key:
                key, lawyer = _typed_member(lawyer) if typed else _member(lawyer)
            members[key] = lawyer
    members.pop("", None)
    places = (first.place,) if len(entries) == 1 else tuple([entry.place for entry in entries])
    cities, attributes = _described(places)
    evidence = (*cities, *sorted(members), *_suffix_evidence(first.suffix))
    if typed:
        evidence = (TYPED, *evidence)
    return Mention(name, first.kind, evidence, members=(*members.values(),), attributes=attributes)


def _placed_name(practice: Practice) -> str:
    """The name, with its place where many offices bear it."""
    name, kind = practice.name, practice.kind
    if kind in (FIRM, LAWYER) or not practice.place[1]:
        return name
    if kind == GOVERNMENT or is_generic(terms_of(name)):
        return sys.intern(with_place(name, practice.place))
    return name


@memo
def _member(lawyer: str) -> tuple[str, str]:
    key, name = _typed_member(lawyer)
    return key, unscanned(name)


@memo
def _typed_member(lawyer: str) -> tuple[str, str]:
    key = lawyer_key(lawyer)
    return (f"lawyer:{key}", lawyer_name(lawyer)) if key else ("", "")


@lru_cache(maxsize=1 << 10)
def _suffix_evidence(suffix: str) -> tuple[str, ...]:
    return (f"suffix:{letters(suffix)}",) if suffix else ()


@lru_cache(maxsize=1 << 14)
def _described(places: tuple[Place, ...]) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
    """The places as evidence, and as attributes."""
    if len(places) == 1:
        ((city, state),) = places
        attributes = (("city", city),) * bool(city) + (("state", state),) * bool(state)
        return (f"city:{letters(city)}",) * bool(city), attributes
    each = [_described((place,)) for place in dict.fromkeys(places)]
    cities = sorted({city for evidence, _ in each for city in evidence})
    return tuple(cities), tuple([pair for _, pairs in each for pair in pairs])


@lru_cache(maxsize=1 << 14)
def places_in(attributes: tuple[tuple[str, str], ...]) -> tuple[Place, ...]:
    """The places that a mention's attributes give."""
    places: list[Place] = []
    for key, value in attributes:
        if key == "city":
            places.append((value, ""))
        elif key == "state":
            places.append((places.pop()[0] if places and not places[-1][1] else "", value))
    return tuple(places)
