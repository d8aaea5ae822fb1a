"""Votes that share a question: clustering changes the errors, and not the estimates."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Dynamic, Games, Probit


def votes(seed, prompts, each, items=12, sd=0.7):
    """Each item has a merit of its own on each prompt. Also gives the scores over all prompts."""
    random = np.random.default_rng(seed)
    score = random.normal(0, 0.5, items)
    prompt = np.repeat(np.arange(prompts), each)
    a = random.integers(items, size=len(prompt))
    b = (a + random.integers(1, items, len(prompt))) % items
    merit = score + random.normal(0, sd, (prompts, items))
    names = np.array([f"m{k:03}" for k in range(items)])
    table = pd.DataFrame({"a": names[a], "b": names[b], "id": prompt})
    table["outcome"] = 1 * (random.logistic(merit[prompt, a] - merit[prompt, b]) > 0)
    table["who"] = random.integers(5, size=len(prompt))
    table["date"] = np.datetime64("2024-01-01") + prompt
    flattening = logit(expit(random.normal(0.5, sd * np.sqrt(2), 50_000)).mean()) / 0.5
    return table, flattening * (score - score.mean())


@pytest.mark.parametrize(
    "model",
    [BradleyTerry(), HPI(), AHPI(), Dynamic(), AHPI(voter="who"), AHPI(likelihood=Probit())],
    ids=["bt", "hpi", "ahpi", "dynamic", "voters", "probit"],
)
def test_clusters_change_errors_and_not_estimates(model):
    table = votes(0, 15, 150)[0]
    clustered, blind = (model.fit(Games.from_frame(t)) for t in (table, table.drop(columns="id")))
    assert clustered.scores.to_numpy() == pytest.approx(blind.scores, abs=1e-3)
    assert 1.4 < np.median(clustered.errors.score / blind.errors.score) < 2.5


def test_many_clusters_give_the_textbook_sandwich():
    table = votes(1, 150, 120)[0]
    fit = BradleyTerry("none").fit(Games.from_frame(table))
    design = (pd.get_dummies(table["a"]) * 1.0 - pd.get_dummies(table["b"])).to_numpy()
    p = expit(design @ fit.scores.to_numpy())
    bread = np.linalg.pinv(design.T @ (design * (p * (1 - p))[:, None]), rcond=1e-9)
    totals = pd.DataFrame(design).mul(table["outcome"] - p, axis=0).groupby(table["id"]).sum()
    assert fit.errors.score == pytest.approx(np.linalg.norm(totals @ bread, axis=0), rel=0.02)


@pytest.mark.parametrize(("prompts", "each"), [(3, 600), (13, 150)])
def test_intervals_hold_with_few_prompts(prompts, each):
    held = []
    for seed in range(30):
        table, truth = votes(seed, prompts, each)
        fit = BradleyTerry().fit(Games.from_frame(table))
        held.append(np.abs(fit.scores - truth) < 1.96 * fit.errors.score)
    assert 0.92 < np.mean(held) < 0.985


@pytest.mark.parametrize("model", [BradleyTerry(), AHPI(valence=False)], ids=["mode", "posterior"])
def test_large_designs_sample_the_same_errors(monkeypatch, model):
    games = Games.from_frame(votes(2, 13, 400, items=40)[0])
    exact = model.fit(games).errors.score
    monkeypatch.setattr("pairrank.solvers.covariance.DENSE_LIMIT", 0)
    ratio = model.fit(games).errors.score / exact
    assert ratio.mean() == pytest.approx(1, abs=0.03)
    assert ratio.std() < 0.06


def test_an_id_never_narrows_an_interval():
    table = votes(3, 10, 100, sd=0)[0]
    clustered, blind = (
        BradleyTerry().fit(Games.from_frame(t)).errors.score
        for t in (table, table.drop(columns="id"))
    )
    assert (clustered > blind - 1e-9).all()
    assert np.median(clustered / blind) < 1.3


def test_counted_votes_have_the_errors_of_the_same_votes_one_a_row():
    table = votes(4, 6, 600, items=6)[0][["a", "b", "id", "outcome"]]
    counts = table.value_counts().rename("weight").reset_index()
    rows, counted = (BradleyTerry().fit(Games.from_frame(t)).errors.score for t in (table, counts))
    assert counted == pytest.approx(rows, rel=1e-4)


def test_a_baseline_that_all_meet_on_each_prompt_does_not_blur_their_order():
    random = np.random.default_rng(5)
    prompt, item = np.divmod(np.arange(200 * 30), 30)
    won = random.logistic(np.linspace(0, 3, 30)[item] + random.normal(0, 1.5, 200)[prompt]) > 0
    table = pd.DataFrame({"a": item, "b": "baseline", "outcome": 1 * won, "neutral": True})
    clustered, blind = (AHPI().fit(Games.from_frame(t)) for t in (table.assign(id=prompt), table))
    assert clustered.scores.to_numpy() == pytest.approx(blind.scores, abs=1e-3)
    ratio = pd.Series(clustered.errors.score / blind.errors.score, blind.entities)
    assert ratio.drop("baseline").max() < 1.2 < ratio["baseline"]


def test_voters_who_agree_on_one_pair_of_answers_are_no_sign_of_luck():
    random = np.random.default_rng(1)
    a, b = random.permuted(np.tile(np.arange(30), (150, 1)), axis=1)[:, :2].repeat(20, axis=0).T
    won = random.logistic(random.normal(0, 1.5, 150).repeat(20) + (a - b) / 30) > 0
    table = pd.DataFrame({"a": a, "b": b, "outcome": 1 * won, "neutral": True})
    assert AHPI().fit(Games.from_frame(table)).p_luck > 0.99
    assert AHPI().fit(Games.from_frame(table.assign(id=np.arange(3000) // 20))).p_luck < 0.3


def test_real_votes_on_thirteen_prompts(real_data):
    games = pairrank.read_games(real_data / "published/llmfao.csv", id="prompt")
    first = AHPI().fit(games).ranking().iloc[0]
    assert first["entity"] == "GPT 4"
    assert 5 < first["rank_high"] < 16


def test_real_win_rates_against_one_baseline(real_data):
    games = pairrank.read_games(real_data / "ground/alpaca_eval.csv.gz")
    fit = AHPI().fit(games)
    best = games.take(games.a.members == games.entities.index(fit.scores.idxmax()))
    assert fit.predict(best)[0] == pytest.approx(best.outcome.mean(), abs=0.006)
    blind = AHPI().fit(attrs.evolve(games, id=None))
    assert np.median(fit.errors.score / blind.errors.score) < 1.1
