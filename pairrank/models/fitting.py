"""The steps of fitting the shared likelihood: checks, a safe start, the solver, the orientation."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.errors import FitError
from pairrank.games import Games
from pairrank.models import network
from pairrank.models.base import Model
from pairrank.models.crowding import discounted
from pairrank.models.design import Structure, build
from pairrank.models.fit import Fit
from pairrank.models.solved import Solved, average_within
from pairrank.solvers import em, newton, variational
from pairrank.solvers import prior as priors
from pairrank.solvers.prior import Prior, Widths
from pairrank.solvers.problem import Problem, Solution, filled

_Solver = Callable[[Problem, Prior, Floats], Solution]
# EM never leaves q = 1, so it starts just inside.
_EM_VALENCE = 0.95
# Odds beyond a billion to one come only from a likelihood that has no maximum.
_RUNAWAY = 21.0


def fit_latent(
    model: Model, games: Games, structure: Structure, prior: str | float | None, solver: str
) -> Fit:
    """Fit the parts that ``structure`` switches on."""
    network.require_played(games)
    group = network.finite_groups(games) if prior == "none" else network.groups(games)
    integrated = prior == "auto" or structure.by_type or structure.dynamic
    design = build(discounted(games) if integrated else games, structure)
    problem, beliefs = design.problem, None
    if integrated:
        beliefs = _integrate(problem, prior)
        solution, fitted_prior = beliefs.solution, beliefs.prior
    else:
        solution = _mode(problem, prior, em.maximise if solver == "em" else newton.maximise)
        fitted_prior = _fixed_prior(problem, prior)
    parameters = solution.parameters
    if prior == "none":
        _require_bounded(games, problem, parameters)
        scores = parameters[problem.layout.scores, None]
        scores -= average_within(scores, group)
    solved = Solved(
        games=games,
        structure=structure,
        design=design,
        prior=fitted_prior,
        parameters=parameters,
        anchors=group * (prior == "none"),
        beliefs=beliefs,
    )
    learned = {name: getattr(beliefs.widths, name) for name in _widths(problem)} if beliefs else {}
    return Fit.of(
        model,
        games,
        solved.estimates(),
        solved.errors,
        converged=solution.converged,
        iterations=solution.iterations,
        log_posterior=None if beliefs else solution.objective,
        learned={f"{name}_sd": float(width) for name, width in learned.items()},
        notes=network.describe_groups(games.entities, group),
    )


def _fixed_prior(problem: Problem, prior: str | float | None) -> Prior:
    if isinstance(prior, float):
        return priors.gaussian(problem, Widths(score=prior))
    if prior == "auto":
        return priors.gaussian(problem, Widths())
    return priors.flat(problem) if prior == "none" else priors.logistic(problem)


def _without_luck(problem: Problem, prior: str | float | None, solve: _Solver) -> Solution:
    """The fit with q = 1, which has one optimum. From q = 0.5 a solver can reach false ones."""
    plain = problem.without_valence() if filled(problem.layout.valence) else problem
    solution = solve(plain, _fixed_prior(plain, prior), plain.start())
    start = np.ones(problem.layout.size)
    start[problem.layout.linear] = solution.parameters[plain.layout.linear]
    start[problem.layout.draw] = solution.parameters[plain.layout.draw]
    return attrs.evolve(solution, parameters=start)


def _mode(problem: Problem, prior: str | float | None, solve: _Solver) -> Solution:
    plain = _without_luck(problem, prior, solve)
    if not filled(problem.layout.valence):
        return plain
    if solve is em.maximise:
        plain.parameters[problem.layout.valence] = _EM_VALENCE
    solution = solve(problem, _fixed_prior(problem, prior), plain.parameters)
    parameters = solution.parameters
    return attrs.evolve(
        solution,
        parameters=_mirrored(problem, parameters)
        if _upside_down(problem, parameters)
        else parameters,
        iterations=plain.iterations + solution.iterations,
    )


def _integrate(problem: Problem, prior: str | float | None) -> variational.Beliefs:
    widths, learned = Widths(), _widths(problem)
    if isinstance(prior, float):
        widths, learned = Widths(score=prior), learned[1:]
    start = _without_luck(problem, prior, partial(newton.maximise, last_step=0.5)).parameters
    beliefs = variational.fit(problem, start, widths, learned)
    if _upside_down(problem, beliefs.solution.parameters):
        start = _mirrored(problem, beliefs.solution.parameters)
        return variational.fit(problem, start, beliefs.widths, learned)
    return beliefs


def _widths(problem: Problem) -> tuple[str, ...]:
    """The widths of the prior that this problem has."""
    present = {
        "score": True,
        "deviation": filled(problem.layout.deviations),
        "drift": problem.gaps is not None,
    }
    return tuple(name for name in present if present[name])


def _upside_down(problem: Problem, parameters: Floats) -> bool:
    valence = parameters[problem.layout.valence]
    games = np.bincount(problem.type, problem.wins + problem.losses, problem.n_types)
    return bool(len(valence) and games @ valence < games.sum() / 2)


def _mirrored(problem: Problem, parameters: Floats) -> Floats:
    """(S, epsilon, q) and (-S, -epsilon, 1 - q) give the same probabilities."""
    mirrored = parameters.copy()
    mirrored[problem.layout.linear] *= -1
    mirrored[problem.layout.valence] = 1 - parameters[problem.layout.valence]
    return mirrored


def _require_bounded(games: Games, problem: Problem, parameters: Floats) -> None:
    layout = problem.layout
    if (
        np.abs(parameters).max() < _RUNAWAY / 3
        or np.abs(problem.forward(parameters)).max() < _RUNAWAY
    ):
        return
    furthest = int(np.abs(parameters[layout.linear]).argmax())
    if furthest < layout.scores.stop:
        what = f"the score of {games.entities[furthest]!r}"
    else:
        what = f"the advantage in {games.types[furthest - layout.advantage.start]!r}"
    raise FitError(f"Without a prior, {what} grows without limit. {network.NEEDS_A_PRIOR}")
