"""Entities that do not come from one pool, and terms that could absorb the scores."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, Dynamic, Games
from pairrank.games import entry_pools
from pairrank.testing import check_term

STEP = 0.8


def pyramid(seasons=4, tiers=3, size=12, seed=0):
    """Divisions with two promoted and two relegated each year, and each club's true score."""
    random = np.random.default_rng(seed)
    divisions = np.arange(tiers * size).reshape(tiers, size)
    truth = -STEP * (np.arange(tiers * size) // size) + random.normal(0, 0.25, tiers * size)
    home, away = np.nonzero(~np.eye(size, dtype=bool))
    parts = []
    for season in range(seasons):
        for tier, clubs in enumerate(divisions):
            a, b = clubs[home], clubs[away]
            won = random.random(len(a)) < expit(truth[a] - truth[b] + 0.3)
            date = np.datetime64(f"{2010 + season}-08-01") + random.integers(270, size=len(a))
            columns = {"a": a, "b": b, "outcome": 1.0 * won, "date": date, "type": f"tier {tier}"}
            parts.append(pd.DataFrame(columns))
            points = np.bincount(np.where(won, a, b), minlength=len(truth))[clubs]
            divisions[tier] = clubs[np.argsort(-points)]
        for upper, lower in pairwise(divisions):
            upper[-2:], lower[:2] = lower[:2].copy(), upper[-2:].copy()
    return pd.concat(parts, ignore_index=True), pd.Series(truth, np.arange(len(truth)).astype(str))


FRAME, TRUTH = pyramid()
TYPED, UNTYPED = Games.from_frame(FRAME), Games.from_frame(FRAME.drop(columns="type"))


@pytest.mark.parametrize("games", [TYPED, UNTYPED], ids=["by type", "by who met whom"])
@pytest.mark.parametrize("model", [AHPI, Dynamic])
def test_the_gaps_between_tiers_are_found(model, games):
    pooled, plain = (model(pools=pools).fit(games).scores[TRUTH.index] for pools in (None, False))
    assert pooled.corr(TRUTH) > 0.93
    assert pooled[:12].mean() - pooled[-12:].mean() == pytest.approx(2 * STEP, abs=0.5)
    assert plain[:12].mean() - plain[-12:].mean() < STEP


def test_a_pools_effect_is_its_distance_from_the_others():
    effects = AHPI().fit(TYPED).effects().set_index("level")
    assert effects.loc["tier 0", "low"] > 0 > effects.loc["tier 2", "high"]


def test_the_term_keeps_the_contract():
    check_term(pairrank.EntryPools(), UNTYPED)


def test_tiers_that_never_meet_could_each_hold_the_best():
    with pytest.warns(pairrank.DataWarning, match="never meet"):
        fit = AHPI().fit(Games.from_frame(pyramid(seasons=1)[0]))
    assert fit.gap("0", "30")[1] > 3 * fit.gap("0", "1")[1]
    table = fit.ranking()
    assert (table.groupby(table["entity"].astype(int) // 12)["p_best"].sum() > 0.2).all()


def test_a_pools_doubt_does_not_blunt_forecasts_within_it():
    games = Games.from_frame(pyramid(seasons=1, size=30)[0])
    with pytest.warns(pairrank.DataWarning, match="never meet"):
        pooled, plain = (AHPI(pools=pools).fit(games).predict(games) for pools in (None, False))
    assert pooled == pytest.approx(plain, abs=0.01)


def test_a_newcomer_is_expected_to_be_like_its_division():
    fit = AHPI().fit(TYPED)
    with pytest.warns(pairrank.DataWarning, match="Not seen"):
        assert 0.35 < fit.matchup("new", "30", type="tier 2", neutral=True) < 0.65


def test_scores_by_type_stay_out_of_tiers_unless_asked_for():
    assert Dynamic().fit(TYPED).learned["deviation_sd"] == 0.01
    assert Dynamic(by_type=True).fit(TYPED).learned["deviation_sd"] != 0.01


@pytest.mark.parametrize("shape", [(3000, 60), (900, 600), (8000, 1500)])
def test_a_random_network_has_no_pools(shape):
    assert pairrank.EntryPools().learn(pairrank.simulate(*shape, skew=0.5).games) is None


def test_swiss_pairing_makes_no_pools():
    random, points, rounds = np.random.default_rng(0), np.zeros(200), []
    truth = random.normal(0, 1.5, 200)
    for day in pd.date_range("2020-01-01", periods=12):
        a, b = np.argsort(points + random.random(200)).reshape(-1, 2).T
        won = random.random(100) < expit(truth[a] - truth[b])
        points[np.where(won, a, b)] += 1
        rounds.append(pd.DataFrame({"a": a, "b": b, "outcome": 1.0 * won, "date": day}))
    assert not entry_pools.communities(Games.from_frame(pd.concat(rounds))).any()


def test_an_idle_club_returns_to_its_own_level():
    random = np.random.default_rng(0)
    level, form, parts = np.linspace(-1.5, 1.5, 16), np.zeros(16), []
    a, b = np.nonzero(~np.eye(16, dtype=bool))
    for year in range(2000, 2012):
        form = 0.2 * form + random.normal(0, 0.4, 16)
        won = random.random(len(a)) < expit((level + form)[a] - (level + form)[b])
        date = np.datetime64(f"{year}-03-01") + random.integers(200, size=len(a))
        parts.append(pd.DataFrame({"a": a, "b": b, "outcome": 1.0 * won, "date": date}))
    fit = Dynamic().fit(pd.concat(parts))
    far_ahead = pd.DataFrame({"a": ["15"], "b": ["0"], "outcome": 0.5, "date": "2040-01-01"})
    assert fit.predict(Games.from_frame(far_ahead))[0] > 0.85


@pytest.mark.parametrize("seed", range(3))
def test_many_types_invent_no_luck(seed):
    types = {f"t{k}": (1, 0.3, 1) for k in range(40)}
    fit = AHPI().fit(pairrank.simulate(2000, 100, score_sd=1, types=types, seed=seed).games)
    assert fit.p_luck < 0.5
    assert fit.learned["score_sd"] == pytest.approx(1, abs=0.25)
    assert np.sqrt(((fit.parameters()["advantage"] - 0.3) ** 2).mean()) < 0.15  # alone, 0.35


def test_types_with_unlike_advantages_keep_them():
    types = {"low": (1, -1.0, 1), "level": (1, 0.0, 1), "high": (1, 2.0, 1)}
    fit = AHPI().fit(pairrank.simulate(1200, 20, score_sd=1, types=types).games)
    assert "advantage_sd" in fit.learned
    assert fit.advantage == pytest.approx({"low": -1, "level": 0, "high": 2}, abs=0.35)


@pytest.mark.filterwarnings("ignore:There are 4 groups")
@pytest.mark.parametrize("offices", [1, 4])
def test_meetings_with_a_usual_opponent_leave_the_scores_whole(offices):
    random = np.random.default_rng(0)
    truth, firm = random.normal(0, 0.5, 40), random.integers(40, size=4000)
    won = random.random(4000) < expit(0.7 - truth[firm])
    sides = {"a": [f"office {k % offices}" for k in firm], "b": firm}
    games = Games.from_frame(pd.DataFrame({**sides, "outcome": 1.0 * won}))
    adjusted, plain = (AHPI(terms=t).fit(games).scores for t in ([pairrank.Meetings()], []))
    assert adjusted.to_numpy() == pytest.approx(plain.to_numpy())
