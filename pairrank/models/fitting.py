"""Fitting terms and a likelihood: the mode under fixed priors, or else the posterior."""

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
from pairrank.models import identification, network
from pairrank.models.assembly import Assembly, assemble
from pairrank.models.base import Model
from pairrank.models.estimates import Errors
from pairrank.models.fit import Fit
from pairrank.models.posterior import FittedTerm, Posterior
from pairrank.models.uncertainty import Uncertainty, group_means, standard_errors
from pairrank.solvers import em, newton
from pairrank.solvers.averaging import average, fine_tolerance
from pairrank.solvers.covariance import covariance
from pairrank.solvers.design import without_blas_threads
from pairrank.solvers.problem import Solution
from pairrank.solvers.propagation import State, propagate
from pairrank.terms.base import Coefficients, Term
from pairrank.terms.scores import Scores


@attrs.frozen(eq=False)
class _Inferred:
    """What a solver found, and ``details`` for the `Fit`."""

    mean: Floats
    variance: Floats | None
    values: Floats
    widths: dict[str, float]
    uncertainty: Callable[[], Uncertainty]
    details: dict[str, Any]


def fit_terms(
    model: Model,
    games: Games,
    terms: Sequence[Term],
    likelihood: Likelihood,
    *,
    integrated: bool,
    solver: str = "newton",
    widths: Mapping[str, float] | None = None,
) -> Fit:
    """Fit these terms. If ``integrated``, their coefficients are integrated out.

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
            inferred = _given_widths(assembly, widths)
        else:
            inferred = _integrated(assembly) if integrated else _mode(assembly, solver)
    prior = assembly.problem.prior
    is_flat = prior.logistic is None and not prior.precision.any()
    if is_flat:
        identification.require_bounded(assembly, inferred.mean)
    if free_scores:
        scores = inferred.mean[assembly.slices[terms.index(Scores("none"))], None]
        scores -= group_means(scores, group)[group]
    posterior = _posterior(assembly, inferred, games)

    @cache
    def errors() -> Errors:
        anchors = group * free_scores
        with without_blas_threads():
            return standard_errors(games, assembly, posterior, inferred.uncertainty(), anchors)

    if is_flat and any(map(lambda term, keys: term.effects(keys), terms, assembly.keys)):
        identification.require_determined(assembly, errors())
    if any(term.knows_names for term in terms):
        notes = network.describe_groups(games.entities, group) + notes
    notes += identification.collinear_notes(assembly)
    return Fit.of(model, games, posterior, errors, notes=notes, **inferred.details)


def _learned(terms: Sequence[Term], games: Games) -> list[Term]:
    learned = [found for term in terms if (found := term.learn(games)) is not None]
    if not learned:
        raise FitError("No term of this model can learn anything from these games.")
    name, count = Counter(term.name for term in learned).most_common(1)[0]
    if count > 1:
        raise SettingError(f"The model has {count} terms named {name!r}.")
    return learned


def _mode(assembly: Assembly, solver: str) -> _Inferred:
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
    uncertainty = partial(Uncertainty.of_mode, assembly, hypothesis, mode)
    details["log_posterior"] = mode.objective
    return _Inferred(mode.coefficients, None, mode.values, {}, uncertainty, details)


def _integrated(assembly: Assembly) -> _Inferred:
    problem = assembly.problem
    hypotheses = problem.likelihood.hypotheses(problem.parameters, integrated=True)
    averaged = average(problem, hypotheses)
    fit = averaged.chosen
    widths = dict(zip(assembly.widths, np.exp(fit.state.log_widths).tolist(), strict=True))
    details = {"converged": fit.converged, "iterations": averaged.rounds, "learned": dict(widths)}
    if len(hypotheses) > 1:
        details["p_luck"] = averaged.doubt
    uncertainty = partial(Uncertainty.of_average, averaged)
    state = fit.state
    return _Inferred(
        state.coefficients, fit.forecast_variance, state.values, widths, uncertainty, details
    )


def _given_widths(assembly: Assembly, widths: Mapping[str, float]) -> _Inferred:
    held = np.array([widths[name] for name in assembly.widths])
    problem = attrs.evolve(
        assembly.problem, prior=attrs.evolve(assembly.problem.prior, widths=held)
    )
    hypothesis = problem.likelihood.hypotheses(problem.parameters, integrated=True)[0]
    state = State.first(problem, hypothesis)
    fit = propagate(problem, hypothesis, state, fine_tolerance(problem), learn_widths=False)
    details = {"converged": fit.converged, "iterations": fit.rounds, "learned": dict(widths)}

    def uncertainty() -> Uncertainty:
        found = covariance(fit.expansion, np.arange(len(fit.unknowns)) >= problem.n_columns)
        return Uncertainty(found, np.diag(fit.expansion.corner) ** -0.5 * fit.expansion.free)

    return _Inferred(
        state.coefficients, fit.forecast_variance, state.values, dict(widths), uncertainty, details
    )


def _posterior(assembly: Assembly, inferred: _Inferred, games: Games) -> Posterior:
    problem, terms = assembly.problem, []
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        variance = None if inferred.variance is None else inferred.variance[part]
        known = Coefficients(keys, inferred.mean[part], variance, inferred.widths)
        terms.append(FittedTerm.of(term, known, games))
    parts = zip(problem.parameters, problem.slices, strict=True)
    values = {parameter.name: inferred.values[part] for parameter, part in parts}
    return Posterior(terms, problem.likelihood, problem.parameters, values)
