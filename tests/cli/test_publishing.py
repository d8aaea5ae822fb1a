"""The opening list, a kept scale, changes between editions, and the user's own words."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, ndtr

import pairrank
from pairrank.advice.own_words import own_words
from pairrank.base.name_search import search

NAMES = [f"m{k:02}" for k in range(12)]


def votes(seed, size=1500, last=None):
    random = np.random.default_rng(seed)
    score = np.linspace(1, -1, 12)
    score[-1] = score[-1] if last is None else last
    a = random.integers(12, size=size)
    b = (a + random.integers(1, 12, size=size)) % 12
    won = random.random(size) < expit(score[a] - score[b])
    return pd.DataFrame({"a": np.take(NAMES, a), "b": np.take(NAMES, b), "outcome": won * 1})


def ranking(result):
    return pd.DataFrame(json.loads(result.stdout)["ranking"]).set_index("entity")


def test_a_table_opens_with_those_who_can_be_judged(cli):
    lucky = pd.DataFrame({"a": "Søren", "b": NAMES[:3], "outcome": 1})
    pd.concat([votes(0), lucky]).to_csv("games.csv", index=False)
    table = cli("fit", "games.csv", "--model", "bt").stdout
    assert "Top 12 of 12 entities with at least 5 contests" in table
    assert "Søren" not in table
    assert "1=" in table
    assert "Søren" in cli("fit", "games.csv", "--model", "bt", "--min-games", 0).stdout
    found = cli("fit", "games.csv", "--model", "bt", "--search", "soren").stdout
    assert "Søren" in found.partition("outside this list")[2]
    rows = ranking(cli("fit", "games.csv", "--model", "bt", "--format", "json"))
    lead = rows["score"] - rows["score"].mean()
    assert len(rows) == 13
    assert list(rows["p_above_average"]) == pytest.approx(list(ndtr(lead / rows["se"])))


def test_scale_anchor_and_title_last_through_an_update_which_shows_its_changes(cli):
    votes(0).to_csv("first.csv", index=False)
    votes(1, last=1.5).to_csv("second.csv", index=False)
    flags = ["--model", "bt", "--scale", "elo", "--anchor", "m00=1000", "--title", "A <b> board"]
    before = ranking(cli("fit", "first.csv", *flags, "--out", "out", "--format", "json"))
    after = ranking(cli("update", "out", "second.csv", "--out", "next", "--format", "json"))
    assert pd.read_csv("next/ranking.csv", index_col="entity")["score"]["m00"] == 1000
    assert json.loads(cli("profile", "next", "m00", "--format", "json").stdout)["score"] == 1000
    assert "<h1>A &lt;b&gt; board</h1>" in Path("next/report.html").read_text("utf-8")
    shown = ranking(cli("show", "next", "--previous", "out", "--format", "json"))
    cli("fit", "first.csv", "second.csv", *flags, "--previous", "out", "--out", "out")
    written = [pd.read_csv(f"{out}/ranking.csv", index_col="entity") for out in ("out", "next")]
    for table in (after, shown, *written):
        earlier = before.loc[table.index]
        assert list(table["rank_change"]) == list(earlier["rank"] - table["rank"])
        assert list(table["score_change"]) == pytest.approx(list(table["score"] - earlier["score"]))
        assert list(table.index[table["clear_change"]]) == ["m11"]


@pytest.mark.parametrize("adds", [True, False])
def test_without_a_true_change_few_editions_claim_one(adds):
    def fitted(*parts):
        return pairrank.BradleyTerry().fit(pairrank.Games.from_frame(pd.concat(parts)))

    claims = 0
    for seed in range(0, 40, 2):
        first, second = votes(seed, 400), votes(seed + 1, 600)
        fit = fitted(first, second) if adds else fitted(second)
        found = pairrank.shortlist(fit, previous=fitted(first), intervals=False)
        claims += found.table["clear_change"].any()
    assert claims <= 3


def test_compare_publishes_a_model_that_it_compared(cli):
    votes(0, 300).to_csv("games.csv", index=False)
    cli("compare", "games.csv", "--models", "elo", "--out", "out")
    assert pairrank.load("out").model == "elo"


def test_a_users_cut_of_counts_is_scored_as_the_games_that_they_count(cli):
    counts = votes(0, 4000).groupby(["a", "b"])["outcome"].agg(outcome="mean", weight="size")
    counts = counts.reset_index().sample(frac=1, random_state=0)
    counts.to_csv("counts.csv", index=False)
    cli("fit", "counts.csv", "--model", "bt", "--train-share", 0.5, "--out", "out")
    later = 4000 - pairrank.load("out").n_played
    assert f"forecast {later:,} later" in Path("out/report.html").read_text("utf-8")


def test_a_blank_type_is_not_the_default_of_a_forecast():
    frame = votes(0).assign(type=["cup", "cup", ""] * 500)
    frame.loc[frame["type"] == "", "outcome"] = np.sign(np.arange(500) % 10)
    fit = pairrank.AHPI().fit(pairrank.Games.from_frame(frame))
    cup, blank = (fit.matchup("m05", "m06", name) for name in ("cup", "all"))
    assert blank > cup + 0.2
    assert fit.matchup("m05", "m06") == pytest.approx((2 * cup + blank) / 3)


@pytest.mark.parametrize("form", ["log", "relative"])
def test_a_covariate_can_be_a_log_or_a_relative_difference(form):
    x, y = np.random.default_rng(0).integers(1, 900, (2, 600))
    own = np.log(x / y) if form == "log" else (x - y) / (x + y)
    frame = votes(0, 600).assign(x=x, y=y, own=own)
    fits = [pairrank.prepare(frame, covariates=[c]).fit() for c in (f"{form}:x,y", "own")]
    assert fits[0].effects()["estimate"][0] == pytest.approx(fits[1].effects()["estimate"][0])
    with pytest.raises(pairrank.InputError, match="'x' is -1"):
        pairrank.prepare(frame.assign(x=-1), covariates=[f"{form}:x,y"]).fit()


@pytest.mark.parametrize(
    ("headers", "words"),
    [
        ({"entrant": "driver", "event": "race"}, ("drivers", "races", "side a")),
        ({"a": "left", "b": "right"}, ("entities", "contests", "left")),
        ({"a": "Player 1", "b": "Player 2", "id": "match_id"}, ("players", "matches", "player 1")),
        ({"a": "HomeTeam", "b": "AwayTeam"}, ("teams", "contests", "home")),
        ({"winner": "winner_name", "loser": "loser_name"}, ("entities", "contests", "side a")),
    ],
)
def test_words_come_from_the_headers(headers, words):
    found = own_words(pairrank.Words(), headers)
    assert (found.entities, found.contests, found.side_a) == words


def test_names_are_found_as_people_type_them(typed_names):
    names, queries = typed_names
    for query, wanted in queries.items():
        assert search(query, {name: name for name in names}) == set(wanted), query


def test_a_profile_keeps_to_the_question(disputes_fit):
    question = {"type": "work", "side": "claimant"}
    whole, part = (pairrank.profile(disputes_fit, "B", **asked) for asked in ({}, question))
    wanted = whole.contests.query("type == 'work' and side == 'claimant'")
    assert 0 < len(wanted) < len(whole.contests)
    assert list(part.contests["id"]) == list(wanted["id"])
    assert part.opponents["games"].sum() == wanted["opponents"].map(len).sum()


def test_the_terminal_keeps_to_the_files_words_and_the_scale(cli):
    lines = [f"{'AB'[k % 2]},{'BA'[k % 2]},{int(k % 5 > 1)},{k % 5 + k % 3}" for k in range(60)]
    Path("club.csv").write_text("\n".join(["white,black,outcome,rest", *lines, "C,D,1,0"]))
    flags = ["--model", "bt", "--covariate", "rest", "--scale", "elo", "--out", "out"]
    done = cli("fit", "club.csv", *flags)
    assert "never meet: the group of" in done.stderr
    assert "{" not in done.stderr
    (effect,) = pairrank.load("out").effects()["estimate"]
    assert f"{effect * 400 / np.log(10):+.2f}" in done.stdout.partition("in Elo points")[2]
    assert "A (white) wins" in cli("predict", "out", "--a", "A", "--b", "B").stdout
