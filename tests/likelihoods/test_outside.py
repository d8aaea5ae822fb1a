"""An installed plugin's likelihoods, through every command."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pairrank
import pairrank.testing

STRENGTH = dict(zip(["Ash", "Elm", "Oak", "Yew", "Fir"], [20.0, 10, 0, -10, -20], strict=True))


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder that holds the plugin as pip would leave it."""
    folder = tmp_path_factory.mktemp("site")
    shutil.copy(Path(__file__).with_name("outside_plugin.py.txt"), folder / "outside_plugin.py")
    info = folder / "outside_plugin-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: outside-plugin\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[pairrank]\noutside = outside_plugin\n")
    return folder


@pytest.fixture
def run(cli, installed, monkeypatch):
    monkeypatch.syspath_prepend(installed)
    random = np.random.default_rng(0)
    a, b = np.array([random.choice(list(STRENGTH), 2, replace=False) for _ in range(500)]).T
    games = pd.DataFrame({"home": a, "away": b, "date": pd.date_range("2020-01-01", periods=500)})
    gap = games["home"].map(STRENGTH) - games["away"].map(STRENGTH) + 8 * random.standard_t(5, 500)
    games = games.assign(home_score=(200 + gap).round(2), away_score=200)
    for name, rows in (("all", games), ("first", games[:400]), ("later", games[400:])):
        rows.to_csv(f"{name}.csv", index=False)
    return lambda command: json.loads(cli(*command.split(), "--format", "json").stdout)


@pytest.mark.parametrize("kind", ["cauchit", "gap"])
def test_it_serves_every_command(run, kind):
    fitted = run(f"fit first.csv --likelihood {kind} --out saved")
    assert [row["entity"] for row in fitted["ranking"]] == list(STRENGTH)
    assert (fitted["settings"]["likelihood"], fitted["converged"]) == (kind, True)
    assert run("show saved")["ranking"] == fitted["ranking"]
    assert "Ash" in Path("saved/report.html").read_text(encoding="utf-8")
    assert run("predict saved --a Ash --b Fir")[0]["p_a"] > 0.9
    assert len(run("predict saved later.csv")) == 100
    losses = {
        row["model"]: row["log_loss"]
        for row in run(f"compare all.csv --likelihood {kind} --models ahpi,dynamic")["models"]
    }
    assert max(losses["ahpi"], losses["dynamic"]) < 0.35
    updated, whole = (
        [row["score"] for row in run(command)["ranking"]]
        for command in ("update saved later.csv --out saved", f"fit all.csv --likelihood {kind}")
    )
    assert updated == pytest.approx(whole, abs=1e-6)


def test_an_amount_and_its_noise_are_recovered(run):
    learned = run("fit all.csv --likelihood gap --out saved")["learned"]
    unit = pairrank.load("saved").posterior.likelihood.unit
    assert unit * np.exp(learned["log_noise"]) == pytest.approx(8, rel=0.1)
    (forecast,) = run("predict saved --a Ash --b Oak --neutral")
    assert forecast["margin"] == pytest.approx(20, abs=2)


def test_the_chance_against_the_average_follows_its_link(run):
    best = run("fit all.csv --likelihood cauchit --model bt")["ranking"]
    lead = best[0]["score"] - np.mean([row["score"] for row in best])
    assert best[0]["p_average"] == pytest.approx(0.5 + np.arctan(lead) / np.pi)


def test_another_process_opens_it_only_with_the_plugin(run, installed):
    run("fit first.csv --likelihood gap --out saved")

    def show(*folders):
        path = os.pathsep.join([*map(str, folders), os.environ.get("PYTHONPATH", "")])
        command = [sys.executable, "-m", "pairrank", "show", "saved"]
        environment = os.environ | {"PYTHONPATH": path}
        return subprocess.run(command, capture_output=True, text=True, env=environment)

    assert "Ash" in show(installed).stdout
    assert "likelihood 'gap', which no installed plugin defines" in show().stderr


def test_both_keep_the_contract_and_are_listed(run):
    for kind in ("cauchit", "gap"):
        pairrank.testing.check_likelihood(pairrank.Registry.discover().likelihood(kind))
    listed = {part["name"] for part in run("plugins") if part["kind"] == "likelihood"}
    assert listed == {"outcomes", "probit", "amount", "duration", "cauchit", "gap"}
