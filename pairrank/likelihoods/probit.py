"""Thurstone's (1927) Case V: each side performs with normal noise, and the better one wins.

P(a wins) = Phi(z),        where Phi is the standard normal distribution function
"""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
from scipy.special import log_ndtr, ndtr

from pairrank.base.arrays import Floats
from pairrank.likelihoods.base import Likelihood, Observed


@attrs.frozen
class Probit(Likelihood):
    """Thurstone's likelihood of who won. A lead of 1 wins 84 % of games, and a draw is half a win.

    Examples
    --------
    >>> pairrank.AHPI(likelihood=pairrank.Probit()).fit(pairrank.simulate(2000, 8).games)
    <Fit: ahpi, 2,000 games, 8 entities, converged>
    """

    kind = "probit"
    description = "Thurstone: normal noise decides who wins."
    unit_name = "probits"

    def log_density(self, z: Floats, observed: Observed, values: Mapping[str, Floats]) -> Floats:
        share = observed["outcome"]
        return np.asarray(share * log_ndtr(z) + (1 - share) * log_ndtr(-z))

    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        return np.array([ndtr(z), np.zeros_like(z)])
