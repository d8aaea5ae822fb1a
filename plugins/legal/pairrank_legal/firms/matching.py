"""Finding our firms by the names that a user types or another ranking lists."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pairrank_legal.counsel.cleaning import letters
from pairrank_legal.counsel.offices import office_kind
from pairrank_legal.counsel.people import COMMON_SURNAMES, is_given_name
from pairrank_legal.counsel.phrases import without_suffix
from pairrank_legal.counsel.terms import terms_of
from pairrank_legal.firms.same_office import office_of
from pairrank_legal.firms.spelling import Spelling, alike, outline, spelling_of

Known = list[tuple[Spelling, str, bool]]  # a spelling, its entity, and whether it is its name


def match_names(names: Sequence[str], aliases: Mapping[str, str]) -> dict[str, str]:
    """The entity of each name that can mean only one. ``aliases`` maps spellings to entities.

    A name from outside comes with no lawyers or cities, so it must agree closely. A name that fits
    several entities equally well is left out.
    """
    spellings = {**{entity: entity for entity in aliases.values()}, **aliases}
    by_lead: defaultdict[str, Known] = defaultdict(list)
    for spelt, entity in spellings.items():
        if office_kind(terms_of(spelt)) is None:
            spelling = spelling_of(spelt)
            by_lead[_lead(spelling)].append((spelling, entity, spelt == entity))
    homonyms = {
        name
        for name, entity in spellings.items()
        if entity.endswith(")") and entity != name and office_kind(terms_of(name)) is None
    }
    matches = {}
    for name in names:
        spelling = spelling_of(name)
        if name.endswith(")") and name.rpartition(" (")[0] in homonyms:
            found = spellings.get(name)  # from any other place it is another firm
        elif office_kind(terms_of(name)):
            office = office_of(name)
            found = spellings.get(office.title) or spellings.get(name)
        else:
            found = _only(_candidates(spelling, by_lead[_lead(spelling)]))
        if found:
            matches[name] = found
    twins = _namesakes(matches)
    return {name: entity for name, entity in matches.items() if name not in twins}


def _namesakes(names: Iterable[str]) -> set[str]:
    """Names such as "Roe LLP" and "Roe PLLC": two firms, which our one entity would confuse."""
    suffixes: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for name in names:
        stem = without_suffix(name)
        if stem != name:
            suffixes[letters(stem)][name] = letters(name.removeprefix(stem))
    return {name for found in suffixes.values() if len(set(found.values())) > 1 for name in found}


def _lead(spelling: Spelling) -> str:
    return outline("".join(spelling.names))[:3]


def _only(tiers: Iterable[set[str]]) -> str | None:
    best = next((entities for entities in tiers if entities), set())
    return best.pop() if len(best) == 1 else None


def _candidates(name: Spelling, known: Known) -> Iterator[set[str]]:
    """The entities that fit, from the closest kind of fit to the loosest."""
    yield {entity for spelling, entity, _ in known if spelling.key == name.key}
    if name.personal:
        return
    firms = [(spelling, entity, main) for spelling, entity, main in known if not spelling.personal]
    if len(name.names) > 1:
        for main_only in (True, False):
            yield {
                entity
                for spelling, entity, main in firms
                if (main or not main_only) and _shortens(name.names, spelling.names)
            }
    elif (
        not name.form and name.names[0] not in COMMON_SURNAMES and not is_given_name(name.names[0])
    ):
        yield {
            entity
            for spelling, entity, main in firms
            if main and spelling.names[0] == name.names[0]
        }


def _shortens(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether the names open alike, and the longer holds all the partners of the shorter."""
    short, long = sorted((one, other), key=len)
    if len(short) < 2 or short[0] == short[1]:
        return False
    if len(short) == 2:  # two surnames are too few to allow a misprint as well
        opening = [outline(name) for name in long[:2]]
        return opening == [outline(name) for name in short] and not COMMON_SURNAMES.issuperset(
            short
        )
    partners = iter(long)
    return alike(short[0], long[0]) and all(
        any(alike(name, its) for its in partners) for name in short
    )
