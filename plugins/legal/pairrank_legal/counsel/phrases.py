"""Cutting a line into phrases: at its commas, and where a comma is missing."""

from __future__ import annotations

import re
from functools import lru_cache

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.places import CITY_STATES, COUNTRIES, PLACE_WORDS, STATE_CODES
from pairrank_legal.counsel.tags import (
    FIRM_WORDS,
    NUMBER,
    TITLE_WORDS,
    Phrase,
    is_plain,
    name_tag,
    tagged,
)
from pairrank_legal.counsel.terms import terms_of

#: No name is longer. The bound keeps the work on each phrase constant.
MAX_PHRASE = 200

_ABBREVIATIONS = frozenset(
    {"dept", "asst", "atty", "attys", "corp", "bros", "assoc", "govt", "comm", "admin", "dist"}
    | {"chas", "thos", "natl", "serv", "prof", "dep't", "ass't"}
)
_STOP = re.compile(r"\.(?<=[a-z]{3}\.) (?!Office|of )")
_BY = re.compile(r"[Bb](?<![^ ,].)[Yy]\b")
_LEAD_IN = re.compile(
    r"(?:(?:and|with|of counsel|all|both|of|from|appearances?|messrs|mr|ms|mrs|also|c/o|partner at"
    r"|the (?:law )?firm of(?=.*&))\b(?!')\.? ?|[-./&+' ])+",
    re.IGNORECASE,
)
_PROSE = re.compile(
    r"[Ww]ith (?:\w+ ){1,4}briefs? (?:was|were) |with whom "
    r"|\b(?:argued|appeared|appearing|was|were|who|on (?:the )?briefs?|entered|filed)\b.*"
)
_SUFFIXES = (
    r"(?:Co\.? ?)?L\.? ?P\.?A",
    r"(?:A ?\.? ?)?[PR]?\.? ?L\.? ?L\.? ?L?\.?[PC]",  # LLP, P.L.L.C. and their kin
    r"A?\.?P\.? ?L?\.? ?C|P\.? ?S\.? ?C|P\.? ?L\.? ?L",
    r"Ll[pc]|Lip$|Pllc|PPLC|PLCC|ALC|CSP|Ltd|LTD|Chtd|CHTD|Chartered|Esqs|ESQS",
    # These are also states and initials, so they count only at the end.
    r"(?<!of )(?:P\.? ?[ASL]|S\.?C|L\.?[CP]|Pc)(?=\.?$)|P\.A(?=\. )",
    r"(?i:(?:an? )?prof[\w']*\.? (?:1 |law |legal )?(?:corp|ass)\w*|(?:^|a )law corp\w*)",
    r"(?:[Aa] )?Limited Liability .*",
)
_SUFFIX = re.compile(rf"(?<![^ .])(?=[ACELPRSap])(?:{'|'.join(_SUFFIXES)})(?![\w'&])\.?")
_TITLE = re.compile(
    r"[EePpOo](?<!\w.)(?i:(?<=e)sq(?:uire)?\b\.?|(?<=p)(?:hv|ro hac vice|ro se)\b|(?<=o)f counsel)"
)
_ZIP = re.compile(r" \d{5}(?:-\d{4})?\.?$")
_CITY_AT_END = re.compile(rf" ({'|'.join(map(re.escape, CITY_STATES))})$")
_JOINT = re.compile(r" (of|and|with|&) ")


def phrases_of(text: str) -> list[Phrase]:
    """The phrases of a cleaned stretch of text, in order."""
    phrases: list[Phrase] = []
    text = _STOP.sub(_stop_or_comma, text)
    for mark in (";", ":", "(", ")", " - "):
        text = text.replace(mark, ",")
    if "by" in text.lower():
        text = _BY.sub(",", text)
    for piece in text.split(","):
        phrases += _read(piece) if len(piece) <= MAX_PHRASE else [Phrase("other", "")]
    return phrases


def without_suffix(name: str) -> str:
    """A firm's name as `parse_counsel` would give it: without LLP, P.C. and the like."""
    found = _SUFFIX.search(name, 1)
    return name[: found.start()].rstrip(" ,") if found else name


def _stop_or_comma(stop: re.Match[str]) -> str:
    """A full stop parts phrases, unless it ends an abbreviation or is a speck in a name."""
    *earlier, word = stop.string[max(0, stop.start() - 20) : stop.start()].split(" ")
    if word.lower() in _ABBREVIATIONS:
        return stop[0]
    opens_a_name = not earlier or earlier[-1].endswith(",")
    return " " if opens_a_name and people.is_given_name(word) else ","


@lru_cache(maxsize=1 << 18)
def _read(piece: str) -> tuple[Phrase, ...]:
    """One piece between commas. It holds several phrases where a comma is missing."""
    words = piece.split()
    # Most pieces are lawyers' names, and need none of the searches below.
    if len(words) > 1 and not piece.endswith(".") and all(map(is_plain, words)):
        return (Phrase(name_tag(words), piece.strip()),)
    piece = _PROSE.sub("", piece).strip(" -/'")
    terms = terms_of(piece)
    if not letters(piece):
        return (Phrase("address", piece),) if NUMBER.search(piece) else ()
    if (bare := letters(piece)) in STATE_CODES or bare in COUNTRIES:
        return (Phrase("state", _ZIP.sub("", piece), STATE_CODES.get(bare, "")),)
    if lead := _LEAD_IN.match(piece):
        rest = piece[lead.end() :]
        if lead[0].lower() == "and " and people.is_one_surname(rest.split()):
            return (Phrase("partners", piece.rstrip(".")),)
        phrases = _read(rest) or (Phrase("title", piece),)
        ends_a_list = lead[0] == "and " and phrases[0].tag == "names" and rest.count(" ") == 1
        if ends_a_list and not people.starts_with_surname(rest.split()):
            return (Phrase("person", rest),)
        return phrases
    if TITLE_WORDS.issuperset(terms) and terms not in (["law"], ["co"]):
        return (Phrase("title", piece),)
    return _around_a_mark(piece) or _before_a_place(piece, terms) or _at_a_joint(piece, terms)


def _around_a_mark(piece: str) -> tuple[Phrase, ...]:
    """Cut at a suffix or a title: "Roe & Doe LLP Denver"."""
    found = _SUFFIX.search(piece) or _TITLE.search(piece)
    if not found:
        return ()
    before, after = piece[: found.start()], piece[found.end() :]
    if after and not before and len(letters(found[0])) == 2:  # "P.C. Smith" opens with initials
        return ()
    mark = Phrase("suffix" if found.re is _SUFFIX else "title", found[0])
    return (*_read(before), mark, *_read(after))


def _before_a_place(piece: str, terms: list[str]) -> tuple[Phrase, ...]:
    """Cut "Boston MA 02110" and "Attorney General's Office San Francisco"."""
    head, _, last = _ZIP.sub("", piece).rpartition(" ")
    if letters(last) in STATE_CODES and (head in CITY_STATES or (head and _ZIP.search(piece))):
        return (*_read(head), *_read(last))
    city = terms[-1] in PLACE_WORDS and piece not in CITY_STATES and _CITY_AT_END.search(piece)
    if city:
        before = piece[: city.start()].split()
        # One word may be a partner's name: "Roe Phoenix".
        is_place = " " in city[1] or (len(before) > 2 and city[1] != "Washington")
        if is_place and {"of", "for", "&", "and"}.isdisjoint(word.lower() for word in before[-1:]):
            return (*_read(" ".join(before)), *_read(city[1]))
    return ()


def _at_a_joint(piece: str, terms: list[str]) -> tuple[Phrase, ...]:
    """Cut "Ann Lee of Roe" and "Ann Lee and Bob Poe"; otherwise the piece is one phrase."""
    whole = tagged(piece, terms)
    for joint in _JOINT.finditer(piece):
        before, after = piece[: joint.start()], piece[joint.end() :]
        if _parts_two(before, joint[1], after, whole):
            lead = "and " if joint[1] == "and" and " " in after else ""
            return (*_read(before), *_read(lead + after))
    return (whole,)


def _parts_two(before: str, joint: str, after: str, whole: Phrase) -> bool:
    """Whether the joint stands between two names, rather than inside one."""
    if _is_a_lawyer(before):
        if joint in ("of", "with") or people.is_person(after.split()[:3]):
            return True
        has_initial = any(map(people.is_initial, before.split()))
        is_own_firm = FIRM_WORDS.found_in(terms_of(after)) or (joint == "&" and " " not in after)
        if has_initial and not is_own_firm:
            return True
    if whole.tag != "partners" or joint == "&":
        return False
    if joint == "of":
        return True
    # No firm writes both "and" and "&".
    return " " in before and (" & " in after or _is_a_lawyer(after))


def _is_a_lawyer(text: str) -> bool:
    return people.is_person(text.split()) and tagged(text, terms_of(text)).tag == "person"
