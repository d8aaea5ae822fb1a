"""Cutting a line into phrases: at its commas, and where a comma is missing."""

from __future__ import annotations

import re
from itertools import chain, filterfalse

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.places import (
    CITY_STATES,
    COUNTRIES,
    PLACE_NAMES,
    PLACE_WORDS,
    STATE_CODES,
    STATE_NAMES,
)
from pairrank_legal.counsel.tags import (
    FIRM_WORDS,
    NUMBER,
    TITLE_WORDS,
    Phrase,
    Tag,
    is_plain,
    name_tag,
    tagged,
    usual_person,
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
    r"(?<!of )(?:S\.?L\.?P|P\.? ?[ASL]|S\.?C|L\.?[CP]|Pc)(?=\.?$)|P\.A(?=\. )",
    r"(?i:(?:an? )?prof[\w']*\.? (?:1 |law |legal )?(?:corp|ass)\w*|(?:^|a )law corp\w*)",
    r"(?:[Aa] )?Limited Liability .*",
)
_SUFFIX = re.compile(rf"(?<![^ .])(?=[ACELPRSap])(?:{'|'.join(_SUFFIXES)})(?![\w'&])\.?")
# Ohio's firms are "Roe, Doe & Poe Co., L.P.A.", and no companies.
_COMPANY_OF_LAWYERS = re.compile(r" Co\.?(?=, L\.? ?P\.? ?A\b)")
_TITLE = re.compile(
    r"[EePpOo](?<!\w.)(?i:(?<=e)sq(?:uire)?\b\.?|(?<=p)(?:hv|ro hac vice|ro se)\b|(?<=o)f counsel)"
)
_ZIP = re.compile(r" \d{5}(?:-\d{4})?\.?$")
_CITY_AT_END = re.compile(rf" ({'|'.join(map(re.escape, CITY_STATES))})$")
_USUAL_SUFFIXES = {word: (Phrase("suffix", word),) for word in ("LLP", "LLC", "PLLC", "PC", "PLC")}
_USUAL_FIRM = re.compile(
    r"(?:The )?(?:Law Offices? of (?:_ ?)+|(?:_ )+(?:Law (?:Firm|Group|Offices?)|& Associates))"
)
# Two capitals that are no suffix or title. No name is so short, and a state often is.
_MISREAD_STATE = re.compile(r"(?!P[CS]|L[CP]|I[IVP]|TV|JD|JR|SR|US|CO|BY)[A-Z]{2}")
_DOUBLE_BARREL = re.compile(r" - (?=([A-Z][a-z]+)(?:,|$))")
_QUARTERS = [[word] for word in ("North", "South", "East", "West")]
_TOO_LONG = "\n"
_JOINT = re.compile(r" (of|and|with|&) ")


def phrases_of(text: str) -> list[Phrase]:
    """The phrases of a cleaned stretch of text, in order."""
    text = _STOP.sub(_stop_or_comma, text)
    if " Co" in text:
        text = _COMPANY_OF_LAWYERS.sub("", text)
    if " - " in text:
        text = _DOUBLE_BARREL.sub(_hyphen_or_comma, text).replace(" - ", ",")
    text = text.replace(";", ",").replace(":", ",").replace("(", ",").replace(")", ",")
    if "by" in text or "By" in text or "BY" in text:
        text = _BY.sub(",", text)
    pieces = text.split(",")
    if len(text) > MAX_PHRASE and max(map(len, pieces)) > MAX_PHRASE:
        pieces = [piece if len(piece) <= MAX_PHRASE else _TOO_LONG for piece in pieces]
    return list(chain.from_iterable(map(_read, pieces)))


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


def _hyphen_or_comma(dash: re.Match[str]) -> str:
    """A dash after a lawyer's name is a hyphen in it: "Ann Lee - Roe, Boston"."""
    before = dash.string[max(0, dash.start() - 60) : dash.start()].rpartition(",")[2]
    return "-" if usual_person(before) and is_plain(dash[1]) else ","


@memo
def _read(piece: str) -> tuple[Phrase, ...]:
    """One piece between commas. It holds several phrases where a comma is missing."""
    # Most pieces are lawyers' or partners' names, and need none of the searches below.
    if person := usual_person(piece):
        return (person,)
    if piece == _TOO_LONG:
        return (Phrase("other", ""),)
    if not piece.endswith(".") and (usual := _usual_names(piece)):
        return usual
    piece = _PROSE.sub("", piece).strip(" -/'")
    terms = terms_of(piece)
    bare = letters(piece)
    if not bare:
        return (Phrase("address", piece),) if NUMBER.search(piece) else ()
    if bare in STATE_CODES or bare in COUNTRIES or _MISREAD_STATE.fullmatch(piece):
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


def _usual_names(piece: str) -> tuple[Phrase, ...]:
    """Read "Roe Doe", "Roe Doe & Poe" or "Roe Law Firm", with or without a usual suffix."""
    words = piece.split()
    suffix = _USUAL_SUFFIXES.get(words[-1], ()) if len(words) > 1 else ()
    names = words[:-1] if suffix else words
    unusual = list(filterfalse(is_plain, names))
    tag: Tag
    if not unusual and len(names) > 1:
        tag = name_tag(names)
    elif not unusual and names and len(names[0]) > 3 and letters(names[0]) not in PLACE_NAMES:
        tag = "surname"
    elif unusual == ["&"] and len(names) > 2 and names[-2] == "&" and "." not in piece:
        tag = "partners"
    elif _USUAL_FIRM.fullmatch(" ".join([word if word in unusual else "_" for word in names])):
        tag = "firm"
    else:
        return ()
    return (Phrase(tag, " ".join(names)), *suffix)


def _around_a_mark(piece: str) -> tuple[Phrase, ...]:
    """Cut at a suffix or a title: "Roe & Doe LLP Denver"."""
    found = _SUFFIX.search(piece) or _TITLE.search(piece)
    if not found:
        return ()
    before, after = piece[: found.start()], piece[found.end() :]
    # "P.C. Smith" opens with initials, and "P.C. Boston" does not.
    if after and not before and len(letters(found[0])) == 2 and after.strip() not in CITY_STATES:
        return ()
    mark = Phrase("suffix" if found.re is _SUFFIX else "title", found[0])
    return (*_read(before), mark, *_read(after))


def _before_a_place(piece: str, terms: list[str]) -> tuple[Phrase, ...]:
    """Cut "Boston MA 02110" and "Attorney General's Office San Francisco"."""
    head, _, last = _ZIP.sub("", piece).rpartition(" ")
    is_city = head in CITY_STATES or (
        last in STATE_NAMES
        and last not in ("PA", "SC", "CO")
        and not piece.isupper()
        and " " not in head
        and is_plain(head)
    )
    if letters(last) in STATE_CODES and (is_city or (head and _ZIP.search(piece))):
        return (*_read(head), *_read(last))
    city = terms[-1] in PLACE_WORDS and piece not in CITY_STATES and _CITY_AT_END.search(piece)
    if city:
        before = piece[: city.start()].split()
        # One word may be a partner's name: "Roe Phoenix".
        is_place = " " in city[1] or (len(before) > 2 and city[1] != "Washington")
        is_place = is_place and before not in _QUARTERS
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
    if joint == "and" and letters(before) in STATE_CODES and people.is_person(after.split()):
        return True
    if whole.tag != "partners" or joint == "&":
        return False
    if joint == "of":
        return "&" not in before
    # No firm writes both "and" and "&".
    return " " in before and (" & " in after or _is_a_lawyer(after))


def _is_a_lawyer(text: str) -> bool:
    return (
        " " in text
        and people.is_person(text.split())
        and tagged(text, terms_of(text)).tag == "person"
    )
