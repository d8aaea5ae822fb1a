"""The 94 federal districts: their names, and their codes in the FJC's civil codebook."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator

import attrs

# A state's name, postal code and abbreviation in citations, then the code of each district.
_STATES = """
    Alabama, AL, Ala., N 26, M 27, S 28; Alaska, AK, Alaska, 7-; Arizona, AZ, Ariz., 70;
    Arkansas, AR, Ark., E 60, W 61; California, CA, Cal., N 71, E 72, C 73, S 74;
    Colorado, CO, Colo., 82; Columbia, DC, D.C., 90; Connecticut, CT, Conn., 05;
    Delaware, DE, Del., 11; Florida, FL, Fla., N 29, M 3A, S 3C; Georgia, GA, Ga., N 3E, M 3G, S 3J;
    Guam, GU, Guam, 93; Hawaii, HI, Haw., 75; Idaho, ID, Idaho, 76;
    Illinois, IL, Ill., N 52, C 53, S 54; Indiana, IN, Ind., N 55, S 56; Iowa, IA, Iowa, N 62, S 63;
    Kansas, KS, Kan., 83; Kentucky, KY, Ky., E 43, W 44; Louisiana, LA, La., W 36, E 3L, M 3N;
    Maine, ME, Me., 00; Maryland, MD, Md., 16; Massachusetts, MA, Mass., 01;
    Michigan, MI, Mich., E 45, W 46; Minnesota, MN, Minn., 64; Mississippi, MS, Miss., N 37, S 38;
    Missouri, MO, Mo., E 65, W 66; Montana, MT, Mont., 77; Nebraska, NE, Neb., 67;
    Nevada, NV, Nev., 78; New Hampshire, NH, N.H., 02; New Jersey, NJ, N.J., 12;
    New Mexico, NM, N.M., 84; New York, NY, N.Y., N 06, E 07, S 08, W 09;
    North Carolina, NC, N.C., E 17, M 18, W 19; North Dakota, ND, N.D., 68;
    Northern Mariana Islands, MP, N. Mar. I., 94; Ohio, OH, Ohio, N 47, S 48;
    Oklahoma, OK, Okla., N 85, E 86, W 87; Oregon, OR, Or., 79;
    Pennsylvania, PA, Pa., E 13, M 14, W 15; Puerto Rico, PR, P.R., 04; Rhode Island, RI, R.I., 03;
    South Carolina, SC, S.C., 20; South Dakota, SD, S.D., 69;
    Tennessee, TN, Tenn., E 49, M 50, W 51;
    Texas, TX, Tex., N 39, E 40, S 41, W 42; Utah, UT, Utah, 88; Vermont, VT, Vt., 10;
    Virgin Islands, VI, V.I., 91; Virginia, VA, Va., E 22, W 23; Washington, WA, Wash., E 80, W 81;
    West Virginia, WV, W. Va., N 24, S 25; Wisconsin, WI, Wis., E 57, W 58; Wyoming, WY, Wyo., 89
"""
_OTHER_SPELLINGS = {
    "CA": ("calif",),
    "MP": ("nmi",),
    "NE": ("nebr",),
    "OK": ("okl",),
    "OR": ("ore",),
    "PA": ("penn",),
    "WI": ("wisc",),
}
_PARTS = {"N": "northern", "S": "southern", "E": "eastern", "W": "western", "M": "middle"}
_PARTS |= {"C": "central", "": ""}
_FEDERAL = re.compile(
    r"\b(?:united states|u ?s|federal) (?:district|dist) (?:court|ct)\b|\busdc\b"
    r"|\bdistrict court of the united states\b"
)
_TERRITORIAL = re.compile(
    r"district court (?:(?:of|for) )?(?:the )?(guam|virgin islands|northern mariana islands)\b"
    r"|(guam|virgin islands|northern mariana islands) district court"
)
_FILLER = re.compile(r"^(?: *\b(?:in|and|for|of|the|district (?:court|ct))\b)+")
_DIVISION = re.compile(r"\s*(?:\(.*|[,-][^,-]*\bdiv(?:ision|\.)?\b.*)", re.IGNORECASE)
_SEAT = re.compile(r"(?:,| at | [-–] )[^,]*$", re.IGNORECASE)
_OTHER_COURT = re.compile(r"bankr|appeal|\bcir(?:cuit|\b)|judicial", re.IGNORECASE)


@attrs.frozen
class District:
    """A district court. ``name`` is how citations write it, as in ``N.D. Ill.``."""

    code: str
    name: str
    state: str


@functools.lru_cache(maxsize=4096)
def find_district(court: str) -> District | None:
    """The district that a text names.

    It may be written out, as in citations ("N.D. Ill."), as CourtListener does ("District Court,
    N.D. Illinois"), as PACER does ("Illinois Northern District Court"), or as PACER's id ("ilnd").
    """
    name = _DIVISION.sub("", court)
    if found := _district_named(name):
        return found
    return None if _OTHER_COURT.search(court) else _district_named(_SEAT.sub("", name))


def _district_named(name: str) -> District | None:
    words = _words(name)
    if territory := _TERRITORIAL.match(words):
        words = f"district of {territory[1] or territory[2]}"
    federal = _FEDERAL.search(words) is not None
    words = re.sub(r"\bdist\b", "district", _FEDERAL.sub("", words))
    parts = [word for word in _FILLER.sub("", words).split() if word not in ("of", "the")]
    spellings = _spellings()
    # Only in a federal court's name can the rest be a division or a seat.
    for length in range(len(parts), 0 if federal else len(parts) - 1, -1):
        if found := spellings.get("".join(parts[:length])):
            return found
    # States have district courts too, so "District Court of Maryland" is not enough.
    return spellings.get("district" + "".join(parts)) if federal else None


def district_code(court: str) -> str | None:
    """The code for a name such as "United States District Court for the District of Maine"."""
    district = find_district(court)
    return district.code if district else None


@functools.lru_cache(maxsize=4096)
def is_district_court(court: str) -> bool:
    """Whether a full name is that of a federal district court, abolished or territorial too."""
    words = _words(court)
    return "united states district court" in words or _TERRITORIAL.match(words) is not None


def other_names() -> dict[str, dict[str, str]]:
    """For ``court`` and ``state``, the names that people also use, each with its short form."""
    courts = {}
    for state, postal, _, part, district in _districts():
        courts[f"{_PARTS[part].title()} District of {state}".strip()] = district.name
        courts[f"District Court, {part}{'.' * bool(part)}D. {state}"] = district.name
        courts[f"{postal}{part}d".lower()] = district.name
    return {"court": courts, "state": state_codes()}


@functools.cache
def state_codes() -> dict[str, str]:
    """The postal code of each state and territory, by its name."""
    return {
        "District of Columbia" if postal == "DC" else state: postal
        for state, postal, *_ in _districts()
    }


def _words(text: str) -> str:
    return " ".join(re.findall(r"[a-z]+", text.lower().replace("'", "").replace("ʻ", "")))


@functools.cache
def _spellings() -> dict[str, District]:
    """Every district, by the letters of each way to write it."""
    cited, pacer = {}, {}
    for state, postal, short, part, district in _districts():
        for place in (state, postal, short, *_OTHER_SPELLINGS.get(postal, ())):
            forms = [f"{part}d{place}", f"{_PARTS[part]}district{place}"]
            if part:
                forms += [
                    f"{place}{_PARTS[part]}{end}" for end in ("", "district", "districtcourt")
                ]
                forms += [f"district{_PARTS[part]}{place}", f"{part}district{place}"]
            for form in forms:
                cited[_words(form).replace(" ", "")] = district
        pacer[f"{postal}{part}d".lower()] = district
    return cited | pacer | {"nmid": cited["dnmi"]}


def _districts() -> Iterator[tuple[str, str, str, str, District]]:
    """Each district after its state's name, postal code and abbreviation, and its own letter."""
    for row in _STATES.split(";"):
        state, postal, short, *codes = (" ".join(cell.split()) for cell in row.split(","))
        gap = "" if re.fullmatch(r"(?:[A-Z]\.)+", short) else " "
        for part, _, code in (cell.rpartition(" ") for cell in codes):
            name = f"{part}{'.' * bool(part)}D.{gap}{short}"
            yield state, postal, short, part, District(code, name, postal)
