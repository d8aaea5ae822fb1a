"""The case table and its list literals."""

import ast
import datetime as dt
import json

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pairrank import Context, DataWarning, InputError, Settings
from pairrank_legal.sources.case_table import CaseTableSource
from pairrank_legal.sources.list_literal import parse_list, parse_string_lists, parse_strings

CASE = {
    "ID": "007",
    "predict_proba": 0.9,
    "label": "prisoner_petitions",
    "decision_date": "2014-03-04",
    "attorneys": [
        "Ann Quill, Quill & O'Wick LLP, Boston, MA, for Plaintiff.",
        "Carl Marrow, Marrow & Fennel, Boston, MA, for Defendant.",
    ],
    "extracted_roles": ["plaintiff", "defendant", "appellee"],
    "extracted_firms": [["quill", "", "quill"], ["marrow"], ["sconce"]],
}


@pytest.fixture
def table(tmp_path):
    def write(*changes, without=()):
        path = tmp_path / "cases.csv"
        frame = pd.DataFrame([CASE | change for change in changes or [{}]])
        frame.drop(columns=list(without)).to_csv(path, index=False)
        return path

    return write


def read(path, predicting=False, **chosen):
    context = Context(Settings(**chosen), predicting=predicting)
    assert CaseTableSource().accepts(path, context)
    return list(CaseTableSource().read([path], context)), context.funnel["read"]


def names(contest):
    return [[mention.name for mention in side] for side in (contest.a, contest.b)]


def test_a_row_becomes_a_contest_with_the_defendant_as_side_a(table):
    (contest,), _ = read(table())
    assert names(contest) == [["Marrow & Fennel"], ["Quill & O'Wick"]]
    assert (contest.id, contest.outcome, contest.type) == ("007", 0, "other")
    assert contest.date == dt.date(2014, 3, 4)


def test_published_names_keep_repeats_and_lose_blanks(table):
    (contest,), _ = read(table(), resolver="published")
    assert names(contest) == [["marrow"], ["quill", "quill"]]


@pytest.mark.parametrize(
    ("tau", "outcomes"), [(0.3, [1, None, None, None, 0, None]), (0.1, [1, 1, None, 0, 0, None])]
)
def test_only_outcomes_beyond_tau_are_kept(table, tau, outcomes):
    chances = [0.0, 0.2, 0.5, 0.8, 0.81, None]
    path = table(*({"ID": n, "predict_proba": p} for n, p in enumerate(chances)))
    contests, stage = read(path, tau=tau)
    assert [contest.outcome for contest in contests] == outcomes
    assert stage.notes["uncertain outcome"] == outcomes.count(None)


def test_outcomes_are_optional_only_when_predicting(table):
    path = table(without=["predict_proba", "label", "decision_date"])
    (contest,), _ = read(path, predicting=True)
    assert (contest.outcome, contest.type, contest.date) == (None, None, None)
    with pytest.raises(InputError, match="predict_proba"):
        read(path)


@pytest.mark.parametrize(
    ("change", "resolver", "cause"),
    [
        ({"attorneys": "['cut off"}, "firms", "attorneys is not a list"),
        ({"attorneys": "[print('x')]"}, "firms", "attorneys is not a list"),
        ({"predict_proba": 85}, "firms", "between 0 and 1"),
        ({"extracted_roles": ["plaintiff"]}, "published", "do not fit"),
    ],
)
def test_a_damaged_row_is_counted_or_stops_a_strict_run(table, change, resolver, cause):
    path = table({}, {"ID": "8"} | change)
    with pytest.warns(DataWarning, match=f"row 3: .*{cause}"):
        contests, stage = read(path, resolver=resolver)
    assert (len(contests), stage.kept, sum(stage.dropped.values())) == (1, 1, 1)
    with pytest.raises(InputError, match=cause):
        read(path, resolver=resolver, strict=True)


def test_a_repeated_case_counts_once(table):
    contests, stage = read(table({}, {}))
    assert (len(contests), stage.dropped) == (1, {"repeated case": 1})


def test_other_ways_to_save_the_table_give_the_same_cases(table, tmp_path):
    frame = pd.DataFrame([CASE])
    frame.to_json(tmp_path / "a.jsonl", orient="records", lines=True)
    frame.to_parquet(tmp_path / "a.parquet")
    saved = frame.assign(label=" Prisoner Petitions").rename(columns=str.upper)
    saved.to_csv(tmp_path / "a.csv", sep=";", decimal=",", encoding="utf-16", index=False)
    for name in ("a.jsonl", "a.parquet", "a.csv"):
        assert read(tmp_path / name)[0] == read(table())[0]


def test_other_files_are_left_to_other_sources(tmp_path, cap_file, cap_case):
    (tmp_path / "games.csv").write_text("a,b,outcome\nx,y,1\n")
    for path in (tmp_path, tmp_path / "games.csv", cap_file(cap_case())):
        assert not CaseTableSource().accepts(path, Context())


def test_idb_is_said_to_be_of_no_use(table, tmp_path):
    with pytest.warns(DataWarning, match="--idb"):
        read(table(), options={"idb": tmp_path})


@settings(max_examples=200)
@given(st.lists(st.lists(st.text())), st.sampled_from([repr, ascii, json.dumps]))
def test_lists_read_back(lists, write):
    assert parse_string_lists(write(lists)) == lists


@settings(max_examples=500)
@given(st.lists(st.sampled_from(["[", "]", "[", "]", ",", ",", " ", "'", '"', "'a'", "\\\\", "x"])))
def test_whatever_is_accepted_means_the_same_to_python(scraps):
    text = f"[{''.join(scraps)}]"
    try:
        parsed = parse_list(text)
    except ValueError:
        return
    assert parsed == ast.literal_eval(text)


@pytest.mark.parametrize(
    "text",
    [
        "nan",
        "[1]",
        "['a' 'b']",
        "[,]",
        "[] []",
        "['a'",
        "[['a']]",
        "[" * 10**6,
        "['" + "a\\" * 10**6,
    ],
    ids=lambda text: text[:10],
)
def test_anything_else_is_refused(text):
    with pytest.raises(ValueError, match=r"^(it|its|unexpected) "):
        parse_strings(text)
