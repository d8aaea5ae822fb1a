"""A lead is called more than noise only if it is one."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, BradleyTerry, Games
from pairrank.evaluation.backtest import Trial
from pairrank.evaluation.bootstrap import standard_errors
from pairrank.evaluation.calibration import calibration
from pairrank.evaluation.clusters import clusters_of
from pairrank.evaluation.differences import paired_differences
from pairrank.evaluation.folds import make_folds
from pairrank.evaluation.forecasts import Forecasts

CONTESTS, SETS = 200, 200


def held_out(copies, form):
    """A trial that holds out 200 contests, each in several rows; and each row's true contest."""
    true = np.concatenate([[CONTESTS], np.repeat(np.arange(CONTESTS), copies)])
    if form == "shuffled":
        np.random.default_rng(0).shuffle(true[1:])
    sides = np.arange(len(true)) if form == "series" else true
    frame = pd.DataFrame({"a": [f"a{k}" for k in sides], "b": [f"b{k}" for k in sides]})
    games = Games.from_frame(frame.assign(outcome=np.arange(len(true)) % 2))
    if form == "series":
        games = attrs.evolve(games, series=true.astype(str).astype(object))
    return Trial.of(games, make_folds(games, train_share=1 / len(true))), true[1:]


def claims(trial, true, errors):
    """How often the winner's lead over any rival is clear, where each has errors of this size."""
    generator, template = np.random.default_rng(1), trial.forecasts(np.zeros(len(true)))
    found = 0
    for _ in range(SETS):
        z = generator.normal(size=CONTESTS)
        won = (generator.random(CONTESTS) < expit(z))[true] * 1.0
        forecasts = {
            f"model {k}": attrs.evolve(
                template, outcome=won, p_a=expit(z + generator.normal(0, sd, CONTESTS))[true]
            )
            for k, sd in enumerate(errors)
        }
        found += paired_differences(forecasts)["clear"].any()
    return found / SETS


@pytest.mark.parametrize(
    ("models", "copies", "form"),
    [
        (2, 1, "rows"),
        (5, 1, "rows"),
        (2, 10, "rows"),
        (2, 10, "shuffled"),
        (2, 10, "series"),
        (2, np.where(np.arange(CONTESTS) < 4, 60, 1), "series"),
    ],
)
def test_equally_good_models_are_rarely_told_apart(models, copies, form):
    assert claims(*held_out(copies, form), [0.5] * models) <= 0.08


def test_a_better_model_is_found():
    assert claims(*held_out(10, "shuffled"), [0.0, 1.2]) > 0.8


def test_the_interval_of_one_pair_is_no_wider_than_it_must_be():
    assert claims(*held_out(1, "rows"), [0.5, 0.5]) >= 0.02


def test_copies_of_rows_do_not_narrow_the_errors(league):
    league = league.drop(columns="id")
    once, tenfold = (
        pairrank.compare(Games.from_frame(frame), [BradleyTerry()], until="2022-05-15")
        for frame in (league, pd.concat([league, *[league[500:]] * 9]))
    )
    assert tenfold.split.test_clusters == once.split.test_contests
    assert tenfold.differences["se"].tolist() == pytest.approx(once.differences["se"].tolist())
    assert tenfold.table["auc_se"].tolist() == pytest.approx(once.table["auc_se"].tolist())


def test_a_few_rows_repeated_give_no_verdict(league):
    frame = pd.concat([league[:500], *[league[500:510]] * 30]).drop(columns="id")
    comparison = pairrank.compare(Games.from_frame(frame), [BradleyTerry()], until="2022-05-15")
    assert "count as 10, which is too few" in comparison.verdict
    assert not comparison.differences["clear"].any()


def test_held_out_copies_of_training_rows_give_no_verdict():
    frame = pairrank.simulate(150, 100).games.to_frame()[["a", "b", "outcome"]]
    copied = pairrank.compare(Games.from_frame(pd.concat([frame] * 5)), [BradleyTerry()])
    assert "may be memory" in copied.verdict
    assert not copied.differences["clear"].any()
    frame = pairrank.simulate(2000, 15).games.to_frame()[["a", "b", "outcome"]]
    assert "more than noise" in pairrank.compare(Games.from_frame(frame), [AHPI()]).verdict


def test_two_rivals_that_meet_often_are_not_one_cluster(games_of):
    games = games_of(*["A>B", "A>B", "B>A"] * 40)
    assert clusters_of(games).max() + 1 == 80


def test_a_team_in_another_order_is_the_same_meeting(games_of):
    games = games_of("A+B+C>D", "D>C+A+B", "A+B>D", *(f"x{k}>y{k}" for k in range(40)))
    assert clusters_of(games)[:4].tolist() == [0, 0, 1, 2]


def test_copies_of_a_contest_do_not_narrow_a_calibration_bin():
    cluster = np.repeat(np.arange(400), 9)
    ones = np.ones(len(cluster))
    forecasts = Forecasts(cluster % 2 * 1.0, ones / 2, ones, ones > 1, cluster)
    [error] = calibration(forecasts, 1, resamples=400)["se"]
    assert error == pytest.approx(0.5 / np.sqrt(400), rel=0.12)


@pytest.mark.parametrize("clusters", [300, 6000])
def test_the_bootstrap_draws_clusters_whole(clusters):
    generator = np.random.default_rng(2)
    cluster = generator.permutation(np.repeat(np.arange(clusters), 5))
    values = generator.normal(size=clusters)[cluster]
    [error] = standard_errors(lambda drawn: [values[drawn].mean()], cluster, 400, seed=0)
    assert error == pytest.approx(values.std() / np.sqrt(clusters), rel=0.12)
