"""The default resolver of the legal plugin."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import partial
from typing import TypeVar

from pairrank import Mention, Resolver
from pairrank_legal.counsel.cleaning import without_accents
from pairrank_legal.counsel.offices import GOVERNMENT, IN_HOUSE, LAWYER, NON_PROFIT, PRO_SE
from pairrank_legal.counsel.people import COMMON_SURNAMES
from pairrank_legal.firms.clusters import Variant, entities, link
from pairrank_legal.firms.same_firm import firm_keys, firm_strength
from pairrank_legal.firms.same_office import office_keys, office_of, office_strength
from pairrank_legal.firms.spelling import spelling_of

T = TypeVar("T")
Seen = dict[str, list[tuple[Mention, int]]]

_OFFICES = (GOVERNMENT, IN_HOUSE, NON_PROFIT)
_NOT_FIRMS = (*_OFFICES, PRO_SE)
_COUNTRY = re.compile(r"(?<=\w) U\.?S\.?$")
# A surname is common once this many of the lawyers, and this share of them, bear it.
_COMMON_COUNT, _COMMON_SHARE = 10, 1 / 2500


class FirmResolver(Resolver):
    """Merges spellings by their partners' names, with shared lawyers and cities as evidence."""

    name = "firms"
    description = "Merge spellings of a firm or office, with its lawyers and cities as evidence."

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        seen: Seen = defaultdict(list)
        for mention, count in mentions.items():
            seen[mention.name].append((mention, count))
        kinds = {name: _commonest_kind(seen[name]) for name in sorted(seen)}
        firms = {name: seen[name] for name, kind in kinds.items() if kind not in _NOT_FIRMS}
        offices = {name: seen[name] for name, kind in kinds.items() if kind in _OFFICES}
        resolved = {name: name for name in kinds}
        for entity, names in (*_firms(firms, kinds), *_offices(offices)):
            resolved.update(dict.fromkeys(names, entity))
        return resolved


def _commonest_kind(mentions: list[tuple[Mention, int]]) -> str:
    counts: dict[str, int] = {}
    for mention, count in mentions:
        counts[mention.kind] = counts.get(mention.kind, 0) + count
    return max(sorted(counts), key=counts.__getitem__)


def _firms(seen: Seen, kinds: Mapping[str, str]) -> Iterator[tuple[str, list[str]]]:
    variants = _variants(
        seen,
        read=lambda name: spelling_of(name, lawyer=kinds[name] == LAWYER),
        key=lambda spelling: spelling.key,
    )
    lawyers = set().union(*(variant.lawyers for variant in variants))
    bearers = Counter(lawyer.rpartition(" ")[2] for lawyer in lawyers)
    enough = max(_COMMON_COUNT, _COMMON_SHARE * len(lawyers))
    common = COMMON_SURNAMES | {surname for surname, count in bearers.items() if count >= enough}
    spellings = (variant.reading for variant in variants)
    brands = {each.names[0] for each in spellings if len(set(each.names)) == 1} - common
    link(variants, partial(firm_keys, brands=brands), partial(firm_strength, common=common))
    for main, names in entities(variants):
        yield _COUNTRY.sub("", _commonest(main.counts)), names


def _offices(seen: Seen) -> Iterator[tuple[str, list[str]]]:
    variants = _variants(seen, office_of, lambda office: office)
    link(variants, office_keys, office_strength)
    for main, names in entities(variants):
        yield main.reading.title or _commonest(main.counts), names


def _variants(
    seen: Seen, read: Callable[[str], T], key: Callable[[T], Hashable]
) -> list[Variant[T]]:
    variants: dict[Hashable, Variant[T]] = {}
    totals = {name: sum(count for _, count in mentions) for name, mentions in seen.items()}
    for name in sorted(seen, key=totals.__getitem__, reverse=True):
        reading = read(name)
        variant = variants.get(key(reading)) or variants.setdefault(key(reading), Variant(reading))
        variant.counts[name] = totals[name]
        for evidence in {item for mention, _ in seen[name] for item in mention.evidence}:
            tag, _, value = evidence.partition(":")
            if tag in ("lawyer", "city"):
                (variant.lawyers if tag == "lawyer" else variant.cities).add(value)
    return list(variants.values())


def _commonest(counts: Counter[str]) -> str:
    """The commonest spelling, without the reporter's capitals or the scanner's accents."""
    best = min(counts, key=lambda name: (name.isupper(), -counts[name], name))
    also_plain = any(name.isascii() for name in counts)
    return without_accents(best) if also_plain else best
