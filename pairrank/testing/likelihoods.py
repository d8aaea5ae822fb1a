"""The contract of a likelihood."""

from __future__ import annotations

import tempfile
from pathlib import Path

import attrs
import numpy as np

import pairrank
from pairrank.base.arrays import Floats
from pairrank.games import Games
from pairrank.likelihoods.base import Likelihood, Observed, is_of_outcomes, observations
from pairrank.likelihoods.derivatives import by_differences
from pairrank.likelihoods.parameters import RowValues, by_name
from pairrank.models.term_model import TermModel
from pairrank.terms.context import Advantage
from pairrank.terms.scores import Scores
from pairrank.testing.contract import Require, contract, sample_frame

# Sums over this grid of standard deviations stand for exact integrals over a normal z.
_GRID = np.linspace(-6, 6, 601)
_VARIANCE = 0.3


def check_likelihood(likelihood: Likelihood, games: Games | None = None) -> None:
    """Check a likelihood of games between two sides: its derivatives, its forecasts and a fit.

    Parameters
    ----------
    likelihood
        With the settings to check.
    games
        A few hundred played games that it can take. The default has two types, dates and points.

    Examples
    --------
    >>> testing.check_likelihood(pairrank.Probit())
    """
    games = _sample_games() if games is None else games
    with contract(likelihood, Likelihood, named_by="kind") as require:
        require(attrs.has(type(likelihood)), "be an attrs class, whose fields can be stored")
        is_own = Likelihood.kinds.get(likelihood.kind) is type(likelihood)
        require(is_own, "have a kind that no other likelihood has")
        learned = likelihood.learn(games)
        observed = observations(learned, games)
        is_by_game = all(len(column) == len(games) for column in observed.values())
        require(is_by_game, "observe one value for each game")
        values = _values(learned, games)
        _check_chances(learned, len(games), values, require)
        _check_derivatives(learned, len(games), observed, values, require)
        _check_fit(TermModel([Scores(), Advantage()], likelihood).fit(games), games, require)


def _values(likelihood: Likelihood, games: Games) -> RowValues:
    """Near each parameter's start, and inside its bounds."""
    parameters = likelihood.parameters(games)
    inside = [np.clip(one.start, one.low + 0.1, one.high - 0.1) for one in parameters]
    columns = [np.full(len(games), value) for value in inside]
    return RowValues([one.name for one in parameters], columns)


def _check_chances(likelihood: Likelihood, size: int, values: RowValues, require: Require) -> None:
    z = np.linspace(-4, 4, size)
    chances = likelihood.chances(z, by_name(values))
    require(np.shape(chances) == (2, size), "give two rows of chances, of a win and of a draw")
    is_possible = (chances >= 0).all() and (chances.sum(axis=0) <= 1 + 1e-9).all()
    require(is_possible, "give chances from 0 to 1")
    share = chances[0] + chances[1] / 2
    require((np.diff(share) >= -1e-9).all() and np.ptp(share), "favour side a more as z rises")


def _check_derivatives(
    likelihood: Likelihood, size: int, observed: Observed, values: RowValues, require: Require
) -> None:
    z = np.random.default_rng(0).normal(size=size)

    def log_density(at: Floats, named: Observed) -> Floats:
        return likelihood.derivatives(at, observed, RowValues(named, named.values())).value

    given = likelihood.derivatives(z, observed, values)
    exact = by_differences(log_density, z, by_name(values))
    require(np.isfinite(given.value).all(), "give every result a finite log density")
    require(_close(given.gradient, exact.gradient), "give the gradient of its log density")
    require(_close(given.curvature, exact.curvature), "give the curvature of its log density")
    for slopes in zip(given.parameter_gradient, exact.parameter_gradient, strict=False):
        require(_close(*slopes), "give the gradient in each of its parameters")
    expected = likelihood.derivatives(z, observed, values, expected=True)
    require((expected.information >= 0).all(), "never expect negative information")
    if is_of_outcomes(observed):
        won = observed["outcome"] == 1
        win = likelihood.chances(z, by_name(values))[0]
        require(_close(np.exp(given.value[won]), win[won]), "forecast what its log density says")

    steps = _GRID[:, None] * np.sqrt(_VARIANCE)
    logs = np.array([log_density(z + step, by_name(values)) for step in steps])
    tilted = np.exp(logs - logs.max(axis=0) - _GRID[:, None] ** 2 / 2)
    gradient = (tilted * steps).sum(axis=0) / tilted.sum(axis=0) / _VARIANCE
    found = likelihood.tilted(z, np.full(size, _VARIANCE), None, observed, values)
    error = np.abs(found.gradient - gradient).mean() / np.abs(gradient).mean()
    require(error < 0.02, "give the mean of its tilted distribution")


def _check_fit(fit: pairrank.Fit, games: Games, require: Require) -> None:
    require(fit.converged, "let a fit converge")
    require(np.isfinite(fit.ranking()[["se", "p_average"]]).all(axis=None), "give a finite ranking")
    p_a = fit.predict(games)
    require(np.corrcoef(p_a, games.outcome)[0, 1] > 0.1, "give winners the better chances")
    try:
        blind = fit.predict(games.without_outcomes())
    except (TypeError, LookupError) as error:
        require(False, f"observe games that have no results yet ({error!r})")
    require(np.array_equal(blind, p_a), "not peek at results")
    with tempfile.TemporaryDirectory() as folder:
        fit.save(Path(folder, "model.json"))
        loaded = pairrank.load(folder)
    require(np.array_equal(loaded.predict(games), p_a), "forecast the same once saved and loaded")


def _close(given: Floats, exact: Floats) -> bool:
    return np.allclose(given, exact, rtol=1e-3, atol=1e-4)


def _sample_games() -> Games:
    frame = sample_frame()
    lead = (2 * frame["outcome"] - 1) * np.random.default_rng(1).integers(1, 4, len(frame))
    return Games.from_frame(frame.assign(score_a=5 + lead, score_b=5))
