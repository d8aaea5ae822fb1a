"""Finishing orders in each of their layouts."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize
from scipy.special import logsumexp

import pairrank
from pairrank import InputError, SettingError

CASES = Path(__file__).parent / "data" / "cases"


def case(name, **columns):
    return pairrank.read_games(CASES / name, **columns)


def leaders(games):
    return pairrank.BradleyTerry().fit(games).ranking().entity.tolist()


def orders(games):
    """``X>Y=Z`` for each event."""
    assert games.ordered
    assert games.neutral.all()
    return " ".join(
        rows.a.iloc[0]
        + "".join({1: ">", 0.5: "="}.get(r.outcome, "?") + r.b for r in rows.itertuples())
        for _, rows in games.to_frame().groupby("id", sort=False)
    )


@pytest.mark.filterwarnings("ignore:.*(no column|each column)")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("race,driver,position / 1,Y,2 / 2,Y,1 / 1,X,1 / 2,Z,2 / 1,Z,3", "X>Y>Z Y>Z"),
        ("race,driver,pos / 1,W,DNF / 1,X,T1 / 1,Y,T1 / 1,Z,DSQ / 1,V,DNS", "X=Y>W=Z"),
        ("raceId,driverId,grid,position / 1,7,1,\\N / 1,8,2,1 / 1,9,3,2", "8>9>7"),
        ("season,round,driver,place / 1,1,X,1 / 1,1,Y,2 / 2,1,X,2 / 2,1,Y,1", "X>Y Y>X"),
        ("date,race,horse,weight,finish / 2020,D,W,55,2nd / 2020,D,X,57,1st", "X>W"),
        ("voter,item,rank / v,X,1 / v,Y,0 / v,Z,0 / v,W,2", "X>W>Y=Z"),
        ("heat,athlete,time / 1,X,1:02.5 / 1,Y,59.9 / 1,Z,DNF", "Y>X>Z"),
        ("game_id,player,score / 1,X,-1 / 1,Y,12 / 1,Z,0", "Y>Z>X"),
        ("player1,player2,player3,score1,score2,score3 / X,Y,Z,5,4,10 / X,Y,,1,1,", "Z>X>Y X=Y"),
        ("player_a,player_b,player_c,rank_a,rank_b,rank_c / X,Y,Z,2,3,1", "Z>X>Y"),
        ("player1,player2,player3,winner / X,Y,Z,Y", "Y>X=Z"),
        ("first,second,third / X,Y,Z / Z,X,", "X>Y>Z Z>X"),
        ("voter,ranking / v,X > Y = Z / w,Z > X", "X>Y=Z Z>X"),
        ('{"ranking": ["X", "Z", "Y"]} / {"ranking": ["Y", "X"]}', "X>Z>Y Y>X"),
        ("judge,X,Y,Z / 1,1,2,3 / 2,3,1,2", "X>Y>Z Y>Z>X"),
    ],
)
def test_layouts(read, text, expected):
    assert orders(read(text)) == expected


def test_named_columns(read):
    text = "e,who,n / 1,X,2 / 1,Y,1"
    assert orders(read(text, event="e", entrant="who", place="n")) == "Y>X"
    assert orders(read(text, event="e", entrant="who", place="")) == "X>Y"


def test_rows_without_a_place_in_any_order_are_counted(read):
    games = read("race,driver,place / 1,X,1 / 1,Y,2 / 1,Z,DNS / 2,X,1 / 3,X, / 3,Y,")
    stage = games.funnel["read"]
    assert (stage.kept, stage.dropped) == (
        2,
        {"did not start": 1, "no outcome": 2, "the only entrant": 1},
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("race,driver,place / 1,X,1 / 1,Y,2 / 1,X,3", "row 4: 'X' finishes twice"),
        ("race,driver,place / 1,W,3 / 1,X,1 / 1,Y,2 / 1,Z,soon", "row 5: 'soon' .* not a place"),
        ("race,driver / 1,X / 1,Y", "which column holds the place"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_field_to_predict_needs_no_places(read):
    assert orders(read("race,driver / 1,X / 1,Y / 1,Z", predicting=True)) == "X?Y?Z"
    assert orders(read("player1,player2,player3 / X,Y,Z", predicting=True)) == "X?Y?Z"


def test_an_entrants_number_becomes_a_difference(write):
    path = write("race,driver,place,grid,laps / 1,X,2,1,50 / 1,Y,1,5,50 / 1,Z,3,2,50")
    found = pairrank.read_games(path).attributes
    assert (found["grid"].tolist(), found["laps"].tolist()) == ([4, -1], [50, 50])
    path = write("race,driver,place,grid / 1,X,1,1 / 1,Y,2, / 1,Z,3,5")
    assert pairrank.read_games(path).attributes["grid"].tolist() == [-2, -2]


def test_chains_stay_whole(read, write):
    games = read("first,second,third / X,Y,Z / Z,X,Y / Y,Z,X")
    assert list(map(orders, pairrank.split_by_time(games, train_share=0.5))) == [
        "X>Y>Z",
        "Z>X>Y Y>Z>X",
    ]
    assert orders(pairrank.join_games([games, read("winner,loser / W,X")])).endswith("X W>X")
    with pytest.raises(InputError, match="finishing orders can be joined only"):
        pairrank.join_games([games, read("a,b,outcome / W,X,0")])
    with pytest.raises(SettingError, match="finishing orders"):
        pairrank.q_filter(games, 1)
    with pytest.raises(InputError, match="the finishing order breaks here"):
        pairrank.Games.from_frame(games.to_frame().iloc[[1, 0]])


def test_overlapping_files_share_whole_orders_only(write):
    first = write("date,first,second,third / 2020-01-01,X,Y,Z", "1.csv")
    second = write("date,first,second,third / 2020-01-01,X,Y,W / 2020-01-01,X,Y,Z", "2.csv")
    with pytest.warns(pairrank.DataWarning, match="overlap"):
        assert orders(pairrank.prepare([first, second]).games) == "X>Y>Z X>Y>W"


def test_the_nascar_season(real_data):
    games = pairrank.read_games(real_data / "published/nascar2002.csv")
    assert (len(games.entities), np.bincount(games.contest).tolist()) == (87, [42] * 36)
    assert orders(games).startswith("Ward Burton>Elliott Sadler>")


def test_a_placeholder_is_not_taken_for_the_entrants():
    assert orders(case("placeholder-column.csv")) == "ash>bay>cob ash>cob>dun ash>bay>dun"


def test_zero_is_asked_about_where_the_events_do_not_settle_it(read):
    with pytest.raises(InputError, match="the place 0 may be the first"):
        case("rank-zero-shared.csv")
    assert leaders(case("rank-zero-shared.csv", means="0=first"))[0] == "Ash"
    assert orders(read("race,driver,place / 1,X,0 / 1,Y,0 / 1,Z,2")) == "X=Y>Z"


def test_minus_one_is_no_place(read):
    with pytest.warns(pairrank.DataWarning, match="the place -1 was read as the last"):
        games = case("minus-one-unplaced.csv")
    assert orders(games) == "Ash>Bay>Cob Ash>Bay>Cob>Elm Ash>Bay>Cob"
    assert "Elm" not in case("minus-one-unplaced.csv", means="-1=absent").entities
    assert orders(read("round,player,place / 1,X,-1 / 1,Y,-4 / 1,Z,0")) == "Y>X>Z"


def test_preflib():
    games = case("orders.soc")
    assert games.weight[games.first_rows].sum() == 30
    assert orders(games).startswith("Mango>Plum>Fig>Lime Mango>Fig>Plum>Lime")
    assert leaders(games)[0] == "Mango"


def test_preflib_with_ties_in_its_older_form_and_cut_short(read):
    assert orders(read("3 / 1,X / 2,Y / 3,Z / 5,5,2 / 3,1,2 / 2,3,{1,2}")) == "X>Y Z>X=Y"
    text = (CASES / "orders.soc").read_text()
    with pytest.warns(pairrank.DataWarning, match="counts 30 voters, but its orders have 18"):
        read(text.replace("12: 1,2,3,4\n", ""))
    with pytest.raises(InputError, match="row 11: the alternative '5' has no name"):
        read(text.replace("12: 1,", "12: 5,"))
    with pytest.raises(InputError, match="PrefLib's format 'wmd'"):
        read(text.replace("TYPE: soc", "TYPE: wmd"))


def test_line_ups_of_two_teams_are_ordinary_games():
    games = case("lineups.csv")
    first = games.to_frame().iloc[0]
    assert (len(games), games.ordered, games.funnel["read"].kept) == (6, False, 36)
    assert (first.a, first.b, first.outcome, first.neutral) == ("A | B | F", "C | D | E", 1, True)
    assert len(case("lineups.csv", predicting=True, team="team")) == 6


def test_line_ups_of_three_teams():
    assert orders(case("three-teams.csv")).startswith("A | F>B | C>D | E E | F>A | B>C | D")


@pytest.mark.filterwarnings("ignore:.*no column gives places")
@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("WL", "L L W W"),
        ("result", "loser loser winner winner"),
        ("winner", "Blue Blue Blue Blue"),
        ("team_score", "1 1 3 3"),
        ("position,win", "1,0 2,0 2,1 1,1"),
        ("points,won", "9,no 1,no 2,yes 3,yes"),
    ],
)
def test_what_says_which_team_won(read, header, cells):
    sides = ["Red,W", "Red,X", "Blue,Y", "Blue,Z"]
    rows = [f"1,{side},{cell}" for side, cell in zip(sides, cells.split(), strict=True)]
    games = read(" / ".join([f"game,team,player,{header}", *rows])).to_frame()
    assert games[["a", "b", "outcome"]].to_numpy().tolist() == [["Y | Z", "W | X", 1]]


def test_winners_without_a_column_of_teams(read):
    rows = [f"{game},{row}" for game in "123" for row in ("W,1", "X,1", "Y,0", "Z,0")]
    text = " / ".join(["game,player,won", *rows])
    with pytest.warns(pairrank.DataWarning, match="name what they share with --team"):
        assert orders(read(text)).startswith("W=X>Y=Z")
    assert read(text, team="won").to_frame().a.tolist() == ["W | X"] * 3


def test_line_ups_and_choices_as_people_type_them(read):
    rows = "1,Red,W,1 / 1,red.,X, / 1,Blue,Y,0 / 1,Blue,Z,0 / Total,,,7"
    with pytest.warns(pairrank.DataWarning, match="an empty name"):
        assert read(f"game,team,player,won / {rows}").to_frame().a.tolist() == ["W | X"]
    assert orders(read("item1,item2,item3,best,worst / x,y,z,Y,x / x,y,z,z,y")) == "y>z>x z>x>y"


def test_a_winner_must_have_taken_part(read):
    rows = [f"{game},{player},{winner}" for game, winner in enumerate("XXYQ") for player in "XY"]
    with pytest.raises(InputError, match="row 8: 'Q' in column 'winner' names nobody"):
        read(" / ".join(["game,player,winner", *rows]))


def test_line_ups_to_predict_keep_their_teams_beside_players_points(read):
    text = "game,team,player,pts / 1,R,W,1 / 1,R,X,2 / 1,B,Y,3 / 1,B,Z,4"
    assert read(text, team="team", predicting=True).to_frame().a.tolist() == ["W | X"]


def test_a_named_team_must_share_its_result(read):
    with pytest.raises(InputError, match="those of one 'club' have different results"):
        read("race,club,driver,place / 1,T,X,1 / 1,U,Y,2 / 1,T,Z,3", team="club")


def test_best_worst_sets():
    games = case("best-worst.csv")
    assert orders(games).startswith("mango>leek=plum>turnip mango>plum=kale>turnip")
    assert (leaders(games)[0], leaders(games)[-1]) == ("mango", "turnip")
    assert len(pairrank.as_pairs(games)) == 5 * 5


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("item1,item2,item3,item4,best,worst / W,X,Y,Z,2,1", "X>Y=Z>W"),
        ("A,B,C,D,most,least / w,x,y,z,B,A", "x>y=z>w"),
        ("best,worst,option1,option2 / X,W,Y,Z", "X>Y=Z>W"),
        ('{"items": ["W", "X", "Y", "Z"], "best": "X", "worst": "W"}', "X>Y=Z>W"),
        ("set,item,best,worst / 1,W,0,1 / 1,X,1,0 / 1,Y,0,0 / 1,Z,0,0", "X>Y=Z>W"),
        ("word1,word2,word3,worst / X,Y,Z,X", "Y=Z>X"),
        ("word1,word2,word3,chosen / X,Y,Z,Y", "Y>X=Z"),
    ],
)
def test_layouts_of_best_worst_sets(read, text, expected):
    games = read(text)
    assert orders(games) == expected
    assert pairrank.Games.from_frame(games.to_frame()).attributes["best_worst"].all()


def test_choices_are_never_guessed_at(read):
    text = "item1,item2,item3,top,bottom / X,Y,Z,Y,X / X,Y,Z,Y,Y / X,Y,Z,W,X / X,Y,Z,Z,X"
    with pytest.raises(InputError, match="whether 'top' holds the best or the worst"):
        read(text.replace("Z,W,X", "Z,Y,X"))
    with pytest.warns(pairrank.DataWarning, match="Skipped"):
        games = read(text, best="top", worst="bottom")
    assert (orders(games), sum(games.funnel["read"].dropped.values())) == ("Y>Z>X Z>Y>X", 2)


def test_best_worst_scores_maximise_the_sequential_likelihood():
    random = np.random.default_rng(0)
    sets = np.array([random.permutation(6)[:5] for _ in range(80)])
    frame = pd.DataFrame(np.array(list("UVWXYZ"))[sets], columns=[f"item{k}" for k in range(1, 6)])
    games = pairrank.Games.from_frame(frame.assign(best=frame.item1, worst=frame.item2))

    def loss(scores):
        z = scores[sets]
        return (logsumexp(z, axis=1) - z[:, 0] + logsumexp(-z[:, 1:], axis=1) + z[:, 1]).sum()

    expected = minimize(loss, np.zeros(6), tol=1e-9).x
    ranking = pairrank.BradleyTerry(prior="none").fit(games).ranking()
    found = ranking.set_index("entity").score.sort_index()
    np.testing.assert_allclose(found - found.mean(), expected - expected.mean(), atol=1e-4)
