"""Games written in any layout and format read back as the same games."""

import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import Contest, Mention

NAMES = np.array(["Ash", "Elm, Jr.", "Müller", "NA", "007", 'O"Neil', "Red", "Home"], object)
SEEDS = range(6)


def random_games(seed):
    rng = np.random.default_rng(seed)
    size = rng.integers(12, 40)
    a = rng.integers(0, len(NAMES), size)
    b = (a + rng.integers(1, len(NAMES), size)) % len(NAMES)
    x, y = rng.integers(0, 4, (2, size))
    return pd.DataFrame({"a": NAMES[a], "b": NAMES[b], "x": x, "y": y})


def say(games, win, draw, loss):
    return np.select([games.x > games.y, games.x == games.y], [win, draw], loss)


def first(games):
    """The same games with the winner first."""
    swapped = games.rename(columns={"a": "b", "b": "a", "x": "y", "y": "x"})
    return games.where(games.x >= games.y, swapped)


def counted(games):
    tally = games.assign(w=games.x > games.y, l=games.x < games.y, d=games.x == games.y)
    return tally.groupby(["a", "b"], as_index=False)[["w", "l", "d"]].sum()


LAYOUTS = {
    "share": lambda g: {"a": g.a, "b": g.b, "outcome": say(g, 1, 0.5, 0)},
    "goals": lambda g: {"score_away": g.y, "team_away": g.b, "team_home": g.a, "score_home": g.x},
    "glued": lambda g: {"hteam": g.a, "vteam": g.b, "hgoal": g.x, "vgoal": g.y},
    "score": lambda g: {
        "Team 1": g.a,
        "FT": g.x.astype(str) + "-" + g.y.astype(str),
        "Team 2": g.b,
    },
    "pools": lambda g: {"Home": g.a, "Away": g.b, "Tip": say(g, "1", "X", "2")},
    "chess": lambda g: {"White": g.a, "Black": g.b, "Result": say(g, "1-0", "0.5-0.5", "0-1")},
    "corners": lambda g: {"R_name": g.a, "B_name": g.b, "Winner": say(g, "red", "Draw", "blue")},
    "names": lambda g: {"left": g.a, "right": g.b, "winner": say(g, g.a, "tie", g.b)},
    "arena": lambda g: {
        "model_a": g.a,
        "model_b": g.b,
        "winner": say(g, "model_a", "tie (bothbad)", "model_b"),
    },
    "winner first": lambda g: {"winner": first(g).a, "loser": first(g).b, "draw": g.x == g.y},
    "points": lambda g: dict(
        zip(["WTeam", "LTeam", "WScore", "LScore"], first(g).T.to_numpy(), strict=True)
    ),
    "counts": lambda g: dict(
        zip(["player1", "player2", "win1", "win2", "ties"], counted(g).T.to_numpy(), strict=True)
    ),
    "finishers": lambda g: {
        "race": np.tile(g.index, 2),
        "driver": [*g.a, *g.b],
        "place": [*(1 + (g.x < g.y)), *(1 + (g.y < g.x))],
    },
}
FORMATS = [
    lambda frame, path: frame.to_csv(path, index=False),
    lambda frame, path: frame.to_csv(path, index=False, sep=";", encoding="utf-16"),
    lambda frame, path: frame.to_json(path, orient="records", lines=True),
    lambda frame, path: path.write_text(json.dumps({"all": {"games": frame.to_dict("records")}})),
    lambda frame, path: frame.to_parquet(path),
    lambda frame, path: frame.to_feather(path),
]


def tally(a, b, outcome, weight):
    """How often each beat each other, and how often they drew."""
    found = Counter()
    for one, other, share, count in zip(a, b, outcome, weight, strict=True):
        if share == 0.5:
            found[frozenset((one, other))] += count
        else:
            found.update(
                {(one, other): round(count * share), (other, one): round(count * (1 - share))}
            )
    return +found


@pytest.mark.filterwarnings("error::pairrank.DataWarning")
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_in_any_format(layout, tmp_path):
    for seed, save in zip(SEEDS, FORMATS, strict=True):
        games = random_games([seed, len(layout)])
        save(pd.DataFrame(LAYOUTS[layout](games)).infer_objects(), tmp_path / "games")
        read = pairrank.read_games(tmp_path / "games").to_frame()
        expected = tally(games.a, games.b, say(games, 1, 0.5, 0), np.ones(len(games)))
        assert tally(read.a, read.b, read.outcome, read.weight) == expected


def test_the_plain_table_keeps_everything(tmp_path):
    firm = Mention("Ash", "firm", members=("A, B",), attributes=(("city", "Elm"), ("city", "Oak")))
    attributes = {"type": "own", "draw": "yes", "size": 1.5, "result": "=1"}
    games = pairrank.games_from_contests(
        [
            Contest("1", [firm, "Yew"], "Elm", 1, series="s", attributes=attributes),
            Contest("2", "Elm", "Oak", 0.25, type="cup", weight=2),
        ]
    )
    pairrank.write_csv(games.to_frame(), tmp_path / "games.csv")
    again = pairrank.read_games(tmp_path / "games.csv")
    pd.testing.assert_frame_equal(again.to_frame(), games.to_frame())
    assert list(again.attributes) == list(attributes)
    assert (again.mentions[0][0].members, again.mentions[0][0].attributes) == (
        firm.members,
        firm.attributes,
    )


@pytest.mark.parametrize("text", ["a,b,score_a,score_b / X,Y,1,2", "1st,2nd,3rd,by / X,Y,Z,me"])
def test_points_and_orders_read_back(read, text):
    games = read(text)
    again = pairrank.Games.from_frame(games.to_frame())
    assert again.ordered == games.ordered
    pd.testing.assert_frame_equal(again.to_frame(), games.to_frame())
