"""The log posterior at one point: its value, its gradient, and products with its curvature."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from pairrank.arrays import Floats
from pairrank.solvers import curvature, likelihood
from pairrank.solvers.blocks import Blocks
from pairrank.solvers.prior import Prior
from pairrank.solvers.problem import Problem


class Point:
    """Likelihood and prior together. ``variance`` and ``expected`` are the likelihood's."""

    def __init__(
        self,
        problem: Problem,
        prior: Prior,
        parameters: Floats,
        variance: Floats | None = None,
        *,
        expected: bool = False,
    ) -> None:
        self.problem, self.prior = problem, prior
        self.parameters, self.variance = parameters, variance
        self.terms = terms = likelihood.evaluate(problem, parameters, variance, expected=expected)
        log_prior, self.gradient, self.own = prior.evaluate(parameters)
        self.value = terms.value + log_prior
        self.gradient[problem.layout.linear] += problem.backward(terms.slope)
        for shape, part in enumerate(problem.layout.shapes):
            self.gradient[part] += terms.shape_slope[shape]
            self.own[part] += terms.shape_curvature[shape]

    def moved(self, parameters: Floats, *, expected: bool = False) -> Point:
        """The same posterior somewhere else."""
        return Point(self.problem, self.prior, parameters, self.variance, expected=expected)

    @cached_property
    def column_curvature(self) -> Floats:
        """The games' curvature in each column of the design, raised to zero where it is below."""
        return np.maximum(self._diagonal, 0)

    @cached_property
    def blocks(self) -> Blocks:
        """The curvature without the ties between entities."""
        return Blocks(self.problem, self.column_curvature, self.own, self.prior.links)

    def curve(self, columns: Floats) -> Floats:
        """Minus the Hessian, times each column."""
        product = self._games_product(columns)
        product += self.own[:, None] * columns
        if self.prior.links is not None:
            scores = self.problem.layout.scores
            product[scores] += self.prior.pull(columns[scores])
        return product

    @cached_property
    def _diagonal(self) -> Floats:
        diagonal: Floats = self.problem.squared_transposed @ self.terms.curvature
        return diagonal

    @cached_property
    def _games_product(self) -> curvature.Product:
        return curvature.product(self.problem, self.terms, self._diagonal)
