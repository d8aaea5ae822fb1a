"""The labeler that reads dispositions, on invented opinions."""

import gzip

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pairrank import Contest, Label
from pairrank_legal.labelers.opinion import Opinion
from pairrank_legal.labelers.ruling import RulingLabeler
from pairrank_legal.sources.cap.records import parse_case

CAPTION = "Clara THISTLEBY, Plaintiff, v. TEAPOT GONDOLA WORKS, INC., Defendant"
FILLER = "The gondola was painted green in the spring of that year.\n" * 120


def opinion(ending, opening="", caption=CAPTION):
    return f"{caption}\n\nMEMORANDUM\nQUILL, District Judge.\n{opening}\n{FILLER}{ending}"


def label(text):
    return RulingLabeler().label([Contest("1", [], [], text=text)])[0]


def winner(text):
    p_defendant = label(text).p_a
    if p_defendant is None or abs(p_defendant - 0.5) <= 0.3:
        return None
    return "defendant" if p_defendant > 0.5 else "plaintiff"


@pytest.mark.parametrize(
    "ending",
    [
        "Defendant’s motion for summary judgment (Doc. No. 12) is GRANTED.",
        "The Court denies plaintiffs motion for a preliminary injunction.",
        "The motion for summary judgment filed by Teapot Gondola Works will be granted.",
        "Tea-pot’s motion for summary judgment is granted, and Thistleby’s cross-motion is denied.",
        "We deny Thistleby's motion for summary judgment and grant TGW's motion.",
        "The motion to dismiss is ALLOWED.",
        "The Court grants summary judgment in favor of Teapot.",
        "Judgment shall be entered for the defendant and against the plaintiff.",
        "The Clerk shall enter judgment in defendant's favor.",
        "Plaintiff shall take nothing.",
        "Complaint dismissed.",
        "The demurrer is sustained.",
        "The petition for a writ of habeas corpus is DENIED.",
        "The decision of the Commissioner is AFFIRMED.",
        "Defendant's motion to dismiss is GRANTED. Defendant's motion to strike is DENIED AS MOOT.",
        "Defendant's motion to dismiss is GRANTED. Plaintiff is granted leave to amend.",
        "Plaintiff's objections are OVERRULED and the report is adopted. The action is DISMISSED.",
    ],
)
def test_wins_of_the_defendant(ending):
    assert winner(opinion(ending)) == "defendant"


@pytest.mark.parametrize(
    "ending",
    [
        "Defendant’s motion to dismiss be, and the same hereby is, DENIED.",
        "The Court cannot grant defendant's motion to dismiss.",
        "Plaintiff's motion to dismiss the counterclaim is granted.",
        "The Court GRANTS Teapot's motion for leave to file and DENIES its motion to dismiss.",
        "Judgment for plaintiff.",
        "Thistleby shall recover $500 with interest.",
        "Defendant is hereby permanently enjoined from sailing.",
        "The decision of the Commissioner is REVERSED and the case is REMANDED.",
        "The motion to remand is granted.",
        "It is RECOMMENDED that Plaintiff's motion for default judgment be GRANTED.",
        "Defendant's motion to dismiss is denied. If no fee is paid, the case will be dismissed.",
    ],
)
def test_wins_of_the_plaintiff(ending):
    assert winner(opinion(ending)) == "plaintiff"


@pytest.mark.parametrize(
    "ending",
    [
        "",
        "Defendant's motion to dismiss is GRANTED IN PART and DENIED IN PART.",
        "Defendant's motion to dismiss is granted as to Count I and denied as to Count II.",
        "Plaintiff's motion for summary judgment and defendant's cross-motion for summary "
        "judgment are denied.",
        "The motion for summary judgment is granted.",  # whose?
        "Defendant's motion to dismiss is denied as moot.",
        "Defendant argues that the complaint should be dismissed.",
        "Last year, defendant's motion to dismiss was denied.",
        "A motion to dismiss may be granted only if no facts would support the claim.",
        "Plaintiff's motion for leave to file excess pages is granted.",
    ],
)
def test_abstains_without_a_clear_winner(ending):
    assert winner(opinion(ending)) is None


@pytest.mark.parametrize(
    ("opening", "expected"),
    [
        ("Thistleby moves for summary judgment.", "plaintiff"),
        (
            "Teapot Gondola Works, Inc. (“Yard”) is a firm. Yard moves for summary judgment.",
            "defendant",
        ),
    ],
)
def test_the_opening_says_whose_motion_it_is(opening, expected):
    assert winner(opinion("The motion is granted.", opening)) == expected


def test_the_title_can_hold_the_ruling():
    text = f"{CAPTION}\n\nORDER DENYING MOTION TO DISMISS\nQUILL, District Judge.\n{FILLER}"
    assert winner(text) == "plaintiff"


def test_an_affirmance_favours_the_appellee():
    ending = "The order of the bankruptcy court is AFFIRMED."
    assert winner(opinion(ending, caption="ALDER, Appellant, v. BIRCH, Appellee")) == "defendant"
    assert winner(opinion(ending, caption="ALDER, Appellee, v. BIRCH, Appellant")) == "plaintiff"


@pytest.mark.parametrize(
    "after",
    [
        "\n1 . In another suit, judgment is entered for the defendant.\nIt has two paragraphs.",
        "\n. In another suit, judgment is entered for the defendant.\n. See id.",
        "\n\nWICK, Circuit Judge, dissenting:\nJudgment should be entered for the defendant.",
        "\nAPPENDIX A\nJudgment is entered for the defendant.",
    ],
)
def test_what_follows_the_ruling_is_left_out(after):
    text = opinion("Judgment for plaintiff.\nSO ORDERED.") + after
    assert Opinion.parse(text).body.endswith("SO ORDERED.")
    assert winner(text) == "plaintiff"


def test_a_speck_before_a_paragraph_starts_no_footnotes():
    text = opinion(". B. Damages\nNone were shown.\nCONCLUSION\nJudgment for defendant.")
    assert Opinion.parse(text).body.endswith("Judgment for defendant.")


def test_agreeing_statements_raise_the_confidence():
    once = "Defendant's motion for summary judgment is granted."
    twice = f"{once} Judgment is entered for the defendant."
    assert 0.8 < label(opinion(once)).p_a < label(opinion(twice)).p_a < 1


@pytest.mark.parametrize(
    ("opening", "expected"),
    [
        ("Plaintiff sues her employer under Title VII.", "civil_rights"),
        ("This is an action for breach of contract.", "contract"),
        ("Plaintiff seeks benefits under ERISA, and alleges breach of contract.", "labor"),
        ("Plaintiff alleges that the negligence of the pilot caused her injuries.", "torts"),
        ("This is a suit for patent infringement.", "other"),
        ("Plaintiff, an inmate in a state prison, says that a warden took his books.", "other"),
        ("", "other"),
    ],
)
def test_case_types(opening, expected):
    assert label(opinion("", opening)).type == expected


@pytest.mark.parametrize("text", [None, "", f"{CAPTION}\n\n"])
def test_no_text_has_no_label(text):
    assert label(text) == Label()


WORDS = "motion|is|granted|denies|plaintiff|defendant|judgment|for|Court|v.|(|)|“|”|\n|\n\n|.|İ|1"


@given(st.text() | st.lists(st.sampled_from(WORDS.split("|"))).map(" ".join))
def test_any_text_gives_a_probability_or_none(text):
    p_defendant = label(text).p_a
    assert p_defendant is None or 0 < p_defendant < 1


def test_agreement_with_the_model_labelled_opinions(real_data):
    with gzip.open(real_data / "legal/cap/district_cases.jsonl.gz") as lines:
        texts = {case.id: case.document for case in map(parse_case, lines)}
    known = pd.read_csv(real_data / "legal/labels/opinions.csv", dtype={"id": str})
    known = known[known["civil"] == 1]
    labels = [label(texts[id_]) for id_ in known["id"]]
    known = known.assign(p=[x.p_a or 0.5 for x in labels], type=[x.type for x in labels])
    clear = known[known["winner"].isin(["plaintiff", "defendant"])]
    decided = clear[(clear["p"] - 0.5).abs() > 0.3]
    assert len(decided) >= 0.6 * len(clear)
    assert ((decided["p"] > 0.5) == (decided["winner"] == "defendant")).mean() >= 0.9
    assert (known["type"] == known["case_type"]).mean() >= 0.75


def test_a_split_ruling_gets_a_share_and_a_clear_one_a_winner():
    endings = [
        "Defendant's motion to dismiss is GRANTED IN PART and DENIED IN PART.",
        "Defendant's motion to dismiss is GRANTED. Defendant's motion to strike is DENIED as moot.",
    ]
    contests = [Contest("1", "A", "B", text=f"Ann Roe v. Teapot Works\n\n{end}") for end in endings]
    split, clear = (
        contest.labelled(label, tau=0.3, origin="ruling")
        for contest, label in zip(contests, RulingLabeler().label(contests), strict=True)
    )
    assert 0.25 <= split.outcome <= 0.75
    assert clear.outcome == 1
