"""Covariates, groups, traits and team sizes: published values, recovery, and the stated rules."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, BradleyTerry, DataWarning, Games


def league(n_games=2_000):
    """Games whose log odds hold 0.002 * x and an effect of each of 30 venues."""
    random = np.random.default_rng(0)
    strength, venues = random.normal(0, 1, 20), random.normal(0, 0.8, 30)
    a, venue = random.integers(0, 20, n_games), random.integers(0, 30, n_games)
    b, x = (a + random.integers(1, 20, n_games)) % 20, random.normal(0, 400, n_games)
    z = strength[a] - strength[b] + 0.3 + 0.002 * x + venues[venue]
    frame = pd.DataFrame({"a": a + 10, "b": b + 10, "outcome": random.random(n_games) < expit(z)})
    return frame.assign(x=x, hall=[f"v{k:02}" for k in venue]), venues


def effects(fit):
    return fit.effects().set_index("term")


def test_chameleons(real_data, cli, tmp_path):
    traits = pd.read_csv(real_data / "published/chameleons_traits.csv")
    traits[["name", "ch_res", "prop_main"]].to_csv(tmp_path / "traits.csv", index=False)
    flags = ["--model", "bt", "--prior", "none", "--traits", "traits.csv", "--format", "json"]
    covariate = "winner_prev_wins_2,loser_prev_wins_2"
    result = cli("fit", real_data / "published/chameleons.csv", "--covariate", covariate, *flags)
    found = {
        row["term"]: (row["estimate"], row["se"]) for row in json.loads(result.stdout)["effects"]
    }
    assert found[covariate] == pytest.approx((2.38130, 0.48495), abs=5e-5)
    assert found["ch_res"] == pytest.approx((0.60931, 0.27773), abs=5e-5)
    assert found["prop_main"] == pytest.approx((0.08928, 0.04382), abs=5e-5)


def test_a_language_model_as_judge(real_data):
    frame = pd.read_csv(real_data / "published/llmfao_gpt3_lengths.csv")
    left, right = frame["left_chars"], frame["right_chars"]
    frame = frame[["left", "right", "winner"]].assign(x=(left - right) / (left + right))
    fit = AHPI("none", valence=False, covariates="x").fit(Games.from_frame(frame))
    assert list(effects(fit).loc["x", ["estimate", "se"]]) == pytest.approx(
        [0.7402, 0.1531], abs=1e-4
    )
    row = fit.parameters().loc["all", ["advantage", "advantage_se"]]
    assert list(row) == pytest.approx([0.8924, 0.0535], abs=1e-4)


def test_effects_are_recovered_in_their_own_units():
    frame, venues = league()
    fit = AHPI(covariates=["x"], groups=["hall"]).fit(Games.from_frame(frame))
    x, halls = effects(fit).loc["x"], effects(fit).loc["hall"]
    assert x["low"] < 0.002 < x["high"] < 0.003
    assert ((halls["low"] < venues) & (venues < halls["high"])).mean() > 0.85
    assert np.corrcoef(halls["estimate"], venues)[0, 1] > 0.85
    best, worst = (f"v{k:02}" for k in (venues.argmax(), venues.argmin()))
    chances = [fit.matchup("10", "11", where={"x": 0, "hall": hall}) for hall in (worst, best)]
    with pytest.warns(DataWarning, match="No hall 'new' was seen"):
        assert chances[0] < fit.matchup("10", "11", where={"x": 0, "hall": "new"}) < chances[1]
    with pytest.warns(DataWarning, match="no 'hall' here"):
        assert chances[0] < fit.matchup("10", "11", where={"x": 0}) < chances[1]


def test_a_forecast_is_the_sum_of_its_terms():
    games = Games.from_frame(league(300)[0])
    fit = AHPI(1.0, valence=False, covariates="x").fit(games)
    assert list(expit(fit.explain(games).sum(axis=1))) == pytest.approx(list(fit.predict(games)))
    ends = fit.predict_range(games)
    assert ((ends["low"] < fit.predict(games)) & (fit.predict(games) < ends["high"])).all()


def test_traits_give_a_newcomer_a_forecast():
    truth = pairrank.simulate(1_500, 60, score_sd=1, types={"all": (1, 0, 1)})
    sizes = pd.concat([50 + 10 * truth.scores, pd.Series({"giant": 80, "dwarf": 20})])
    fit = AHPI(traits=sizes.rename("size").to_frame()).fit(truth.games)
    assert effects(fit).loc["size", "estimate"] == pytest.approx(0.1, abs=0.02)
    assert fit.learned["score_sd"] < 0.3
    with pytest.warns(DataWarning, match="Not seen"):
        assert fit.matchup("giant", "dwarf", neutral=True) > 0.95


def test_size_is_learned_where_teams_differ(games_of):
    rounds = ["A+B>C", "B+C>D", "C+D>A", "D+A>B"] * 17 + ["C>A+B", "D>B+C", "A>C+D", "B>D+A"] * 3
    assert AHPI().fit(games_of(*rounds)).matchup(["A", "C"], "B") == pytest.approx(0.85, abs=0.03)


def test_the_rules_for_awkward_columns():
    frame = league(300)[0]
    frame = frame.assign(same=1, twice=2 * frame["x"], gappy=frame["x"].mask(frame.index < 7))
    games = Games.from_frame(frame.assign(year=2000 + frame.index % 5))
    for settings, message in [
        ({"covariates": "same"}, "'same' is left out"),
        ({"groups": "same"}, "'same' is left out"),
        ({"covariates": "gappy"}, "7 games have no 'gappy'"),
        ({"covariates": "year"}, "advantage is that at 2002"),
        ({"covariates": ["x", "twice"]}, "'x', 'twice' are collinear"),
    ]:
        with pytest.warns(DataWarning, match=message):
            AHPI(valence=False, **settings).fit(games)
    with pytest.raises(pairrank.FitError, match="'x', 'twice' cannot be told"):
        BradleyTerry("none", covariates=["x", "twice"]).fit(games)
    with pytest.raises(pairrank.InputError, match=r"game 1: .*'hall' is 'v\d+'.*--group"):
        AHPI(covariates="hall").fit(games)
    with pytest.raises(pairrank.SettingError, match="Did you mean 'hall'"):
        AHPI(groups="hal").fit(games)
