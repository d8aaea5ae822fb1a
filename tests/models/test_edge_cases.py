"""Inputs that have broken other ranking libraries."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Contest, DataWarning, Dynamic, Elo, FitError, Games
from pairrank.solvers import newton

MODELS = [BradleyTerry(), HPI(), AHPI(), AHPI("logistic"), AHPI(1.5), Elo(), Dynamic()]
MODELS += [AHPI(solver="em"), AHPI(draws=True)]
every_model = pytest.mark.parametrize("model", MODELS, ids=repr)
without_prior = pytest.mark.parametrize("model", [BradleyTerry("none"), HPI("none"), AHPI("none")])
HEALTHY = ["A>B", "B>C", "C>A", "A>C", "B>A", "C>B", "A>B"]


@without_prior
def test_seven_wins_in_ten(games_of, model):
    fit = model.fit(games_of(*["A>B"] * 7, *["B>A"] * 3))
    assert fit.gap("A", "B") == pytest.approx((0.8473, 0.6901), abs=1e-4)


@without_prior
def test_a_share_of_one_game(games_of, model):
    assert model.fit(games_of("A>B", outcome=0.7)).gap("A", "B")[0] == pytest.approx(
        0.8473, abs=1e-4
    )


@every_model
def test_one_game_is_enough(games_of, model):
    fit = model.fit(games_of("A>B"))
    assert fit.converged
    assert 0 < fit.scores["A"] - fit.scores["B"] < 3
    assert 0.5 < fit.matchup("A", "B", neutral=True) < 0.9


@every_model
def test_unbeaten_and_winless_entrants_get_finite_scores(games_of, model):
    scores = model.fit(games_of(*HEALTHY, "Top>A", "Top>B", "C>Last", "B>Last")).scores
    assert (scores.idxmax(), scores.idxmin()) == ("Top", "Last")
    assert scores.abs().max() < 4


@without_prior
@pytest.mark.parametrize(
    ("extra", "message"),
    [
        (["Top>A"], "'Top' never lost"),
        (["A>Last"], "'Last' never beat"),
        (["X>Y", "Y>X", "X>A"], "'X', 'Y' never lost"),
        (["Top+A>B+C"], "'Top' never lost"),
    ],
)
def test_without_a_prior_the_entrant_is_named(games_of, model, extra, message):
    with pytest.raises(FitError, match=message):
        model.fit(games_of(*HEALTHY * 9, *extra))


def test_an_advantage_without_a_maximum_is_named(games_of):
    with pytest.raises(FitError, match="advantage in 'all'"):
        AHPI("none").fit(games_of(*HEALTHY, neutral=False))


@pytest.mark.parametrize("model", [*MODELS, BradleyTerry("none")], ids=repr)
def test_groups_that_never_meet(games_of, model):
    with pytest.warns(DataWarning, match=r"never meet: \{'A', 'B'\}, \{'C', 'D'\}"):
        fit = model.fit(games_of("A>B", "B>A", "C>D", "D>C"))
    assert np.isfinite(fit.scores).all()
    assert len(fit.warnings) == 1
    assert not (fit.ranking()["se"] > 2).any()


@every_model
@pytest.mark.parametrize("draw", ["A=B", "B=A"])
@pytest.mark.parametrize("neutral", [True, False])
def test_a_draw_between_newcomers(games_of, model, draw, neutral):
    scores = model.fit(games_of(draw, neutral=neutral)).scores
    assert scores["A"] == pytest.approx(scores["B"], abs=1e-6)


@every_model
def test_winner_and_loser_columns_carry_no_advantage(model):
    frame = pd.DataFrame([result.split(">") for result in HEALTHY], columns=["winner", "loser"])
    fit = model.fit(Games.from_frame(frame.assign(date="2020-01-01")))
    assert fit.advantage == {"all": 0}
    assert fit.matchup("A", "B") == pytest.approx(fit.matchup("A", "B", neutral=True))
    assert fit.matchup("A", "B") == pytest.approx(1 - fit.matchup("B", "A"))


@every_model
def test_a_team_of_equals_is_no_stronger(games_of, model):
    fit = model.fit(games_of("A=B", "B=C", "C=A"))
    assert fit.matchup(["A", "B"], "C") == pytest.approx(0.5)


@pytest.mark.parametrize("model", [BradleyTerry(), AHPI()], ids=repr)
@pytest.mark.parametrize("n_entities", [12, 1_100], ids=["exact", "sampled"])
def test_pairs_of_one_contest_are_not_independent_games(model, n_entities):
    frame = pairrank.simulate(8 * n_entities, n_entities, score_sd=1).games.to_frame()
    once = [Contest(row.id, row.a, row.b, row.outcome) for row in frame.itertuples()]
    repeated = [Contest(c.id, c.a * 3, c.b * 3, c.outcome) for c in once]
    pairs = pairrank.games_from_contests(repeated, pairing="pairs")

    def typical_se(games):
        return model.fit(games).ranking()["se"].median()

    assert len(pairs) == 9 * len(once)
    assert typical_se(pairs) > 0.9 * typical_se(pairrank.games_from_contests(once))
    if model.prior != "auto":
        independent = Games.from_frame(pairs.to_frame().drop(columns="id"))
        assert typical_se(pairs) > 2 * typical_se(independent)


@every_model
def test_no_games_and_unplayed_games_are_refused(games_of, model):
    games = games_of("A>B")
    with pytest.raises(pairrank.InputError, match="no games"):
        model.fit(games.take(np.array([False])))
    with pytest.raises(pairrank.InputError, match="no outcome"):
        model.fit(games.without_outcomes())


@pytest.mark.parametrize(
    ("mistake", "hint"),
    [
        (lambda: AHPI(prio="auto"), "'prior'"),
        (lambda: AHPI(prior="logistik"), "'logistic'"),
        (lambda: HPI(solver="newtn"), "'newton'"),
        (lambda: Elo(advantge=1), "'advantage'"),
        (lambda: pairrank.prepare(plugin="legl"), "'legal'"),
        (lambda: pairrank.prepare(plugin="legal", model="ahip"), "'ahpi'"),
        (lambda: pairrank.prepare(plugin="legal", preset="papr"), "'paper'"),
        (lambda: pairrank.prepare(plugin="legal", q_facter=3), "'q_factor'"),
    ],
)
def test_a_misspelling_gets_the_nearest_name(mistake, hint):
    with pytest.raises(pairrank.PairrankError, match=f"Did you mean {hint}"):
        mistake()


@pytest.mark.parametrize(
    "settings",
    [
        {"prior": 0},
        {"prior": "nan"},
        {"prior": "auto", "solver": "em"},
        {"prior": "none", "by_type": 1},
    ],
)
def test_settings_that_cannot_work_are_refused(settings):
    with pytest.raises(pairrank.SettingError):
        AHPI(**settings)


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
@pytest.mark.parametrize("model", [BradleyTerry(), AHPI()], ids=repr)
def test_many_entities_need_no_dense_matrix(model):
    games = pairrank.simulate(60_000, 30_000).games
    tracemalloc.start()
    ranking = model.fit(games).ranking()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < len(games.entities) ** 2 / 4  # a quarter of a byte for each cell
    assert ((ranking["low"] < ranking["score"]) & (ranking["score"] < ranking["high"])).all()
    assert ranking["rank_low"].between(1, ranking["rank_high"]).all()
    assert ranking["rank_low"][0] > 1, "with so few games, the leader is unlikely to be the best"


@every_model
def test_an_unseen_entity_gets_the_priors_prediction(games_of, model):
    fit = model.fit(games_of("Alpha>Beta", "Beta>Gamma", "Alpha>Gamma"))
    with pytest.warns(DataWarning, match="Not seen in training.*'Alpa'.*Did you mean 'Alpha'"):
        assert fit.matchup("Alpa", "Nobody", neutral=True) == pytest.approx(0.5)
    with pytest.warns(DataWarning):
        assert fit.matchup("Alpha", "Nobody") > 0.5 > fit.matchup("Gamma", "Nobody")


def test_an_unseen_type_gets_the_average_of_the_seen():
    fit = AHPI().fit(pairrank.simulate(2_000, 20).games)
    each = [fit.matchup("entity 01", "entity 02", name) for name in fit.types]
    with pytest.warns(DataWarning, match="No type 'new' was seen"):
        unseen = fit.matchup("entity 01", "entity 02", "new")
    assert unseen == pytest.approx(np.average(each, weights=fit.type_games))


@pytest.mark.parametrize("weight", [1e-3, 9])
def test_lopsided_weights_still_converge(weight):
    frame = pairrank.simulate(400, 50).games.to_frame().assign(weight=weight)
    assert AHPI().fit(Games.from_frame(frame)).converged


def test_games_without_upsets_still_converge():
    frame = pairrank.simulate(400, 20).games.to_frame()
    fit = AHPI().fit(Games.from_frame(frame.assign(outcome=frame["a"] < frame["b"])))
    assert fit.converged
    assert fit.ranking()["entity"][0] == "entity 01"


def test_a_solver_that_stops_short_says_so(games_of, monkeypatch):
    monkeypatch.setattr(newton, "_MAX_STEPS", 1)
    with pytest.warns(pairrank.ConvergenceWarning):
        fit = BradleyTerry().fit(games_of(*HEALTHY, *["A>B"] * 20))
    assert not fit.converged
