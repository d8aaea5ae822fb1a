"""Every flag of ``pairrank compare`` takes effect, or is refused."""

import json

import numpy as np
import pytest

import pairrank


@pytest.fixture
def compare(cli, league):
    league["home_score"] = league["outcome"] * 2
    league["away_score"] = 1
    league["rest"] = np.arange(730) % 5
    pairrank.write_csv(
        league[:200].drop(columns="outcome").rename(columns={"a": "home", "b": "away"}), "games.csv"
    )
    return lambda *flags, **how: cli("compare", "games.csv", "--format", "json", *flags, **how)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--models", "bt,hpi", "--k", 10], "bt and hpi have no use for --k"),
        (["--models", "elo", "--prior", 1], "elo has no use for --prior"),
        (["--models", "elo", "--covariate", "rest"], "elo has no use for --covariate"),
        (["--against-column", "rank"], "needs a ranking"),
        (["--anchor", "team 1=0"], "--out"),
        (["--covariate", "home_score,away_score"], "known only after"),
    ],
)
def test_a_flag_without_effect_is_refused(compare, flags, message):
    assert message in compare(*flags, status=2).stderr


def test_a_model_that_ignores_a_flag_says_so(compare):
    result = compare("--models", "bt,elo", "--k", 10, "--prior", 1, "--no-valence")
    notices = json.loads(result.stdout)["notices"]
    assert sorted(notices) == ["bt has no use for --k.", "elo has no use for --prior."]


def test_the_model_flag_joins_the_named_ones(compare):
    rows = json.loads(compare("--models", "bt", "--model", "elo").stdout)["models"]
    assert {("elo", "default"), ("bt", "model")} < {(row["model"], row["role"]) for row in rows}
