"""Voters' slopes, each shrunk towards a crowd whose make-up is learned.

A crowd is careful voters, whose slopes are normal around a mean; careless ones, at zero; and
contrary ones, who mirror the careful. For a slope s, the mean m and the relative spread r:

    P(s) = careful * N(s; m, m r) + careless * N(s; 0, 0) + contrary * N(s; -m, m r)

The shares, m and r maximise the sum over voters of log integral P(votes | s) P(s) ds, plus their
own log prior: empirical Bayes (Efron and Morris 1975). A slope's posterior is kept on a grid.
"""

from __future__ import annotations

import attrs
import numpy as np
from scipy import optimize
from scipy.interpolate import CubicSpline
from scipy.special import log_softmax, softmax

from pairrank.base.arrays import Floats

#: The slopes at which a voter's log likelihood is needed. It is smooth between them.
NODES = np.array([-3.5, -2.2, -1.3, -0.8, -0.4, 0.0, 0.4, 0.8, 1.3, 2.2, 3.5])
_STEP = 0.05
_GRID = np.arange(-70, 71) * _STEP
# As if so many careful, careless and contrary voters had been seen before.
_SEEN_BEFORE = np.array([6.0, 0.6, 0.2])
# The usual spread of careful slopes over their mean, and the prior's sd for the log of that mean.
_USUAL_SPREAD = 0.25
_LOG_MEAN_SD = 0.5
# The unknowns: the logs of that mean and that spread, and the log odds of the other two kinds.
_START = np.log([1.0, _USUAL_SPREAD, *_SEEN_BEFORE[1:] / _SEEN_BEFORE[0]])
_BOUNDS = [(-1.2, 1.0), (-4.0, 0.0), (-12.0, 4.0), (-12.0, 1.0)]
_SURE = 0.95


@attrs.frozen(eq=False)
class VoterMixture:
    """``likelihood`` has a row for each voter over the grid, and ``shape`` the crowd's unknowns.

    Slopes are given in multiples of ``unit``.
    """

    likelihood: Floats
    shape: Floats
    unit: float = 1.0

    @classmethod
    def fitted(
        cls, at_nodes: Floats, votes: Floats, earlier: VoterMixture | None = None
    ) -> VoterMixture:
        """From each voter's log likelihood at the `NODES`, and number of votes."""
        logs = at_nodes @ CubicSpline(NODES, np.eye(len(NODES)))(_GRID).T
        likelihood = np.exp(logs - logs.max(axis=1, keepdims=True)) + 1e-200
        # Turning all scores and slopes round fits as well. Most voters are not contrary.
        below, above = (likelihood[:, side].sum(axis=1) for side in (_GRID < 0, _GRID > 0))
        if (below > _SURE * (below + above)).sum() > (above > _SURE * (below + above)).sum() + 1:
            likelihood = likelihood[:, ::-1].copy()
        start = _START if earlier is None else earlier.shape
        found = optimize.minimize(
            _cost, start, (likelihood,), "L-BFGS-B", jac=True, bounds=_BOUNDS, tol=1e-9
        )
        # The unit is the careful voters' mean. Where they cannot be told from the rest, that rests
        # on the prior alone, and the mean of the voters who carry the information is used.
        sizes = np.abs(cls(likelihood, found.x).posterior @ _GRID)
        carried = np.average(sizes, weights=votes * sizes**2 + 1e-300)
        return cls(likelihood, found.x, float(min(np.exp(found.x[0]), carried)))

    @property
    def slopes(self) -> Floats:
        """The grid, in units."""
        return _GRID / self.unit

    @property
    def prior(self) -> Floats:
        """The crowd's slopes, as masses on the grid."""
        return _prior(self.shape)

    @property
    def posterior(self) -> Floats:
        """Each voter's slope, as masses on the grid."""
        joint = self.likelihood * self.prior
        return np.asarray(joint / joint.sum(axis=1, keepdims=True))

    def moments(self, masses: Floats) -> tuple[Floats, Floats]:
        """The mean and variance of a slope with these masses."""
        slopes = self.slopes
        mean = masses @ slopes
        return mean, np.maximum(masses @ slopes**2 - mean**2, (slopes[1] - slopes[0]) ** 2 / 12)

    def quantile(self, masses: Floats, share: float) -> Floats:
        """For each row of masses, which are spread evenly around their points."""
        reached = masses.cumsum(axis=1)
        slopes = self.slopes
        cell = np.arange(len(masses)), (reached < share).sum(axis=1)
        within = 0.5 - (reached[cell] - share) / masses[cell]
        return np.asarray(slopes[cell[1]] + within * (slopes[1] - slopes[0]))


def _prior(shape: Floats) -> Floats:
    mean, spread = np.exp(shape[:2])
    careful = softmax(-((_GRID - mean) ** 2) / (2 * ((mean * spread) ** 2 + _STEP**2)))
    careless = softmax(-(_GRID**2) / (2 * _STEP**2))
    masses = softmax([0, *shape[2:]]) @ np.array([careful, careless, careful[::-1]])
    # A trace of mass everywhere lets a voter with many votes be of none of the three kinds.
    return np.asarray(0.998 * masses + 0.002 / len(_GRID))


def _log_hyperprior(shape: Floats) -> float:
    shares = _SEEN_BEFORE @ log_softmax([0, *shape[2:]])
    spread = shape[1] - np.exp(shape[1]) / _USUAL_SPREAD
    return float(shares + spread - (shape[0] / _LOG_MEAN_SD) ** 2 / 2)


def _cost(shape: Floats, likelihood: Floats) -> tuple[float, Floats]:
    """Minus the log posterior of the crowd's unknowns, and its gradient."""
    evidence = likelihood @ _prior(shape)
    in_masses = (1 / evidence) @ likelihood

    def linearised(near: Floats) -> float:
        return float(in_masses @ _prior(near)) + _log_hyperprior(near)

    steps = 1e-5 * np.eye(len(shape))
    gradient = [(linearised(shape + step) - linearised(shape - step)) / 2e-5 for step in steps]
    return -float(np.log(evidence).sum()) - _log_hyperprior(shape), -np.array(gradient)
