"""The default resolver of the legal plugin."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from pairrank import Mention, Resolver
from pairrank_legal.counsel.mentions import TYPED, places_in, with_place
from pairrank_legal.counsel.offices import GOVERNMENT, IN_HOUSE, LAWYER, NON_PROFIT, PRO_SE
from pairrank_legal.counsel.people import COMMON_SURNAMES
from pairrank_legal.counsel.places import Place
from pairrank_legal.firms.clusters import Counted, Variant, entities, link
from pairrank_legal.firms.display import CUT_SHORT, current_names, shown_name, with_typed_accents
from pairrank_legal.firms.homonyms import bearers
from pairrank_legal.firms.lawyers import resolve_lawyers
from pairrank_legal.firms.same_firm import firm_keys, firm_strength
from pairrank_legal.firms.same_office import Office, office_keys, office_of, office_strength
from pairrank_legal.firms.spelling import GENERIC_WORDS, Spelling, spelling_of
from pairrank_legal.firms.strays import employer, join_lawyers_read_as_firms

Seen = dict[str, list[Counted]]
Firm = list[Variant[Spelling]]

_OFFICES = (GOVERNMENT, IN_HOUSE, NON_PROFIT)
# A surname is common once this many of the lawyers, and this share of them, bear it.
_COMMON_COUNT, _COMMON_SHARE = 10, 1 / 2500
# It takes fewer bearers for two of them to have named a practice after themselves.
_SHARED_COUNT, _SHARED_SHARE = 4, 1 / 10_000


class FirmResolver(Resolver):
    """Merges spellings by their partners' names, with shared lawyers and cities as evidence."""

    name = "firms"
    description = "Merge spellings of a firm or office, with its lawyers and cities as evidence."

    def resolve(self, mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        seen: Seen = {}
        for each in mentions.items():
            seen.setdefault(each[0].name, []).append(each)
        totals = dict.fromkeys(seen, 0)
        for mention, count in mentions.items():
            totals[mention.name] += count
        order = sorted(sorted(seen), key=totals.__getitem__, reverse=True)
        kinds = {name: _commonest_kind(seen[name]) for name in order}
        resolved = {name: name for name in order if kinds[name] == PRO_SE}
        offices = list(_offices({name: seen[name] for name in order if kinds[name] in _OFFICES}))
        employers = {lawyer: name for name, group in offices for lawyer in group[0].lawyers}
        for entity, group in offices:
            resolved.update((name, entity) for variant in group for name in variant.counts)
        rest = {name: seen[name] for name in order if name not in resolved}
        surnames = _surnames(rest)
        firms = _firms(rest, kinds, surnames)
        names = [employer(firm[0], employers) or _name(firm, surnames) for firm in firms]
        names = _distinct(names, firms)
        aliases = _aliases(firms, names)
        # In an alias table, a name that is also another firm's spelling would read as a merger.
        apart = [
            name if aliases.get(name, name) == name else _placed(name, firm)
            for name, firm in zip(names, firms, strict=True)
        ]
        return resolved | _completed(aliases if apart == names else _aliases(firms, apart))

    def qualifiers(self, mention: Mention) -> Sequence[str]:
        places = places_in(mention.attributes)
        return [*(", ".join(filter(None, p)) for p in places), *(state for _, state in places)]

    def current_names(
        self, aliases: Mapping[str, str], dates: Mapping[str, Sequence[dt.date]]
    ) -> Mapping[str, str]:
        return current_names(aliases, dates)

    def resolve_members(
        self, mentions: Sequence[Mention], known: Sequence[Mention] = ()
    ) -> Sequence[Mention]:
        return resolve_lawyers(mentions, known)


def _completed(aliases: dict[str, str]) -> dict[str, str]:
    """A name that stops at "and" was cut short, and is the only firm whose name goes on."""
    wholes = {}
    for cut in filter(CUT_SHORT.search, set(aliases.values())):
        start = f"{cut.lower()} "
        found = {entity for name, entity in aliases.items() if name.lower().startswith(start)}
        if len(found) == 1 and not CUT_SHORT.search(min(found)):
            wholes[cut] = min(found)
    return {name: wholes.get(entity, entity) for name, entity in aliases.items()}


def _commonest_kind(mentions: list[Counted]) -> str:
    if len(mentions) == 1:
        return mentions[0][0].kind
    counts: dict[str, int] = {}
    for mention, count in mentions:
        counts[mention.kind] = counts.get(mention.kind, 0) + count
    return max(sorted(counts), key=counts.__getitem__)


def _offices(seen: Seen) -> Iterator[tuple[str, list[Variant[Office]]]]:
    groups: defaultdict[Office, list[Counted]] = defaultdict(list)
    for name, mentions in seen.items():
        groups[office_of(name)] += mentions
    variants = [Variant(office, mentions) for office, mentions in groups.items()]
    link(variants, office_keys, office_strength)
    for group in entities(variants):
        counts = group[0].counts
        usual = min(counts, key=lambda name: (name.isupper(), not name.isascii(), -counts[name]))
        yield group[0].reading.title or with_typed_accents(usual, counts, _typed(group[0])), group


def _typed(variant: Variant[Any]) -> set[str]:
    return {m.name for m, _ in variant.mentions if TYPED in m.evidence} if variant.typed else set()


def _surnames(seen: Seen) -> Counter[str]:
    """How many lawyers bear each surname."""
    evidence = set().union(*[m.evidence for mentions in seen.values() for m, _ in mentions])
    return Counter([each.rpartition(" ")[2] for each in evidence if each[:7] == "lawyer:"])


def _firms(seen: Seen, kinds: Mapping[str, str], surnames: Counter[str]) -> list[Firm]:
    groups: dict[str, tuple[Spelling, list[Counted]]] = {}
    for name, mentions in seen.items():
        spelling = spelling_of(name, lawyer=kinds[name] == LAWYER)
        groups.setdefault(spelling.key, (spelling, []))[1].extend(mentions)

    def borne_by(count: int, share: float) -> frozenset[str]:
        enough = max(count, share * surnames.total())
        return COMMON_SURNAMES.union(name for name, its in surnames.items() if its >= enough)

    common = borne_by(_COMMON_COUNT, _COMMON_SHARE) | GENERIC_WORDS
    shared = borne_by(_SHARED_COUNT, _SHARED_SHARE)
    variants = [
        Variant(spelling, own)
        for spelling, mentions in groups.values()
        for own in bearers(spelling, mentions, shared)
    ]
    brands = {each.names[0] for each, _ in groups.values() if len(set(each.names)) == 1} - common
    link(variants, partial(firm_keys, brands=brands), partial(firm_strength, common=common))
    join_lawyers_read_as_firms(variants)
    return entities(variants)


def _name(firm: Firm, surnames: Counter[str]) -> str:
    every = firm[0].counts if len(firm) == 1 else {n: c for v in firm for n, c in v.counts.items()}
    lawyers = set().union(*[m.members for variant in firm for m, _ in variant.mentions])
    return shown_name(firm[0].counts, every, lawyers, surnames, _typed(firm[0]))


def _placed(name: str, firm: Firm) -> str:
    """The name with the firm's main place, if it has one."""
    places: Counter[Place] = Counter()
    for mention, count in firm[0].mentions:
        for place in places_in(mention.attributes):
            places[place] += count
    return with_place(name, min(places, key=lambda p: (-places[p], p))) if places else name


def _distinct(names: list[str], firms: list[Firm]) -> list[str]:
    """Add its main place to the name of each firm that has a homonym, unless it is far ahead."""
    homonyms: defaultdict[str, list[int]] = defaultdict(list)
    for number, firm in enumerate(firms):
        homonyms[firm[0].reading.key].append(number)
    for numbers in (numbers for numbers in homonyms.values() if len(numbers) > 1):
        sizes = [sum(variant.total for variant in firms[number]) for number in numbers]
        for number, size in zip(numbers, sizes, strict=True):
            if not (size >= 10 and size >= 2 * (sum(sizes) - size)):
                names[number] = _placed(names[number], firms[number])
    return names


def _aliases(firms: list[Firm], names: list[str]) -> dict[str, str]:
    """Each spelling's entity. One that several bear goes to the largest, and is listed by place."""
    owners: dict[str, list[tuple[int, str, Variant[Spelling]]]] = {}
    for firm, entity in zip(firms, names, strict=True):
        for variant in firm:
            for spelt, count in variant.counts.items():
                owners.setdefault(spelt, []).append((-count, entity, variant))
    aliases = {spelt: found[0][1] for spelt, found in owners.items()}
    for spelt, found in owners.items():
        if len(found) > 1 and len({entity for _, entity, _ in found}) > 1:
            aliases[spelt] = min(each[:2] for each in found)[1]
            for _, entity, variant in found:
                for mention in (m for m, _ in variant.mentions if m.name == spelt):
                    for place in places_in(mention.attributes):
                        aliases[with_place(spelt, place)] = entity
    return aliases
