"""Finding where a firm's name starts and ends, though commas part it as they part lawyers."""

from __future__ import annotations

import re

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import IN_HOUSE
from pairrank_legal.counsel.tags import Phrase, Tag

#: No name has more parts between commas.
MAX_PARTS = 12

_NAMELIKE = frozenset({"person", "surname", "names", "partners", "firm", "office"})
_OWNERS = frozenset({"person", "surname", "names"})
_NAMELESS = re.compile(
    r"(?:the|a|and)?(?:law|legal|trial)?"
    r"(?:offices?|firm|group|lawyers|attorneys|corporation|associates|counsel)?(?:of)?"
)
_TAIL = re.compile(
    r",? et\.? a[lh]\.?$|(?<!&)(?<!and) Co\.?$| (?:Attorneys?|Attys?\.?)(?: [aA]t Law)?$"
)
_JOINT = re.compile(r"&|\+| and ", re.IGNORECASE)
_LAW_OFFICE = re.compile(r" (?=(?:The )?Law (?:Offices?|Firm) of )")
_OWN_FIRM = re.compile(r"\b(?:law|jr|sr|ii+|att\w+|legal|assoc\w*)\b", re.IGNORECASE)


def with_firms(phrases: list[Phrase]) -> list[Phrase]:
    """Replace the phrases of each firm's name with one that is tagged as a firm."""
    result: list[Phrase] = []
    surnames: set[str] = set()  # of the lawyers so far
    tags: list[Tag] = [phrase.tag for phrase in phrases] + ["other", "other"]
    for index, phrase in enumerate(phrases):
        tag, after = tags[index], tags[index + 1]
        if after == "title" and tags[index + 2] == "suffix":  # Smith, Jr., P.C.
            after = "suffix"
        if after in ("surname", "partners") and phrase.text.startswith("and "):
            phrase = Phrase("surname", phrase.text[4:])  # "and Roe, Doe & Poe" opens a list
        elif tag == "person" and after != "suffix" and after != "inc":
            surnames.add(letters(phrase.text.rpartition(" ")[2]))
        elif after == "inc" and tag in ("person", "names", "surname"):
            if surnames.isdisjoint(map(letters, phrase.text.split())):
                phrase = Phrase("office", phrase.text, IN_HOUSE)
            else:
                phrase = _take_firm(result, phrase)
        elif tag in _NAMELIKE and (
            after == "suffix" or _ends_firm(phrase, after, result, surnames)
        ):
            phrase = _take_firm(result, phrase)
        result.append(phrase)
    return result


def _ends_firm(phrase: Phrase, after: Tag, before: list[Phrase], surnames: set[str]) -> bool:
    goes_on = after in ("surname", "partners")
    previous = before[-1].tag if before else None
    match phrase.tag:
        case "partners":
            return True
        case "firm":
            return not (goes_on and _opens_a_list(phrase))
        case "surname" if not goes_on and after != "firm":
            if previous == "surname" or (previous == "names" and len(before) > 1):
                return True
            return previous == "person" and after == "city"
        case "names" if not goes_on and after not in ("title", "post", "office", "firm"):
            return _is_bare_firm(phrase.text.split(), previous, after, surnames)
    return False


def _is_bare_firm(words: list[str], previous: Tag | None, after: Tag, surnames: set[str]) -> bool:
    """Bare surnames are a firm where one is expected: after its lawyers and before its city."""
    if people.is_known_firm(words):
        return True
    reads_as_surnames = people.starts_with_surname(words)
    if previous not in ("person", "names", "title", "surname"):
        opens = previous in (None, "city", "suffix")
        return opens and reads_as_surnames and (len(words) > 3 or after == "address")
    if previous == "surname" or len(words) > 3:
        return True
    if not surnames.isdisjoint(map(letters, words)):
        return after in ("city", "state", "address") or reads_as_surnames or len(words) > 2
    if after in ("city", "state"):
        return reads_as_surnames or not people.may_be_given_name(words[0])
    has_middle_name = len(words) == 3 and people.is_given_name(words[1])
    return (
        reads_as_surnames
        and not has_middle_name
        and (len(words) > 2 or after in ("person", "address"))
    )


def _opens_a_list(phrase: Phrase) -> bool:
    """True of "Law Offices of Smith", which ", Jones & Brown" may follow."""
    _, of, rest = phrase.text.lower().partition(" of ")
    return bool(of) and people.is_one_surname(rest.split())


def _take_firm(before: list[Phrase], last: Phrase) -> Phrase:
    """Move the earlier parts of a firm's name off the end of ``before``, and give it whole."""
    parts = [last.text]
    nameless = last.tag == "firm" and _NAMELESS.fullmatch(letters(last.text))
    if nameless:
        owner = before[-1] if before else last
        if owner.tag not in _OWNERS and not (owner.tag == "firm" and _ends_in_a_name(owner)):
            return Phrase("other", last.text)
        parts.append(before.pop().text)
    if nameless or not (" of " in last.text or last.text.startswith("The ")):
        while before and len(parts) < MAX_PARTS and _is_earlier_part(before, parts):
            parts.append(before.pop().text)
    name = ", ".join(reversed(parts)).replace(", and ", " and ").removeprefix("and ")
    return Phrase("firm", _without_lawyer(_TAIL.sub("", name)))


def _ends_in_a_name(firm: Phrase) -> bool:
    return not _NAMELESS.fullmatch(letters(firm.text.rpartition(",")[2]))


def _is_earlier_part(before: list[Phrase], parts: list[str]) -> bool:
    tag, text, _ = before[-1]
    if tag == "surname":
        return True
    if tag == "firm":
        return _opens_a_list(before[-1])
    if parts[-1].startswith("and "):
        return tag in ("names", "person")
    if tag != "names" or text.count(" ") > 1 or len(before) == 1 or before[-2].tag == "city":
        return False
    # "Hansell Post, Brandon & Dorsey" has lost a comma; "Jones Day, Roe Doe & Poe" is two firms.
    in_a_list = len(parts) > 1 or len(_JOINT.split(parts[0])[0].split()) == 1
    return in_a_list and people.starts_with_surname(text.split())


def _without_lawyer(name: str) -> str:
    """Drop a lawyer whom a missing comma has left on the front of the firm."""
    if found := _LAW_OFFICE.search(name):
        return name[found.end() :] if people.is_person(name[: found.start()].split()) else name
    words = name.split()
    if len(words) < 5 or not people.is_first_name(words[0]) or "," in " ".join(words[:3]):
        return name
    rest = " ".join(words[3:])
    has_middle_name = people.is_initial(words[1]) or people.is_first_name(words[1])
    return rest if has_middle_name and rest[0].isupper() and not _OWN_FIRM.search(rest) else name
