"""Cutting a line into phrases, and saying what each could be when read alone."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import OFFICE_WORDS, office_kind
from pairrank_legal.counsel.places import CITY_STATES, COUNTRIES, STATE_CODES
from pairrank_legal.counsel.roles import role_of
from pairrank_legal.counsel.terms import Vocabulary, term_of, terms_of

#: No name is longer. The bound keeps the work on each phrase constant.
MAX_PHRASE = 200

Tag = Literal[
    "person",  # John A. Smith
    "surname",  # Smith
    "names",  # Smith Jones: partners, or a person with a rare first name
    "partners",  # Smith & Jones
    "firm",  # Smith Law Firm
    "suffix",  # LLP
    "inc",  # Inc.
    "office",  # Department of Justice
    "post",  # Assistant City Attorney
    "title",  # Esq.
    "address",  # 12 Main Street
    "city",  # Boston
    "state",  # MA
    "other",  # argued the cause
]


class Phrase(NamedTuple):
    """``detail`` is an office's kind or a place's postal code."""

    tag: Tag
    text: str
    detail: str = ""


_FIRM = Vocabulary("""
    law, lawfirm, firm, legal, associates, lawyers, partners, group, bufete, attorneys at law, et al,
    & co, & company
""")
_POST = Vocabulary("assistant, deputy, associate, acting, AUSA, SAUSA, trial attorney")
_BUILDING = Vocabulary("""
    suite, ste, floor, box, plaza, building, bldg, tower, towers, avenue, ave, boulevard, blvd, square,
    courthouse, centre, center, station, NW, SW, fax, one, two, three, four, five, six, seven, ten
""")
_TITLE_WORDS = frozenset(
    terms_of("""
    Jr Sr I II III IV V Esq Esquire PHV pro hac vice se per of co counsel lead local trial special
    liaison senior staff supervising managing attorney and counselor counsellor counselors at law
    govt CJA PhD admitted partner et al to be noticed executive litigation director chief pending
    """)
)
_INC = frozenset({"inc", "co", "corporation", "na", "fsb"})
_CITY_ENDS = frozenset(term_of(city.split()[-1]) for city in CITY_STATES)
_KEY_WORDS = OFFICE_WORDS.union(
    _FIRM.first_words,
    _POST.first_words,
    _BUILDING.first_words,
    _CITY_ENDS,
    _INC,
    _TITLE_WORDS,
    ("ltd", "chtd", "chartered", "esqs", "llp", "llc", "pllc", "pc", "with", "all", "mr", "ms"),
)

_ABBREVIATIONS = (
    "Dept Asst Atty Attys Corp Bros Assoc Govt Comm Admin Dist Chas Thos Natl Serv Prof"
)
# Breaks that are not commas.
_STOP = re.compile(
    r"\.(?<=[a-z]{3}\.)"
    + "".join(rf"(?<!{word}\.)" for word in _ABBREVIATIONS.split())
    + r" (?!Office|of )"
)
_BREAK = re.compile(r"[;:()]|-(?<= -) |[Bb](?<![^ ].)[Yy]\b")
_LEAD_IN = re.compile(
    r"(?:(?:and|with|of counsel|all|both|of|from|appearances?|messrs|mr|ms|mrs|also"
    r"|the (?:law )?firm of(?=.*&))\b(?!')\.? ?|[-./&+' ])+",
    re.IGNORECASE,
)
_PROSE = re.compile(
    r"(?:^| )(?:argued|appeared|appearing|was|were|who|on (?:the )?briefs?|entered|filed)\b.*"
)
_BRIEF = re.compile(r"[Ww]ith (?:\w+ ){1,4}briefs? (?:was|were) |with whom ")
_SUFFIX = re.compile(
    r"(?<![^ .])(?:(?:Co\.? ?)?L\.? ?P\.?A|(?:A ?\.? ?)?[PR]?\.? ?L\.? ?L\.? ?L?\.?[PC]|Ll[pc]|Pllc"
    r"|A?\.?P\.? ?L?\.? ?C|P\.? ?S\.? ?C|P\.? ?L\.? ?L|Ltd|LTD|Chtd|CHTD|Chartered|Esqs|ESQS|ALC"
    r"|(?:P\.? ?[ASL]|S\.?C|L\.?[CP]|Pc)(?=\.?$)|P\.A(?=\. )"
    r"|(?i:(?:an? )?prof\w*\.? (?:law |legal )?(?:corp|ass)\w*|(?:^|a )law corp\w*))(?![\w'&])\.?"
)
_TITLE = re.compile(r"\b(?:esq(?:uire)?\b\.?|phv\b|pro hac vice|of counsel|pro se\b)", re.I)
_NUMBER = re.compile(r"(?<![\w-])\d+(?:st|nd|rd|th|[A-Za-z])?\b")
_ZIP = re.compile(r" \d{5}(?:-\d{4})?\.?$")
_CITY_AT_END = re.compile(rf" ({'|'.join(map(re.escape, CITY_STATES))})$")
_JOINT = re.compile(r" (?:of|and|with|&) ")
_KEEPS_ITS_STOP = re.compile(r"\b(?:\w|Jr|Sr|Inc|Co|Corp|Assoc|Dept)\.$")
_PLAIN_WORD = re.compile(r"[A-Z](?:\.|[^\WA-Z\d][\w-]*|'\w+)")
_SMALL_WORDS = frozenset({"of", "the", "de", "la", "del", "van", "von", "der", "at", "in"})


def phrases_of(text: str) -> list[Phrase]:
    """The phrases of a cleaned stretch of text, in order."""
    phrases: list[Phrase] = []
    for piece in _BREAK.sub(",", _STOP.sub(",", text)).split(","):
        phrases += _read(piece) if len(piece) <= MAX_PHRASE else [Phrase("other", "")]
    return phrases


@lru_cache(maxsize=1 << 17)
def _read(piece: str) -> tuple[Phrase, ...]:
    """One piece between commas. It holds several phrases where a comma is missing."""
    words = piece.split()
    # Most pieces are lawyers' names, and need none of the searches below.
    if len(words) > 1 and all(map(_is_plain, words)):
        return (Phrase("person" if people.is_person(words) else _bare_tag(words), " ".join(words)),)
    piece = _PROSE.sub("", _BRIEF.sub("", piece)).strip(" -/'")
    bare = letters(piece)
    if not bare:
        return (Phrase("address", piece),) if _NUMBER.search(piece) else ()
    if bare in STATE_CODES or bare in COUNTRIES:
        return (Phrase("state", _ZIP.sub("", piece), STATE_CODES.get(bare, "")),)
    if lead := _LEAD_IN.match(piece):
        rest = piece[lead.end() :]
        if lead[0].lower() == "and " and people.is_one_surname(rest.split()):
            return (Phrase("partners", piece.rstrip(".")),)
        return _read(rest) or (Phrase("title", piece),)
    terms = terms_of(piece)
    if _TITLE_WORDS.issuperset(terms) and terms not in (["law"], ["co"]):
        return (Phrase("title", piece),)
    return _parts(piece, terms) or (_tagged(piece, terms),)


@lru_cache(maxsize=1 << 17)
def _is_plain(word: str) -> bool:
    """Whether the word is an initial, or a capitalised word that no rule looks for."""
    if people.is_initial(word):
        return word not in ("P.", "P.C.", "P.A.", "P.S.", "P.L.", "L.C.", "S.C.") and len(word) < 3
    terms = terms_of(word)
    return (
        _PLAIN_WORD.fullmatch(word) is not None
        and _KEY_WORDS.isdisjoint(terms)
        and not any(role_of(term) or term in _STATE_ENDS for term in terms)
    )


_STATE_ENDS = frozenset(
    terms_of("Hampshire Jersey Mexico Carolina Dakota Island Islands Virginia Rico Kingdom")
)


def _parts(piece: str, terms: list[str]) -> tuple[Phrase, ...]:
    """The phrases that the piece runs together, or nothing if it is a single one."""
    tag: Tag
    for tag, pattern in (("suffix", _SUFFIX), ("title", _TITLE)):
        if found := pattern.search(piece):
            before, after = piece[: found.start()], piece[found.end() :]
            # "P.C. Smith" opens with initials.
            if before or not after or len(letters(found[0])) > 2:
                return (*_read(before), Phrase(tag, found[0]), *_read(after))
    head, _, last = _ZIP.sub("", piece).rpartition(" ")
    if letters(last) in STATE_CODES and (head in CITY_STATES or (head and _ZIP.search(piece))):
        return (*_read(head), *_read(last))
    if (
        terms[-1] in _CITY_ENDS
        and piece not in CITY_STATES
        and (city := _CITY_AT_END.search(piece))
    ):
        before = piece[: city.start()]
        if city[1] != "Washington" and {"of", "for"}.isdisjoint(before.lower().split()[-2:]):
            return (*_read(before), *_read(city[1]))
    for joint in _JOINT.finditer(piece):
        before, after = piece[: joint.start()], piece[joint.end() :]
        if _is_a_lawyer(before) and (joint[0] in (" of ", " with ") or _is_another(before, after)):
            return (*_read(before), *_read(after))
    return ()


def _is_a_lawyer(text: str) -> bool:
    return people.is_person(text.split()) and _tagged(text, terms_of(text)).tag == "person"


def _is_another(lawyer: str, after: str) -> bool:
    """Whether what follows "<lawyer> and" is someone else, rather than the rest of a firm."""
    words = after.split()
    if people.is_person(words[:3]):
        return True
    has_initial = any(map(people.is_initial, lawyer.split()))
    return has_initial and len(words) > 1 and not _FIRM.found_in(terms_of(after))


def _tagged(piece: str, terms: list[str]) -> Phrase:
    words = piece.split()
    name = piece if _KEEPS_ITS_STOP.search(piece[-7:]) else piece.rstrip(". ")
    if len(terms) == 1 and terms[0] in _INC:
        return Phrase("inc", name)
    if name in CITY_STATES:
        return Phrase("city", name, CITY_STATES[name])
    kind, is_firm = office_kind(terms), _FIRM.found_in(terms)
    if piece[0].isdigit() or "courthouse" in terms:
        return Phrase("address", name)
    if kind and not _is_office_of_a_person(words, terms):
        return Phrase("post" if _POST.found_in(terms) else "office", name, kind)
    if kind or (is_firm and not (terms[-1] == "law" and people.is_initial(words[-2 % len(words)]))):
        return Phrase("firm", name)
    if _NUMBER.search(piece) or (_BUILDING.found_in(terms) and "and" not in terms):
        return Phrase("address", name)
    if _POST.found_in(terms) or role_of(terms[0]) or role_of(terms[-1]):
        return Phrase("other", name)
    if "and" in terms or "y" in words or "&" in piece or "+" in piece:
        return Phrase("partners", name)
    if sum(word.islower() and word not in _SMALL_WORDS for word in words) > 1:
        return Phrase("other", name)
    if len(letters(name)) == 1 or {"counsel", "attorney", "director"}.intersection(terms[-1:]):
        return Phrase("title", name)
    return Phrase("person" if people.is_person(words) else _bare_tag(words), name)


def _bare_tag(words: list[str]) -> Tag:
    return "surname" if people.is_one_surname(words) else "names"


def _is_office_of_a_person(words: list[str], terms: list[str]) -> bool:
    """True of "Office of James H. Kerr", which is a private practice."""
    return (
        terms[:2] == ["office", "of"] and people.is_person(words[2:]) and not office_kind(terms[2:])
    )
