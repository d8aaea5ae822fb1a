"""Finding where a firm's name starts and ends, though commas part it as they part lawyers."""

from __future__ import annotations

import re

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.offices import IN_HOUSE, NON_PROFIT, is_business
from pairrank_legal.counsel.tags import Phrase, Tag
from pairrank_legal.counsel.terms import terms_of

#: No name has more parts between commas.
MAX_PARTS = 12

_MOST_LAWYERS = 50
_ACRONYM = re.compile(r"[A-Z]{3,6}")
_NAMELIKE = frozenset({"person", "surname", "names", "partners", "firm", "office"})
_OWNERS = frozenset({"person", "surname", "names"})
_NAMELESS = re.compile(
    r"(?:the|a|and)?(?:law|legal|trial)?"
    r"(?:offices?|firm|group|lawyers|attorneys|corporation|associates|counsel)?(?:of)?"
)
_NO_NAME = re.compile(
    r"U\.?S\.?A?\.?|[A-Z]\.[A-Z]\.|International|Associates|Litigation Group|P\.?[AC]\.? Law.*"
)
_TAIL = re.compile(
    r",? et(?:\.? a[lh]|c)\.?$|(?<!&)(?<!and) C[Oo]\.?$| (?:Attorneys?|Attys?\.?)(?: [aA]t Law)?$"
)
_JOINT = re.compile(r"&|\+| and ", re.IGNORECASE)
_LAW_OFFICE = re.compile(r" (?=(?:The )?Law (?:Offices?|Firm) of )")
_OWN_FIRM = re.compile(r"\b(?:law|jr|sr|ii+|att\w+|legal|assoc\w*)\b", re.IGNORECASE)


def with_firms(phrases: list[Phrase]) -> list[Phrase]:
    """Replace the phrases of each firm's name with one that is tagged as a firm."""
    result: list[Phrase] = []
    lawyers: list[str] = []  # so far
    tags: list[Tag] = [phrase.tag for phrase in phrases]
    tags += "other", "other"
    for index, phrase in enumerate(phrases):
        tag = tags[index]
        if tag not in _NAMELIKE:
            result.append(phrase)
            continue
        after = tags[index + 1]
        if after == "title" and tags[index + 2] == "suffix":  # Smith, Jr., P.C.
            after = "suffix"
        if after in {"surname", "partners"} and phrase.text.startswith("and "):
            phrase = Phrase("surname", phrase.text[4:])  # "and Roe, Doe & Poe" opens a list
        elif tag == "person" and after != "suffix" and after != "inc":
            lawyers.append(phrase.text)
        elif after == "inc" and tag in {"person", "names", "surname"}:
            if _bears_a_surname(phrase.text.split(), lawyers):
                phrase = _take_firm(result, phrase)
            else:
                phrase = Phrase("office", phrase.text, IN_HOUSE)
        elif after == "suffix":
            if tag != "office" or not _is_a_company(phrase, phrases[index + 1].text):
                phrase = _take_firm(result, phrase)
        elif tag == "surname" and result and _lacks_a_surname(result[-1]):
            phrase = Phrase("person", f"{result.pop().text} {phrase.text}")
        elif tag == "partners" or _ends_firm(phrase, after, result, lawyers):
            phrase = _take_firm(result, phrase)
            if _ACRONYM.fullmatch(phrase.text) and lawyers and not lawyers[-1].isupper():
                phrase = Phrase("office", phrase.text, NON_PROFIT)
        result.append(phrase)
    return result


def _bears_a_surname(words: list[str], lawyers: list[str]) -> bool:
    """Whether one of the words is the surname of one of the latest lawyers."""
    surnames = {letters(lawyer.rpartition(" ")[2]) for lawyer in lawyers[-_MOST_LAWYERS:]}
    return not surnames.isdisjoint(map(letters, words))


def _lacks_a_surname(phrase: Phrase) -> bool:
    """True of "Ann B.", after which a comma is a speck."""
    return phrase.tag == "person" and people.is_initial(phrase.text.rpartition(" ")[2])


def _is_a_company(office: Phrase, suffix: str) -> bool:
    """Whether an office's name stays one before a suffix that companies bear too."""
    return letters(suffix) in ("ltd", "lp", "llc") and is_business(terms_of(office.text))


def _ends_firm(phrase: Phrase, after: Tag, before: list[Phrase], lawyers: list[str]) -> bool:
    goes_on = after in ("surname", "partners")
    previous = before[-1].tag if before else None
    match phrase.tag:
        case "firm":
            return not (goes_on and _opens_a_list(phrase))
        case "surname" if not goes_on and after != "firm":
            if previous == "surname" or (previous == "names" and len(before) > 1):
                return True
            return previous == "person" and after == "city"
        case "names" if not goes_on and after not in ("title", "post", "office", "firm"):
            return _is_bare_firm(phrase.text.split(), previous, after, lawyers)
    return False


def _is_bare_firm(words: list[str], previous: Tag | None, after: Tag, lawyers: list[str]) -> bool:
    """Bare surnames are a firm where one is expected: after its lawyers and before its city."""
    if people.is_known_firm(words):
        return True
    reads_as_surnames = people.starts_with_surname(words)
    if previous not in ("person", "names", "title", "surname"):
        opens = previous in (None, "city", "suffix")
        return opens and reads_as_surnames and (len(words) > 3 or after == "address")
    if previous == "surname" or len(words) > 3:
        return True
    if _bears_a_surname(words, lawyers):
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
    parts.reverse()
    return _firm(", ".join(parts))


@memo
def _firm(text: str) -> Phrase:
    name = text.replace(", and ", " and ").removeprefix("and ").rstrip("- ")
    if " et" in name or " Co" in name or " CO" in name or " Att" in name:
        name = _TAIL.sub("", name)
    name = _without_lawyer(name)
    return Phrase("other" if _NO_NAME.fullmatch(name) else "firm", name)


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
    if " Law " in name and (found := _LAW_OFFICE.search(name)):
        return name[found.end() :] if people.is_person(name[: found.start()].split()) else name
    words = name.split()
    if len(words) < 5 or not people.is_first_name(words[0]) or "," in " ".join(words[:3]):
        return name
    rest = " ".join(words[3:])
    has_middle_name = people.is_initial(words[1]) or people.is_first_name(words[1])
    return rest if has_middle_name and rest[0].isupper() and not _OWN_FIRM.search(rest) else name
