"""Games without dates: random folds, sorted files and tables of counts."""

import json

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import Games
from pairrank.evaluation import scoring
from pairrank.evaluation.backtest import Trial
from pairrank.evaluation.folds import Plan
from pairrank.games.random_folds import is_sorted
from pairrank.games.tallies import is_tally, one_a_row
from pairrank.pipeline.comparing import compare_dataset


@pytest.fixture(autouse=True)
def few_resamples(monkeypatch):
    monkeypatch.setattr(scoring, "RESAMPLES", 20)


def votes(size=1200, entities=24, seed=0):
    random = np.random.default_rng(seed)
    a = random.integers(entities, size=size)
    b = (a + random.integers(1, entities, size)) % entities
    score = random.normal(0, 1, entities)
    outcome = (random.random(size) < expit(score[a] - score[b])) * 1.0
    return pd.DataFrame(
        {
            "a": [f"m{k:03}" for k in a],
            "b": [f"m{k:03}" for k in b],
            "outcome": np.where(random.random(size) < 0.1, 0.5, outcome),
            "prompt": [f"p{k}" for k in random.integers(40, size=size)],
        }
    )


def counts_of(frame, *keys):
    results = {"wins_a": 1, "wins_b": 0, "ties": 0.5}
    counted = frame.assign(**{name: frame["outcome"] == value for name, value in results.items()})
    return counted.groupby([*keys, "a", "b"], as_index=False)[list(results)].sum()


def folds_of(frame, **plan):
    games = Games.from_frame(frame, **({"series": "series"} if "series" in frame else {}))
    trial = Trial.planned(games, Plan(**plan))
    return trial.games.to_frame().assign(fold=trial.folds.scored_in)


def test_each_contest_is_scored_once_by_a_fit_of_the_other_folds():
    games = Games.from_frame(votes())
    found = pairrank.compare(games, [pairrank.BradleyTerry()], folds=3)
    fold = Plan(folds=3).at_random(games).scored_in
    for number in range(3):
        fit = pairrank.BradleyTerry().fit(games.take(fold != number))
        expected = fit.predict(games.take(fold == number))
        assert found.forecasts["bt"].p_a[fold == number] == pytest.approx(expected)
    assert (found.split.folds, found.split.test_contests) == (3, 1200)


@pytest.mark.parametrize(
    ("rename", "plan", "whole"),
    [
        ({}, {"fold_by": "prompt"}, ["prompt"]),
        ({"prompt": "id"}, {"folds": 5}, ["id"]),
        ({"prompt": "series"}, {"fold_by": "series"}, ["series"]),
        ({}, {"folds": 5}, ["a", "b"]),
    ],
)
def test_a_cluster_is_never_split(rename, plan, whole):
    rows = folds_of(votes().rename(columns=rename), **plan)
    assert rows.groupby(whole)["fold"].nunique().max() == 1
    assert rows["fold"].nunique() == 5


def test_folds_by_a_column_keep_a_series_whole_too():
    frame = votes().assign(series=[f"s{k // 2}" if k < 20 else "" for k in range(1200)])
    rows = folds_of(frame, fold_by="prompt")
    assert rows[rows["series"] != ""].groupby("series")["fold"].nunique().max() == 1


def test_with_one_opponent_no_entity_is_held_out_whole():
    rows = folds_of(votes(6000, 200).assign(b="the state"), folds=5)
    assert rows.groupby("a")["fold"].nunique().min() >= 3


def test_copies_stay_together_among_few_entities():
    rows = folds_of(pd.concat([votes(20, 30)] * 5).drop(columns="prompt"), folds=2)
    assert rows.groupby(["a", "b"])["fold"].nunique().max() == 1


@pytest.mark.parametrize("entities", [4, 24, 900])
def test_sorted_files_are_told_from_those_in_time_order(entities):
    frame = votes(entities=entities)
    frame["first"] = frame["a"].where(frame["outcome"] > 0.5, frame["b"])
    assert not is_sorted(Games.from_frame(frame))
    for keys in (["a", "b"], "b", "first", "outcome"):
        for ascending in (True, False):
            assert is_sorted(Games.from_frame(frame.sort_values(keys, ascending=ascending)))
    dated = frame.sort_values("a").assign(date=pd.date_range("2020-01-01", periods=len(frame)))
    assert not is_sorted(Games.from_frame(dated))


def test_the_last_rows_of_a_sorted_file_are_not_the_default():
    games = Games.from_frame(votes(1500, 60).assign(b="baseline").sort_values("a"))
    found = pairrank.compare(games, [pairrank.BradleyTerry()])
    assert found.table.set_index("model")["coverage"]["bt"] == 1
    assert "random fifth" in found.notices[0]
    asked = pairrank.compare(games, [pairrank.BradleyTerry()], train_share=0.8)
    assert asked.table.set_index("model")["coverage"]["bt"] < 0.2
    assert "sorted by name" in asked.notices[0]


@pytest.mark.parametrize("plan", [{}, {"folds": 2}])
@pytest.mark.parametrize("entities", [5, 24])
def test_counts_score_as_the_same_games_one_a_row(plan, entities):
    frame = votes(entities=entities).drop(columns="prompt")
    tables = [
        pairrank.compare(Games.from_frame(form), [pairrank.BradleyTerry(), pairrank.Elo()], **plan)
        for form in (frame.sort_values(["b", "a"]), counts_of(frame))
    ]
    rows, counts = (found.table.drop(columns="fit_seconds") for found in tables)
    pd.testing.assert_frame_equal(rows, counts)
    assert counts["accuracy"].max() < 0.85


def test_dated_counts_score_as_the_same_games_one_a_row():
    frame = votes(entities=5).assign(date=np.repeat(["2020-01-01", "2020-02-01"], 600))
    rows, counts = (
        pairrank.compare(Games.from_frame(form), [pairrank.BradleyTerry()], until="2020-01-15")
        for form in (frame, counts_of(frame, "date"))
    )
    figures = ["log_loss", "brier", "auc", "accuracy", "calibration_error", "contests"]
    pd.testing.assert_frame_equal(rows.table[figures], counts.table[figures])


def test_counts_by_winner_are_games_and_weights_of_importance_are_not():
    frame = votes().query("outcome != 0.5")
    won = frame["outcome"] == 1
    pairs = {
        "winner": frame["a"].where(won, frame["b"]),
        "loser": frame["b"].where(won, frame["a"]),
    }
    counted = pd.DataFrame(pairs).value_counts().reset_index()
    assert len(one_a_row(Games.from_frame(counted, weight="count"))) == len(frame)
    for entities in (24, 900):
        games = Games.from_frame(votes(entities=entities))
        assert not is_tally(attrs.evolve(games, weight=1.0 + np.arange(len(games)) % 4))


def test_the_votes_on_a_prompt_are_scored_one_by_one_and_resampled_together():
    found = pairrank.compare(Games.from_frame(votes(), id="prompt"), [pairrank.BradleyTerry()])
    assert (found.split.test_contests, found.split.test_clusters) == (8, 8)
    assert set(found.forecasts["bt"].outcome) == {0, 0.5, 1}
    assert found.table["log_loss"][0] < 0.66


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        (["--folds", "3", "--train-share", "0.5"], "cannot go with"),
        (["--fold-by", "promt"], "Did you mean 'prompt'"),
        (["--folds", "41", "--fold-by", "prompt"], "41 folds need as many values of 'prompt'"),
    ],
)
def test_impossible_folds_are_refused(cli, flags, said):
    votes().to_csv("votes.csv", index=False)
    assert said in cli("compare", "votes.csv", "--models", "bt", *flags, status=2).stderr


@pytest.mark.parametrize("role", [[], ["--id", "prompt"]])
def test_the_command_folds_by_a_column_in_any_role(cli, role):
    votes().to_csv("votes.csv", index=False)
    flags = ["--models", "bt", "--fold-by", "prompt", "--format", "json", *role]
    split = json.loads(cli("compare", "votes.csv", *flags).stdout)["split"]
    assert (split["folds"], split["test_clusters"], split["at_random"]) == (5, 40, True)


def test_an_evaluator_of_one_domain_runs_only_there(tmp_path):
    class Count(pairrank.Evaluator):
        name = "count"
        domain = "chess"

        def metrics(self, outcome, p_a, weight):
            return {"count": len(outcome)}

    class Chess(pairrank.Domain):
        name = "chess"

    class Plugin:
        @pairrank.hookimpl
        def pairrank_domain(self):
            return Chess()

        @pairrank.hookimpl
        def pairrank_evaluators(self):
            return [Count()]

    votes(200).to_csv(tmp_path / "votes.csv", index=False)
    for plugin in (None, "chess"):
        registry = pairrank.Registry([Plugin()])
        dataset = pairrank.prepare(tmp_path / "votes.csv", plugin, registry=registry)
        assert ("count" in compare_dataset(dataset, ["bt"]).table) == (plugin == "chess")
