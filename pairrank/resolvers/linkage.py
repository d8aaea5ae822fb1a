"""Average linkage on edit distance, cut at a threshold, without a full distance matrix.

An average is under the threshold only if one of its terms is. So a cluster can merge only with one
that holds a near neighbour of one of its strings, and those pairs are all that need storing.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
from scipy import sparse

_BLOCK_ROWS = 256


class Merge(NamedTuple):
    """The cluster of string ``source`` joins that of string ``target`` at an average distance."""

    source: int
    target: int
    distance: float


def merges_under(strings: Sequence[str], threshold: float) -> Iterator[Merge]:
    """Every merge that average linkage makes at a distance under ``threshold``.

    This is the nearest-neighbour chain that scipy uses, with its rule for ties: the previous link,
    then the lowest index. Merges are not in order of distance, but each follows those it builds on.
    """
    texts = np.array(strings, dtype=object)
    near = _near_pairs(texts, math.ceil(threshold) - 1)
    cluster_of = np.arange(len(texts))
    members = {int(index): [int(index)] for index in np.flatnonzero(np.diff(near.indptr))}

    def nearest(cluster: int, previous: int) -> tuple[int, float]:
        own = members[cluster]
        neighbours = [near.indices[near.indptr[row] : near.indptr[row + 1]] for row in own]
        others = np.unique(cluster_of[np.concatenate(neighbours)])
        others = others[others != cluster]
        if not len(others):
            return cluster, math.inf
        groups = [members[other] for other in others.tolist()]
        sizes = np.array([len(group) for group in groups])
        theirs = [index for group in groups for index in group]
        totals = cdist(texts[own], texts[theirs], scorer=Levenshtein.distance).sum(axis=0)
        averages = np.add.reduceat(totals, np.cumsum(sizes) - sizes) / (sizes * len(own))
        best = others[averages == averages.min()]
        return previous if previous in best else int(best[0]), float(averages.min())

    for start in list(members):
        chain: list[int] = []
        while chain or start in members:
            chain = chain or [start]
            previous = chain[-2] if len(chain) > 1 else -1
            other, distance = nearest(chain[-1], previous)
            if distance >= threshold:  # merges elsewhere only average, so this cluster is final
                break
            if other != previous:
                chain.append(other)
                continue
            source, target = sorted((chain.pop(), chain.pop()))
            cluster_of[members[source]] = target
            members[target] += members.pop(source)
            yield Merge(source, target, distance)


def clusters_under(strings: Sequence[str], threshold: float) -> list[int]:
    """A cluster's number for each string."""
    labels = list(range(len(strings)))
    for merge in reversed(list(merges_under(strings, threshold))):
        labels[merge.source] = labels[merge.target]
    return labels


def _near_pairs(texts: NDArray[np.object_], edits: int) -> sparse.csr_array[np.bool_]:
    """Which strings are within so many edits of each other, found a block of rows at a time."""
    lengths = np.array([len(text) for text in texts], dtype=np.int64)
    order = np.argsort(lengths, kind="stable").astype(np.int32)
    lengths, texts = lengths[order], texts[order]
    rows, columns = [order[:0]], [order[:0]]
    for start in range(0, len(texts) if edits > 0 else 0, _BLOCK_ROWS):
        block = slice(start, start + _BLOCK_ROWS)
        stop = np.searchsorted(lengths, lengths[block][-1] + edits, side="right")
        distances = cdist(
            texts[block],
            texts[start:stop],
            scorer=Levenshtein.distance,
            score_cutoff=edits,
            dtype=np.min_scalar_type(edits + 1),
        )
        row, column = np.nonzero(distances <= edits)
        rows.append(order[start + row[row < column]])
        columns.append(order[start + column[row < column]])
    pairs = np.concatenate(rows), np.concatenate(columns)
    del rows, columns
    half = sparse.csr_array((np.ones(len(pairs[0]), dtype=bool), pairs), shape=(len(texts),) * 2)
    del pairs
    near: sparse.csr_array[np.bool_] = half + half.T
    return near
