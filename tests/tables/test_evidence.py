"""Each reading is checked against the rest of its file, and each offer against its result."""

import json
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import pairrank
from pairrank import DataWarning, InputError
from pairrank.cli.app import main

CASES = Path(__file__).parent / "data" / "cases"


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


def offers(*arguments):
    """The flags that each offered command adds, and the whole refusal."""
    refusal = run("games", *arguments)
    assert refusal.exit_code == 2
    commands = [shlex.split(line) for line in refusal.stderr.split("\n  pairrank ")[1:]]
    assert all(run(*command).exit_code == 0 for command in commands)
    return [" ".join(command[1 + len(arguments) :]) for command in commands], refusal.stderr


def case(name, **columns):
    return pairrank.read_games(CASES / name, **columns)


def test_fixtures_among_results_are_not_played():
    with pytest.warns(DataWarning, match="taken for fixtures: 2"):
        games = case("not-yet-played.csv")
    assert (len(games), games.funnel["read"].dropped) == (3, {"no outcome": 2})
    assert len(case("not-yet-played.csv", draw="")) == 5
    assert len(case("not-yet-played.csv", predicting=True)) == 5


@pytest.mark.filterwarnings("ignore")
def test_rows_read_are_those_read_and_not_those_kept():
    lines = run("games", CASES / "not-yet-played.csv").stderr.splitlines()
    assert [line.split()[:3] for line in lines if " rows " in line[:10]] == [
        ["5", "rows", "read"],
        ["3", "rows", "kept"],
    ]


def test_a_column_of_winners_counts_before_the_points():
    with pytest.warns(DataWarning, match="'Win' and the scores disagree on who won in 3"):
        games = case("win-column-ignored.csv", a="Aff", b="Neg")
    assert (games.outcome.tolist(), games.score_a) == ([1, 1, 0, 0, 0], None)
    by_points = case("win-column-ignored.csv", a="Aff", b="Neg", winner="")
    assert by_points.outcome.tolist() == [1, 0, 0.5, 0, 1]


def test_named_scores_that_a_winner_contradicts_stop_the_run():
    flags = ["--a", "Aff", "--b", "Neg", "--score-a", "Aff Points", "--score-b", "Neg Points"]
    assert offers(CASES / "win-column-ignored.csv", *flags)[0] == ["--winner Win", "--winner "]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("player1,player2,score1,score2,Won by / X,Y,70,72,X / Y,Z,75,71,Z", [1, 0]),
        ("team,opponent,pts,opp_pts,WL / X,Y,70,72,W / Y,Z,75,71,W", [1, 1]),
        ("home,away,hg,ag,away_win / X,Y,1,1,0 / Y,Z,2,1,1 / Z,X,3,1,0", [0.5, 0, 1]),
        ("game,player,score,won / 1,X,10,0 / 1,Y,5,1", [1]),
    ],
)
def test_winners_under_other_headers(read, text, expected):
    with pytest.warns(DataWarning, match="counts"):
        games = read(text)
    assert games.outcome.tolist() == expected
    assert not games.ordered or games.to_frame().a[0] == "Y"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "home,away,hg,ag,result / X,Y,1,1,D / Y,Z,2,1,L / Z,X,0,1,W",
        "home,away,hg,ag,home_win / X,Y,1,1,0 / Y,Z,2,1,1 / Z,X,0,1,0",
        "home,away,hg,ag,toss_winner / X,Y,1,1,X / Y,Z,2,1,Z / Z,X,0,1,Z",
    ],
)
def test_a_column_that_agrees_or_means_something_else_changes_nothing(read, text):
    assert read(text).outcome.tolist() == [0.5, 1, 0]


def test_every_kind_of_tie_is_a_draw(read):
    games = case("both-bad.csv")
    assert (games.weight.sum(), games.weight[games.outcome == 0.5].sum()) == (150, 126)
    assert "'ties' and 'tie_bothbad'" in next(iter(games.funnel.understood.values()))
    summed = read("a,b,wins_a,wins_b,both_good,both_bad,ties / X,Y,1,2,3,4,7")
    assert summed.weight.sum() == 10


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("a,b,wins_a,wins_b,ties,skipped / X,Y,1,2,3,4", "skipped"),
        ("ranking,votes / X > Y > Z,10 / Y > X > Z,2", "votes"),
        ("home,away,hg,ag,home_lineup,away_lineup / X,Y,1,0,p;q,r;s", "home_lineup"),
        ("game,team,opponent,player,won / 1,X,Y,p,1 / 1,X,Y,q,1", "player"),
        ("race,driver,team,place / 1,X,T,1 / 1,Y,U,2 / 1,Z,T,3", "team"),
        ("home,away,hg,ag,Ballot / X,Y,1,0,Y / Y,Z,1,0,Y", "Ballot"),
    ],
)
def test_an_unused_column_is_not_passed_over_in_silence(read, text, column):
    with pytest.warns(DataWarning, match=f"'{column}'"):
        read(text)


@pytest.mark.parametrize("plugin", [None, "sports"])
def test_a_bye_is_no_game(plugin):
    games = pairrank.prepare(CASES / "bye.csv", plugin=plugin).games
    assert (len(games), games.entities) == (3, ("Ash", "Elm", "Oak"))
    assert games.funnel["read"].dropped == {"a bye": 3}


def test_a_bye_that_wins_is_a_name(read):
    with pytest.warns(DataWarning, match="'Bye' wins a game"):
        assert len(read("winner,loser / Bye,X / X,Bye")) == 2


def test_a_rank_for_each_side():
    with pytest.warns(DataWarning, match="the lower of 'system1rank' and 'system2rank' wins"):
        games = case("two-ranks.csv")
    assert (games.outcome.tolist(), games.score_a) == ([1, 1, 0, 0.5, 0], None)
    with pytest.warns(DataWarning, match="sounds like a place"):
        case("two-ranks.csv", score_a="system1rank", score_b="system2rank")


@pytest.mark.parametrize("named", [{}, {"winner": "preference"}, {"outcome": "preference"}])
def test_preferences_from_1_to_2(named):
    games = case("preference-1-to-2.json", a="generator_1", b="generator_2", **named)
    np.testing.assert_allclose(games.outcome, [1, 0.25, 0.5, 0.8, 0, 1], atol=2e-4)
    turned = case("preference-1-to-2.json", a="generator_2", b="generator_1", winner="preference")
    np.testing.assert_allclose(turned.outcome, 1 - games.outcome, atol=1e-9)


def test_long_answers_are_not_taken_for_the_sides(write):
    rows = [
        {"output_1": f"A{k} " * 60, "generator_1": "Ash", "output_2": f"A{k + 1} " * 60}
        | {"generator_2": "Elm", "preference": 1 + k / 9}
        for k in range(10)
    ]
    assert pairrank.read_games(write(json.dumps(rows))).entities == ("Ash", "Elm")


def test_a_result_for_each_side():
    assert case("result-per-side.csv").outcome.tolist() == [0, 0, 1]


def test_offers_show_their_first_rows():
    flags, refusal = offers(CASES / "two-verdicts.jsonl")
    assert flags == ["--winner g1_winner", "--winner g2_winner"]
    assert "1. 'ash' beat 'bay'; 'bay' beat 'ash';" in refusal
    assert "2. 'ash' beat 'bay'; 'ash' beat 'bay';" in refusal
    flags, refusal = offers(CASES / "unnamed-event.csv")
    assert flags == ["--event Track"]
    assert "'Ash' > 'Bay' > 'Cob'; 'Bay' > 'Ash' > 'Cob'" in refusal


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("home,away,date / X,Y,2024-01-01 / Y,X,2024-01-02", []),
        ("city,country,size / Lyon,France,1 / Rome,Italy,0 / Nice,France,1", []),
        ("p,q,flag / yes,no,1 / no,yes,0 / yes,no,0 / no,yes,1", []),
        ("left,right,batch / X,Y,0 / Y,Z,0 / Z,X,0 / X,Z,0", []),
        ("p1,p2,rank1,rank2 / X,Y,1,2 / Y,Z,2,3 / Z,X,3,1 / X,Z,1,3", []),
        ("p1,p2,rank1,rank2 / X,Y,11,20 / Y,Z,2,3", ["--place-a rank1 --place-b rank2"]),
        (
            "wine_a,wine_b,b_tastier / X,Y,1 / Y,Z,0 / Z,X,1",
            ["--a wine_b --b wine_a --outcome b_tastier"],
        ),
    ],
)
def test_only_what_makes_sense_is_offered(write, text, expected):
    assert offers(write(text))[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Lyon,France / Rome,Italy / Nice,France / Pisa,Italy / Metz,France", "on both sides"),
        ("1.5,2.5 / 2.5,3.1 / 3.1,1.5 / 1.2,3.3", "fractions"),
        (",x,y,z / x,1,0.3,0.2 / y,0.3,1,0.6 / z,0.2,0.6,1", "symmetric"),
        ((CASES / "swiss.trf").read_text(), "FIDE.*TRF"),
    ],
)
def test_other_files_are_not_read_as_games(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "cell", ['say \\"hi\\" and\nleave', 'say \\"hi\\"\nand leave', 'say \\"hi\\",Z\nW,\\"bye\\"']
)
def test_a_quote_escaped_with_a_backslash(read, cell):
    games = read(f'winner,loser,note / X,Y,"{cell}" / Y,X,none')
    assert games.attributes["note"].tolist() == [cell.replace("\\", ""), "none"]


def test_a_path_may_end_in_a_backslash(read):
    games = read('winner,path,loser / X,"C:\\","Y" / Y,"D:\\",Z / Z,"",X')
    assert games.attributes["path"].tolist() == ["C:\\", "D:\\", ""]


def test_traits_that_differ_in_case_are_one_level():
    players = pd.DataFrame({"name": list("WXYZ"), "region": ["north", "North", "North", "South"]})
    assert set(pairrank.Traits.read(players).categories["region"].values()) == {"North", "South"}
