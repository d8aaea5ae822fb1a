"""Which records belong to one lawsuit: by court and docket, else by the lawyers on both sides."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from pairrank import Contest, Mention
from pairrank_legal.lawsuits.overlap import overlapping
from pairrank_legal.records.attributes import FROM_A_SHEET
from pairrank_legal.records.docket_numbers import parse_dockets
from pairrank_legal.records.endings import PENDING
from pairrank_legal.records.parties import share_a_party

#: How far apart two records of a lawsuit's end may date it, and how long before it a ruling may be.
SLACK, LONGEST = dt.timedelta(31), dt.timedelta(5 * 365)

_FEDERAL_NAME = re.compile(r"(?:[NSEWMC]\.)?D\.")
# In a state's "13-CP-10-04512", what would be a federal serial is the county.
_WITH_A_COUNTY = re.compile(r"\d-?[A-Za-z]{2,}-?\d{1,3}-\d{3,}")
# Two groups that bear the same mark are known to be different lawsuits.
_NUMBERED, _IN_A_SHEET = 1, 2

#: A record's position, and the office that its docket number shows.
_Filed = tuple[int, str | None]


class Groups:
    """Disjoint sets of records, each with the marks of all its members."""

    def __init__(self, marks: list[int]) -> None:
        self._parent = list(range(len(marks)))
        self.marks = marks

    def root(self, record: int) -> int:
        """The record that stands for this one's group."""
        while self._parent[record] != record:
            self._parent[record] = self._parent[self._parent[record]]
            record = self._parent[record]
        return record

    def join(self, one: int, other: int) -> None:
        """Make one group of two."""
        low, high = sorted((self.root(one), self.root(other)))
        self._parent[high] = low
        self.marks[low] |= self.marks[high]

    def known_apart(self, one: int, other: int) -> bool:
        """Whether two groups bear the same mark."""
        return bool(self.marks[self.root(one)] & self.marks[self.root(other)])


def group_lawsuits(contests: Sequence[Contest]) -> list[str]:
    """Name each contest's lawsuit after the least id among its records.

    Shared lawyers never join two records that have different dockets, or two matters of a sheet.
    """
    groups = Groups([_IN_A_SHEET * is_a_sheets(c) for c in contests])
    _join_as_before(contests, groups)
    _join_by_number(contests, groups)
    if not all(mark & _NUMBERED for mark in groups.marks):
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


def is_a_sheets(contest: Contest) -> bool:
    """Whether it is a row of a matter sheet."""
    return contest.attributes.get("origin") == FROM_A_SHEET


def leading_names(side: Sequence[Mention]) -> set[str]:
    """The start of each name, in which most spellings of it agree."""
    return {re.sub(r"\W|\band\b", "", mention.name.lower())[:12] for mention in side}


def _join_as_before(contests: Sequence[Contest], groups: Groups) -> None:
    """Opinions that come from a fit's games have lost their lawyers, but not their lawsuit."""
    first: dict[str, int] = {}
    for position, contest in enumerate(contests):
        if contest.series and not is_a_sheets(contest):
            groups.join(first.setdefault(contest.series, position), position)


def _join_by_number(contests: Sequence[Contest], groups: Groups) -> None:
    numbered: dict[str, list[_Filed]] = defaultdict(list)
    for position, contest in enumerate(contests):
        for number, office in _numbers(contest):
            numbered[number].append((position, office))
            groups.marks[position] |= _NUMBERED
    for records in numbered.values():
        courts: dict[str, list[_Filed]] = defaultdict(list)
        for record in records:
            courts[_fact(contests[record[0]], "court").lower()].append(record)
        # Every court has the same numbers. Where the court is not given, a firm must be the same.
        for position, _ in courts.pop("", ()):
            sharing = (other for other, _ in records if _share_a_firm(contests, position, other))
            groups.join(position, next((other for other in sharing if other != position), position))
        for filed in courts.values():
            for pair in _same_number(filed, contests) if len(filed) > 1 else ():
                groups.join(*pair)


def _numbers(contest: Contest) -> list[tuple[str, str | None]]:
    """The numbers under which a record is filed, each with the office if that is shown."""
    court, line = _fact(contest, "court"), _fact(contest, "docket")
    if not re.search(r"\d", line):
        return []
    # A sheet's date may be that of the filing, in the December before the number's year.
    year = contest.date.year + 1 if contest.date else None
    # Other courts' numbers follow other rules, and are compared as they are written.
    is_federal = _FEDERAL_NAME.match(court) if court else not _WITH_A_COUNTY.search(line)
    dockets = parse_dockets(line, year) if is_federal else ()
    if dockets:
        return [(f"{d.serial} {d.kind.replace('civil', '')}", d.office) for d in dockets]
    written = re.findall(r"[a-z]+|[1-9]\d*", re.sub(r"\(.*?\)|\bnos?\b", "", line.lower()))
    return [("-".join(written), None)]


def _same_number(records: list[_Filed], contests: Sequence[Contest]) -> Iterator[tuple[int, int]]:
    """A number can recur in another office. Where the office is not shown, the parties decide."""

    def same(record: _Filed, leader: _Filed) -> bool:
        if record[1]:
            return record[1] == leader[1]
        return share_a_party(*(_fact(contests[each[0]], "title") for each in (record, leader)))

    leaders: list[_Filed] = []
    for record in sorted(records, key=lambda record: record[1] is None):
        fitting = [leader for leader in leaders if same(record, leader)]
        if len(fitting) == 1:
            yield fitting[0][0], record[0]
        else:
            leaders.append(record)


def _share_a_firm(contests: Sequence[Contest], one: int, other: int) -> bool:
    def leads(side: Sequence[Mention]) -> set[str]:
        return leading_names([mention for mention in side if mention.kind == "firm"])

    first, second = contests[one], contests[other]
    return bool(leads(first.a) & leads(second.a) or leads(first.b) & leads(second.b))


def _join_by_lawyers(contests: Sequence[Contest], groups: Groups) -> None:
    first: dict[str, int] = {}
    for position, contest in enumerate(contests):
        # CAP and the case table give an opinion the same id.
        if "ending" not in contest.attributes:
            groups.join(first.setdefault(contest.id, position), position)
    for one, other in overlapping([(_lawyers(c.a), _lawyers(c.b)) for c in contests]):
        if not groups.known_apart(one, other) and _compatible(contests[one], contests[other]):
            groups.join(one, other)


def _compatible(one: Contest, other: Contest) -> bool:
    """Whether courts and dates allow one lawsuit: it ends once, and has no ruling after that."""
    if len({_fact(one, "court"), _fact(other, "court")} - {""}) > 1:
        return False
    for whole, part in ((one, other), (other, one)):
        gap = whole.date - part.date if whole.date and part.date else SLACK
        if _fact(whole, "ending") not in ("", PENDING) and not -SLACK <= gap <= LONGEST:
            return False
    return True


def _lawyers(side: Sequence[Mention]) -> frozenset[str]:
    return frozenset(tag for m in side for tag in m.evidence if tag.startswith("lawyer:"))


def _fact(contest: Contest, name: str) -> str:
    return str(contest.attributes.get(name, ""))
