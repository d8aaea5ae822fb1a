"""Growing entities from their commonest spellings.

Each spelling joins at most one commoner spelling. So an ambiguous scrap such as "Smith" may end up
with the wrong firm, but can never tie two firms together.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

import attrs

T = TypeVar("T")

#: Only so many of the commonest spellings are kept under one key, which keeps the work linear.
MAX_CANDIDATES = 40


@attrs.define(eq=False)
class Variant(Generic[T]):
    """Spellings that are surely one entity, their ``reading``, and the evidence seen with them."""

    reading: T
    counts: Counter[str] = attrs.field(factory=Counter)
    lawyers: set[str] = attrs.field(factory=set)
    cities: set[str] = attrs.field(factory=set)
    parent: Variant[T] | None = None

    @property
    def root(self) -> Variant[T]:
        """The commonest variant of its entity, which holds the evidence of them all."""
        variant = self
        while variant.parent is not None:
            variant = variant.parent
        return variant

    def join(self, other: Variant[T]) -> None:
        """Become part of the other's entity."""
        self.parent = root = other.root
        root.lawyers |= self.lawyers
        root.cities |= self.cities


class Overlap(NamedTuple):
    """What two entities have in common.

    ``share`` is a fraction of the lawyers of the one with fewer, and ``reach`` of the other's.
    """

    lawyers: int
    share: float
    reach: float
    city: bool
    #: The commoner variant is its entity's main one, so the evidence is not second-hand.
    direct: bool


def overlap(first: Variant[T], second: Variant[T]) -> Overlap:
    """The evidence that two variants' entities share."""
    direct = second.parent is None
    first, second = first.root, second.root
    lawyers = len(first.lawyers & second.lawyers)
    city = not first.cities.isdisjoint(second.cities)
    if not lawyers:
        return Overlap(0, 0, 0, city, direct)
    fewer, more = sorted((len(first.lawyers), len(second.lawyers)))
    return Overlap(lawyers, lawyers / fewer, lawyers / more, city, direct)


def link(
    variants: Iterable[Variant[T]],
    keys: Callable[[T], Iterable[Hashable]],
    strength: Callable[[T, T, Overlap], float],
) -> None:
    """Join each variant to the commoner one with the highest ``strength`` above zero.

    Only variants that share a lawyer or one of their ``keys`` are compared.
    """
    ranked = sorted(variants, key=lambda variant: (-variant.counts.total(), min(variant.counts)))
    index: defaultdict[Hashable, list[int]] = defaultdict(list)
    candidates: list[list[int]] = []
    for rank, variant in enumerate(ranked):
        earlier: set[int] = set()
        for key in {*keys(variant.reading), *variant.lawyers}:
            bucket = index[key]
            earlier.update(bucket)
            if len(bucket) < MAX_CANDIDATES:
                bucket.append(rank)
        candidates.append(sorted(earlier))

    # The second round sees the evidence that the first has pooled.
    compared: dict[tuple[int, int], Overlap] = {}
    for _ in range(2):
        for rank, variant in enumerate(ranked):
            if variant.parent is not None:
                continue
            best, best_score = None, (0.0, 0)
            for other in candidates[rank]:
                shared = overlap(variant, ranked[other])
                if compared.get((rank, other)) != shared:
                    compared[rank, other] = shared
                    score = (
                        strength(variant.reading, ranked[other].reading, shared),
                        shared.lawyers,
                    )
                    if score[0] and score > best_score:
                        best, best_score = ranked[other], score
            if best is not None:
                variant.join(best)


def entities(variants: Sequence[Variant[T]]) -> Iterable[tuple[Variant[T], list[str]]]:
    """Each entity's main variant, and all its spellings."""
    spellings: defaultdict[Variant[T], list[str]] = defaultdict(list)
    for variant in variants:
        spellings[variant.root] += variant.counts
    return spellings.items()
