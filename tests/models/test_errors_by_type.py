"""A score in a type is measured from that type's average, which no game can place."""

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import AHPI, BradleyTerry, Games

NAMES = np.array(["Ash", "Birch", "Cedar", "Elm", "Fir"])
SKILL = {"English": [1, 0.5, -1.2, 0, -0.3], "Chinese": [-0.3, 0.1, 0.2, -1]}


def votes(each):
    """Fir has no vote in Chinese."""
    random = np.random.default_rng(0)
    parts = []
    for language, skill in SKILL.items():
        a = random.integers(len(skill), size=each)
        b = (a + random.integers(1, len(skill), each)) % len(skill)
        won = 1 * (random.logistic(np.take(skill, a) - np.take(skill, b)) > 0)
        parts.append(pd.DataFrame({"a": NAMES[a], "b": NAMES[b], "outcome": won, "type": language}))
    return pd.concat(parts).assign(neutral=True, language=lambda table: table["type"])


def both(each):
    table = votes(each)
    alone = BradleyTerry("none").fit(Games.from_frame(table[table["type"] == "Chinese"]))
    return AHPI(by_type=True, valence=False).fit(Games.from_frame(table)), alone


@pytest.mark.parametrize("each", [500, 20_000])
def test_errors_and_chances_are_near_those_of_a_fit_to_the_type_alone(each, tmp_path):
    fit, alone = both(each)
    fit.save(tmp_path / "model.json", games=False)
    rows = pairrank.load(tmp_path).ranking(type="Chinese", min_games=1)
    expected = alone.ranking()
    assert rows["se"].to_numpy() == pytest.approx(expected["se"], rel=0.15)
    assert rows["p_best"].to_numpy() == pytest.approx(expected["p_best"], abs=0.05)
    assert rows["p_average"].to_numpy() == pytest.approx(expected["p_average"], abs=0.02)
    assert rows["rank_high"].tolist() == expected["rank_high"].tolist()
    note = fit.leaders_note(type="Chinese", min_games=1)
    assert (note is None) == (alone.leaders_note() is None) == (each > 500)
    assert fit.ranking(type="Chinese", search="Fir")["se"][0] > 0.4


def test_an_anchor_uses_the_types_own_covariance():
    fit, alone = both(5000)
    se = fit.anchored("Elm").ranking(type="Chinese", min_games=1)["se"]
    assert se.to_numpy() == pytest.approx(alone.anchored("Elm").ranking()["se"], rel=0.15)


def test_a_forecasts_range_in_a_type_shrinks_as_that_of_the_type_alone():
    own, expected = (
        fit.predict_range(fit.matchup_games("Ash", "Elm", "Chinese", neutral=True)).iloc[0]
        for fit in both(5000)
    )
    assert own.to_numpy() == pytest.approx(expected, abs=0.005)


def test_a_large_fit_keeps_each_types_main_directions(monkeypatch):
    exact = both(500)[0].ranking(type="Chinese")
    monkeypatch.setattr("pairrank.models.inference.standard_errors._COVARIANCE_LIMIT", 0)
    fit = both(500)[0]
    assert fit.errors.type_covariance is None
    assert fit.ranking(type="Chinese")["p_best"].to_numpy() == pytest.approx(
        exact["p_best"], abs=0.03
    )


def test_where_says_that_its_scores_rest_on_all_games():
    fit = AHPI().fit(Games.from_frame(votes(200).drop(columns="type")))
    (note,) = pairrank.shortlist(fit, where={"language": "chinese"}).notes
    assert "scores rest on all" in note
    assert "--only language=Chinese" in note
    assert not pairrank.shortlist(fit).notes
