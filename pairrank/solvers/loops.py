"""Correcting learned widths for the short loops that belief propagation does not see.

Where two coefficients share their games, as steady team-mates do, it credits the games with
pinning down both, and learns too narrow a prior. Random probes of the true covariance measure by
how much (Hutchinson 1989).
"""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers.climbing import PINNED, climb
from pairrank.solvers.covariance import random_signs
from pairrank.solvers.propagation import Approximation

# The probes add one part in this many to the variance of a learned width, at most.
_PROBES, _TOLERANCE = 8, 1e-2
_SHARES = (0.3, 1.1)
# A correction of less than this many standard errors needs no second look.
_SMALL = 1.5


def corrected(fit: Approximation, tolerance: float) -> Approximation:
    """The fit converged to this tolerance, with loops allowed for where they can matter."""
    problem, unknown = fit.expansion.problem, fit.slope.unknown
    is_plain = len(unknown) <= 1 and (unknown < PINNED).all()
    state, rounds = fit.state.copy(), 0
    for _ in range(2):
        if problem.design.pairs is None and not is_plain:
            state.loop_share = _true_share(fit)
        before = state.log_widths.copy()
        fit = climb(problem, fit.hypothesis, state, tolerance, fit.slope)
        rounds += fit.rounds
        moves = np.abs(state.log_widths - before) * np.sqrt(fit.slope.information)
        if is_plain or moves.max() < _SMALL:
            break
    return attrs.evolve(fit, rounds=rounds)


def _true_share(fit: Approximation) -> Floats:
    """For each width, the coefficients that the games pin down over those that they seem to."""
    expansion, prior = fit.expansion, fit.expansion.prior
    if expansion.coupling is None:
        observed = fit.state.precision * np.maximum(expansion.problem.weight, 1)
        expansion = attrs.evolve(expansion, rows=observed.astype(expansion.rows.dtype))
    size, root = len(prior.scale), np.sqrt(prior.precision)[:, None]
    probes = random_signs(np.random.default_rng(0), size, _PROBES)
    targets = np.zeros((len(expansion.gradient), _PROBES))
    targets[:size] = prior.from_innovations(root * probes)
    solved, is_positive = expansion.solve(targets, np.arange(len(targets)) >= size, _TOLERANCE)
    if not is_positive:
        return fit.state.loop_share
    pinned = 1 - (probes * root * prior.innovations(solved[:size])).mean(axis=1)
    found = np.bincount(prior.group + 1, pinned, len(prior.widths) + 1)[1:]
    return np.asarray(((found + 1) / (np.maximum(fit.slope.pinned, 0) + 1)).clip(*_SHARES))
