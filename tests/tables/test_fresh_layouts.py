"""Layouts that are told by what their columns hold, and files that must agree with each other."""

import warnings

import numpy as np
import pytest

import pairrank
from pairrank.games.tallies import one_a_row


@pytest.fixture
def read(tmp_path):
    def read(*texts):
        paths = [tmp_path / f"{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text.replace("|", "\n") + "\n")
        return pairrank.prepare(paths).games

    return read


def test_the_losers_column_may_say_how_the_game_was_lost(read):
    with pytest.warns(pairrank.DataWarning, match="'agreed', the game was taken for a draw"):
        games = read(
            "white,black,white_result,black_result|A,B,win,resigned|B,C,abandoned,win"
            "|C,A,agreed,agreed|A,C,timeout,win"
        )
    assert games.outcome.tolist() == [1, 0, 0.5, 0]


def test_a_word_for_a_fixture_may_stand_for_its_score(read):
    header = "home,away,home_score,away_score|A,B,1,0|B,C,0,2|C,A,1,1|A,C,"
    assert read(header + "TBD,TBD").outcome.tolist() == [1, 0, 0.5]
    with pytest.raises(pairrank.InputError, match="row 5: 'two'"):
        read(header + "two,1")


def test_entrants_are_found_under_any_header(read):
    games = read("heat,swimmer,place|1,A,1|1,B,2|2,B,1|2,C,2|3,C,1|3,A,2")
    assert games.entities == ("A", "B", "C")


def test_a_column_of_teams_is_not_taken_for_the_players(read):
    games = read(
        "match,team,summoner,win|1,Red,A,1|1,Red,B,1|1,Blue,C,0|1,Blue,D,0"
        "|2,Red,A,0|2,Red,C,0|2,Blue,B,1|2,Blue,D,1"
    )
    assert games.entities == ("A", "B", "C", "D")
    assert games.a.sizes.tolist() == [2, 2]


def test_a_respondents_tasks_with_choices_in_words(read):
    games = read(
        "respondent,task,item,choice|1,1,x,worst|1,1,y,|1,1,z,best|1,2,x,|1,2,y,worst|1,2,z,best"
        "|2,1,x,best|2,1,y,|2,1,z,worst"
    )
    assert [games.entities[k] for k in games.a.members[games.first_rows]] == ["z", "z", "x"]


def export(first_number, outcomes):
    rows = (
        f"{first_number + k},2024-01-{k + 1:02},P{k % 5},Q{k % 3},{outcome}"
        for k, outcome in enumerate(outcomes)
    )
    return "|".join(["game_id,date,a,b,outcome", *rows])


def test_games_that_an_export_numbers_anew_count_once(read):
    with pytest.warns(pairrank.DataWarning, match="20 of the games are in an earlier file"):
        assert len(read(export(100, [0, 1] * 10), export(500, [0, 1] * 12))) == 24
    with pytest.warns(pairrank.DataWarning, match="4 of the games look like one"):
        assert len(read(export(100, [0, 1] * 2), export(500, [0, 1] * 2))) == 8


def test_rematches_with_numbers_of_their_own_all_count(read):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert len(read(export(100, [0, 1] * 10), export(500, [0, 0, 1, 1] * 5))) == 40


def test_a_name_in_another_case_in_a_later_file_is_announced(read):
    with pytest.warns(pairrank.DataWarning, match="'ash' and an earlier file's 'Ash'"):
        read("winner,loser|Ash,Bay", "winner,loser|Bay,ash")


def test_counts_of_two_meetings_are_counts(read):
    wins = np.arange(45) % 3
    rows = (f"P{k},P{k + 1},{won},{2 - won}" for k, won in enumerate(wins))
    assert len(one_a_row(read("|".join(["a,b,wins_a,wins_b", *rows])))) == 90


def test_games_under_unknown_headers_are_not_taken_for_races(read):
    with pytest.raises(pairrank.InputError):
        read("round,us,them,result|1,A,C,W|1,B,C,L|2,A,B,L|2,C,B,W")
