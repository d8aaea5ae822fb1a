"""Cutting a line into phrases, and saying what each could be when read alone."""

from __future__ import annotations

import enum
import re
from functools import lru_cache
from typing import NamedTuple

from pairrank_legal.counsel import people
from pairrank_legal.counsel.cleaning import fold, letters
from pairrank_legal.counsel.offices import office_kind
from pairrank_legal.counsel.places import CITY_STATES, COUNTRIES, STATE_CODES
from pairrank_legal.counsel.roles import role_of

#: No name is longer. The bound keeps the work on each phrase constant.
MAX_PHRASE = 200


class Tag(enum.Enum):
    """What a phrase is."""

    PERSON = "John A. Smith"
    SURNAME = "Smith"
    NAMES = "Smith Jones"  # partners, or a person with a rare first name
    PARTNERS = "Smith & Jones"
    FIRM = "Smith Law Firm"
    SUFFIX = "LLP"
    INC = "Inc."
    OFFICE = "Department of Justice"
    POST = "Assistant City Attorney"
    TITLE = "Esq."
    ADDRESS = "12 Main Street"
    CITY = "Boston"
    STATE = "MA"
    OTHER = "argued the cause"


class Phrase(NamedTuple):
    """``detail`` is an office's kind or a state's postal code."""

    tag: Tag
    text: str
    detail: str = ""


_ABBREVIATIONS = (
    "Dept Asst Atty Attys Corp Bros Assoc Govt Comm Admin Dist Chas Thos Natl Serv Prof"
)
_BREAK = re.compile(
    r"[,;:()]| - | [Bb][Yy]\b|\.(?<=[a-z]{3}\.)"
    + "".join(rf"(?<!{word}\.)" for word in _ABBREVIATIONS.split())
    + r" (?!Office|of )"
)
_LEAD_IN = re.compile(
    r"(?:(?:and|with|by|of counsel|all|both|of|from|appearances?|messrs|mr|ms|mrs|also"
    r"|the (?:law )?firm of(?=.*&))\b\.? ?|[-./&+' ])+",
    re.IGNORECASE,
)
_PROSE = re.compile(
    r" (?:argued|appeared|appearing|was|were|who|with whom|on (?:the )?briefs?|entered|filed)\b.*"
    r"|^With .{0,20} briefs? (?:was|were) "
)
_SUFFIX = re.compile(
    r"(?<![\w.'&])(?:(?:Co\.? ?)?L\.? ?P\.?A|(?:A ?\.? ?)?[PR]?\.? ?L\.? ?L\.? ?L?\.?[PC]|Ll[pc]|Pllc"
    r"|A?\.?P\.? ?L?\.? ?C|P\.? ?S\.? ?C|P\.? ?L\.? ?L|Ltd|LTD|Chtd|CHTD|Chartered|Esqs|ESQS|ALC"
    r"|(?:P\.? ?[ASL]|S\.?C|L\.?[CP]|Pc)(?=\.?$)|P\.A(?=\. )"
    r"|(?i:(?:an? )?(?:prof\w*\.? (?:law |legal )?(?:corp|ass)\w*|law corp\w*(?=\.?$)(?<!\w law corporation))))"
    r"(?![\w'&])\.?"
)
_TITLE = re.compile(
    r"(?:jr|sr|i{1,3}|iv|v|esq\w*|phv|prohac\w*|(?:of|co|lead|local|trial|special|liaison)?counsel"
    r"|(?:lead|trial|senior|staff|supervising|managing)?att(?:orne)?ys?(?:(?:and)?counsell?ors?)?"
    r"(?:atlaw)?|counsell?ors?atlaw|govt|cja|phd|pro(?:se|per)|admitted\w*|argued|partner|etal"
    r"|attorneytobenoticed|(?:executive|legal|litigation)?director\w*|chief|deputy|pending|as{2}t)+"
)
_TRAILING_TITLE = re.compile(
    r"(?<!^) (?i:esq(?:uire)?\b\.?|phv\b|pro hac vice|of counsel|pro se\b)|^(?i:esq(?:uire)?)\b\.? "
)
_POST = re.compile(
    r"(?:\b(?:acting|special|sp|senior|sr|first|chief|principal) )*"
    r"\b(?:assistants?|ass'?ts?|deputy|associate|ausa|sausa)\b"
)
_ADDRESS = re.compile(
    r"(?<![\w-])\d+(?:st|nd|rd|th|[a-z])?\b|\b(?:suite|ste|floor|p\.? ?o\.? box)\b"
    r"|^(?:one|two|three|four|five|six|seven|eight|nine|ten) "
    r"| (?:plaza|building|bldg|towers?|avenue|ave|boulevard|blvd|square|courthouse|centre|station)\.?$"
    r"|^[ns]\.? ?w\.?$|@|\bfax\b"
)
_FIRM_WORD = re.compile(
    r"\b(?:law(?<!at law)(?<!at-law)|firm|legal|associates|assocs?|lawyers|partners|group|bufete"
    r"|attorneys|att(?:orne)?y at law|lawfirm|et\.? al|(?:&|and) co(?:mpany)?)\b"
)
_JOINT = re.compile(r" (?:&|\+|and|And|AND|y) |(?<=[A-Z])&(?=[A-Z])|\+")
_ZIP = re.compile(r" \d{5}(?:-\d{4})?\.?$")
_CITY_AT_END = re.compile(rf"(?<! of)(?<! for) ({'|'.join(map(re.escape, CITY_STATES))})$")
_SMALL_WORDS = frozenset(["of", "the", "de", "la", "del", "van", "von", "der", "at", "in", "d"])


def phrases_of(text: str) -> list[Phrase]:
    """The phrases of a cleaned stretch of text, in order."""
    pieces = (piece.strip() for piece in _BREAK.split(text))
    return [
        phrase
        for piece in pieces
        for phrase in (_read(piece) if len(piece) <= MAX_PHRASE else [Phrase(Tag.OTHER, "")])
    ]


@lru_cache(maxsize=1 << 16)
def _read(piece: str) -> tuple[Phrase, ...]:
    """One piece between commas. It holds several phrases where a comma is missing."""
    piece = _PROSE.sub("", piece).strip(" -/'")
    if state := STATE_CODES.get(letters(piece) if len(_ZIP.sub("", piece)) < 25 else ""):
        return (Phrase(Tag.STATE, _ZIP.sub("", piece), state),)
    if lead := _LEAD_IN.match(piece):
        rest = piece[lead.end() :]
        if lead[0].lower() == "and " and people.is_one_surname(rest.split()):
            return (Phrase(Tag.PARTNERS, piece.rstrip(".")),)
        return _read(rest) if rest else (Phrase(Tag.TITLE, piece),)
    if not letters(piece):
        return (Phrase(Tag.ADDRESS, piece),) if any(map(str.isdigit, piece)) else ()
    if _TITLE.fullmatch(letters(piece)[:40]):
        return (Phrase(Tag.TITLE, piece),)
    if found := _SUFFIX.search(piece):
        before, after = piece[: found.start()], piece[found.end() :]
        # "P.C. Smith" opens with initials.
        if before or not after or "L" in found[0]:
            return (*_read(before.strip()), Phrase(Tag.SUFFIX, found[0]), *_read(after.strip()))
    if found := _TRAILING_TITLE.search(piece):
        before, after = piece[: found.start()], piece[found.end() :]
        return (*_read(before), Phrase(Tag.TITLE, found[0].strip()), *_read(after.strip()))
    for cut in _cuts(piece):
        return (*_read(piece[: cut[0]]), *_read(piece[cut[1] :]))
    return (_tagged(piece),)


def _cuts(piece: str) -> list[tuple[int, int]]:
    """Where the piece runs two phrases together."""
    words = _ZIP.sub("", piece).split()
    last = words[-1].replace(".", "")
    if len(words) > 1 and len(last) == 2 and last.isupper() and last.lower() in STATE_CODES:
        if " ".join(words[:-1]) in CITY_STATES or _ZIP.search(piece):
            return [(piece.rindex(words[-1]) - 1, piece.rindex(words[-1]))]
    if (city := _CITY_AT_END.search(piece)) and city[1] not in ("Washington", "Dallas"):
        if piece not in CITY_STATES and not re.search(
            r"(?i)\b(?:of|for)( \w+)?$", piece[: city.start()]
        ):
            return [(city.start(), city.start(1))]
    cuts = []
    for joint in re.finditer(r" (?:of|and|with|&) ", piece):
        before, after = piece[: joint.start()], piece[joint.end() :]
        if _is_only_a_person(before) and (
            joint[0] in (" of ", " with ") or _is_lawyer(before, after)
        ):
            cuts.append(joint.span())
    return cuts


def _is_lawyer(before: str, after: str) -> bool:
    """Whether "before and after" lists a lawyer and someone else, rather than naming one firm."""
    words = after.split()
    return people.is_person(words[:3]) or (
        len(words) > 1
        and any(map(people.is_initial, before.split()))
        and not _FIRM_WORD.search(fold(after))
    )


def _is_only_a_person(text: str) -> bool:
    return _tagged(text).tag is Tag.PERSON


def _tagged(piece: str) -> Phrase:
    folded, words = fold(piece), piece.split()
    name = (
        piece
        if re.search(r"\b(?:\w|Jr|Sr|Inc|Co|Corp|Assoc|Dept)\.$", piece)
        else piece.rstrip(". ")
    )
    if letters(piece) in ("inc", "co", "corp", "incorporated", "na", "fsb"):
        return Phrase(Tag.INC, name)
    if letters(piece) in COUNTRIES:
        return Phrase(Tag.STATE, name)
    if name in CITY_STATES:
        return Phrase(Tag.CITY, name, CITY_STATES[name])
    kind = office_kind(folded)
    if _ADDRESS.search(folded) and not (kind and piece[0].isalpha() and "courthouse" not in folded):
        return Phrase(Tag.ADDRESS, name)
    if kind and not _is_named_after_a_person(words):
        return Phrase(Tag.POST if _POST.search(folded) else Tag.OFFICE, name, kind)
    if _POST.match(folded) or role_of(letters(words[0])) or role_of(letters(words[-1])):
        return Phrase(Tag.OTHER, name)
    if kind or _FIRM_WORD.search(folded):
        if not (letters(words[-1]) == "law" and len(words) == 3 and people.is_initial(words[1])):
            return Phrase(Tag.FIRM, name)
    if _JOINT.search(piece):
        return Phrase(Tag.PARTNERS, name)
    if sum(word.islower() and word not in _SMALL_WORDS for word in words) > 1:
        return Phrase(Tag.OTHER, name)
    if people.is_one_surname(words):
        return Phrase(Tag.SURNAME if len(letters(name)) > 1 else Tag.TITLE, name)
    return Phrase(Tag.PERSON if people.is_person(words) else Tag.NAMES, name)


def _is_named_after_a_person(words: list[str]) -> bool:
    """True of "Office of James H. Kerr", which is a private practice."""
    return (
        [word.lower().rstrip("s") for word in words[:2]] == ["office", "of"]
        and people.is_person(words[2:])
        and office_kind(fold(" ".join(words[2:]))) is None
    )
