"""Ranges and chances of being best, against what can be worked out by hand."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import logit
from scipy.stats import norm

from pairrank import AHPI, Columns, EntityTerm, Games, Scores, TermModel, TermPrior, simulate
from pairrank.models.results.rank_ranges import NormalScores


def even(a, b, games, neutral=True):
    """So many games, of which each side wins half."""
    return pd.DataFrame({"a": a, "b": b, "outcome": [0, 1] * (games // 2), "neutral": neutral})


@pytest.fixture(scope="module")
def two_pairs():
    """Each pair is well known. The pairs seldom meet, and few games have an advantage."""
    parts = [even("A", "B", 400), even("C", "D", 400), even("B", "C", 10)]
    parts += [even("A", "B", 8, neutral=False), even("B", "A", 8, neutral=False)]
    return AHPI(prior="none", valence=False).fit(Games.from_frame(pd.concat(parts)))


# The log odds of n even games have the variance 4 / n, and independent parts add up.
@pytest.mark.parametrize(
    ("a", "b", "neutral", "variance"),
    [
        ("A", "B", True, 4 / 416),
        ("A", "D", True, 4 / 416 + 4 / 10 + 4 / 400),
        ("C", "D", False, 4 / 400 + 4 / 16),
    ],
    ids=["within a pair", "between the pairs", "with the advantage"],
)
def test_a_forecasts_range_is_walds_interval(two_pairs, a, b, neutral, variance):
    ends = two_pairs.predict_range(two_pairs.matchup_games(a, b, neutral=neutral)).iloc[0]
    reach = norm.ppf(0.975) * np.sqrt(variance)
    assert logit(ends).tolist() == pytest.approx([-reach, reach], rel=0.01)


def test_an_error_that_two_share_does_not_blur_their_order():
    own, shared = 0.2, 1.0
    se, factor = np.full(2, np.hypot(own, shared)), np.full((2, 1), shared)
    p_best = NormalScores(np.array([0.3, 0.0]), se, factor=factor).standings()[2]
    assert p_best[0] == pytest.approx(norm.cdf(0.3 / (own * np.sqrt(2))), abs=0.015)


def test_an_average_entity_does_as_well_as_the_field_on_average():
    fit = AHPI(valence=False).fit(simulate(6000, 100, score_sd=1.5).games)
    best = fit.scores.idxmax()
    field = pd.DataFrame({"a": fit.scores.drop(best).index, "b": best, "outcome": 0.5})
    games = Games.from_frame(field)
    in_place_of_a, _ = fit.predict_average(games)
    assert in_place_of_a == pytest.approx(fit.predict(games).mean(), rel=0.15)


def test_the_chance_of_a_draw_is_that_between_equals():
    frame = pd.DataFrame({"a": "A", "b": "B", "outcome": [0, 0.5, 1, 0, 1] * 200, "neutral": True})
    fit = AHPI(draws=True, valence=False).fit(Games.from_frame(frame))
    assert fit.parameters()["p_draw"].tolist() == pytest.approx([0.2], abs=0.005)


@pytest.mark.parametrize("size", [200, 1500])
def test_ranks_allow_for_a_gap_between_tiers_that_is_not_known(size):
    within = np.linspace(0.05, 0, size)
    factor = np.repeat([[1.0], [-1.0]], size, axis=0)
    scores = NormalScores(np.append(within + 0.5, within), np.full(2 * size, 1.001), factor=factor)
    best, worst, p_best = scores.standings()
    assert p_best[:size].sum() == pytest.approx(norm.cdf(0.5 / 2), abs=0.02)
    # Either tier may lie wholly above the other, but nobody is likely to be last in its own.
    assert best[0] < size / 10
    assert 1.5 * size < worst[0] < 1.95 * size


@attrs.frozen
class Tier(EntityTerm):
    kind = "tier by initial"

    def strength(self, seats):
        return Columns.of_levels([[name[0] for name in seats.names]])

    def prior(self, keys):
        return TermPrior(widths={"tier_sd": 1.0})


def test_a_large_fit_knows_the_gaps_between_tiers_as_well_as_a_dense_inverse(monkeypatch):
    random = np.random.default_rng(0)
    names = np.array([f"{tier}{k:02}" for tier in "ABCDEFGHIJ" for k in range(40)])
    a = random.integers(400, size=8000)
    b = np.where(np.arange(8000) < 30, a + 40, a - a % 40 + (a + random.integers(1, 40, 8000)) % 40)
    truth = random.normal(0, 0.3, 400) + np.repeat(random.normal(0, 1, 10), 40)
    won = random.logistic(truth[a] - truth[b % 400]) > 0
    games = Games.from_frame(pd.DataFrame({"a": names[a], "b": names[b % 400], "outcome": 1 * won}))
    model = TermModel([Scores(), Tier()])
    monkeypatch.setattr("pairrank.models.inference.standard_errors._COVARIANCE_LIMIT", 400)
    dense = model.fit(games).errors
    monkeypatch.undo()
    monkeypatch.setattr("pairrank.solvers.covariance.DENSE_LIMIT", 0)
    sampled = model.fit(games).errors
    assert sampled.score == pytest.approx(dense.score, rel=0.02)
    first = np.arange(0, 400, 40)
    assert sampled.between(first, first + 1) == pytest.approx(
        dense.between(first, first + 1), rel=0.05
    )
