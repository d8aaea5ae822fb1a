"""Files as their publishers lay them out, with invented names, read with no flags."""

import io
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.feather
import pytest

import pairrank
from pairrank import DataWarning, Games, InputError, SettingError, TableOptions


def results(games):
    """``X>Y`` for each game, with ``@`` after whoever had the advantage."""
    rows = games.to_frame().itertuples()
    return " ".join(
        f"{r.a}{'' if r.neutral else '@'}{'<=>'[int(2 * r.outcome)]}{r.b}" for r in rows
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("WTeamID,WScore,LTeamID,LScore,WLoc / 1,8,2,6,N / 1,7,3,5,H / 2,6,3,5,A", "1>2 1@>3 3@<2"),
        ("team_home,score_home,score_away,team_away,stadium_neutral / X,1,2,Y,TRUE", "X<Y"),
        ("Winner/tie,,Loser/tie,PtsW,PtsL / X,,Y,3,0 / X,@,Z,3,3", "X@>Y Z@=X"),
        ("Winner,Pts,,Loser,Pts / (13) X,42,N,Y,3 / X,9,@,(2) Y,3", "X>Y Y@<X"),
        ("Visitor/Neutral,PTS,Home/Neutral,PTS / X,87,Y,97 / Y,90,Z,80", "Y@>X Z@<Y"),
        ("Visitor,G,Home,G.1 / X,1,Y,4", "Y@>X"),
        ("Home,xG,Score,xG,Away / X,2.3,0–3,1.9,Y / X,0.3,(4) 1–1 (3),1,Z", "X@<Y X@=Z"),
        ("Team 1,HT,FT,Team 2 / X,1-0,2-2,Y / X,0-1,2-1 (aet),Z / Y,,postponed,Z", "X@=Y X@>Z"),
        ("home,visitor,FT,hgoal,vgoal / X,Y,1-0,1,0", "X@>Y"),
        ("HomeTeam,AwayTeam,HTHG,HTAG,FTHG,FTAG,FTR,HR,AR / X,Y,0,1,2,1,H,0,1", "X@>Y"),
        ("R_fighter,B_fighter,Winner / X,Y,Red / Y,Z,Blue / Z,X,Draw", "X@>Y Y@<Z Z@=X"),
        ("judge,Candidate Chosen,Candidate Not Chosen / j,X,Y", "X>Y"),
        ("judge,Won,Lost / 1,11,12", "11>12"),
        (
            "model_a,model_b,winner_model_a,winner_model_b,winner_tie / X,Y,0,1,0 / X,Z,0,0,1",
            "X@<Y X@=Z",
        ),
        ("winner,white_id,white_rating,black_id,black_rating / black,x,1,y,2", "x@<y"),
        ("team1,team2,toss_winner,result,winner / X,Y,Y,normal,X / X,Z,X,tie,", "X@>Y X@=Z"),
        ("Home,Away,Tip / X,Y,1 / Y,Z,x / Z,X,2", "X@>Y Y@=Z Z@<X"),
        ("white,black,points / X,Y,0.5-0.5 / Y,Z,0-1", "X@=Y Y@<Z"),
        ("wine_a,wine_b,liked / X,Y,Y / Y,Z,Y / Z,X,tie", "X@<Y Y@>Z Z@=X"),
        ("p,q,winner / X,Y,Y / Y,Z,Y", "X@<Y Y@>Z"),
        ("home,away,home_win / X,Y,True / X,Z,False", "X@>Y X@<Z"),
        ("Team,Score,Team,Score / X,1,Y,2", "X@<Y"),
        ("winner1,winner2,loser1,loser2 / W,X,Y,Z", "W | X>Y | Z"),
        ("winner,loser,result / X,Y,1-0 / Y,Z,draw", "X>Y Y=Z"),
        (
            "date,team,opponent,result,venue / 2020,X,Y,W,Home / 2020,Y,X,L,Away / 2021,X,Z,W,Away",
            "X@>Y Z@<X",
        ),
        (
            '{"matches": [{"team1": "X", "team2": "Y", "score": {"ht": [1, 0], "ft": [1, 3]}}]}',
            "X@<Y",
        ),
        ('[{"home": {"name": "X", "score": 1}, "away": {"name": "Y", "score": 0}}]', "X@>Y"),
        (
            '{"rounds": [{"n": 1, "games": [{"winner": "X", "loser": "Y"}]}], "by": [{"n": 1}]}',
            "X>Y",
        ),
    ],
)
def test_layouts(read, text, expected):
    assert results(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "notice", "expected"),
    [
        ("X Y / X Y / Y X / Y  Z", "no header", "X>Y X>Y Y>X Y>Z"),
        ("2020-01-01,X,3,Y,1 / 2020-01-02,Y,2,Z,2", "no header", "X@>Y Y@=Z"),
        (",X,Y,Z / X,0,5,0 / Y,1,-,0 / Z,0,2,", "the row beat the column", "X>Y Y>X Z>Y"),
        (",1,2,3 / 1,0,2,0 / 2,0,0,3 / 3,1,0,0", "the row beat the column", "1>2 2>3 3>1"),
        ("at home,X,Y / X,,2-1 / Y,0-0,", "the row at home", "X@>Y Y@=X"),
        ("away,score,home / X,3-1,Y", "from the side of 'away'", "Y@<X"),
        ("a,b,outcome / X,Y,1 / Y,Z,1 / X,Z,1", "list the winner first", "X@>Y Y@>Z X@>Z"),
        ("winner,loser,WPts,LPts / X,Y,100,900", "not used.*'WPts'.*'LPts'", "X>Y"),
        ("a,b,outcome,ties / X,Y,0,7", "not used.*'ties'", "X@<Y"),
        ("a,b,outcome,winner / X,Y,0,X / X,Y,1,X", "not used.*'winner'", "X@<Y X@>Y"),
        ("p1,p2,p3,p4,score1,score2 / W,X,Y,Z,1,2", "not used.*'p3'.*'p4'", "W@<X"),
    ],
)
def test_a_guess_or_a_leftover_is_announced(read, text, notice, expected):
    with pytest.warns(DataWarning, match=notice):
        assert results(read(text)) == expected


def test_a_damaged_square_table_is_not_taken_for_a_list(read):
    with pytest.raises(InputError, match="row 2: the table is square, but 'Ask' has no column"):
        read(",Ash,Elm,Oak / Ask,0,5,3 / Elm,1,0,4 / Oak,0,2,0")


def test_a_league_table_is_not_taken_for_games(read):
    with pytest.raises(InputError, match="two sides"):
        read("Team,W,L,Pts / X,3,2,9 / Y,2,3,6")


def test_naming_columns_leaves_the_others_detected(read):
    assert results(read("winner,loser,draw / X,Y,True", winner="winner", loser="loser")) == "X=Y"
    tied = read("W,L,p,q / X,Y,20,20", winner="W", loser="L", score_a="p", score_b="q")
    assert results(tied) == "X=Y"
    games = read("us,them,us_pts,them_pts,date / X,Y,1,2,2020-05-06", a="us", b="them")
    assert (results(games), games.score_b[0], str(games.date[0])) == ("X@<Y", 2, "2020-05-06")


def test_a_named_column_without_effect_is_refused(read):
    with pytest.raises(SettingError, match="--neutral can have no effect"):
        read("winner,loser,n / X,Y,1", neutral="n")


def test_counts_stay_counts(read):
    games = read("model_a,model_b,wins_a,wins_b,ties / X,Y,2,0,98 / Y,Z,3,3,0 / X,Z,0,0,40")
    assert results(games) == "X@>Y X@=Y Y@>Z Y@<Z X@=Z"
    assert games.weight.tolist() == [2, 98, 3, 3, 40]
    assert read("player1,player2,win1,win2 / X,Y,51,49 / Y,Z,30,2").weight.sum() == 132


def test_no_baseball_game_is_drawn(real_data):
    games = pairrank.read_games(real_data / "published/baseball.csv")
    assert (games.weight.sum(), games.weight @ games.outcome) == (273, pytest.approx(154))
    assert 0.5 not in games.outcome


@pytest.mark.filterwarnings("error")
def test_rows_that_decorate_a_table_are_counted(read):
    header = "Date,Visitor,PTS,Home,PTS"
    games = read(
        f"{header} / day,name,points,club,points / October / 2013-10-29,X,87,Y,97 / {header}"
        " / November,,,, / 2013-11-01,Y,90,Z,80 / Total,,177,,177"
    )
    assert results(games) == "Y@>X Z@<Y"
    assert games.funnel["read"].dropped == {
        "a repeated header": 1,
        "a row of units": 1,
        "a heading": 2,
        "a row of totals": 1,
    }


@pytest.mark.parametrize(
    "times",
    [
        ["2024-03-05 23:00:00", "2024-03-04 23:30:00", "2024-03-05 09:00:00"],
        ["2024-03-05T23:00:00Z", "2024-03-04T23:30:00Z", "2024-03-05T09:00:00Z"],
        ["2024-03-05T09:00-05:00", "2024-03-04T23:30+00:00", "2024-03-05T11:00+01:00"],
        ["5 Mar 2024 1:00 PM", "4 Mar 2024 11:30 PM", "5 Mar 2024 12:30 AM"],
        [1709679600, 1709595000, 1709629200],
        [1709679600000, 1709595000000, 1709629200000],
        [45356.9, 45355.95, 45356.3],
        pd.to_datetime(["2024-03-05 23:00", "2024-03-04 23:30", "2024-03-05 09:00"]),
    ],
)
def test_times_order_the_games_of_a_day(times):
    games = Games.from_frame(pd.DataFrame({"date": times, "winner": list("XYZ"), "loser": "L"}))
    assert results(games) == "Z>L Y>L X>L"
    assert games.date.astype(str).tolist() == ["2024-03-05", "2024-03-04", "2024-03-05"]


def test_an_id_never_carries_later_games_into_training(read):
    with pytest.warns(DataWarning, match="the id '1' occurs on several days"):
        games = read("id,date,a,b,outcome / 1,2020-03-01,X,Y,1 / 1,2021-03-01,Y,X,0")
    assert results(pairrank.split_by_time(games, "2020-12-31")[0]) == "X@>Y"


def test_teams_that_overlap_are_the_same_from_python_and_the_command_line(write):
    path = write("a,b,outcome / X | Y,Y | Z,1 / W,Z,0 / X | Y,X,1")
    with pytest.warns(DataWarning, match="the same on both sides"):
        from_frame = Games.from_frame(pd.read_csv(path))
    for games in (pairrank.read_games(path), pairrank.prepare(path).games, from_frame):
        assert (results(games), games.entities) == ("X@>Z W@<Z", ("W", "X", "Z"))


def test_overlapping_files_count_a_game_once(write):
    twice = " / 2020-01-02,X,Y" * 2
    first = write(f"date,winner,loser / 2020-01-01,X,Z{twice} / ,Y,Z", "1.csv")
    second = write("date,a,b,outcome / 2020-01-02,Y,X,0 / 2020-01-03,Z,X,1 / ,Y,Z,1", "2.csv")
    with pytest.warns(DataWarning, match="1 of the games are in an earlier file"):
        games = pairrank.prepare([first, second]).games
    assert results(games) == "X>Z X>Y X>Y Y>Z Z@>X Y@>Z"
    votes = [write(f"date,winner,loser,judge / 2020-01-01,X,Y,{j}", j) for j in "pq"]
    assert len(pairrank.prepare(votes).games) == 2


def test_unused_columns_are_attributes(write):
    path = write(
        "a,b,outcome,type,n1,ok,code,note / X,Y,1,cup,1.5,true,007,hi / Y,X,0,cup,,false,8,"
    )
    games = pairrank.prepare(path, groups=("Type",)).games.take(np.array([1, 0]))
    np.testing.assert_equal(
        {name: column.tolist() for name, column in games.attributes.items()},
        {"n1": [np.nan, 1.5], "ok": [0, 1], "code": ["8", "007"], "note": ["", "hi"]}
        | {"Type": ["cup", "cup"]},
    )
    with pytest.raises(InputError, match="row 2: 'hi' in column 'note' is not a number"):
        pairrank.prepare(path, covariates=("n1,note",))
    with pytest.raises(InputError, match="Did you mean 'code'"):
        pairrank.prepare(path, voter="coder")


def test_covariates_follow_the_side_that_was_at_home(write):
    path = write("winner,loser,wloc,w_ht,l_ht,edge / X,Y,H,2,1,5 / X,Y,A,2,1,5")
    found = pairrank.prepare(path, covariates=("w_ht,l_ht", "edge")).games.attributes
    assert [found[name].tolist() for name in ("w_ht", "l_ht", "edge")] == [[2, 1], [1, 2], [5, -5]]


def test_a_later_file_is_read_as_the_first_was(write):
    first = write("p;q;r;kind;day / X;Y;1;cup;13/01/2020")
    columns = {"a": "p", "b": "q", "outcome": "r", "type": "kind", "date": "day"}
    how_read = pairrank.prepare(first, columns=columns, table=TableOptions(delimiter=";")).games
    context = pairrank.Context(
        pairrank.Settings(how_read=how_read.funnel.how_read), predicting=True
    )
    later = pairrank.TableSource().read([write("q,p,kind,day / X,Y,cup,02/03/2021")], context)
    assert later.to_frame().astype(str).loc[0, ["a", "type", "date"]].tolist() == [
        "Y",
        "cup",
        "2021-03-02",
    ]
    assert len(pairrank.TableSource().read([write("home,away,type / X,Y,cup")], context)) == 1


@pytest.mark.parametrize("name", ["games.xls", "games.ods"])
def test_other_workbooks(name):
    games = pairrank.read_games(Path(__file__).parent / "data" / name)
    assert results(games) == "Ash@>Müller Müller@=007"
    assert games.date.astype(str).tolist() == ["2020-03-14", "2020-04-03"]


def test_an_ods_file_cannot_repeat_a_cell_without_limit(tmp_path):
    cell = '<table:table-cell office:value-type="float" table:number-columns-repeated="9999"/>'
    with zipfile.ZipFile(tmp_path / "book", "w") as book:
        book.writestr("content.xml", f'<table:table-row table:number-rows-repeated="999999">{cell}')
    with pytest.raises(InputError, match="more cells than the limit"):
        pairrank.read_table(tmp_path / "book")


def test_arrow_polars_and_feather(tmp_path):
    table = pa.table({"home": ["X"], "away": ["Y"], "score": [{"home": 1, "away": 2}]})
    pyarrow.feather.write_feather(table, tmp_path / "games")
    assert results(Games.from_frame(table)) == results(pairrank.read_games(tmp_path / "games"))
    assert results(Games.from_frame(table)) == "X@<Y"
    polars = pytest.importorskip("polars")
    frame = polars.read_csv(io.StringIO("winner,loser\nX,Y\n")).cast({"winner": polars.Categorical})
    assert results(Games.from_frame(frame)) == results(Games.from_frame(frame.lazy())) == "X>Y"


@pytest.mark.parametrize("rows", ["北京,上海", "张,李", "A队,B队", "FC东京,Osaka", "陳,黃"])
def test_gbk_is_never_read_as_western(tmp_path, rows):
    (tmp_path / "games").write_bytes(f"winner,loser\n{rows}\n".encode("gbk"))
    with pytest.raises(InputError, match=r"--encoding.*gb18030"):
        pairrank.read_games(tmp_path / "games")


@pytest.mark.parametrize("rows", ["Conceição,Größe", "Jääkiekko,Åre", "O’Neil,Saint-Étienne"])
def test_western_text_still_is(tmp_path, rows):
    (tmp_path / "games").write_bytes(f"winner,loser\n{rows}\n".encode("cp1252"))
    with pytest.warns(DataWarning, match="Windows-1252"):
        assert set(pairrank.read_games(tmp_path / "games").entities) == set(rows.split(","))


def test_a_repeated_key_is_refused(read):
    with pytest.raises(InputError, match="row 2: the key 'winner' occurs twice"):
        read('{"winner": "X", "loser": "Y"} / {"winner": "X", "loser": "Y", "winner": "Z"}')
