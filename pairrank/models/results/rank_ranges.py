"""The ranks that each entity could plausibly hold, and its chance to be the best."""

from __future__ import annotations

import attrs
import numpy as np
from scipy.special import log_ndtr, ndtr

from pairrank.base.arrays import Floats, Ints
from pairrank.base.intervals import Z_95

_DRAWS, _GRID = 4_000, 200
# Ranks are drawn for so many entities, and the best for so many contenders.
_MOST_TO_RANK, _MOST_CONTENDERS = 300, 1_000
# Further than this many standard errors, a normal has no mass worth counting.
_REACH = 5.0


@attrs.frozen(eq=False)
class NormalScores:
    """Normal scores. Their ``covariance`` is given, or is about ``factor @ factor.T``."""

    score: Floats
    se: Floats
    covariance: Floats | None = None
    factor: Floats | None = None

    def among(self, rows: Ints) -> NormalScores:
        """Only these entities."""
        covariance = None if self.covariance is None else self.covariance[np.ix_(rows, rows)]
        factor = None if self.factor is None else self.factor[rows]
        return NormalScores(self.score[rows], self.se[rows], covariance, factor)

    def standings(self) -> tuple[Ints, Ints, Floats]:
        """The two ends of each rank's 95 % range, and the chance to be first."""
        size = len(self.score)
        if size > _MOST_TO_RANK:
            best, worst = self._expected_ranks().clip(1, size).astype(int)
            return best, worst, self._p_best()
        order = (-self._draws()).argsort(axis=1)
        counts = np.bincount((order * size + np.arange(size)).ravel(), minlength=size**2)
        reached = counts.reshape(size, size).cumsum(axis=1) / _DRAWS
        best, worst = (1 + (reached < share).sum(axis=1) for share in (0.025, 0.975))
        return best, worst, reached[:, 0]

    def _draws(self) -> Floats:
        random = np.random.default_rng(0)
        noise = random.standard_normal((_DRAWS // 2, len(self.score)))
        if self.covariance is not None:
            values, vectors = np.linalg.eigh(self.covariance)
            # The symmetric root is unique, so rounding cannot turn it and change every draw.
            noise = noise @ (vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)
        elif self.factor is None:
            noise *= self.se
        else:
            noise *= np.sqrt(np.maximum(self.se**2 - (self.factor**2).sum(axis=1), 0))
            noise += random.standard_normal((_DRAWS // 2, self.factor.shape[1])) @ self.factor.T
        return np.vstack([self.score + noise, self.score - noise])

    def _p_best(self) -> Floats:
        se, chances = np.maximum(self.se, 1e-9), np.zeros(len(self.score))
        floor = (self.score - 3.5 * se).max()
        rows = np.flatnonzero(self.score + 4 * se > floor)
        if len(rows) <= _MOST_CONTENDERS:
            winners = self.among(rows)._draws().argmax(axis=1)
            chances[rows] = np.bincount(winners, minlength=len(rows)) / _DRAWS
            return chances
        # Among very many, each is best where it lies at the maximum and all others lie below.
        score, se = self.score[rows], se[rows]
        ceiling = (score + _REACH * se).max()
        while log_ndtr(((level := (floor + ceiling) / 2) - score) / se).sum() < -12:
            floor = level
        below, earlier = 0.0, log_ndtr((floor - score) / se)
        for level in np.linspace(floor, ceiling, _GRID // 4)[1:]:
            each = log_ndtr((level - score) / se)
            gained, hazard = np.exp(each.sum()) - below, each - earlier
            chances[rows] += gained * hazard / max(hazard.sum(), 1e-300)
            below, earlier = below + gained, each
        return np.asarray(chances / chances.sum())

    def _expected_ranks(self) -> Floats:
        """Among many, a rank is close to the expected number of others above one's own score."""
        ends = np.array([self.score + Z_95 * self.se, self.score - Z_95 * self.se])
        grid, order = np.linspace(ends.min(), ends.max(), _GRID), np.argsort(self.score)
        score, se = self.score[order], np.maximum(self.se[order], 1e-9)
        first, last = (np.searchsorted(score, grid + sign * _REACH * se.max()) for sign in (-1, 1))
        above = [
            len(score) - stop + ndtr((score[start:stop] - level) / se[start:stop]).sum()
            for level, start, stop in zip(grid, first, last, strict=True)
        ]
        best, worst = 1 + np.interp(ends, grid, above) - [[0.025], [0.975]]
        return np.array([np.floor(best), np.ceil(worst)])
