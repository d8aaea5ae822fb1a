"""Which games of a later file are those of an earlier one."""

import warnings

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import DataWarning, Games


def joined(header, *texts):
    rows = [[row.split(",") for row in text.split(" / ")] for text in texts]
    parts = [Games.from_frame(pd.DataFrame(one, columns=header.split(","))) for one in rows]
    return pairrank.join_games(parts, once=True)


@pytest.mark.parametrize(
    ("header", "earlier", "later", "outcomes", "warning"),
    [
        ("date", "A,B,1,2024-05-04", "A,B,0,2024-05-04", [0], "correct it"),
        ("date", "A,B,1,2024-05-04", "B,A,0,2024-05-04", [0], "count once"),
        ("date", "A,B,1,2024-05-04", "B,A,1,2024-05-04", [1, 1], None),
        ("date", "A,B,1,2024-05-04 14:00", "A,B,0,2024-05-04 18:00", [1, 0], None),
        ("date,round", "A,B,1,2024-05-04,1", "A,B,0,2024-05-04,2", [1, 0], None),
        ("date,game_id", "A,B,1,2024-05-04,g7", "A,B,0,2024-05-04,g9", [1, 0], None),
        ("date,gender", "A,B,1,2024-05-04,m", "A,B,1,2024-05-04,w", [1, 1], None),
        ("id,judge", "A,B,1,q7,X / A,B,0,q8,X", "A,B,1,q7,Y / A,B,1,q8,Y", [1, 0, 1, 1], None),
        ("date,type", "A,B,1,2024-05-04,cup", "A,B,0,2024-05-04,league", [1, 0], None),
        ("date,id", "A,B,1,2024-05-04,x7", "A,B,0,2024-06-01,x7", [0], "correct it"),
        ("date,id", "A,B,1,2024-05-04,x7", "A,B,0,2024-05-04,x8", [1, 0], "rematches"),
        ("date,id", "A,B,1,2024-05-04,1", "A,B,1,2024-05-11,1", [1, 1], None),
        ("id", "A,B,1,x7 / B,C,1,x8", "A,B,0,x7", [0, 1], "correct it"),
        ("id", "A,B,1,1 / B,C,1,2", "A,C,1,1 / C,D,0,2", [1, 1, 1, 0], None),
        ("id", "A,B,1,1 / B,C,1,2", "A,B,0,1 / B,C,0,2", [1, 1, 0, 0], "rematches"),
        ("id", "A,B,1,1 / B,C,1,2 / C,D,1,3", "A,B,1,1 / B,C,0,2 / C,D,1,3", [1, 0, 1], "correct"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*never loses")
def test_a_later_game_repeats_corrects_or_follows(header, earlier, later, outcomes, warning):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        games = joined(f"a,b,outcome,{header}", earlier, later)
    said = [str(one.message) for one in caught if "of the games" in str(one.message)]
    assert list(games.outcome) == outcomes
    assert games.n_contests == len(outcomes)
    assert warning in " ".join(said) if warning else not said


@pytest.mark.parametrize("columns", [[], ["date"], ["id"], ["date", "id"]], ids=str)
@pytest.mark.parametrize(("entities", "a_day"), [(2, 200), (5, 50), (60, 20), (60, 9000)])
def test_no_game_is_lost_where_rematches_are_common(columns, entities, a_day):
    """Votes are cut into files in the middle of a day, and each file counts from 1."""
    frame = pairrank.simulate(9000, entities).games.to_frame()
    frame["date"] = np.datetime64("2024-01-01") + np.arange(9000) // a_day
    parts = [frame[start:end] for start, end in [(0, 4010), (4010, 8025), (8025, 9000)]]
    parts = [
        part.assign(id=np.arange(len(part)) + 1)[["a", "b", "outcome", *columns]] for part in parts
    ]
    with warnings.catch_warnings(action="ignore"):
        games = pairrank.join_games(list(map(Games.from_frame, parts)), once=True)
    assert games.n_contests == len(games) == 9000


@pytest.mark.parametrize("step", [1, -1], ids=["latest last", "latest first"])
@pytest.mark.parametrize("entities", [2, 60])
def test_undated_exports_that_overlap_count_a_game_once(entities, step):
    frame = pairrank.simulate(9000, entities, score_sd=0.3).games.to_frame()[["a", "b", "outcome"]]
    parts = [Games.from_frame(part[::step]) for part in (frame[:8000], frame[7900:])]
    with pytest.warns(DataWarning, match="100 of the games are in an earlier file"):
        assert len(pairrank.join_games(parts, once=True)) == 9000


@pytest.mark.parametrize(
    ("column", "values"),
    [("date", ["2020-09-06", "2021-09-12"]), ("season", [2020, 2021]), ("note", ["", ""])],
)
def test_next_seasons_races_do_not_correct_the_last(column, values):
    frame = pd.DataFrame({"race": list("NNNSSS"), "driver": list("XYZXYZ")})
    seasons = [
        Games.from_frame(frame.assign(place=places, **{column: value}))
        for places, value in zip(([1, 2, 3, 2, 1, 3], [3, 2, 1, 1, 3, 2]), values, strict=True)
    ]
    with warnings.catch_warnings(action="ignore"):
        assert pairrank.join_games(seasons, once=True).n_contests == 4


@pytest.mark.filterwarnings("ignore:.*never loses")
def test_ids_that_restart_from_any_number_are_other_games():
    earlier = "A,B,1,2024-05-04,101 / C,D,0,2024-05-04,102"
    later = "A,B,0,2024-05-11,101 / C,D,0,2024-05-11,102"
    assert len(joined("a,b,outcome,date,id", earlier, later)) == 4
