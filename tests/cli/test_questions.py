"""`show`, `profile` and `predict` on a saved model."""

import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pairrank

OLD_MODEL = Path(__file__).parents[1] / "stored" / "model-v1.json"


@pytest.fixture(scope="module")
def model(disputes_fit, tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "model.json"
    disputes_fit.save(path)
    return path


def csv(result):
    return pd.read_csv(io.StringIO(result.stdout))


def test_a_table_needs_experience_and_csv_only_with_a_new_filter(cli, model, disputes_fit):
    table = cli("show", model, "--type", "small_claims").stdout
    assert "in small claims" in table
    assert "Rival" not in table
    assert "small_claims" not in table
    everyone = csv(cli("show", model, "--type", "small_claims", "--format", "csv"))
    assert len(everyone) == len(disputes_fit.entities)
    flags = ["--type", "job", "--side", "claimant", "--where", "city=Northam", "--against", "alpha"]
    result = cli("show", model, *flags, "--format", "json")
    expected = pairrank.shortlist(
        disputes_fit, type="job", side="claimant", where={"city": "Northam"}, against="A"
    ).table
    columns = ["entity", "games", "wins", "p_against", "meetings"]
    printed = pd.DataFrame(json.loads(result.stdout)["ranking"])
    pd.testing.assert_frame_equal(printed[columns], expected[columns], atol=1e-4)
    assert "Read 'alpha' as 'A'" in result.stderr
    assert "chance against A" in cli("show", model, *flags).stdout


def test_a_table_leaves_out_the_idle_unless_asked(cli, model):
    assert "Gone" not in (table := cli("show", model).stdout)
    assert "Left out 1 entity" in table
    for flags in (["--idle"], ["--search", "gone"], ["--format", "csv"]):
        assert "Gone" in cli("show", model, *flags).stdout


def test_a_profile_in_each_format(cli, model):
    found = json.loads(cli("profile", model, "Rival", "--format", "json").stdout)
    assert {"entity", "score", "records", "opponents", "members", "contests"} < set(found)
    assert {"id", "date", "side", "outcome"} < set(found["contests"][0])
    assert found["low"] < found["score"] < found["high"]
    assert list(csv(cli("profile", model, "Rival", "--format", "csv"))["opponents"]) == ["A"] * 4
    table = cli("profile", model, "rival").stdout
    assert all(text in table for text in [*found["warnings"], "https://example.org/301"])
    assert "Did you mean 'Rival'" in cli("profile", model, "Rivel", status=2).stderr


def test_a_matchup_explains_itself(cli, model):
    flags = ["--a", "Serial", "--b", "B", "--type", "work", "--where", "venue=Hall"]
    result = cli("predict", model, *flags)
    (row,) = json.loads(cli("predict", model, *flags, "--format", "json").stdout)
    assert f"between {row['p_a_low']:.0%} and {row['p_a_high']:.0%}" in result.stdout
    assert f"{row['terms']['venue']:+.2f}  Serial" in result.stdout
    assert "Serial has no contest on the holder side" in result.stderr


def test_an_old_model_shows_and_says_what_a_profile_needs(cli):
    name = pairrank.load(OLD_MODEL).entities[0]
    assert "beats" in cli("show", OLD_MODEL, "--against", name).stdout
    for command in (["profile", OLD_MODEL, name], ["show", OLD_MODEL, "--since", 2020]):
        assert "Fit it again" in cli(*command, status=2).stderr


def test_no_contests_keeps_them_out_of_every_file(cli):
    Path("games.csv").write_text("id,winner,loser\nsecret1,Ash,Elm\nsecret2,Elm,Oak\n")
    assert "--no-contests" in cli("fit", "games.csv", "--out", "all").stderr
    cli("fit", "games.csv", "--out", "bare", "--no-contests")
    assert b"secret" in Path("all/report.html").read_bytes()
    assert not any(b"secret" in path.read_bytes() for path in Path("bare").rglob("*.*"))
    assert pairrank.load("bare").games is None
    assert pairrank.load("bare").matchup("Ash", "Oak") == pairrank.load("all").matchup("Ash", "Oak")


def test_predict_reads_a_file_as_the_fit_did(cli):
    games = pairrank.simulate(400, 6, types={"x": (1, 1.5, 1), "y": (1, -1, 1)}).games
    frame = games.to_frame()[["a", "b", "outcome", "type"]].assign(q=np.arange(400) % 3 == 0)
    frame.columns = ["one", "two", "r", "sort", "q"]
    frame.to_csv("games.csv", index=False)
    frame.drop(columns="r")[:9].to_csv("next.csv", index=False)
    flags = [
        "--a",
        "one",
        "--b",
        "two",
        "--outcome",
        "r",
        "--type-column",
        "sort",
        "--neutral",
        "q",
    ]
    cli("fit", "games.csv", *flags, "--out", "out")
    fit = pairrank.load("out")
    expected = [fit.matchup(*row) for row in frame[["one", "two", "sort", "q"]][:9].to_numpy()]
    printed = csv(cli("predict", "out", "next.csv", "--format", "csv"))
    assert list(printed["p_a"]) == pytest.approx(expected)


def test_names_that_differ_in_their_digits_do_not_match(cli):
    frame = pd.DataFrame({"winner": ["OPT-13B"] * 5, "loser": "GPT-3.5"})
    pairrank.BradleyTerry().fit(pairrank.Games.from_frame(frame)).save("model.json")
    result = cli("predict", "model.json", "--a", "OPT-1.3B", "--b", "gpt 3-5", "--format", "csv")
    assert csv(result).loc[0, ["a", "b"]].tolist() == ["OPT-1.3B", "GPT-3.5"]
    assert "Did you mean 'OPT-13B'" in result.stderr
    assert "Read 'gpt 3-5' as 'GPT-3.5'" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            ["predict", "--a", "A", "--b", "B", "--aliases", "mine.csv"],
            "--aliases says how to read",
        ),
        (["predict", "next.csv", "--where", "venue=Hall"], "describe one match-up"),
        (["show", "--where", "Northam"], "KEY=VALUE"),
        (["profile", "A", "--format", "csv", "--scale", "elo"], "--scale has no use"),
    ],
)
def test_a_flag_without_effect_is_refused(cli, model, arguments, message):
    assert message in cli(arguments[0], model, *arguments[1:], status=2).stderr


def test_finishing_orders_have_profiles_and_each_entrants_chance(cli):
    orders = ["Ash Elm Oak", "Ash Oak Elm", "Elm Ash Oak", "Ash Elm"]
    rows = [
        (n, k, name) for n, order in enumerate(orders) for k, name in enumerate(order.split(), 1)
    ]
    frame = pd.DataFrame(rows, columns=["race", "place", "driver"])
    frame.to_csv("races.csv", index=False)
    frame.drop(columns="place")[:3].to_csv("next.csv", index=False)
    cli("fit", "races.csv", "--out", "out")
    chances = csv(cli("predict", "out", "next.csv", "--format", "csv"))
    assert list(chances["entrant"]) == ["Ash", "Elm", "Oak"]
    assert chances["p_win"].sum() == pytest.approx(1)
    found = json.loads(cli("profile", "out", "Elm", "--format", "json").stdout)
    assert [row["result"] for row in found["contests"]] == ["2 of 2", "1 of 3", "3 of 3", "2 of 3"]
    assert [(row["wins"], row["losses"]) for row in found["opponents"]] == [(1, 3), (2, 1)]
    assert (found["records"][0]["games"], found["records"][0]["wins"]) == (4, 1)


def test_an_anchor_is_on_the_scale_that_is_shown(cli, model):
    flags = ["--anchor", "alpha=1000", "--scale", "elo", "--format", "csv"]
    table = csv(cli("show", model, *flags)).set_index("entity")
    assert table.loc["A", ["score", "se"]].tolist() == pytest.approx([1000, 0])


def test_contrary_voters_and_effects_are_listed(cli):
    frame = pairrank.simulate(1500, 8, types={"all": (1, 0, 1)}).games.to_frame()[
        ["a", "b", "outcome"]
    ]
    frame = frame.assign(who=[f"voter {k % 5}" for k in range(1500)], size=np.arange(1500) % 7)
    frame["outcome"] = frame["outcome"].where(frame["who"] != "voter 3", 1 - frame["outcome"])
    frame.to_csv("votes.csv", index=False)
    flags = ["--voter", "who", "--covariate", "size"]
    table = cli("fit", "votes.csv", *flags, "--out", "out").stdout
    summary = json.loads(cli("show", "out", "--format", "json").stdout)
    assert (summary["voters"][0]["voter"], summary["voters"][0]["verdict"]) == (
        "voter 3",
        "contrary",
    )
    effect = next(row for row in summary["effects"] if row["term"] == "size")
    for shown in (table, Path("out/report.html").read_text("utf-8")):
        assert "voter 3" in shown
        assert f"{effect['estimate']:+.3f}" in shown


def test_a_harmless_flag_without_effect_gets_a_warning(cli, model):
    Path("games.csv").write_text("a,b,outcome\nA,B,1\nB,A,0.5\n")
    for flag, arguments in {
        "--seed": ["fit", "games.csv", "--seed", 1],
        "--strict": ["predict", model, "--a", "A", "--b", "B", "--strict"],
        "--resolver": ["predict", model, "games.csv", "--resolver", "levenshtein"],
        "--tau": ["predict", model, "games.csv", "--tau", 0.1],
    }.items():
        assert f"Warning: {flag}" in cli(*arguments).stderr
