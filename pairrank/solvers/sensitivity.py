"""What is not known of the widths and the hypotheses, as covariance of the unknowns.

By the law of total variance over the log widths and hypotheses t (Kass and Steffey 1989):

    Var(x) = E[Var(x | t)] + Var(E[x | t])

The first part inflates each variance, and the second adds directions that all the unknowns share.
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.solvers.expectation_propagation import Approximation
from pairrank.solvers.model_averaging import ModelAverage, fine_tolerance
from pairrank.solvers.profile_ascent import ascend_profile

# A width is nudged by about its standard error, unless the effect is bound to be below this.
_NEGLIGIBLE = 0.002
_LONGEST_NUDGE = 0.3
# The posterior of a log width is no wider than this on its upper side, where the prior falls fast.
_WIDEST_SD = 0.5
# Bounded values can offset a width along a ridge that is flat at the mode, but ends at their bound
# on one side and their prior on the other. It is about this long.
_RIDGE_SD = 0.11
_NUDGED_TOLERANCE = 0.05
_UNLIKELY = 1e-5
# All scores share the error of their scale, so under its mean a fit's intervals would too often
# all be short at once. Variances are at least this quantile over the hypotheses.
_CAUTIOUS = 0.8
_PLAUSIBLE = 0.99


@attrs.frozen(eq=False)
class Sensitivity:
    """Each coefficient's variance grows by ``inflation``; ``factor @ factor.T`` is added.

    ``furthest`` is how far the unknowns move under the widest hypothesis that is still plausible.
    """

    inflation: Floats
    factor: Floats
    furthest: Floats | None = None


def sensitivity(averaged: ModelAverage) -> Sensitivity:
    """The posterior's mean squared distance from the reported fit, beyond that fit's own."""
    chosen = averaged.chosen
    reference = averaged.reference
    widths = _of_widths(chosen)
    mixture = [component for component in averaged.components if component.probability > _UNLIKELY]
    probabilities = np.array([component.probability for component in mixture])
    ratios = np.array([component.variance / reference.variance for component in mixture])
    order = np.argsort(ratios.mean(axis=1))
    cautious, widest = order[probabilities[order].cumsum().searchsorted([_CAUTIOUS, _PLAUSIBLE])]
    inflation = np.maximum(probabilities @ ratios, ratios[cautious])
    columns = [widths.factor]
    for component in mixture:
        shift = component.unknowns - reference.unknowns
        columns.append(np.sqrt(component.probability) * np.column_stack([shift, component.factor]))
    factor = _condensed(np.hstack(columns), chosen.variance)
    furthest = mixture[widest].unknowns - reference.unknowns
    return Sensitivity(inflation * widths.inflation, factor, furthest)


def _condensed(factor: Floats, variance: Floats) -> Floats:
    """Fewer columns with the same covariance, since the grid's shifts all point one way."""
    scale = np.append(variance, np.full(len(factor) - len(variance), 1e-4)) ** -0.5
    scaled = factor * scale[:, None]
    values, vectors = np.linalg.eigh(scaled.T @ scaled)
    return np.asarray(factor @ vectors[:, values > 1e-6])


def _of_widths(fit: Approximation) -> Sensitivity:
    """Laplace's method in the log widths, by refitting with each of them nudged."""
    problem = fit.expansion.problem
    here = fit.width_gradient
    nudges = np.minimum(here.information**-0.5, _LONGEST_NUDGE)
    groups = np.flatnonzero(nudges * here.shrinkage > _NEGLIGIBLE)
    if not len(groups):
        return Sensitivity(np.ones(len(fit.variance)), np.zeros((len(fit.unknowns), 0)))
    hessian = []
    means = []
    variances = []
    for group in groups:
        state = fit.state.copy()
        nudge = nudges[group]
        state.log_widths[group] += nudge
        tolerance = min(10 * fine_tolerance(problem), _NUDGED_TOLERANCE)
        moved = ascend_profile(
            problem, fit.hypothesis, state, tolerance, fit.width_gradient, learn_widths=False
        )
        hessian.append((here.gradient - moved.width_gradient.gradient)[groups] / nudge)
        means.append((moved.unknowns - fit.unknowns) / nudge)
        variances.append(np.log(moved.variance / fit.variance) / nudge)
    values, vectors = np.linalg.eigh((np.array(hessian) + np.array(hessian).T) / 2)
    widest = _WIDEST_SD
    if (fit.expansion.free & np.isfinite(problem.bounds[1])).any():
        widest = float(np.clip(1.5 * nudges[groups].max(), _RIDGE_SD, _WIDEST_SD))
    root = vectors / np.sqrt(np.maximum(values, widest**-2))
    log_spread = ((np.array(variances).T @ root) ** 2).sum(axis=1)
    return Sensitivity(np.exp(log_spread / 2), np.array(means).T @ root)
