"""Invented files in each publisher's layout, and the real ones counted by other means."""

import csv

import numpy as np
import pytest

import pairrank
from pairrank.testing import check_evaluator, check_source
from pairrank_sports.domain import Sports
from pairrank_sports.forecasts import PublishedForecasts
from pairrank_sports.source import ResultsSource


def read_paths(paths, predicting=False, **settings):
    context = pairrank.Context(pairrank.Settings(**settings), predicting=predicting)
    assert all(ResultsSource().accepts(path, context) for path in paths)
    return ResultsSource().read(paths, context)


@pytest.fixture
def read(tmp_path):
    def read(*texts, **settings):
        paths = [tmp_path / f"{k}.csv" for k in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return read_paths(paths, **settings)

    return read


def rows(games, *columns):
    return games.to_frame()[list(columns)].to_numpy().tolist()


def test_seasons_of_different_years_make_one_history(read):
    new = "Div,Date,HomeTeam,AwayTeam,FTHG,FTAG,B365H,B365D,B365A / E0,02/01/2020,Elm,Ash,0,0,2,4,4"
    old = "Div,Date,HT,AT,FTHG,FTAG,, / E0,03/04/99,Ash,Oak,2,1,,,,, / ,,,"
    fixtures = "Div,Date,HomeTeam,AwayTeam,B365H / E0,05/06/2030,Oak,Elm,2"
    games = read(new, old, fixtures)
    assert rows(games, "a", "outcome") == [["Ash", 1], ["Elm", 0.5]]
    assert games.date.astype(str).tolist() == ["1999-04-03", "2020-01-02"]
    assert games.funnel["read"].dropped == {"no outcome": 1}
    np.testing.assert_equal(games.extra["bookmakers_a"], [np.nan, 0.5])
    assert rows(read(fixtures, predicting=True), "a", "b", "type") == [["Oak", "Elm", "E0"]]


def test_odds_lose_their_margin_and_fall_back_on_the_next_firm(read):
    games = read(
        "Div,Home,Away,Res,AvgH,AvgD,AvgA,WHH,WHD,WHA"
        " / X,Ash,Elm,H,1.8,3.6,3.6,9,9,9 / X,Elm,Ash,A,,0,#REF!,4,4,2"
    )
    forecasts = PublishedForecasts()
    assert forecasts.competitors(games)["bookmakers"] == pytest.approx([0.625, 0.375])
    assert forecasts.decisive_competitors(games)["bookmakers"] == pytest.approx([2 / 3, 1 / 3])


def test_nflverse(read):
    games = read(
        "game_id,game_type,gameday,away_team,away_score,home_team,home_score,location,result,"
        "away_moneyline,home_moneyline"
        " / g1,REG,2030-09-08,ELM,20,ASH,17,Home,-3,300,-300"
        " / g2,REG,2030-09-15,OAK,3,ELM,3,Neutral,0,,"
        " / g3,REG,2030-09-22,ASH,,OAK,NA,Home,,,"
    )
    assert rows(games, "id", "a", "outcome", "neutral", "type") == [
        ["g1", "ASH", 0, False, "REG"],
        ["g2", "ELM", 0.5, True, "REG"],
    ]
    assert games.extra["bookmakers_a"][0] == 0.75


def test_fivethirtyeight(read):
    games = read(
        "date,neutral,playoff,team1,team2,elo_prob1,score1,score2 / 2030-02-02,1,s,ASH,ELM,0.6,7,9"
    )
    assert rows(games, "outcome", "neutral", "type") == [[0, True, "playoff"]]
    assert PublishedForecasts().competitors(games)["fivethirtyeight"] == pytest.approx([0.6])


def test_tennis_is_neutral_in_round_order_and_without_walkovers(read):
    games = read(
        "surface,tourney_date,winner_name,loser_name,score,round"
        " / Clay,20300101,Ash,Elm,6-0 2-0 RET,F / Clay,20300101,Elm,Yew,W/O,SF"
        " / Clay,20300101,Ash,Oak,6-1 6-1,SF"
    )
    assert rows(games, "b", "neutral", "type") == [["Oak", True, "Clay"], ["Elm", True, "Clay"]]
    assert games.funnel["read"].dropped == {"walkover": 1}
    assert games.funnel["read"].examples["walkover"].endswith("row 3")


def test_tennis_with_odds(read):
    games = read(
        "Date,Surface,Round,Winner,Loser,Comment,AvgW,AvgL"
        " / 2030-01-01,Hard,1st Round,Ash A.,Yew Y.,Walkover,2,2"
        " / 2030-01-02,Hard,2nd Round,Ash A.,Elm E.,Completed,3.6,1.2"
    )
    assert PublishedForecasts().competitors(games)["bookmakers"] == pytest.approx([0.25])


def test_tennis_scores_are_games_won_and_never_a_draw(read):
    games = read(
        "surface,winner_name,loser_name,score,Best of / Clay,Ash,Elm,7-6(4) 0-6 [10-7],3"
        " / Clay,Ash,Oak,6-4 2-6 6-4,3 / Clay,Elm,Oak,6-0 2-0 RET,5"
    )
    np.testing.assert_equal([games.score_a, games.score_b], [[8, 14, np.nan], [12, 14, np.nan]])
    assert (games.outcome.tolist(), games.attributes["best_of"].tolist()) == ([1] * 3, [3, 3, 5])


def test_a_franchise_that_moved_is_one_team(read):
    header = "gameday,home_team,away_team,home_score,away_score"
    with pytest.warns(pairrank.DataWarning, match="STL as LA"):
        games = read(f"{header} / 2015-09-13,STL,SEA,3,1 / 2016-09-18,SEA,LA,9,3")
    assert games.entities == ("LA", "SEA")
    at_once = read(f"{header} / 2015-05-01,STL,LA,3,1 / 2016-05-01,SEA,LA,9,3")
    assert at_once.entities == ("LA", "SEA", "STL")


def test_rare_competitions_are_pooled_except_when_predicting(read):
    text = "home,away,result,competition" + " / Ash,Elm,H,League" * 40 + " / Elm,Ash,A,Cup"
    text += " / Elm,Ash,D,Shield"
    assert read(text).types == ("League", "other")
    assert read(text, predicting=True).types == ("Cup", "League", "Shield")


def test_named_columns_come_first(read):
    text = "Div,Home,Away,FTHG,FTAG,HTR,Stage / X,Ash,Elm,1,0,A,Final"
    games = read(text, columns={"outcome": "HTR", "type": "Stage"})
    assert rows(games, "outcome", "type") == [[0, "Final"]]


def test_the_parts_keep_their_contracts(tmp_path):
    files = Sports().demo(tmp_path, pairrank.Context()).files
    check_source(ResultsSource(), files)
    check_evaluator(PublishedForecasts(), read_paths(files))


def test_the_demo_finds_a_home_advantage():
    dataset = pairrank.prepare([], plugin="sports")
    fit = dataset.fit()
    assert "fictional" in dataset.demo.notice
    assert fit.model == "dynamic"
    assert fit.advantage["Demo League"] > 0.1


def scored(home, away, home_score, away_score):
    def game(row):
        if row.get(home_score, "NA") not in ("", "NA"):
            margin = int(row[home_score]) - int(row[away_score])
            return [row[home].strip(), row[away].strip(), (np.sign(margin) + 1) / 2]
        return None

    return game


def tennis(row):
    names = [row["winner_name"].strip(), row["loser_name"].strip()]
    return None if row["score"].strip() == "W/O" else [*names, 1]


@pytest.mark.parametrize(
    ("pattern", "game", "count"),
    [
        ("international*", scored("home_team", "away_team", "home_score", "away_score"), 49_520),
        ("nfl_games.csv", scored("team1", "team2", "score1", "score2"), 16_810),
        ("football_data/*", scored("HomeTeam", "AwayTeam", "FTHG", "FTAG"), 462 + 3 * 380),
        ("tennis_atp/*", tennis, 15_876),
    ],
)
def test_real_files_agree_with_the_standard_library(real_data, pattern, game, count):
    paths, expected = sorted((real_data / "sports").glob(pattern)), []
    for path in paths:
        with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
            expected += filter(None, map(game, csv.DictReader(file)))
    assert len(expected) == count
    assert sorted(rows(read_paths(paths), "a", "b", "outcome")) == sorted(expected)


def test_the_real_candidates_tournament(real_data):
    games = read_paths([real_data / "sports/candidates_2022.pgn"])
    points = np.bincount(games.a.members, games.outcome)
    points += np.bincount(games.b.members, 1 - games.outcome)
    assert games.appearances().tolist() == [14] * 8  # a double round robin
    assert (games.entities[points.argmax()], points.max()) == ("Nepomniachtchi, Ian", 9.5)
