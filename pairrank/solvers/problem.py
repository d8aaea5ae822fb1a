"""What every solver is given: a design, a prior, a likelihood, and what was observed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, consecutive
from pairrank.likelihoods.base import Likelihood, Observed
from pairrank.likelihoods.parameters import Hypothesis, Parameter, RowValues
from pairrank.solvers.design import Design, one_per_row
from pairrank.solvers.prior import Prior


@attrs.frozen(eq=False, kw_only=True)
class Problem:
    """Rows of games. A row of ``weight`` 2 counts twice.

    The unknowns are one vector: a coefficient for each column of the design, then the values of
    the likelihood's ``parameters``. Rows in clusters overstate the evidence for a hypothesis by
    their ``design_effect``.
    """

    design: Design
    prior: Prior
    likelihood: Likelihood
    parameters: Sequence[Parameter]
    observed: Observed
    weight: Floats
    design_effect: float = 1.0

    @property
    def n_columns(self) -> int:
        """The number of coefficients."""
        return int(self.design.n_columns)

    @cached_property
    def graph(self) -> Design:
        """The design in which a coefficient with a parent stands for the sum of the two."""
        design = self.design
        parents = self.prior.parent
        if parents is None:
            return design
        lifting = one_per_row((parents >= 0).astype(float), np.maximum(parents, 0), self.n_columns)
        matrix = design.matrix - design.matrix @ lifting.astype(design.dtype)
        matrix.data[np.abs(matrix.data) < 1e-6] = 0
        matrix.eliminate_zeros()
        return Design(matrix, are_coupled=design.are_coupled, is_large=design.is_large)

    @cached_property
    def slices(self) -> list[slice]:
        """Where each parameter lies among the parameters' values."""
        return consecutive(len(parameter.keys) for parameter in self.parameters)

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The least and the greatest that each value can be."""
        sizes = [len(parameter.keys) for parameter in self.parameters]
        ends = np.array([(p.low, p.high) for p in self.parameters], float).reshape(-1, 2)
        low, high = np.repeat(ends, sizes, axis=0).T
        return low, high

    def in_rows(self, rows: slice, values: Floats, dtype: type) -> tuple[Observed, RowValues]:
        """What these rows observed, and each parameter's value in each of them."""
        observed = {
            name: column[rows].astype(dtype if column.dtype.kind == "f" else np.intp, copy=False)
            for name, column in self.observed.items()
        }
        pairs = zip(self.parameters, self.slices, strict=True)
        columns = [values[part].astype(dtype).take(observed[p.by]) for p, part in pairs]
        return observed, RowValues([p.name for p in self.parameters], columns)

    def start(self, hypothesis: Hypothesis, earlier: Floats | None = None) -> Floats:
        """The values with which a hypothesis starts. Those with no bounds keep ``earlier`` ones."""
        values = np.concatenate([np.zeros(0), *(prior.start for prior in hypothesis.priors)])
        if earlier is None:
            return values
        return np.where(self.free(hypothesis) & np.isinf(self.bounds[1]), earlier, values)

    def free(self, hypothesis: Hypothesis) -> Bools:
        """The values that may move under this hypothesis."""
        moving = [prior.density is not None for prior in hypothesis.priors]
        return np.repeat(np.array(moving, bool), [len(p.keys) for p in self.parameters])

    def density(self, hypothesis: Hypothesis, values: Floats) -> tuple[float, Floats, Floats]:
        """The log prior of the values, its gradient, and its precision matrix."""
        total = 0.0
        gradient = np.zeros(len(values))
        precision = np.zeros((len(values),) * 2)
        for prior, part in zip(hypothesis.priors, self.slices, strict=True):
            if prior.density is not None:
                value, gradient[part], precision[part, part] = prior.density(values[part])
                total += value
        return total, gradient, precision


@attrs.frozen(eq=False)
class Solution:
    """Where a search for the mode stopped."""

    coefficients: Floats
    values: Floats
    objective: float
    converged: bool
    iterations: int
