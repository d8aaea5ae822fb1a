"""Expectation propagation (Minka 2001), with learned widths.

Each row's likelihood is replaced by a normal *site* in its z. A round removes every site from the
posterior, which leaves its *cavity*, and chooses the site anew so that mean and variance match
those of the cavity times the true likelihood. For a cavity N(m, v), let Z(m) be the mean of the
likelihood under it, g = d log Z / dm and c = -d2 log Z / dm2. The new site has

    precision = c / (1 - c v)        shift = g + precision * (m + v g)

The means then come from one Newton step over all coefficients, which keeps overlapping terms from
overshooting together.
"""

from __future__ import annotations

import copy
from functools import cached_property

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats
from pairrank.likelihoods.base import Observed
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers.blocks import Block
from pairrank.solvers.hessian import Expansion, expand, weighted
from pairrank.solvers.marginals import Exact, Propagated, factorised_variance
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import Problem
from pairrank.solvers.widths import StepSizes, WidthGradient, log_hyperprior, width_gradient

_MAX_ROUNDS = 200
# Rounds that stall within this many standard errors have converged for every purpose.
_CLOSE_ENOUGH = 0.1
# The variances of the first rounds are too rough to learn widths from.
_FIRST_ROUNDS = 2
# The longest moves in one round: of a coefficient, and of a bounded value.
_LONGEST_MOVE = 2.5
_LONGEST_VALUE_MOVE = 0.15
# How far a site may widen or narrow its cavity. Luck makes the likelihood not log-concave.
_VARIANCE_RATIOS = (0.01, 4.0)
# Lopsided, heavily weighted games make sites swing. After so many idle rounds they slow down.
_PATIENCE = 12
_STRONGEST_DAMPING = 1 / 16


@attrs.define(eq=False)
class State:
    """All that a round reads and writes. A site is ``exp(shift * z - precision * z ** 2 / 2)``."""

    coefficients: Floats
    values: Floats
    log_widths: Floats
    precision: Floats
    shift: Floats
    messages: Floats
    received: Floats
    rounds: int = 0

    @classmethod
    def first(cls, problem: Problem, hypothesis: Hypothesis) -> State:
        """The prior, before any site."""
        design = problem.design
        prior = problem.prior
        return cls(
            np.zeros(design.n_columns) if prior.mean is None else prior.mean.copy(),
            problem.start(hypothesis),
            np.log(prior.widths),
            np.zeros(design.n_rows, design.dtype),
            np.zeros(design.n_rows, design.dtype),
            np.zeros(problem.graph.matrix.nnz if design.pairs is None else 0, design.dtype),
            np.zeros(design.n_columns),
        )

    def copy(self) -> State:
        """A state that can move without changing this one."""
        return copy.deepcopy(self)


@attrs.frozen(eq=False, kw_only=True)
class Approximation:
    """Where propagation stopped. ``log_evidence`` takes the likelihood's values as known.

    ``distance`` is the last round's longest move, in standard errors.
    """

    hypothesis: Hypothesis
    state: State
    expansion: Expansion
    variance: Floats
    width_gradient: WidthGradient
    log_evidence: float
    distance: float = np.inf
    converged: bool = False
    rounds: int = 0

    @property
    def unknowns(self) -> Floats:
        """The coefficients' means, then the likelihood's values."""
        return np.append(self.state.coefficients, self.state.values)

    @cached_property
    def forecast_variance(self) -> Floats:
        """Each coefficient's variance, such that a game's is their sum."""
        problem = self.expansion.problem
        if problem.design.pairs is None:
            return self._given_relatives()
        copies = np.maximum(problem.weight, 1)
        prior = self.expansion.prior
        return factorised_variance(problem.design, prior, self.state.precision, copies)

    def _given_relatives(self) -> Floats:
        """A parent and its child trade off, so each one's variance is taken given the other."""
        prior = self.expansion.prior
        variance = self.variance.copy()
        if prior.parent is not None:
            child = np.flatnonzero(prior.parent >= 0)
            received = np.maximum(self.state.received, 0)
            received += np.bincount(prior.parent[child], received[child], len(received))
            related = np.append(child, prior.parent[child])
            variance[related] = 1 / (prior.precision + received)[related]
        return variance


def propagate(
    problem: Problem,
    hypothesis: Hypothesis,
    state: State,
    tolerance: float,
    *,
    learn_widths: bool = True,
    moving: Bools | bool = True,
) -> Approximation:
    """Move ``state`` until no round moves it by more than ``tolerance`` standard errors.

    Of the likelihood's free values, only the ``moving`` do.
    """
    step_sizes = StepSizes(len(state.log_widths)) if learn_widths else None
    closest = np.inf
    progress_at = 0
    damping = 1.0
    for count in range(1, _MAX_ROUNDS + 1):
        found, distance = _round(problem, hypothesis, state, step_sizes, moving, damping)
        if distance < tolerance:
            break
        if distance < 0.9 * closest:
            closest = distance
            progress_at = count
        elif count - progress_at > _PATIENCE:
            if distance < _CLOSE_ENOUGH:
                break
            closest = np.inf
            progress_at = count
            damping = max(damping / 2, _STRONGEST_DAMPING)
    return attrs.evolve(found, converged=distance < max(tolerance, _CLOSE_ENOUGH), rounds=count)


def _round(
    problem: Problem,
    hypothesis: Hypothesis,
    state: State,
    step_sizes: StepSizes | None,
    moving: Bools | bool,
    damping: float,
) -> tuple[Approximation, float]:
    """Renew sites, means and widths. Also returns their longest move, in standard errors."""
    design = problem.design
    size = problem.n_columns
    prior: Prior = attrs.evolve(problem.prior, widths=np.exp(state.log_widths))
    # The prior's variance of z can be vast. A first round that takes it as zero is Newton's.
    for_variances = (
        prior if state.rounds else attrs.evolve(prior, scale=np.minimum(prior.scale, 1) * 1e-3)
    )
    marginals: Exact | Propagated
    if design.pairs is None:
        marginals = Propagated(problem.graph, for_variances, state.messages, state.received)
    else:
        marginals = Exact(design, for_variances, state.precision, np.maximum(problem.weight, 1))

    def visit(block: Block) -> tuple[Derivatives, Observed]:
        return _renew_sites(problem, state, marginals, block, damping)

    expansion = expand(problem, prior, hypothesis, state.coefficients, state.values, visit)
    marginals.finish()
    step, _ = expansion.step(state.values, 0.05 if design.is_large else 0.02, moving)
    step = shortened(problem, state, step)
    means = state.coefficients + step[:size]
    gradient_in_widths = width_gradient(prior, means, marginals.variance, marginals.with_previous)
    precision = np.append(1 / marginals.variance, np.diag(expansion.corner))
    distance = float(np.sqrt((step**2 * precision).max()))
    state.coefficients += damping * step[:size]
    state.values += damping * step[size:]
    state.rounds += 1
    if state.rounds <= _FIRST_ROUNDS:
        distance = np.inf
    elif step_sizes is not None:
        widening, moved = step_sizes.step(gradient_in_widths, prior)
        state.log_widths += damping * widening
        # Among very many games, a width's error barely moves anything else.
        distance = max(distance, moved / 4 if design.is_large else moved)
    gain = float((step * expansion.gradient).sum()) / 2
    found = Approximation(
        hypothesis=hypothesis,
        state=state,
        expansion=expansion,
        variance=marginals.variance,
        width_gradient=gradient_in_widths,
        distance=distance,
        log_evidence=expansion.value + gain + marginals.log_volume + log_hyperprior(prior),
    )
    return found, distance


def shortened(
    problem: Problem, state: State, step: Floats, longest: float = _LONGEST_VALUE_MOVE
) -> Floats:
    """A step that is not too long to trust, and keeps the values within their bounds."""
    size = problem.n_columns
    (low, high) = problem.bounds
    reach = np.abs(step[size:]) / np.where(np.isinf(high), _LONGEST_MOVE, longest)
    step = (step / reach.max(initial=1.0)).clip(-_LONGEST_MOVE, _LONGEST_MOVE)
    step[size:] = (state.values + step[size:]).clip(low, high) - state.values
    return np.asarray(step)


def _renew_sites(
    problem: Problem, state: State, marginals: Exact | Propagated, block: Block, damping: float
) -> tuple[Derivatives, Observed]:
    """Match moments in one block, and give the derivatives of the new sites at the means."""
    dtype = problem.design.dtype
    rows = block.rows
    observed, values = problem.in_rows(rows, state.values, dtype)
    precision = state.precision[rows]
    shift = state.shift[rows]
    # A heavy row is so many games with equal sites; a light one is a power of one game.
    weight = problem.weight[rows].astype(dtype)
    is_plain = bool((weight == 1).all())
    copies = weight if is_plain else np.maximum(weight, 1)
    power = None if is_plain or weight.min() >= 1 else weight / copies

    z = block.forward(state.coefficients, dtype)
    (variance, log_left) = marginals.cavity(block)
    if problem.likelihood.is_coupled:
        found = problem.likelihood.tilted(z, variance, power, observed, values)
        precision += damping * (found.curvature - precision)
        marginals.send(block, precision, copies)
        return weighted(found, copies), observed
    site_gradient = shift - precision * z
    offset = variance * site_gradient
    cavity = z - offset
    found = problem.likelihood.tilted(cavity, variance, power, observed, values)
    new_precision = found.curvature / (1 - found.curvature * variance).clip(*_VARIANCE_RATIOS)
    if not is_plain:
        # Many copies of an upset must not take more precision than their z has.
        least = (1 / _VARIANCE_RATIOS[1] - 1) / np.maximum(copies * variance, 1e-12)
        new_precision = np.maximum(new_precision, least)
    gradient = found.gradient + new_precision * (variance * found.gradient - offset)
    new_shift = gradient + new_precision * z
    if damping < 1:
        new_precision = precision + damping * (new_precision - precision)
        new_shift = shift + damping * (new_shift - shift)
    precision[:] = new_precision
    shift[:] = new_shift
    marginals.send(block, precision, copies)

    undiluted = 1 / np.maximum(1 - found.information * variance, _VARIANCE_RATIOS[0])
    sites = Derivatives(
        found.value + (offset * site_gradient - log_left) / 2,
        gradient,
        new_precision,
        undiluted * found.information,
        found.parameter_gradient,
        [undiluted * part for part in found.parameter_information],
        [undiluted * part for part in found.cross_information],
    )
    return sites if is_plain else weighted(sites, copies), observed
