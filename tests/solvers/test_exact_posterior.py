"""A whole posterior against exact sampling, on a problem small enough for that."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, ndtr

import pairrank

PLAYED = [(0, 1, 1), (0, 1, 1), (1, 2, 1), (2, 1, 1), (2, 3, 1), (3, 0, 0), (1, 3, 1), (2, 0, 0)]
A, B, WON = np.array(PLAYED).T
GAMES = pairrank.Games.from_frame(pd.DataFrame({"a": A, "b": B, "outcome": WON}))
ADVANTAGE_SD = 2.5


def rejection_sample(link):
    """Draws from the prior, each kept with the probability of the results, are exact."""
    random = np.random.default_rng(0)
    scores = random.standard_normal((1_000_000, 4))
    advantage = random.normal(0, ADVANTAGE_SD, len(scores))
    z = scores[:, A] - scores[:, B] + advantage[:, None]
    kept = random.random(len(scores)) < link((2 * WON - 1) * z).prod(axis=1)
    return scores[kept] - scores[kept].mean(axis=1, keepdims=True), advantage[kept]


@pytest.mark.parametrize(
    ("likelihood", "link"),
    [(pairrank.Outcomes(), expit), (pairrank.Probit(), ndtr)],
    ids=["logit", "probit"],
)
def test_the_posterior_is_that_of_exact_sampling(likelihood, link):
    scores, advantage = rejection_sample(link)
    fit = pairrank.TermModel([pairrank.Scores(1.0), pairrank.Advantage()], likelihood).fit(GAMES)
    table = fit.ranking().sort_values("entity")
    assert table["score"].to_numpy() == pytest.approx(scores.mean(axis=0), abs=0.04)
    assert table["se"].to_numpy() == pytest.approx(scores.std(axis=0), rel=0.06)
    assert fit.errors.covariance == pytest.approx(np.cov(scores.T), abs=0.04)
    best = np.bincount(scores.argmax(axis=1), minlength=4) / len(scores)
    assert table["p_best"].to_numpy() == pytest.approx(best, abs=0.03)
    assert fit.advantage["all"] == pytest.approx(advantage.mean(), abs=0.05)
    assert fit.errors.advantage[0] == pytest.approx(advantage.std(), rel=0.06)
    assert fit.matchup("3", "1") == pytest.approx(
        link(scores[:, 3] - scores[:, 1] + advantage).mean(), abs=0.03
    )
