import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank


def play(deviation_sd, seed=0, size=40, games=6000):
    rng = np.random.default_rng(seed)
    truth = rng.normal(size=(size, 1)) + deviation_sd * rng.normal(size=(size, 2))
    a = rng.integers(size, size=games)
    b = (a + rng.integers(1, size, size=games)) % size
    surface = rng.integers(2, size=games)
    won = rng.random(games) < expit(truth[a, surface] - truth[b, surface])
    contests = [
        pairrank.Contest(str(n), f"e{x}", f"e{y}", float(w), attributes={"surface": "cg"[s]})
        for n, (x, y, w, s) in enumerate(zip(a, b, won, surface, strict=True))
    ]
    model = pairrank.BradleyTerry(terms=[pairrank.ScoresBy("surface")])
    clay = pd.Series(truth[:, 0] - truth[:, 0].mean(), [f"e{n}" for n in range(size)])
    return model.fit(pairrank.games_from_contests(contests)), clay


@pytest.mark.parametrize("deviation_sd", [0.0, 0.8])
def test_the_width_of_the_deviations_is_learned(deviation_sd):
    fit, _ = play(deviation_sd)
    assert fit.learned["surface_deviation_sd"] == pytest.approx(deviation_sd, abs=0.2)


def test_a_shortlist_for_one_value_has_that_values_scores():
    fit, clay = play(0.8)
    found = pairrank.shortlist(fit, where={"surface": "c"}).table.set_index("entity")
    miss = (found.score - found.score.mean() - clay).abs()
    assert miss.mean() < 0.5 * (fit.scores - clay).abs().mean()
    assert (miss < 1.96 * found.se[miss.index]).mean() >= 0.9


def test_officials_share_a_game_and_namesakes_stay_apart():
    facts = [("Ash; Elm", "north"), ("", "north"), ("Ash", "south"), ("Ash; Elm", "north")]
    games = pairrank.games_from_contests(
        pairrank.Contest(str(n), "a", "b", 1.0, attributes={"judges": names, "land": land})
        for n, (names, land) in enumerate(facts)
    )
    columns = pairrank.Officials("judges", within="land").columns(games)
    assert columns.keys.tolist() == ["Ash (north)", "Ash (south)", "Elm (north)"]
    shared = [0.5, 0, 0.5]
    assert columns.matrix(4).toarray().tolist() == [shared, [0, 0, 0], [0, 1, 0], shared]
