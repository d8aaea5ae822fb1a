import csv
import datetime as dt

import pytest

import pairrank
from pairrank import Context, DataWarning, InputError, Settings
from pairrank.testing import check_source
from pairrank_legal.domain import LegalDomain
from pairrank_legal.sources.matters.cells import side_in
from pairrank_legal.sources.matters.source import MatterSource

PLAIN = ["Plaintiff Counsel", "Defendant Counsel", "Result"]
FULL = ["Docket", "Court", "Judge", "Date Closed", "Nature of Suit", *PLAIN]
QUILL, OAKEN, BIRCH = "Quill & Marsh", "Oaken, Feather & Reed", "Birch Law Group"


@pytest.fixture
def sheet(tmp_path):
    def write(*rows, name="matters.csv"):
        with (tmp_path / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    return write


def read(path, **settings):
    context = Context(Settings(**settings))
    assert MatterSource().accepts(path, context)
    return list(MatterSource().read([path], context))


def names(side):
    return [mention.name for mention in side]


def test_a_sheet_is_ranked_with_its_context_and_its_settlements(sheet):
    path = sheet(
        FULL,
        ["1:21-cv-101", "ND Ill", "Hon. Ash", "3/4/2022", "442", f"{QUILL}, LLP", OAKEN, "Defense"],
        ["Closed in spring", *[""] * 7],
        ["21-102", "ilnd", "Elm", "3/5/2022", "Contract", OAKEN, f"Quill and Marsh; {BIRCH}", "P"],
        ["21-103", "SDNY", "Yew", "4/4/2022", "", BIRCH, QUILL, "Settled"],
        ["21-104", "SDNY", "Yew", "pending", "", BIRCH, QUILL, "Pending"],
    )
    dataset = pairrank.prepare([path], plugin="legal")
    games = dataset.games
    assert len(games.entities) == 3
    assert games.outcome.tolist() == [1, 0]
    assert games.date[0] == dt.date(2022, 3, 4)
    assert [games.types[code] for code in games.type] == ["civil_rights", "contract"]
    assert games.attributes["court"].tolist() == ["N.D. Ill."] * 2
    assert games.attributes["judge"].tolist() == ["Ash", "Elm"]
    assert "plaintiff_lawyers" not in games.attributes
    assert games.funnel["in matter sheets"].dropped == {"names no counsel": 1}
    assert games.funnel["by how they ended"].notes == {"judgment": 2, "settled": 1, "pending": 1}
    rates = LegalDomain().tallies(dataset.lineups, dataset.undecided)["settlement_rate"]
    assert rates == {QUILL: pytest.approx(1 / 3), BIRCH: 0.5, OAKEN: 0}
    assert len(dataset.with_settings(draws=True).games) == 3
    with pytest.raises(pairrank.SettingError, match="--idb"):
        dataset.with_settings(idb=path)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("plaintiff_firm,defense_firm,outcome", "Q,O,defense verdict"),
        ("PlaintiffsLawFirm,DefendantsLawFirm,Winner", "Q,O,O"),
        ("Counsel for Defendant,Counsel for Plaintiff,Judgment For", "O,Q,D"),
        ("Plaintiff's Attorney(s),Defense Counsel,Defense Counsel Fees,Status", "Q,O,9,Defendant"),
        ("Claimant Firm,Panel Counsel,Disposition,Prevailing Party", "Q,O,Bench trial,Defendant"),
        ("Opposing Counsel,Defense Firm,Status,Result", "Q,O,Archived,MSJ granted for defendant"),
        ("Plaintiff Firm,Defense Firm,Result,Verdict,Closed", "Q,O,Defense,$900,Y"),
        ("Outside Counsel,Opposing Counsel,Our Side,Result", "O,Q,Defendant,Won"),
        ("Law Firm,Opposing Firm,Client Role,Outcome", "Q,O,Plaintiff,Lost"),
        ("Pltf Firm 1,Pltf Firm 2,Def Firm 1,Plaintiff Won?", ",Q,O,No"),
        ("Plaintiff,Defendant,Plaintiff Firm,Defendant Firm,Winner", "Roe,Acme,Q,O,ACME"),
    ],
)
def test_usual_headers(header, row, sheet):
    cells = [{"Q": QUILL, "O": OAKEN}.get(cell, cell) for cell in row.split(",")]
    (matter,) = read(sheet(header.split(","), cells))
    assert (names(matter.a), names(matter.b), matter.outcome) == ([OAKEN], [QUILL], 1)


RESULTS = {
    "Plaintiff": (0, "judgment"),
    "Judgment for Plaintiffs": (0, "judgment"),
    "Verdict against defendant": (0, "judgment"),
    "Plaintiff lost": (1, "judgment"),
    "Summary judgment - Defense": (1, "judgment"),
    "Motion to dismiss granted": (1, "judgment"),
    "Defendant's motion for summary judgment granted": (1, "judgment"),
    "Dismissed w/ prejudice": (None, "dismissed"),
    "Voluntarily dismissed by plaintiff": (None, "dismissed"),
    "Dismissed for plaintiff's failure to prosecute": (None, "dismissed"),
    "Plaintiff's motion to dismiss granted": (None, "dismissed"),
    "Settled for $25,000": (None, "settled"),
    "Dismissed (settlement)": (None, "settled"),
    "Default judgment for plaintiff": (None, "default judgment"),
    "Consent decree": (None, "consent judgment"),
    "Granted in part": (None, "split judgment"),
    "Remanded to state court": (None, "transferred or remanded"),
    "Closed": (None, "ending unknown"),
    "OPEN": (None, "pending"),
    "": (None, "pending"),
}


def test_results_in_words(sheet):
    matters = read(sheet(PLAIN, *([QUILL, OAKEN, words] for words in RESULTS)))
    found = [(matter.outcome, matter.attributes["ending"]) for matter in matters]
    assert dict(zip(RESULTS, found, strict=True)) == RESULTS


@pytest.mark.parametrize(
    "words",
    [
        "Vaporized",
        "Defense motion denied",
        "Defendant's motion",
        "Won",
        "Verdict",
        "1",
        "P, D",
    ],
)
def test_a_result_that_could_be_misread_is_an_error(words, sheet):
    with pytest.raises(InputError, match=r"matters\.csv, row 3: Result.*plaintiff"):
        read(sheet(PLAIN, [QUILL, OAKEN, "Settled"], [QUILL, OAKEN, words]))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Oaken, Feather & Reed, P.C.", [OAKEN]),
        ("Oaken, Feather and Reed", ["Oaken, Feather and Reed"]),
        ("Quill & Marsh, LLP, Oaken, Feather & Reed P.C.", [QUILL, OAKEN]),
        ("Birch Law Group and Quill & Marsh", [BIRCH, QUILL]),
        ("Birch Law Group / Quill & Marsh\nOaken, Feather & Reed", [BIRCH, QUILL, OAKEN]),
        ("Quill & Marsh (lead), Birch Law Group (local counsel)", [QUILL, BIRCH]),
        ("['Quill & Marsh', 'Birch Law Group']", [QUILL, BIRCH]),
        ("Quill & Marsh, P.A., Troy, NY", [QUILL]),
        ("Quill & Marsh, PA", [QUILL]),
        ("Oaken, Feather &\nReed\nLLP", [OAKEN]),
        ("Pro Se", ["Pro se"]),
        ("TBD", []),
    ],
)
def test_several_firms_in_a_cell(cell, expected):
    assert names(side_in((cell,), (), ("", ""), True)[0]) == expected


@pytest.mark.parametrize(
    ("firms", "lawyers"),
    [
        ("Quill & Marsh", "Ann B. Lee, Esq."),
        ("Quill & Marsh; Birch Law Group", "Lee, Ann B.; Bo Wick"),
        ("Ann B. Lee (Quill & Marsh LLP)", ""),
        ("Quill & Marsh (Ann B. Lee)", ""),
        ("Ann B. Lee, Quill & Marsh, Chicago, IL", ""),
    ],
)
def test_lawyers_go_to_their_firm(firms, lawyers):
    first = side_in((firms,), (lawyers,), ("", ""), True)[0][0]
    assert (first.name, first.members) == (QUILL, ("Ann B. Lee",))


def test_flags_name_a_column_or_leave_the_file_to_the_core(sheet):
    path = sheet([*PLAIN[:2], "How It Went", "Reserve"], [QUILL, OAKEN, "Defense", "12"])
    with pytest.raises(InputError, match="--outcome"):
        read(path)
    (matter,) = read(path, columns={"outcome": "How It Went"}, covariates=("Reserve",))
    assert (matter.outcome, matter.attributes["Reserve"]) == (1, 12)
    flags = {"a": "Them", "b": "Us"}
    (matter,) = read(sheet(["Us", "Them", "Result"], [QUILL, OAKEN, "Defense"]), columns=flags)
    assert (names(matter.a), matter.outcome) == ([OAKEN], 1)
    games = sheet(["Us", "Them", "Result"], [QUILL, OAKEN, "1"])
    assert not MatterSource().accepts(games, Context(Settings(columns=flags)))
    (matter,) = read(sheet([PLAIN[0], "Result"], [QUILL, "Defense"]))
    assert (names(matter.a), names(matter.b), matter.outcome) == ([], [QUILL], 1)


def test_a_lawsuit_in_a_sheet_and_in_an_opinion_counts_once(sheet, cap_case, cap_file, tmp_path):
    def games(*results):
        rows = [["1:12-cv-01032", "D. Mass.", "", "", "", QUILL, OAKEN, r] for r in results]
        paths = [sheet(FULL, row, name=f"{n}.csv") for n, row in enumerate(rows)]
        opinion = cap_file(cap_case(citations=[{"cite": "7 F.R.D. 12"}]))
        return pairrank.prepare([*paths, opinion], plugin="legal", work_dir=tmp_path / "w").games

    decided = games("Plaintiff", "Plaintiff")
    assert decided.outcome.tolist() == [0]
    assert "F.R.D." in decided.attributes["url"][0]
    assert decided.funnel["without repeats"].dropped == {
        "its lawsuit is counted from another record": 2
    }
    settled = games("Settled")
    assert (len(settled), settled.funnel["behind these cases"].kept) == (1, 1)
    with pytest.warns(DataWarning, match="different winners"):
        games("Plaintiff", "Defendant")


def test_the_contract(sheet):
    row = ["21-1", "SDNY", "Yew", "4/4/2022", "190", BIRCH, QUILL, "Defense"]
    check_source(MatterSource(), [sheet(FULL, row, row)])


def test_one_subject_however_it_is_typed(sheet):
    types = ["Contract", "contract.", "Ｃｏｎｔｒａｃｔ"]
    path = sheet([*PLAIN, "Case Type"], *([QUILL, OAKEN, "Defense", name] for name in types))
    contests = MatterSource().read([path], Context(Settings()))
    assert {(c.type, c.attributes["subject"]) for c in contests} == {("contract", "contract")}


def test_a_type_that_is_not_understood_is_counted(sheet):
    types = ["830", "Patent", "Other", "Slip and fall", "1.90E+02", "Misc. B", ""]
    path = sheet([*PLAIN, "Case Type"], *([QUILL, OAKEN, "Defense", name] for name in types))
    context = Context(Settings())
    list(MatterSource().read([path], context))
    assert [stage.notes for stage in context.funnel] == [
        {"of an empty or unknown type, taken as 'other'": 3}
    ]
