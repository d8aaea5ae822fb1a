import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn import metrics as reference
from sklearn.calibration import calibration_curve

from pairrank.evaluation import StandardMetrics
from pairrank.evaluation.agreement import correlations
from pairrank.evaluation.bootstrap import standard_errors
from pairrank.evaluation.calibration import calibration, share_intervals
from pairrank.evaluation.forecasts import Forecasts

measure = StandardMetrics().metrics


@pytest.fixture
def sample():
    generator = np.random.default_rng(1)
    p_a = generator.integers(1, 97, 600) / 97  # many ties, none on a bin's edge
    return (generator.random(600) < p_a**0.7) * 1.0, p_a, generator.uniform(0.2, 3, 600)


def test_metrics_agree_with_scikit_learn(sample):
    outcome, p_a, weight = sample
    ours = measure(outcome, p_a, weight)
    for name, metric, forecast in [
        ("log_loss", reference.log_loss, p_a),
        ("brier", reference.brier_score_loss, p_a),
        ("auc", reference.roc_auc_score, p_a),
        ("accuracy", reference.accuracy_score, p_a > 0.5),
        ("balanced_accuracy", reference.balanced_accuracy_score, p_a > 0.5),
    ]:
        assert ours[name] == pytest.approx(metric(outcome, forecast, sample_weight=weight)), name


def test_calibration_agrees_with_scikit_learn(sample):
    outcome, p_a, _ = sample
    ones = np.ones(len(p_a))
    observed, forecast = calibration_curve(outcome, p_a, n_bins=10)
    bins = calibration(Forecasts(outcome, p_a, ones, ones == 0), 10, equal_width=True)
    assert bins["observed"].to_numpy() == pytest.approx(observed)
    assert bins["forecast"].to_numpy() == pytest.approx(forecast)
    error = np.average(abs(observed - forecast), weights=bins["contests"])
    assert measure(outcome, p_a, ones)["calibration_error"] == pytest.approx(error)


@pytest.mark.parametrize("wins", [0, 11, 40])
def test_luck_ranges_agree_with_scipy(wins):
    low, high = share_intervals(pd.DataFrame({"observed": [wins / 40], "contests": [40]}))
    expected = stats.binomtest(wins, 40).proportion_ci(method="wilson")
    assert (low[0], high[0]) == pytest.approx(expected, abs=1e-7)


def test_a_draw_is_half_a_win_and_has_no_favourite():
    figures = measure(np.array([1, 0, 0.5]), np.array([0.8, 0.5, 0.2]), np.ones(3))
    assert figures["log_loss"] == pytest.approx(-np.log([0.8, 0.5, 0.4]).mean())
    assert (figures["accuracy"], figures["auc"]) == (0.75, 1)


def test_undefined_figures_are_nan_and_sure_errors_finite():
    figures = measure(np.ones(2), np.array([0.0, 1.0]), np.ones(2))
    assert np.isnan([figures["auc"], figures["balanced_accuracy"]]).all()
    assert 10 < figures["log_loss"] < 20


def test_correlations_agree_with_scipy_on_the_shared_entities():
    generator = np.random.default_rng(2)
    first = pd.Series(generator.integers(9, size=40) * 1.0)
    second = (first + generator.normal(0, 4, 40)).sample(30, random_state=0)
    ours, shared = correlations(first, second), first[second.index]
    assert ours["entities"] == 30
    assert (ours["kendall"], ours["kendall_p"]) == pytest.approx(stats.kendalltau(shared, second))
    assert ours["spearman"] == pytest.approx(stats.spearmanr(shared, second).statistic)
    assert np.isnan(correlations(first * 0, second)["kendall"])


@pytest.mark.parametrize("size", [400, 40_000])
def test_bootstrap_finds_the_standard_error_of_a_mean(size):
    values = np.random.default_rng(3).exponential(size=size)
    [error] = standard_errors(lambda drawn: [values[drawn].mean()], size, 500, seed=0)
    assert error == pytest.approx(stats.sem(values), rel=0.1)
