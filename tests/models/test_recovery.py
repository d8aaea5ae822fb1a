"""Fits to simulated games find the truth, and know how far from it they are."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit
from scipy.stats import kendalltau

import pairrank
from pairrank import AHPI, Contest, Elo, Games, Mention


def covered(ranking, truth):
    truth = (truth - truth.mean())[ranking["entity"]].to_numpy()
    shift = ranking["score"].mean()
    return np.mean((ranking["low"] - shift < truth) & (truth < ranking["high"] - shift))


def test_the_papers_synthetic_study():
    taus, coverage, errors = [], [], []
    for seed in range(20):
        truth = pairrank.simulate(seed=seed)
        fit = AHPI().fit(truth.games)
        assert fit.converged
        taus.append(kendalltau(fit.scores, truth.scores).statistic)
        coverage.append(covered(fit.ranking(), truth.scores))
        known = pd.DataFrame({"advantage": truth.advantage, "valence": truth.valence})
        errors.append(fit.parameters()[["advantage", "valence"]] - known)
    assert np.mean(taus) >= 0.84
    assert 0.93 <= np.mean(coverage) <= 0.97
    assert (np.abs(np.mean(errors, axis=0)) <= [0.05, 0.015]).all()
    assert (np.abs(errors) <= [0.3, 0.03]).all(), "a set ended in a false optimum"


@pytest.mark.parametrize("score_sd", [0.5, 1.5])
def test_the_priors_width_is_learned_from_teams(score_sd):
    truth = pairrank.simulate(30_000, 500, score_sd=score_sd, team_size=2)
    fit = AHPI().fit(truth.games)
    assert fit.learned["score_sd"] == pytest.approx(score_sd, rel=0.15)
    assert 0.92 < covered(fit.ranking(), truth.scores) < 0.98


def played(random, strength, n_games, **columns):
    """Random games, where ``strength(entities)`` gives each game's player's true score."""
    a = random.integers(0, 80, n_games)
    b = (a + random.integers(1, 80, n_games)) % 80
    z = strength(a) - strength(b)
    frame = pd.DataFrame({"a": a + 100, "b": b + 100, "neutral": True, **columns})
    return frame.assign(outcome=(random.random(n_games) < expit(z)).astype(float)), z


def test_scores_by_type_find_the_specialists():
    random = np.random.default_rng(0)
    truth = random.normal(0, 1, (80, 1)) + random.normal(0, 0.6, (80, 3))
    types = random.integers(0, 3, 12_000)
    frame, _ = played(random, lambda k: truth[k, types], 12_000, type=np.array(list("xyz"))[types])
    fit = AHPI(by_type=True).fit(Games.from_frame(frame))
    in_y = fit.ranking(type="y")
    truth_in_y = pd.Series(truth[:, 1], fit.entities)
    assert fit.learned["deviation_sd"] == pytest.approx(0.6, rel=0.2)
    assert covered(in_y, truth_in_y) > 0.88
    assert in_y.set_index("entity")["score"].corr(truth_in_y) > fit.scores.corr(truth_in_y) + 0.05
    assert in_y["games"].sum() == 2 * (types == 1).sum()


def test_draws_are_predicted_as_often_as_they_happen():
    random = np.random.default_rng(0)
    truth = random.normal(0, 1, 80)
    frame, z = played(random, lambda k: truth[k], 12_000)
    p_draw = 0.8 / (0.8 + 2 * np.cosh(z / 2))
    frame.loc[random.random(len(z)) < p_draw, "outcome"] = 0.5
    games = Games.from_frame(frame)
    fit = AHPI(draws=True).fit(games)
    chances = fit.predict_outcomes(games)
    assert np.abs(chances["draw"] - p_draw).mean() < 0.015
    assert np.abs(fit.predict(games, decisive=True) - expit(z)).mean() < 0.04
    assert fit.predict(games) == pytest.approx(chances["win"] + chances["draw"] / 2)
    assert (chances >= 0).all(axis=None)


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_a_kind_has_a_level_that_its_strangers_inherit():
    def against_a_firm(number, name, kind, outcome):
        return Contest(
            str(number),
            [Mention(name, kind)],
            [Mention(f"f{number}", "firm")],
            outcome,
            neutral=True,
        )

    contests = [against_a_firm(n, f"amateur {n % 90}", "amateur", n % 10 == 0) for n in range(200)]
    fit = AHPI().fit(pairrank.games_from_contests(contests))
    new = [against_a_firm(999, "new", "amateur", None), against_a_firm(998, "too", "firm", None)]
    amateur, firm = fit.predict(pairrank.games_from_contests(new))
    assert amateur < 0.2
    assert firm == pytest.approx(0.5)


def test_elo_follows_its_textbook_update(games_of):
    scores = Elo(32, advantage=0).fit(games_of("A>B", "A>B")).ranking(scale="elo")["score"]
    gain = 16 + 32 * (1 - 1 / (1 + 10 ** (-32 / 400)))
    assert list(scores) == pytest.approx([1500 + gain, 1500 - gain])


def test_elo_is_the_same_compiled_and_interpreted(monkeypatch):
    games = pairrank.simulate(2_000, 30, team_size=2).games
    interpreted = Elo(20, advantage=50).fit(games).scores
    monkeypatch.setattr("pairrank.solvers.elo._COMPILE_FROM", 0)
    assert list(Elo(20, advantage=50).fit(games).scores) == pytest.approx(
        list(interpreted), abs=1e-12
    )


def test_elo_tunes_itself_to_the_games():
    games = pairrank.simulate(900, 10, score_sd=1, types={"all": (1, 1.0, 1)}).games
    assert Elo().fit(games).advantage["all"] == pytest.approx(1.0, abs=0.25)
