"""Homonym firms, namesake lawyers, and the names under which they are shown. All are invented."""

import datetime as dt

import pandas as pd
import pytest

import pairrank
from pairrank import Mention
from pairrank.pipeline.request import Request
from pairrank_legal.counsel import counsel_of, mention_of
from pairrank_legal.firms import FirmResolver

TROY, RENO, UTICA = ("Troy", "NY"), ("Reno", "NV"), ("Utica", "NY")
SMITHS = ["Ann Smith, Smith Law Firm, Troy, NY"] * 3 + ["Ed Smith, Smith Law Firm, Reno, NV"] * 2


def cases(path, plaintiffs):
    defence = "Carl Marrow, Marrow & Fennel, Salem, MA, for Defendant."
    lines = [[f"{line}, for Plaintiff.", defence] for line in plaintiffs]
    wins = [float(row % 2) for row in range(len(lines))]
    pd.DataFrame({"predict_proba": wins, "attorneys": lines}).to_csv(path, index=False)
    return path


def plaintiffs(games):
    return games.to_frame()["b"].tolist()


def lawyers(*seen, known=()):
    mentions = [mention_of(firm, lawyers=[name], places=[at]) for name, firm, at in seen]
    return [mention.members[0] for mention in FirmResolver().resolve_members(mentions, known)]


def test_a_case_gives_members_places_and_context():
    counsel = counsel_of(
        [
            "ANN B QUILL, Quill & Wick, FT. WAYNE, Ind., Ed Wick, Quill & Wick, Chicgo, IL, "
            "Eve Lee, Reno, NV, for Plaintiff.",
            "Carl Marrow, Fort Wayne, IN, for Defendant.",
            "Tom Sconce, Sconce & Fennel, Reno, NV, for Amicus Curiae.",
        ]
    )
    (firm,), (alone,) = counsel.plaintiffs, counsel.defendants
    assert (firm.members, alone.members) == (("Ann B. Quill", "Ed Wick"), ("Carl Marrow",))
    assert [value for _, value in firm.attributes] == ["Fort Wayne", "IN", "Chicago", "IL"]
    found = counsel.attributes
    assert (found["city"], found["state"], found["roles"]) == ("Fort Wayne", "IN", "amicus")
    keys = ("lawyers", "firms", "states", "counsel")
    assert [found[f"plaintiff_{key}"] for key in keys] == [3, 1, 3, "firm+lawyer"]
    assert [found[f"defendant_{key}"] for key in keys] == [1, 0, 1, "lawyer"]


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        (("John Smith", "Quill & Wick", RENO), ["John A. Smith"] * 2),
        (("John A. Smith", "Tallow Law", TROY), ["John A. Smith"] * 2),
        (("John Alan Smith", "Tallow Law", UTICA), ["John Alan Smith"] * 2),
        (("John W. Smith", "Quill & Wick", TROY), ["John A. Smith", "John W. Smith"]),
        (("John A. Smith", "Tallow Law", RENO), ["John A. Smith (Troy)", "John A. Smith (Reno)"]),
    ],
)
def test_a_lawyer_is_followed_and_a_namesake_kept_apart(other, expected):
    first = ("John A. Smith", "Quill & Wick", TROY)
    assert lawyers(first, other) == lawyers(other, first)[::-1] == expected


def test_lawyers_whom_a_fit_knows_keep_their_names():
    known = [
        Mention(firm, members=(name,), attributes=(("city", city), ("state", state)))
        for firm, name, (city, state) in [
            ("Quill & Wick", "John Smith (Troy)", TROY),
            ("Tallow Law", "John Smith (Reno)", RENO),
        ]
    ]
    new = [("John B. Smith", "Sconce Law", RENO), ("John Smith", "Fennel Law", ("Salem", "MA"))]
    assert lawyers(*new, known=known) == ["John Smith (Reno)", "John Smith (Salem)"]


def test_homonyms_are_parted_and_their_own_table_changes_nothing(tmp_path):
    branches = ["Ann Lee, Quillon Law Firm, Troy, NY", "Ed Roe, Quillon Law Firm, Reno, NV"]
    path = cases(tmp_path / "cases.csv", SMITHS + branches)
    dataset = pairrank.prepare(path, "legal")
    expected = ["Smith Law Firm (Troy, NY)"] * 3 + ["Smith Law Firm (Reno, NV)"] * 2
    assert plaintiffs(dataset.games) == [*expected, "Quillon Law Firm", "Quillon Law Firm"]
    assert dataset.aliases["name"].is_unique
    assert dataset.aliases["count"].sum() == 14
    dataset.aliases.to_csv(tmp_path / "aliases.csv", index=False)
    again = pairrank.prepare(path, "legal", aliases=tmp_path / "aliases.csv")
    assert plaintiffs(again.games) == plaintiffs(dataset.games)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["Smith Law Firm,Smith Law Firm,5"], ["Smith Law Firm"] * 5),  # as 0.1 wrote it
        (["Smith Law Firm,Ash,0", "Smith Law Firm (NV),Elm,0"], ["Ash"] * 3 + ["Elm"] * 2),
        (['"Smith Law Firm (Reno, NV)",Elm,0'], ["Smith Law Firm (Troy, NY)"] * 3 + ["Elm"] * 2),
    ],
)
def test_an_alias_table_says_which_homonym_it_means(tmp_path, rows, expected):
    table = tmp_path / "aliases.csv"
    table.write_text("\n".join(["name,entity,count", *rows]))
    dataset = pairrank.prepare(cases(tmp_path / "cases.csv", SMITHS), "legal", aliases=table)
    assert plaintiffs(dataset.games) == expected


def test_a_saved_fit_tells_homonyms_and_namesakes_apart(tmp_path):
    johns = ["John Roe, Quill & Wick, Troy, NY", "John Roe, Tallow & Sconce, Reno, NV"]
    fit = pairrank.prepare(cases(tmp_path / "old.csv", SMITHS + johns), "legal").fit()
    fit.save(tmp_path / "model.json")
    fit = pairrank.load(tmp_path / "model.json")
    new = cases(tmp_path / "new.csv", [SMITHS[-1], "Al Lee, Smith Law Firm, Waco, TX", johns[1]])
    request = Request.of(new, None, None, {"plugin": "legal"})

    def resolve(mentions):
        return request.domain.match_names([each.name for each in mentions], fit.about.aliases)

    games = request.read(resolve, predicting=True, fit=fit)[0].lineups
    assert plaintiffs(games)[:2] == ["Smith Law Firm (Reno, NV)", "Smith Law Firm (Waco, TX)"]
    assert games.mentions[2][1].members == ("John Roe (Reno)",)


@pytest.mark.parametrize(
    "middle",
    [
        "Teapot Cruises Ltd.",
        "Tallow Park District",
        "United States Teapot Patrol",
        "Solo Practitioner",
        "Employees for Teapots",
        "Quill & Wick LLP, Tallowville, PL, Ed Lee, Quill & Wick",
        "Quill & Wick, Dover, Delaware and Eve B. Lee, Quill & Wick",
    ],
)
def test_towns_companies_agencies_and_titles_are_no_firms(middle):
    found = counsel_of([f"Ann B. Quill, {middle}, Troy, NY, for Plaintiff."]).plaintiffs
    assert {mention.name for mention in found if mention.kind == "firm"} <= {"Quill & Wick"}


@pytest.mark.parametrize(
    ("counts", "shown"),
    [
        ({"Quill & Raskel": 7, "Quill & Kaskel": 3}, "Quill & Kaskel"),
        ({"Quill & Kaskel": 7, "Quill & Raskel": 3}, "Quill & Kaskel"),
        ({"Quíll & Mclnwick": 1}, "Quill & McInwick"),
        ({"Quill & Muñoz": 1}, "Quill & Muñoz"),
        (
            {"LAW OFFICES OF ANN McWICK": 1, "LAW OFFICES OF ANN MCWICK": 2},
            "Law Offices of Ann McWick",
        ),
    ],
)
def test_the_name_shown_is_what_was_printed(counts, shown):
    mentions = {
        mention_of(name, lawyers=["Ann Lee"], places=[TROY]): n for name, n in counts.items()
    }
    assert set(FirmResolver().resolve(mentions).values()) == {shown}


def test_a_firm_is_shown_under_the_name_that_it_took_last():
    days = [dt.date(2015, 1, 1) + dt.timedelta(30 * month) for month in range(16)]
    aliases = dict.fromkeys(["Quill & Wick", "Quill Wick Tallow"], "Quill & Wick")
    later = {"Quill & Wick": days[:12], "Quill Wick Tallow": days[12:]}
    always = {"Quill & Wick": days[1:], "Quill Wick Tallow": days[::5]}
    assert FirmResolver().current_names(aliases, later) == {"Quill & Wick": "Quill Wick Tallow"}
    assert FirmResolver().current_names(aliases, always) == {}


def test_no_entity_is_named_as_a_spelling_of_another(tmp_path):
    lines = [
        "Dale J. Morquill, Fennwick Morquill, P.A., Troy, NY",
        "Dale J. Morquill, Morquill, P.A., Troy, NY",
        "Ada Morquill, Morquill, P.A., Reno, NV",
    ]
    path = cases(tmp_path / "cases.csv", lines)
    dataset = pairrank.prepare(path, "legal")
    dataset.aliases.to_csv(tmp_path / "aliases.csv", index=False)
    again = pairrank.prepare(path, "legal", aliases=tmp_path / "aliases.csv")
    expected = ["Fennwick Morquill", "Fennwick Morquill", "Morquill (Reno, NV)"]
    assert plaintiffs(again.games) == plaintiffs(dataset.games) == expected
