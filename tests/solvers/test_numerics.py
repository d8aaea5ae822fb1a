"""The fast code against plain definitions: finite differences, dense algebra, and EM."""

import attrs
import numpy as np
import pytest

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Dynamic
from pairrank.models.design import Structure, build
from pairrank.solvers import covariance, prior
from pairrank.solvers.posterior import Point

EVERYTHING = {"advantage": True, "valence": True, "draws": True}
STRUCTURES = [
    Structure(),
    Structure(valence=True),
    Structure(**EVERYTHING),
    Structure(**EVERYTHING, by_type=True, dynamic=True, levels=True),
]


def varied_games(team_size, n_games=150, n_entities=6):
    games = pairrank.simulate(n_games, n_entities, team_size=team_size, score_sd=1).games
    random = np.random.default_rng(1)
    return attrs.evolve(
        games,
        outcome=np.where(random.random(n_games) < 0.2, 0.5, games.outcome),
        weight=random.uniform(0.5, 2, n_games),
        neutral=random.random(n_games) < 0.3,
        kinds={name: "xxy"[k % 3] for k, name in enumerate(games.entities)},
    )


def somewhere(games, structure, *, uncertain=False, expected=False):
    problem, random = build(games, structure).problem, np.random.default_rng(2)
    parameters = random.normal(0, 0.5, problem.layout.size)
    parameters[problem.layout.valence] = np.abs(0.9 - parameters[problem.layout.valence] ** 2 / 9)
    variance = random.random(len(problem.wins)) if uncertain else None
    beliefs = prior.gaussian(problem, prior.Widths(), 2) if uncertain else prior.logistic(problem)
    return Point(problem, beliefs, parameters, variance, expected=expected)


@pytest.mark.parametrize("structure", STRUCTURES)
@pytest.mark.parametrize("team_size", [1, 2])
@pytest.mark.parametrize("uncertain", [False, True])
def test_derivatives_agree_with_finite_differences(structure, team_size, uncertain):
    point = somewhere(varied_games(team_size), structure, uncertain=uncertain)
    for direction in np.random.default_rng(3).normal(size=(4, len(point.parameters))):
        ahead, behind = (point.moved(point.parameters + s * direction) for s in (1e-6, -1e-6))
        assert (ahead.value - behind.value) / 2e-6 == pytest.approx(
            point.gradient @ direction, rel=1e-5
        )
        bend = (behind.gradient - ahead.gradient) / 2e-6
        assert point.curve(direction[:, None])[:, 0] == pytest.approx(bend, rel=1e-4, abs=1e-4)


def test_blocks_invert_the_curvature_within_each_entity():
    point = somewhere(varied_games(1), STRUCTURES[-1], uncertain=True, expected=True)
    problem, layout = point.problem, point.problem.layout
    owner = np.append(problem.owner, np.repeat(np.arange(6), problem.n_types))
    own, scores = slice(len(owner)), layout.scores
    identity = np.eye(layout.size)
    inverse = np.linalg.inv(point.curve(identity)[own, own] * (owner[:, None] == owner))
    assert np.allclose(point.blocks.solve(identity)[own, own], inverse, atol=1e-8)
    moments, steps = point.blocks.moments(), np.diff(identity[scores, own], axis=0)
    assert moments.score == pytest.approx(np.diag(inverse)[scores])
    within = np.diff(problem.owner) == 0
    assert moments.step[within] == pytest.approx(np.diag(steps @ inverse @ steps.T)[within])
    sums = identity[scores, own] + identity[scores.stop + problem.owner * problem.n_types + 2, own]
    assert moments.score_in_type[:, 2] == pytest.approx(np.diag(sums @ inverse @ sums.T))


@pytest.mark.parametrize("kind", [BradleyTerry, HPI, AHPI])
@pytest.mark.parametrize(("prior", "team_size"), [("logistic", 1), (1.5, 1), ("logistic", 2)])
def test_newton_finds_what_em_finds(kind, prior, team_size):
    games = varied_games(team_size, 400, 10)
    fast, oracle = (kind(prior, solver=solver).fit(games) for solver in ("newton", "em"))
    assert fast.converged
    assert oracle.converged
    assert fast.log_posterior == pytest.approx(oracle.log_posterior, abs=1e-6)
    assert list(fast.scores) == pytest.approx(list(oracle.scores), abs=1e-4)
    assert fast.advantage == pytest.approx(oracle.advantage, abs=1e-4)
    assert fast.valence == pytest.approx(oracle.valence, abs=1e-4)


def test_single_precision_changes_no_fit(monkeypatch):
    games, model = varied_games(1, 2_000, 30), AHPI(draws=True)
    fine = model.fit(games).ranking()
    monkeypatch.setattr("pairrank.solvers.likelihood._MANY_ROWS", 0)
    coarse = model.fit(games).ranking()
    assert 0 < (coarse[["score", "se"]] - fine[["score", "se"]]).abs().max(axis=None) < 1e-4


def test_merged_rows_are_the_same_posterior():
    games, structure = varied_games(1, 600, 4), Structure(**EVERYTHING)
    merged, problem = somewhere(games, structure), build(games, structure, merge=False).problem
    plain = Point(problem, merged.prior, merged.parameters)
    assert len(merged.problem.wins) < len(problem.wins) / 4
    assert merged.gradient == pytest.approx(plain.gradient)
    assert merged.value == pytest.approx(plain.value)


@pytest.mark.parametrize("model", [BradleyTerry("none"), AHPI(by_type=True), Dynamic()], ids=repr)
def test_sampled_errors_agree_with_exact_ones(monkeypatch, model):
    games = varied_games(1, 1_500, 40)
    games = attrs.evolve(games, date=games.date[np.arange(1_500) // 4])
    monkeypatch.setattr(covariance, "DENSE_LIMIT", 10**6)
    exact = model.fit(games).errors
    monkeypatch.setattr(covariance, "DENSE_LIMIT", 0)
    sampled = model.fit(games).errors
    assert np.median(sampled.score / exact.score) == pytest.approx(1, abs=0.04)
    assert sampled.score == pytest.approx(exact.score, rel=0.2)
    assert sampled.advantage == pytest.approx(exact.advantage, rel=1e-2, nan_ok=True)
    shuffled = model.fit(games.take(np.random.default_rng(0).permutation(1_500))).errors
    assert shuffled.score == pytest.approx(sampled.score, rel=1e-3)


def test_a_type_that_favours_the_weak_does_not_turn_the_ranking_over():
    truth = pairrank.simulate(6_000, 30, types={"usual": (0.7, 0, 0.9), "reversed": (0.3, 0, 0.1)})
    for model in (HPI(), AHPI()):
        fit = model.fit(truth.games)
        assert fit.valence == pytest.approx(truth.valence, abs=0.05)
        assert fit.scores.corr(truth.scores) > 0.9


def test_the_commoner_direction_is_called_up():
    truth = pairrank.simulate(6_000, 30, types={"calm": (0.4, 0, 1.0), "noisy": (0.6, 0, 0.3)})
    # The mean valence is 0.58 this way round, though most games favour the weak.
    fit = HPI().fit(truth.games)
    assert np.average(list(fit.valence.values()), weights=fit.type_games) >= 0.5
    assert fit.scores.corr(truth.scores) > 0.9
