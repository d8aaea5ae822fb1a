import attrs
import numpy as np
import pandas as pd
import pytest
from scipy import integrate

import pairrank
from pairrank.likelihoods.base import observations
from pairrank.likelihoods.derivatives import by_differences
from pairrank.likelihoods.parameters import RowValues
from pairrank.testing import check_likelihood


def sized(count=600, seed=0):
    """Games in which side a's lead lowers an amount and a time, with the truth."""
    rng = np.random.default_rng(seed)
    games = pairrank.simulate(count, 8, seed=seed).games
    skill = rng.normal(0, 0.5, 8)
    z = skill[games.a.members] - skill[games.b.members]
    size = np.exp(5 - z + 0.4 * rng.standard_t(4, count))
    seen = rng.uniform(0, 400, count)
    columns = {
        "amount": size * (rng.random(count) > 1 / (1 + np.exp(1 - z))),
        "positive": size,
        "duration": np.minimum(size, seen),
        "open": (size > seen).astype(float),
    }
    outcome = (size < np.exp(5)).astype(float)
    return attrs.evolve(games, attributes=columns, outcome=outcome), skill - skill.mean()


LIKELIHOODS = [pairrank.Amount(), pairrank.Amount("positive"), pairrank.Duration()]


@pytest.mark.parametrize("likelihood", LIKELIHOODS, ids=lambda one: one.attribute)
def test_they_keep_the_contract_and_recover_the_scores(likelihood):
    games, truth = sized(200)
    check_likelihood(likelihood, games)
    fit = pairrank.AHPI(likelihood=likelihood).fit(games)
    errors = (fit.scores - fit.scores.mean() - truth) / fit.errors.score
    assert np.abs(errors).max() < 3
    assert fit.errors.score.max() < 0.15


def test_the_closed_form_has_the_derivatives_of_its_own_value():
    games = sized(50)[0]
    likelihood = pairrank.Duration().learn(games)
    observed = observations(likelihood, games)
    values = {"log_noise": np.full(50, -0.7), "log_tail": np.full(50, -1.5)}
    z = np.linspace(-2, 2, 50)

    def tilted(at, named):
        rows = RowValues(named, named.values())
        return likelihood.tilted(at, np.full(50, 0.3), None, observed, rows)

    given = tilted(z, values)
    exact = by_differences(lambda at, named: tilted(at, named).value, z, values)
    assert given.gradient == pytest.approx(exact.gradient, abs=1e-5)
    assert given.curvature == pytest.approx(exact.curvature, abs=1e-4)
    assert np.allclose(given.parameter_gradient, exact.parameter_gradient, atol=1e-5)


def test_the_density_of_a_size_integrates_to_its_survival():
    values = {"log_noise": np.array([-0.5]), "log_tail": np.array([-1.0])}
    likelihood = pairrank.Amount()

    def density(log_size):
        observed = {"log_size": np.array([log_size]), "state": np.zeros(1, int)}
        return np.exp(likelihood.log_density(np.array([0.3]), observed, values))[0]

    survival = likelihood.survival(np.exp([1.0]), np.array([0.3]), 0.0, values)
    assert integrate.quad(density, 1, 60)[0] == pytest.approx(survival[0])


def test_a_negative_size_is_refused():
    games = sized(20)[0]
    games = attrs.evolve(games, attributes={"amount": -games.attributes["positive"]})
    with pytest.raises(pairrank.InputError, match="game 1: 'amount' must be a number from 0 up"):
        pairrank.AHPI(likelihood="amount").fit(games)


def repairs(size, **more):
    rng = np.random.default_rng(0)
    sizes = np.exp(np.tile([4.0, 5.0, 6.0], 20) + rng.normal(0, 0.3, 60)).round()
    return pd.DataFrame({"garage": ["Ash", "Elm", "Oak"] * 20, size: sizes, **more})


@pytest.mark.parametrize("size", ["amount", "duration"])
def test_a_table_of_sizes_needs_no_opponent_and_no_winner(size):
    frame = repairs(size, open=np.arange(60) % 7 == 0)
    fit = pairrank.prepare(frame, likelihood=size, columns={"a": "garage"}).fit()
    ranking = fit.ranking()
    assert ranking["entity"].tolist() == ["Ash", "Elm", "Oak"]
    assert ranking["score"][0] - ranking["score"][2] == pytest.approx(2, abs=0.3)


def test_a_blank_opponent_keeps_its_amount():
    frame = repairs("amount", b=["Yew", "", "Fir", ""] * 15).rename(columns={"garage": "a"})
    assert len(pairrank.prepare(frame, likelihood="amount").games) == 60


def test_a_table_of_sizes_says_what_it_lacks():
    with pytest.raises(pairrank.InputError, match="Name it with --a"):
        pairrank.prepare(repairs("amount"), likelihood="amount")
    with pytest.raises(pairrank.InputError, match="the amount is negative"):
        pairrank.prepare(repairs("amount", amount=-1), likelihood="amount", columns={"a": "garage"})
