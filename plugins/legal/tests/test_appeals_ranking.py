"""From files of appeals to a ranking, alone and beside trials."""

import io
import json
import warnings

import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning
from pairrank_legal.labelers.examples import read_examples
from pairrank_legal.labelers.ruling import RulingLabeler

NINTH = "United States Court of Appeals for the Ninth Circuit"
DISTRICT = "United States District Court for the District of Maine"


def opinion(id_, court=NINTH, date="2001-05-01", title="Doe v. Teapot", end="Affirmed.", **more):
    roles = ("Plaintiff", "Defendant") if court == DISTRICT else ("appellant", "appellee")
    firms = more.pop("firms", ("Quill & Wick", "Oaken & Reed"))
    end = "Defendant's motion for summary judgment is GRANTED." if court == DISTRICT else end
    lines = [f"{firm}, Troy, N.Y., for {role}." for firm, role in zip(firms, roles, strict=True)]
    body = {"attorneys": lines, "opinions": [{"text": end}]}
    fields = {"id": id_, "name": title, "decision_date": date, "court": {"name": court}}
    return fields | {"casebody": body} | more


@pytest.fixture
def write(tmp_path):
    def write(*opinions, name="cases.jsonl"):
        (tmp_path / name).write_text("".join(json.dumps(o) + "\n" for o in opinions))
        return tmp_path / name

    return write


@pytest.fixture
def read(tmp_path):
    return lambda *files, **settings: (
        pairrank.prepare(list(files), "legal", work_dir=tmp_path / "work", **settings).games
    )


def test_appeals_beside_district_cases_are_read_only_when_asked(write, read):
    file = write(opinion(1), opinion(2, "Ohio Court of Appeals"), opinion(3, DISTRICT))
    with pytest.warns(DataWarning, match=r"1 of the federal.* 1 of the states.*circuit,state"):
        games = read(file)
    assert (list(games.ids), "level" in games.attributes) == (["3"], False)
    both = read(file, courts="district,circuit")
    assert dict(zip(both.ids, both.attributes["level"], strict=True)) == {
        "1": "appeal",
        "3": "trial",
    }
    assert len(both.entities) == 2
    assert list(read(file, courts="state").attributes["court"]) == ["Ohio Court of Appeals"]
    with pytest.raises(pairrank.SettingError, match="circuit"):
        read(file, courts="circiut")


def test_appeals_alone_need_no_flag_and_the_appellee_is_side_a(write, read):
    games = read(write(opinion(1, end="Reversed.")))
    assert (games.entities[games.a.members[0]], games.outcome[0]) == ("Oaken & Reed", 0)


def test_district_cases_from_another_source_also_keep_appeals_out(write, read, demo_files):
    with pytest.warns(DataWarning, match="also holds appeals: 1 of the federal"):
        games = read(demo_files.table, write(opinion(1)))
    assert "1" not in games.ids


def test_labels_outlast_a_change_of_courts(write, read, monkeypatch):
    file = write(opinion(1), opinion(3, DISTRICT))
    read(file, courts="district")
    labelled = []
    label = RulingLabeler.label
    monkeypatch.setattr(
        RulingLabeler, "label", lambda self, c: labelled.extend(c) or label(self, c)
    )
    assert len(read(file, courts="district,circuit")) == 2
    assert [contest.id for contest in labelled] == ["1"]


def test_an_appeal_counts_once_by_its_last_stage(write, read):
    turned = {"title": "Teapot v. Doe", "firms": ("Oaken & Reed", "Quill & Wick")}
    games = read(
        write(
            opinion(1, "Ohio Court of Appeals", end="Reversed."),
            opinion(2, "Supreme Court of Ohio", "2003-01-01", end="Reversed.", **turned),
            opinion(3),
            opinion(4),
            opinion(5, title="Roe v. Kettle"),
            opinion(6, date="2002-01-01", firms=("Birch & Ash", "Elm & Fir")),
        )
    )
    assert sorted(games.ids) == ["2", "4", "5", "6"]
    assert len(set(games.series)) == 4
    assert sum(games.funnel["on appeal, each counted once"].dropped.values()) == 2


def test_two_appeals_in_one_lawsuit_are_one_series(write, read):
    later = opinion(2, date="2004-01-01", docket_number="03-77")
    games = read(write(opinion(1, docket_number="00-12"), later))
    assert list(games.series) == ["appeal 1", "appeal 1"]


def test_a_record_over_a_century_is_said_to_be_one(write, read):
    file = write(opinion(1, date="1901-01-01"), opinion(2))
    with pytest.warns(DataWarning, match="from 1901 to 2001, and old ones count as much as new"):
        read(file)


def test_label_gives_an_appeals_chance_a_column_of_its_own(write, cli, tmp_path):
    file = write(opinion(1, end="Reversed."), opinion(3, DISTRICT))
    printed = cli("legal", "label", file, "--courts", "all", "--work-dir", tmp_path / "work").stdout
    table = pd.read_csv(io.StringIO(printed)).set_index("id")
    assert table.p_appellant[1] > 0.9 > 0.2 > table.p_plaintiff[3]
    assert table.isna().sum().sum() == 2


def test_a_labeler_learns_an_appeals_winner_only_as_appellant_or_appellee(write, tmp_path):
    def examples(winner):
        (tmp_path / "labels.csv").write_text(f"id,winner\n1,{winner}\n")
        labels = tmp_path / "labels.csv"
        return list(read_examples([write(opinion(1))], pairrank.Context(), labels=labels))

    assert [(e.plaintiff_won, e.level) for e in examples("reversed")] == [(True, "appeal")]
    with pytest.raises(pairrank.InputError, match="as appellant or appellee"):
        examples("plaintiff")


@pytest.fixture(scope="module")
def both(demo_files, tmp_path_factory):
    folder = tmp_path_factory.mktemp("both")
    files = [demo_files.cap, demo_files.appeals]
    fit = pairrank.prepare(files, "legal", courts="all", work_dir=folder, workers=1).fit()
    fit.save(folder / "model.json")
    return pairrank.load(folder / "model.json")


def test_trials_and_appeals_rank_the_same_firms(both, demo_files):
    truth = pd.read_csv(demo_files.truth_on_appeal).set_index("firm").strength
    found = pairrank.shortlist(both, where={"level": "appeal"}, kind="firm").table
    assert len(found) <= len(truth) + 2
    assert truth.corr(found.set_index("entity").score) > 0.6
    assert "level_deviation_sd" in both.learned


def test_a_sides_name_or_a_court_chooses_the_level(both):
    appellants = pairrank.shortlist(both, side="appellants")
    assert (appellants.question.on_a, appellants.question.where) == (False, {"level": ("appeal",)})
    in_court = pairrank.shortlist(both, where={"court": "Ninth Circuit"}).table.set_index("entity")
    on_appeal = pairrank.shortlist(both, where={"level": "appeal"}).table.set_index("entity")
    assert in_court.score.tolist() == on_appeal.score[in_court.index].tolist()
    assert (on_appeal.score != both.scores[on_appeal.index]).all()
    with pytest.raises(pairrank.SettingError, match="goes with the level 'trial'"):
        pairrank.shortlist(both, side="plaintiff", where={"level": "appeal"})


def test_profiles_and_forecasts_speak_of_appeals(both):
    first, second = both.ranking(kind="firm").nlargest(2, "games").entity
    records = pairrank.profile(both, first).records
    sides = set(records[records.by == "side"].value)
    assert sides == {"plaintiff", "defendant", "appellant", "appellee"}
    forecast = pairrank.forecast(both, first, second, where={"court": "ca9"})
    assert forecast.game.attributes["level"][0] == "appeal"


def test_a_fit_to_appeals_alone_knows_no_plaintiff(demo_files, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)
        fit = pairrank.prepare(demo_files.appeals, "legal", work_dir=tmp_path, workers=1).fit()
    assert (fit.about.words.side_a, fit.about.words.side_b) == ("appellee", "appellant")
    assert "panel_sd" in fit.learned
    assert not any("settle" in caveat for caveat in fit.about.caveats)
