import attrs
import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

import pairrank
from pairrank import AHPI, BradleyTerry, Elo, SettingError
from pairrank.models.posterior.about import About


@pytest.fixture(scope="module")
def fit():
    return AHPI().fit(pairrank.simulate(3_000, 40, skew=1).games)


def test_the_record_counts_each_side(games_of):
    games = games_of("A>B", "B>A", "A=B", "A+C>B", neutral=[False, False, False, True])
    table = BradleyTerry().fit(games).ranking().set_index("entity")
    columns = ["games", "wins", "draws", "losses", "games_a", "games_b"]
    assert table.loc[["A", "B"], columns].to_numpy().tolist() == [
        [4, 2, 1, 1, 2, 1],
        [4, 1, 1, 2, 1, 2],
    ]


def test_filters(fit):
    everyone = fit.ranking()
    assert list(everyone["rank"]) == list(range(1, 41))
    assert everyone["score"].is_monotonic_decreasing
    assert everyone["p_average"].iloc[0] > 0.5 > everyone["p_average"].iloc[-1]
    assert fit.ranking(top=3).equals(everyone.head(3))
    busy = fit.ranking(min_games=100)
    assert list(busy["entity"]) == list(everyone["entity"][everyone["games"] >= 100])
    assert busy["rank_high"].max() == len(busy) < 40
    found = fit.ranking(search="ENTITY-07")
    assert found.equals(everyone[everyone["entity"] == "entity 07"].reset_index(drop=True))
    assert fit.ranking(min_games=10**6).empty


def test_the_elo_scale_is_400_points_for_tenfold_odds():
    fit = AHPI(valence=False).fit(pairrank.simulate(3_000, 40, skew=1).games)
    logit, elo = fit.ranking(), fit.ranking(scale="elo")
    assert list(10 ** ((elo["high"] - 1500) / 400)) == pytest.approx(list(np.exp(logit["high"])))


@pytest.fixture(scope="module")
def arena():
    """Expected counts: one vote in ten is at random, and a fifth of the others are ties."""
    score = np.linspace(-1, 1, 20)
    a, b = np.triu_indices(20, 1)
    p = 0.05 + 0.9 * expit(score[a] - score[b])
    tie = 0.5 * np.sqrt(p * (1 - p))
    parts = [
        pd.DataFrame({"a": a, "b": b, "outcome": outcome, "weight": 10**5 * share / (1 + tie)})
        for outcome, share in [(1, p), (0.5, tie), (0, 1 - p)]
    ]
    return pairrank.Games.from_frame(pd.concat(parts).assign(neutral=True))


@pytest.mark.parametrize(
    "model",
    [pairrank.HPI(), AHPI(likelihood=pairrank.Probit()), AHPI(draws=True)],
    ids=["luck", "probit", "draws"],
)
def test_elo_points_are_those_of_bradley_terry_under_any_link(arena, model, tmp_path):
    plain = BradleyTerry().fit(arena).ranking(scale="elo")
    fit = model.fit(arena)
    own, elo = fit.ranking(), fit.ranking(scale="elo")
    assert abs(1500 + 400 / np.log(10) * own["score"] - plain["score"]).max() > 15
    assert elo["score"].to_numpy() == pytest.approx(plain["score"], abs=3)
    unit = np.ptp(elo["score"]) / np.ptp(own["score"])
    assert elo["se"].to_numpy() == pytest.approx(unit * own["se"])
    fit.anchored(elo["entity"][3], 1000, scale="elo").save(tmp_path / "model.json", games=False)
    anchored = pairrank.load(tmp_path).ranking(scale="elo")
    assert anchored["score"].to_numpy() == pytest.approx(elo["score"] - elo["score"][3] + 1000)


def test_elo_points_on_real_votes(real_data):
    games = pairrank.read_games(real_data / "published/arena_counts.csv")
    plain, lucky = (
        model.fit(games).ranking(scale="elo", intervals=False).set_index("entity")["score"]
        for model in (BradleyTerry(), AHPI())
    )
    assert (plain - lucky).abs().max() < 5


def test_intervals_are_computed_only_when_asked_for(monkeypatch, games_of):
    monkeypatch.setattr(
        "pairrank.models.inference.solving.standard_errors", lambda *_: pytest.fail("ran")
    )
    games = games_of("A>B")
    fit = AHPI().fit(games)
    fit.predict(games)
    assert "se" not in fit.ranking(intervals=False)
    assert "valence_se" not in fit.parameters(intervals=False)


def test_the_chance_of_being_better_grows_with_the_evidence(games_of):
    few, many = (AHPI().fit(games_of(*["A>B", "A>B", "B>A"] * n)) for n in (1, 40))
    assert 0.5 < few.chance_better("A", "B") < 0.8
    assert many.chance_better("a", "b") == pytest.approx(1 - many.chance_better("B", "A"))
    assert "cannot tell the leaders apart" in few.leaders_note()
    assert many.leaders_note() is None
    assert list(few.ranking()["rank_high"]) == [2, 2]
    assert list(many.ranking()["rank_high"]) == [1, 2]


@pytest.mark.parametrize("n_entities", [200, 600], ids=["drawn", "expected"])
def test_rank_ranges_hold_the_true_ranks(n_entities):
    truth = pairrank.simulate(30 * n_entities, n_entities)
    table = AHPI().fit(truth.games).ranking().set_index("entity")
    ranks = truth.scores.rank(ascending=False)[table.index]
    assert 0.92 < ranks.between(table["rank_low"], table["rank_high"]).mean() < 0.99


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_an_unknown_entity_pulls_toward_the_base_rate(fit):
    table = fit.ranking()
    known = table["entity"][table["score"].abs().idxmin()]
    best = table["entity"][0]
    assert (
        0.5 < fit.matchup(best, "stranger", neutral=True) < fit.matchup(best, known, neutral=True)
    )


def test_names_work_as_users_type_them(fit):
    named = attrs.evolve(fit, about=About(aliases={"Émile & Sons": "entity 03"}))
    assert named.matchup("emile and sons", "Entity 04") == fit.matchup("entity 03", "entity 04")
    assert list(named.ranking(search="emile")["entity"]) == ["entity 03"]
    with pytest.raises(SettingError, match="Did you mean 'entity 03'"):
        named.gap("Emil & Sons", "entity 04")
    with pytest.raises(SettingError, match="both sides"):
        named.matchup("Émile & Sons", "entity 03")


def test_what_a_fit_cannot_give_is_refused(fit, games_of):
    with pytest.raises(SettingError, match="--by-type"):
        fit.ranking(type="type_1")
    with pytest.raises(SettingError, match="no history"):
        fit.history("entity 01")
    assert Elo().fit(games_of("A>B")).ranking()["se"].isna().all()


def test_a_fit_cannot_be_changed(fit):
    with pytest.raises(AttributeError):
        fit.converged = False
    with pytest.raises(ValueError, match="read-only"):
        fit.estimates.score[0] = 9
    fit.advantage["type_1"] = 9
    assert fit.advantage["type_1"] != 9
