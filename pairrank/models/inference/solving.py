"""Solving for terms and a likelihood: the mode under fixed priors, or else the posterior."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import FitError, SettingError
from pairrank.games import Games
from pairrank.likelihoods.base import is_of_outcomes
from pairrank.models.inference import identification, network
from pairrank.models.inference.assembly import Assembly, assemble, own_scores
from pairrank.models.inference.hyperparameters import tune
from pairrank.models.inference.standard_errors import FullCovariance, group_means, standard_errors
from pairrank.models.inference.widening import widened
from pairrank.models.posterior.estimates import Estimates, StandardErrors
from pairrank.models.posterior.keyed import FittedTerm, Posterior
from pairrank.models.spec import Spec
from pairrank.solvers import em, newton
from pairrank.solvers.covariance import covariance
from pairrank.solvers.design import without_blas_threads
from pairrank.solvers.expectation_propagation import State, propagate
from pairrank.solvers.model_averaging import average, fine_tolerance
from pairrank.solvers.prior import FIXED
from pairrank.solvers.problem import Solution
from pairrank.terms.base import Coefficients, Term

# A hyperparameter that is known this well moves no interval. None is in more doubt than this.
_NEGLIGIBLE_SE = 0.12
_WIDEST_SE = 1.0


@attrs.frozen(eq=False)
class Inference:
    """A posterior, its ``errors`` once they are asked for, and ``notes`` that warn of its limits.

    ``details`` are the fields of a `Fit` that say how the solver fared. ``drifts`` names the
    widths of steps in time.
    """

    posterior: Posterior
    errors: Callable[[], StandardErrors]
    notes: list[str]
    details: dict[str, Any]
    drifts: list[str]


@attrs.frozen(eq=False)
class _Solved:
    """What a solver found, and ``details`` for the `Fit`."""

    mean: Floats
    variance: Floats | None
    values: Floats
    widths: dict[str, float]
    full_covariance: Callable[[], FullCovariance]
    details: dict[str, Any]


def infer(games: Games, spec: Spec) -> Inference:
    """The posterior of a model.

    1. The terms and the likelihood learn what they must keep of the games.
    2. Any hyperparameters, and with them the widths, are learned by a filter.
    3. A solver finds the mode, or the posterior with the widths that are still unknown.
    """
    network.require_played(games)
    notes = [note for part in (spec.likelihood, *spec.terms) for note in part.notes(games)]
    likelihood = spec.likelihood.learn(games)
    terms = _learned(spec.terms, games)
    if spec.solver == "em" and likelihood.is_coupled:
        raise SettingError("The EM solver cannot take finishing orders. Leave out --solver.")
    learned = attrs.evolve(spec, terms=terms, likelihood=likelihood)
    if spec.integrated and any(part.hyperparameters() for part in (likelihood, *terms)):
        found = _with_hyperparameters(games, learned)
    else:
        found = _solve(games, learned)
    return attrs.evolve(found, notes=found.notes + notes)


def _with_hyperparameters(games: Games, spec: Spec) -> Inference:
    tuned = tune(games, spec.terms, spec.likelihood)
    likelihood = tuned.likelihood

    def at(values: Mapping[str, float]) -> Spec:
        terms = [term.with_hyperparameters(values, games) for term in spec.terms]
        return attrs.evolve(spec, terms=terms, likelihood=likelihood)

    hypotheses = likelihood.hypotheses(likelihood.parameters(games), integrated=True)
    if len(hypotheses) > 1 or likelihood.is_coupled or any(t.voter_slopes for t in spec.terms):
        # The filter knows nothing of luck, whole events or voters, which all change the widths.
        return _solve(games, at(tuned.values))
    found = _solve(games, at(tuned.values), tuned.widths)

    def estimates(one: Inference) -> Estimates:
        return Estimates.of(one.posterior, games.entities, games.types, games.kinds)

    @cache
    def errors() -> StandardErrors:
        se = {name: min(se, _WIDEST_SE) for name, se in tuned.se.items() if se > _NEGLIGIBLE_SE}
        widest = found
        nudged = []
        for name in filter(se.__contains__, found.drifts):
            # The root mean square of a log-normal drift lies its log's variance above the estimate.
            widths = tuned.widths | {name: tuned.widths[name] * math.exp(se[name] ** 2)}
            widest = _solve(games, at(tuned.values), widths)
            nudged.append((estimates(widest), 1 / se[name]))
        for term in spec.terms:
            if (name := next(iter(term.hyperparameters()), "")) in se:
                values = tuned.values | {name: tuned.values[name] + se[name]}
                nudged.append((estimates(_solve(games, at(values), tuned.widths)), 1.0))
        declared = spec.likelihood.hyperparameters().items()
        scale_se = math.hypot(*(tuned.se[name] for name, one in declared if one.rescales))
        return widened(widest.errors(), estimates(found), nudged, scale_se)

    return attrs.evolve(found, errors=errors)


def _solve(games: Games, spec: Spec, widths: Mapping[str, float] | None = None) -> Inference:
    """For a model that has learned all else. ``widths`` are given if they are known too."""
    assembly = assemble(games, spec.terms, spec.likelihood, integrated=spec.integrated)
    prior = assembly.problem.prior
    own = own_scores(games, assembly.terms, assembly.keys)
    free_scores = own is not None and bool(prior.is_flat[assembly.slices[own]].all())
    needs_circles = free_scores and (games.ordered or is_of_outcomes(assembly.problem.observed))
    group = network.finite_groups(games) if needs_circles else network.groups(games)
    with without_blas_threads():
        if widths is not None:
            solved = _given_widths(assembly, widths)
        else:
            solved = _integrated(assembly) if spec.integrated else _mode(assembly, spec.solver)
    if prior.is_flat.all():
        identification.require_bounded(assembly, solved.mean)
    if own is not None and free_scores:
        scores = solved.mean[assembly.slices[own], None]
        scores -= group_means(scores, group)[group]
    posterior = _posterior(assembly, solved, games)

    @cache
    def errors() -> StandardErrors:
        peers = (term.peers(games) for term in spec.terms)
        anchors = next((found for found in peers if found is not None), group * free_scores)
        with without_blas_threads():
            return standard_errors(games, assembly, posterior, solved.full_covariance(), anchors)

    pairs = zip(assembly.terms, assembly.keys, strict=True)
    if prior.is_flat.all() and any(term.effects(keys) for term, keys in pairs):
        identification.require_determined(assembly, errors())
    notes = identification.collinear_notes(assembly)
    for parameter in posterior.parameters:
        notes += spec.likelihood.cautions(parameter, posterior.values[parameter.name])
    if any(term.knows_names for term in spec.terms):
        notes = network.describe_groups(games.entities, group) + notes
    steps: Any = [] if prior.retention is None else np.unique(prior.group[prior.retention > 0])
    drifts = [assembly.widths[place] for place in steps if place != FIXED]
    details = solved.details | {"learned": _reported(posterior, solved, spec)}
    return Inference(posterior, errors, notes, details, drifts)


def _reported(posterior: Posterior, solved: _Solved, spec: Spec) -> dict[str, float]:
    """`Fit.learned`: the widths, what each part reports, and parameters that all games share."""
    learned = dict(solved.widths)
    for fitted in posterior.terms if spec.integrated else ():
        fitted.term.report(learned)
    posterior.likelihood.report(learned)
    shared = [parameter.name for parameter in posterior.parameters if parameter.by == "all"]
    return learned | {name: float(posterior.values[name][0]) for name in shared}


def _learned(terms: Sequence[Term], games: Games) -> list[Term]:
    learned = [found for term in terms if (found := term.learn(games)) is not None]
    if not learned:
        raise FitError("No term of this model can learn anything from these games.")
    name, count = Counter(term.name for term in learned).most_common(1)[0]
    if count > 1:
        raise SettingError(f"The model has {count} terms named {name!r}.")
    return learned


def _mode(assembly: Assembly, solver: str) -> _Solved:
    problem = assembly.problem
    iterations = 0
    maximise = partial(em.maximise, parts=assembly.slices) if solver == "em" else newton.maximise
    hypotheses = problem.likelihood.hypotheses(problem.parameters, integrated=False)
    mode = Solution(np.zeros(problem.n_columns), problem.start(hypotheses[0]), 0.0, False, 0)
    for hypothesis in hypotheses:
        start = problem.start(hypothesis, mode.values)
        mode = maximise(problem, hypothesis, mode.coefficients, start)
        iterations += mode.iterations
    values = [mode.values[part] for part in problem.slices]
    if turned := problem.likelihood.mirrored(problem.observed, problem.weight, values):
        mode = attrs.evolve(mode, coefficients=-mode.coefficients, values=np.concatenate(turned))
    details: dict[str, Any] = {"converged": mode.converged, "iterations": iterations}
    full_covariance = partial(FullCovariance.of_mode, assembly, hypothesis, mode)
    details["log_posterior"] = mode.objective
    return _Solved(mode.coefficients, None, mode.values, {}, full_covariance, details)


def _integrated(assembly: Assembly) -> _Solved:
    problem = assembly.problem
    hypotheses = problem.likelihood.hypotheses(problem.parameters, integrated=True)
    averaged = average(problem, hypotheses)
    fit = averaged.chosen
    widths = dict(zip(assembly.widths, np.exp(fit.state.log_widths).tolist(), strict=True))
    details: dict[str, Any] = {"converged": fit.converged, "iterations": averaged.rounds}
    if len(hypotheses) > 1:
        details["p_luck"] = averaged.p_alternatives
    full_covariance = partial(FullCovariance.of_average, averaged)
    state = fit.state
    return _Solved(
        state.coefficients, fit.forecast_variance, state.values, widths, full_covariance, details
    )


def _given_widths(assembly: Assembly, widths: Mapping[str, float]) -> _Solved:
    held = np.array([widths[name] for name in assembly.widths])
    problem = attrs.evolve(
        assembly.problem, prior=attrs.evolve(assembly.problem.prior, widths=held)
    )
    hypothesis = problem.likelihood.hypotheses(problem.parameters, integrated=True)[0]
    state = State.first(problem, hypothesis)
    fit = propagate(problem, hypothesis, state, fine_tolerance(problem), learn_widths=False)
    details = {"converged": fit.converged, "iterations": fit.rounds}

    def full_covariance() -> FullCovariance:
        found = covariance(fit.expansion, np.arange(len(fit.unknowns)) >= problem.n_columns)
        return FullCovariance(found, np.diag(fit.expansion.corner) ** -0.5 * fit.expansion.free)

    return _Solved(
        state.coefficients,
        fit.forecast_variance,
        state.values,
        dict(widths),
        full_covariance,
        details,
    )


def _posterior(assembly: Assembly, solved: _Solved, games: Games) -> Posterior:
    problem = assembly.problem
    terms = []
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        variance = None if solved.variance is None else solved.variance[part]
        known = Coefficients(keys, solved.mean[part], variance, solved.widths)
        terms.append(FittedTerm.of(term, known, games))
    parts = zip(problem.parameters, problem.slices, strict=True)
    values = {parameter.name: solved.values[part] for parameter, part in parts}
    return Posterior(terms, problem.likelihood, problem.parameters, values)
