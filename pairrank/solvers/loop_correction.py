"""Correcting learned widths for the short loops that belief propagation does not see.

Where two coefficients share their games, as steady team-mates do, it credits the games with
pinning down both, and learns too narrow a prior. Random probes of the true covariance measure by
how much (Hutchinson 1989), for the prior's precision P, the curvature H and random signs e:

    effective degrees of freedom = trace(I - P H^-1) = E[e' e - e' P^(1/2) H^-1 P^(1/2) e]

The widths take one step, and no more: the sites still come of belief
propagation, and where the evidence is flat, following the mixed gradient would lead anywhere.
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.solvers.covariance import random_signs
from pairrank.solvers.expectation_propagation import Approximation
from pairrank.solvers.profile_ascent import LITTLE_SHRINKAGE, ascend_profile

# The probes add one part in this many to the variance of a learned width, at most.
_PROBES = 8
_TOLERANCE = 1e-2
_LONGEST_STEP = 0.3


def corrected(fit: Approximation, tolerance: float) -> Approximation:
    """The fit converged to this tolerance, with loops allowed for where they can matter."""
    problem = fit.expansion.problem
    widths = fit.width_gradient
    state = fit.state
    if len(widths.shrinkage) <= 1 and (widths.shrinkage < LITTLE_SHRINKAGE).all():
        if fit.distance < tolerance:
            return fit
        return ascend_profile(problem, fit.hypothesis, state, tolerance, widths)
    overcount = np.maximum(widths.effective_df - _exact_effective_df(fit), 0)
    state = state.copy()
    step = np.minimum(overcount / widths.information, _LONGEST_STEP)
    if len(step) == 1 and step[0] > 0:
        # A lone width has no ridge to wander along, so its true curvature can be trusted.
        trial = state.copy()
        nudge = min(2 * widths.information[0] ** -0.5, _LONGEST_STEP)
        trial.log_widths += nudge
        there = ascend_profile(
            problem, fit.hypothesis, trial, tolerance, widths, learn_widths=False
        ).width_gradient
        curvature = np.maximum((widths.gradient - there.gradient) / nudge, widths.information / 8)
        step = np.minimum(overcount / curvature, _LONGEST_STEP) - nudge
        state = trial
    state.log_widths += step
    return ascend_profile(problem, fit.hypothesis, state, tolerance, widths, learn_widths=False)


def _exact_effective_df(fit: Approximation) -> Floats:
    """For each width, the number of coefficients that the games pin down."""
    expansion = fit.expansion
    prior = fit.expansion.prior
    if expansion.coupling is None:
        observed = fit.state.precision * np.maximum(expansion.problem.weight, 1)
        expansion = attrs.evolve(
            expansion, row_information=observed.astype(expansion.row_information.dtype)
        )
    size = len(prior.scale)
    root = np.sqrt(prior.precision)[:, None]
    probes = random_signs(np.random.default_rng(0), size, _PROBES)
    targets = np.zeros((len(expansion.gradient), _PROBES))
    targets[:size] = prior.from_innovations(root * probes)
    solved, is_positive = expansion.solve(targets, np.arange(len(targets)) >= size, _TOLERANCE)
    if not is_positive:
        return fit.width_gradient.effective_df
    effective_df = 1 - (probes * root * prior.innovations(solved[:size])).mean(axis=1)
    return np.asarray(np.bincount(prior.group + 1, effective_df, len(prior.widths) + 1)[1:])
