"""Recognising counsel who are not private firms: governments, companies and non-profits."""

from __future__ import annotations

import re

FIRM, GOVERNMENT, IN_HOUSE, NON_PROFIT, PRO_SE = (
    "firm",
    "government",
    "in-house",
    "non-profit",
    "pro se",
)


def _words(alternatives: str) -> re.Pattern[str]:
    choice = "|".join(alternatives.split()).replace("_", " ")
    return re.compile(rf"\b(?:{choice})\b")


# All patterns read folded text without stops or apostrophes. An underscore is a space.
_NON_PROFIT = _words(r"""
    aclu naacp maldef aarp earthjustice earthrise civil_liberties legal_aid legal_assistance
    legal_(?:services?|servs?|svcs?) legal_defense defense_(?:fund|council|center) foundation
    clinics? law_school school_of_law college_of_law (?:law|legal|justice|rights|advocacy)_c(?:enter|tr)
    c(?:enter|tr)_(?:for|on|of) project institute society coalition alliance advocates_for council_on
    disability_rights legal_advocacy public_(?:citizen|justice|counsel|interest) lawyers_committee
    judicial_watch sierra_club lambda_legal (?:citizens|americans|lawyers|fund|committee|people)_for
    union association assn federation brotherhood afl.?cio league wildlife guardians riverkeeper
    conservancy conservation_law cause_of_action watch protection_(?:and|&)_advocacy justice_inc
    (?:childrens|equal|human|civil)_rights(?!_(?:div|sec|bur|off|lit|enf|law|group|unit))
""")
_GOVERNMENT = _words(r"""
    u_?s_(?:att|dep|trus|gov|army|navy|air|postal)\w* united_states usao? ausa sausa doj usdoj ssa
    eeoc nlrb ftc fdic cftc irs epa hhs nyc nys oag ogc federal(?!_(?:express|savings|credit|ins\w*))
    att(?:orne)?ys?_gen\w* (?:district|dist|city|county|co|states?|commonwealths?|town)_att\w*
    (?:city|county|town|village|borough|township|state|commonwealth|parish|district)_of
    (?:corporation|corp|county|city|regional|chief|legislative)_counsels? solicitors? prosecut\w+
    public_defenders? defenders?_(?:office|services) social_security commission commn administration
    department dept bureau division div agency authority board branch municipal government county
    school_(?:district|board) public_schools senate house_of_representatives tribe nation
    attorneys_office (?:law|legal)_affairs secretary_of ags?_office das?_office courts?_of
    (?:civil|criminal|litigation|enforcement|defense|resources|appeals|appellate)_(?:section|unit)
""")
_IN_HOUSE = _words("""
    inc incorporated corporation corp company insurance university college hospital airlines railroad
    railway bank industries systems technologies holdings enterprises utilities general_counsel
    legal_(?:department|dept) in.?house services
""")
_COMPANY = _words("inc incorporated company insurance corporation(?!_counsel) general_counsel")
_LEGAL_DEPARTMENT = re.compile(r"(?:the )?(?:legal|law) (?:department|dept|division)")
_PUBLIC_BODY = _words(r"u_?s united_states federal department dept city county state commission")
_OFFICE_OF = re.compile(r"(?:the )?offices? of\b|\b(?<!law )office$")
_PRIVATE = _words("law_(?:offices?|firm|group) (?:&|and)_associates (?:&|and)_(?:company|co)$")
_STOPS = str.maketrans("", "", ".'")


def office_kind(folded: str) -> str | None:
    """The kind of office that this lower-case phrase names, or ``None`` if it names none."""
    text = folded.translate(_STOPS)
    if _PRIVATE.search(text) and not re.search(r"\b(?:city|county|state|united states)\b", text):
        return None
    if _LEGAL_DEPARTMENT.fullmatch(text):
        return IN_HOUSE if text.startswith("legal") else GOVERNMENT
    public = _PUBLIC_BODY.search(text)
    if _NON_PROFIT.search(text) and not (
        public and _GOVERNMENT.search(text) and "legal" not in text
    ):
        return NON_PROFIT
    if _GOVERNMENT.search(text) and (public or not _COMPANY.search(text)):
        return GOVERNMENT
    if _IN_HOUSE.search(text):
        return IN_HOUSE
    return GOVERNMENT if _OFFICE_OF.search(text) else None
