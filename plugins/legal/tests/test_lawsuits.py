import datetime as dt
import importlib
import itertools
from random import Random

import attrs
import pytest

import pairrank
from pairrank import Contest, Funnel, Mention
from pairrank_legal import _MOVED
from pairrank_legal.contests.opinions import CapSource
from pairrank_legal.lawsuits.overlap import overlapping
from pairrank_legal.lawsuits.refining import as_lawsuits
from pairrank_legal.records.districts import find_district
from pairrank_legal.records.judges import fullest_names, judge_name
from pairrank_legal.records.subjects import read_subject


def case(id, defence="a", claim="x", outcome=1.0, **attributes):
    """Each letter is a lawyer."""
    a, b = ([Mention(s, "firm", tuple(f"lawyer:{x}" for x in s))] for s in (defence, claim))
    return Contest(id, a, b, outcome, date=dt.date(2015, 1, 1), attributes=attributes)


def series(*contests):
    return "".join(contest.series for contest in as_lawsuits(contests, Funnel()))


def docket(id, number, court="N.D. Ill.", **attributes):
    return case(id, court=court, docket=number, **attributes)


def test_a_docket_number_makes_one_lawsuit_however_it_is_written():
    assert series(docket("1", "No. 12 C 1032."), docket("2", "1:12-cv-01032-ABC")) == "11"
    assert series(docket("1", "12-1032"), docket("2", "12-1032", "D. Md.")) == "12"
    assert series(docket("1", "1:12-cv-1032"), docket("2", "3:12-cv-1032")) == "12"
    assert series(docket("1", "12-1032"), docket("2", "Misc. No. 12-1032")) == "12"
    assert series(docket("1", "12-1, 12-2"), docket("2", "12-2"), docket("3", "12-3")) == "113"
    titles = ["Quill v. United States", "Quill v. Wick", "Marrow v. United States"]
    assert series(*(docket(str(n), "12-7", title=t) for n, t in enumerate(titles))) == "002"
    assert (
        series(docket("1", "21 L 4", "Cook County"), docket("2", "21-L-004", "Cook County")) == "11"
    )


def test_lawyers_must_overlap_on_both_sides_and_never_overrule_a_docket():
    assert series(case("1", "ab", "xy"), case("2", "abc", "x"), case("3", "ab", "z")) == "113"
    assert series(case("1", "a", "x"), case("2", "x", "a"), case("3", "abc", "x")) == "123"
    assert series(case("1", "a", ""), case("2", "a", "")) == "12"
    assert series(docket("1", "12-1"), case("2"), docket("3", "12-3")) == "113"


def test_a_sheets_matters_are_apart_unless_another_source_shows_otherwise():
    def matter(id, day=dt.date(2015, 1, 1), **attributes):
        found = case(id, ending="settled", origin="the matter sheet", outcome=None, **attributes)
        return attrs.evolve(found, date=day)

    assert series(matter("1"), matter("2")) == "12"
    assert series(matter("1"), docket("2", "12-1")) == "11"
    assert series(matter("1", dt.date(2014, 1, 1)), docket("2", "12-1")) == "12"
    assert series(matter("1", docket="1:12-cv-1"), docket("2", "12-1")) == "11"
    assert (
        series(matter("1", docket="1:12-cv-1", defence="b", claim="y"), docket("2", "12-1")) == "12"
    )


def test_the_index_finds_every_overlap():
    rng = Random(0)
    sides = [frozenset(rng.sample("abcdefg", rng.randint(1, 5))) for _ in range(400)]
    cases = list(dict.fromkeys(zip(sides[::2], sides[1::2], strict=True)))
    expected = {
        (i, j)
        for i, j in itertools.combinations(range(len(cases)), 2)
        if all(2 * len(a & b) >= len(a | b) for a, b in zip(cases[i], cases[j], strict=True))
    }
    assert len(expected) > 100
    assert set(overlapping(cases)) == expected


def test_lawsuits_are_counted_except_in_the_papers_protocol(demo_files):
    dataset = pairrank.prepare([demo_files.table], plugin="legal")
    stage = dataset.games.funnel["behind these cases"]
    assert len(set(dataset.games.series)) <= stage.kept < dataset.games.funnel["read"].kept
    assert dataset.with_settings(preset="paper").games.series is None


def test_an_opinion_carries_its_context(cap_case, cap_file, idb_file, legal_context):
    record = cap_case(name_abbreviation="Thistleby v. Teapot", citations=[{"cite": "7 F.R.D. 12"}])
    record["casebody"]["opinions"][0]["author"] = "MARY J. McASH, Senior District Judge:"
    context = legal_context(options={"idb": idb_file({})})
    (contest,) = CapSource().read([cap_file(record)], context)
    expected = {
        "court": "D. Mass.",
        "state": "MA",
        "city": "Boston",
        "judge": "Mary J. McAsh",
        "subject": "employment discrimination",
        "title": "Thistleby v. Teapot",
        "url": "https://www.courtlistener.com/c/F.R.D./7/12/",
        "origin": "the court's record",
        "plaintiff_lawyers": 1,
    }
    assert {name: contest.attributes[name] for name in expected} == expected


@pytest.mark.parametrize(
    ("court", "name"),
    [
        ("United States District Court, D. Puerto Rico", "D.P.R."),
        ("District Court of the Virgin Islands", "D.V.I."),
        ("District Court of Guam, Appellate Division", "D. Guam"),
        ("USDC Northern District of Illinois, Eastern Division", "N.D. Ill."),
        ("SDNY", "S.D.N.Y."),
        ("wvsd", "S.D. W. Va."),
        ("nmid", "D. N. Mar. I."),
        ("United States Court of Appeals for the District of Columbia Circuit", None),
        ("Alaska District Court", None),
        ("Cook County", None),
    ],
)
def test_courts(court, name):
    assert getattr(find_district(court), "name", None) == name


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("THOMAS A. WICK, JR., Senior District Judge.", "Thomas A. Wick"),
        ("ASH, District Judge. ELM, United States Magistrate Judge.", "Ash"),
        ("JUSTICE, District Judge.", "Justice"),
        ("Honorable Mary J. Ash", "Mary J. Ash"),
        ("Chief Magistrate Judge Mary Ash (Settlement)", "Mary Ash"),
        ("Ash, Mary", "Mary Ash"),
        ("Ｈｏｎ． Ｍａｒｙ Ａｓｈ", "Mary Ash"),
        ("Judge Ine\u0301s Olmo", "Inés Olmo"),
        ("PER CURIAM.", ""),
        ("Unassigned", ""),
    ],
)
def test_judges(line, name):
    assert judge_name(line) == name


def test_a_judge_has_one_name_and_namesakes_stay_apart():
    names = [("A", "Ash"), ("A", "Mary Ash"), ("A", "Mary J. Ash"), ("B", "Elm"), ("C", "Elm")]
    names += [("A", "Yew"), ("A", "Bo Yew"), ("A", "Al Yew")]
    expected = [*["Mary J. Ash"] * 3, "Elm (B)", "Elm (C)", "Yew", "Bo Yew", "Al Yew"]
    assert [fullest_names(names)[name] for name in names] == expected


def test_a_judge_is_the_same_without_accents():
    names = [("A", "Ines Pinon"), ("A", "Inés Piñón"), ("A", "Pinon")]
    assert set(fullest_names(names).values()) == {"Inés Piñón"}


def test_an_initial_with_accents_does_not_join_two_judges():
    names = ["I. Piñón", "Ines Pinon", "Ivan Pinon"]
    assert set(fullest_names(("A", name) for name in names).values()) == set(names)


@pytest.mark.parametrize(
    ("text", "name", "case_type"),
    [
        ("442 Civil Rights: Jobs", "employment discrimination", "civil_rights"),
        ("Civil Rights: Jobs", "employment discrimination", "civil_rights"),
        ("Prisoner: Civil Rights", "prisoners' civil rights", "other"),
        ("710", "wages and hours", "labor"),
        ("Patent", "patent", "other"),
        ("Employment", "employment", "labor"),
        ("Premises Liability", "premises liability", "torts"),
    ],
)
def test_subjects(text, name, case_type):
    assert (read_subject(text).name, read_subject(text).type) == (name, case_type)


def test_modules_still_import_by_their_former_paths():
    from pairrank_legal.districts import district_code

    from pairrank_legal import transfer
    from pairrank_legal.downloads import transfer as present

    assert transfer is present
    assert district_code("United States District Court for the District of Maine") == "00"
    for former in _MOVED:
        assert importlib.import_module(f"pairrank_legal.{former}").__file__
