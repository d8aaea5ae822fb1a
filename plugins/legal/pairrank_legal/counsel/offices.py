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
_PUBLIC_OFFICER = Vocabulary(
    "attorney general, public defender, federal defender, corporation counsel"
)
_STAFF_COUNSEL = Vocabulary("insurance group, insurance co, insurance company, staff counsel")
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
    childrens rights, justice inc, liberty counsel, liberty legal, legal action, legal council,
    justice in, gender justice, earth justice, latino justice, farmworker justice, racial justice,
    social justice, economic justice, towards justice, justice for, campaign for, campaign legal,
    employees for, students for, parents for, women for, voters for, trust for, legal counsel for,
    resource center, policy center, poverty law, health law program, PRLDEF, SEIU, AFSCME, UAW, IBT,
    IBEW, teamsters, workers of, steelworkers, operating engineers, workers united, united farm,
    citizens united, common cause, ethics watch, rights watch, water watch, human rights, defenders,
    conservation force, preservation, wilderness, watersheds, waterkeeper, baykeeper, coastkeeper,
    audubon, greenpeace, humane, legal voice, appleseed, charities, ministries, archdiocese,
    diocese, chamber of, consortium, collaborative, caucus, congress, conference, forum, academy,
    funds, benefit fund, pension fund, rights corps, justice corps, land trust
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
    DAs office, tennessee valley, port authority, transit authority, housing authority,
    appellate defender, community defender, park district, port district, water district,
    irrigation district, management district, sanitary district, utility district,
    reclamation district, transit district, charter school, public school, police, sheriff,
    sheriffs, lottery, state college, city transit, legislature, legislative, general assembly,
    comptroller, inspector general, indian community, pueblo of, band of, tribal, tribes,
    assigned counsel, bankruptcy administrator, USDOL, USDA, USDC, USPS, USCIS, USPTO, HUD, DHS,
    FCC, FERC, FBI, NASA, US capitol, United States capitol, departamento, municipio,
    estado libre
""")
# No law firm is called any of these, whatever its suffix.
_TRADES = """
    airlines, airways, railroad, railway, industries, systems, technologies, holdings, enterprises,
    utilities, legal department, cruises, cruise line, cruise lines, communications, wireless,
    telecom, pharmaceuticals, pharmaceutical, pharma, laboratories, diagnostics, healthcare,
    health system, animal health, medical center, foods, stores, restaurants, hotels, resorts,
    casino resort, golf, motors, automotive, electric, electronics, manufacturing, petroleum,
    energy management, renewable energy, logistics, freight, package system, bancorp, mortgage,
    credit union, mutual, casualty, bluecross, blue cross, realty, properties, condominium,
    publishing, broadcasting, entertainment, studios, software, newspapers, contractor,
    contractors, construction co, products, brands, organization
"""
_BUSINESS = Vocabulary(_TRADES)
_COMPANY = Vocabulary(f"""
    inc, corporation, company, insurance, university, college, hospital, bank, general counsel,
    in house, Amtrak, financial, international, {_TRADES}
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


def is_business(terms: Sequence[str]) -> bool:
    """Whether the terms name a trade other than the law."""
    return _BUSINESS.found_in(terms) and ("law" not in terms or "department" in terms)


def office_kind(terms: Sequence[str]) -> str | None:
    """The kind of office that a phrase names, or ``None`` if it names none."""
    if OFFICE_WORDS.isdisjoint(terms):
        return None
    if _PRIVATE.found_in(terms):
        if _STAFF_COUNSEL.found_in(terms):
            return IN_HOUSE
        if not (
            _PUBLIC_OFFICER.found_in(terms)
            or (_CITY.found_in(terms) and _PUBLIC_BODY.found_in(terms))
        ):
            return None
    if _PUBLIC_BODY.found_in(terms) and "aid" not in terms and "university" not in terms:
        return GOVERNMENT
    if _NON_PROFIT.found_in(terms):
        return NON_PROFIT
    if _COMPANY.found_in(terms) or terms[-1] == "co":
        partners = " ".join(terms[-2:]) in ("and co", "and company", "law corporation")
        return None if partners or (terms[-1] == "inc" and "and" in terms) else IN_HOUSE
    federal = terms[:2] == ["united", "states"] or (
        terms[0] == "us" and terms[1:2] not in ([], ["legal"])
    )
    if federal or _AGENCY.found_in(terms) or "office" in (terms[0], terms[-1]):
        return GOVERNMENT
    return IN_HOUSE if terms[-1] == "services" else None
