"""Reading one appeal: its court, its result, its sides, and whether it is civil."""

import json
import os
import runpy
from pathlib import Path

import pytest

from pairrank import Contest
from pairrank_legal.appeals.disposition import read_disposition
from pairrank_legal.appeals.sides import counsel_on_appeal
from pairrank_legal.labelers.ruling import RulingLabeler
from pairrank_legal.records.civil import is_civil
from pairrank_legal.records.courts import find_appellate_court
from pairrank_legal.records.panels import read_panel
from pairrank_legal.sources.cap.records import parse_case

CAPTION = "Ann DOE, Plaintiff-Appellee, v. TEAPOT WORKS, Defendant-Appellant"
FACTS = "The parties agreed on a price.\nThe kettles came late.\nA suit followed.\nIt was tried."
VACATED_AND_AFFIRMED = "DECISION OF COURT OF APPEALS VACATED; DISTRICT COURT JUDGMENT AFFIRMED."
QUILL, OAKEN = "Quill & Wick", "Oaken & Reed"


def case(attorneys=(), caption=CAPTION, text="Affirmed.", court="Ohio Court of Appeals", **more):
    body = {"attorneys": list(attorneys), "opinions": more.pop("opinions", [{"text": text}])}
    record = {"id": 1, "name": caption, "court": {"name": court}, "casebody": body, **more}
    return parse_case(json.dumps(record).encode())


def sides(*arguments, **more):
    found = counsel_on_appeal(case(*arguments, **more))
    return [[mention.name for mention in side] for side in (found.appellants, found.appellees)]


@pytest.mark.parametrize(
    ("court", "name"),
    [
        ("United States Court of Appeals for the Third Circuit", "3d Cir."),
        ("United States Court of Appeals for the District of Columbia", "D.C. Cir."),
        ("District of Columbia Court of Appeals", "District of Columbia Court of Appeals"),
        ("Supreme Court of Appeals of West Virginia", "West Virginia Supreme Court of Appeals"),
        ("Louisiana Court of Appeal, Third Circuit", "Louisiana Court of Appeal, Third Circuit"),
        ("Superior Court of Pennsylvania", "Pennsylvania Superior Court"),
        ("Connecticut Superior Court", None),
        ("New York Supreme Court", None),
        ("Supreme Court of the United States", None),
        ("United States Bankruptcy Appellate Panel for the Ninth Circuit", None),
        ("United States Court of Appeals for Veterans Claims", None),
    ],
)
def test_courts(court, name):
    found = find_appellate_court(court)
    assert (found and found.name) == name


@pytest.mark.parametrize(
    ("ending", "result"),
    [
        ("We will reverse only for clear error.\nThe judgment is\nAFFIRMED.", "affirmed"),
        ("Appellant argues that it must be reversed.\nJudgment af-firmed.", "affirmed"),
        ("The petition for review is denied.", "affirmed"),
        ("We affirm in part and dismiss the appeal in part.", "affirmed"),
        ("Affirmed on appeal; reversed on cross-appeal.", "affirmed"),
        ("Affirmed.\n1 In another case, we reverse a like order.\n2 See above.", "affirmed"),
        (
            "Affirmed.\nASH, Circuit Judge, dissenting:\nThe judgment should be reversed.",
            "affirmed",
        ),
        ("Because we need not decide whether it applies, we affirm.", "affirmed"),
        ("Order, which granted the motion, unanimously affirmed, without costs.", "affirmed"),
        ("PETITION FOR REVIEW DENIED in part; DISMISSED in part.", "affirmed"),
        (f"The court of appeals affirmed.\n{VACATED_AND_AFFIRMED}", "affirmed"),
        (f"The court of appeals reversed.\n{VACATED_AND_AFFIRMED}", "reversed"),
        ("We Reveese the judgment and remand.", "reversed"),
        ("We grant the petition and vacate the order.", "reversed"),
        ("The order is reversed.\nA petition for a rehearing was denied May 5, 1986.", "reversed"),
        ("We reverse the court of appeals, and affirm the trial court.", "reversed"),
        ("The order is reversed, with directions to affirm the award.", "reversed"),
        ("Affirmed.\nON PETITION FOR REHEARING\nWe now reverse the judgment.", "reversed"),
        ("Reversed.\nON PETITION FOR REHEARING\nThe petition for rehearing is denied.", "reversed"),
        ("As modified, the decree is affirmed.", "mixed"),
        ("The fee award is vacated. In all other respects the judgment is affirmed.", "mixed"),
        ("Doe cross-appeals.\nAffirmed in part, reversed in part.", "unclear after a cross-appeal"),
        ("Doe did not cross-appeal.\nAffirmed in part, reversed in part.", "mixed"),
        ("We dismiss the appeal for want of jurisdiction.", "dismissed"),
        ("We answer the certified question in the negative.", "no clear disposition"),
    ],
)
def test_dispositions(ending, result):
    assert read_disposition(f"{CAPTION}\n\n{FACTS}\nIt was lost.\n{ending}").result == result


def test_an_order_that_is_enforced_is_won_by_the_agency_on_either_side():
    ending = f"\n\n{FACTS}\nEnforcement granted."
    assert read_disposition(f"N.L.R.B., Petitioner, v. TEAPOT{ending}").result == "reversed"
    assert read_disposition(f"TEAPOT, Petitioner, v. N.L.R.B.{ending}").result == "affirmed"


def test_the_labeler_gives_the_appellees_chance_or_share():
    endings = ["Affirmed.", "Reversed.", "Affirmed as modified.", "Appeal dismissed."]
    appeals = [
        Contest("1", [], [], text=f"{CAPTION}\n\n{ending}", attributes={"level": "appeal"})
        for ending in endings
    ]
    labels = RulingLabeler().label(appeals)
    outcomes = [
        a.labelled(x, tau=0.3, origin="").outcome for a, x in zip(appeals, labels, strict=True)
    ]
    assert outcomes == [1, 0, 0.5, None]


def test_a_dissent_is_not_read_wherever_it_stands():
    opinions = [{"type": "majority", "text": "Affirmed."}, {"type": "dissent", "text": "Reversed."}]
    assert read_disposition(case(opinions=opinions).document).result == "affirmed"
    assert read_disposition(case(opinions=opinions[1:]).document).result == "no clear disposition"


@pytest.mark.parametrize(
    ("appellant", "appellee"),
    [
        ("Defendant-Appellant", "Plaintiff-Appel-lee"),
        ("the defendant", "the plaintiff"),
        ("Teapot Works", "Ann Doe"),
        ("Defendant-Appellant/Cross-Appellee", "Plaintiff-Appellee/Cross-Appellant"),
        ("plaintiff in error", "defendant in error"),
        ("Respondent-Appellant", "Petitioner-Appellee"),
        ("applicant", "respondent"),
        ("defendants-appellants", "plaintiff-cross appellant"),
        ("defendant-appellant", "plaintiff-cross-appellant"),
        ("appellant-cross appellee", "appellee-cross appellant"),
        ("appellant-respondent", "respondent-appellant"),
        ("defendant-respondent-petitioner", "plaintiff-appellant"),
    ],
)
def test_roles_and_names_give_the_side_in_either_order(appellant, appellee):
    lines = [f"{QUILL}, Troy, N.Y., for {appellant}.", f"{OAKEN}, Troy, N.Y., for {appellee}."]
    assert sides(lines) == sides(lines[::-1]) == [[QUILL], [OAKEN]]


@pytest.mark.parametrize(
    "line",
    [
        "Ann B. Lee, Troy, N.Y. (Quill & Wick, Troy, N.Y., on the brief), for appellant.",
        "Ann B. Lee argued the cause for appellant (Quill & Wick, attorneys; Ms. Lee, of counsel).",
        "For the appellant there was a brief by Ann B. Lee and Quill & Wick, Troy.",
        "Ann B. Lee, with whom Quill & Wick was on brief, for appellant.",
        "Quill & Wick [Ann B. Lee of counsel], for the appellant.",
        "Ann B. Lee, of Quill & Wick, of Troy, and Bob C. Ray, of the same firm, for appellant.",
        "For the appellant there was a brief (in the court of appeals) by Quill & Wick, Troy.",
        "For appellants there was a brief over the name of Quill & Wick.",
        "Ann B. Lee, of Quill & Wick, EC., of Kettleton, for appellant.",
    ],
)
def test_the_ways_in_which_reporters_print_counsel(line):
    assert sides([line])[0] == [QUILL]


@pytest.mark.parametrize(
    "line",
    [
        "Ann B. Lee, Kettleton (Birch, Ash, Elm & Fir, on brief), for appellant.",
        "Birch, Ash, Elm & Fir Co., L.P.A., and Ann B. Lee, for appellant.",
    ],
)
def test_a_firm_has_all_its_partners_and_no_town(line):
    assert sides([line])[0] == ["Birch, Ash, Elm & Fir"]


def test_lines_that_run_together_are_parted():
    line = (
        f"{QUILL}, Troy (Ann B. Lee of counsel), for appellants."
        f"{OAKEN}, P.C., Troy (Bob C. Ray of counsel), for Cy Doe, M.D. and another, respondents."
    )
    assert sides([line]) == [[QUILL], [OAKEN]]


def test_one_line_can_hold_both_sides():
    line = (
        "ARGUED: Ann Lee, Troy, New York, for Appellant. Bob Ray, Troy, New York, for Appellee. "
        f"ON BRIEF: {QUILL}, Troy, New York, for Appellant. {OAKEN}, Troy, New York, for Appellee."
    )
    assert sides([line]) == [[QUILL], [OAKEN]]


def test_the_opinion_says_who_appealed_where_nothing_else_does():
    lines = [f"{QUILL}, for plaintiff.", f"{OAKEN}, for defendant."]
    assert sides(lines, "DOE v. TEAPOT", "Defendant appeals as of right.") == [[OAKEN], [QUILL]]
    unknown = counsel_on_appeal(case(lines, "DOE v. TEAPOT", "Affirmed."))
    assert (unknown.appellants, unknown.appellees, unknown.unplaced) == ((), (), 2)


def test_amici_are_counted_and_kept_out():
    lines = [
        f"{QUILL}, for appellant.",
        "Birch & Ash, as Amici Curiae on behalf of Plaintiff and Respondent.",
        "Amicus Curiae:",
        "Elm & Fir, for Kettle Makers' Guild.",
    ]
    found = counsel_on_appeal(case(lines))
    assert (found.appellees, found.amici, found.unplaced) == ((), 2, 0)


@pytest.mark.parametrize(("below", "appellant"), [("affirmed", QUILL), ("reversed", OAKEN)])
def test_in_a_supreme_court_the_appellant_is_who_lost_the_first_appeal(below, appellant):
    lines = [f"{QUILL} for Defendant and Appellant.", f"{OAKEN} for Plaintiff and Respondent."]
    text = f"The Court of Appeal {below}.\nThe judgment of the Court of Appeal is reversed."
    assert sides(lines, text=text, court="Supreme Court of California")[0] == [appellant]


@pytest.mark.parametrize(
    ("caption", "text", "civil"),
    [
        ("Ann DOE v. STATE of Ohio", "Doe was convicted of theft and sentenced.", False),
        ("PEOPLE v. DOE", "A jury found the defendant guilty.", False),
        ("Ann DOE v. STATE of Ohio", "The plaintiff sued to recover damages.", True),
        ("STATE FARM v. DOE", "Doe had been convicted of arson.", True),
    ],
)
def test_prosecutions_are_told_from_lawsuits(caption, text, civil):
    assert is_civil(case(caption=caption, text=text)) is civil


def test_a_panel_is_its_judges_surnames():
    listed = ["Before MARY A. ASH, Chief Judge, and ELM and McFIR, Circuit Judges."]
    assert read_panel(listed, ["ELM, Circuit Judge:"]) == ("Ash", "Ash; Elm; McFir")
    listed = ["Oak, J., concurs.", "Yew, J., not participating."]
    assert read_panel(listed, ["Birch, J."]) == ("", "Birch; Oak")


def test_real_opinions_are_read_as_they_were_labelled():
    if not (folder := os.environ.get("PAIRRANK_TEST_DATA")):
        pytest.skip("PAIRRANK_TEST_DATA is not set")
    tool = runpy.run_path(str(Path(__file__).parents[3] / "benchmarks" / "appeals_reading.py"))
    counts = tool["measure"](tool["labelled"](Path(folder), "both"))
    shares = {what: hits / total for what, (hits, total) in counts.items()}
    assert shares["clear results decided"] >= 0.9
    assert shares["of those, agreeing"] >= 0.97
    assert shares["firms on their side"] >= 0.9
    assert shares["firms on the other side"] <= 0.03
