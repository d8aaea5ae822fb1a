"""The range of ranks that each entity could plausibly hold."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr

from pairrank.arrays import Floats, Ints

Z_95 = 1.959963984540054
_DRAWS, _GRID = 2_000, 200
_MOST_TO_DRAW = 300


def rank_ranges(score: Floats, se: Floats, covariance: Floats | None = None) -> tuple[Ints, Ints]:
    """The 95 % range of each rank, for scores that are sorted best first."""
    size = len(score)
    if size <= _MOST_TO_DRAW:
        best, worst = _drawn(score, np.diag(se**2) if covariance is None else covariance)
    else:
        best, worst = _expected(score, se)
    rank = np.arange(1, size + 1)
    return np.minimum(best, rank).astype(int), np.clip(worst, rank, size).astype(int)


def _drawn(score: Floats, covariance: Floats) -> Floats:
    values, vectors = np.linalg.eigh(covariance)
    # The symmetric root is unique, so rounding cannot turn it and change every draw.
    root = vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T
    draws = score + np.random.default_rng(0).standard_normal((_DRAWS, len(score))) @ root
    ranks = (-draws).argsort(axis=1).argsort(axis=1) + 1
    return np.quantile(ranks, [0.025, 0.975], axis=0, method="nearest").astype(float)


def _expected(score: Floats, se: Floats) -> Floats:
    """Among many, a rank is close to the expected number of others above one's own score."""
    ends = np.array([score + Z_95 * se, score - Z_95 * se])
    grid = np.linspace(ends.min(), ends.max(), _GRID)
    above = np.array([ndtr((score - level) / se).sum() for level in grid])
    best, worst = 1 + np.interp(ends, grid, above) - [[0.025], [0.975]]
    return np.array([np.floor(np.maximum(best, 1)), np.ceil(worst)])
