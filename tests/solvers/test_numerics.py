"""The fast code against plain definitions: finite differences, dense algebra, and EM."""

import attrs
import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import pairrank
from pairrank import AHPI, HPI, BradleyTerry, Outcomes
from pairrank.models.inference.assembly import assemble
from pairrank.solvers import covariance, design
from pairrank.solvers.newton import expansion_at
from pairrank.solvers.prior import ChainPrecision, NestedVariances, Prior

LIKELIHOODS = [Outcomes(), Outcomes(valence=True), Outcomes(draws=True)]
LIKELIHOODS.append(Outcomes(valence=True, draws=True))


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


def somewhere(games, terms, likelihood):
    """The log posterior as a function of the unknowns, and some unknowns."""
    terms = [term.learn(games) for term in terms]
    problem = assemble(games, terms, likelihood, integrated=False).problem
    free = likelihood.hypotheses(problem.parameters, integrated=False)[-1]
    random = np.random.default_rng(2)
    values = problem.start(free) - random.uniform(0.05, 0.2, len(problem.free(free)))
    unknowns = np.append(random.normal(0, 0.5, problem.n_columns), values)
    return lambda at, **how: expansion_at(problem, free, at, **how), unknowns


@pytest.mark.parametrize("likelihood", LIKELIHOODS, ids=repr)
@pytest.mark.parametrize("team_size", [1, 2])
@pytest.mark.parametrize("scores", [pairrank.Scores("logistic"), pairrank.ScoresInTime()], ids=repr)
def test_derivatives_agree_with_finite_differences(likelihood, team_size, scores):
    terms = [scores, pairrank.ScoresByType(), pairrank.Kinds(), pairrank.Advantage("logistic")]
    around, unknowns = somewhere(varied_games(team_size), terms, likelihood)
    here = around(unknowns)
    for direction in np.random.default_rng(3).normal(size=(3, len(unknowns))):
        ahead, behind = (around(unknowns + length * direction) for length in (1e-6, -1e-6))
        slope = (ahead.value - behind.value) / 2e-6
        assert slope == pytest.approx(here.gradient @ direction, rel=1e-5)
        bend, product = (behind.gradient - ahead.gradient) / 2e-6, here.times(direction[:, None])
        # The small curvature between a valence and a rate of draws is left out.
        rows = slice(-10 if likelihood.valence and likelihood.draws else None)
        assert product[rows, 0] == pytest.approx(bend[rows], rel=1e-4, abs=1e-3)
        assert here.dense() @ direction == pytest.approx(product[:, 0])


@pytest.mark.parametrize("likelihood", LIKELIHOODS, ids=repr)
@pytest.mark.parametrize("variance", [0.1, 0.4, 1.4, 9.0])
@pytest.mark.parametrize(("outcome", "power"), [(1.0, 1.0), (0.0, 1.0), (0.5, 1.0), (1.0, 0.3)])
def test_tilted_moments_agree_with_integration(likelihood, variance, outcome, power):
    observed = {"outcome": np.array([outcome])}
    values = [np.array([0.85])] * likelihood.valence + [np.array([-0.4])] * likelihood.draws

    def moment(order):
        def integrand(z):
            value = likelihood.derivatives(np.array([z]), observed, values).value[0]
            return z**order * np.exp(power * value) * norm.pdf(z, 0.8, variance**0.5)

        return quad(integrand, 0.8 - 7 * variance**0.5, 0.8 + 7 * variance**0.5, epsabs=1e-6)[0]

    total, first, second = map(moment, range(3))
    given = (np.array([number]) for number in (0.8, variance, power))
    found = likelihood.tilted(*given, observed, values)
    assert found.value[0] == pytest.approx(np.log(total), abs=1e-3)
    assert 0.8 + variance * found.gradient[0] == pytest.approx(first / total, abs=3e-3)
    spread = second / total - (first / total) ** 2
    assert variance - variance**2 * found.curvature[0] == pytest.approx(spread, rel=5e-3)


def test_chains_and_nests_agree_with_dense_algebra():
    random, identity = np.random.default_rng(0), np.eye(9)
    plain, added = Prior.of_precision(random.uniform(0.5, 3, 9)), random.uniform(0, 4, 9)
    linked = attrs.evolve(plain, retention=np.array([0, 1, 0.9, 0, 0, 0.5, 1, 1, 0]))
    chains, inverse = (
        ChainPrecision(linked, added),
        np.linalg.inv(linked.times(identity) + np.diag(added)),
    )
    assert chains.solve(identity) == pytest.approx(inverse)
    assert chains.log_determinant == pytest.approx(-np.linalg.slogdet(inverse)[1])
    steps = linked.innovations(identity)
    found = linked.innovation_variance(chains.variance, chains.with_previous)
    assert found == pytest.approx(np.diag(steps @ inverse @ steps.T))

    parent = np.array([-1, -1, -1, 0, 0, 1, 1, 1, -1])
    nests, seen = NestedVariances(attrs.evolve(plain, parent=parent), added), identity.copy()
    seen[parent >= 0, parent[parent >= 0]] = 1
    inverse = np.linalg.inv(np.diag(plain.precision) + seen.T @ np.diag(added) @ seen)
    assert nests.variance == pytest.approx(np.diag(inverse))
    assert nests.seen == pytest.approx(np.diag(seen @ inverse @ seen.T))
    assert nests.log_determinant == pytest.approx(-np.linalg.slogdet(inverse)[1])


def test_coefficients_of_one_row_are_eliminated_exactly():
    games = varied_games(2, 200, 3_000)
    around, unknowns = somewhere(games, [pairrank.Scores(), pairrank.Advantage()], Outcomes())
    here, held = around(unknowns), np.arange(len(unknowns)) % 50 == 0
    assert here.problem.design.split is not None
    solved = here.solve(here.gradient[:, None], held, 1e-10)[0][:, 0]
    expected = np.linalg.solve(here.dense()[np.ix_(~held, ~held)], here.gradient[~held])
    assert solved[~held] == pytest.approx(expected, abs=1e-7)
    assert not solved[held].any()


@pytest.mark.filterwarnings("ignore::pairrank.DataWarning")
def test_propagated_variances_agree_with_exact_ones(monkeypatch):
    games, model = pairrank.simulate(1_500, 300, score_sd=1.2).games, AHPI(valence=False)
    exact = model.fit(games)
    monkeypatch.setattr(design, "_DENSE_COLUMNS", 0)
    propagated = model.fit(games)
    assert propagated.learned == pytest.approx(exact.learned, rel=0.04)
    assert list(propagated.scores) == pytest.approx(list(exact.scores), abs=0.08)
    assert propagated.errors.score == pytest.approx(exact.errors.score, rel=0.04)


def test_compiled_loops_change_no_fit(monkeypatch):
    games = pairrank.simulate(12_000, 450, team_size=1).games
    monkeypatch.setattr(covariance, "DENSE_LIMIT", 0)
    plain = AHPI().fit(games).ranking().set_index("entity")
    monkeypatch.setattr(design, "LARGE", 0)
    compiled = AHPI().fit(games).ranking().set_index("entity").loc[plain.index]
    assert 0 < ((compiled["score"] - plain["score"]) / plain["se"]).abs().max() < 0.2
    assert list(compiled["se"]) == pytest.approx(list(plain["se"]), rel=0.06)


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


@pytest.mark.parametrize(
    "model", [BradleyTerry("none"), AHPI(by_type=True), pairrank.Dynamic()], ids=repr
)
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
    # The paper's mode may reverse a type. The default takes it for pure luck, and says so.
    with pytest.warns(pairrank.DataWarning, match="'reversed'.*weaker side"):
        default = AHPI().fit(truth.games)
    for fit, least in ((HPI().fit(truth.games), 0.1), (default, 0.5)):
        assert fit.valence == pytest.approx({"usual": 0.9, "reversed": least}, abs=0.05)
        assert fit.scores.corr(truth.scores) > 0.9


def test_the_commoner_direction_is_called_up():
    truth = pairrank.simulate(6_000, 30, types={"calm": (0.4, 0, 1.0), "noisy": (0.6, 0, 0.3)})
    # The mean valence is 0.58 this way round, though most games favour the weak.
    fit = HPI().fit(truth.games)
    assert np.average(list(fit.valence.values()), weights=fit.type_games) >= 0.5
    assert fit.scores.corr(truth.scores) > 0.9
