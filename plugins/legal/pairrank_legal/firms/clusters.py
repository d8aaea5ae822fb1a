"""Growing entities from their commonest spellings.

Each spelling joins at most one commoner spelling. So an ambiguous scrap such as "Smith" may end up
with the wrong firm, but can never tie two firms together.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from pairrank import Mention
from pairrank_legal.counsel.mentions import TYPED

T = TypeVar("T")
#: A mention, and how often it occurs.
Counted = tuple[Mention, int]

#: Only so many of the commonest spellings are kept under one key, which keeps the work linear.
MAX_CANDIDATES = 40


class Variant(Generic[T]):
    """Mentions that are surely one entity, their ``reading``, and the evidence seen with them."""

    __slots__ = (
        "cities",
        "counts",
        "lawyers",
        "mentions",
        "parent",
        "reading",
        "states",
        "total",
        "typed",
    )

    def __init__(self, reading: T, mentions: list[Counted]) -> None:
        self.reading, self.mentions = reading, mentions
        self.parent: Variant[T] | None = None
        self.counts: dict[str, int] = {}
        evidence: set[str] = set()
        attributes: set[tuple[str, str]] = set()
        for mention, count in mentions:
            self.counts[mention.name] = self.counts.get(mention.name, 0) + count
            evidence.update(mention.evidence)
            attributes.update(mention.attributes)
        self.typed = TYPED in evidence
        self.total = sum(self.counts.values())
        self.lawyers = {each for each in evidence if each[:7] == "lawyer:"}
        self.cities = {each for each in evidence - self.lawyers if each[:5] == "city:"}
        self.states = {value for key, value in attributes if key == "state"}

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
        root.states |= self.states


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
    #: Both have places, and no state in common.
    far: bool
    #: One has ten times the other's mentions.
    dwarfed: bool
    #: Somebody typed each name, so no scanner is to blame for their difference.
    typed: bool


def overlap(first: Variant[T], second: Variant[T]) -> Overlap:
    """The evidence that a variant on its own shares with a commoner one's entity."""
    typed = first.typed and second.typed
    direct = second.parent is None
    second = second if direct else second.root
    lawyers = len(first.lawyers & second.lawyers)
    city = not first.cities.isdisjoint(second.cities)
    far = first.states.isdisjoint(second.states) and bool(first.states and second.states)
    share = reach = 0.0
    if lawyers:
        sizes = len(first.lawyers), len(second.lawyers)
        share, reach = lawyers / min(sizes), lawyers / max(sizes)
    dwarfed = second.total >= 10 * first.total
    return tuple.__new__(Overlap, (lawyers, share, reach, city, direct, far, dwarfed, typed))


def link(
    variants: Iterable[Variant[T]],
    keys: Callable[[T], Iterable[Hashable]],
    strength: Callable[[T, T, Overlap], float],
) -> None:
    """Join each variant to the commoner one with the highest ``strength`` above zero.

    Only variants that share a lawyer or one of their ``keys`` are compared. Homonyms are not.
    """
    ranked = sorted(variants, key=_rank)
    waiting = _candidates(ranked, keys)
    # The second round sees the evidence that the first has pooled.
    refused: dict[tuple[Variant[T], Variant[T]], Overlap] = {}
    grown: set[Variant[T]] | None = None
    for _ in range(2):
        for variant, others in waiting:
            if variant.parent is not None:
                continue
            best, best_score = None, (0.0, 0)
            for other in others:
                if grown is not None and variant not in grown and other.root not in grown:
                    continue
                shared = overlap(variant, other)
                if grown is None:
                    refused[variant, other] = shared
                elif refused[variant, other] == shared:
                    continue
                score = strength(variant.reading, other.reading, shared), shared.lawyers
                if score[0] and score > best_score:
                    best, best_score = other, score
            if best is not None:
                variant.join(best)
        grown = {variant.root for variant, _ in waiting if variant.parent is not None}


def _candidates(
    ranked: list[Variant[T]], keys: Callable[[T], Iterable[Hashable]]
) -> list[tuple[Variant[T], list[Variant[T]]]]:
    """The variants that share a lawyer or a key with commoner ones, and those."""
    # Most keys are seen once, and need no list.
    first: dict[Hashable, int] = {}
    later: dict[Hashable, list[int]] = {}
    found = []
    for rank, variant in enumerate(ranked):
        earlier: list[int] = []
        for key in (*variant.lawyers, *keys(variant.reading)):
            owner = first.setdefault(key, rank)
            if owner == rank:
                continue
            bucket = later.setdefault(key, [owner])
            earlier += bucket
            if len(bucket) < MAX_CANDIDATES and bucket[-1] != rank:
                bucket.append(rank)
        if earlier:
            others = [ranked[other] for other in sorted(set(earlier))]
            found.append((variant, [o for o in others if o.reading is not variant.reading]))
    return found


def _rank(variant: Variant[T]) -> tuple[int, str, str]:
    return -variant.total, min(variant.counts), min(variant.cities | variant.states, default="")


def entities(variants: Sequence[Variant[T]]) -> list[list[Variant[T]]]:
    """Each entity's variants, the main one first."""
    found = {variant: [variant] for variant in variants if variant.parent is None}
    for variant in variants:
        if variant.parent is not None:
            found[variant.root].append(variant)
    return list(found.values())
