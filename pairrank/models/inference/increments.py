"""Adding a few games to a posterior, with that posterior as their prior.

Only the coefficients that the games touch move. Widths and the likelihood's values stay.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.games import Games
from pairrank.likelihoods.base import Hypothesis, ParameterPrior
from pairrank.models.inference.assembly import Assembly, assemble
from pairrank.models.posterior.estimates import Estimates, StandardErrors
from pairrank.models.posterior.keyed import FittedTerm, Posterior
from pairrank.solvers import newton
from pairrank.solvers.expectation_propagation import State, propagate
from pairrank.solvers.model_averaging import fine_tolerance
from pairrank.solvers.prior import FIXED, Prior
from pairrank.terms.base import Coefficients, EntityTerm, Term
from pairrank.terms.context import Advantage
from pairrank.terms.scores import Scores

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# The variance of a coefficient that is taken as known.
_KNOWN = 1e-8
# A newcomer's squared error exceeds its variance as the others' do, up to this ratio.
_MOST_INFLATED = 1.5


def is_mode(posterior: Posterior) -> bool:
    """Whether its forecasts take the coefficients as known."""
    return any(fitted.coefficients.variance is None for fitted in posterior.terms)


def with_variances(fit: Fit) -> Posterior:
    """The fit's posterior. A mode gets its standard errors as variances."""
    if not is_mode(fit.posterior):
        return fit.posterior
    errors, terms = fit.errors, []
    for fitted in fit.posterior.terms:
        term, known = fitted.term, fitted.coefficients
        se = errors.advantage if isinstance(term, Advantage) else errors.effects.get(term.name)
        variance = np.zeros(len(known.keys)) if se is None else np.nan_to_num(se) ** 2
        if isinstance(term, Scores):
            variance = _from_usual_opponent(errors, fit.record[0].sum(axis=1))
        known = attrs.evolve(known, variance=variance)
        terms.append(attrs.evolve(fitted, coefficients=known))
    return attrs.evolve(fit.posterior, terms=terms)


def _from_usual_opponent(errors: StandardErrors, games: Floats) -> Floats:
    """The variance of each score's lead. No game feels what moves all who play it together."""
    share, variance = games / games.sum(), errors.score**2
    if errors.covariance is not None:
        with_usual = errors.covariance @ share
    elif errors.factor is not None:
        with_usual = errors.factor @ (share @ errors.factor)
    else:
        return variance
    return np.asarray(np.maximum(variance - 2 * with_usual + share @ with_usual, variance / 100))


def without_variances(posterior: Posterior) -> Posterior:
    """The inverse of `with_variances`, for a mode."""
    terms = [
        attrs.evolve(fitted, coefficients=attrs.evolve(fitted.coefficients, variance=None))
        for fitted in posterior.terms
    ]
    return attrs.evolve(posterior, terms=terms)


def incremented(
    posterior: Posterior, terms: Sequence[Term], games: Games, *, mode: bool
) -> tuple[Posterior, bool]:
    """The posterior after these games, and whether it converged.

    ``terms`` are the posterior's own, brought up to date. The games have all the fit's types.
    """
    assembly = assemble(games, terms, posterior.likelihood, integrated=not mode)
    problem = attrs.evolve(assembly.problem, prior=_prior(posterior, assembly))
    held = Hypothesis(
        "held", [ParameterPrior(posterior.values[p.name]) for p in problem.parameters]
    )
    state = State.first(problem, held)
    if mode:
        found = newton.maximise(problem, held, state.coefficients, state.values)
        mean, converged = found.coefficients, found.converged
        at = newton.expansion_at(problem, held, np.append(mean, state.values), expected=True)
        variance = at.chains.variance
    else:
        fit = propagate(problem, held, state, fine_tolerance(problem), learn_widths=False)
        mean, variance, converged = state.coefficients, fit.forecast_variance, fit.converged
    parts = zip(posterior.terms, terms, assembly.keys, assembly.slices, strict=True)
    merged = [_merged(old, term, keys, mean[at], variance[at]) for old, term, keys, at in parts]
    return attrs.evolve(posterior, terms=merged), converged


def _prior(posterior: Posterior, assembly: Assembly) -> Prior:
    """What is believed of each key. A new key, and a chain's next step, keep the term's prior."""
    own, means, variances, is_known = assembly.problem.prior, [], [], []
    widths = {n: w for f in posterior.terms for n, w in f.coefficients.widths.items()}
    own = attrs.evolve(own, widths=np.array([widths[name] for name in assembly.widths], float))
    for fitted, keys in zip(posterior.terms, assembly.keys, strict=True):
        mean, variance = fitted.term.look_up(keys, fitted.coefficients)
        means.append(mean)
        variances.append(np.maximum(variance, _KNOWN))
        is_known.append(fitted.term.locate(keys, fitted.coefficients).index >= 0)
    replaced = np.concatenate(is_known) & (True if own.retention is None else own.retention == 0)
    with np.errstate(divide="ignore"):
        scale = np.sqrt(np.where(replaced, np.concatenate(variances), 1 / own.precision))
    return Prior(
        scale=scale,
        group=np.full(len(scale), FIXED),
        widths=np.zeros(0),
        usual=np.zeros(0),
        retention=own.retention,
        logistic=None if own.logistic is None else own.logistic & ~replaced,
        mean=np.concatenate(means),
    )


def _merged(
    fitted: FittedTerm, term: Term, keys: pd.Index[Any], mean: Floats, variance: Floats
) -> FittedTerm:
    old = fitted.coefficients
    if not len(keys) or old.variance is None:
        return attrs.evolve(fitted, term=term)
    place = old.keys.get_indexer(keys)
    is_new = place < 0
    place[is_new] = len(old.keys) + np.arange(is_new.sum())
    all_keys = old.keys.append(keys[is_new]) if is_new.any() else old.keys
    values = np.hstack([[old.mean, old.variance], np.zeros((2, is_new.sum()))])
    values[:, place] = mean, variance
    if is_new.any() and isinstance(term, EntityTerm):
        all_keys, order = all_keys.sort_values(return_indexer=True)
        values = values[:, order]
    return FittedTerm(
        term, Coefficients(all_keys, values[0], values[1], old.widths), fitted.typical
    )


def carried_errors(fit: Fit, before: Posterior, after: Posterior, new: Fit) -> StandardErrors:
    """The fit's errors, changed by as much as the posterior's variances have."""
    errors, place = fit.errors, pd.Index(fit.entities).get_indexer(pd.Index(new.entities))
    old, now = (
        one.estimates
        if posterior is one.posterior
        else Estimates.of(posterior, one.entities, one.types, one.kinds)
        for one, posterior in ((fit, before), (new, after))
    )
    se = _changed(errors.score, old.variance, now.variance, place)
    found: dict[str, Any] = {"score": se, "effects": _effects(errors.effects, before, after)}
    if errors.type_score is not None:
        found["type_score"] = _changed(
            errors.type_score, old.type_variance, now.type_variance, place
        )
    if errors.history is not None and old.history is not None and now.history is not None:
        owner = pd.Index(new.entities).get_indexer(pd.Index(fit.entities))[old.history.owner]
        earlier, later = (
            pd.Index((entity.astype(np.int64) << 32) + days.view(np.int64))
            for entity, days in ((owner, old.history.date), (now.history.owner, now.history.date))
        )
        row = earlier.get_indexer(later)
        found["history"] = np.where(row >= 0, errors.history[row], se[now.history.owner])
    # New games shrink a score's covariances as much as its variance. New doubt is each one's own.
    kept = np.minimum(se / np.maximum(errors.score[place], 1e-300), 1) ** 2 * (place >= 0)
    if errors.covariance is not None:
        found["covariance"] = errors.covariance[np.ix_(place, place)] * np.outer(kept, kept)
        np.fill_diagonal(found["covariance"], se**2)
    if errors.factor is not None:
        found["factor"] = errors.factor[place] * kept[:, None]
    return attrs.evolve(errors, **found)


def _changed(se: Any, before: Any, after: Any, place: Any) -> Floats:
    """An error holds more than the variance: what the entity shares with others. That stays."""
    shared, ratio = se**2 - before, se**2 / np.maximum(before, 1e-300)
    usual = np.median(ratio, axis=0).clip(1, _MOST_INFLATED) - 1
    shared, ratio = shared[place], ratio[place]
    shared[place < 0] = np.maximum(np.median(shared, axis=0), usual * after[place < 0])
    return np.asarray(np.sqrt(np.where(shared >= 0, after + shared, after * ratio)))


def _effects(
    errors: Mapping[str, Floats], before: Posterior, after: Posterior
) -> dict[str, Floats]:
    found = {}
    for old, now in zip(before.terms, after.terms, strict=True):
        if (se := errors.get(now.term.name)) is not None and len(se):
            was, known = old.coefficients, now.coefficients
            place = was.keys.get_indexer(known.keys)
            found[now.term.name] = _changed(se, was.variance, known.variance, place)
    return found
