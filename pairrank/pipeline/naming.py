"""From mentions to entities: the resolver, a user's alias table, and what a fit already knows."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

import attrs

from pairrank.games.pairing import details_of
from pairrank.interface.parts import Resolver
from pairrank.io.aliases import corrected, warn_of_absent
from pairrank.records.contests import Contest, Mention

Resolve = Callable[[Mapping[Mention, int]], Mapping[str, str]]


@attrs.frozen(eq=False)
class Named:
    """Contests whose homonyms are qualified, each spelling's entity, and its number of mentions."""

    contests: Sequence[Contest]
    aliases: Mapping[str, str]
    counts: Mapping[str, int]


@attrs.frozen(eq=False)
class Naming:
    """How names are settled: by ``resolve``, and then by the user's ``listed`` aliases.

    ``resolver`` tells homonyms and members apart. For a prediction, ``known_aliases`` and
    ``known_mentions`` are the fit's, whose names are kept. Such data, like an update's, is not
    ``whole``, and need not hold every listed name.
    """

    resolve: Resolve
    resolver: Resolver
    listed: Mapping[str, str] = attrs.field(factory=dict)
    predicting: bool = False
    known_aliases: Mapping[str, str] = attrs.field(factory=dict)
    known_mentions: Sequence[Mention] = ()
    whole: bool = True

    def settle(self, contests: Sequence[Contest], others: Mapping[Mention, int]) -> Named:
        """Resolve the names of the contests, together with ``others`` from tables of games."""
        contests = _respelt(contests, _homonyms(self.known_aliases), self._as_known)
        mentions = Counter([m for c in contests for m in (*c.a, *c.b) if m.name.strip()])
        mentions.update(others)
        resolved = dict(self.resolve(mentions))
        if not self.predicting:
            renamed = self.resolver.current_names(resolved, _dates(contests))
            resolved = {name: renamed.get(entity, entity) for name, entity in resolved.items()}
        counts = name_counts(mentions)
        divided = _homonyms(resolved) | _homonyms(self.listed)
        checks_listed = self.whole and bool(self.listed)
        known = {*resolved, *resolved.values()} if checks_listed else set()
        # A user's row for the bare name holds wherever that user's table is not more exact.
        for name in [n for n in resolved if n not in counts and _bare(n) in self.listed]:
            del resolved[name]

        def spelling(mention: Mention) -> str:
            options = [*self._qualified(mention), mention.name]
            found = next((name for name in options if name in resolved), mention.name)
            chosen = next((name for name in options if name in self.listed), found)
            if found in resolved:
                resolved.setdefault(chosen, resolved[found])
            counts[mention.name] -= 1
            counts[chosen] += 1
            return chosen

        contests = _respelt(contests, divided, spelling)
        if checks_listed:
            warn_of_absent(self.listed, known | counts.keys())
        aliases = corrected(resolved, counts, self.listed) if self.listed else resolved
        return Named(contests, aliases, counts)

    def details(
        self, contests: Sequence[Contest], aliases: Mapping[str, str]
    ) -> list[tuple[Mention, ...]]:
        """Each contest's row of `Games.mentions`, with one name for each member."""
        rows = [details_of(contest, aliases) for contest in contests]
        if not any(rows):
            return rows
        mentions = [mention for row in rows for mention in row]
        resolved = iter(self.resolver.resolve_members(mentions, self.known_mentions))
        return [tuple([next(resolved) for _ in row]) for row in rows]

    def _qualified(self, mention: Mention) -> list[str]:
        return [f"{mention.name} ({each})" for each in self.resolver.qualifiers(mention)]

    def _as_known(self, mention: Mention) -> str:
        """The fit's spelling of a homonym. One from a new place is new, unless one is far ahead."""
        options, aliases = self._qualified(mention), self.known_aliases
        usual = aliases.get(mention.name, "")
        unknown = options[0] if options and _bare(usual) != usual else mention.name
        return next((name for name in options if name in aliases), unknown)


def name_counts(mentions: Mapping[Mention, int]) -> Counter[str]:
    """How often each spelling occurs, whatever its kind and evidence."""
    counts: Counter[str] = Counter()
    for mention, count in mentions.items():
        counts[mention.name] += count
    return counts


def _dates(contests: Sequence[Contest]) -> dict[str, list[dt.date]]:
    dates: dict[str, list[dt.date]] = {}
    for contest in contests:
        if contest.date is not None:
            for mention in contest.a + contest.b:
                dates.setdefault(mention.name, []).append(contest.date)
    return dates


def _bare(name: str) -> str:
    return name.rpartition(" (")[0] or name if name.endswith(")") else name


def _homonyms(spellings: Iterable[str]) -> set[str]:
    """The names that occur with a qualifier."""
    return {_bare(name) for name in spellings if name.endswith(")") and " (" in name}


def _respelt(
    contests: Sequence[Contest], names: set[str], spelling: Callable[[Mention], str]
) -> Sequence[Contest]:
    """The contests with a new spelling for each mention of these names."""

    def side(mentions: Sequence[Mention]) -> list[Mention]:
        return [attrs.evolve(m, name=spelling(m)) if m.name in names else m for m in mentions]

    if not names:
        return contests
    return [
        c
        if names.isdisjoint([m.name for m in c.a + c.b])
        else attrs.evolve(c, a=side(c.a), b=side(c.b))
        for c in contests
    ]
