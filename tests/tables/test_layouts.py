"""Games from the usual headers, and from rows that are no games."""

import io

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning, Games, InputError, SettingError, Table


def frame(text):
    return pd.read_csv(io.StringIO(text.replace(" / ", "\n")), dtype=str, keep_default_na=False)


def games(text, **columns):
    return Games.from_frame(frame(text), **columns)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,outcome / X,Y,1 / Y,Z,0 / Z,X,0.5",
        "a,b,outcome / X,Y,win / Y,Z,Loss / Z,X,1/2",
        "a,b,winner / X,Y,x / Y,Z,Z / Z,X,draw",
        "a,b,winner / X,Y,A / Y,Z,B / Z,X,tie",
        "left,right,winner / X,Y,left / Y,Z,right / Z,X,tie",
        "model_a,model_b,winner / X,Y,model_a / Y,Z,model_b / Z,X,tie (bothbad)",
        "Home Team,Away Team,home_score,away_score / X,Y,10,9 / Y,Z,0,1 / Z,X,2,2",
        "home,away,result / X,Y,H / Y,Z,A / Z,X,D",
        "home,away,result / X,Y,3-1 / Y,Z,0:2 / Z,X,1 - 1",
        "home,away,home_score,away_score,winner / X,Y,1,1,X / Y,Z,0,1, / Z,X,0,0,",
        "White,Black,Result / X,Y,1-0 / Y,Z,0-1 / Z,X,1/2-1/2",
        "team1,team2,score1,score2 / X,Y,1,0 / Y,Z,0,1 / Z,X,0,0",
        "player1,player2,winner / X,Y,1 / Y,Z,2 / Z,X,tie",
    ],
)
def test_the_usual_layouts(text):
    read = games(text).to_frame()
    assert (list(read.a), list(read.b)) == (["X", "Y", "Z"], ["Y", "Z", "X"])
    assert list(read.outcome) == [1, 0, 0.5]
    assert set(read.type) == {"all"}
    assert not read.neutral.any()


def test_winner_first_is_neutral():
    read = games("winner,loser,draw / X,Y,no / Y,Z,yes")
    assert read.neutral.all()
    assert read.outcome.tolist() == [1, 0.5]


def test_names_come_before_the_words_for_sides():
    assert games("a,b,winner / B,A,A / A,B,A").outcome.tolist() == [0, 1]
    assert games("a,b,winner / B,A,a / C,A,b / C,D,a").outcome.tolist() == [1, 0, 1]
    with pytest.raises(InputError, match="row 2: 'A' in column 'winner' names neither"):
        games("a,b,winner / A,C,C / B,C,A")


def test_counts_of_wins():
    read = games("home,away,home wins,away wins / X,Y,7,3")
    assert (read.outcome[0], read.weight[0]) == (0.7, 10)


def test_columns_can_be_named_or_switched_off():
    read = games(
        "p,q,r,weight,kind / X,Y,0,80,Cup", a="q", b="P", outcome="r", weight="", type="kind"
    )
    assert read.to_frame().iloc[0].tolist()[:4] == ["Y", "X", 0, "Cup"]
    assert read.weight[0] == 1


def test_teams():
    read = games("a,b,outcome / Y | X | X,Z,1 / Z,A|B,0")
    assert read.entities == ("A|B", "X", "Y", "Z")
    assert list(read.to_frame().a) == ["X | Y", "Z"]


def test_teams_as_lists():
    table = pd.DataFrame({"winner": [["Y", "X"], "[red]"], "loser": [[7], ["X"]]})
    assert Games.from_frame(table).entities == ("7", "X", "Y", "[red]")


def test_kinds_are_read_and_written(tmp_path):
    read = games("a,b,outcome,kind_a,kind_b / Y | X | W,Z,1,club |  | school, / Z,Y,0,,club")
    pairrank.write_csv(read.to_frame(), tmp_path / "games.csv")
    again = pairrank.read_games(tmp_path / "games.csv")
    assert read.kinds == again.kinds == {"W": "school", "Y": "club"}
    with pytest.raises(InputError, match="row 2: 'X' is of two kinds"):
        games("a,b,outcome,kind_a / X,Y,1,club / X,Y,1,school")


@pytest.mark.parametrize("dtype", ["str", object, "category", "int64", "Int64", "float64"])
def test_name_columns_of_any_dtype(dtype):
    table = pd.DataFrame({"a": [10, 2, 3], "b": [2, 3, 10]}).astype(dtype).assign(outcome=True)
    read = Games.from_frame(table)
    assert read.entities == ("10", "2", "3")
    assert (read.a.members.tolist(), read.b.members.tolist()) == ([0, 1, 2], [1, 2, 0])


def test_games_do_not_share_memory_with_the_frame():
    table = pd.DataFrame({"a": ["X"], "b": ["Y"], "outcome": [1.0]})
    read = Games.from_frame(table)
    table.loc[0, "outcome"] = 0.0
    assert read.outcome[0] == 1


def test_row_order_changes_no_numbering():
    table = frame("a,b,outcome,type / Z,Y,1,cup / Y,X,0,League / X,Z,1,Cup / X,Y,1,cup")
    first, second = Games.from_frame(table), Games.from_frame(table[::-1])
    assert first.entities == second.entities == ("X", "Y", "Z")
    assert first.types == second.types == ("League", "cup")


def test_names_that_differ_in_case_stay_apart_with_a_warning():
    with pytest.warns(DataWarning, match="'Ash' and 'ash'"):
        assert len(games("winner,loser / Ash,Elm / Elm,ash").entities) == 3


BAD_ROWS = "a,b,outcome,weight / X,Y,1,1 / Q,Q,1,1 / ,R,1,1 / X,S,,1 / X,T,1,0"


def test_rows_that_are_no_games_are_dropped_and_counted():
    with pytest.warns(DataWarning, match="Skipped row"):
        read = games(BAD_ROWS)
    stage = read.funnel["read"]
    assert (read.entities, stage.kept) == (("X", "Y"), 1)
    assert stage.examples == {
        "an empty name": "row 3",
        "the same on both sides": "row 2",
        "no outcome": "row 4",
        "no weight": "row 5",
    }
    assert sum(stage.dropped.values()) == 4
    with pytest.raises(InputError, match="row 3: an empty name"):
        pairrank.games_from_table(Table.from_frame(frame(BAD_ROWS)), {}, strict=True)


@pytest.mark.filterwarnings("ignore")
def test_predicting_needs_no_outcome_and_keeps_the_row_numbers():
    table = Table.from_frame(frame("a,b / X,X / X,Y"))
    read = pairrank.games_from_table(table, {}, predicting=True)
    assert read.ids.tolist() == ["2"]
    assert np.isnan(read.outcome).all()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b,outcome / X,Y,1 / X,Y,3", "row 2: 3 in column 'outcome' is not an outcome"),
        ("a,b,outcome,weight / X,Y,1,-2", "row 1: -2 in column 'weight' is negative"),
        ("a,b,winner / X,Y,1 / X,Y,0", "name the column with --outcome"),
        ("a,b,outcome / X,Y,", "no games .*no outcome: 1"),
        ("a,b / X,Y", "no column says who won"),
        ("p,q / X,Y", "--a and --b"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        games(text)


def test_a_misspelt_keyword_gets_the_nearest():
    with pytest.raises(SettingError, match="Did you mean 'outcome'"):
        games("a,b,r / X,Y,1", outcom="r")


def test_joined_games_keep_their_contests_apart():
    first, second = (
        games("a,b,outcome,id / X,Y,1,1 / X,Z,1,1"),
        games("a,b,outcome,id / W | X,Y,0,1"),
    )
    joined = pairrank.join_games([first, second])
    assert list(joined.to_frame().a) == ["X", "X", "W | X"]
    assert (joined.n_contests, joined.funnel["read"].kept) == (2, 3)


def test_crowd_votes(real_data):
    path = real_data / "published/llmfao.csv"
    read, votes = pairrank.read_games(path), pd.read_csv(path)
    assert (len(read), len(read.entities)) == (8931, 59)
    assert read.outcome.tolist() == votes.winner.map({"left": 1, "tie": 0.5, "right": 0}).tolist()
