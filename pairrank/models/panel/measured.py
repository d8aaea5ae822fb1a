"""One measure's fit, and what it expects of contests."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats
from pairrank.games import Games
from pairrank.interface.measure import OPEN, Measure
from pairrank.likelihoods.base import observations
from pairrank.likelihoods.parameters import RowValues
from pairrank.likelihoods.sizes import Size, numbers_of
from pairrank.models.panel.sides import by_side
from pairrank.models.posterior.keyed import Posterior, summed

YEAR = 365
_QUANTILES = {"p10": 0.1, "median": 0.5, "p90": 0.9}
# Bisection over this many log units either way gives a quantile to six digits.
_REACH = 40.0
_HALVINGS = 28
# Amounts that are usually this large are forecast in whole units.
_WHOLE_FROM = 100


def is_open(games: Games) -> Bools:
    """The contests that have not ended."""
    return numbers_of(games, OPEN) > 0


def informative(measure: Measure, games: Games) -> Bools:
    """The contests that say something of it. An amount does only once it is final."""
    is_known = ~np.isnan(numbers_of(games, measure.name))
    return is_known if measure.is_duration else is_known & ~is_open(games)


def z_of(posterior: Posterior, sided: Games) -> Floats:
    """Two rows: the mean and variance of z, in games that come from `by_side`."""
    return summed(posterior.contributions(sided).values(), len(sided))


@attrs.frozen(eq=False)
class Measured:
    """The fit of a measure's ``size``. An amount that can be zero has a second fit, of that chance.

    They are apart because whoever pays often need not pay much.
    """

    measure: Measure
    size: Posterior
    zero: Posterior | None = None

    def expected(self, games: Games) -> Expected:
        """The distribution of the measure in each of these contests."""
        sided = by_side(games)
        mean, variance = z_of(self.size, sided)
        p_zero = np.zeros(len(games))
        if self.zero is not None:
            p_zero = self.zero.chances(sided, *z_of(self.zero, sided))[0]
        return Expected(self, sided, mean, variance, p_zero)


@attrs.frozen(eq=False)
class Expected:
    """A distribution for each contest: zero with ``p_zero``, or else a size for a normal z."""

    measured: Measured
    games: Games
    mean: Floats
    variance: Floats
    p_zero: Floats

    @property
    def likelihood(self) -> Size:
        """That of the sizes."""
        return cast(Size, self.measured.size.likelihood)

    def above(self, sizes: Floats) -> Floats:
        """The chance of more than this."""
        values = self.measured.size.values
        return (1 - self.p_zero) * self.likelihood.survival(sizes, self.mean, self.variance, values)

    def quantile(self, level: float, so_far: Floats | None = None) -> Floats:
        """Given that the measure has come this far, wherever that is above zero."""
        left = np.ones(len(self.mean))
        if so_far is not None:
            left = np.where(so_far > 0, self.above(np.nan_to_num(so_far)), 1.0)
        wanted = (1 - level) * left
        log_size = self.likelihood.centre - self.mean
        for halving in range(1, _HALVINGS):
            step = _REACH / 2**halving
            log_size = log_size + np.where(self.above(np.exp(log_size)) > wanted, step, -step)
        sizes = np.where(wanted >= 1 - self.p_zero, 0.0, np.exp(log_size))
        return sizes if so_far is None else np.fmax(sizes, so_far)

    def log_density(self) -> Floats:
        """Of each contest's result, with a size on the log scale."""
        posterior = self.measured.size
        observed = observations(self.likelihood, self.games)
        values = RowValues(posterior.values, posterior.values.values())
        density = self.likelihood.tilted(self.mean, self.variance, None, observed, values).value
        if self.measured.measure.is_duration:
            return density
        is_zero = numbers_of(self.games, self.measured.measure.name) == 0
        chance = np.where(is_zero, self.p_zero, 1 - self.p_zero)
        # Training without a zero must not make the first one infinitely surprising.
        return np.asarray(density + np.log(np.maximum(chance, 1e-4)))


def forecasts(measures: Sequence[Measured], games: Games) -> pd.DataFrame:
    """The table behind `Panel.predict`."""
    columns: dict[str, Any] = {}
    for measured in measures:
        name = measured.measure.name
        expected = measured.expected(games)
        so_far = np.nan_to_num(numbers_of(games, name)) * is_open(games)
        if measured.zero is not None:
            columns[f"p_{name}"] = np.where(so_far > 0, 1.0, 1 - expected.p_zero)
        is_whole = measured.measure.is_duration or np.exp(expected.likelihood.centre) >= _WHOLE_FROM
        for label, level in _QUANTILES.items():
            sizes = expected.quantile(level, so_far)
            columns[f"{name}_{label}"] = sizes.round().astype(np.int64) if is_whole else sizes
        if measured.measure.is_duration:
            lasting = expected.above(so_far + YEAR) / np.maximum(expected.above(so_far), 1e-300)
            columns["p_ends_in_a_year"] = 1 - lasting
    return pd.DataFrame(columns)
