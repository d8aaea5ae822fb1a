"""Updates of matter sheets and court records, and later rows for known matters."""

from pathlib import Path

import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning
from pairrank.pipeline.updating import update_files

DATA = Path(__file__).parent / "data" / "updates"
MONTHS = sorted(DATA.glob("months/*/matters.csv"))
pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")


@pytest.fixture
def sheets(tmp_path):
    """Sheets of one name from shorthand, in which a letter is a firm."""
    firms = {"A": "Alder & Brook LLP", "F": "Fenn & Gale LLP", "M": "Moss & Hale LLP", "": ""}

    def write(header, *texts):
        paths = [tmp_path / str(number) / "matters.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            columns = [*header.split(","), "Plaintiff Counsel", "Defense Counsel", "Result"]
            frame = pd.DataFrame([row.split(",") for row in text.split(" / ")], columns=columns)
            pairrank.write_csv(frame.replace(dict.fromkeys(columns[-3:-1], firms)), path)
        return paths

    return write


def test_monthly_exports_of_one_name_share_no_lawsuit(as_one_fit):
    fit = as_one_fit(MONTHS[0], MONTHS[1], MONTHS[2:11], MONTHS[11], plugin="legal")
    assert len(set(fit.games.series)) == fit.games.n_contests == 360
    assert fit.scores.max() > 1


def test_settlements_count_even_in_a_file_of_nothing_else(as_one_fit, tmp_path):
    pairrank.write_csv(pd.read_csv(DATA / "settlements.csv")[:8], only := tmp_path / "only.csv")
    for later in (DATA / "settlements.csv", only):
        fit = as_one_fit(DATA / "matters.csv", later, plugin="legal")
        assert fit.ranking().set_index("entity").loc["Oaken & Reed", "settled"] == 8


def test_a_reopened_lawsuit_has_its_later_result(as_one_fit):
    files = [DATA / "matters.csv", DATA / "reopened.csv"]
    with pytest.warns(DataWarning, match="1 correct an earlier .*1:21-cv-00102"):
        fit = as_one_fit(*files, plugin="legal")
    with pytest.warns(DataWarning, match="1 are older than"):
        reverse = pairrank.prepare(files[::-1], plugin="legal").games
    for games in (fit.games, reverse):
        assert len(games) == 5
        assert games.to_frame().set_index("id").loc["1:21-cv-00102", "outcome"] == 1


def test_terms_that_were_idle_at_first_wake(as_one_fit):
    first = pairrank.prepare(DATA / "no-judges.csv", plugin="legal").fit()
    fit = as_one_fit(DATA / "no-judges.csv", DATA / "with-judges.csv", plugin="legal")
    assert "judge" in fit.attributes.keys() - first.attributes.keys()


@pytest.mark.parametrize(
    ("header", "first", "later", "outcomes"),
    [
        (
            "Matter ID,Date Closed",
            "X7,2020-01-02,A,F,Plaintiff",
            "X7,2020-01-02,A,M,Defendant",
            [1],
        ),
        (
            "Matter ID,Date Closed",
            "X7,2020-03-02,A,F,Plaintiff",
            "X7,2020-01-02,A,F,Plaintiff",
            [0],
        ),
        ("Matter ID,Date Closed", "X7,2020-01-02,A,F,Plaintiff", "X7,2020-05-02,A,F,Settled", []),
        ("Matter ID,Date Closed", "X7,,A,,Pending", "X7,2020-05-02,A,F,Defendant", [1]),
        ("Matter ID,Date Closed", "X7,2020-05-02,A,F,Defendant", "X7,,A,F,Pending", [1]),
        (
            "Matter ID,Date Closed",
            "X7,2020-01-02,A,F,Plaintiff",
            "X8,2020-01-02,A,F,Plaintiff",
            [0, 0],
        ),
        (
            "Matter ID,Date Closed",
            "1,2020-01-02,A,F,Plaintiff / 2,2020-01-03,A,M,Plaintiff",
            "1,2020-02-02,A,F,Defendant / 2,2020-02-03,A,M,Defendant",
            [0, 0, 1, 1],
        ),
        (
            "Docket,Court",
            "1:21-cv-00102,D. Md.,A,F,Plaintiff",
            "21-cv-102,D. Md.,A,F,Defendant",
            [1],
        ),
        (
            "Docket,Court",
            "21-cv-102,D. Md.,A,F,Plaintiff",
            "21-cv-102,D. Me.,A,F,Defendant",
            [0, 1],
        ),
        (
            "Docket,Court",
            "21-cv-102,D. Md.,A,F,Plaintiff",
            "21-cv-102,D. Md.,A,M,Defendant",
            [0, 1],
        ),
        ("Docket,Court", "21-cv-2,D. Md.,A,F,Plaintiff", "21-cv-2,D. Md.,M,F,Defendant", [1]),
        ("Date Closed", "2020-01-02,A,F,Plaintiff", "2020-01-02,A,F,Defendant", [1]),
        ("Date Closed", "2020-01-02,A,F,Plaintiff", "2020-01-02,A,F,Plaintiff", [0]),
        ("Date Closed", "2020-01-02,A,F,Plaintiff", "2020-02-02,A,F,Plaintiff", [0, 0]),
        ("Nature of Suit", "Torts,A,F,Plaintiff", "Torts,A,F,Plaintiff", [0, 0]),
    ],
)
def test_which_later_rows_are_known_matters(as_one_fit, sheets, header, first, later, outcomes):
    other = ",".join([""] * len(header.split(","))) + ",M,F,Plaintiff"
    fit = as_one_fit(*sheets(header, f"{other} / {first}", later), plugin="legal", model="elo")
    assert list(fit.games.outcome) == [0, *outcomes]


def test_a_correction_is_announced_once(updated, sheets, recwarn):
    rows = ["X7,A,F,Plaintiff", "X7,A,F,Defendant", "X8,A,M,Defendant"]
    updated(*sheets("Matter ID", *rows), plugin="legal", model="elo")
    assert sum("correct an earlier" in str(warning.message) for warning in recwarn) == 1


@pytest.mark.parametrize("settings", [{}, {"preset": "paper", "q_factor": 2}], ids=str)
def test_a_case_table_in_parts_has_the_names_and_lawsuits_of_the_whole(
    as_one_fit, demo_files, tmp_path, settings
):
    cases = pd.read_csv(demo_files.table)[:500]
    paths = [tmp_path / f"{number}.csv" for number in range(2)]
    for number, path in enumerate(paths):
        cases[number::2].to_csv(path, index=False)
    as_one_fit(*paths, plugin="legal", **settings)


def test_a_model_of_the_second_release_takes_corrections_and_says_what_it_lacks():
    old = pairrank.load(DATA / "matters-model-v2.json")
    with pytest.warns(DataWarning, match="did not keep the 1 cases without a winner"):
        fit = update_files(old, DATA / "reopened.csv").fit
    whole = pairrank.prepare([DATA / "matters.csv", DATA / "reopened.csv"], plugin="legal").fit()
    assert fit.scores.to_dict() == pytest.approx(whole.scores.to_dict(), abs=1e-6)


def test_a_model_of_the_second_release_takes_monthly_exports():
    fit = pairrank.load(DATA / "january-model-v2.json")
    for files in (MONTHS[:2], MONTHS[2:]):
        fit = update_files(fit, files).fit
    whole = pairrank.prepare(MONTHS, plugin="legal").fit()
    assert fit.n_games == 360
    assert (abs(fit.scores - whole.scores) < whole.errors.score / 4).all()


def test_a_model_of_the_second_release_gains_the_terms_that_were_idle():
    old = pairrank.load(DATA / "january-model-v2.json")
    fit = update_files(old, DATA / "with-judges.csv").fit
    assert "judge" in fit.attributes.keys() - old.attributes.keys()


def test_games_from_python_join_a_fit_of_sheets():
    fit = pairrank.prepare([DATA / "matters.csv", DATA / "settlements.csv"], plugin="legal").fit()
    later = pairrank.prepare([DATA / "matters.csv", MONTHS[0]], plugin="legal").games
    updated = fit.update(later)
    assert updated.n_games == fit.n_games + 30
    assert updated.ranking().set_index("entity").loc["Oaken & Reed", "settled"] == 8


def test_court_records_that_come_later_are_linked_as_the_first_were(updated, demo_files):
    files = [demo_files.dockets, demo_files.cap]
    settings = {"plugin": "legal", "idb": demo_files.idb, "workers": 1, "model": "elo"}
    fit = updated(*files, demo_files.dockets, **settings)
    whole = pairrank.prepare(files, **settings).fit()
    pd.testing.assert_frame_equal(fit.ranking(), whole.ranking())
