"""The derivatives of a log likelihood: their record, and how to get them from its values alone."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, Protocol

import attrs
import numpy as np

from pairrank.base.arrays import Floats

# Near the fourth root of the machine's precision, which suits a second difference.
_STEP = 1e-4


class Coupling(Protocol):
    """The curvature W among rows that are not independent, as an operator."""

    def weighted(self, weight: Floats) -> Coupling:
        """With each row's part times its weight, which coupled rows share."""

    def times(self, vectors: Floats) -> Floats:
        """W times each column."""

    def root_times(self, vectors: Floats) -> Floats:
        """R times each column, for some R with R R' = W."""

    def gram(self, matrix: Any) -> Floats:
        """X' W X, dense, for a sparse X."""


@attrs.frozen(eq=False)
class Derivatives:
    """Each row's log likelihood, its ``gradient`` in z, and minus its second derivative.

    ``curvature`` is the observed one. ``information`` is what a Newton step uses, and the same
    holds of the lists, which have an entry for each `Parameter`: the gradient in it, the
    information in it, and the information that it shares with z. Where rows are coupled,
    ``information`` is the diagonal of their ``coupling``.
    """

    value: Floats
    gradient: Floats
    curvature: Floats
    information: Floats
    parameter_gradient: list[Floats] = attrs.field(factory=list)
    parameter_information: list[Floats] = attrs.field(factory=list)
    cross_information: list[Floats] = attrs.field(factory=list)
    coupling: Coupling | None = None

    def arrays(self) -> list[Floats]:
        """Every array, in a fixed order."""
        in_z = [self.value, self.gradient, self.curvature, self.information]
        return in_z + self.parameter_gradient + self.parameter_information + self.cross_information

    def positive(self) -> Derivatives:
        """With information that no row makes indefinite, as a stand-in for Fisher's."""
        information = np.maximum(self.information, 0)
        own = [np.maximum(part, 0) for part in self.parameter_information]
        limits = [np.sqrt(information * part / len(own)) for part in own]
        pairs = zip(self.cross_information, limits, strict=True)
        cross = [part.clip(-limit, limit) for part, limit in pairs]
        return attrs.evolve(
            self, information=information, parameter_information=own, cross_information=cross
        )


def by_differences(
    log_density: Callable[[Floats, Mapping[str, Floats]], Floats],
    z: Floats,
    values: Mapping[str, Floats],
) -> Derivatives:
    """Central differences of f = ``log_density``, with a step h in z or in a parameter v::

    df/dz     = (f(z + h) - f(z - h)) / 2h
    d2f/dz2   = (f(z + h) - 2 f(z) + f(z - h)) / h^2
    d2f/dz dv = ((f(z + h, v + h) - 2 f(z, v) + f(z - h, v - h)) / h^2 - d2f/dz2 - d2f/dv2) / 2
    """
    z = z.astype(float)
    centre = log_density(z, values)

    def along(z_step: float, name: str | None) -> tuple[Floats, Floats]:
        """The first derivative, and minus the second, in one direction."""
        ends = []
        for sign in (1, -1):
            moved = {name: values[name].astype(float) + sign * _STEP} if name else {}
            ends.append(log_density(z + sign * z_step, {**values, **moved}))
        return (ends[0] - ends[1]) / (2 * _STEP), (2 * centre - ends[0] - ends[1]) / _STEP**2

    gradient, curvature = along(_STEP, None)
    found = Derivatives(centre, gradient, curvature, curvature)
    for name in values:
        slope, information = along(0.0, name)
        found.parameter_gradient.append(slope)
        found.parameter_information.append(information)
        found.cross_information.append((along(_STEP, name)[1] - curvature - information) / 2)
    return found
