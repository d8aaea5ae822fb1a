import pytest

import pairrank

HEADER = "Docket,Date Decided,Appellant Counsel,Respondent Counsel,Result"


def read(tmp_path, results, header=HEADER, **settings):
    rows = [
        f'{n},1965-03-{n:02},Quill & Wick LLP; Birch Law Group,Oaken & Reed,"{result}"'
        for n, result in enumerate(results, 1)
    ]
    (tmp_path / "appeals.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    return pairrank.prepare(tmp_path / "appeals.csv", "legal", **settings).games


def test_a_sheet_of_appeals_keeps_its_dates_and_every_firm(tmp_path):
    games = read(tmp_path, ["respondent", "appellant"])
    assert games.outcome.tolist() == [1, 0]
    assert games.b.sizes.tolist() == [2, 2]
    assert str(games.date[1]) == "1965-03-02"
    assert set(games.attributes["level"]) == {"appeal"}
    assert "appellant: 'Appellant Counsel'" in next(iter(games.funnel.understood.values()))


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Elm & Fir Solicitors", "firm"),
        ("Kettleworths Solicitors LLP", "firm"),
        ("Elm Fir, Barristers & Solicitors", "firm"),
        ("Crown Solicitors", "government"),
        ("Australian Government Solicitor", "government"),
        ("Kettleton City Solicitors Office", "government"),
    ],
)
def test_a_firm_of_solicitors_is_no_public_office(tmp_path, name, kind):
    (tmp_path / "appeals.csv").write_text(f'{HEADER}\n1,1965-03-01,"{name}",Oak & Ash,Affirmed')
    games = pairrank.prepare(tmp_path / "appeals.csv", "legal").games
    assert (games.b.sizes[0], games.attributes["appellant_counsel"][0]) == (1, kind)


def test_american_results_leave_a_dismissal_without_a_winner(tmp_path):
    results = {
        "Affirmed": 1,
        "Reversed and remanded": 0,
        "Vacated": 0,
        "Affirmed in part, reversed in part": 0.5,
        "Affirmed as modified": 0.5,
        "Affirmed in part; dismissed in part": 1,
        "Petition denied": 1,
    }
    games = read(tmp_path, [*results, "Appeal dismissed", "Settled"])
    assert games.outcome.tolist() == list(results.values())


def test_where_appeals_are_allowed_a_dismissal_is_a_loss(tmp_path):
    results = ["Appeal allowed", "Appeal dismissed", "Allowed in part", "Dismissed as moot"]
    games = read(tmp_path, results)
    assert games.outcome.tolist() == [0, 1, 0.5]
    assert any("lost by the appellant" in note for note in games.funnel["in matter sheets"].notes)


def test_upheld_needs_its_subject(tmp_path):
    assert read(tmp_path, ["Appeal upheld", "Decision upheld"]).outcome.tolist() == [0, 1]
    with pytest.raises(pairrank.InputError, match=r"row 3.*affirmed.*--means Upheld=MEANING"):
        read(tmp_path, ["Reversed", "Upheld"])
    assert read(tmp_path, ["Reversed", "Upheld"], means="Upheld=affirmed").outcome.tolist() == [
        0,
        1,
    ]


def test_a_petitioners_sheet_is_of_appeals_only_if_its_results_are(tmp_path):
    header = HEADER.replace("Appellant", "Petitioner")
    assert read(tmp_path, ["Cassation", "Rejet"], header).outcome.tolist() == [0, 1]
    assert "level" not in read(tmp_path, ["petitioner", "respondent"], header).attributes


def test_an_appeals_result_beside_a_plaintiffs_counsel_does_not_say_who_won(tmp_path):
    header = "Docket,Date Decided,Plaintiff Counsel,Defense Counsel,Result"
    with pytest.raises(pairrank.InputError, match="'Affirmed' is not a known result"):
        read(tmp_path, ["Affirmed"], header)
