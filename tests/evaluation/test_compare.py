import datetime as dt
import json
import re

import attrs
import numpy as np
import pandas as pd
import pytest
from sklearn import metrics as reference

import pairrank
from pairrank import AHPI, BradleyTerry, Elo, Games
from pairrank.evaluation.backtest import Competitor
from pairrank.evaluation.baselines import BaseRate, WinRate
from pairrank.evaluation.folds import make_folds

UNTIL = dt.date(2022, 5, 15)


def rows(comparison):
    return comparison.table.set_index("model")


def recording(model, fits, **changes):
    def fit(games):
        fits.append((games, model.fit(games)))
        return fits[-1][1]

    return Competitor(name=model.name, fit=fit, **changes)


def test_the_table_scores_a_fit_of_the_first_four_fifths(league):
    comparison = pairrank.compare(Games.from_frame(league), [BradleyTerry(), AHPI()])
    test = Games.from_frame(league[584:])
    p_a = AHPI().fit(Games.from_frame(league[:584])).predict(test)
    table = rows(comparison)
    assert set(table.index) == {"ahpi", "bt", "win rate", "base rate"}
    assert table["log_loss"].is_monotonic_increasing
    assert table.loc["ahpi", "log_loss"] == pytest.approx(reference.log_loss(test.outcome, p_a))
    assert set(table["contests"]) == {146}
    assert "ahpi forecast best" in comparison.verdict
    assert "base rate is more than noise" in comparison.verdict
    assert json.loads(json.dumps(comparison.to_dict(), allow_nan=False))["split"]["folds"] == 1


@pytest.mark.parametrize("model", [AHPI(), Elo(), pairrank.Dynamic()], ids=lambda m: m.name)
def test_held_out_outcomes_change_no_fitted_value(league, model):
    held_out = league["date"] > pd.Timestamp(UNTIL)
    reversed_ = league.assign(outcome=league["outcome"].mask(held_out, 1 - league["outcome"]))
    fits, results = [], []
    for frame in (league, reversed_):
        games = Games.from_frame(frame)
        results.append(pairrank.compare(games, [recording(model, fits)], until=UNTIL))
    (_, first), (_, second) = fits
    assert first.scores.equals(second.scores)
    assert (first.advantage, first.valence) == (second.advantage, second.valence)
    for name, forecasts in results[0].forecasts.items():
        assert np.array_equal(forecasts.p_a, results[1].forecasts[name].p_a)
    assert rows(results[0]).loc[model.name, "auc"] > 0.7 > rows(results[1]).loc[model.name, "auc"]


def test_a_rolling_origin_refits_before_each_quarter(league):
    fits = []
    games = Games.from_frame(league.sample(frac=1, random_state=0))
    comparison = pairrank.compare(games, [recording(AHPI(), fits)], until=UNTIL, rolling="quarter")
    assert [str(train.date.max())[:10] for train, _ in fits] == [
        "2022-05-15",
        "2022-06-30",
        "2022-09-30",
    ]
    later = games.take(games.date > np.datetime64(UNTIL))
    last = later.date > np.datetime64("2022-09-30")
    assert comparison.forecasts["ahpi"].p_a[last] == pytest.approx(fits[-1][1].predict(later)[last])


def test_impossible_splits_are_refused(league):
    games = Games.from_frame(league)
    with pytest.raises(pairrank.PairrankError, match="2030-01-01"):
        make_folds(games, until=dt.date(2030, 1, 1))
    with pytest.raises(pairrank.SettingError, match="quarter"):
        make_folds(games, rolling="quater")
    with pytest.raises(pairrank.SettingError, match="needs a date"):
        make_folds(Games.from_frame(league.drop(columns="date")), rolling="quarter")


def test_a_contest_split_into_pairs_counts_once(league):
    once = pairrank.compare(Games.from_frame(league), [BradleyTerry()], until=UNTIL)
    later = league[league["date"] > pd.Timestamp(UNTIL)]
    repeated = Games.from_frame(pd.concat([league, *[later[::2]] * 9]))
    many = pairrank.compare(repeated, [BradleyTerry()], until=UNTIL)
    columns = ["log_loss", "log_loss_se", "auc_se", "contests"]
    pd.testing.assert_frame_equal(rows(once)[columns], rows(many)[columns])


def test_a_competitor_with_its_own_games_gets_the_same_cut(league):
    fits = []
    own = Games.from_frame(league.drop(index=[3, 700, 701])[::-1])
    games = Games.from_frame(league.drop(index=[5, 710]))
    comparison = pairrank.compare(games, [recording(AHPI(), fits, games=own)], until=UNTIL)
    [(train, fit)] = fits
    assert set(train.ids) == set(league["id"][:500]) - {"g3"}
    test = Games.from_frame(league[500:].drop(index=710))
    unseen = np.isin(test.ids, ["g700", "g701"])
    expected = np.where(unseen, BaseRate(train).predict(test), fit.predict(test))
    assert comparison.forecasts["ahpi"].p_a == pytest.approx(expected)
    assert rows(comparison).loc["ahpi", "coverage"] == pytest.approx(1 - 2 / 229)
    assert "ahpi has nothing on 2" in comparison.notices[0]


def test_decisive_leaves_draws_unscored(league):
    league.loc[::4, "outcome"] = 0.5
    games, model = Games.from_frame(league), AHPI(draws=True)
    comparison = pairrank.compare(games, [model], until=UNTIL, decisive=True)
    test = Games.from_frame(league[500:].query("outcome != 0.5"))
    expected = model.fit(Games.from_frame(league[:500])).predict(test, decisive=True)
    assert comparison.forecasts["ahpi"].p_a == pytest.approx(expected)


def test_outside_forecasts_are_compared_on_their_own_contests(league):
    class Tipster(pairrank.Evaluator):
        name = "tipster"

        def metrics(self, outcome, p_a, weight):
            return {"boldness": np.abs(p_a - 0.5).mean()}

        def competitors(self, games):
            assert np.isnan(games.outcome).all()
            return {"tips": games.extra["tip"]}

    tips = np.where(np.arange(730) % 2, np.nan, 0.05 + 0.9 * league["outcome"])
    games = attrs.evolve(Games.from_frame(league), extra={"tip": tips})
    comparison = pairrank.compare(games, [AHPI()], evaluators=[Tipster()])
    table, ours = rows(comparison), comparison.forecasts["ahpi"]
    assert table.index[-1] == "tips"
    assert table.loc["tips", ["coverage", "boldness"]].tolist() == pytest.approx([0.5, 0.45])
    pair = comparison.differences.set_index(["model", "other"]).loc["ahpi", "tips"]
    on_theirs = reference.log_loss(ours.outcome[::2], ours.p_a[::2])
    assert pair["difference"] == pytest.approx(on_theirs + np.log(0.95))
    assert "73 contests covered by tips, those forecasts were better" in comparison.verdict


def test_equal_models_are_not_told_apart(league):
    comparison = pairrank.compare(Games.from_frame(league), [AHPI(), AHPI()])
    assert re.search(r"lead over ahpi \(2\)[^;]* could be noise", comparison.verdict)
    assert comparison.agreement["kendall"][0] == pytest.approx(1)


def test_few_contests_give_no_verdict(league):
    comparison = pairrank.compare(Games.from_frame(league[:40]), [BradleyTerry()])
    assert "too few" in comparison.verdict
    assert not comparison.differences["clear"].any()


def test_only_an_optional_failure_becomes_a_notice(league):
    games, broken = Games.from_frame(league), Competitor(name="broken", fit=lambda games: 1 / 0)
    comparison = pairrank.compare(games, [BradleyTerry(), attrs.evolve(broken, optional=True)])
    assert comparison.notices[0].startswith("Left out broken: ZeroDivisionError")
    with pytest.raises(ZeroDivisionError):
        pairrank.compare(games, [broken])


def test_listing_the_winner_first_gives_nothing_away(league):
    won = league["outcome"] == 1
    frame = pd.DataFrame(
        {
            "winner": league["a"].where(won, league["b"]),
            "loser": league["b"].where(won, league["a"]),
        }
    )
    table = rows(pairrank.compare(Games.from_frame(frame), [AHPI()]))
    assert table.loc["base rate", ["accuracy", "auc"]].tolist() == [0.5, 0.5]
    assert 0.7 < table.loc["ahpi", "auc"] < 0.95
    assert table.loc["ahpi", "calibration_error"] < 0.15


def test_baselines_by_hand():
    frame = pd.DataFrame(
        {"a": [*"AAAB"], "b": [*"BBCC"], "outcome": [1, 1, 1, 0], "type": [*"xxxy"]}
    )
    train = Games.from_frame(frame)
    test = Games.from_frame(frame.assign(a=[*"AZAB"], type=[*"xzxy"], neutral=[0, 0, 1, 0]))
    assert BaseRate(train).predict(test) == pytest.approx([13 / 15, 2 / 3, 1 / 2, 4 / 9])
    assert WinRate(train).predict(test) == pytest.approx([16 / 17, 4 / 5, 4 / 5, 1 / 5])


def test_outside_rankings(league):
    lists = {
        "true": {f"team {k}": k for k in range(12)},
        "reversed": {f"team {k}": -k for k in range(0, 12, 2)} | {"stranger": 1},
    }
    comparison = pairrank.compare(Games.from_frame(league), [AHPI()], against=lists)
    agreement = comparison.list_agreement.set_index("ranking")
    assert agreement["entities"].tolist() == [12, 6]
    assert agreement.loc["true", "kendall"] > 0.8
    assert agreement.loc["reversed", "kendall"] < -0.8

    test = league[584:]
    a, b = (test[side].str[5:].astype(int) for side in "ab")
    even = (a % 2 == 0) & (b % 2 == 0)
    true, reverse = (comparison.list_accuracy.set_index("ranking").loc[name] for name in lists)
    on_all = reference.balanced_accuracy_score(test["outcome"], a > b)
    on_even = reference.balanced_accuracy_score(test["outcome"][even], (a > b)[even])
    assert (true["own_accuracy"], true["common_accuracy"]) == pytest.approx((on_all, on_even))
    assert reverse["own_accuracy"] == pytest.approx(1 - on_even)
    assert reverse["own_contests"] == true["common_contests"] == even.sum()
    assert 0 < true["own_se"] < true["common_se"]
