"""Recognising counsel who are not private firms: governments, companies and non-profits."""

from __future__ import annotations

from collections.abc import Sequence

from pairrank_legal.counsel.terms import Vocabulary, terms_of

FIRM = "firm"
GOVERNMENT = "government"
IN_HOUSE = "in-house"
NON_PROFIT = "non-profit"
LAWYER = "lawyer"  # listed with no firm or office
PRO_SE = "pro se"

_PRIVATE = Vocabulary("law office, law firm, law group, & associates")
_NON_PROFIT = Vocabulary("""
    ACLU, NAACP, MALDEF, AARP, Earthjustice, Earthrise, civil liberties, legal aid,
    legal assistance, legal services, legal defense, defense fund, defense council, defense center,
    foundation, clinic, clinics, clinical, law school, school of law, college of law, law center,
    legal center, justice center, rights center, advocacy center, information center, center for,
    center on, center of, project, institute, society, coalition, alliance, advocates for,
    council on, disability rights, legal advocacy, public citizen, public justice, public counsel,
    public interest, lawyers committee, legal committee, judicial watch, freedom watch, sierra club,
    lambda legal, citizens for, americans for, lawyers for, fund for, committee for, people for,
    union, association, federation, brotherhood, AFL CIO, league, wildlife, guardians, riverkeeper,
    conservancy, cause of action, protection & advocacy, equal justice, equal rights,
    equip for equality, fund, network, initiative, program, advocates, council, earthrights, CAIR,
    childrens rights, justice inc, liberty counsel, liberty legal, legal action, legal council
""")
_PUBLIC_BODY = Vocabulary("""
    US attorney, US department, US trustee, US government, US army, US navy, US air, US postal,
    US securities, US equal, US EEOC, US DOJ, US office, US house, US senate, US customs, US patent,
    US immigration, US environmental, United States attorney, United States department,
    United States trustee, United States of, United States postal, United States army,
    United attorney, USAO, AUSA, SAUSA, DOJ, USDOJ, SSA, EEOC, NLRB, FTC, FDIC, CFTC, IRS, EPA, HHS,
    NYS, OAG, attorney general, general of, district attorney, city attorney, county attorney,
    state attorney, states attorney, commonwealth attorney, town attorney, city of, county of,
    town of, village of, borough of, township of, state of, commonwealth of, parish of,
    corporation counsel, county counsel, city counsel, county counselor, city counselor,
    regional counsel, chief counsel, solicitor, prosecutor, prosecuting, public defender,
    federal defender, defender office, defender services, social security, commission,
    department of, secretary of, school district, school board, public schools,
    house of representatives, city law, county law, NYC law, justice department, federal deposit,
    federal reserve, federal government, pension benefit, AG office, AGs office, DA office,
    DAs office, tennessee valley, port authority, transit authority, housing authority
""")
_COMPANY = Vocabulary("""
    inc, corporation, company, insurance, university, college, hospital, airlines, railroad,
    railway, bank, industries, systems, technologies, holdings, enterprises, utilities,
    general counsel, legal department, in house, Amtrak, cruises, financial, international
""")
# Words that companies use too.
_AGENCY = Vocabulary("""
    administration, department, bureau, division, agency, authority, board, branch, municipal,
    government, county, federal, senate, tribe, nation, parish, attorney office, legal affairs,
    section, unit, district of, OGC, court of, district court, superior court, supreme court
""")
_CITY = Vocabulary("city, county, state, United States, US")

_GENERIC = frozenset(
    terms_of("""
    the of and office general counsel legal law department division aid society services clinic
    center in house corporate senior deputy assistant associate disability rights inc community
    """)
)

#: A phrase without any of these words names no office.
OFFICE_WORDS = frozenset({"office", "services", "co"}).union(
    *(each.first_words for each in (_NON_PROFIT, _PUBLIC_BODY, _COMPANY, _AGENCY))
)


def is_generic(terms: Sequence[str]) -> bool:
    """Whether only a place can say which office is meant, as with "Legal Aid Society"."""
    return _GENERIC.issuperset(terms)


def office_kind(terms: Sequence[str]) -> str | None:
    """The kind of office that a phrase names, or ``None`` if it names none."""
    if OFFICE_WORDS.isdisjoint(terms):
        return None
    if _PRIVATE.found_in(terms) and not (_CITY.found_in(terms) and _PUBLIC_BODY.found_in(terms)):
        return None
    if _PUBLIC_BODY.found_in(terms) and "aid" not in terms and "university" not in terms:
        return GOVERNMENT
    if _NON_PROFIT.found_in(terms):
        return NON_PROFIT
    if _COMPANY.found_in(terms) or terms[-1] == "co":
        partners = " ".join(terms[-2:]) in ("and co", "and company", "law corporation")
        return None if partners or (terms[-1] == "inc" and "and" in terms) else IN_HOUSE
    if _AGENCY.found_in(terms) or "office" in (terms[0], terms[-1]):
        return GOVERNMENT
    return IN_HOUSE if terms[-1] == "services" else None
