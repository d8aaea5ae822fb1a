import json
import os
import pickle
from pathlib import Path

import pandas as pd
import pytest

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Dynamic, Elo, InputError
from pairrank.models.storage.writing import VERSION

STORED = Path(__file__).parents[1] / "stored"
GAMES = pairrank.simulate(400, 8).games


@pytest.fixture
def saved(tmp_path):
    Dynamic(draws=True).fit(GAMES).save(tmp_path / "model.json")
    return tmp_path / "model.json"


@pytest.mark.parametrize(
    "model", [BradleyTerry(), HPI(), AHPI(), AHPI(by_type=True), Elo(), Dynamic(draws=True)]
)
def test_a_loaded_fit_is_the_saved_one(tmp_path, model):
    fit = model.fit(GAMES)
    fit.save(tmp_path / "model.json")
    loaded = pairrank.load(tmp_path)
    assert (loaded.predict(GAMES) == fit.predict(GAMES)).all()
    assert loaded.ranking().equals(fit.ranking())
    assert loaded.parameters().equals(fit.parameters())
    loaded.save(tmp_path / "again.json")
    assert (tmp_path / "again.json").read_bytes() == (tmp_path / "model.json").read_bytes()


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_every_released_format_still_predicts_the_same(version):
    fit = pairrank.load(STORED / f"model-v{version}.json")
    expected = pd.read_csv(STORED / f"model-v{version}-predictions.csv")
    games = pairrank.Games.from_frame(expected.assign(outcome=1))
    assert list(fit.predict(games)) == pytest.approx(list(expected["p_a"]), abs=1e-12)
    assert fit.ranking(type=fit.types[0])["se"].gt(0).all()
    assert len(fit.history(fit.entities[0])) > 1


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_a_migrated_fit_is_saved_whole(tmp_path):
    old = pairrank.load(STORED / "model-v1.json")
    old.save(tmp_path / "model.json")
    new = pairrank.load(tmp_path)
    assert (new.predict(GAMES) == old.predict(GAMES)).all()
    assert new.ranking().equals(old.ranking())
    expected = json.loads((STORED / "model-v1.json").read_text())
    assert list(new.scores) == pytest.approx(expected["estimates"]["score"], abs=1e-12)
    assert list(new.errors.score) == expected["errors"]["score"]


def test_a_fit_is_saved_with_its_games_or_without(tmp_path):
    fit = BradleyTerry().fit(GAMES)
    fit.save(tmp_path / "with.json")
    fit.save(tmp_path / "without.json", games=False)
    assert pairrank.load(tmp_path / "with.json").games.to_frame().equals(GAMES.to_frame())
    without = pairrank.load(tmp_path / "without.json")
    assert without.games is None
    assert without.ranking().equals(fit.ranking())


@pytest.mark.parametrize("model", [AHPI(by_type=True), Elo(), Dynamic()], ids=repr)
def test_games_and_fits_can_be_pickled(model):
    fit = model.fit(pickle.loads(pickle.dumps(GAMES)))
    copied = pickle.loads(pickle.dumps(fit))
    assert (copied.predict(GAMES) == fit.predict(GAMES)).all()
    assert copied.ranking().equals(fit.ranking())


def test_a_newer_format_asks_for_an_upgrade(saved):
    saved.write_text(saved.read_text().replace(f'"version": {VERSION}', '"version": 99'))
    with pytest.raises(InputError, match=r"newer pairrank.*Upgrade"):
        pairrank.load(saved)


@pytest.mark.parametrize("text", ["", "a,b\n", "[1]", '{"format": "other"}', "[" * 100_000])
def test_other_files_are_not_models(saved, text):
    saved.write_text(text)
    with pytest.raises(InputError, match=r"model\.json: not a saved model"):
        pairrank.load(saved)


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_any_damaged_part_gives_a_clear_error(tmp_path, version):
    whole, saved = (STORED / f"model-v{version}.json").read_text(), tmp_path / "model.json"
    content = json.loads(whole)
    places = [(None, key) for key in content if key != "anchor"]
    parts = ("estimates", "posterior", "errors", "games", "activity", "about")
    places += [(part, key) for part in parts if part in content for key in content[part]]
    for part, key in places:
        for damage in ("missing", [[1], "x"]):
            content = json.loads(whole)
            holder = content if part is None else content[part]
            holder.pop(key) if damage == "missing" else holder.update({key: damage})
            saved.write_text(json.dumps(content))
            with pytest.raises(InputError, match=r"damaged|not a saved model"):
                pairrank.load(saved)


@pytest.mark.parametrize("fault", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_fault_while_saving_leaves_the_earlier_file_whole(saved, monkeypatch, fault):
    def fail(descriptor):
        raise fault

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(fault)):
        Elo().fit(GAMES).save(saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]
