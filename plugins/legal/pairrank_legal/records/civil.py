"""Telling lawsuits from prosecutions, which the reporters print side by side."""

from __future__ import annotations

import re

from pairrank_legal.records.cases import Case
from pairrank_legal.records.docket_numbers import docket_kinds

_OPENING = 6000
_PROSECUTOR = re.compile(
    r"\W*(?:the )?(?:united states|u\. ?s\.|usa\b|people\b|government of|state of|commonwealth)",
    re.IGNORECASE,
)
_ON_BEHALF = re.compile(r"\bex rel\b|\buse (?:and benefit )?of\b", re.IGNORECASE)
_INVESTIGATION = re.compile(
    r"grand jury|search warrant|warrant to search|\bsearch of\b|extradition"
    r"|pen register|application of the u",
    re.IGNORECASE,
)
_CRIME_WORDS = re.compile(
    r"\b(?:indict|suppress|sentenc|guilty|convict|acquitt|arraign|grand jury|prosecution"
    r"|criminal|misdemeanor|felon|bail\b|probation|search warrant|charged? with|information charg)",
    re.IGNORECASE,
)
_SUIT_WORDS = re.compile(
    r"\b(?:civil|summary judgment|injunct|enjoin|forfeit|condemn|libel|damages|to recover"
    r"|this (?:action|suit)|consent decree|plaintiff|claimant|complaint)",
    re.IGNORECASE,
)
_THE_STATE = re.compile(
    r"\W*(?:the )?(?:united states(?: of america)?|u\. ?s\.(?: ?a\.)?|(?:people|state|commonwealth|"
    r"territory|government)(?: of [a-z ʻ'’‘]+)?)\W*(?:$|,|\(|(?:plaintiff|respond|appell))",
    re.IGNORECASE,
)
_CLAIM_WORDS = re.compile(r"\b(?:tax(?:es|payer)|refund|contract|compensation|negligen)", re.I)
_CRIMINAL_NUMBER = re.compile(r"(?<![a-z])(?:cr|crim|criminal|cacr|ka)(?![a-z])", re.IGNORECASE)
_CONVICTION = re.compile(r"convicted of|found guilty|plea(?:de)?d guilty|delinquen(?:cy|t child)")


def is_civil(case: Case) -> bool:
    """Whether a case is civil: by its docket line where that says, else by caption and opening."""
    if case.is_appeal:
        return _is_civil_appeal(case)
    kinds = docket_kinds(case.docket) - {"other"}
    if len(kinds) == 1:
        return "civil" in kinds
    parties = case.parties
    if parties is None:
        return not _INVESTIGATION.search(case.caption)
    if not _PROSECUTOR.match(parties[0]) or _ON_BEHALF.search(parties[0]):
        return True
    # The United States also sues: for taxes, for land, to enforce civil rights.
    opening = case.text[:_OPENING]
    return len(_SUIT_WORDS.findall(opening)) > len(_CRIME_WORDS.findall(opening))


def _is_civil_appeal(case: Case) -> bool:
    """On appeal the prosecutor can stand on either side of the caption, and a city can be one."""
    if "criminal" in case.court.lower() or _CRIMINAL_NUMBER.search(case.docket):
        return False
    parties = case.parties
    if parties is None and _INVESTIGATION.search(case.caption):
        return False
    opening = case.text[:_OPENING]
    if not any(_THE_STATE.match(side) and not _ON_BEHALF.search(side) for side in parties or ()):
        local = parties is None or re.match(r"(?i)\W*(?:the )?(?:city|village|town)", parties[0])
        if not (local and _CONVICTION.search(opening, 0, 1000)):
            return True
    return len(_SUIT_WORDS.findall(opening)) + len(_CLAIM_WORDS.findall(opening)) > 2 * len(
        _CRIME_WORDS.findall(opening)
    )
