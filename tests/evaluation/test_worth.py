"""What following the ranking was worth, where the truth is known."""

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank


def league(spread, seed, size=3000):
    random = np.random.default_rng(seed)
    score = spread * random.standard_normal(40)
    a = random.integers(40, size=size)
    b = (a + random.integers(1, 40, size=size)) % 40
    won = random.random(size) < expit(score[a] - score[b] + 1)
    frame = pd.DataFrame({"a": a, "b": b, "outcome": won * 1.0, "series": np.arange(size)})
    frame[["a", "b"]] = "e" + frame[["a", "b"]].astype(str)
    return frame.assign(
        date=pd.date_range("2010-01-01", periods=size), series="s" + frame["series"].astype(str)
    )


def compared(frame):
    games = pairrank.Games.from_frame(frame)
    games = attrs.evolve(games, series=frame["series"].to_numpy(object))
    return pairrank.compare(games, [pairrank.Elo()])


def test_the_quarters_are_those_of_training_against_the_base_rate():
    frame = league(1, 0)
    train, later = frame[:2400], frame[2400:]
    scores = pairrank.Elo().fit(pairrank.Games.from_frame(train)).scores
    top = later[later["b"].isin(scores.nlargest(10).index)]
    excess = train["outcome"].mean() - top["outcome"]
    found = compared(frame)
    row = found.worth.set_index(["side", "quarter"]).loc["b", 1]
    assert row["contests"] == len(top)
    assert row["excess"] == pytest.approx(excess.mean(), abs=1e-3)
    assert row["se"] == pytest.approx(excess.sem(), rel=0.01)
    assert "more contests in 100" in found.worth_note
    assert "nothing" not in found.worth_note
    assert list(found.to_dict()["worth"][0]) == ["side", "quarter", "contests", "excess", "se"]


def test_among_equals_it_was_worth_nothing():
    assert "worth nothing" in compared(league(0, 1)).worth_note


def test_a_series_that_training_saw_does_not_count():
    frame = league(1, 2)
    frame.loc[2700:, "series"] = frame["series"][:300].to_numpy()
    assert compared(frame).worth.groupby("side")["contests"].sum().tolist() == [300, 300]
