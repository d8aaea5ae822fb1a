"""Standard errors by resampling clusters of contests."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from pairrank.base.arrays import Floats, Ints

#: A 95 % interval reaches this many standard errors to each side.
_LARGEST_RESAMPLE, _FEWEST_DRAWN = 10_000, 20


def standard_errors(
    statistic: Callable[[Ints], Sequence[float] | Floats],
    contests: int | Ints,
    resamples: int,
    seed: int,
) -> Floats:
    """The bootstrap standard error of each figure that ``statistic`` gives for a set of contests.

    ``contests`` is their number, or else the cluster of each: clusters are drawn whole. Above
    10,000 contests a resample holds about 10,000, and its spread is scaled to the full size (the
    m-out-of-n bootstrap), so that the cost stops growing. Undefined figures are passed over.
    """
    cluster = np.arange(contests) if isinstance(contests, int) else contests
    generator = np.random.default_rng(seed)
    order = np.argsort(cluster, kind="stable")
    _, starts, sizes = np.unique(cluster[order], return_index=True, return_counts=True)
    count = len(sizes)
    drawn = min(count, max(count * _LARGEST_RESAMPLE // len(cluster), _FEWEST_DRAWN))

    def resample() -> Ints:
        chosen = generator.integers(count, size=drawn)
        if count == len(cluster):
            return order[chosen]
        ends = np.cumsum(sizes[chosen])
        shifts = starts[chosen] + sizes[chosen] - ends
        return np.asarray(order[np.arange(ends[-1]) + np.repeat(shifts, sizes[chosen])])

    figures = [statistic(resample()) for _ in range(resamples)]
    spread = np.ma.masked_invalid(np.array(figures, float)).std(axis=0, ddof=1)
    errors: Floats = np.ma.filled(spread, np.nan) * np.sqrt(drawn / count)
    return errors if count > 1 else np.full_like(errors, np.nan)
