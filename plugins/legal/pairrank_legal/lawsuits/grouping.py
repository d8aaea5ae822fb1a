"""Which records belong to one lawsuit: by court and docket, else by the lawyers on both sides."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from pairrank import Contest, Mention
from pairrank_legal.dockets import parse_dockets
from pairrank_legal.lawsuits.overlap import overlapping
from pairrank_legal.parties import share_a_party

_FEDERAL_NAME = re.compile(r"(?:[NSEWMC]\.)?D\.")


class _Groups:
    """Disjoint sets of records, of which some are known to be a lawsuit apart from the others."""

    def __init__(self, identified: list[bool]) -> None:
        self._parent = list(range(len(identified)))
        self.identified = identified

    def root(self, record: int) -> int:
        while self._parent[record] != record:
            self._parent[record] = self._parent[self._parent[record]]
            record = self._parent[record]
        return record

    def join(self, one: int, other: int) -> None:
        low, high = sorted((self.root(one), self.root(other)))
        self._parent[high] = low
        self.identified[low] |= self.identified[high]


def group_lawsuits(contests: Sequence[Contest]) -> list[str]:
    """Name each contest's lawsuit after the least id among its records.

    Shared lawyers never join two records that have different dockets, or two matters of a sheet.
    """
    numbered: dict[str, list[tuple[int, str | None]]] = defaultdict(list)
    groups = _Groups(["ending" in contest.attributes for contest in contests])
    for position, contest in enumerate(contests):
        for key, office in _numbers(contest):
            numbered[key].append((position, office))
            groups.identified[position] = True
    for records in numbered.values():
        for pair in _same_number(records, contests) if len(records) > 1 else ():
            groups.join(*pair)
    if not all(groups.identified):
        first: dict[str, int] = {}
        for position, contest in enumerate(contests):
            # CAP and the case table give an opinion the same id.
            if "ending" not in contest.attributes:
                groups.join(first.setdefault(contest.id, position), position)
        _join_by_lawyers(contests, groups)
    roots = [groups.root(position) for position in range(len(contests))]
    names: dict[int, str] = {}
    for root, contest in zip(roots, contests, strict=True):
        names[root] = min(names.get(root, contest.id), contest.id)
    # Two sources may use one id for different lawsuits.
    taken: Counter[str] = Counter()
    for root, name in names.items():
        taken[name] += 1
        names[root] = name if taken[name] == 1 else f"{name} ({taken[name]})"
    return [names[root] for root in roots]


def _numbers(contest: Contest) -> list[tuple[str, str | None]]:
    """The keys under which a record's court files it, each with the office if that is shown."""
    court, line = (str(contest.attributes.get(name, "")) for name in ("court", "docket"))
    if not court or not re.search(r"\d", line):
        return []
    year = contest.date.year if contest.date else None
    # Other courts' numbers follow other rules, and are compared as they are written.
    dockets = parse_dockets(line, year) if _FEDERAL_NAME.match(court) else ()
    keys = [(f"{court} {d.serial} {d.kind.replace('civil', '')}", d.office) for d in dockets]
    written = re.findall(r"[a-z]+|[1-9]\d*", re.sub(r"\(.*?\)|\bnos?\b", "", line.lower()))
    return keys or [(f"{court.lower()} {'-'.join(written)}", None)]


def _same_number(
    records: list[tuple[int, str | None]], contests: Sequence[Contest]
) -> Iterator[tuple[int, int]]:
    """A number can recur in another office. Where the office is not shown, the parties decide."""

    def title(position: int) -> str:
        return str(contests[position].attributes.get("title", ""))

    leaders: list[tuple[int, str | None]] = []
    for position, office in sorted(records, key=lambda record: record[1] is None):
        fitting = [
            leader
            for leader, theirs in leaders
            if (office == theirs if office else share_a_party(title(position), title(leader)))
        ]
        if len(fitting) == 1:
            yield fitting[0], position
        else:
            leaders.append((position, office))


def _join_by_lawyers(contests: Sequence[Contest], groups: _Groups) -> None:
    def court(position: int) -> object:
        return contests[position].attributes.get("court")

    for one, other in overlapping([(_lawyers(c.a), _lawyers(c.b)) for c in contests]):
        apart = groups.identified[groups.root(one)] and groups.identified[groups.root(other)]
        if not apart and (court(one) == court(other) or None in (court(one), court(other))):
            groups.join(one, other)


def _lawyers(side: Sequence[Mention]) -> frozenset[str]:
    return frozenset(tag for m in side for tag in m.evidence if tag.startswith("lawyer:"))
