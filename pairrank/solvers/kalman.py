"""A Kalman filter along the prior's chains, for rows in the order of their days.

Each row is a normal *site* in its z, as in expectation propagation, so one pass is linear algebra
and knows no likelihood. Choosing the sites by moment matching and passing again converges to the
assumed-density filter. A row's site depends on no later row, however many passes are made.

For coefficients N(m, C) and a row x with the site (precision, shift), Kalman's (1960) update is

    total = 1 + precision x'Cx
    m <- m + Cx (shift - precision x'm) / total        C <- C - Cx x'C precision / total
"""

from __future__ import annotations

from typing import Any

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.likelihoods.base import Likelihood, Observed
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import RowValues
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.compiling import compiled
from pairrank.solvers.prior import FIXED, Prior

# A full covariance is kept for up to so many chains, and so many updates of its entries.
_MOST_JOINT = 1_000
_MOST_JOINT_WORK = 2e10
# Interpreting so many entries takes about as long as loading the compiled loop, and an entry as
# long as so many cells of the covariance.
_COMPILE_FROM = 1_000_000
_CELLS_AN_ENTRY = 15
# Rows are matched in classes of variance, so that no row's quadrature depends on another row.
_VARIANCE_CLASSES = np.array([0.15, 0.5, 1.5, 6.0, 25.0])
# How far a site may widen or narrow what was believed before it.
_VARIANCE_RATIOS = (0.01, 4.0)


@attrs.frozen(eq=False)
class Sites:
    """Each row's ``exp(shift * z - precision * z ** 2 / 2)``."""

    precision: Floats
    shift: Floats


@attrs.frozen(eq=False)
class Normal:
    """What is believed of each row's z."""

    mean: Floats
    variance: Floats


class Filter:
    """Passes over one design, for any widths and retentions of its prior.

    Parameters
    ----------
    matrix, days
        The design, and each row's day, in order. A chain's columns are used in order too.
    prior
        Says which columns form chains.
    passes
        How many are expected, which decides whether compiling pays.
    joint
        Keep the covariance among as many groups of coefficients as time allows, beginning with the
        chains that move. All else is taken as independent, in memory linear in the rows.
    """

    def __init__(
        self, matrix: Matrix, days: Ints, prior: Prior, passes: int, *, joint: bool = False
    ) -> None:
        begins = np.ones(matrix.shape[1], bool) if prior.retention is None else prior.retention == 0
        chain = np.cumsum(begins) - 1
        is_joint = _joint_chains(prior.group[begins], np.bincount(chain), len(days)) & joint
        # Numbered by first use, the joint chains that have begun are the covariance's first rows.
        first_use = np.full(len(is_joint), matrix.nnz)
        np.minimum.at(first_use, chain[matrix.indices], np.arange(matrix.nnz))
        number = np.argsort(np.lexsort((first_use, ~is_joint)))
        self._n_chains = len(number)
        self._n_joint = int(is_joint.sum())
        self._n_rows = len(days)
        work = matrix.nnz + len(days) * self._n_joint**2 / _CELLS_AN_ENTRY
        self._is_compiled = passes * work >= _COMPILE_FROM
        places = np.searchsorted(days, days, "right"), matrix.indptr, matrix.indices
        layout = [np.asarray(array, np.intp) for array in (*places, number[chain[matrix.indices]])]
        self._layout = [self._own(array) for array in (*layout, matrix.data.astype(float))]

    def before_each_row(self, prior: Prior, sites: Sites) -> Normal:
        """Each z given all the rows before it."""
        return self._run(prior, sites, by_day=False)

    def before_each_day(self, prior: Prior, sites: Sites) -> Normal:
        """Each z given the rows of earlier days."""
        return self._run(prior, sites, by_day=True)

    def _run(self, prior: Prior, sites: Sites, *, by_day: bool) -> Normal:
        innovation = 1 / prior.precision
        retention = np.zeros(len(innovation)) if prior.retention is None else prior.retention
        given = map(self._own, (retention, innovation, sites.precision, sites.shift))
        state = [np.zeros(self._n_chains) for _ in range(3)]
        state += [np.zeros((self._n_joint, self._n_joint)), np.full(self._n_chains, -1, np.intp)]
        found = [self._own(np.zeros(self._n_rows)) for _ in range(2)]
        loop = compiled(_filter) if self._is_compiled else _filter
        loop(by_day, *self._layout, *given, *map(self._own, state), *found)
        return Normal(np.asarray(found[0]), np.maximum(found[1], 0))

    def _own(self, array: Any) -> Any:
        """One array layout means one compilation; the interpreter is quickest on lists."""
        return np.array(array) if self._is_compiled else array.tolist()


def _joint_chains(group: Ints, length: Ints, n_rows: int) -> Bools:
    """Those that move or have a fixed width, and then as many other groups as there is room for."""

    def fits(chains: Bools) -> bool:
        size = int(chains.sum())
        return size <= _MOST_JOINT and n_rows * size**2 <= _MOST_JOINT_WORK

    chosen: Bools = np.isin(group, [FIXED, *np.unique(group[length > 1])])
    if not fits(chosen):
        return np.zeros(len(group), bool)
    others, sizes = np.unique(group[~chosen], return_counts=True)
    for other in others[np.argsort(sizes, kind="stable")]:
        if fits(chosen | (group == other)):
            chosen |= group == other
    return chosen


def moments(
    likelihood: Likelihood, z: Normal, observed: Observed, values: RowValues
) -> Derivatives:
    """Each row's log likelihood for a normal z, with its gradient and curvature in the mean."""
    variance = np.minimum(z.variance, _VARIANCE_CLASSES[-1])
    found = np.empty((3, len(z.mean)))
    classes = np.searchsorted(_VARIANCE_CLASSES, variance)
    for place in np.flatnonzero(np.bincount(classes)):
        rows = np.flatnonzero(classes == place)
        # One more row, of the class's greatest variance, sets the rule.
        padded = np.append(rows, rows[0])
        part = likelihood.tilted(
            z.mean[padded],
            np.append(variance[rows], _VARIANCE_CLASSES[place]),
            None,
            {name: column[padded] for name, column in observed.items()},
            values.take(padded),
        )
        found[:, rows] = part.value[:-1], part.gradient[:-1], part.curvature[:-1]
    return Derivatives(found[0], found[1], found[2], found[2])


def matched_sites(at: Derivatives, z: Normal, weight: Floats) -> Sites:
    """The sites that give z the mean and variance that the likelihood would, times each weight."""
    variance = np.minimum(z.variance, _VARIANCE_CLASSES[-1])
    precision = np.maximum(at.curvature, 0) / (1 - at.curvature * variance).clip(*_VARIANCE_RATIOS)
    shift = at.gradient + precision * (z.mean + variance * at.gradient)
    return Sites(weight * precision, weight * shift)


def _filter(
    by_day: bool,
    day_ends: Any,
    starts: Any,
    columns: Any,
    chains: Any,
    values: Any,
    retention: Any,
    innovation: Any,
    precision: Any,
    shift: Any,
    mean: Any,
    variance: Any,
    gain: Any,
    covariance: Any,
    current: Any,
    z_mean: Any,
    z_variance: Any,
) -> None:
    """The first chains have rows in ``covariance``, and the others an entry in ``variance``."""
    n_joint = len(covariance)
    begun = 0
    first = 0
    while first < len(day_ends):
        end = day_ends[first]
        for entry in range(starts[first], starts[end]):
            column = columns[entry]
            chain = chains[entry]
            if current[chain] == column:
                continue
            current[chain] = column
            kept = retention[column]
            mean[chain] *= kept
            if chain >= n_joint:
                variance[chain] = kept * kept * variance[chain] + innovation[column]
                continue
            begun = max(begun, chain + 1)
            for other in range(begun):
                covariance[chain][other] *= kept
                covariance[other][chain] *= kept
            covariance[chain][chain] += innovation[column]
        # By the day, its rows are visited twice: all are forecast before any is taken in.
        for visit in range(first - (end - first) * by_day, end):
            row = visit if visit >= first else visit + end - first
            entries = range(starts[row], starts[row + 1])
            centre = 0.0
            spread = 0.0
            for other in range(begun):
                gain[other] = 0.0
            for entry in entries:
                chain = chains[entry]
                value = values[entry]
                centre += value * mean[chain]
                if chain >= n_joint:
                    gain[chain] = value * variance[chain]
                else:
                    line = covariance[chain]
                    for other in range(begun):
                        gain[other] += value * line[other]
            for entry in entries:
                spread += values[entry] * gain[chains[entry]]
            if visit < first or not by_day:
                z_mean[row] = centre
                z_variance[row] = spread
                if by_day:
                    continue
            total = 1 + precision[row] * spread
            move = (shift[row] - precision[row] * centre) / total
            narrowing = precision[row] / total
            for entry in entries:
                chain = chains[entry]
                if chain >= n_joint:
                    mean[chain] += move * gain[chain]
                    variance[chain] -= narrowing * gain[chain] * gain[chain]
            for one in range(begun):
                mean[one] += move * gain[one]
                cells = covariance[one]
                factor = narrowing * gain[one]
                for other in range(begun):
                    cells[other] -= factor * gain[other]
        first = end
