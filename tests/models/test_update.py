"""`Fit.update` and ``pairrank update``."""

import json
from pathlib import Path

import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, DataWarning, Dynamic, Elo, FitError, Games
from pairrank.models.updating import PENDING, STAGE

MODELS = [BradleyTerry(), HPI(), AHPI(by_type=True, groups="venue"), Elo(k=20), Dynamic()]


def results(size=1200):
    """Four games a day. The last has a newcomer."""
    random = np.random.default_rng(0)
    score, a = random.normal(0, 1, 40), random.integers(0, 40, size)
    b = (a + random.integers(1, 40, size)) % 40
    columns = {
        "outcome": 1.0 * (random.random(size) < expit(0.3 + score[a] - score[b])),
        "date": np.datetime64("2020-01-01") + np.arange(size) // 4,
        "type": random.choice(["cup", "league"], size),
        "venue": random.choice(["north", "south"], size),
    }
    frame = pd.DataFrame({"a": [f"T{k}" for k in a], "b": [f"T{k}" for k in b], **columns})
    frame.loc[size - 1, "a"] = "Newcomer"
    return frame


FRAME = results()
OLD, NEW, ALL = (Games.from_frame(part) for part in (FRAME[:-16], FRAME[-16:], FRAME))


@pytest.fixture
def shortcut(monkeypatch):
    monkeypatch.setattr("pairrank.models.updating._FEW_GAMES", 0)


@pytest.mark.usefixtures("shortcut")
@pytest.mark.parametrize("model", MODELS, ids=lambda m: m.name)
def test_the_shortcut_is_close_to_a_refit(model, tmp_path):
    model.fit(OLD).save(tmp_path / "model.json")
    before = pairrank.load(tmp_path)
    before.update(NEW).save(tmp_path / "model.json")
    fit, refit = pairrank.load(tmp_path), model.fit(ALL)
    assert fit.funnel[STAGE].notes == {PENDING: 16}
    ours, theirs = (one.ranking().set_index("entity").sort_index() for one in (fit, refit))
    counts = ["games", "wins", "last_played"]
    pd.testing.assert_frame_equal(ours[counts], theirs[counts])
    assert (fit.scores - refit.scores).std() < (before.scores - refit.scores).std() / 3
    assert fit.scores["Newcomer"] == pytest.approx(refit.scores["Newcomer"], abs=0.1)
    assert ours["se"].to_numpy() == pytest.approx(theirs["se"], rel=0.25, nan_ok=True)
    assert fit.predict(NEW) == pytest.approx(refit.predict(NEW), abs=0.03)
    assert (len(fit.games), fit.n_games, before.n_games) == (1200, 1200, 1184)
    if fit.has_history:
        name = FRAME["b"].iloc[-1]
        assert fit.history(name)["date"].equals(refit.history(name)["date"])


@pytest.mark.usefixtures("shortcut")
def test_two_who_were_little_known_keep_a_doubtful_gap_once_they_play():
    """They shared most of their error, which must not cancel the little that is left."""
    apart = pd.DataFrame({"a": "X", "b": ["Y"] * 8 + ["T0"] * 2, "outcome": [0, 1] * 5})
    joining = pd.DataFrame({"a": ["X", "X", "Y", "Y"] * 6, "b": "T1", "outcome": [0, 1] * 12})
    old = pd.concat([FRAME[["a", "b", "outcome"]], apart])
    old, new = old.assign(date="2020-01-01"), joining.assign(date="2020-01-02")
    fit = BradleyTerry().fit(Games.from_frame(old)).update(Games.from_frame(new))
    refit = BradleyTerry().fit(Games.from_frame(pd.concat([old, new])))
    assert fit.funnel[STAGE].notes == {PENDING: 24}
    assert fit.gap("X", "Y")[1] == pytest.approx(refit.gap("X", "Y")[1], rel=0.25)


@pytest.mark.parametrize("model", MODELS, ids=lambda m: m.name)
def test_a_short_history_is_refitted_with_the_same_settings(model):
    fit = model.fit(Games.from_frame(FRAME[:150])).update(Games.from_frame(FRAME[150:200]))
    refit = model.fit(Games.from_frame(FRAME[:200]))
    assert fit.settings == refit.settings
    assert fit.scores.to_numpy() == pytest.approx(refit.scores)


@pytest.mark.usefixtures("shortcut")
def test_what_the_shortcut_would_get_wrong_is_refitted():
    fit, last = Elo(k=20).fit(Games.from_frame(FRAME[:-32])), FRAME[-1:]
    for unusual in (FRAME[-32:], last.assign(type="friendly"), last.assign(date="2020-01-02")):
        assert not fit.update(Games.from_frame(unusual)).funnel[STAGE].notes
    halfway = fit.update(Games.from_frame(FRAME[-32:-16]))
    assert halfway.funnel[STAGE].notes
    assert not halfway.update(NEW).funnel[STAGE].notes


@pytest.mark.parametrize("told_by", [["date"], ["id"], []], ids=str)
def test_known_games_are_skipped_and_counted(told_by):
    frame = FRAME.assign(id=FRAME.index)[["a", "b", "outcome", *told_by]]
    fit = BradleyTerry().fit(Games.from_frame(frame[:30]))
    with pytest.warns(DataWarning, match="20 of the games are in the model already"):
        fit = fit.update(Games.from_frame(frame[10:33]))
    assert (fit.n_games, fit.funnel[STAGE].dropped) == (33, {"already in the model": 20})
    with pytest.warns(DataWarning, match="33 of the games"):
        assert fit.update(Games.from_frame(frame[:33])).scores.equals(fit.scores)


def test_doubtful_games_are_added_with_a_warning():
    corrected = Games.from_frame(FRAME[5:6].assign(outcome=0.5))
    with pytest.warns(DataWarning, match="another result"):
        assert BradleyTerry().fit(OLD).update(corrected).n_games == len(OLD) + 1
    undated = FRAME[["a", "b", "outcome"]]
    with pytest.warns(DataWarning, match="added as rematches"):
        BradleyTerry().fit(Games.from_frame(undated[:30])).update(Games.from_frame(undated[5:6]))


def test_a_model_without_its_games_takes_later_ones_or_says_what_it_needs():
    fit = AHPI().fit(OLD).without_games()
    updated = fit.update(NEW)
    assert (updated.n_games, updated.games) == (1200, None)
    with pytest.raises(FitError, match="only games after 2020-10-22"):
        fit.update(ALL)
    with pytest.raises(FitError, match="more than 2%"):
        fit.update(attrs.evolve(ALL, date=ALL.date + np.timedelta64(400, "D")))
    with pytest.raises(FitError, match="saved without its games"):
        pairrank.load(Path(__file__).parents[1] / "stored" / "model-v1.json").update(NEW)


def test_the_command_updates_in_place_and_a_failure_leaves_the_model_whole(cli):
    FRAME[:100].to_csv("old.csv", index=False)
    FRAME[90:120].to_csv("new.csv", index=False)
    FRAME[120:130].drop(columns="date").to_csv("undated.csv", index=False)
    cli("fit", "old.csv", "--model", "dynamic", "--out", "results")
    result = cli("update", "results", "new.csv", "--out", "results", "--format", "json")
    assert "10 of the games are in the model already" in result.stderr
    assert sum(row["games"] for row in json.loads(result.stdout)["ranking"]) == 240
    files = {path: path.read_bytes() for path in Path("results").glob("*.*")}
    assert "date" in cli("update", "results", "undated.csv", "--out", "results", status=2).stderr
    assert files == {path: path.read_bytes() for path in Path("results").glob("*.*")}
    assert pairrank.load("results").n_games == 120
