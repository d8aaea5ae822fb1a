"""Putting phrases together into the firms and offices that they name."""

from __future__ import annotations

import re

import attrs

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import FIRM, GOVERNMENT, IN_HOUSE
from pairrank_legal.counsel.phrases import Phrase, Tag

#: No firm has more commas in its name.
MAX_PARTNERS = 12

_BARE = (Tag.SURNAME, Tag.NAMES)
_PLACE = (Tag.CITY, Tag.STATE, Tag.ADDRESS)
_NAMELESS = re.compile(
    r"(?:the|a)?(?:law|legal|trial)?(?:offices?|firm|group|lawyers|attorneys|corporation|associates)?(?:of)?"
)
_ET_AL = re.compile(r",? et\.? al\.?$| (?:Attorneys?|Attys?\.?)(?: [aA]t Law)?$")
_JOINT = re.compile(r"&|\+| and ", re.IGNORECASE)


@attrs.define
class Practice:
    """A firm or an office, with the lawyers and the place that the line gives for it.

    It is not ``named`` where the line gives only a lawyer's post, or only the lawyer.
    """

    name: str
    kind: str
    named: bool = True
    lawyers: list[str] = attrs.field(factory=list)
    city: str = ""
    state: str = ""


def practices_in(phrases: list[Phrase]) -> list[Practice]:
    """The practices among these phrases, in order."""
    phrases = _with_firms(_with_places(phrases))
    found: list[Practice] = []
    unplaced: list[Practice] = []
    lawyers: list[str] = []
    firm_first = False
    for index, (tag, text, detail) in enumerate(phrases):
        if tag in (Tag.PERSON, Tag.NAMES):
            (found[-1].lawyers if firm_first else lawyers).append(text)
        elif tag in (Tag.FIRM, Tag.OFFICE, Tag.POST):
            if tag is Tag.OFFICE and unplaced and phrases[index - 1].tag is Tag.OFFICE:
                _add_unit(found[-1], text, detail)
                continue
            firm_first = not lawyers and (firm_first or not found)
            found.append(Practice(text, detail or FIRM, tag is not Tag.POST, lawyers))
            unplaced.append(found[-1])
            lawyers = []
        elif tag is Tag.INC and index and phrases[index - 1].tag is Tag.OFFICE:
            _add_unit(found[-1], text, IN_HOUSE)
        elif tag in (Tag.CITY, Tag.STATE):
            if lawyers and not unplaced:
                found.append(Practice(lawyers[0], FIRM, False, lawyers))
                unplaced.append(found[-1])
            for practice in unplaced:
                practice.city, practice.state = text if tag is Tag.CITY else "", detail
            unplaced, lawyers = [], []
    if lawyers and not found:
        found.append(Practice(lawyers[0], FIRM, False, lawyers))
    return found


def _add_unit(office: Practice, unit: str, kind: str) -> None:
    """Read "Office of General Counsel, Department of Labor" as one office."""
    if office.name.count(",") < MAX_PARTNERS:
        office.name += f", {unit}"
    if office.kind == IN_HOUSE and "counsel" in office.name.lower() and kind == GOVERNMENT:
        office.kind = kind


def _with_places(phrases: list[Phrase]) -> list[Phrase]:
    """Join each city to its state, and tell the states PA and SC from the suffixes."""
    result: list[Phrase] = []
    for index, phrase in enumerate(phrases):
        if phrase.tag is not Tag.STATE or not result:
            result.append(phrase)
            continue
        before = result[-1]
        following = [later.tag for later in phrases[index + 1 : index + 3]]
        if phrase.detail in ("PA", "SC") and _is_suffix(before, phrase, following):
            result.append(Phrase(Tag.SUFFIX, phrase.text))
        elif _can_be_city(before):
            city = before.text.removeprefix("and ").removesuffix(" City" * ("York" in before.text))
            result[-1] = Phrase(Tag.CITY, city, phrase.detail)
        elif (
            phrase.text.isalpha()
            and phrase.text.istitle()
            and following[:1] == [Tag.PARTNERS]
            and before.tag is not Tag.CITY
        ):
            result.append(Phrase(Tag.SURNAME, phrase.text))
        else:
            result.append(phrase)
    return result


def _is_suffix(before: Phrase, phrase: Phrase, following: list[Tag]) -> bool:
    if before.tag is Tag.CITY or len(letters(phrase.text)) > 2 or not phrase.text.isupper():
        return False
    if before.tag in (Tag.PARTNERS, Tag.FIRM) or phrase.text.startswith("P."):
        return True
    return following[:1] in ([Tag.CITY], [Tag.ADDRESS]) or following[1:] == [Tag.STATE]


def _can_be_city(phrase: Phrase) -> bool:
    if phrase.tag is Tag.PERSON:  # Ann Arbor
        return not any(map(people.is_initial, phrase.text.split()[1:]))
    if phrase.tag is Tag.PARTNERS:
        return phrase.text.startswith("and ")
    if phrase.tag is Tag.STATE:
        return phrase.detail in ("NY", "WA")
    return phrase.tag in (*_BARE, Tag.CITY)


def _with_firms(phrases: list[Phrase]) -> list[Phrase]:
    """Replace the phrases of each firm's name with one that is tagged as a firm."""
    result: list[Phrase] = []
    seen_lawyers: set[str] = set()
    for index, phrase in enumerate(phrases):
        after = _next_tag(phrases, index)
        if phrase.tag is Tag.PERSON:
            seen_lawyers.add(letters(phrase.text.split()[-1]))
        if after is Tag.INC and phrase.tag in (*_BARE, Tag.PERSON):
            is_practice = letters(phrase.text.split()[-1]) in seen_lawyers and index > 0
            result.append(
                Phrase(
                    *(
                        (Tag.FIRM, phrase.text)
                        if is_practice
                        else (Tag.OFFICE, phrase.text, IN_HOUSE)
                    )
                )
            )
        elif _ends_a_firm(phrase, after, result, seen_lawyers):
            name = _ET_AL.sub("", _take_partners(result, phrase))
            named = not _NAMELESS.fullmatch(letters(name))
            result.append(Phrase(Tag.FIRM if named else Tag.OTHER, _without_lawyer(name)))
        else:
            result.append(phrase)
    return result


def _next_tag(phrases: list[Phrase], index: int) -> Tag | None:
    """The tag of the next phrase, looking past the titles in "Smith, Jr., P.C."."""
    following = [phrase.tag for phrase in phrases[index + 1 : index + 4]]
    if following[:1] == [Tag.TITLE] and Tag.SUFFIX in following[1:2]:
        return Tag.SUFFIX
    return following[0] if following else None


def _ends_a_firm(
    phrase: Phrase, after: Tag | None, before: list[Phrase], lawyers: set[str]
) -> bool:
    tag, words = phrase.tag, phrase.text.split()
    if after is Tag.SUFFIX:
        return tag in (*_BARE, Tag.PERSON, Tag.PARTNERS, Tag.FIRM, Tag.OFFICE)
    if tag is Tag.FIRM:  # "Law Offices of Smith, Jones & Brown" goes on
        return not (after in (Tag.SURNAME, Tag.PARTNERS) and _opens_a_list(phrase))
    if tag is Tag.PARTNERS:
        return True
    if tag not in _BARE or after in (Tag.SURNAME, Tag.PARTNERS) and tag is Tag.SURNAME:
        return False
    previous = before[-1].tag if before else None
    if tag is Tag.SURNAME:
        if previous is Tag.SURNAME or (previous is Tag.NAMES and len(before) > 1):
            return after is not Tag.FIRM
        return previous is Tag.PERSON and after is Tag.CITY
    # Bare surnames are a firm where a firm is expected: after its lawyers and before its city.
    surnames = people.starts_with_surname(words)
    if after in (Tag.SURNAME, Tag.PARTNERS, Tag.TITLE, Tag.POST, Tag.OFFICE, Tag.FIRM):
        return False
    if previous not in (Tag.PERSON, Tag.NAMES, Tag.TITLE, Tag.SURNAME):
        return surnames and len(words) > 2 and previous not in (Tag.OFFICE, Tag.POST, Tag.ADDRESS)
    if previous is Tag.SURNAME or not lawyers.isdisjoint(map(letters, words)):
        return after in _PLACE or surnames or len(words) > 2
    return (
        after is Tag.CITY
        or (surnames and (len(words) > 2 or people.is_known_firm(words)))
        or len(words) > 3
    )


def _opens_a_list(phrase: Phrase) -> bool:
    _, of, rest = phrase.text.lower().partition(" of ")
    return bool(of) and people.is_one_surname(rest.split())


def _take_partners(before: list[Phrase], last: Phrase) -> str:
    """Move the earlier parts of a firm's name off the end of ``before``, and give it whole."""
    parts = [last.text]
    head = _JOINT.split(f" {last.text}")[0].split()
    if last.tag is Tag.FIRM and _NAMELESS.fullmatch(letters(last.text)):
        if before and before[-1].tag in (Tag.PERSON, Tag.FIRM, *_BARE):
            parts.append(before.pop().text)
    elif " of " in last.text.lower() or last.text.startswith("The "):
        return last.text
    while before and len(parts) < MAX_PARTNERS:
        tag, text, _ = before[-1]
        words = text.split()
        in_list = len(parts) > 1 or len(head) < 2
        if not (
            tag is Tag.SURNAME
            or (tag is Tag.FIRM and _opens_a_list(before[-1]))
            or (
                tag is Tag.NAMES
                and in_list
                and len(before) > 1
                and people.starts_with_surname(words)
            )
            or (tag in (Tag.NAMES, Tag.PERSON) and not head and len(parts) == 1)
        ):
            break
        parts.append(before.pop().text)
    return ", ".join(reversed(parts)).replace(", and ", " and ").removeprefix("and ")


def _without_lawyer(name: str) -> str:
    """Drop a lawyer whom a missing comma has left on the front of the firm."""
    if found := re.search(r" (?=(?:The )?Law (?:Offices?|Firm) of )", name):
        return name[found.end() :] if people.is_person(name[: found.start()].split()) else name
    words = name.split()
    if len(words) > 4 and people.is_given_name(words[0]) and people.is_initial(words[1]):
        if words[3][0].isupper() and not re.match(
            r"(?:Law|Jr|Sr|I+|Att\w+|Legal|And|AND|LAW)\b", words[3]
        ):
            return " ".join(words[3:])
    return name
