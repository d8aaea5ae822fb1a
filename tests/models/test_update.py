"""`Fit.update`."""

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


@pytest.mark.parametrize("model", MODELS, ids=lambda m: m.name)
def test_a_fit_is_made_again_with_the_same_settings(model):
    fit = model.fit(Games.from_frame(FRAME[:150])).update(Games.from_frame(FRAME[150:200]))
    refit = model.fit(Games.from_frame(FRAME[:200]))
    assert fit.settings == refit.settings
    assert fit.scores.to_numpy() == pytest.approx(refit.scores)


@pytest.mark.parametrize("told_by", [["date"], ["id"], []], ids=str)
def test_known_games_are_skipped_and_counted(told_by):
    frame = FRAME.assign(id=FRAME.index)[["a", "b", "outcome", *told_by]]
    fit = BradleyTerry().fit(Games.from_frame(frame[:30]))
    with pytest.warns(DataWarning, match="20 of the games are in the model already"):
        fit = fit.update(Games.from_frame(frame[10:33]))
    assert (fit.n_games, fit.funnel[STAGE].dropped) == (33, {"already in the model": 20})
    with pytest.warns(DataWarning, match="33 of the games"):
        assert fit.update(Games.from_frame(frame[:33])).scores.equals(fit.scores)


def test_an_update_takes_a_data_frame():
    assert BradleyTerry().fit(OLD).update(FRAME[-16:]).n_games == len(ALL)


def test_a_known_game_with_another_result_corrects_it():
    fit, corrected = BradleyTerry().fit(OLD), Games.from_frame(FRAME[5:6].assign(outcome=0.5))
    with pytest.warns(DataWarning, match="another result .* correct it"):
        fit = fit.update(corrected)
    assert (fit.n_games, fit.games.outcome[5]) == (len(OLD), 0.5)
    assert fit.funnel[STAGE].dropped == {"corrects one in the model": 1}


def test_a_game_that_may_be_a_rematch_is_added_with_a_warning():
    undated = FRAME[["a", "b", "outcome"]]
    fit = BradleyTerry().fit(Games.from_frame(undated[:30]))
    with pytest.warns(DataWarning, match="added as rematches"):
        assert fit.update(Games.from_frame(undated[5:6])).n_games == 31


@pytest.mark.parametrize("model", [BradleyTerry(), AHPI(valence=False)], ids=lambda m: m.name)
def test_without_its_games_a_plain_model_stays_near_a_refit(model, tmp_path):
    fit = before = model.fit(OLD)
    for part in (FRAME[-16:-4], FRAME[-4:]):
        fit.save(tmp_path / "model.json", games=False)
        fit = pairrank.load(tmp_path).update(Games.from_frame(part))
    refit = model.fit(ALL)
    assert (fit.n_games, fit.games, fit.funnel[STAGE].notes[PENDING]) == (1200, None, 16)
    ours, theirs = (one.ranking().set_index("entity").sort_index() for one in (fit, refit))
    counts = ["games", "wins", "last_played"]
    pd.testing.assert_frame_equal(ours[counts], theirs[counts])
    assert (abs(ours["score"] - theirs["score"]) < theirs["se"] / 4).all()
    assert abs(fit.scores - before.scores).max() > theirs["se"].median() / 4
    assert ours["se"].to_numpy() == pytest.approx(theirs["se"], rel=0.25)
    assert fit.predict(NEW) == pytest.approx(refit.predict(NEW), abs=0.03)


def test_without_its_games_one_who_is_known_only_through_another_moves_too():
    apart = pd.DataFrame({"a": "X", "b": ["Y"] * 30, "outcome": [0, 1] * 15, "date": "2020-01-01"})
    old = pd.concat([FRAME[["a", "b", "outcome", "date"]].astype({"date": str}), apart])
    new = pd.DataFrame({"a": "X", "b": ["T1"], "outcome": 1, "date": "2021-01-01"})
    with pytest.warns(DataWarning, match="groups"):
        before = AHPI(valence=False).fit(Games.from_frame(old)).without_games()
    fit = before.update(Games.from_frame(new))
    refit = AHPI(valence=False).fit(Games.from_frame(pd.concat([old, new])))
    se = refit.errors.score[refit.entity_index("Y")]
    assert abs(fit.scores["Y"] - refit.scores["Y"]) < se / 20
    assert abs(before.scores["Y"] - refit.scores["Y"]) > se / 10


def test_without_its_games_elo_with_fixed_settings_is_exact():
    model = Elo(k=20, advantage=30)
    fit = model.fit(Games.from_frame(FRAME[:600])).without_games()
    updated = fit.update(Games.from_frame(FRAME[600:]))
    assert updated.scores.to_numpy() == pytest.approx(model.fit(ALL).scores, abs=1e-12)


def test_a_model_without_its_games_says_what_it_needs_them_for():
    fit, later = AHPI().fit(OLD).without_games(), FRAME[-16:]
    assert fit.update(Games.from_frame(later)).n_games == len(ALL)
    refusals = {
        "only games after 2020-10-22": ALL,
        "more than 2%": attrs.evolve(ALL, date=ALL.date + np.timedelta64(400, "D")),
        "40% of a standard error": Games.from_frame(later[:10].assign(a="T12", outcome=1)),
        "a new type": Games.from_frame(later.assign(type="friendly")),
        "Newcomer has too many": Games.from_frame(later.assign(a="Newcomer")),
    }
    for message, games in refusals.items():
        with pytest.raises(FitError, match=message):
            fit.update(games)
    with pytest.raises(FitError, match="more than 2%"):
        fit.update(attrs.evolve(NEW, weight=NEW.weight * 2))
    with pytest.raises(FitError, match="luck is a point"):
        HPI().fit(OLD).without_games().update(NEW)
    for model in (AHPI(groups="venue"), Dynamic()):
        with pytest.raises(FitError, match="more than one score"):
            model.fit(OLD).without_games().update(NEW)
    with pytest.raises(FitError, match="saved without its games"):
        pairrank.load(Path(__file__).parents[1] / "stored" / "model-v1.json").update(NEW)
