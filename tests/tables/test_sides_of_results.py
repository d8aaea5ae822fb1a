"""A result is read from the side that its header speaks for."""

import numpy as np
import pytest
from click.testing import CliRunner

from pairrank import DataWarning
from pairrank.cli.app import main

pytestmark = pytest.mark.filterwarnings("ignore:.*never loses")


def table(header, cells):
    sides = ["Ash,Bay", "Bay,Cob", "Cob,Ash"]
    rows = [f"{pair},{cell}" for pair, cell in zip(sides, cells.split(), strict=True)]
    return " / ".join([header, *rows])


@pytest.mark.parametrize(
    ("header", "cells", "outcomes"),
    [
        ("home,away,home_result,away_result", "W,L L,W D,D", [1, 0, 0.5]),
        ("home,away,away_result,home_result", "loss,win win,loss win,loss", [1, 0, 0]),
        ("player1,player2,outcome1,outcome2", "loss,win win,loss loss,win", [0, 1, 0]),
        ("team1,team2,result1,result2", "1,1 2,0 0,1", [0.5, 1, 0]),
        ("team1,team2,result1,result2", "1,0 0.5,0.5 0,1", [1, 0.5, 0]),
        ("team1,team2,losing_team", "Ash Cob Ash", [0, 1, 1]),
        ("item1,item2,worse", "Ash Cob Ash", [0, 1, 1]),
        ("left,right,rejected", "left right left", [0, 1, 0]),
        ("home,away,hg,ag,FTR,HTR", "2,1,H,A 0,0,D,H 1,3,A,H", [1, 0.5, 0]),
    ],
)
@pytest.mark.filterwarnings("error:.*disagree")
def test_a_loss_is_not_taken_for_a_win(read, header, cells, outcomes):
    assert list(read(table(header, cells)).outcome) == outcomes


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (table("home,away,away_result", "W L D"), "--a away --b home --outcome away_result"),
        (table("p1,p2,p1_lost", "yes no yes"), "--a p2 --b p1 --outcome p1_lost"),
        (
            "writer_1,writer_2,preference / Z,A,1 / Z,B,2 / Z,A,1.5 / Z,C,2",
            "--a writer_1 --b writer_2",
        ),
    ],
)
def test_the_only_offer_is_the_right_way_round(write, text, flags):
    refusal = CliRunner().invoke(main, ["games", str(write(text))]).stderr
    _, offer = refusal.split("\n  pairrank ")
    assert offer.strip().endswith(flags)


@pytest.mark.parametrize(
    ("column", "cells"),
    [("loser", "Bay Bay Ash"), ("ballot", "Ash Cob Cob"), ("winning_alliance", "Ash Cob Cob")],
)
def test_a_verdict_counts_before_the_scores(read, column, cells):
    rows = " ".join(f"1,2,{cell}" for cell in cells.split())
    with pytest.warns(DataWarning, match=f"'{column}' counts"):
        games = read(table(f"p1,p2,score1,score2,{column}", rows))
    assert list(games.outcome) == [1, 0, 1]


def test_a_fixture_at_nil_nil_is_no_draw(read):
    cells = "2,1,final 0,0,final 0,0,STATUS_SCHEDULED"
    games = read(table("home,away,home_score,away_score,status", cells))
    assert (list(games.outcome), games.funnel["read"].dropped) == ([1, 0.5], {"no outcome": 1})


@pytest.mark.parametrize(
    ("header", "cells"), [("Wsets,Lsets", "3,1 2,0 ,"), ("result,note", "3-1,x 2-0,x ,x")]
)
def test_any_kind_of_score_shows_what_was_played(read, header, cells):
    with pytest.warns(DataWarning, match="taken for fixtures: 1"):
        assert len(read(table(f"winner,loser,{header}", cells))) == 2


@pytest.mark.parametrize("column", ["no_preference", "both_wrong"])
def test_votes_for_neither_side_are_draws(read, column):
    games = read(f"a,b,{column},wins_a,wins_b / Ash,Bay,40,5,3")
    assert list(games.weight) == [8, 40]


def test_several_marks_for_no_place(read):
    with pytest.warns(DataWarning, match="-99 or -2 was read as the last"):
        games = read("race,horse,place / 1,X,-99 / 1,Y,1 / 1,Z,2 / 2,X,-2 / 2,Y,2 / 2,Z,1")
    assert "X" not in set(games.to_frame().a)


def test_a_column_c_of_numbers_is_no_third_entrant(read):
    assert not read("a,b,c / Ash,Bay,3 / Bay,Cob,4", predicting=True).ordered


def test_best_and_worst_in_one_column(read):
    games = read("task,item,choice / 1,W,-1 / 1,X,0 / 1,Y,1 / 1,Z,0")
    frame = games.to_frame()
    assert (frame.a.iloc[0], frame.b.iloc[-1]) == ("Y", "W")
    assert np.all(games.attributes["best_worst"])
