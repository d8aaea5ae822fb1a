"""Cells that name each party before its firm, as in "Lee, Ann-Roe & Doe LLP; Lee, Bo-Pro Se"."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

_JOINED_HEADER = re.compile(r"(?i)(?:plaintiff|defendant|claimant|party)s? ?(?:&|and|/|\+) ?\w")
_PERSON_THEN_FIRM = re.compile(r"[^,&]+, [^,&\s-]+(?: [^,&\s-]+)?-(?:\S|$)")
_DASH = re.compile(r"[-–—]")
_MOST = 0.8


def names_parties(header: str, cells: Sequence[str]) -> bool:
    """Whether nearly all of a column's distinct cells are of this form."""
    parts = [part for cell in cells for part in _parts(cell)]
    looks = _DASH.search if _JOINED_HEADER.match(header) else _PERSON_THEN_FIRM.match
    return bool(parts) and sum(bool(looks(part)) for part in parts) >= _MOST * len(parts)


def without_parties(cells: Sequence[str]) -> list[tuple[str, int]]:
    """For each distinct cell, its firms between semicolons and its number of parties.

    Both names can hold hyphens. A firm is the longest ending that is the only one possible
    somewhere, or that follows several parties.
    """
    readings = {part: _readings(part) for cell in cells for part in _parts(cell)}
    parties: dict[str, set[str]] = defaultdict(set)
    for options in readings.values():
        for party, firm in options:
            parties[firm].add(party)
    sure = {options[0][1] for options in readings.values() if len(options) == 1}

    def read(part: str) -> tuple[str, str]:
        options = readings[part]
        known = (one for one in options if one[1] in sure or len(parties[one[1]]) > 1)
        return next(known, options[0])

    found = [[read(part) for part in _parts(cell)] for cell in cells]
    return [
        ("; ".join(dict.fromkeys(firm for _, firm in pairs if firm)), len(dict(pairs)))
        for pairs in found
    ]


def _parts(cell: str) -> list[str]:
    return [part.strip() for part in re.split(r"[;\n]", cell) if part.strip()]


def _readings(part: str) -> list[tuple[str, str]]:
    """A hyphen before the first comma lies within a surname, if another comes after it."""
    cuts = [dash.start() for dash in _DASH.finditer(part)]
    spaced = [cut for cut in cuts if part[cut - 1 : cut] == " "]
    cuts = spaced or [cut for cut in cuts if cut > part.find(",")] or cuts
    return [(part[:cut].strip(), part[cut + 1 :].strip()) for cut in cuts] or [(part, "")]
