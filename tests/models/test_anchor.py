"""Fixing the scale by one entity."""

import json

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import AHPI, BradleyTerry


@pytest.fixture(scope="module")
def games():
    return pairrank.simulate(300, 8).games


@pytest.mark.parametrize("model", [AHPI(), BradleyTerry("none"), pairrank.Elo()], ids=repr)
def test_an_anchor_moves_the_scores_and_nothing_else(model, games, tmp_path):
    fit, name = model.fit(games), games.entities[3]
    fit.anchored(name, 1000, scale="elo").save(tmp_path / "model.json")
    anchored = pairrank.load(tmp_path)
    before, after = (each.ranking(scale="elo").set_index("entity") for each in (fit, anchored))
    assert after["score"].to_numpy() == pytest.approx(
        before["score"] - before["score"][name] + 1000
    )
    moved = ["score", "se", "low", "high"]
    pd.testing.assert_frame_equal(before.drop(columns=moved), after.drop(columns=moved))
    assert anchored.predict(games) == pytest.approx(fit.predict(games))
    table = anchored.ranking().set_index("entity")
    assert table["score"].to_numpy() == pytest.approx(anchored.scores[table.index])
    distances = [fit.gap(other, name)[1] for other in table.index]
    assert table["se"].to_numpy() == pytest.approx(distances, nan_ok=True)


def test_an_anchor_holds_in_each_type(games):
    fit = AHPI(by_type=True).fit(games).anchored(games.entities[0], 2)
    table = fit.ranking(type=games.types[0]).set_index("entity")
    assert table.loc[games.entities[0], ["score", "se"]].tolist() == [2, 0]
    assert (table["se"].drop(games.entities[0]) > 0.1).all()


def test_baseball_from_baltimore(cli, real_data):
    flags = ["--prior", "none", "--no-valence", "--anchor", "baltimore=0", "--format", "json"]
    first = json.loads(cli("fit", real_data / "published/baseball.csv", *flags).stdout)["ranking"][
        0
    ]
    assert first["entity"] == "Milwaukee"
    assert np.round([first["score"], first["se"]], 4).tolist() == [1.6196, 0.3474]


@pytest.mark.parametrize("anchor", ["Ash", "Ash=high", "=3", "Ash=inf", "Yew=0"])
def test_bad_anchors(anchor, cli, tmp_path):
    (tmp_path / "games.csv").write_text("winner,loser\nAsh,Elm\nElm,Ash\n")
    assert anchor.removesuffix("=0") in cli("fit", "games.csv", "--anchor", anchor, status=2).output
