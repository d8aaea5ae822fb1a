"""The Integrated Database's codes for the 94 districts, from the FJC's civil codebook."""

from __future__ import annotations

import functools
import re

_CODES = {
    "alabama": {"northern": "26", "middle": "27", "southern": "28"},
    "alaska": {"": "7-"},
    "arizona": {"": "70"},
    "arkansas": {"eastern": "60", "western": "61"},
    "california": {"northern": "71", "eastern": "72", "central": "73", "southern": "74"},
    "colorado": {"": "82"},
    "columbia": {"": "90"},
    "connecticut": {"": "05"},
    "delaware": {"": "11"},
    "florida": {"northern": "29", "middle": "3A", "southern": "3C"},
    "georgia": {"northern": "3E", "middle": "3G", "southern": "3J"},
    "guam": {"": "93"},
    "hawaii": {"": "75"},
    "idaho": {"": "76"},
    "illinois": {"northern": "52", "central": "53", "southern": "54"},
    "indiana": {"northern": "55", "southern": "56"},
    "iowa": {"northern": "62", "southern": "63"},
    "kansas": {"": "83"},
    "kentucky": {"eastern": "43", "western": "44"},
    "louisiana": {"western": "36", "eastern": "3L", "middle": "3N"},
    "maine": {"": "00"},
    "maryland": {"": "16"},
    "massachusetts": {"": "01"},
    "michigan": {"eastern": "45", "western": "46"},
    "minnesota": {"": "64"},
    "mississippi": {"northern": "37", "southern": "38"},
    "missouri": {"eastern": "65", "western": "66"},
    "montana": {"": "77"},
    "nebraska": {"": "67"},
    "nevada": {"": "78"},
    "new hampshire": {"": "02"},
    "new jersey": {"": "12"},
    "new mexico": {"": "84"},
    "new york": {"northern": "06", "eastern": "07", "southern": "08", "western": "09"},
    "north carolina": {"eastern": "17", "middle": "18", "western": "19"},
    "north dakota": {"": "68"},
    "northern mariana islands": {"": "94"},
    "ohio": {"northern": "47", "southern": "48"},
    "oklahoma": {"northern": "85", "eastern": "86", "western": "87"},
    "oregon": {"": "79"},
    "pennsylvania": {"eastern": "13", "middle": "14", "western": "15"},
    "puerto rico": {"": "04"},
    "rhode island": {"": "03"},
    "south carolina": {"": "20"},
    "south dakota": {"": "69"},
    "tennessee": {"eastern": "49", "middle": "50", "western": "51"},
    "texas": {"northern": "39", "eastern": "40", "southern": "41", "western": "42"},
    "utah": {"": "88"},
    "vermont": {"": "10"},
    "virgin islands": {"": "91"},
    "virginia": {"eastern": "22", "western": "23"},
    "washington": {"eastern": "80", "western": "81"},
    "west virginia": {"northern": "24", "southern": "25"},
    "wisconsin": {"eastern": "57", "western": "58"},
    "wyoming": {"": "89"},
}
_COURT = re.compile(
    r"(?:(northern|southern|eastern|western|middle|central) )?district of (?:the )?([a-z ]+)"
)


@functools.lru_cache(maxsize=1024)
def district_code(court: str) -> str | None:
    """The code for a name such as "United States District Court for the District of Maine"."""
    match = _COURT.search(" ".join(court.lower().split()))
    if match is None:
        return None
    return _CODES.get(match[2].strip(), {}).get(match[1] or "")
