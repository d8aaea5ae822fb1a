"""Forecasts day by day, and folds in time."""

import json

import attrs
import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import BradleyTerry, Games
from pairrank.evaluation.backtest import Trial
from pairrank.evaluation.baselines import BaseRate, WinRate
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.folds import make_folds


@pytest.fixture
def weekends(league):
    """The league with six games on each day, out of order, and with some draws."""
    league["date"] = league["date"][0] + pd.to_timedelta(np.arange(730) // 6 * 7, "D")
    league["date"] += pd.to_timedelta(np.arange(730) % 6, "h")
    league.loc[::9, "outcome"] = 0.5
    return league.sample(frac=1, random_state=0).reset_index(drop=True)


@pytest.mark.parametrize("decisive", [False, True])
@pytest.mark.parametrize("kind", [BaseRate, WinRate])
def test_a_baselines_pass_equals_its_daily_refits(weekends, kind, decisive):
    weekends.loc[::5, "a"] += " | a guest"
    weekends.loc[weekends["date"].idxmax(), ["b", "type"]] = "newcomer", "final"
    games = Games.from_frame(weekends.assign(weight=np.linspace(0.5, 2, 730)))
    trial = Trial.of(games, make_folds(games, rolling="day"), decisive)
    refits = Competitor(name="baseline", fit=kind, ranks=kind is WinRate)
    slow, fast = trial.run(refits), trial.run(attrs.evolve(refits, online=kind.online))
    assert fast.forecasts.p_a == pytest.approx(slow.forecasts.p_a)
    assert fast.covered.tolist() == slow.covered.tolist()


@pytest.mark.parametrize("model", [pairrank.Elo(), pairrank.Dynamic()], ids=lambda m: m.name)
def test_a_result_changes_no_forecast_of_its_day_or_before(weekends, model):
    days = weekends["date"].dt.normalize()
    day = sorted(set(days))[-3]
    changed = weekends.assign(
        outcome=weekends["outcome"].mask(days == day, 1 - weekends["outcome"])
    )
    # This share ends within a day, all of which must then be held out.
    first, second = (
        pairrank.compare(Games.from_frame(frame), [model], train_share=0.96, rolling="day")
        for frame in (weekends, changed)
    )
    held_out = days[days >= pd.Timestamp(first.split.test_from)].to_numpy()
    assert first.split.test_contests == len(held_out)
    for name, forecasts in first.forecasts.items():
        same = forecasts.p_a == second.forecasts[name].p_a
        assert same[held_out <= day].all()
        assert name == "base rate" or not same[held_out > day].all()


def test_by_the_day_a_model_that_needs_refits_runs_only_if_named(weekends, cli):
    pairrank.write_csv(weekends, "games.csv")
    command = ["compare", "games.csv", "--train-share", 0.98, "--every", "day", "--format", "json"]
    named = json.loads(cli(*command, "--models", "bt").stdout)
    assert "bt" in {row["model"] for row in named["models"]}
    assert (named["split"]["rolling"], named["split"]["folds"]) == ("day", 3)
    result = cli(*command)
    assert {"elo", "dynamic"} < {row["model"] for row in json.loads(result.stdout)["models"]}
    assert "Left out bt: it would need 3 fits" in result.stderr


@pytest.mark.parametrize("rolling", [None, "month", "day"])
def test_no_fold_trains_on_a_later_game_of_an_id(league, rolling):
    games = Games.from_frame(league)
    ids = np.where(np.arange(730) < 690, games.ids, np.roll(games.ids, 210))
    games = attrs.evolve(games, id=ids)
    folds = make_folds(games, until="2022-05-15", rolling=rolling)
    for number in np.unique(folds.scored_in[folds.scored_in >= 0]):
        fold = folds.fold(number)
        decided = pd.Series(games.date[fold.test]).groupby(games.ids[fold.test]).max()
        assert games.date[fold.train].max() < decided.min()
        assert not set(games.ids[fold.train]) & set(games.ids[fold.test])


def test_outside_rankings_are_set_beside_a_pass(weekends):
    true = {"true": {f"team {k}": k for k in range(12)}}
    games = Games.from_frame(weekends)
    for model in (pairrank.Elo(), BradleyTerry()):
        comparison = pairrank.compare(games, [model], train_share=0.97, rolling="day", against=true)
        assert comparison.list_agreement["kendall"][0] > 0.6
