"""States, and the cities that reporters print without one."""

import re
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from rapidfuzz.distance import OSA

from pairrank_legal.counsel.cleaning import in_title_case, letters, without_accents

#: A city and a postal code.
Place = tuple[str, str]

# The postal code, the name, and the abbreviations of older reporters or usual misreadings.
_STATES = """
AL Alabama Ala; AK Alaska; AZ Arizona Ariz; AR Arkansas Ark; CA California Cal Calif;
CO Colorado Colo; CT Connecticut Conn; DE Delaware Del; DC District_of_Columbia; FL Florida Fla;
GA Georgia; HI Hawaii; ID Idaho; IL Illinois Ill; IN Indiana Ind; IA Iowa; KS Kansas Kan Kans;
KY Kentucky ICY; LA Louisiana; ME Maine; MD Maryland; MA Massachusetts Mass; MI Michigan Mich Ml;
MN Minnesota Minn; MS Mississippi Miss; MO Missouri; MT Montana Mont; NE Nebraska Neb Nebr NB;
NV Nevada Nev; NH New_Hampshire; NJ New_Jersey; NM New_Mexico NMex; NY New_York NT;
NC North_Carolina; ND North_Dakota NDak; OH Ohio; OK Oklahoma Okl Okla; OR Oregon Ore;
PA Pennsylvania Penn Penna; RI Rhode_Island Rl; SC South_Carolina; SD South_Dakota SDak;
TN Tennessee Tenn; TX Texas Tex; UT Utah; VT Vermont; VA Virginia YA; WA Washington Wash;
WV West_Virginia WVa AW; WI Wisconsin Wis Wisc WT; WY Wyoming Wyo; PR Puerto_Rico;
GU Guam; VI Virgin_Islands USVI USVirginIslands; MP Northern_Mariana_Islands CNMI
"""
_ROWS = [row.split() for row in _STATES.split(";")]

#: Postal codes by the `letters` of any spelling.
STATE_CODES = {letters(spelling): row[0] for row in _ROWS for spelling in row}
STATE_NAMES = {row[0]: row[1].replace("_", " ") for row in _ROWS}

_COUNTRIES = """
argentina australia austria belgium brazil canada china denmark france germany greece hongkong india
israel italy japan korea mexico netherlands norway ontario quebec russia singapore southkorea spain
sweden switzerland taiwan uk unitedkingdom usa
"""
COUNTRIES = frozenset(_COUNTRIES.split())

_CITIES = """
Albuquerque NM; Atlanta GA; Baltimore MD; Baton Rouge LA; Boston MA; Brooklyn NY; Buffalo NY;
Central Islip NY; Chicago IL; Cincinnati OH; Dallas TX; Denver CO; Des Moines IA; Detroit MI;
Fort Lauderdale FL; Harrisburg PA; Honolulu HI; Indianapolis IN; Las Vegas NV; Los Angeles CA;
Miami FL; Milwaukee WI; Minneapolis MN; Nashville TN; New Orleans LA; New York NY;
New York City NY; Newark NJ; Oklahoma City OK; Philadelphia PA; Phoenix AZ; Pittsburgh PA;
Sacramento CA; Salt Lake City UT; San Antonio TX; San Diego CA; San Francisco CA; San Juan PR;
Seattle WA; St. Louis MO; Tampa FL; Washington DC
"""
#: The state of each large city.
CITY_STATES = dict(row.strip().rsplit(" ", 1) for row in _CITIES.split(";"))

#: The `letters` of each place above.
PLACE_NAMES = COUNTRIES.union(STATE_CODES, map(letters, CITY_STATES))

#: The last word of each city above, and of each state with two.
PLACE_WORDS = frozenset(
    letters(place.split()[-1])
    for place in (*CITY_STATES, "Kingdom", *(name for name in STATE_NAMES.values() if " " in name))
)

# Words that reporters abbreviate at will, as a place's name is shown.
_CITY_WORDS = {
    "ft": "Fort",
    "mt": "Mount",
    "saint": "St.",
    "st": "St.",
    "ste": "Ste.",
    "n": "North",
    "no": "North",
    "s": "South",
    "so": "South",
    "e": "East",
    "w": "West",
}
_BEFORE_A_CITY = re.compile(r"^(?:\W+|P\.? ?[AC]\b|S\.C\b|P?LL[PC]\b)+")
_STRAY_MARK = re.compile(r"(?<=[A-Za-z])\.(?=[a-z])|-(?= )|(?<= )-|[-.']+$")
_LARGE_CITIES = {
    state: {letters(city): city.replace("York City", "York") for city, _ in cities}
    for state, cities in groupby(sorted(CITY_STATES.items(), key=itemgetter(1)), itemgetter(1))
}


@lru_cache(maxsize=1 << 14)
def place_of(city: str, state: str) -> Place:
    """A clean city and a postal code, either of which may be empty.

    >>> place_of("FT. WAYNE", "Ind.")
    ('Fort Wayne', 'IN')
    """
    state = STATE_CODES.get(letters(state), "")
    city = _STRAY_MARK.sub("", _BEFORE_A_CITY.sub("", without_accents(city)))
    bare, large = letters(city), _LARGE_CITIES.get(state, {})
    for known, name in large.items():
        if OSA.distance(bare, known) <= len(bare) // 5:
            return name, state
    if len(bare) < 3 or any(map(str.isdigit, city)):
        return "", state
    words = (in_title_case(city) if city.isupper() or city.islower() else city).split()
    return " ".join(_CITY_WORDS.get(letters(word), word) for word in words), state
