"""Choosing comparisons one after another, each for what it is expected to teach.

A comparison's gain is the expected fall in its two entities' standard errors. That does not wait
for its result, so the next is chosen as if the earlier ones had been made.
"""

from __future__ import annotations

import attrs
import numpy as np
from scipy.cluster.hierarchy import DisjointSet
from scipy.special import expit

from pairrank.base.arrays import Floats, Ints

#: Up to so many entities, every pair is a candidate and the covariance is a matrix.
DENSE_LIMIT = 400
# Among more, the candidates lie so many places apart in the ranking, and one round of choices
# takes in this share of the entities.
_DISTANCES, _ROUND_SHARE = (1, 2, 3, 5, 8, 13, 34, 89), 0.05


@attrs.define(eq=False)
class ScorePosterior:
    """Normal scores in ``group``s that never met, each of which may lie off by its ``offset``.

    ``variance`` and ``offset`` are variances, and shrink as comparisons are chosen. A
    ``covariance`` matrix takes the place of both.
    """

    score: Floats
    variance: Floats
    group: Ints
    offset: Floats
    covariance: Floats | None = None

    def with_gap(self, a: Ints, b: Ints) -> tuple[Floats, Floats]:
        """The covariance of a's score with its lead over b, and likewise of b's."""
        if self.covariance is None:
            apart = self.group[a] != self.group[b]
            of_a, of_b = (self.variance[k] + apart * self.offset[self.group[k]] for k in (a, b))
            return of_a, of_b
        shared = self.covariance[a, b]
        return self.variance[a] - shared, self.variance[b] - shared

    def forecast(self, a: Ints, b: Ints, unknown: Floats) -> tuple[Floats, Floats]:
        """The chance that a wins, and the expected fall of a variance per squared covariance."""
        moderation = 1 / (1 + np.pi / 8 * np.maximum(unknown, 0))
        p = expit((self.score[a] - self.score[b]) * np.sqrt(moderation))
        return p, moderation * p * (1 - p)

    def expect(self, a: Ints, b: Ints) -> None:
        """Shrink the variances as these comparisons would. No entity is in two of them."""
        fall = self.forecast(a, b, np.add(*self.with_gap(a, b)))[1]
        if self.covariance is not None:
            moved = self.covariance[:, a] - self.covariance[:, b]
            self.covariance -= (moved * fall) @ moved.T
            self.variance = np.diag(self.covariance).copy()
            return
        ends, falls = np.append(a, b), np.tile(fall, 2)
        self.variance[ends] *= np.maximum(1 - falls * self.variance[ends], 0.1)
        bridging = falls * np.tile(self.group[a] != self.group[b], 2)
        self.offset /= 1 + self.offset * np.bincount(self.group[ends], bridging, len(self.offset))


def choose(
    posterior: ScorePosterior, importance: Floats, count: int, most: Floats
) -> tuple[Ints, Ints]:
    """The two sides of ``count`` comparisons, in the order in which they were chosen.

    Pairs that join groups come first. No entity is in over its ``most``, and no pair comes twice,
    while there are others.
    """
    size, groups = len(posterior.score), DisjointSet(posterior.group.tolist())
    a, b = _candidates(posterior)
    at_once = 1 if posterior.covariance is not None else max(1, int(_ROUND_SHARE * size))
    times, used = np.zeros(len(a), int), np.zeros(size, int)
    chosen: list[int] = []
    while len(chosen) < count:
        of_a, of_b = posterior.with_gap(a, b)
        worth = importance / np.sqrt(np.maximum(posterior.variance, 1e-12))
        gain = posterior.forecast(a, b, of_a + of_b)[1] * (worth[a] * of_a**2 + worth[b] * of_b**2)
        joins = np.zeros(len(a), bool)
        if groups.n_subsets > 1:
            root = np.array([groups[number] for number in posterior.group.tolist()])
            joins = root[a] != root[b]
        objections = 4 * (times + ((used[a] >= most[a]) | (used[b] >= most[b]))) - joins
        eligible = np.flatnonzero(objections == objections.min())
        wanted = min(at_once, count - len(chosen))
        best = eligible[_largest(gain[eligible], 20 * wanted)]
        picks = []
        busy: set[int] = set()
        for pick, *pair in zip(best.tolist(), a[best].tolist(), b[best].tolist(), strict=True):
            if busy.isdisjoint(pair) and (groups.merge(*posterior.group[pair]) or not joins[pick]):
                picks.append(pick)
                busy.update(pair)
                if len(picks) == wanted:
                    break
        posterior.expect(a[picks], b[picks])
        times[picks] += 1
        used[list(busy)] += 1
        chosen += picks
    return a[chosen], b[chosen]


def _largest(values: Floats, count: int) -> Ints:
    top = (
        np.arange(len(values)) if len(values) <= count else np.argpartition(-values, count)[:count]
    )
    return top[np.argsort(-values[top], kind="stable")]


def _candidates(posterior: ScorePosterior) -> tuple[Ints, Ints]:
    """Among many: near neighbours in the ranking, and for each entity one in the largest group."""
    size, random = len(posterior.score), np.random.default_rng(0)
    if posterior.covariance is not None:
        a, b = np.triu_indices(size, 1)
    else:
        order = np.lexsort((random.random(size), posterior.score))
        main = order[posterior.group[order] == np.bincount(posterior.group).argmax()]
        near = np.searchsorted(posterior.score[main], posterior.score[order])
        near += random.integers(-len(main) // 20, len(main) // 20 + 1, size)
        a = np.concatenate([order, *(order[:-step] for step in _DISTANCES)])
        b = np.concatenate([main[near.clip(0, len(main) - 1)], *(order[s:] for s in _DISTANCES)])
        a, b = np.divmod(np.unique((np.minimum(a, b) * size + np.maximum(a, b))[a != b]), size)
    # Equal gains would otherwise go to the first names of the alphabet.
    shuffled = random.permutation(len(a))
    return a[shuffled], b[shuffled]
