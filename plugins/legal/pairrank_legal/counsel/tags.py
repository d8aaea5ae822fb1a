"""What one phrase of a line could be, when it is read alone."""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from pairrank_legal.counsel import people
from pairrank_legal.counsel.buildings import BUILDING_WORDS, is_building
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.memo import memo
from pairrank_legal.counsel.offices import NON_PROFIT, OFFICE_WORDS, office_kind
from pairrank_legal.counsel.people import GIVEN_NAMES, LARGE_FIRMS
from pairrank_legal.counsel.places import CITY_STATES, PLACE_WORDS
from pairrank_legal.counsel.roles import ROLE_OPENINGS, role_of
from pairrank_legal.counsel.terms import Vocabulary, spellings_of, term_of, terms_of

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
    """``detail`` is an office's kind, a place's postal code, or a usual name as evidence."""

    tag: Tag
    text: str
    detail: str = ""


FIRM_WORDS = Vocabulary("""
    law, lawfirm, firm, legal, associates, lawyers, partners, group, bufete, attorneys at law,
    et al, & co, & company
""")
TITLE_WORDS = frozenset(
    terms_of("""
    Jr Sr I II III IV V Esq Esquire Esquires PHV pro hac vice se per of co counsel lead local trial
    special liaison senior staff supervising managing attorney and counselor counsellor counselors
    at law govt CJA PhD admitted partner et al to be noticed executive litigation director chief
    pending email mail Prof solo sole practitioner advocate inactive JD PharmD CPA LLM retired
    """)
)
NUMBER = re.compile(r"(?<![\w-])\d+(?:st|nd|rd|th|[A-Za-z])?\b")

_POST = Vocabulary("assistant, deputy, associate, acting, AUSA, SAUSA, AAG, trial attorney")
_BUILDING = Vocabulary("""
    suite, ste, floor, box, plaza, building, bldg, tower, towers, avenue, ave, boulevard, blvd,
    square, courthouse, centre, center, station, NW, SW, fax, one, two, three, four, five, six,
    seven, ten
""")
_INC = frozenset({"inc", "co", "corporation", "na", "fsb"})
_KEY_WORDS = OFFICE_WORDS.union(
    *(vocabulary.first_words for vocabulary in (FIRM_WORDS, _POST, _BUILDING)),
    *(PLACE_WORDS, TITLE_WORDS, BUILDING_WORDS, _INC),
    ("ltd", "chtd", "chartered", "esqs", "llp", "llc", "pllc", "pc", "with", "all", "mr", "ms"),
)
_KEY_SPELLINGS = spellings_of(_KEY_WORDS)
_USUAL_NAME = re.compile(
    r" ?(?:[A-Z][a-z]++ (?:[A-Z]\. |[A-Z][a-z]++ )?|[A-OQ-Z]\. [A-Z][a-z]++ )"
    r"(?:Mc(?=[A-Z])|(?!Mcl|Jr|Sr))[A-Z][a-z]++"
)
_PLAIN_WORD = re.compile(r"[A-Z](?:[^\WA-Z\d][\w-]*|'\w+)")
_PLAIN_INITIAL = re.compile(r"[A-OQ-Z]\.")  # "P. C." may be a suffix
_KEEPS_ITS_STOP = re.compile(r"\b(?:\w|Jr|Sr|Inc|Co|Corp|Assoc|Dept)\.$")
_SMALL_WORDS = frozenset({"of", "the", "de", "la", "del", "van", "von", "der", "at", "in"})


def usual_person(piece: str) -> Phrase | None:
    """The phrase, if the piece is a lawyer's name of the commonest form. Most pieces are."""
    if _USUAL_NAME.fullmatch(piece) is None:
        return None
    words = piece.lower().split()
    first, second, last = words[0], words[1], words[-1]
    if last[:4] in ROLE_OPENINGS or not _KEY_SPELLINGS.isdisjoint(words):
        return None
    if "." not in piece and (first not in GIVEN_NAMES or first + second in LARGE_FIRMS):
        return None
    key = f"lawyer:{second if first[1] == '.' else first} {last}"
    return tuple.__new__(Phrase, ("person", piece.strip(), key))


@memo
def is_plain(word: str) -> bool:
    """Whether the word is an initial, or a capitalised word that no rule looks for."""
    if word.isalpha() and word.istitle() and word.isascii() and len(word) > 1:
        term = word.lower()
        return term not in _KEY_SPELLINGS and term[:4] not in ROLE_OPENINGS
    if _PLAIN_WORD.fullmatch(word) is None:
        return _PLAIN_INITIAL.fullmatch(word) is not None
    terms = terms_of(word) if "-" in word else [term_of(word)]
    return _KEY_WORDS.isdisjoint(terms) and terms[0][:4] not in ROLE_OPENINGS


def name_tag(words: list[str]) -> Tag:
    """The tag of words that are all proper names."""
    if people.is_person(words):
        return "person"
    return "surname" if people.is_one_surname(words) else "names"


def tagged(piece: str, terms: list[str]) -> Phrase:
    """The piece as one phrase, given its `terms_of`, of which there must be some."""
    words = piece.split()
    name = piece if _KEEPS_ITS_STOP.search(piece[-7:]) else piece.rstrip(". ")
    if len(terms) == 1 and terms[0] in _INC:
        return Phrase("inc", name)
    if name in CITY_STATES:
        return Phrase("city", name, CITY_STATES[name])
    if piece[0].isdigit() or "courthouse" in terms:
        return Phrase("address", name)
    if len(words) == 3 and people.is_initial(words[1]) and _may_be_first_name(words[0]):
        return Phrase("person", name)  # whatever the surname: Law, Branch, Bank
    if not BUILDING_WORDS.isdisjoint(terms) and _is_a_building(name, terms):
        return Phrase("address", name)
    kind = office_kind(terms)
    if kind and not _is_office_of_a_person(words, terms):
        return Phrase("post" if _POST.found_in(terms) else "office", name, kind)
    if kind or FIRM_WORDS.found_in(terms):
        return Phrase("firm", name)
    if NUMBER.search(piece) or (_BUILDING.found_in(terms) and "and" not in terms):
        return Phrase("address", name)
    if (
        _POST.found_in(terms)
        or role_of(terms[terms[0] == "the" and len(terms) > 1])
        or role_of(terms[-1])
    ):
        return Phrase("other", name)
    if "of" in terms[1:-1] and "&" not in piece:  # Friends of the River
        return (
            Phrase("office", name, NON_PROFIT) if "attorney" not in terms else Phrase("title", name)
        )
    if "and" in terms or "y" in words or "&" in piece or "+" in piece:
        return Phrase("partners", name)
    if sum(word.islower() and word not in _SMALL_WORDS for word in words) > 1:
        return Phrase("other", name)
    if len(letters(name)) == 1 or terms[-1] in ("counsel", "attorney", "director", "committee"):
        return Phrase("title", name)
    return Phrase(name_tag(words), name)


def _is_a_building(name: str, terms: list[str]) -> bool:
    is_counsel = "and" in terms or FIRM_WORDS.found_in(terms) or people.is_person(name.split())
    return not is_counsel and is_building(name)


def _may_be_first_name(word: str) -> bool:
    return people.is_given_name(word) or (word.isalpha() and is_plain(word))


def _is_office_of_a_person(words: list[str], terms: list[str]) -> bool:
    """True of "Office of James H. Kerr", which is a private practice."""
    if terms[:2] != ["office", "of"]:
        return False
    return people.is_person(words[2:]) and not office_kind(terms[2:])
