"""A lawyer's contact block: its firm, city and mail domain. The rest of it goes no further."""

from __future__ import annotations

import re
from functools import lru_cache

import attrs

from pairrank_legal.counsel import without_suffix
from pairrank_legal.counsel.buildings import is_building
from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.people import lawyer_key
from pairrank_legal.counsel.places import STATE_CODES

_LONGEST_LINE = 200
_MAILBOX = re.compile(r"@([a-z0-9-]+(?:\.[a-z0-9-]+)+)")
_PUBLIC_MAIL = re.compile(
    r"(?:^|\.)(?:gmail|googlemail|yahoo|ymail|rocketmail|hotmail|outlook|live|msn|aol|aim|icloud|me"
    r"|mac|mail|email|gmx|zoho|proton|protonmail|pm|fastmail|pobox|comcast|verizon|att|sbcglobal"
    r"|bellsouth|pacbell|swbell|ameritech|snet|prodigy|cox|charter|earthlink|mindspring|netcom|juno"
    r"|netzero|netscape|optonline|optimum|rr|roadrunner|frontier|frontiernet|windstream|centurylink"
    r"|centurytel|embarqmail|qwest|qwestoffice|suddenlink|suddenlinkmail|mchsi|rcn|erols|cs|gci"
    r"|compuserve|adelphia|lawyer|justice)\.(?:com|net|me)$|\.edu$"
)
_CITY_LINE = re.compile(
    r"(?:^|,)\s*(?P<city>[^,]+?)\s*(?:,\s*(?P<state>[A-Za-z][A-Za-z. ]+?)"
    r"| (?P<code>[A-Z]{2})(?= +\d{5}))[ ,]*(?P<zip>\d{4,9}(?:-\d*)?)?$"
)
_STREET = (
    r"street|st|avenue|ave|boulevard|blvd|road|rd|drive|dr|parkway|pkwy|highway|hwy|plaza|plz"
    r"|square|building|bldg|towers?|floor|flr?|suite|ste|place|lane|way|circle|centre|courthouse"
)
_ADDRESS = re.compile(
    rf"^(?:\W*\d|(?:one|two|three|four|five|six|seven|eight|nine|ten)\s)|\b(?:{_STREET})\.?(?:,|$)"
    rf"|\b(?:{_STREET}),? [NS]\.?[EW]\b",
    re.IGNORECASE,
)
#: Where a name ends and an address, a number or a mailbox begins.
_PRIVATE = re.compile(
    r"(?<!\w)(?:(?:p\.? ?o\.? ?|post office )(?:box|drawer)"
    r"|(?:box|drawer|pob|pmb|pier|suite|ste|room|apt)\b\.?"
    r"(?= *(?:#|\d|\w\b))|(?:e-?mail|fax|tel|phone)\b|[(#+]?\d|www\.|http)|[^\s,(]*@"
    r"|[A-Za-z]-?\d{3}|, (?:one|two|three|four|five|ten) ",
    re.IGNORECASE,
)
_NO_FIRM = re.compile(
    r"^(?:(?:the )?(?:attorneys?|counsell?ors?|lawyer)(?: (?:and|&) counsell?ors?)?(?:.at.law)?"
    r"|(?:the )?law (?:offices?|firm)|solo? pract\w+|esq\w*|n/?a|none|unknown|retired|deceased"
    r"|(?:of|lead|local) counsel|partner|pro hac vice|phv|united sta\w*|usa)\W*$"
    r"|undeliverable|not admitted|see above|no longer|bar (?:status|no|number)|\binactive\b"
    r"|address (?:unknown|expired)|internal use|^designation|^attn|^\W*$",
    re.IGNORECASE,
)
_FIRM_MARK = re.compile(r"&|\b(?:law|legal|attorneys?|associates|counsel)\b", re.IGNORECASE)
_UNFINISHED = re.compile(r"(?:[,&]|\b(?:of|and|for|the))$", re.IGNORECASE)
_OFFICE_TAG = re.compile(
    r"\s*\([^)]*(?:\)|$)|\s+[-–]+.*|\s*[-–]+\s.*|(?<=LLP|LLC|\.P\.|\.C\.)[-/].*"
)
_AFTER_A_NAME = re.compile(r"\s*(?:[,(*]| - ).*|\s+(?:esq\.?|esquire|phv|govt)$", re.IGNORECASE)
_OWN_PRACTICE = re.compile(r"[ ,]+(?:esq\w*|attorneys?(?:.at.law)?)\W*$", re.IGNORECASE)
_STREET_IN_TEXT = re.compile(
    rf"\b\d[\d-]*\w? (?:[\w.']+ ){{1,4}}(?:{_STREET}|court|ct|terrace|trail)\b\.?|\S+@\S+\.\w+"
    r"|\(?\b\d{3}\)?[ .-]*\d{3}[ .-]\d{4}\b",
    re.IGNORECASE,
)


@attrs.frozen
class Contact:
    """What is kept of a block. Any part may be empty; a public provider's domain always is."""

    firm: str = ""
    city: str = ""
    state: str = ""
    domain: str = ""
    pro_se: bool = False

    @property
    def shows_a_practice(self) -> bool:
        """Whether the firm's name speaks of law or of partners, or it has its own mail domain."""
        return bool(self.firm and (self.domain or _FIRM_MARK.search(self.firm)))


@lru_cache(maxsize=1 << 15)
def read_contact(block: str, lawyer: str = "") -> Contact:
    """Read a lawyer's block. A litigant's own is marked, and nothing is kept of it."""
    lines = [" ".join(line.split()) for line in block.splitlines() if len(line) <= _LONGEST_LINE]
    if any(letters(line) == "prose" for line in lines):
        return Contact(pro_se=True)
    mailbox = _MAILBOX.search(block.lower())
    domain = mailbox[1] if mailbox and not _PUBLIC_MAIL.search(mailbox[1]) else ""
    places = [(row, place) for row, line in enumerate(lines) if (place := _place(line, row))]
    end, (city, state) = places[-1] if places else (len(lines), ("", ""))
    return Contact(_firm(lines[:end], lawyer, city), city, state, domain)


@lru_cache(maxsize=1 << 15)
def attorney_name(entry: str) -> str:
    """A lawyer's name without what clerks add to it, as in "Ann Lee , GOVT"."""
    name = " ".join(_public_part(entry[:_LONGEST_LINE]).split())
    surname, _, given = name.partition(", ")
    if " " not in surname and given:
        name = f"{_AFTER_A_NAME.sub('', given)} {surname}"
    return _AFTER_A_NAME.sub("", name)


def without_addresses(caption: str) -> str:
    """A caption without the street address or the number that a suit against property names."""
    return _STREET_IN_TEXT.sub("[withheld]", caption)


def _place(line: str, row: int) -> tuple[str, str] | None:
    found = _CITY_LINE.search(line) if "@" not in line else None
    if found is None or letters(state := found["state"] or found["code"]) not in STATE_CODES:
        return None
    # "Roe & Doe, PA" is a professional association.
    if not found["zip"] and (_FIRM_MARK.search(line) or (row < 2 and letters(state) in "pa sc")):
        return None
    street = re.search(rf"\d|\b(?:{_STREET})\b\.? ", found["city"][4:], re.IGNORECASE)
    return "" if street else found["city"], state


def _firm(lines: list[str], lawyer: str, city: str) -> str:
    """The first line above the address that names a firm or an office."""
    for row, line in enumerate(lines):
        line = re.sub(r"(?i)^c/o:? ", "", line)
        if _is_address(line) and re.search(r"\d", line):
            break
        if _NO_FIRM.search(line) or _is_address(line) or _is_own_name(line, lawyer):
            continue
        for following in lines[row + 1 : row + 3]:
            continues = _UNFINISHED.search(line) or following.startswith(("&", "and ", "of "))
            if not continues or _is_address(following):
                break
            line = f"{line} {following}"
        name = without_suffix(_OFFICE_TAG.sub("", _public_part(line))).strip(" ,-*")
        if city:
            name = re.sub(rf"(?i)(?:-|, ){re.escape(city)}$", "", name)
        if len(letters(name)) > 1 and not _NO_FIRM.search(name):
            return name
    return ""


@lru_cache(maxsize=1 << 14)
def _is_address(line: str) -> bool:
    name = _public_part(line)
    if not name:
        return True
    is_firm = _FIRM_MARK.search(name) or without_suffix(name) != name
    return not is_firm and (_ADDRESS.search(name) is not None or is_building(name))


def _is_own_name(line: str, lawyer: str) -> bool:
    """ "Ann Lee, Esq." names no firm, as "Ann Lee, P.C." does."""
    name = _OWN_PRACTICE.sub("", line)
    return bool(lawyer) and not _FIRM_MARK.search(name) and lawyer_key(name) == lawyer_key(lawyer)


@lru_cache(maxsize=1 << 14)
def _public_part(line: str) -> str:
    found = _PRIVATE.search(line)
    return line[: found.start()].rstrip(" ,(-") if found else line
