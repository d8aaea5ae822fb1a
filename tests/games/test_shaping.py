"""Pairing, splitting, the Q-filter and the simulator."""

import datetime as dt
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pairrank
from pairrank import Contest, InputError, SettingError, games_from_contests, q_filter, split_by_time


def rows(games):
    return list(games.to_frame()[["a", "b"]].itertuples(index=False, name=None))


def test_pairs_keep_repeats_and_drop_self_pairs():
    games = games_from_contests([Contest("1", ["X", "X", "Y"], ["Y", "Z"], 1)], pairing="pairs")
    assert Counter(rows(games)) == {("X", "Y"): 2, ("X", "Z"): 2, ("Y", "Z"): 1}
    assert games.n_contests == 1
    assert games.funnel["as pairs"].dropped == {"the same on both sides": 1}


def test_teams_hold_each_entity_once():
    contests = [
        Contest("1", ["X", "x", "Y", "W"], ["Y", "Z"], 1),
        Contest("2", ["X"], ["x", "Z"], 1),
        Contest("3", [" "], ["Z"], 1),
    ]
    games = games_from_contests(contests, {"x": "X"})
    assert rows(games) == [("W | X", "Z")]
    assert sum(sum(stage.dropped.values()) for stage in games.funnel) == 2


def test_too_many_pairs_are_refused_before_they_are_made():
    crowd = [str(number) for number in range(4_000)]
    with pytest.raises(InputError, match="id big alone makes 4,000,000"):
        games_from_contests([Contest("big", crowd[::2], crowd[1::2], 1)], pairing="pairs")


@pytest.mark.parametrize("fields", [{"outcome": 3}, {"outcome": 1, "weight": -1}])
def test_an_impossible_contest_is_refused(fields):
    with pytest.raises(InputError, match="id 7"):
        games_from_contests([Contest("7", "A", "B", **fields)])


def test_a_split_keeps_contests_whole_and_includes_its_day():
    days = [dt.date(2020, 1, day) for day in (3, 1, 2, 4)] + [None]
    contests = [Contest(str(n), ["A", "B"], "C", 1, date=day) for n, day in enumerate(days)]
    games = games_from_contests(contests, pairing="pairs")
    train, test = split_by_time(games, until="2020-01-02")
    assert (list(train.ids), sorted(set(test.ids))) == (["1", "1", "2", "2"], ["0", "3", "4"])
    assert train.funnel["for training"].dropped == {"later, held out": 2, "no date, held out": 1}
    assert set(split_by_time(games, train_share=0.7)[0].ids) == {"0", "1", "2"}
    with pytest.raises(SettingError, match="the first is 2020-01-01"):
        split_by_time(games, until="2019-01-01")


def plain_q_filter(pairs, q):
    while pairs:
        counts = Counter(name for pair in pairs for name in pair)
        if len(pairs) / len(counts) >= q:
            return pairs
        pairs = [pair for pair in pairs if all(counts[n] > min(counts.values()) for n in pair)]
    return None


@given(st.integers(0, 999), st.floats(1, 8))
def test_the_q_filter_is_the_papers_loop(seed, q):
    games = pairrank.simulate(80, 30, seed=seed, skew=1).games
    if expected := plain_q_filter(rows(games), q):
        assert rows(q_filter(games, q)) == expected
        return
    with pytest.raises(SettingError, match="The highest is") as refusal:
        q_filter(games, q)
    highest = float(str(refusal.value).split()[-1].rstrip("."))
    assert len(q_filter(games, highest)) > 0
    assert plain_q_filter(rows(games), highest + 0.011) is None


def test_a_team_plays_on_without_a_rare_member(games_of):
    assert rows(q_filter(games_of("A+Rare>B", "B>A", "A>B", "A>Rarer"), 1.5)) == [
        ("A", "B"),
        ("B", "A"),
        ("A", "B"),
    ]


def test_simulations_are_seeded_and_follow_the_model():
    types = {"all": (1, 1.0, 0.8)}
    first, again, other = (
        pairrank.simulate(20_000, 50, seed=seed, score_sd=0, types=types).games
        for seed in (1, 1, 2)
    )
    assert first.to_frame().equals(again.to_frame())
    assert not first.to_frame().equals(other.to_frame())
    assert first.outcome.mean() == pytest.approx(0.2 + 0.6 / (1 + np.exp(-1)), abs=0.01)
    assert (first.a.members != first.b.members).all()
