"""A firm or office as one case shows it, with its lawyers and the places where they sat."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from pairrank import Mention
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import FIRM, GOVERNMENT, LAWYER, is_generic, office_kind
from pairrank_legal.counsel.people import lawyer_key, lawyer_name
from pairrank_legal.counsel.places import Place, place_of
from pairrank_legal.counsel.terms import terms_of


def mention_of(
    name: str, kind: str = FIRM, lawyers: Iterable[str] = (), places: Iterable[Place] = ()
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

    Returns
    -------
    Mention
        With evidence for the resolver, members, and the attributes ``city`` and ``state``.

    Examples
    --------
    >>> mention_of("Roe & Doe", lawyers=["ANN B LEE"], places=[("TROY", "New York")]).members
    ('Ann B. Lee',)
    """
    cleaned = [place_of(*place) for place in places]
    name = placed_name(name, kind, cleaned[0]) if cleaned else name
    return mention_at(name, kind, list(lawyers) or [name] * (kind == LAWYER), cleaned)


def kind_of(name: str) -> str:
    """``government``, ``in-house`` or ``non-profit`` if the name shows it; otherwise ``firm``."""
    return office_kind(terms_of(name)) or FIRM


def mention_at(name: str, kind: str, lawyers: list[str], places: list[Place]) -> Mention:
    """`mention_of` for a name and places that are clean already."""
    members = dict(map(_member, lawyers))
    members.pop("", None)
    cities, attributes = _described(tuple(places))
    evidence = cities + tuple(sorted(members))
    return Mention(name, kind, evidence, members=tuple(members.values()), attributes=attributes)


def places_in(mention: Mention) -> tuple[Place, ...]:
    """The places that a mention's attributes give."""
    return _places(mention.attributes)


def with_place(name: str, place: Place) -> str:
    """``Roe Law Firm (Troy, NY)``."""
    return f"{name} ({', '.join(filter(None, place))})"


@lru_cache(maxsize=1 << 14)
def placed_name(name: str, kind: str, place: Place) -> str:
    """The name, with its place where many offices bear it."""
    if kind in (FIRM, LAWYER) or not place[1]:
        return name
    return with_place(name, place) if kind == GOVERNMENT or is_generic(terms_of(name)) else name


@lru_cache(maxsize=1 << 17)
def _member(lawyer: str) -> tuple[str, str]:
    key = lawyer_key(lawyer)
    return (f"lawyer:{key}", lawyer_name(lawyer)) if key else ("", "")


@lru_cache(maxsize=1 << 14)
def _described(places: tuple[Place, ...]) -> tuple[tuple[str, ...], tuple[tuple[str, str], ...]]:
    """The places as evidence, and as attributes."""
    cities = sorted({f"city:{letters(city)}" for city, _ in places if city})
    pairs = [zip(("city", "state"), place, strict=True) for place in dict.fromkeys(places)]
    return tuple(cities), tuple(pair for place in pairs for pair in place if pair[1])


@lru_cache(maxsize=1 << 14)
def _places(attributes: tuple[tuple[str, str], ...]) -> tuple[Place, ...]:
    places: list[Place] = []
    for key, value in attributes:
        if key == "city":
            places.append((value, ""))
        elif key == "state":
            places.append((places.pop()[0] if places and not places[-1][1] else "", value))
    return tuple(places)
