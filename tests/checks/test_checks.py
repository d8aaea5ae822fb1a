"""Each check finds its fault, few fail without one, and their findings reach the user."""

import json
import runpy
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import Games
from pairrank.checks import quick_checks

STUDY = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks/false_alarms.py"))
pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")


def simulated(shape, *arguments, **settings):
    return STUDY[shape](np.random.default_rng(0), *arguments, **settings)


def failed(frame, model=None):
    fit = (model or pairrank.BradleyTerry()).fit(Games.from_frame(frame))
    return {found.name: found for found in quick_checks(fit) if not found.passed}


@pytest.mark.parametrize(
    ("fault", "check"),
    [
        ("cycle of three", "cycles"),
        ("styles, rematches", "cycles"),
        ("styles, few rematches", "cycles"),
        ("two groups", "links"),
        ("ladder", "ladder"),
        ("no upsets", "widths"),
        ("strengths that change", "calibration"),
    ],
)
def test_a_fault_is_found(fault, check):
    assert any(check in STUDY["failures"](*STUDY["FAULTY"][fault], seed) for seed in (0, 1))


def test_games_from_the_model_rarely_fail():
    found = {name: STUDY["failures"](*shape, 1000) for name, shape in STUDY["SOUND"].items()}
    assert sum(map(bool, found.values())) <= 0.05 * len(found), found


def test_cycles_show_in_counts_and_without_any_rematch():
    frame = simulated("styles", 2000, 12, 0.7)
    counts = frame.groupby(["a", "b"], as_index=False)["outcome"].agg(outcome="mean", weight="size")
    assert "cycles" in failed(counts)
    frame = simulated("styles", 5000, 60, 1.2)
    assert "cycles" in failed(frame[~pd.DataFrame(np.sort(frame[["a", "b"]])).duplicated()])


def test_one_bogey_opponent_is_found_and_named():
    bogey = pd.DataFrame({"a": "e0001", "b": "e0002", "outcome": [1.0] * 60})
    frame = simulated("plain", 4000, 40, sd=0.3)
    assert "e0001 won" in failed(pd.concat([frame, bogey]))["cycles"].example


def test_two_groups_are_no_ladder_and_enough_links_join_them():
    assert failed(simulated("two_groups", 6)).keys() == {"links"}
    assert (
        "Only 6 contests link a group of 20" in failed(simulated("two_groups", 6))["links"].message
    )
    assert "No contest links" in failed(simulated("two_groups", 0))["links"].message
    assert not failed(simulated("two_groups", 150))


@pytest.mark.parametrize(("outcome", "matters"), [(1.0, True), (0.0, False)])
def test_a_small_loose_group_matters_if_it_leads(outcome, matters):
    island = simulated("plain", 60, 4).replace(r"^e", "island ", regex=True)
    links = pd.DataFrame({"a": island["a"].unique()[:2], "b": "e0000", "outcome": outcome})
    frame = pd.concat([simulated("plain", 6000, 60, sd=0.2), island, links])
    assert ("links" in failed(frame, pairrank.BradleyTerry(3.0))) == matters


def test_a_large_network_of_teams_is_searched_too():
    games = [pairrank.simulate(3000, 150, seed=k, team_size=2).games.to_frame() for k in (0, 1)]
    other = games[1].replace("entity", "other", regex=True)
    other.loc[:9, "b"] = games[0]["b"][:10]
    frame = pd.concat([games[0], other])[["a", "b", "outcome"]]
    assert "a group of 150" in failed(frame)["links"].message


@pytest.mark.parametrize("model", [pairrank.AHPI(), pairrank.Elo(), pairrank.BradleyTerry()])
@pytest.mark.parametrize("rows", [1, 3])
def test_a_few_games_fail_nothing(model, rows):
    frame = pd.DataFrame({"winner": ["Ash", "Elm", "Oak"], "loser": ["Elm", "Oak", "Ash"]})
    found = model.fit(Games.from_frame(frame[:rows])).check()
    assert found.passed
    assert len(found.surprises) == rows
    assert not found.checks.set_index("name")["tested"]["calibration"]


def test_a_wrongly_entered_result_is_the_first_surprise(cli):
    frame = simulated("plain", 1500, 10, sd=0.5)
    champion = pd.DataFrame({"a": "Ash", "b": frame["b"][:100], "outcome": [1.0] * 99 + [0.0]})
    pd.concat([frame, champion]).to_csv("games.csv", index=False)
    cli("fit", "games.csv", "--model", "bt", "--out", "results")
    found = json.loads(cli("check", "results", "--top", 3, "--format", "json").stdout)
    assert [(row["name"], row["passed"]) for row in found["checks"]] == [
        (name, True) for name in ("cycles", "links", "ladder", "widths", "calibration")
    ]
    assert len(found["surprises"]) == 3
    assert (found["surprises"][0]["id"], found["surprises"][0]["a"]) == ("1600", "Ash")
    assert "beat    Ash" in cli("check", "results").stdout


@pytest.mark.parametrize("private", [[], ["--no-contests"]])
def test_cycles_are_told_by_fit_check_predict_and_the_page(cli, private):
    simulated("styles", 900, 6, 2.0).to_csv("games.csv", index=False)
    told = "No single order fits"
    assert told in cli("fit", "games.csv", "--out", "results", *private).stderr
    cycles = json.loads(cli("check", "results", "--format", "json").stdout)["checks"][0]
    assert (cycles["passed"], bool(cycles["example"])) == (False, not private)
    assert told in cli("predict", "results", "--a", "e0001", "--b", "e0000").stderr
    page = Path("results/report.html").read_text("utf-8")
    # At the top, by the forecasts, and among the checks. The data has it for single pairs too.
    assert page.partition("<script")[0].count(told) == 3
    assert ("where the ranking expects" in page) == (not private)


def test_the_range_of_a_forecast_takes_in_a_record_against_it():
    fit = pairrank.BradleyTerry().fit(Games.from_frame(simulated("styles", 900, 3, 2.0)))
    ahead, behind = (
        pairrank.forecast(fit, *sides) for sides in (["e0001", "e0000"], ["e0000", "e0001"])
    )
    rows = fit.residuals().query("a == 'e0001' and b == 'e0000'")
    assert ahead.p_a + 0.15 < rows["outcome"].mean() < ahead.high + 0.05
    assert behind.low == pytest.approx(1 - ahead.high)
    sound = pairrank.AHPI().fit(Games.from_frame(simulated("plain", 900, 3)))
    assert not pairrank.forecast(sound, "e0001", "e0000").cautions
