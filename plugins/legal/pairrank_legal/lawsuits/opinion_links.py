"""Finding each opinion's lawsuit in the Integrated Database, which records who won.

A link needs the same district and docket number, the same office where the opinion prints one, a
filing no later than the decision, and a party in common. Where two lawsuits fit equally, there is
no link.
"""

from __future__ import annotations

import datetime as dt
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import attrs

from pairrank import Context, DataWarning, Funnel
from pairrank_legal.records.cases import Case
from pairrank_legal.records.districts import district_code
from pairrank_legal.records.docket_numbers import Docket, parse_dockets
from pairrank_legal.records.endings import UNKNOWN, Result
from pairrank_legal.records.parties import is_telling, party_agrees
from pairrank_legal.sources.cap.reader import ONLY_DISTRICTS, STAGE, read_cases
from pairrank_legal.sources.idb import Filing, Key, read_filings

MATCHED = "matched"
AMBIGUOUS = "ambiguous: several lawsuits fit"
NO_NUMBER = "unmatched: no district or civil docket number"
NOT_FOUND = "unmatched: no such docket"
OTHER_DATES = "unmatched: filed after the decision"
OTHER_PARTIES = "unmatched: other parties"


@attrs.frozen
class Link:
    """The court's record of a lawsuit. ``outcome`` is the defendant's: 1, 0 or ``None``.

    Only a contested judgment has an outcome. The row's own ``coded_winner`` may name one anyway.
    """

    outcome: float | None
    type: str | None
    settled: bool = False
    subject: str | None = attrs.field(default=None, eq=False)
    result: Result = attrs.field(default=Result(UNKNOWN), eq=False)
    coded_winner: float | None = attrs.field(default=None, eq=False)


class Linker:
    """Holds only those rows of the database that the given cases could match."""

    def __init__(self, cases: Iterable[Case], idb_path: Path, context: Context) -> None:
        wanted = {key for case in cases for key, _ in _keys(case)}
        self._filings: dict[Key, list[Filing]] = defaultdict(list)
        for filing in read_filings(Path(idb_path), wanted, context):
            self._filings[filing.key].append(filing)
        self._stage = context.funnel.stage("looked up in the IDB", "cases")
        for verdict in (MATCHED, AMBIGUOUS):
            self._stage.note(verdict, 0)

    def link(self, case: Case) -> Link | None:
        """The case's link, if it is certain. Unlinked cases go on too, so these are notes."""
        found = self._find(case)
        self._stage.keep()
        self._stage.note(MATCHED if isinstance(found, Link) else found)
        return found if isinstance(found, Link) else None

    def _find(self, case: Case) -> Link | str:
        """The link, or the reason why there is none."""
        keys = _keys(case)
        if not keys:
            return NO_NUMBER
        filings = [
            filing
            for key, docket in keys
            for filing in self._filings.get(key, ())
            if None in (docket.office, filing.office) or docket.office == filing.office
        ]
        if not filings:
            return NOT_FOUND
        # A lawsuit is a docket in one office. It has a row for each time that it was opened.
        lawsuits = defaultdict(list)
        for filing in filings:
            if case.date is None or filing.filed is None or filing.filed <= case.date:
                lawsuits[filing.key, filing.office].append(filing)
        if not lawsuits:
            return OTHER_DATES
        rated = [(_agreement(rows, case), rows) for rows in map(_current, lawsuits.values())]
        best = max(rating for rating, _ in rated)
        if best < 0:
            return OTHER_PARTIES
        fitting = [rows for rating, rows in rated if rating == best]
        # Consolidated lawsuits share an opinion, which can take a result that they all record.
        rivals = len({rows[0].key for rows in fitting}) < len(fitting)
        links = [_link(row) for rows in fitting for row in rows]
        meanings = {(link, link.result.rules_out_a_winner, link.coded_winner) for link in links}
        return AMBIGUOUS if rivals or len(meanings) > 1 else links[0]


def linked_cases(
    paths: Sequence[Path], idb_path: Path, context: Context
) -> Iterator[tuple[Case, Link | None]]:
    """Each civil case with its text and its link. The cases are read twice, and never all held."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DataWarning)  # the second reading reports the damage
        keys_only = attrs.evolve(context, funnel=Funnel())
        cases = [
            attrs.evolve(case, text="", attorneys=())
            for case in read_cases(paths, keys_only, ONLY_DISTRICTS)
        ]
    context.funnel.stage(STAGE, "cases")
    linker = Linker(cases, idb_path, context)
    del cases
    for case in read_cases(paths, context, ONLY_DISTRICTS):
        yield case, linker.link(case)


def _link(row: Filing) -> Link:
    subject, case_type = attrs.astuple(row.subject) if row.subject else (None, None)
    return Link(row.result.winner, case_type, row.settled, subject, row.result, row.coded_winner)


def _keys(case: Case) -> list[tuple[Key, Docket]]:
    district = district_code(case.court)
    if district is None:
        return []
    dockets = parse_dockets(case.docket, case.date.year if case.date else None)
    return [((district, d.serial), d) for d in dockets if d.kind in ("civil", "")]


def _current(rows: list[Filing]) -> list[Filing]:
    """The last opening before the decision. A pending copy of a closed row says nothing more."""
    latest = max(row.filed or dt.date.min for row in rows)
    rows = [row for row in rows if (row.filed or dt.date.min) == latest]
    return [r for r in rows if r.coded_winner is not None or r.result.rules_out_a_winner] or rows


def _agreement(rows: list[Filing], case: Case) -> int:
    """How many parties agree, each on its own side; 0 with no names to compare, -1 for others."""
    if not case.caption:
        return 0
    sides = case.parties or (case.caption, case.caption)
    names = (rows[0].plaintiff, rows[0].defendant)
    verdicts = [party_agrees(name, side) for name, side in zip(names, sides, strict=True)]
    telling = any(agrees and is_telling(n) for agrees, n in zip(verdicts, names, strict=True))
    return -1 if False in verdicts and not telling else verdicts.count(True)
