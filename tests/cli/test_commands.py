import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import pairrank

PAIRRANK = [sys.executable, "-m", "pairrank"]


@pytest.fixture
def games(cli):
    cli("simulate", "--games", 600, "--entities", 30, "--out", "games.csv", "--truth", "truth.json")
    return "games.csv"


def csv(result):
    return pd.read_csv(io.StringIO(result.stdout), keep_default_na=False)


def test_json_lists_every_entity_under_the_promised_keys(cli, games):
    summary = json.loads(cli("fit", games, "--format", "json").stdout)
    assert (summary["model"], summary["converged"]) == ("ahpi", True)
    assert (summary["games"], summary["entities"], len(summary["ranking"])) == (600, 30, 30)
    assert set(summary["advantage"]) == set(summary["valence"])
    assert summary["funnel"][0]["kept"] == 600
    assert list(summary["ranking"][0])[:7] == [
        "rank",
        "entity",
        "score",
        "se",
        "low",
        "high",
        "games",
    ]
    truth = pd.Series(json.loads(Path("truth.json").read_text())["scores"])
    assert pd.DataFrame(summary["ranking"]).set_index("entity")["score"].corr(truth) > 0.8


def test_a_model_without_intervals_gives_null(cli, games):
    summary = json.loads(cli("fit", games, "--model", "elo", "--k", 16, "--format", "json").stdout)
    assert summary["ranking"][0]["se"] is None
    assert summary["learned"]["k"] == pytest.approx(16)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], "Top 20 of 30 entities"),
        (["--type", "Type 2", "--top", 3], "Top 3 of 30 entities in Type 2"),
        (["--search", "nobody"], "No entity fits"),
        (["--model", "dynamic", "--draws", "--scale", "elo"], "draws between equals"),
        (["--model", "bt", "--no-intervals", "--until", "2020-12-31"], "479 dropped: later"),
        (["--prior", "2", "--no-valence", "--q-factor", 5], "log posterior"),
    ],
)
def test_tables(cli, games, flags, expected):
    assert expected in cli("fit", games, *flags).stdout


def test_a_saved_model_shows_and_predicts(cli, games):
    printed = cli("fit", games, "--out", "out", "--format", "csv").stdout
    assert printed == cli("show", "out", "--format", "csv").stdout
    assert printed == Path("out/ranking.csv").read_text()
    assert "<html" in Path("out/report.html").read_text()
    assert not Path("out/aliases.csv").exists()
    Path("next.csv").write_text(
        "id,a,b,type\nx,ENTITY 01,entity 02,type_1\ny,new,entity 02,type_1\n"
    )
    result = cli("predict", "out/model.json", "next.csv", "--format", "csv")
    expected = pairrank.load("out").matchup("entity 01", "entity 02", "type_1")
    assert list(csv(result)["id"]) == ["x", "y"]
    assert csv(result)["p_a"][0] == pytest.approx(expected)
    assert "'new'" in result.stderr
    one = cli("predict", "out", "--a", "Entity 01", "--b", "entity 02", "--type", "type_1").stdout
    assert f"{expected:.1%}  entity 01 (side a) wins" in one


def test_aliases_are_written_corrected_and_carried_by_the_model(cli):
    Path("games.csv").write_text(
        "winner,loser\nRovers,United\nRovers,Unitad\nCity,Rovers\nUnited,City\n"
    )
    cli("fit", "games.csv", "--resolver", "levenshtein", "--out", "out")
    table = Path("out/aliases.csv").read_text()
    assert table.startswith("name,entity,count\n")
    assert "Unitad,United,1" in table
    Path("mine.csv").write_text(table.replace("City,City", "City,Town"))
    cli("fit", "games.csv", "--aliases", "mine.csv", "--out", "out")
    row = csv(cli("predict", "out", "--a", "city", "--b", "Unitad", "--format", "csv")).iloc[0]
    assert (row["a"], row["b"]) == ("Town", "United")


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize("flags", [[], ["--preset", "paper"]])
def test_printed_games_fit_the_same_without_their_plugin(cli, flags):
    """The domain's own terms and tallies need the plugin."""
    direct = cli("fit", "--plugin", "legal", "--no-context", *flags, "--format", "csv")
    assert "fictional" in direct.stderr
    exported = cli("games", "--plugin", "legal", *flags).stdout
    same = ["--prior", "logistic"] if flags else []
    again = cli("fit", "-", *same, "--format", "csv", stdin=exported)
    expected = csv(direct).drop(columns=["settled", "settlement_rate"], errors="ignore")
    expected = expected.rename(columns={"lawsuits": "series"})
    pd.testing.assert_frame_equal(expected, csv(again), atol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["fitt"], "Did you mean 'fit'"),
        (["fit"], "Name a file of games"),
        (["fit", "missing.csv"], "missing.csv: no such file"),
        (["fit", "."], "no source reads this"),
        (["fit", "games.csv", "games.csv"], "named twice"),
        (["fit", "games.csv", "--modle", "bt"], "--model"),
        (["fit", "games.csv", "--model", "elo", "--prior", "2"], "no use for --prior"),
        (["fit", "games.csv", "--q-factor", 99], "The highest is 20"),
        (["fit", "games.csv", "--until", "soon"], "takes a date"),
        (["fit", "games.csv", "--preset", "paper"], "--plugin"),
        (["fit", "games.csv", "--idb", "x"], "needs --plugin legal"),
        (["fit", "games.csv", "--type", "type_9"], "Unknown type"),
        (["fit", "games.csv", "--out", "games.csv/out"], "Not a directory"),
        (["predict", "games.csv", "--a", "x", "--b", "y"], "not a saved model"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(cli, games, arguments, message):
    result = cli(*arguments, status=2)
    assert message in result.stderr
    assert not result.stdout


def test_a_plugins_file_without_its_plugin_gets_a_hint(cli):
    Path("cases.csv").write_text("ID,attorneys,predict_proba\n1,[],0.9\n")
    assert "Or try --plugin legal" in cli("fit", "cases.csv", status=2).stderr


def test_an_error_in_a_pipe_names_it(cli):
    result = cli("fit", "-", "--strict", stdin="a,b,outcome\nA,B,3\n", status=2)
    assert "Error: standard input, row 2" in result.stderr


def test_names_stay_text_in_the_terminal(cli):
    names = ["[red]x[/red]", ":smile:", "\x1b[2Jgone", "=1+1"]
    frame = pd.DataFrame({"winner": names, "loser": names[1:] + names[:1]})
    printed = cli("fit", "-", stdin=frame.to_csv(index=False)).stdout
    assert all(name in printed for name in ["[red]x[/red]", ":smile:", "\\x1b[2Jgone", "=1+1"])
    assert "\x1b" not in printed


def test_help_imports_no_heavy_library():
    code = """
import sys
from pairrank.cli import main
for command in ([], ["fit"], ["compare"], ["legal"], ["legal", "train"]):
    main([*command, "--help"], standalone_mode=False)
sys.exit(", ".join({"numpy", "pandas", "scipy", "torch", "matplotlib"} & set(sys.modules)) or 0)
"""
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
    assert "--dataset" in result.stdout


@pytest.mark.parametrize("command", [["simulate"], ["plugins"], ["--help"], ["fit", "--help"]])
def test_a_closed_pipe_is_quiet(command):
    with subprocess.Popen([*PAIRRANK, *command], stdout=-1, stderr=-1) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait() == 141


def test_the_same_input_gives_the_same_bytes(tmp_path):
    outputs = []
    for hash_seed in "12":
        command = [*PAIRRANK, "fit", "--plugin", "legal", "--out", tmp_path / hash_seed]
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        printed = subprocess.run(command, env=environment, capture_output=True, check=True).stdout
        files = sorted(path for path in (tmp_path / hash_seed).rglob("*") if path.is_file())
        outputs.append({"": printed} | {path.name: path.read_bytes() for path in files})
    assert {"model.json", "ranking.csv", "aliases.csv", "report.html"} <= set(outputs[0])
    assert [name for name in outputs[0] if outputs[0][name] != outputs[1][name]] == []
