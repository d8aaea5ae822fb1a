"""A sheet's own codes, subsets of matters, and sheets that are not read as such."""

import pytest

import pairrank
from pairrank import DataWarning, InputError, SettingError

HEADER = "Plaintiff Counsel,Defense Counsel,Result"
FIRMS = "Quill & Wick,Oaken & Reed"
APPEALS = (
    "Docket,Date Decided,Appellant Counsel,Respondent Counsel,Result",
    "1,1965-03-01,Quill & Wick LLP; Birch Law Group,Oaken & Reed,respondent",
    "2,1965-04-01,Quill & Wick,Oaken and Reed,appellant",
)


@pytest.fixture
def prepare(tmp_path):
    def prepare(*lines, **settings):
        (tmp_path / "matters.csv").write_text("\n".join(lines) + "\n")
        return pairrank.prepare(tmp_path / "matters.csv", plugin="legal", **settings)

    return prepare


def test_own_codes(prepare):
    results = ["plaintiff", "Closed Without Payment", "Paid"]
    lines = [HEADER, *(f"{FIRMS},{result}" for result in results)]
    offer = "--means 'Closed Without Payment=MEANING' --means Paid=MEANING"
    with pytest.raises(InputError, match=f"row 3: .*{offer}"):
        prepare(*lines)
    dataset = prepare(*lines, means={"closed without payment": "defendant", "Paid": "settled"})
    assert dataset.games.outcome.tolist() == [0, 1]
    assert dataset.undecided.attributes["ending"].tolist() == ["settled"]
    with pytest.raises(SettingError, match="the meaning is not a known result"):
        prepare(*lines, means="Paid=bananas")


def test_a_subset_by_a_column_or_by_what_is_worked_out(prepare):
    lines = [f"{HEADER},Court", f"{FIRMS},plaintiff,SDNY", f"{FIRMS},defendant,N.D. Ill."]
    assert prepare(*lines, f"{FIRMS},gibberish,Mars", only="court=sdny").games.outcome == [0]
    assert prepare(*lines, only="state=IL").games.outcome == [1]


def test_court_records_are_chosen_by_their_attributes_and_have_no_codes(
    cap_case, cap_file, tmp_path
):
    path, settings = cap_file(cap_case()), {"plugin": "legal", "work_dir": tmp_path / "work"}
    games = pairrank.prepare(path, only="state=MA", **settings).games
    assert games.funnel["chosen by --only"].kept == len(games) == 1
    with pytest.raises(SettingError, match="matches nothing"):
        pairrank.prepare(path, only="state=TX", **settings)
    with pytest.raises(SettingError, match="--means can have no effect"):
        pairrank.prepare(path, means="Paid=settled", **settings)


def test_a_sheet_of_appeals_loses_nothing_in_silence(prepare):
    games = prepare(*APPEALS, columns={"a": "Respondent Counsel", "b": "Appellant Counsel"}).games
    assert (games.outcome.tolist(), games.b.sizes.tolist()) == ([1, 0], [2, 1])
    assert str(games.date[0]) == "1965-03-01"
    with pytest.raises(InputError, match="Pass --a 'Respondent Counsel' --b 'Appellant Counsel'"):
        prepare(*APPEALS, columns={"b": "Respondent Counsel", "a": "Appellant Counsel"})


def test_the_plain_reader_is_announced(prepare):
    with pytest.warns(DataWarning, match="not read as a matter sheet, because no column is headed"):
        assert len(prepare("winner,loser", FIRMS).games) == 1


def test_a_model_keeps_a_sheets_codes_subset_and_columns(cli, tmp_path):
    def sheet(name, *rows):
        lines = ["Docket,Plaintiff Counsel,Defense Counsel,Code,Court", *rows]
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return str(tmp_path / name)

    model = str(tmp_path / "model")
    first = sheet("1.csv", f"1,{FIRMS},PV,SDNY", f"2,{FIRMS},DV,SDNY", f"3,{FIRMS},?!,EDNY")
    flags = ["--outcome", "Code", "--means", "PV=plaintiff", "--means", "DV=defendant"]
    cli("fit", first, "--plugin", "legal", *flags, "--only", "Court=SDNY", "--out", model)
    later = sheet("2.csv", f"4,{FIRMS},DV,SDNY", f"5,{FIRMS},DV,EDNY")
    assert len(cli("predict", model, later, "--format", "csv").stdout.splitlines()) == 2
    cli("update", model, later, "--out", model)
    assert pairrank.load(model).games.outcome.tolist() == [0, 1, 1]
