"""Telling namesake lawyers apart, and following a lawyer from firm to firm."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Sequence
from typing import Literal

import attrs

from pairrank import Mention
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.mentions import TYPED, places_in
from pairrank_legal.counsel.people import COMMON_SURNAMES
from pairrank_legal.counsel.places import Place
from pairrank_legal.firms.display import with_typed_accents

#: A name as spelt, and the mention that lists it.
Sighting = tuple[str, Mention]

Frequency = Literal["rare", "usual", "common"]

# Initials that scanners take for each other.
_LOOKALIKE_INITIALS = str.maketrans("ljtfpgqdrk", "iiieecoobb")


@attrs.define(eq=False)
class _Lawyer:
    """Sightings that are taken for one person. ``name`` is set for one whom a fit knows."""

    sightings: list[Sighting]
    middles: set[str]
    firms: set[str]
    places: set[Place]
    name: str = ""

    def absorb(self, other: _Lawyer) -> None:
        self.sightings += other.sightings
        self.middles |= other.middles
        self.firms |= other.firms
        self.places |= other.places

    def typed_names(self) -> set[str]:
        return {name for name, seen in self.sightings if TYPED in seen.evidence}

    def colleagues(self) -> set[str]:
        return {each for name, seen in self.sightings for each in seen.members if each != name}


def resolve_lawyers(mentions: Sequence[Mention], known: Sequence[Mention] = ()) -> list[Mention]:
    """The mentions with one name for each lawyer. Lawyers in ``known`` keep their names."""
    sightings, earlier = _by_lawyer(mentions), _by_lawyer(known)
    spellings: dict[str, list[str]] = {}
    for name in sightings | earlier if earlier else sightings:
        spellings.setdefault(_key(name), []).append(name)
    surnames = Counter([key.rpartition(" ")[2] for key in spellings])
    changes: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for key, names in spellings.items():
        if len(names) == 1 and not earlier and _is_one_person(sightings[names[0]]):
            continue
        names.sort()
        new = [lawyer for name in names for lawyer in _by_firm(name, sightings.get(name, ()))]
        if not new:
            continue
        people = [_lawyer(name, earlier[name], known=True) for name in names if name in earlier]
        _gather(new, people, _frequency(key.rpartition(" ")[2], surnames, len(spellings)))
        for person, name in zip(people, _names(people), strict=True):
            for spelt, mention in person.sightings:
                if spelt != name:
                    changes[id(mention)][spelt] = name
    return [_respelt(m, changes[id(m)]) if id(m) in changes else m for m in mentions]


def _by_lawyer(mentions: Iterable[Mention]) -> dict[str, list[Mention]]:
    found: dict[str, list[Mention]] = {}
    for mention in mentions:
        for name in mention.members:
            found.setdefault(name, []).append(mention)
    return found


def _is_one_person(mentions: list[Mention]) -> bool:
    """Whether one spelling stays at one firm, or in one place."""
    if len(mentions) == 1 or len({mention.name for mention in mentions}) == 1:
        return True
    place = mentions[0].attributes
    return bool(places_in(place)) and all(mention.attributes == place for mention in mentions)


def _key(name: str) -> str:
    """First name and surname, apart from a scanner's c for e and l for i."""
    if " " not in name.partition(" (")[0]:
        return name
    key = _first_and_last(name).replace("c", "e").replace("l", "i")
    if key.isascii():
        return key.lower().replace("-", "").replace("'", "")
    return " ".join(map(letters, key.split())).replace("í", "i")


def _first_and_last(name: str) -> str:
    words = name.partition(" (")[0].split()
    first = words[1] if words[0][-1] == "." and len(words) > 2 else words[0]
    return f"{first} {words[-1]}"


_COMMON = frozenset(_key(f"A {surname.title()}")[2:] for surname in COMMON_SURNAMES)


def _frequency(surname: str, surnames: Counter[str], lawyers: int) -> Frequency:
    """Only a large body of cases can show that a surname is rare."""
    if surname in _COMMON or surnames[surname] >= max(10, lawyers / 2500):
        return "common"
    return "rare" if surnames[surname] <= lawyers / 10_000 else "usual"


def _middle(name: str) -> str:
    """The middle name or initial, or the initial before the name that a lawyer goes by."""
    words = name.partition(" (")[0].split()
    if len(words) < 3:
        return ""
    return letters(words[0][0] if words[0][-1] == "." else words[1].partition(".")[0])


def _lawyer(name: str, mentions: Sequence[Mention], *, known: bool = False) -> _Lawyer:
    places = {place for seen in {m.attributes for m in mentions} for place in places_in(seen)}
    firms = {mention.name for mention in mentions}
    return _Lawyer(
        [(name, m) for m in mentions], {_middle(name)} - {""}, firms, places, name * known
    )


def _by_firm(name: str, mentions: Iterable[Mention]) -> list[_Lawyer]:
    firms: dict[str, list[Mention]] = {}
    for mention in mentions:
        firms.setdefault(mention.name, []).append(mention)
    return [_lawyer(name, firms[firm]) for firm in sorted(firms)]


def _gather(new: list[_Lawyer], people: list[_Lawyer], surname: Frequency) -> None:
    """Add each to the person whom they fit best, or as a new one. Full names go first."""
    for lawyer in sorted(new, key=lambda each: (not each.middles, -len(each.sightings))):
        if not people:
            people.append(lawyer)
            continue
        fits = [_fit(lawyer, person, surname) for person in people]
        if any(fits):
            people[fits.index(max(fits))].absorb(lawyer)
        else:
            people.append(lawyer)


def _fit(lawyer: _Lawyer, person: _Lawyer, surname: Frequency) -> int:
    """Zero for namesakes; otherwise higher the better the evidence."""
    if lawyer.sightings[0][0] == person.name and person.name.endswith(")"):
        return 6
    ours, theirs = (
        {letters(_first_and_last(name)) for name in each.typed_names()} for each in (lawyer, person)
    )
    typed = bool(ours and theirs)
    if typed and ours.isdisjoint(theirs):
        return 0
    same_firm = not lawyer.firms.isdisjoint(person.firms)
    if same_firm and not (lawyer.middles and person.middles):
        return 5
    pairs = [(a, b) for a in lawyer.middles for b in person.middles]
    agree = any(a[0] == b[0] and (1 in (len(a), len(b)) or a[1] == b[1]) for a, b in pairs)
    if pairs and not agree:
        misread = any(len({*(a[0] + b[0]).translate(_LOOKALIKE_INITIALS)}) == 1 for a, b in pairs)
        return int(
            same_firm and misread and not typed and any(1 in map(len, pair) for pair in pairs)
        )
    if same_firm:
        return 5
    if not lawyer.places.isdisjoint(person.places):
        return 4
    if not lawyer.colleagues().isdisjoint(person.colleagues()):
        return 3
    states, theirs = ({state for _, state in each.places} for each in (lawyer, person))
    if not states or not theirs or not states.isdisjoint(theirs):
        return 2 * (agree or surname != "common")
    # A line often leaves out a visiting lawyer's firm, which puts them in the next firm's city.
    stray = len(lawyer.sightings) == 1 < len(person.sightings)
    in_full = any(a == b and len(a) > 2 for a, b in pairs)
    return int(surname == "rare" or (agree and surname != "common" and (stray or in_full)))


def _names(people: list[_Lawyer]) -> list[str]:
    """Each one's commonest spelling; with a city, or else a firm, where another has it too."""
    usual = [person.name or _own_name(person) for person in people]
    if len(people) == 1:
        return usual
    bare = [name.partition(" (")[0] for name in usual]
    taken = {person.name for person in people}
    names = []
    for person, name in zip(people, usual, strict=True):
        if not person.name and bare.count(name) > 1:
            name = _qualified(name, person, taken)
        taken.add(name)
        names.append(name)
    return names


def _own_name(person: _Lawyer) -> str:
    names = [name for name, _ in person.sightings]
    return with_typed_accents(_usual(names), Counter(names), person.typed_names())


def _usual(names: Iterable[str]) -> str:
    counts: dict[str, int] = {}
    for name in names:
        counts[name] = counts.get(name, 0) + 1
    if len(counts) == 1:
        return name
    return min(counts, key=lambda name: (not name.isascii(), -counts[name], -len(name), name))


def _qualified(name: str, person: _Lawyer, taken: Container[str]) -> str:
    seen = [mention for _, mention in person.sightings]
    cities = [city or state for m in seen for city, state in places_in(m.attributes)]
    firm = _usual(mention.name for mention in seen)
    options = [f"{name} ({each})" for each in ([_usual(cities)] if cities else []) + [firm]]
    free = [option for option in options if option not in taken]
    number = 2
    while not free and f"{name} ({firm}, {number})" in taken:
        number += 1
    return free[0] if free else f"{name} ({firm}, {number})"


def _respelt(mention: Mention, names: dict[str, str]) -> Mention:
    members = tuple(dict.fromkeys([names.get(name, name) for name in mention.members]))
    return Mention(
        mention.name, mention.kind, mention.evidence, members=members, attributes=mention.attributes
    )
