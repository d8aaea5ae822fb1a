"""Teams: what one member is worth, and how well a team's strength is known."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import logit

import pairrank
from pairrank import AHPI, Games

NAMES = np.array([f"p{k:03}" for k in range(120)])


def line_ups(size, count, steady):
    """Games, and each one's true log odds."""
    random = np.random.default_rng(0)
    score = random.normal(0, 1.5, len(NAMES))
    units = np.arange(len(NAMES)).reshape(-1, size if steady else 1)
    order = random.permuted(np.tile(np.arange(len(units)), (count, 1)), axis=1)
    seats = units[order[:, : 2 if steady else 2 * size]].reshape(-1, 2, size)
    z = score[seats].mean(axis=2) @ [1, -1]
    a, b = (list(map(" | ".join, NAMES[seats[:, side]])) for side in (0, 1))
    table = pd.DataFrame({"a": a, "b": b, "outcome": 1 * (random.logistic(z) > 0), "neutral": True})
    return Games.from_frame(table), z


def test_one_player_beats_the_average_with_average_team_mates(tmp_path):
    fit = AHPI(valence=False).fit(line_ups(5, 3000, steady=False)[0])
    fit.save(tmp_path / "model.json", games=False)
    best = pairrank.load(tmp_path).ranking().iloc[0]
    usual = list(fit.scores.abs().nsmallest(9).index)
    expected = fit.matchup([best["entity"], *usual[:4]], usual[4:], neutral=True)
    assert best["p_average"] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize("steady", [False, True], ids=["mixed", "steady"])
@pytest.mark.parametrize("large", [False, True], ids=["dense", "sampled"])
def test_ranges_between_teams_are_as_wide_as_the_misses(monkeypatch, tmp_path, steady, large):
    if large:
        monkeypatch.setattr("pairrank.models.inference.standard_errors._COVARIANCE_LIMIT", 0)
        monkeypatch.setattr("pairrank.solvers.covariance.DENSE_LIMIT", 0)
    games, z = line_ups(3, 4000, steady)
    AHPI(valence=False).fit(games).save(tmp_path / "model.json", games=False)
    low, high = logit(pairrank.load(tmp_path).predict_range(games)).to_numpy().T
    assert 0.9 < np.mean((low < z) & (z < high)) < 0.99
    assert np.mean(high - low) / 3.92 == pytest.approx(np.std(z - (low + high) / 2), rel=0.2)
