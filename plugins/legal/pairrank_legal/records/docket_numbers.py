"""Reading docket numbers, which every district spells in its own way."""

from __future__ import annotations

import re

import attrs

#: The longest lawsuits run for decades, but a "year" further back than this is something else.
_OLDEST = 60

_DOCKET = re.compile(
    r"""
    (?<!\d)(?<!\d-)
    (?:
        (?P<office>\d{1,2})\ ?:\ ?(?:[a-z]{1,3}[-.\ ]{0,2})?     # 3:09cv32, 4:CV-98-12
      | (?P<dashed>\d)[-.](?:c[a-z]{1,2}-)?                      # 4-86-648
      | (?P<joined>\d)(?=\d\d[-\ ]?c)                            # 398CV12
      | (?:(?<=cv)|(?<=cv[-\ ]))(?P<prefixed>\d)                 # CV 498-007
    )?
    (?P<year>(?:19|20)\d\d|\d\d)
    (?:[-.:/\ ]{0,3}(?:[a-z]{1,8}[-.\ ]{0,3}){1,2}(?<!\ and\ )(?<!\ to\ )|\ ?-{1,2}\ ?|[.\ ])
    (?P<number>\d{1,6})(?!\d)
    """,
    re.VERBOSE,
)
_NUMBER_FIRST = re.compile(r"(?<![\d-])(?P<number>\d{1,5})[-/](?P<year>(?:19|20)?\d\d)(?!\d)")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−_", "-"))
_SEPARATOR = re.compile(r"[,;&]| and ")
_CRIMINAL = re.compile(r"(?<![a-z])(?:(?:sa|ed)?cr|crim|criminal|mj|gj)(?![a-z])")
_CIVIL = re.compile(r"(?<![a-z])(?:(?:sa|ed)?cv|civ|civa|civil|c\. ?a|ca|adm)(?![a-z])")
_OTHER = re.compile(
    r"(?<![a-z])(?:misc|mc|mdl|bankr|bankruptcy|bk|adv|adversary)(?![a-z])|\d[- ]?md[- ]?\d"
)
_JUDGE = re.compile(r"\([^()]{0,20}\)")


@attrs.frozen
class Docket:
    """A lawsuit's number within its district: ``2:12-cv-01032`` is office 2, year 12, 1032.

    ``kind`` is ``civil``, ``criminal``, ``other`` (numbered apart from both, as miscellaneous and
    bankruptcy matters are), or empty where the line does not say.
    """

    year: int
    number: int
    office: str | None = None
    kind: str = ""

    @property
    def serial(self) -> int:
        """The number as the Integrated Database writes it: the year, then five digits."""
        return self.year * 100_000 + self.number


def parse_dockets(line: str, decided: int | None = None) -> tuple[Docket, ...]:
    """The numbers in a docket line that have a year, in order.

    ``decided`` is the year of the decision, and rules out readings that would come after it.
    """
    found: dict[Docket, None] = {}
    kind = ""
    for part in _SEPARATOR.split(_plain(line)):
        # In "Civ. Nos. 85-1, 85-2" the first part speaks for the rest.
        kind = _kind(part) or kind
        matches = [m for m in _DOCKET.finditer(part) if _plausible(m, decided)]
        for match in matches or [m for m in _NUMBER_FIRST.finditer(part) if _plausible(m, decided)]:
            groups = match.groupdict()
            offices = [groups.get(name) for name in ("office", "dashed", "joined", "prefixed")]
            office = next((str(int(office)) for office in offices if office), None)
            found[Docket(int(match["year"]) % 100, int(match["number"]), office, kind)] = None
    return tuple(found)


def docket_kinds(line: str) -> set[str]:
    """Which of ``civil``, ``criminal`` and ``other`` the line names, with or without a year."""
    return {_kind(part) for part in _SEPARATOR.split(_plain(line))} - {""}


def _plain(line: str) -> str:
    """Lower case, plain dashes, and no judge's initials, which can spell "CR"."""
    return " ".join(_JUDGE.sub("()", line).translate(_DASHES).lower().split())


def _kind(part: str) -> str:
    if _OTHER.search(part) and not _CIVIL.search(part):
        return "other"
    # Initials follow the number, so the earlier mark is the one that counts.
    marks = {"civil": _CIVIL.search(part), "criminal": _CRIMINAL.search(part)}
    return min(((mark.start(), kind) for kind, mark in marks.items() if mark), default=(0, ""))[1]


def _plausible(match: re.Match[str], decided: int | None) -> bool:
    if not 0 < int(match["number"]) < 100_000:
        return False
    return decided is None or (decided - int(match["year"])) % 100 <= _OLDEST
