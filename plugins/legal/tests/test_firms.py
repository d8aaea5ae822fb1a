"""Resolving and matching the names of invented firms and offices."""

import io
import random
from collections import Counter

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from pairrank import Mention
from pairrank.cli.app import main
from pairrank_legal.firms import FirmResolver, match_names

EVIDENCE = {"none": (), "city": ("city:troy",), "lawyer": ("city:troy", "lawyer:ann quill")}


def same(first, second, evidence="none", kind="firm"):
    mentions = {Mention(first, kind, EVIDENCE[evidence]): 5}
    mentions[Mention(second, kind, EVIDENCE[evidence])] = 1
    return len(set(FirmResolver().resolve(mentions).values())) == 1


@pytest.mark.parametrize(
    ("first", "second", "needs"),
    [
        ("Quill, Wick & Tallow", "QUILL WICK AND TAL-LOW", "none"),
        ("Quill & Wick", "The Quill Wick Law Firm", "none"),
        ("QuillWick", "Quill Wick", "none"),
        ("Q & W Tallow", "Q&W Tallow", "none"),
        ("Quill Thornby & Sconce", "Quill Thomby & Seonce", "none"),
        ("Quill Wick", "Quill, Wick, Tallow & Sconce", "none"),
        ("Quill Wick Tallow & Sconce", "Quill Tallow Sconce & Fennel", "none"),
        ("Quill Wick & Tallow", "Carl Marrow Quill Wick & Tallow", "none"),
        ("Smith & Jones", "Smith, Jones & Tallow", "city"),
        ("Quillon", "Quillon Wick & Tallow", "city"),
        ("Quillon Law Group", "Quillon Law Office", "city"),
        ("Smith Law Group", "Smith Law Office", "lawyer"),
        ("Quillon Law Firm", "Quillan Law Firm", "lawyer"),
        ("Quill & Wick", "Quill & Tallow", "lawyer"),
        ("Law Offices of Ann B. Quill", "Quill Law Firm", "lawyer"),
        ("Law Offices of Ann B. Quill", "Ann Quill & Associates", "lawyer"),
    ],
)
def test_the_less_names_agree_the_more_evidence_they_need(first, second, needs):
    levels = list(EVIDENCE)
    for rank, evidence in enumerate(levels):
        expected = rank >= levels.index(needs)
        assert same(first, second, evidence) == same(second, first, evidence) == expected


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Quill & Wick", "Marrow & Fennel"),
        ("Quill & Wick", "Wick, Marrow & Fennel"),
        ("Law Office of Ann B. Quill", "Law Office of Ann B. Marrow"),
        ("Law Office of Ann B. Quill", "Law Office of Carl D. Quill"),
    ],
)
def test_a_lawyer_who_moves_does_not_merge_firms(first, second):
    assert not same(first, second, "lawyer")


def test_rose_and_rosen_stay_apart():
    assert not same("Rose Law Firm", "Rosen Law Firm", "city")


def test_a_scrap_cannot_tie_two_firms_together():
    counts = {"Quillon & Wick": 9, "Quillon Marrow Fennel": 7, "Quillon": 1}
    mentions = {Mention(name, "firm", ("city:troy",)): count for name, count in counts.items()}
    assert set(FirmResolver().resolve(mentions).values()) == set(counts) - {"Quillon"}


def test_the_name_is_the_commonest_spelling_without_capitals_or_stray_accents():
    counts = {"QUILL & WICK": 9, "Quíll & Wick": 5, "Quill & Wick": 2, "Quill Wick": 3}
    resolved = FirmResolver().resolve({Mention(name): count for name, count in counts.items()})
    assert set(resolved.values()) == {"Quill & Wick"}


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("U.S. Attorney's Office (Troy, NY)", "Assistant United States Atty. (Troy, NY)", True),
        ("U.S. Attorney's Office (Portland, OR)", "U.S. Attorney's Office (Portland, ME)", False),
        ("U.S. Attorney's Office (Brooklyn, NY)", "U.S. Attorney's Office (Buffalo, NY)", False),
        ("Attorney General's Office (Troy, NY)", "NYS Attorney General (Albany, NY)", True),
        ("Attorney General's Office (Troy, NY)", "Attorney General's Office (Troy, MI)", False),
        ("Texas Attorney General (Troy, NY)", "Office of the Attorney General (Austin, TX)", True),
        ("Department of Justice (Washington, DC)", "U.S. Dept. of Justice (Salem, OR)", True),
        ("Department of Justice (Washington, DC)", "Department of Justice (Salem, OR)", False),
        ("EEOC (Troy, NY)", "Equal Employment Opportunity Commission (Tampa, FL)", True),
        ("Troy City Attorney's Office (Troy, NY)", "Office of the City Attorney (Troy, NY)", True),
        ("City Attorney's Office (Troy, NY)", "City Attorney's Office (Utica, NY)", False),
        ("City Attorney's Office (Troy, NY)", "County Attorney's Office (Troy, NY)", False),
        ("ACLU of Ohio", "American Civil Liberties Union of Ohio Foundation", True),
        ("ACLU of Ohio", "ACLU of Iowa", False),
    ],
)
def test_distinct_offices_stay_distinct(first, second, expected):
    assert same(first, second, kind="government") == expected


words = st.sampled_from(["Quill", "Quíll", "Wick", "Ann", "B.", "&", "Law", "Van", "(Troy, NY)"])
mentions = st.builds(
    Mention,
    st.text(min_size=1) | st.lists(words, min_size=1, max_size=5).map(" ".join),
    st.sampled_from(["", "firm", "firm", "lawyer", "government", "pro se"]),
    st.sampled_from(list(EVIDENCE.values())),
)


@settings(max_examples=150)
@given(st.dictionaries(mentions, st.integers(1, 3), max_size=12))
def test_every_name_resolves_whatever_the_order(counts):
    resolved = FirmResolver().resolve(counts)
    assert set(resolved) == {mention.name for mention in counts}
    assert all(resolved.values())
    shuffled = random.Random(0).sample(list(counts.items()), len(counts))
    assert FirmResolver().resolve(Counter(dict(shuffled))) == resolved
    assert set(match_names(list(resolved), resolved).values()) <= set(resolved.values())


ALIASES = {
    "Quillon, Wick & Tallow": "Quillon, Wick & Tallow",
    "Sconce & Quillon": "Quillon, Wick & Tallow",
    "Marrow Fennel": "Marrow Fennel",
    "Marrow & Thistle": "Marrow & Thistle",
    "Smith Jones & Wick": "Smith Jones & Wick",
    "Rosen Law Firm": "Rosen Law Firm",
    "U.S. EEOC (Troy, NY)": "Equal Employment Opportunity Commission",
}


@pytest.mark.parametrize(
    ("name", "entity"),
    [
        ("Quillon Wick and Tallow, L.L.P.", "Quillon, Wick & Tallow"),
        ("Quillon Wick (verein)", "Quillon, Wick & Tallow"),
        ("quillon", "Quillon, Wick & Tallow"),
        ("Sconce Quillon LLP", "Quillon, Wick & Tallow"),
        ("Marrow Fennel Tallow & Sconce, P.C.", "Marrow Fennel"),
        ("EEOC", "Equal Employment Opportunity Commission"),
        ("Marrow", None),
        ("Smith", None),
        ("Smith & Jones", None),
        ("Quillon & Fennel", None),
        ("Rose Law Firm", None),
        ("", None),
    ],
)
def test_outside_names_match_only_when_certain(name, entity):
    assert match_names([name], ALIASES).get(name) == entity


def test_two_listed_firms_of_one_name_are_both_left_out():
    assert match_names(["Marrow Fennel LLP", "Marrow Fennel PLLC"], ALIASES) == {}
    assert len(match_names(["Marrow Fennel LLP", "Marrow Fennel, L.L.P."], ALIASES)) == 2


def test_the_sweep_counts_firms_against_a_clean_list(tmp_path):
    firms = ["Quill & Wick", "Quill & Wiek", "Marrow & Fennel", "Tallow & Sconce"]
    lines = [f"Ann Lee, {firm}, Troy, NY, for Plaintiff." for firm in firms]
    other = "Ed Lee, City Attorney's Office, Troy, NY, for Defendant."
    cases = pd.DataFrame({"predict_proba": 0.0, "attorneys": [[line, other] for line in lines]})
    cases.to_csv(tmp_path / "cases.csv", index=False)
    (tmp_path / "clean.csv").write_text("rank,firm\n1,Roe & Doe LLP\n2,Poe & Moe\n")
    arguments = ["legal", "sweep", tmp_path / "cases.csv", "--format", "csv"]
    result = CliRunner().invoke(main, map(str, [*arguments, "--clean", tmp_path / "clean.csv"]))
    table = pd.read_csv(io.StringIO(result.stdout))
    assert table["clusters"].tolist() == [4, 3, 3, 3, 3]
    assert table["clean_clusters"].tolist() == [2, 2, 1, 1, 1]
    assert "--clean" in CliRunner().invoke(main, map(str, arguments)).stderr
