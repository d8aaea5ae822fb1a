"""`compare` and the report of `fit --out`, from files."""

import json
import re
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

import pairrank
from pairrank.cli import main
from pairrank.pipeline.comparing import compare_dataset


@pytest.fixture
def games(frame, tmp_path):
    pairrank.write_csv(frame, tmp_path / "games.csv")
    return tmp_path / "games.csv"


def run(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == status, result.stderr
    return result


def test_compare_prints_and_writes_with_names_intact(games, tmp_path, awkward_names):
    listed, out = tmp_path / "pundits.csv", tmp_path / "out"
    names = [*awkward_names, "[blue]stranger<i>"]
    listed.write_text(
        "Rank,Name\n" + "".join(f"#{k},{n}\n" for k, n in enumerate(names, 1)), "utf-8"
    )
    printed = run("compare", games, "--models", "bt,ahpi", "--against", listed, "--out", out).stdout
    assert "ahpi (default)" in printed
    assert "6 of 7" in printed
    assert "Not found from pundits: [blue]stranger<i>" in printed
    saved = json.loads((out / "comparison.json").read_text("utf-8"))
    assert printed.endswith(saved["verdict"] + "\n")
    assert set(awkward_names) < set(pairrank.read_table(out / "ranking.csv").texts("entity"))
    assert pairrank.load(out / "model.json").model == "ahpi"
    drawn = set(ElementTree.parse(out / "figures" / "leaders.svg").getroot().itertext())
    assert set(awkward_names[1:]) < drawn
    assert "stranger&lt;i&gt;" in (out / "report.html").read_text("utf-8")


def test_a_model_that_cannot_run_is_left_out_unless_named(frame, games):
    pairrank.write_csv(frame.drop(columns="date"), games)
    result = run("compare", games, "--format", "json")
    models = json.loads(result.stdout)["models"]
    assert {m["model"] for m in models} >= {"bt", "hpi", "ahpi", "elo", "base rate", "win rate"}
    assert {"log_loss", "brier", "auc", "accuracy", "balanced_accuracy"} < set(models[0])
    assert "Left out dynamic" in result.stderr
    assert "dates" in run("compare", games, "--models", "dynamic", status=2).stderr
    assert "Did you mean 'elo'" in run("compare", games, "--models", "eloo", status=2).stderr


def test_a_preset_keeps_its_own_settings(games):
    class Leagues(pairrank.Domain):
        name = "leagues"
        presets = {"plain": {"model": "bt", "train_share": 0.3}}  # noqa: RUF012

    class Plugin:
        @pairrank.hookimpl
        def pairrank_domain(self):
            return Leagues()

    registry = pairrank.Registry([Plugin()])
    dataset = pairrank.prepare(games, "leagues", registry=registry, model="hpi")
    table = compare_dataset(dataset, ["hpi", "bt", "plain"]).table.set_index("model")
    assert table.loc[["hpi", "plain"], "role"].tolist() == ["default", "preset"]
    assert table["log_loss"]["plain"] == table["log_loss"]["bt"] != table["log_loss"]["hpi"]


def test_the_same_input_gives_the_same_bytes(games, tmp_path):
    def written(folder):
        run("fit", games, "--model", "bt", "--out", folder)
        return {path.name: path.read_bytes() for path in folder.rglob("*.*")}

    first = written(tmp_path / "first")
    assert first == written(tmp_path / "second")
    assert {"report.html", "calibration.svg", "calibration.png"} < set(first)
    assert b"forecast 218 later ones" in first["report.html"]


@pytest.mark.parametrize("split", [[], ["--train-share", 0.5]])
def test_calibration_is_never_in_sample(tmp_path, split):
    """Each pair meets once and a wins every other game: only a fit that saw them could tell."""
    rows = "".join(f"a{k},b{k},{k % 2}\n" for k in range(400))
    (tmp_path / "games.csv").write_text("a,b,outcome\n" + rows)
    run("fit", tmp_path / "games.csv", "--model", "bt", "--out", tmp_path, *split)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert re.search(rf"forecast {200 if split else 80} later.*favourite won 50%", page, re.S)


def test_one_game_still_gets_a_report(tmp_path):
    (tmp_path / "games.csv").write_text("a,b,outcome\nAsh,Birch,1\n")
    run("fit", tmp_path / "games.csv", "--out", tmp_path)
    assert "This was not tested" in (tmp_path / "report.html").read_text("utf-8")
    assert "nothing to train on" in run("compare", tmp_path / "games.csv", status=2).stderr
