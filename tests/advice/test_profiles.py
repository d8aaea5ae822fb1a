from collections import Counter

import attrs
import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning, SettingError, forecast, profile


def test_a_profile_holds_every_contest_and_adds_up(disputes, disputes_fit):
    found = profile(disputes_fit, "B")
    its = {c.id: c for c in disputes if "B" in [m.name for m in (*c.a, *c.b)]}
    assert sorted(found.contests["id"]) == sorted(its)
    assert list(found.contests["date"]) == sorted(found.contests["date"], reverse=True)
    for row in found.contests.itertuples():
        contest = its[row.id]
        on_a = contest.a[0].name == "B"
        assert row.outcome == (contest.outcome if on_a else 1 - contest.outcome)
        assert row.side == ("neutral" if contest.neutral else "holder" if on_a else "claimant")
        assert set(row.opponents) == {m.name for m in (contest.b if on_a else contest.a)}
        assert (row.url, row.origin) == (contest.attributes["url"], "the record")
    sums = found.records.groupby("by")[["games", "wins", "expected_wins"]].sum()
    expected = [found.standing["games"], found.standing["wins"], found.contests["expected"].sum()]
    for by in ("all", "type", "side", "venue", "year"):
        assert list(sums.loc[by]) == pytest.approx(expected)
    fielded = Counter(m.members[0] for c in its.values() for m in (*c.a, *c.b) if m.name == "B")
    assert found.members.set_index("name")["games"].to_dict() == fielded
    assert found.opponents.set_index("entity").loc["Serial", "losses"] == 1


def test_the_strong_beat_what_an_average_one_would_have_won(disputes_fit):
    best, worst = (profile(disputes_fit, name).records.iloc[0] for name in "AL")
    assert best["wins"] > best["expected_wins"] + 5
    assert worst["wins"] < worst["expected_wins"] - 5


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("C", []),
        ("Rival", ["all its 4 contests were against A", "were on the holder side"]),
        ("Serial", ["one feud: all its 4", "were on the claimant side"]),
        ("Gone", ["ended in 2005, 15 years before"]),
        ("Once", ["rests on one contest"]),
    ],
)
def test_a_narrow_or_old_record_gets_a_warning(disputes_fit, name, expected):
    cautions = profile(disputes_fit, name).cautions
    assert all(part in caution for part, caution in zip(expected, cautions, strict=True))


def test_pairings_of_one_contest_are_one_row(disputes):
    fit = pairrank.BradleyTerry().fit(pairrank.games_from_contests(disputes, pairing="pairs"))
    fit = attrs.evolve(fit, about=attrs.evolve(fit.about, pairing="pairs"))
    contests = profile(fit, "B").contests
    assert contests["id"].is_unique
    assert contests["opponents"].map(len).max() == 2


def test_a_row_of_counts_is_not_one_contest():
    frame = pd.DataFrame({"winner": list("AAB"), "loser": list("BCC"), "weight": [30, 2, 5]})
    found = profile(pairrank.BradleyTerry().fit(pairrank.Games.from_frame(frame)), "A")
    assert "30 of its 32 contests were against B" in found.cautions[0]


def test_a_forecast_is_the_sum_of_its_terms(disputes_fit):
    hall, yard = (
        forecast(disputes_fit, "A", "F", type="trade", where={"Venue": venue})
        for venue in ("hall", "Yard")
    )
    assert hall.p_a == disputes_fit.matchup("A", "F", "trade", where={"venue": "Hall"})
    assert hall.low < hall.p_a < hall.high
    assert hall.p_a > yard.p_a + 0.05
    assert [term for term in hall.terms if hall.terms[term] != yard.terms[term]] == ["venue"]
    assert not hall.cautions


def test_a_forecast_warns_of_missing_experience(disputes_fit):
    with pytest.warns(DataWarning, match="“job” is read as"):
        found = forecast(disputes_fit, "Serial", "Rival", type="job")
    assert [caution.partition(", so")[0] for caution in found.cautions] == [
        "Serial has no contest on the holder side",
        "Rival has no contest in job, and none on the claimant side",
    ]
    bare = forecast(disputes_fit.without_games(), "Rival", "Serial", type="trade")
    assert [caution[:30] for caution in bare.cautions] == ["Serial has no contest in trade"]


@pytest.mark.parametrize(
    ("where", "message"),
    [({"venue": "Hal"}, "'Hall'"), ({"vnue": "Hall"}, "'venue'"), ({"venue": ["Hall"] * 2}, "one")],
)
def test_context_that_the_model_cannot_use_is_refused(disputes_fit, where, message):
    with pytest.raises(SettingError, match=message):
        forecast(disputes_fit, "A", "B", where=where)
