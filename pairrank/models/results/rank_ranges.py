"""The ranks that each entity could plausibly hold, and its chance to be the best."""

from __future__ import annotations

import attrs
import numpy as np
from scipy.special import log_ndtr, ndtr

from pairrank.base.arrays import Floats, Ints
from pairrank.base.intervals import Z_95

_DRAWS = 4_000
_GRID = 200
# Among more independent scores than these, ranks and the best are integrated instead of drawn.
_MOST_TO_RANK = 300
_MOST_CONTENDERS = 1_000
# Scores are not independent if, on average, this much of their variance is shared.
_MUCH_SHARED = 0.1
# So many scores are drawn at a time, or as many as the fewest draws take.
_MOST_NUMBERS = 2_000_000
_FEWEST_DRAWS = 200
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

    @property
    def share_errors(self) -> bool:
        """Whether groups of scores err together, as tiers do that few games link."""
        if self.factor is None:
            return self.covariance is not None
        shared = (self.factor**2).sum(axis=1) / np.maximum(self.se**2, 1e-18)
        return bool(shared.mean() > _MUCH_SHARED)

    def standings(self) -> tuple[Ints, Ints, Floats]:
        """The two ends of each rank's 95 % range, and the chance to be first."""
        size = len(self.score)
        if size > _MOST_TO_RANK and not self.share_errors:
            best, worst = self._expected_ranks().clip(1, size).astype(int)
            return best, worst, self._p_best()
        order = (-self.draws(self._batch, np.random.default_rng(0))).argsort(axis=1)
        ranks = np.empty(order.shape, np.int32)
        np.put_along_axis(ranks, order, np.arange(1, size + 1), axis=1)
        best, worst = np.quantile(ranks, [0.025, 0.975], axis=0, method="inverted_cdf").astype(int)
        return best, worst, (ranks == 1).mean(axis=0) if len(ranks) == _DRAWS else self._p_best()

    def draws(self, count: int, random: np.random.Generator) -> Floats:
        """Joint draws of the scores, one a row. The second half mirrors the first."""
        errors = self.errors(count // 2, random)
        return np.vstack([self.score + errors, self.score - errors])

    def errors(self, count: int, random: np.random.Generator) -> Floats:
        """Independent draws of the scores' joint error, one a row."""
        noise = random.standard_normal((count, len(self.score)))
        if self.covariance is not None:
            values, vectors = np.linalg.eigh(self.covariance)
            # The symmetric root is unique, so rounding cannot turn it and change every draw.
            noise = noise @ (vectors * np.sqrt(np.maximum(values, 0)) @ vectors.T)
        elif self.factor is None:
            noise *= self.se
        else:
            noise *= np.sqrt(np.maximum(self.se**2 - (self.factor**2).sum(axis=1), 0))
            noise += random.standard_normal((count, self.factor.shape[1])) @ self.factor.T
        return noise

    @property
    def _batch(self) -> int:
        return min(max(_MOST_NUMBERS // len(self.score), _FEWEST_DRAWS), _DRAWS)

    def _p_best(self) -> Floats:
        se = np.maximum(self.se, 1e-9)
        chances = np.zeros(len(self.score))
        floor = (self.score - 3.5 * se).max()
        rows = np.flatnonzero(self.score + 4 * se > floor)
        contenders = self.among(rows)
        if len(rows) <= _MOST_CONTENDERS or contenders.share_errors:
            random = np.random.default_rng(0)
            batch = contenders._batch
            winners = [contenders.draws(batch, random).argmax(1) for _ in range(0, _DRAWS, batch)]
            chances[rows] = np.bincount(np.concatenate(winners), minlength=len(rows))
            return np.asarray(chances / chances.sum())
        # Among very many, each is best where it lies at the maximum and all others lie below.
        score = self.score[rows]
        se = se[rows]
        ceiling = (score + _REACH * se).max()
        while log_ndtr(((level := (floor + ceiling) / 2) - score) / se).sum() < -12:
            floor = level
        below = 0.0
        earlier = log_ndtr((floor - score) / se)
        for level in np.linspace(floor, ceiling, _GRID // 4)[1:]:
            each = log_ndtr((level - score) / se)
            gained = np.exp(each.sum()) - below
            hazard = each - earlier
            chances[rows] += gained * hazard / max(hazard.sum(), 1e-300)
            below += gained
            earlier = each
        return np.asarray(chances / chances.sum())

    def _expected_ranks(self) -> Floats:
        """Among many, a rank is close to the expected number of others above one's own score."""
        ends = np.array([self.score + Z_95 * self.se, self.score - Z_95 * self.se])
        grid = np.linspace(ends.min(), ends.max(), _GRID)
        order = np.argsort(self.score)
        score = self.score[order]
        se = np.maximum(self.se[order], 1e-9)
        first, last = (np.searchsorted(score, grid + sign * _REACH * se.max()) for sign in (-1, 1))
        above = [
            len(score) - stop + ndtr((score[start:stop] - level) / se[start:stop]).sum()
            for level, start, stop in zip(grid, first, last, strict=True)
        ]
        best, worst = 1 + np.interp(ends, grid, above) - [[0.025], [0.975]]
        return np.array([np.floor(best), np.ceil(worst)])
