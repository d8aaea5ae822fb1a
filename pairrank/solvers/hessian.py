"""The log posterior to second order: its gradient, and products with minus its Hessian."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from scipy import linalg

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.likelihoods.base import Observed
from pairrank.likelihoods.derivatives import Coupling, Derivatives
from pairrank.likelihoods.parameters import Hypothesis
from pairrank.solvers import conjugate_gradients
from pairrank.solvers.blocks import Block
from pairrank.solvers.prior import ChainPrecision, Prior
from pairrank.solvers.problem import Problem

# Keeps the curvature invertible along directions that no game and no prior pins down.
_RIDGE = 1e-9
#: Gives a block's derivatives, weights included, and what its rows observed.
Visit = Callable[[Block], tuple[Derivatives, Observed]]


@attrs.frozen(eq=False, kw_only=True)
class Expansion:
    """The log posterior's ``value`` and ``gradient`` at a point, and minus its Hessian::

        [[X' W X + the prior's precision + diag(prior_curvature),  border],
         [border',                                                 corner]]

    W is ``diag(row_information)``, or the ``coupling`` of rows that depend on each other, and
    ``gram_diagonal`` is the diagonal of X' W X. ``prior_curvature`` is the logistic prior's, with a
    ridge. ``border`` and ``corner`` belong to the likelihood's parameters, of which only the
    ``free`` may move. ``cross`` holds the rows' parts of the border, where they were asked for.
    """

    problem: Problem
    prior: Prior
    value: float
    gradient: Floats
    row_information: Floats
    gram_diagonal: Floats
    prior_curvature: Floats
    border: Floats
    corner: Floats
    free: Bools
    cross: Floats
    coupling: Coupling | None = None

    @cached_property
    def chains(self) -> ChainPrecision:
        """The curvature among the coefficients without the ties that games make."""
        return ChainPrecision(self.prior, np.maximum(self.gram_diagonal, 0) + self.prior_curvature)

    def times(self, vectors: Floats) -> Floats:
        """The curvature times each column."""
        linear = vectors[: len(self.prior_curvature)]
        rest = vectors[len(self.prior_curvature) :]
        design = self.problem.design
        product = self.prior.times(linear)
        if self.coupling is None:
            product += design.gram(self.row_information, linear)
        else:
            product += design.matrix.T @ self.coupling.times(design.matrix @ linear)
        product += self.prior_curvature[:, None] * linear
        if not self.free.any():
            return np.vstack([product, rest]) if len(rest) else product
        product += self.border @ rest
        return np.vstack([product, self.border.T @ linear + self.corner @ rest])

    def dense(self) -> Floats:
        """The whole curvature as a matrix."""
        size = len(self.prior_curvature)
        design = self.problem.design
        coupling = self.coupling
        gram = (
            design.dense_gram(self.row_information)
            if coupling is None
            else coupling.gram(design.matrix)
        )
        matrix = np.empty((len(self.gradient),) * 2)
        matrix[:size, :size] = gram + np.diag(self.prior_curvature)
        matrix[:size, :size] += self.prior.times(np.eye(size))
        matrix[:size, size:] = self.border
        matrix[size:, :size] = self.border.T
        matrix[size:, size:] = self.corner
        # Rounding must not undo the ridge, however many games there are.
        matrix[np.diag_indices_from(matrix)] *= 1 + 1e-12
        return matrix

    def solve(self, targets: Floats, held: Bools, tolerance: float) -> tuple[Floats, bool]:
        """Solve for the unknowns that are not held. Also says if the curvature was positive."""
        size = len(self.prior_curvature)
        moving = np.flatnonzero(~held)
        if self.problem.design.pairs is not None and self.prior.precision.all():
            root, failed = linalg.lapack.dpotrf(self.dense()[np.ix_(moving, moving)])
            solved = np.zeros_like(targets)
            if not failed and len(moving):
                solved[moving] = linalg.lapack.dpotrs(root, targets[moving])[0]
            return solved, not failed
        if held[size:].all() and self.prior.retention is None and self.problem.design.split:
            return self._solve_without_singles(targets, held, tolerance)
        fixed = np.flatnonzero(held)
        corner = np.abs(np.diag(self.corner))[:, None]
        shared, inverse = self._shared_inverse(held)

        def precondition(vectors: Floats) -> Floats:
            solved = self.chains.solve(vectors[:size])
            if len(corner):
                solved = np.vstack([solved, vectors[size:] / corner])
            solved[shared] = inverse @ vectors[shared]
            solved[fixed] = 0
            return solved

        return conjugate_gradients.solve(self.times, precondition, targets, tolerance)

    def _solve_without_singles(
        self, targets: Floats, held: Bools, tolerance: float
    ) -> tuple[Floats, bool]:
        """A coefficient with one row only adds noise to that row, and can be solved for after."""
        assert self.problem.design.split is not None
        (is_single, singles, design) = self.problem.design.split
        size = len(self.prior_curvature)
        single = np.flatnonzero(is_single)
        rest = np.flatnonzero(~is_single)
        diagonal = self.prior.precision + self.prior_curvature
        variance = ~held[single] / diagonal[single]
        rows = self.row_information / np.maximum(
            1 + self.row_information * (singles.power(2) @ variance), 0.1
        )
        none = np.zeros(0)
        prior = Prior.of_precision(diagonal[rest])
        reduced = Expansion(
            problem=attrs.evolve(self.problem, design=design, prior=prior),
            prior=prior,
            value=self.value,
            gradient=self.gradient[rest],
            row_information=rows.astype(design.dtype),
            gram_diagonal=design.matrix.power(2).T @ rows,
            prior_curvature=np.zeros(len(rest)),
            border=np.zeros((len(rest), 0)),
            corner=np.zeros((0, 0)),
            free=none > 0,
            cross=none,
        )
        solved = np.zeros_like(targets)
        alone = targets[single] * variance[:, None]
        z = singles @ alone
        reduced_targets = targets[rest] - design.matrix.T @ (rows[:, None] * z)
        solved[rest], is_positive = reduced.solve(reduced_targets, held[:size][rest], tolerance)
        z += design.matrix @ solved[rest]
        solved[single] = alone - variance[:, None] * (singles.T @ (rows[:, None] * z))
        return solved, is_positive

    def _shared_inverse(self, held: Bools) -> tuple[Ints, Floats]:
        """The inverse curvature among the most shared coefficients that may move."""
        places, gram = self.problem.design.shared_gram(self.row_information)
        usable = ~held[places] & (self.prior.precision[places] > 0) & ~self.prior.is_linked[places]
        places = places[usable]
        gram = gram[np.ix_(usable, usable)]
        return places, np.asarray(
            np.linalg.inv(gram + np.diag(self.prior.precision[places])), float
        )

    def step(
        self, values: Floats, tolerance: float, moving: Bools | bool = True
    ) -> tuple[Floats, bool]:
        """Newton's step. A value that its gradient carries past a bound goes there and stays."""
        free = self.free & moving
        size = len(self.prior_curvature)
        (low, high) = self.problem.bounds
        alone = values + self.gradient[size:] / np.abs(np.diag(self.corner))
        stopped = free & ((alone >= high) | (alone <= low))
        held = np.append(np.zeros(size, bool), stopped | ~free)
        solved, concave = self.solve(self.gradient[:, None], held, tolerance)
        step = solved[:, 0]
        step[size:][stopped] = (alone.clip(low, high) - values)[stopped]
        return step, concave


def expand(
    problem: Problem,
    prior: Prior,
    hypothesis: Hypothesis,
    coefficients: Floats,
    values: Floats,
    visit: Visit,
    *,
    keep_cross: bool = False,
) -> Expansion:
    """Sum the rows' derivatives, and add the priors'."""
    design = problem.design
    free = problem.free(hypothesis)
    rows = np.empty(design.n_rows, design.dtype)
    size = len(values)
    cross = np.zeros((len(problem.parameters) * keep_cross, design.n_rows))
    moving = [k for k, prior in enumerate(hypothesis.priors) if prior.density is not None]
    couplings: list[Coupling | None] = []

    def add(block: Block, value: Floats, linear: Floats, border: Floats, own: Floats) -> None:
        found, observed = visit(block)
        value += found.value.sum(dtype=float)
        rows[block.rows] = found.information
        couplings.append(found.coupling)
        block.add_backward(found.gradient, found.information, linear)
        for k in moving:
            place = observed[problem.parameters[k].by] + problem.slices[k].start
            own[0] += np.bincount(place, found.parameter_gradient[k], size)
            own[1] += np.bincount(place, found.parameter_information[k], size)
            block.add_border(found.cross_information[k], place, border)
            if keep_cross:
                cross[k, block.rows] = found.cross_information[k]

    shapes = [(1,), (design.n_columns, 2), (design.n_columns, size), (2, size)]
    value, linear, border, own = design.total(add, shapes)
    log_prior, prior_gradient, prior_curvature = prior.evaluate(coefficients)
    log_density, density_gradient, precision = problem.density(hypothesis, values)
    return Expansion(
        problem=problem,
        prior=prior,
        value=float(value[0]) + log_prior + log_density,
        gradient=np.append(linear[:, 0] + prior_gradient, own[0] + density_gradient),
        row_information=rows,
        gram_diagonal=linear[:, 1],
        prior_curvature=prior_curvature + _RIDGE,
        border=border,
        corner=precision + np.diag(np.where(free, own[1] + _RIDGE, 1.0)),
        free=free,
        cross=cross,
        coupling=couplings[0],
    )


def weighted(found: Derivatives, weight: Floats) -> Derivatives:
    """Every derivative times each row's weight."""
    *fields, coupling = attrs.astuple(found, recurse=False)
    scaled: list[Any] = [
        [weight * part for part in f] if isinstance(f, list) else weight * f for f in fields
    ]
    return attrs.evolve(Derivatives(*scaled), coupling=coupling and coupling.weighted(weight))
