"""Every built-in likelihood's derivatives, and the contract."""

import attrs
import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import norm

import pairrank
from pairrank import AHPI, BradleyTerry, Outcomes, Probit, SettingError, TermModel
from pairrank.likelihoods.calibrated import Calibrated
from pairrank.likelihoods.derivatives import by_differences
from pairrank.likelihoods.margins import Margins
from pairrank.likelihoods.parameters import RowValues
from pairrank.testing import check_likelihood

GAMES = pairrank.simulate(600, 8, types={"league": (1, 0.4, 1)}).games
LOGISTIC = [Outcomes(valence=q, draws=d) for q in (False, True) for d in (False, True)]


@pytest.mark.parametrize("likelihood", [*LOGISTIC, Probit(), Calibrated(), Margins()], ids=repr)
def test_it_keeps_the_contract(likelihood):
    check_likelihood(likelihood)


@pytest.mark.parametrize("likelihood", LOGISTIC, ids=repr)
def test_the_fast_derivatives_are_those_of_the_log_density(likelihood):
    z, observed = np.linspace(-3, 3, 12), {"outcome": np.tile([0, 0.5, 1, 0.3], 3)}
    usual = {"valence": 0.85, "draw": -0.4}
    named = {p.name: np.full(12, usual[p.name]) for p in likelihood.parameters(GAMES)}
    fast = likelihood.derivatives(z, observed, RowValues(named, named.values()))
    plain = by_differences(lambda at, v: likelihood.log_density(at, observed, v), z, named)
    for given, exact in zip(fast.arrays(), plain.arrays(), strict=True):
        assert given == pytest.approx(exact, rel=1e-4, abs=1e-5)


def test_the_derivatives_of_an_order_are_those_of_its_probability():
    z = np.random.default_rng(0).normal(size=7)
    observed = {"event": np.array([0, 0, 0, 0, 1, 1, 1]), "ranked": np.ones(7)}

    def log_probability(at):
        return sum((e - np.logaddexp.accumulate(e[::-1])[::-1]).sum() for e in (at[:4], at[4:]))

    found = pairrank.PlackettLuce().derivatives(z, observed, [])
    ahead, behind = (
        np.array([log_probability(z + h) for h in s * np.eye(7)]) for s in (1e-4, -1e-4)
    )
    assert found.value.sum() == pytest.approx(log_probability(z))
    assert found.gradient == pytest.approx((ahead - behind) / 2e-4, abs=1e-6)
    assert found.curvature == pytest.approx(
        (2 * log_probability(z) - ahead - behind) / 1e-8, abs=1e-5
    )


@pytest.mark.parametrize("variance", [1e-4, 0.5, 9.0])
def test_derived_moments_match_the_probits_closed_form(variance):
    mean, scale = np.linspace(-4, 4, 9), np.sqrt(1 + variance)
    found = Probit().tilted(mean, np.full(9, variance), None, {"outcome": np.ones(9)}, [])
    ratio = norm.pdf(mean / scale) / norm.cdf(mean / scale)
    assert found.value == pytest.approx(norm.logcdf(mean / scale), abs=5e-3)
    assert found.gradient == pytest.approx(ratio / scale, abs=5e-3)
    assert found.curvature == pytest.approx(ratio * (ratio + mean / scale) / scale**2, abs=5e-3)


def test_probit_without_a_prior_is_the_maximum_likelihood():
    def loss(free):
        score = np.append(free, 0)
        lead = score[GAMES.a.members] - score[GAMES.b.members]
        return -norm.logcdf(np.where(GAMES.outcome == 1, lead, -lead)).sum()

    best = np.append(minimize(loss, np.zeros(7), method="BFGS").x, 0)
    fit = BradleyTerry("none", likelihood="probit").fit(GAMES)
    assert fit.scores.to_numpy() == pytest.approx(best - best.mean(), abs=1e-4)
    assert fit.ranking()["p_average"].to_numpy() == pytest.approx(norm.cdf(fit.ranking()["score"]))


def test_plackett_luce_on_ordinary_games_is_bradley_terry():
    terms = [pairrank.Scores(), pairrank.Advantage()]
    by_orders, plain = (
        TermModel(terms, one).fit(GAMES) for one in (pairrank.PlackettLuce(), Outcomes())
    )
    assert by_orders.scores.equals(plain.scores)


def test_a_subclass_without_a_kind_reloads_as_itself(tmp_path, monkeypatch):
    monkeypatch.setattr(pairrank.Likelihood, "kinds", dict(pairrank.Likelihood.kinds))

    @attrs.frozen
    class Steep(Probit):
        def log_density(self, z, observed, values):
            return Probit().log_density(2 * z, observed, values)

        def chances(self, z, values):
            return Probit().chances(2 * z, values)

    fit = AHPI(likelihood=Steep()).fit(GAMES)
    fit.save(tmp_path / "model.json")
    assert (pairrank.load(tmp_path).predict(GAMES) == fit.predict(GAMES)).all()
    assert pairrank.Likelihood.kinds["probit"] is Probit
    with pytest.raises(AssertionError, match="a kind that no other"):
        check_likelihood(Steep())


@pytest.mark.parametrize(
    ("fault", "promise"),
    [
        ("gradient", "gradient of its log density"),
        ("curvature", "curvature of its log density"),
        ("chances", "forecast what its log density says"),
    ],
)
def test_the_contract_catches_a_slip(fault, promise, monkeypatch):
    monkeypatch.setattr(pairrank.Likelihood, "kinds", dict(pairrank.Likelihood.kinds))

    @attrs.frozen
    class Slipped(Probit):
        kind = "slipped"

        def derivatives(self, z, observed, values, *, expected=False):
            found = Probit().derivatives(z, observed, values, expected=expected)
            slip = {} if fault == "chances" else {fault: 2 * getattr(found, fault)}
            return attrs.evolve(found, **slip)

        def chances(self, z, values):
            return Outcomes().chances(z, values)

    with pytest.raises(AssertionError, match=promise):
        check_likelihood(Slipped())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"likelihood": "probt"}, "Did you mean 'probit'"),
        ({"likelihood": "probit", "valence": True}, "no use for --valence"),
        ({"likelihood": "probit", "draws": True}, "no use for --draws"),
        ({"likelihood": "probit", "solver": "em"}, "EM solver"),
        ({"likelihood": Probit}, "not a pairrank.Likelihood"),
    ],
)
def test_a_setting_that_cannot_act_is_refused(settings, message):
    with pytest.raises(SettingError, match=message):
        AHPI(**settings)
