"""Names as clerks and law departments type them: courts, judges, places, firms and lawyers."""

from pathlib import Path

import pytest

import pairrank
from pairrank_legal import parse_counsel
from pairrank_legal.counsel import mention_of
from pairrank_legal.firms import FirmResolver
from pairrank_legal.records.districts import find_district
from pairrank_legal.records.judges import judge_name
from pairrank_legal.sources.dockets.contacts import read_contact

RECORDS = Path(__file__).parent / "data/court_records"


def games_in(*names):
    return pairrank.prepare([RECORDS / name for name in names], "legal").games


def test_a_court_under_two_names_has_one_lawsuit():
    games = games_in("court-name/docket.json", "court-name/sheet.csv")
    assert list(games.attributes["court"]) == ["N.D. Tex."]


@pytest.mark.parametrize(
    ("court", "name"),
    [
        ("District Court, D. Massachusetts", "D. Mass."),
        ("District Court, District of Columbia", "D.D.C."),
        ("District Court, S.D. West Virginia", "S.D. W. Va."),
        ("District Court, Virgin Islands", "D.V.I."),
        ("Texas Northern District Court", "N.D. Tex."),
        ("Virginia - Western", "W.D. Va."),
        ("In the District Court of the United States for the District of Maine", "D. Me."),
        ("N.D. Tex., Dallas", "N.D. Tex."),
        ("Western District of Washington at Seattle", "W.D. Wash."),
        ("District Court of Maryland", None),
        ("District Court, Dallas County, Texas", None),
        ("Bankruptcy Court, N.D. Texas", None),
        ("N.D. Tex., Bankruptcy Court", None),
        ("Missouri Court of Appeals, Eastern District", None),
    ],
)
def test_courts(court, name):
    assert getattr(find_district(court), "name", None) == name


def test_a_sheets_judges():
    judges = ["Opal Tansey", "Milo Park", "Ray Hume", "Otto Venn", "Ida Brack"]
    assert list(games_in("judge-titles.csv").attributes["judge"]) == judges


@pytest.mark.parametrize(
    "line",
    [
        "Sr. U.S. Dist. Judge {}",
        "Settlement Judge {}",
        "Chief US Magistrate {}",
        "Mag. {}",
        "MagJudge {}",
        "Sen. Judge {}",
        "Honourable {}",
        "Chief Judge Emeritus {}",
        "Judge Pro Tem {}",
        "Vice Chancellor {}",
        "Mr. Chief Justice {}",
        "Assigned to: Judge {}",
        "{} US Magistrate Judge",
        "{}, Acting Chief Judge.",
        "{} - USMJ",
        "{}, presiding",
        "{} Referred to Magistrate Judge Milo Park",
    ],
)
@pytest.mark.parametrize("name", ["Opal Tansey", "Ray W. Justice"])
def test_a_title_is_no_name(line, name):
    assert judge_name(line.format(name)) == name


def test_a_place_is_no_firm():
    games = games_in("place-as-firm.jsonl")
    kinds = [(name, games.kinds[name]) for name in games.to_frame()["b"]]
    assert kinds == [("Gil Hobart", "lawyer"), ("Nina Eames", "lawyer"), ("Pro se", "pro se")]


@pytest.mark.parametrize(
    "place",
    [
        "Teapot Center East",
        "Alder Bank Center",
        "Teapot Commons",
        "Alder Corporate Park",
        "Crescent Court",
        "City Hall",
        "Alder County Jail",
        "Alder Correctional Facility",
        "FCI Alder",
        "PMB 12",
    ],
)
def test_a_building_in_a_contact_block(place):
    assert read_contact(f"{place}\n1 Elm Street\nTroy, NY 12180").firm == ""
    if not place[-1].isdigit():
        assert read_contact(f"{place}\nQuill Wick LLP\nTroy, NY 12180").firm == "Quill Wick"


@pytest.mark.parametrize(
    "name",
    [
        "Teapot Justice Center",
        "Prison Law Office",
        "Federal Bureau of Prisons",
        "Quill Hall",
        "Quill & Commons",
        "Office of the Governor State Capitol",
    ],
)
def test_counsel_whose_name_sounds_like_a_place(name):
    assert read_contact(f"{name}\n1 Elm Street\nTroy, NY 12180").firm == name


@pytest.mark.parametrize("place", ["Alder State Prison", "Teapot Commons"])
def test_a_building_in_a_line_of_counsel(place):
    counsel = parse_counsel(f"Ann B. Lee, {place}, Troy, NY, for Plaintiff.")
    assert counsel.firms == counsel.offices == ()


def test_distinct_names_stay_as_typed():
    rows = (RECORDS / "distinct-names.csv").read_text("utf-8").splitlines()[1:]
    assert list(games_in("distinct-names.csv").to_frame()["b"]) == [r.split(",")[0] for r in rows]


def entities(*names, **evidence):
    """The first name is the commonest."""
    counts = {
        mention_of(name, typed=True, **evidence): len(names) - place
        for place, name in enumerate(names)
    }
    return set(FirmResolver().resolve(counts).values())


@pytest.mark.parametrize("places", [[], [("Troy", "NY")]])
@pytest.mark.parametrize(
    "names",
    [
        ("Kancelaria Prawna Nowik", "Kancelaria Prawna Kowal"),
        ("Société Civile Professionnelle Roux", "Société Civile Professionnelle Morcel"),
        ("Studio Legale Brisardi & Associati", "Studio Legale Venturo & Associati"),
        ("SARL Cabinet Brisard", "SARL Cabinet Vautrin et Brisard-Lunier"),
        ("Ana María Olmo Prado", "Eva María Olmo Prado"),
        ("Mary Quillan", "Mary Quillen"),
        ("Maître Morcel", "Maître Marcel"),
        ("Vale & Quillon", "Yale & Quillon"),
    ],
)
def test_typed_names_that_stay_apart(names, places):
    assert entities(*names, places=places) == set(names)


@pytest.mark.parametrize(
    "names",
    [
        ("Hartsell Boone", "Hartsel Boone"),
        ("Quillon, Tallow & Wick", "Quillon & Tallow"),
        ("Quillon, Tallow, Marrow & Wick", "Quillon, Tallow, Marrow & Fennel"),
        ("SARL Cabinet Vautrin et Morcel", "SCP Vautrin et Morcel"),
        ("Vautrin-Morcel", "VAUTRIN-MORCEL"),
    ],
)
def test_typed_names_that_are_one_firm(names):
    assert entities(*names) == {names[0]}


def test_shared_lawyers_join_typed_names_too():
    names = ("Quillon, Tallow & Wick", "Quillon, Tallow & Fennel")
    assert entities(*names) == set(names)
    assert entities(*names, lawyers=["Ann Lee"]) == {names[0]}


def test_lone_lawyers_with_other_middle_names_stay_apart():
    names = ("Mary Beth Quillan", "Mary Ann Quillan")
    assert entities(*names, kind="lawyer", places=[("Troy", "NY")]) == set(names)
    assert len(entities(names[0], "Mary B. Quillan", "Mary Quillan", kind="lawyer")) == 1


def test_typed_accents_stay():
    assert entities("Levy & Quill", "Lévy & Quill") == {"Lévy & Quill"}
    assert entities("SARL LÉVY ET MORCEL") == {"SARL Lévy et Morcel"}
    assert entities("Mairie de Béziers", kind="government") == {"Mairie de Béziers"}
    assert entities("Quill & Raskel", "Quill & Kaskel") == {"Quill & Raskel"}


def test_typed_lawyers():
    names = ["Soley Levy", "Soley Levy", "Sóley Lévy", "Ann Lal", "Ann Lai", "Bo L. Oz", "Bo T. Oz"]
    mentions = [mention_of("Quill & Wick", lawyers=[name], typed=True) for name in names]
    found = [mention.members[0] for mention in FirmResolver().resolve_members(mentions)]
    assert found == ["Sóley Lévy"] * 3 + names[3:]
