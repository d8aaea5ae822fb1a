"""Standard errors by resampling contests."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from pairrank.arrays import Floats, Ints

#: A 95 % interval reaches this many standard errors to each side.
Z95 = 1.959964
_LARGEST_RESAMPLE = 10_000


def standard_errors(
    statistic: Callable[[Ints], Sequence[float] | Floats], size: int, resamples: int, seed: int
) -> Floats:
    """The bootstrap standard error of each figure that ``statistic`` gives for a set of contests.

    Above 10,000 contests a resample holds 10,000, and its spread is scaled to the full size (the
    m-out-of-n bootstrap), so that the cost stops growing. Undefined figures are passed over.
    """
    generator = np.random.default_rng(seed)
    drawn = min(size, _LARGEST_RESAMPLE)
    figures = [statistic(generator.integers(size, size=drawn)) for _ in range(resamples)]
    spread = np.ma.masked_invalid(np.array(figures, float)).std(axis=0, ddof=1)
    errors: Floats = np.ma.filled(spread, np.nan) * np.sqrt(drawn / size)
    return errors
