"""The moments that expectation propagation needs, by quadrature.

For a likelihood L = exp(l), a power k and a normal z of mean m, let Z = E[L(z) ** k]. With E' and
Cov' under the *tilted* distribution, proportional to the normal times L ** k (Minka 2001),

    d log Z / dx        = k E'[dl/dx]
    -d2 log Z / dx dy   = k E'[-d2l/dx dy] - k^2 Cov'[dl/dx, dl/dy]

where x and y are m, for which l is differentiated in z, or any of the likelihood's parameters.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.quadrature import hermite

_NEWTON_STEPS = 4
# A narrow normal that the likelihood barely bends needs few points.
_FEW_POINTS = 9
_MANY_POINTS = 31


def tilted_moments(
    at: Derivatives, log_masses: Floats, power: Floats | float, *, second: bool = True
) -> Derivatives:
    """The derivatives of log Z, from those of l ``at`` points along the first axis.

    Without ``second``, those of second order in the parameters are left out.
    """
    log_weights = log_masses + power * at.value
    peak = log_weights.max(axis=0)
    weights = np.exp(log_weights - peak)
    total = weights.sum(axis=0)
    weights /= total

    def first(slope: Floats) -> Floats:
        return np.asarray(power * (weights * slope).sum(axis=0))

    def minus_second(information: Floats, slope: Floats, other: Floats) -> Floats:
        return first(information - power * slope * other) + first(slope) * first(other)

    gradient = first(at.gradient)
    curvature = first(at.curvature - power * at.gradient**2) + gradient**2
    slopes = at.parameter_gradient
    found = Derivatives(np.log(total) + peak, gradient, curvature, curvature, [*map(first, slopes)])
    if second:
        parts = zip(slopes, at.parameter_information, at.cross_information, strict=True)
        for slope, own, cross in parts:
            found.parameter_information.append(minus_second(own, slope, slope))
            found.cross_information.append(minus_second(cross, slope, at.gradient))
    return found


def adaptively(
    derivatives: Callable[[Floats], Derivatives],
    mean: Floats,
    variance: Floats,
    power: Floats | float,
) -> Derivatives:
    """`tilted_moments` on points around the tilted distribution's mode (Liu and Pierce 1994).

    Points around the normal's own mean would miss a likelihood that is much narrower than it.
    """
    mean = mean.astype(float)
    variance = np.maximum(variance.astype(float), 1e-12)
    mode = mean
    for _ in range(_NEWTON_STEPS):
        at = derivatives(mode)
        # In a heavy tail the curvature vanishes, and a full step would overshoot the peak.
        curvature = np.maximum(at.curvature, at.gradient**2 / (4 + 2 * np.abs(at.value)))
        precision = 1 / variance + power * curvature
        mode = mode + (power * at.gradient - (mode - mean) / variance) / precision
    is_gentle = variance.max() < 0.5 and (variance * precision).max() < 1.5
    rule = hermite(_FEW_POINTS if is_gentle else _MANY_POINTS)
    points, masses = (column[:, None] for column in rule)
    z = mode + points / np.sqrt(precision)
    # The normal's density over that of the normal for which the points were laid out.
    log_ratio = (points**2 - (z - mean) ** 2 / variance - np.log(variance * precision)) / 2
    return tilted_moments(derivatives(z), np.log(masses) + log_ratio, power).positive()
