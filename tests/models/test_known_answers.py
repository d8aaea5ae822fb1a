"""Published results and independent refits, through both solvers."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Games
from pairrank.models.inference.assembly import assemble
from pairrank.solvers.newton import expansion_at

solvers = pytest.mark.parametrize("solver", ["newton", "em"])
TEAMS = ["Boston", "Cleveland", "Detroit", "Milwaukee", "New York", "Toronto"]


@pytest.fixture
def baseball(real_data):
    return pairrank.read_games(real_data / "published/baseball.csv")


def log_posterior(model, games):
    problem = assemble(games, model.all_terms(), model.likelihood(), integrated=False).problem
    free = problem.likelihood.hypotheses(problem.parameters, integrated=False)[-1]
    return lambda unknowns: expansion_at(problem, free, np.array(unknowns))


def above(fit, base, names):
    return list(fit.scores[names] - fit.scores[base])


@solvers
def test_baseball_with_a_home_advantage(baseball, solver):
    fit = AHPI("none", valence=False, solver=solver).fit(baseball)
    expected = [1.1438, 0.7047, 1.4754, 1.6196, 1.2813, 1.3271]
    assert above(fit, "Baltimore", TEAMS) == pytest.approx(expected, abs=1e-4)
    assert fit.advantage["all"] == pytest.approx(0.3023, abs=1e-4)
    assert fit.parameters()["advantage_se"]["all"] == pytest.approx(0.1309, abs=1e-4)
    assert fit.gap("Milwaukee", "Baltimore")[1] == pytest.approx(0.3474, abs=1e-4)


@solvers
def test_baseball_without_one(baseball, solver):
    fit = BradleyTerry("none", solver=solver).fit(baseball)
    expected = [1.1077, 0.6839, 1.4364, 1.5814, 1.2476, 1.2945]
    assert above(fit, "Baltimore", TEAMS) == pytest.approx(expected, abs=1e-4)


@solvers
@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_citations(real_data, solver):
    path = real_data / "published/citations.csv"
    games = pairrank.read_games(path, winner="cited", loser="citing", weight="count")
    fit = BradleyTerry("none", solver=solver).fit(games)
    scores = above(fit, "Biometrika", ["Comm Statist", "JASA", "JRSS-B"])
    assert scores == pytest.approx([-2.9491, -0.4796, 0.2690], abs=1e-4)


@solvers
def test_ice_hockey_with_draws_and_neutral_ice(real_data, solver):
    frame = pd.read_csv(real_data / "published/icehockey.csv")
    frame = frame.assign(outcome=1 - frame["result"], neutral=~frame["home.ice"])
    games = Games.from_frame(frame, a="opponent", b="visitor", outcome="outcome")
    row = AHPI("none", valence=False, solver=solver).fit(games).parameters().loc["all"]
    assert (row["advantage"], row["advantage_se"]) == pytest.approx((0.4029, 0.0709), abs=1e-4)


@solvers
def test_language_models_as_evalica_scores_them(real_data, solver):
    games = pairrank.read_games(real_data / "published/llmfao.csv")
    expected = pd.read_csv(real_data / "published/llmfao_expected.csv")
    expected = expected[expected["algorithm"] == "bradley_terry"].set_index("item")["score"]
    strength = np.exp(BradleyTerry("none", solver=solver).fit(games).scores)
    assert dict(strength / strength.sum()) == pytest.approx(dict(expected), rel=1e-4)


@solvers
def test_the_papers_games_reach_the_best_optimum(real_data, solver):
    games = pairrank.read_games(real_data / "legal/authors_fit/games.csv")
    fit = AHPI("logistic", solver=solver).fit(games)
    assert fit.converged
    assert fit.log_posterior == pytest.approx(-2582.29, abs=0.005)
    assert list(fit.advantage.values()) == pytest.approx(
        [1.059, 3.188, 0.087, 1.120, 3.000], abs=1e-3
    )
    assert list(fit.valence.values()) == pytest.approx(
        [0.953, 0.923, 0.989, 1.000, 0.988], abs=1e-3
    )


def test_the_objective_is_the_authors(real_data):
    games = pairrank.read_games(real_data / "legal/authors_fit/games.csv")
    theirs = json.loads((real_data / "legal/authors_fit/fit.json").read_text())
    parameters = [theirs["scores"][name] for name in games.entities]
    parameters += [theirs[part][name] for part in ("advantage", "valence") for name in games.types]
    value = log_posterior(AHPI("logistic"), games)(parameters).value
    assert value == pytest.approx(-2600.86, abs=0.005)


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_vervet_monkeys(real_data):
    frame = pd.read_csv(real_data / "published/vervets.csv")
    kind = frame["Max.Agg.Aggressor"]
    frame = frame[kind.isin(kind.value_counts().index[:8])]
    frame = pd.DataFrame({"winner": frame["from"], "loser": frame["to"], "type": kind}).dropna()
    games = Games.from_frame(frame)
    fit = HPI("logistic").fit(games)
    # Charge, chase, displace, facial, lunge, physical, supplant, vocal.
    refit = [0.819, 0.729, 1.000, 0.822, 0.846, 0.900, 0.997, 0.810]
    assert list(fit.valence.values()) == pytest.approx(refit, abs=3e-3)
    assert list(fit.ranking(top=5)["entity"]) == ["larr", "sash", "flyn", "panc", "scar"]

    # The refit rests on the boundary. Held there we agree to its last digit; free, we do better.
    around = log_posterior(HPI("logistic"), games)

    def descend(parameters):
        point = around(parameters)
        return -point.value, -point.gradient

    bounds = [(None, None)] * len(fit.entities) + [(1 if q == 1 else 0, 1) for q in refit]
    start = [*fit.scores, *fit.valence.values()]
    held = minimize(descend, start, jac=True, bounds=bounds, options={"ftol": 1e-15})
    assert list(held.x[-8:]) == pytest.approx(refit, abs=6e-4)
    assert fit.log_posterior > -held.fun + 0.5
