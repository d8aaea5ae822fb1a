import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import Games


@pytest.fixture(scope="module")
def games():
    frame = pairrank.simulate(300, 8, score_sd=0.8).games.to_frame()
    frame.loc[::5, "outcome"] = 0.5
    return Games.from_frame(frame)


@pytest.fixture(scope="module")
def fit(games):
    return pairrank.AHPI(draws=True).fit(games)


def test_residuals_are_results_less_forecasts(fit, games):
    rows = fit.residuals()
    assert rows["residual"].to_numpy() == pytest.approx(games.outcome - fit.predict(games))
    assert rows["z"].std() == pytest.approx(1, abs=0.1)
    won = rows[rows["outcome"] == 1]
    assert won["surprise"].to_numpy() == pytest.approx(-np.log(won["expected"]))


def test_residuals_need_games(fit, games):
    with pytest.raises(pairrank.SettingError, match="without its games"):
        fit.without_games().residuals()
    pd.testing.assert_frame_equal(fit.without_games().residuals(games), fit.residuals())


def test_the_residuals_of_an_order_are_those_of_its_pairs():
    races = Games.from_frame(pd.DataFrame({"ranking": ["Ash > Elm > Oak > Yew"] * 2}))
    assert len(pairrank.BradleyTerry().fit(races).residuals()) == 12


@pytest.mark.parametrize("entities", [8, 400])
def test_draws_have_the_scores_joint_errors(entities, tmp_path):
    fit = pairrank.BradleyTerry().fit(pairrank.simulate(20 * entities, entities).games)
    fit.save(tmp_path / "model.json", games=False)
    draws = pairrank.load(tmp_path / "model.json").sample(4000, seed=1)
    first, second = fit.entities[:2]
    gap, se = fit.gap(first, second)
    assert (draws[first] - draws[second]).mean() == pytest.approx(gap, abs=0.1 * se)
    assert (draws[first] - draws[second]).std() == pytest.approx(se, rel=0.04)
    assert draws.std().to_numpy() == pytest.approx(fit.errors.score, rel=0.06)


def test_draws_follow_the_seed_and_the_anchor(fit):
    assert fit.sample(5, 1).equals(fit.sample(5, 1))
    assert not fit.sample(5, 1).equals(fit.sample(5, 2))
    assert fit.anchored("entity 1", 2).sample(5)["entity 1"].to_numpy() == pytest.approx(2)


def test_drawn_results_have_the_forecasts_chances_and_share_their_scores(fit, games):
    fixtures = games.take(np.zeros(200, int)).without_outcomes()
    results = fit.sample(2000, games=fixtures).to_numpy()
    win, draw, _ = fit.predict_outcomes(fixtures).iloc[0]
    assert (results == 1).mean() == pytest.approx(win, abs=0.01)
    assert (results == 0.5).mean() == pytest.approx(draw, abs=0.01)
    assert results.sum(axis=1).var() > 2 * results.var(axis=0).sum()


def test_a_played_game_keeps_its_result(fit, games):
    assert (fit.sample(3, games=games).to_numpy() == games.outcome).all()


def test_a_model_without_intervals_has_no_draws(games):
    with pytest.raises(pairrank.SettingError, match="nothing to draw from"):
        pairrank.Elo().fit(games).sample()
