"""Solving for terms and a likelihood: the mode under fixed priors, or else the posterior."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import Any

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import FitError, SettingError
from pairrank.games import Games
from pairrank.likelihoods.base import Likelihood
from pairrank.models.inference import identification, network
from pairrank.models.inference.assembly import Assembly, assemble
from pairrank.models.inference.standard_errors import FullCovariance, group_means, standard_errors
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.posterior.keyed import FittedTerm, Posterior
from pairrank.solvers import em, newton
from pairrank.solvers.covariance import covariance
from pairrank.solvers.design import without_blas_threads
from pairrank.solvers.expectation_propagation import State, propagate
from pairrank.solvers.model_averaging import average, fine_tolerance
from pairrank.solvers.problem import Solution
from pairrank.terms.base import Coefficients, Term
from pairrank.terms.scores import Scores


@attrs.frozen(eq=False)
class Inference:
    """A posterior, its ``errors`` once they are asked for, and ``notes`` that warn of its limits.

    ``details`` are the fields of a `Fit` that say how the solver fared.
    """

    posterior: Posterior
    errors: Callable[[], StandardErrors]
    notes: list[str]
    details: dict[str, Any]


@attrs.frozen(eq=False)
class _Solved:
    """What a solver found, and ``details`` for the `Fit`."""

    mean: Floats
    variance: Floats | None
    values: Floats
    widths: dict[str, float]
    full_covariance: Callable[[], FullCovariance]
    details: dict[str, Any]


def infer(
    games: Games,
    terms: Sequence[Term],
    likelihood: Likelihood,
    *,
    integrated: bool,
    solver: str = "newton",
    widths: Mapping[str, float] | None = None,
) -> Inference:
    """The posterior of these terms. If ``integrated``, their coefficients are integrated out.

    The priors' widths are then learned, unless these ``widths`` were learned some other way.
    """
    network.require_played(games)
    notes = [note for term in terms for note in term.notes(games)]
    terms = _learned(terms, games)
    free_scores = Scores("none") in terms
    group = network.finite_groups(games) if free_scores else network.groups(games)
    assembly = assemble(games, terms, likelihood, integrated=integrated)
    with without_blas_threads():
        if widths is not None:
            solved = _given_widths(assembly, widths)
        else:
            solved = _integrated(assembly) if integrated else _mode(assembly, solver)
    prior = assembly.problem.prior
    is_flat = prior.logistic is None and not prior.precision.any()
    if is_flat:
        identification.require_bounded(assembly, solved.mean)
    if free_scores:
        scores = solved.mean[assembly.slices[terms.index(Scores("none"))], None]
        scores -= group_means(scores, group)[group]
    posterior = _posterior(assembly, solved, games)

    @cache
    def errors() -> StandardErrors:
        anchors = group * free_scores
        with without_blas_threads():
            return standard_errors(games, assembly, posterior, solved.full_covariance(), anchors)

    if is_flat and any(map(lambda term, keys: term.effects(keys), terms, assembly.keys)):
        identification.require_determined(assembly, errors())
    if any(term.knows_names for term in terms):
        notes = network.describe_groups(games.entities, group) + notes
    notes += identification.collinear_notes(assembly)
    return Inference(posterior, errors, notes, solved.details)


def _learned(terms: Sequence[Term], games: Games) -> list[Term]:
    learned = [found for term in terms if (found := term.learn(games)) is not None]
    if not learned:
        raise FitError("No term of this model can learn anything from these games.")
    name, count = Counter(term.name for term in learned).most_common(1)[0]
    if count > 1:
        raise SettingError(f"The model has {count} terms named {name!r}.")
    return learned


def _mode(assembly: Assembly, solver: str) -> _Solved:
    problem, iterations = assembly.problem, 0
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
    details = {"converged": fit.converged, "iterations": averaged.rounds, "learned": dict(widths)}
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
    details = {"converged": fit.converged, "iterations": fit.rounds, "learned": dict(widths)}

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
    problem, terms = assembly.problem, []
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        variance = None if solved.variance is None else solved.variance[part]
        known = Coefficients(keys, solved.mean[part], variance, solved.widths)
        terms.append(FittedTerm.of(term, known, games))
    parts = zip(problem.parameters, problem.slices, strict=True)
    values = {parameter.name: solved.values[part] for parameter, part in parts}
    return Posterior(terms, problem.likelihood, problem.parameters, values)
