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


def is_civil(case: Case) -> bool:
    """Whether a case is civil: by its docket line where that says, else by caption and opening."""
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
