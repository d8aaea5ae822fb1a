"""The log posterior to second order: its gradient, and products with minus its Hessian."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from scipy import linalg

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.likelihoods.base import Coupling, Derivatives, Hypothesis, Observed
from pairrank.solvers import conjugate
from pairrank.solvers.blocks import Block
from pairrank.solvers.prior import Chains, Prior
from pairrank.solvers.problem import Problem

# Keeps the curvature invertible along directions that no game and no prior pins down.
_RIDGE = 1e-9
#: Gives a block's derivatives, weights included, and what its rows observed.
Visit = Callable[[Block], tuple[Derivatives, Observed]]


@attrs.frozen(eq=False, kw_only=True)
class Expansion:
    """The curvature is ``[[X' diag(rows) X + prior + diag(own), border], [border', corner]]``.

    ``columns`` is the diagonal of the first product. ``border`` and ``corner`` belong to the
    likelihood's parameters, of which only the ``free`` may move. ``cross`` holds the rows' parts of
    the border, where they were asked for. A ``coupling`` takes the place of ``diag(rows)``.
    """

    problem: Problem
    prior: Prior
    value: float
    gradient: Floats
    rows: Floats
    columns: Floats
    own: Floats
    border: Floats
    corner: Floats
    free: Bools
    cross: Floats
    coupling: Coupling | None = None

    @cached_property
    def chains(self) -> Chains:
        """The curvature among the coefficients without the ties that games make."""
        return Chains(self.prior, np.maximum(self.columns, 0) + self.own)

    def times(self, vectors: Floats) -> Floats:
        """The curvature times each column."""
        linear, rest = vectors[: len(self.own)], vectors[len(self.own) :]
        design, product = self.problem.design, self.prior.times(linear)
        if self.coupling is None:
            product += design.gram(self.rows, linear)
        else:
            product += design.matrix.T @ self.coupling.times(design.matrix @ linear)
        product += self.own[:, None] * linear
        if not self.free.any():
            return np.vstack([product, rest]) if len(rest) else product
        product += self.border @ rest
        return np.vstack([product, self.border.T @ linear + self.corner @ rest])

    def dense(self) -> Floats:
        """The whole curvature as a matrix."""
        size, design, coupling = len(self.own), self.problem.design, self.coupling
        gram = design.dense_gram(self.rows) if coupling is None else coupling.gram(design.matrix)
        matrix = np.empty((len(self.gradient),) * 2)
        matrix[:size, :size] = gram + np.diag(self.own)
        matrix[:size, :size] += self.prior.times(np.eye(size))
        matrix[:size, size:], matrix[size:, :size] = self.border, self.border.T
        matrix[size:, size:] = self.corner
        # Rounding must not undo the ridge, however many games there are.
        matrix[np.diag_indices_from(matrix)] *= 1 + 1e-12
        return matrix

    def solve(self, targets: Floats, held: Bools, tolerance: float) -> tuple[Floats, bool]:
        """Solve for the unknowns that are not held. Also says if the curvature was positive."""
        size, moving = len(self.own), np.flatnonzero(~held)
        if self.problem.design.pairs is not None and self.prior.precision.all():
            root, failed = linalg.lapack.dpotrf(self.dense()[np.ix_(moving, moving)])
            solved = np.zeros_like(targets)
            if not failed and len(moving):
                solved[moving] = linalg.lapack.dpotrs(root, targets[moving])[0]
            return solved, not failed
        if held[size:].all() and self.prior.retention is None and self.problem.design.split:
            return self._solve_without_singles(targets, held, tolerance)
        fixed, corner = np.flatnonzero(held), np.abs(np.diag(self.corner))[:, None]
        crowded, inverse = self._crowded_inverse(held)

        def precondition(vectors: Floats) -> Floats:
            solved = self.chains.solve(vectors[:size])
            if len(corner):
                solved = np.vstack([solved, vectors[size:] / corner])
            solved[crowded] = inverse @ vectors[crowded]
            solved[fixed] = 0
            return solved

        return conjugate.solve(self.times, precondition, targets, tolerance)

    def _solve_without_singles(
        self, targets: Floats, held: Bools, tolerance: float
    ) -> tuple[Floats, bool]:
        """A coefficient with one row only adds noise to that row, and can be solved for after."""
        assert self.problem.design.split is not None
        (is_single, singles, design), size = self.problem.design.split, len(self.own)
        single, rest = np.flatnonzero(is_single), np.flatnonzero(~is_single)
        diagonal = self.prior.precision + self.own
        variance = ~held[single] / diagonal[single]
        rows = self.rows / np.maximum(1 + self.rows * (singles.power(2) @ variance), 0.1)
        none, prior = np.zeros(0), Prior.of_precision(diagonal[rest])
        reduced = Expansion(
            problem=attrs.evolve(self.problem, design=design, prior=prior),
            prior=prior,
            value=self.value,
            gradient=self.gradient[rest],
            rows=rows.astype(design.dtype),
            columns=design.matrix.power(2).T @ rows,
            own=np.zeros(len(rest)),
            border=np.zeros((len(rest), 0)),
            corner=np.zeros((0, 0)),
            free=none > 0,
            cross=none,
        )
        solved, alone = np.zeros_like(targets), targets[single] * variance[:, None]
        z = singles @ alone
        pulled = targets[rest] - design.matrix.T @ (rows[:, None] * z)
        solved[rest], is_positive = reduced.solve(pulled, held[:size][rest], tolerance)
        z += design.matrix @ solved[rest]
        solved[single] = alone - variance[:, None] * (singles.T @ (rows[:, None] * z))
        return solved, is_positive

    def _crowded_inverse(self, held: Bools) -> tuple[Ints, Floats]:
        """The inverse curvature among the most shared coefficients that may move."""
        places, gram = self.problem.design.crowded_gram(self.rows)
        usable = ~held[places] & (self.prior.precision[places] > 0) & ~self.prior.is_linked[places]
        places, gram = places[usable], gram[np.ix_(usable, usable)]
        return places, np.asarray(
            np.linalg.inv(gram + np.diag(self.prior.precision[places])), float
        )

    def step(
        self, values: Floats, tolerance: float, moving: Bools | bool = True
    ) -> tuple[Floats, bool]:
        """Newton's step. A value that its gradient carries past a bound goes there and stays."""
        free = self.free & moving
        size, (low, high) = len(self.own), self.problem.bounds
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
    design, free = problem.design, problem.free(hypothesis)
    rows, size = np.empty(design.n_rows, design.dtype), len(values)
    cross = np.zeros((len(problem.parameters) * keep_cross, design.n_rows))
    moving = [k for k, belief in enumerate(hypothesis.beliefs) if belief.density is not None]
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
        rows=rows,
        columns=linear[:, 1],
        own=prior_curvature + _RIDGE,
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
