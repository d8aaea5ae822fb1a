"""The contract of an evaluator."""

from __future__ import annotations

from numbers import Real

import numpy as np

from pairrank.games import Games
from pairrank.interface.parts import Evaluator
from pairrank.testing.contract import Require, contract, sample_frame


def check_evaluator(evaluator: Evaluator, games: Games | None = None) -> None:
    """Check an evaluator.

    Parameters
    ----------
    evaluator
        It must add a metric or a competitor.
    games
        If its competitors come from ``games.extra``, games that have it.

    Examples
    --------
    >>> testing.check_evaluator(pairrank.Registry().evaluators["standard"])
    """
    plain = Games.from_frame(sample_frame())
    with contract(evaluator, Evaluator) as require:
        metrics = _check_metrics(evaluator, require)
        if evaluator.domain is None:  # `compare` then runs it in every domain
            _check_competitors(evaluator, plain, require)
        competitors = _check_competitors(evaluator, plain if games is None else games, require)
        require(metrics or competitors, "add a metric or a competitor")


def _check_metrics(evaluator: Evaluator, require: Require) -> int:
    random = np.random.default_rng(0)
    columns = np.array([random.choice([0, 0.5, 1], 50), random.random(50), np.ones(50)])
    given = columns.copy()
    figures = dict(evaluator.metrics(*given))
    require(np.array_equal(given, columns), "leave its arguments unchanged")
    require(all(isinstance(v, Real) for v in figures.values()), "give each metric as one number")
    shuffled = evaluator.metrics(*columns[:, random.permutation(50)])
    require(
        shuffled.keys() == figures.keys()
        and all(np.isclose(shuffled[k], v, equal_nan=True) for k, v in figures.items()),
        "give the same metrics for any order of the contests",
    )
    try:
        evaluator.metrics(np.ones(3), np.array([0.0, 0.5, 1.0]), np.ones(3))
    except (ArithmeticError, ValueError) as error:
        require(False, f"give NaN for a figure that a resample leaves undefined, not {error!r}")
    return len(figures)


def _check_competitors(evaluator: Evaluator, games: Games, require: Require) -> int:
    hidden, found = games.without_outcomes(), 0
    for ask in (evaluator.competitors, evaluator.decisive_competitors):
        for name, values in ask(hidden).items():
            p_a = np.asarray(values, float)
            require(p_a.shape == (len(games),), f"give {name!r} one forecast for each game")
            require(not ((p_a < 0) | (p_a > 1)).any(), f"give {name!r} chances from 0 to 1")
            found += 1
    return found
