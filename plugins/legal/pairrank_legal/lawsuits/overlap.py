"""Finding the cases that nearly the same lawyers argued, on both sides."""

from __future__ import annotations

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

#: The Jaccard index that the lawyers of two cases must reach, on each side.
MIN_OVERLAP = 0.5

Lawyers = tuple[frozenset[str], frozenset[str]]


def overlapping(cases: Sequence[Lawyers]) -> Iterator[tuple[int, int]]:
    """Pairs of positions whose lawyers overlap. Of identical cases, only the first is compared.

    Two sets that overlap so much share one of their rarest members, so a case is compared only
    with those that share a rare lawyer on each side (prefix filtering).
    """
    first: dict[Lawyers, int] = {}
    for position, sides in enumerate(cases):
        if all(sides) and first.setdefault(sides, position) != position:
            yield first[sides], position
    counts = Counter(lawyer for sides in first for side in sides for lawyer in side)
    index: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for sides, position in first.items():
        candidates: set[int] = set()
        for pair in itertools.product(*(_rarest(side, counts) for side in sides)):
            candidates.update(index[pair])
            index[pair].append(position)
        for other in sorted(candidates):
            if all(map(_overlap, sides, cases[other])):
                yield other, position


def _rarest(side: frozenset[str], counts: Counter[str]) -> list[str]:
    length = len(side) - math.ceil(MIN_OVERLAP * len(side)) + 1
    prefix = sorted(side, key=lambda lawyer: (counts[lawyer], lawyer))[:length]
    return [lawyer for lawyer in prefix if counts[lawyer] > 1]


def _overlap(one: frozenset[str], other: frozenset[str]) -> bool:
    shared = len(one & other)
    return shared >= MIN_OVERLAP * (len(one) + len(other) - shared)
