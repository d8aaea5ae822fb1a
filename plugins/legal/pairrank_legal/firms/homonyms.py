"""One name that several firms bear, such as the many Smith Law Firms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container

import attrs

from pairrank import Mention
from pairrank_legal.counsel.mentions import places_in
from pairrank_legal.counsel.places import Place
from pairrank_legal.firms.clusters import Counted
from pairrank_legal.firms.spelling import GENERIC_WORDS, Spelling

# Two large firms of one name show by their suffixes, given this many mentions of each.
_LARGE = 10


@attrs.define(eq=False)
class _Group:
    """Mentions that cities and lawyers tie together. ``founders`` bear the firm's name."""

    mentions: list[Counted]
    ties: set[Place | str]
    states: set[str]
    founders: set[str]

    def absorb(self, other: _Group) -> None:
        self.mentions += other.mentions
        self.ties |= other.ties
        self.states |= other.states
        self.founders |= other.founders

    @property
    def size(self) -> int:
        return sum(count for _, count in self.mentions)


def bearers(name: Spelling, mentions: list[Counted], common: Container[str]) -> list[list[Counted]]:
    """The mentions of one name, in a list for each firm that bears it, the largest first."""
    if len(mentions) == 1:
        return [mentions]
    proper = set(name.names[-1:] if name.personal else name.names) - GENERIC_WORDS
    usual = all(word in common for word in proper)
    if name.personal:
        doubtful = usual and not name.initials
    else:
        doubtful = len(proper) < 2 or (len(name.names) == 2 and usual)
    if not doubtful:
        return _by_suffix(mentions) if len(name.names) == 2 else [mentions]
    placed = [each for each in mentions if each[0].attributes]
    if len({mention.attributes for mention, _ in placed}) < 2:
        return [mentions]
    # Anyone may call a practice "Smith Law Firm"; "Smith" or "Smith & Jones" may have branches.
    anyones = usual and (name.personal or (len(proper) < 2 and bool(name.form)))
    firms: list[_Group] = []
    for group in _groups(placed, proper, names_tie=not usual):
        same = (
            firm for firm in firms if not _differ(group, firm, anyones, name.personal, len(proper))
        )
        if firm := next(same, None):
            firm.absorb(group)
        else:
            firms.append(group)
    firms.sort(key=lambda firm: -firm.size)
    firms[0].mentions += [each for each in mentions if not each[0].attributes]
    return [firm.mentions for firm in firms]


def _differ(smaller: _Group, larger: _Group, anyones: bool, personal: bool, names: int) -> bool:
    rivals = smaller.founders and larger.founders and smaller.founders.isdisjoint(larger.founders)
    if not smaller.states.isdisjoint(larger.states):
        return bool(rivals) and anyones and not personal
    if anyones:
        return True
    # Partners who bear the name, far from the firm, run another firm, unless it is a large one.
    return (
        len({each.rpartition(" ")[2] for each in smaller.founders}) >= names
        and len(larger.states) < 3
    )


def _groups(mentions: list[Counted], surnames: set[str], *, names_tie: bool) -> list[_Group]:
    """Connected mentions, the largest group first. A founder's common name ties nothing."""
    groups: list[_Group] = []
    for mention, count in mentions:
        places = places_in(mention.attributes)
        lawyers = {each for each in mention.evidence if each.startswith("lawyer:")}
        founders = {each for each in lawyers if each.rpartition(" ")[2] in surnames}
        ties: set[Place | str] = {*places, *(lawyers if names_tie else lawyers - founders)}
        group = _Group([(mention, count)], ties, {state for _, state in places}, founders)
        tied = [other for other in groups if not other.ties.isdisjoint(ties)]
        if not tied:
            groups.append(group)
            continue
        for other in (group, *tied[1:]):
            tied[0].absorb(other)
        for other in tied[1:]:
            groups.remove(other)
    return sorted(groups, key=lambda group: (-group.size, min(map(str, group.ties))))


def _by_suffix(mentions: list[Counted]) -> list[list[Counted]]:
    """Part an LLP from a PLLC where both are large, and hardly share a city or a lawyer."""
    if len(mentions) < 2 * _LARGE:
        return [mentions]
    by_suffix: dict[str, list[Mention]] = {}
    for mention, _ in mentions:
        if mention.evidence and mention.evidence[-1].startswith("suffix:"):
            by_suffix.setdefault(mention.evidence[-1], []).append(mention)
    large = [by_suffix[suffix] for suffix in sorted(by_suffix) if len(by_suffix[suffix]) >= _LARGE]
    if len(large) != 2:
        return [mentions]
    ours, theirs = ({item for mention in each for item in mention.evidence} for each in large)
    if len(ours & theirs) > min(len(ours), len(theirs)) / 10:
        return [mentions]
    seats = [Counter(place for m in each for place in places_in(m.attributes)) for each in large]
    firms: list[list[Counted]] = [[], []]
    for mention, count in mentions:
        place = (*places_in(mention.attributes), ("", ""))[0]
        first, second = (
            (seat[place], sum(n for (_, state), n in seat.items() if state == place[1]))
            for seat in seats
        )
        firms[second > first].append((mention, count))
    return sorted(filter(None, firms), key=len, reverse=True)
