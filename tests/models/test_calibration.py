"""A quick part of ``benchmarks/calibration.py``, and cases in which the model was too sure."""

import runpy
from pathlib import Path

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, Games

STUDY = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/calibration.py"))
SCENARIOS = {scenario.name: scenario for scenario in STUDY["SCENARIOS"]}
pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")


@pytest.mark.parametrize(
    ("name", "sets", "most"),
    [
        ("close league", 30, 0.985),
        ("wide league, luck", 30, 0.975),
        ("types, heavy tail", 8, 0.975),
        ("one game an entity", 6, 0.998),
    ],
)
def test_intervals_hold(name, sets, most):
    found = STUDY["study"](SCENARIOS[name], sets)
    assert found["converged"] == 1
    assert 0.925 <= found["scores"] <= most
    assert min(found["advantages"], found["valences"]) >= 0.85
    assert found["the best"] >= 0.75
    assert found["sd"] == pytest.approx(SCENARIOS[name].score_sd, rel=0.15)
    has_luck = np.min(SCENARIOS[name].valence) < 1
    assert found["luck used"] > 0.8 if has_luck else found["luck used"] < 0.1


def test_errors_of_advantage_and_valence_are_neither_too_small_nor_too_large():
    scenario, scaled = SCENARIOS["wide league, luck"], []
    for seed in range(25):
        games, _, advantage, valence = STUDY["simulated"](scenario, seed)
        row = AHPI().fit(games).parameters().iloc[0]
        misses = row[["advantage", "valence"]] - [advantage[0], valence[0]]
        scaled.append(misses.to_numpy() / row[["advantage_se", "valence_se"]].to_numpy())
    assert np.sqrt(np.mean(np.square(scaled), axis=0)) == pytest.approx([1, 1], abs=0.45)


def test_steady_team_mates_do_not_narrow_the_prior():
    truth = pairrank.simulate(6_000, 500, score_sd=1.0, types={"all": (1, 0, 1)})
    frame = truth.games.to_frame(plain=True)
    couples = frame.assign(**{side: frame[side] + " | " + frame[side] + "'" for side in "ab"})
    alone, together = (AHPI(valence=False).fit(Games.from_frame(f)) for f in (frame, couples))
    # A couple's mean has half the variance of its members.
    expected = alone.learned["score_sd"] * 2**0.5
    assert together.learned["score_sd"] == pytest.approx(expected, rel=0.1)


def test_scores_by_type_have_their_own_width_and_true_errors():
    random, size = np.random.default_rng(0), 12_000
    truth = random.normal(0, 0.8, (300, 1)) + random.normal(0, 0.5, (300, 2))
    type_, (a, b) = random.integers(0, 2, size), random.integers(0, 300, (2, size))
    won = random.logistic(truth[a, type_] - truth[b, type_]) > 0
    frame = pd.DataFrame({"a": a, "b": b, "type": type_, "outcome": won}).query("a != b")
    fit = AHPI(by_type=True, valence=False).fit(Games.from_frame(frame))
    assert fit.learned["deviation_sd"] == pytest.approx(0.5, rel=0.15)
    for column in (0, 1):
        table = fit.ranking(type=str(column))
        misses = table["score"] - truth[table["entity"].astype(int), column]
        assert ((misses - misses.mean()) / table["se"]).std() == pytest.approx(1, abs=0.12)


@pytest.mark.parametrize(("n_games", "n_entities", "sets"), [(400, 20, 10), (3_000, 700, 2)])
def test_a_forecasts_range_holds_the_true_chance(n_games, n_entities, sets):
    held, types = [], {"all": (1, 0.4, 1)}
    for seed in range(sets):
        truth = pairrank.simulate(n_games, n_entities, seed=seed, score_sd=1, types=types)
        games, score = truth.games, truth.scores.to_numpy()
        chance = expit(score[games.a.members] - score[games.b.members] + 0.4)
        ranges = AHPI(valence=False).fit(games).predict_range(games)
        held.append((ranges["low"] < chance) & (chance < ranges["high"]))
    assert 0.93 < np.mean(held) < 0.98


def test_a_win_rate_is_not_inflated_by_luck_that_cannot_be_told(games_of):
    fit = AHPI().fit(games_of("New>Old", "Old>New", weight=[5_500, 4_500]))
    assert list(fit.ranking(scale="elo")["score"]) == pytest.approx([1517.4, 1482.6], abs=0.2)
    assert fit.valence == {"all": 1}
    assert fit.parameters()["valence_low"]["all"] < 0.9
    assert "cannot tell luck" in fit.luck_note()


def test_luck_that_is_ruled_out_needs_no_note():
    fit = AHPI().fit(pairrank.simulate(4_000, 30, score_sd=3, types={"all": (1, 0, 1)}).games)
    assert fit.p_luck < 0.1
    assert fit.luck_note() is None


def test_a_rare_type_shares_what_the_others_know_of_luck():
    types = {"common": (0.5, 0.5, 0.85), "other": (0.498, 0.5, 0.85), "rare": (0.002, 0.5, 0.85)}
    fit = AHPI().fit(pairrank.simulate(8_000, 40, score_sd=2, types=types).games)
    assert fit.valence["rare"] == pytest.approx(0.85, abs=0.05)


@pytest.mark.parametrize("model", [AHPI(draws=True), pairrank.HPI(draws=True)], ids=repr)
def test_drawing_less_does_not_pull_equals_apart(model):
    rows = [
        (a, b, outcome, count)
        for a in range(10)
        for b in range(10)
        if a != b
        for outcome, count in [(1, 10), (0, 10), (0.5, 1 if min(a, b) < 2 else 30)]
    ]
    fit = model.fit(Games.from_frame(pd.DataFrame(rows, columns=["a", "b", "outcome", "weight"])))
    assert fit.scores.abs().max() < 0.05


@pytest.mark.parametrize(("n_entities", "n_games"), [(40, 400), (600, 6_000), (2_500, 5_000)])
def test_the_named_contenders_hold_the_best_nine_times_in_ten(n_entities, n_games):
    truth = pairrank.simulate(n_games, n_entities, score_sd=0.7, types={"all": (1, 0, 1)})
    fit = AHPI(valence=False).fit(truth.games)
    table = fit.ranking()
    count = int(fit.leaders_note().split("any of ")[1].split()[0].replace(",", ""))
    draws = np.random.default_rng(1).normal(table["score"], table["se"], (3_000, len(table)))
    assert (draws.argmax(axis=1) < count).mean() > 0.88
    assert (draws.argmax(axis=1) < count - 1).mean() < 0.95
    assert table["p_best"].sum() == pytest.approx(1)


def test_a_leader_who_is_only_likely_is_not_called_sure(games_of):
    fit = AHPI().fit(games_of(*["A>B"] * 15, *["B>A"] * 6))
    assert 0.9 < fit.chance_better("A", "B") < 0.95
    assert "cannot tell the leaders apart" in fit.leaders_note()


def test_leagues_that_seldom_meet_share_their_doubt_at_any_size():
    leagues = [pairrank.simulate(9_000, 600, seed=k, score_sd=1).games for k in (0, 1)]
    leagues[1] = attrs.evolve(leagues[1], entities=tuple(f"other {n}" for n in leagues[1].entities))
    fit = pairrank.BradleyTerry(20.0).fit(pairrank.join_games(leagues))
    within, across = (fit.gap("entity 001", name)[1] for name in ("entity 002", "other entity 002"))
    assert across**2 - within**2 > 0.4


def test_doubt_about_the_width_widens_the_intervals():
    games = STUDY["simulated"](SCENARIOS["one game an entity"], 0)[0]
    learned = AHPI(valence=False).fit(games)
    terms = [pairrank.Scores(learned.learned["score_sd"]), pairrank.Advantage()]
    told = pairrank.TermModel(terms).fit(games)
    assert list(learned.scores) == pytest.approx(list(told.scores), abs=0.01)
    assert 1.03 < np.median(learned.errors.score / told.errors.score) < 1.4


def test_scores_miss_by_one_standard_error_on_average():
    scaled = []
    for seed in range(12):
        games, truth, _, _ = STUDY["simulated"](SCENARIOS["wide league"], seed)
        fit = AHPI().fit(games)
        misses = fit.scores - truth
        scaled.append((misses - misses.mean()) / fit.errors.score)
    assert np.std(scaled) == pytest.approx(1, abs=0.08)


@pytest.mark.parametrize("column", ["id", "series"])
def test_copies_of_one_contest_say_no_more_than_it_does(column):
    games = pairrank.simulate(300, 12, score_sd=1, types={"all": (1, 0.3, 1)}).games
    rows = np.repeat(np.arange(300), 1 + np.arange(300) % 4)
    copies = attrs.evolve(games.take(rows), **{column: games.ids[rows]})
    once, again = (AHPI().fit(some) for some in (games, copies))
    assert list(again.scores) == pytest.approx(list(once.scores), abs=1e-3)
    assert again.errors.score == pytest.approx(once.errors.score, abs=1e-3)


def test_very_many_games_in_a_close_field_do_not_invent_luck():
    truth = pairrank.simulate(200_000, 200, score_sd=0.3, types={"all": (1, 0.3, 1)})
    fit = AHPI().fit(truth.games)
    assert fit.valence == {"all": 1}
    assert fit.advantage["all"] == pytest.approx(0.3, abs=0.02)
