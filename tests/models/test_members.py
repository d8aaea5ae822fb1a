"""Members, meetings and counts: what they learn, and what a forecast makes of not being told."""

import attrs
import numpy as np
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, Contest, Count, Group, Meetings, Members, Mention

pytestmark = pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
CLUBS = [f"club {n}" for n in range(12)]


def side(name, *members):
    return [Mention(name, members=members or (f"{name}'s own",))]


def background(count=360, seed=0):
    """Even games among the clubs, so that no score has a reason to leave zero."""
    random = np.random.default_rng(seed)
    pairs = [random.choice(CLUBS, 2, replace=False).tolist() for _ in range(count // 2)]
    return [(side(a), side(b), outcome, "") for a, b in pairs for outcome in (0.0, 1.0)]


def games_of(rows):
    return pairrank.games_from_contests(
        Contest(str(n), a, b, outcome, series=series)
        for n, (a, b, outcome, series) in enumerate(rows)
    )


def fit_of(rows, *terms):
    return AHPI(valence=False, terms=terms).fit(games_of(rows))


def chance(fit, a, b):
    return fit.predict(games_of([(a, b, 1.0, "")]))[0]


@pytest.fixture(scope="module")
def star_fit():
    wins = [(side("Ash", "Star"), side(club), 1.0, "") for club in CLUBS]
    losses = [(side("Ash", "Dud"), side(club), 0.0, "") for club in CLUBS[:4]]
    return fit_of(background() + wins + losses, Members(1.0), Meetings(1.0))


def test_a_members_record_follows_them(star_fit):
    star, stranger, dud = (
        chance(star_fit, side("club 1", member), side("club 2"))
        for member in ("Star", "Stranger", "Dud")
    )
    assert star > stranger + 0.1 > dud + 0.2


def test_each_of_n_members_adds_one_over_root_n(star_fit):
    lineups = [("Star",), ("Dud",), ("Star", "Dud")]
    rows = [(side("Ash", *members), side("Newcomer"), 1.0, "") for members in lineups]
    star, dud, both = star_fit.explain(games_of(rows))["members"]
    assert abs(both) > 0.1
    assert both == pytest.approx((star + dud) / 2**0.5)


def test_a_ranked_score_is_the_entity_with_those_it_fields(star_fit):
    rows = [(side("Ash", member), side("club 1"), 1.0, "") for member in ("Star", "Dud")]
    parts = star_fit.explain(games_of(rows))
    star, dud = parts["scores"] + parts["members"]
    lead = star_fit.scores["Ash"] - star_fit.scores["club 1"]
    assert lead == pytest.approx(0.75 * star + 0.25 * dud, abs=1e-3)


def test_bare_names_get_the_average_over_the_usual_members(star_fit):
    star, dud = (chance(star_fit, side("Ash", m), side("Newcomer")) for m in ("Star", "Dud"))
    assert star_fit.matchup("Ash", "Newcomer") == pytest.approx(0.75 * star + 0.25 * dud, abs=0.02)


def test_a_range_averages_over_what_is_unsaid():
    fit = fit_of(background(2000), Meetings(0.1), Members(0.1))
    terms = [
        attrs.evolve(f, term=Meetings(2.0)) if isinstance(f.term, Meetings) else f
        for f in fit.posterior.terms
    ]
    scattered = attrs.evolve(fit, posterior=attrs.evolve(fit.posterior, terms=terms))
    game = fit.matchup_games("club 1", "club 2")
    widths = [np.ptp(one.predict_range(game).to_numpy()) for one in (fit, scattered)]
    assert widths[1] < 0.8 * widths[0]


def test_further_rows_of_a_series_barely_move_a_score():
    rows = background() + [(side("Ash", "Dud"), side(club), 0.0, club) for club in CLUBS[:3]]
    win = (side("Ash", "Star"), side("club 5"), 1.0, "one matter")
    once, often, apart = (
        fit_of(rows + more, Members(1.0), Meetings(1.0)).scores["Ash"]
        for more in ([win], [win] * 10, [(*win[:3], "")] * 10)
    )
    assert often == pytest.approx(once, abs=0.01)
    assert apart > once + 0.3


def test_wins_over_one_opponent_count_for_less_than_wins_over_many():
    rows = background() + [(side("Narrow"), side("club 0"), 1.0, "")] * 10
    rows += [(side(club), side("Broad"), 0.0, "") for club in CLUBS[:10]]
    plain, fit = fit_of(rows, Members(1.0)), fit_of(rows, Members(1.0), Meetings(1.5))
    assert plain.scores["Narrow"] > 0.8 * plain.scores["Broad"]
    assert fit.scores["Narrow"] < 0.7 * fit.scores["Broad"]
    # The pair's effect changes sign with the sides, and needs mentions.
    met = games_of([rows[-11], (side("club 0"), side("Narrow"), 1.0, "")])
    first, second = fit.explain(met)["earlier meetings"]
    assert first == pytest.approx(-second)
    assert first > 0.5
    assert not fit.explain(attrs.evolve(met, mentions=None))["earlier meetings"].any()


def test_every_pair_of_two_teams_meets():
    games = games_of([(["b", "d"], ["a", "c", "e"], 1.0, ""), (["a"], ["b"], 1.0, "")])
    columns = Meetings().columns(games)
    found = dict(zip(columns.keys, columns.matrix(2).toarray().T * [6**0.5, 1], strict=True))
    assert {"".join(pair): np.round(values).tolist() for pair, values in found.items()} == {
        "ab": [-1, 1],
        "ad": [-1, 0],
        "bc": [1, 0],
        "be": [1, 0],
        "cd": [-1, 0],
        "de": [1, 0],
    }


def test_a_saved_fit_forecasts_the_same(star_fit, tmp_path):
    star_fit.save(tmp_path / "model.json")
    games = games_of([(side("Ash", "Star", "New"), side("club 1"), 1.0, "")])
    loaded = pairrank.load(tmp_path / "model.json")
    assert loaded.predict(games) == pytest.approx(star_fit.predict(games), abs=1e-5)


@pytest.fixture(scope="module")
def crowd_games():
    random, games = np.random.default_rng(1), games_of(background(4000))
    crowd = random.choice([0.0, 1, 2, 4, 8], len(games))
    venue = random.choice(
        np.array(["usual", "rare", "rarer"], object), len(games), p=[0.8, 0.1, 0.1]
    )
    z = np.where(crowd > 0, 0.6 * (np.log2(np.maximum(crowd, 1)) - 1.5), 0) + 1.5 * (
        venue == "usual"
    )
    outcome = (random.random(len(games)) < expit(z)).astype(float)
    return attrs.evolve(games, outcome=outcome, attributes={"crowd": crowd, "venue": venue})


def test_a_count_learns_what_a_doubling_is_worth(crowd_games):
    fit = AHPI(valence=False, terms=[Count("crowd"), Group("venue")]).fit(crowd_games)
    assert fit.effects().set_index("term")["estimate"]["crowd"] == pytest.approx(0.6, abs=0.1)
    assert not fit.explain(crowd_games)["crowd"][crowd_games.attributes["crowd"] == 0].any()
    for wrong in (-1, "many"):
        with pytest.raises(pairrank.InputError, match="must be a count"):
            fit.matchup("club 1", "club 2", where={"crowd": wrong})


def test_the_advantage_is_that_of_an_average_game(crowd_games):
    fit = AHPI(valence=False, terms=[Count("crowd"), Group("venue")]).fit(crowd_games)
    (row,) = fit.parameters().itertuples()
    assert row.advantage == pytest.approx(0.8 * 1.5, abs=0.12)
    assert row.advantage_se < 0.06
