"""What knowing the names is worth, series, and what a forecast may see."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, BradleyTerry, Games, Mention
from pairrank.evaluation.baselines import BaseRate
from pairrank.evaluation.competitor import Competitor


def against_base_rate(model):
    nameless = Competitor(name="no names", fit=BaseRate, role="baseline", ranks=False)
    return Competitor(name=model.name, fit=model.fit, nameless=nameless)


def test_the_gain_from_names_is_stated_with_its_own_interval(league):
    comparison = pairrank.compare(Games.from_frame(league), [AHPI(), BradleyTerry()], no_names=True)
    loss = comparison.table.set_index("model")["log_loss"]
    [gain] = comparison.to_dict()["names_gain"]
    assert loss["no names"] == pytest.approx(loss["base rate"], abs=0.01)
    assert gain["gain"] == pytest.approx(loss["no names"] - loss["ahpi"])
    assert gain["high"] - gain["gain"] == pytest.approx(1.98 * gain["se"], rel=0.01)
    assert gain["low"] > 0
    assert f"lowers the log loss of ahpi by {gain['gain']:.3f} (95 %" in comparison.verdict
    assert "no names" not in {*comparison.agreement["model"], *comparison.agreement["other"]}


def test_on_neutral_ground_the_names_are_set_against_a_coin(league):
    games = Games.from_frame(league.assign(neutral=True))
    comparison = pairrank.compare(games, [AHPI()], no_names=True)
    assert set(comparison.forecasts["no names"].p_a) == {0.5}


@pytest.mark.parametrize(("rolling", "new"), [(None, 46), ("month", 45)])
def test_series_that_are_new_after_the_cut_are_scored_apart(league, rolling, new):
    series = np.array([""] * 730, object)
    series[:100] = series[584:684] = [f"suit {k}" for k in range(100)]
    series[[690, 729]] = "new in November, and known in December"
    games = attrs.evolve(Games.from_frame(league), series=series)
    comparison = pairrank.compare(
        games, [against_base_rate(BradleyTerry())], rolling=rolling, no_names=True
    )
    scored = comparison.forecasts["bt"].take(np.arange(100, 100 + new))
    expected = -np.log(np.where(scored.outcome == 1, scored.p_a, 1 - scored.p_a)).mean()
    row = comparison.new_series.set_index("model").loc["bt"]
    assert (row["contests"], row["log_loss"]) == (new, pytest.approx(expected))
    assert comparison.names_gain["contests"].tolist() == [146, new]
    assert "new after the cut" in comparison.verdict


def test_a_forecast_sees_the_context_and_nothing_of_the_result(league):
    seen = []

    class Spy(BaseRate):
        def predict(self, games, decisive=False):
            seen.append(games)
            return super().predict(games)

    def fit(games):
        seen.append(games)
        return Spy(games)

    texts, mentions = league["id"].to_numpy(object), np.empty(730, object)
    mentions[:] = [(Mention(name, members=("a coach",)),) for name in league["a"]]
    points = league["outcome"].to_numpy()
    games = attrs.evolve(
        Games.from_frame(league),
        attributes={"venue": texts, "origin": texts, "ending": texts},
        series=texts,
        mentions=mentions,
        score_a=points,
        score_b=1 - points,
    )
    pairrank.compare(games, [Competitor(name="spy", fit=fit)])
    train, test = seen
    assert train.score_a.tolist() == points[:584].tolist()
    assert train.attributes["ending"].tolist() == train.series.tolist() == list(texts[:584])
    assert test.attributes["venue"].tolist() == test.series.tolist() == list(texts[584:])
    assert test.mentions.tolist() == mentions[584:].tolist()
    assert np.isnan(test.outcome).all()
    assert (test.score_a, test.score_b, list(test.attributes)) == (None, None, ["venue"])


@pytest.mark.parametrize(("spread", "low", "high"), [(0.0, -0.3, 0.3), (1.5, 0.75, 1.0)])
def test_two_halves_agree_only_where_entities_differ(spread, low, high):
    """Each series has five games with one result, which would make halves of games agree."""
    generator = np.random.default_rng(3)
    strength, a = generator.normal(0, spread, 60), generator.integers(60, size=1500)
    b = (a + generator.integers(1, 60, 1500)) % 60
    won = generator.random(1500) < expit(strength[a] - strength[b])
    frame = pd.DataFrame({"a": a, "b": b, "outcome": won * 1}).loc[np.repeat(range(1500), 5)]
    frame.iloc[:15, 0] = 99  # three series, however many games, are too few
    games = Games.from_frame(frame.assign(date=pd.date_range("2000-01-01", periods=7500)))
    games = attrs.evolve(games, series=frame.index.astype(str).to_numpy(object))
    comparison = pairrank.compare(games, [BradleyTerry(prior=1)], halves=True, train_share=0.98)
    halves = comparison.halves
    assert halves["entities"] == 60
    assert low < halves["pearson"] < high
    assert halves["low"] < halves["pearson"] < halves["high"]
    pair = np.random.default_rng(0).normal(size=(2, 20_000, 60))
    pair -= pair.mean(axis=2, keepdims=True)
    chance = (pair[0] * pair[1]).sum(axis=1) / np.linalg.norm(pair, axis=2).prod(axis=0)
    reach = np.arctanh([halves["low"], halves["high"]]) - np.arctanh(halves["pearson"])
    assert reach == pytest.approx(np.arctanh(np.quantile(chance, [0.025, 0.975])), rel=0.05)
    assert "two halves of the series" in comparison.verdict


def test_a_comparison_is_a_table_in_a_notebook(league):
    page = pairrank.compare(Games.from_frame(league), {"<b>": BradleyTerry()})._repr_html_()
    assert "<td>&lt;b&gt;</td>" in page
    assert "&lt;b&gt; forecast best" in page
    assert "<b>" not in page
