"""Finishing orders in each of their layouts."""

import numpy as np
import pytest

import pairrank
from pairrank import InputError, SettingError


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
