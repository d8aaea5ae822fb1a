"""Finding each docket's lawsuit in the Integrated Database, which records how it ended."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import attrs

from pairrank import Context
from pairrank_legal.lawsuits.opinion_links import (
    AMBIGUOUS,
    MATCHED,
    NO_NUMBER,
    NOT_FOUND,
    OTHER_PARTIES,
)
from pairrank_legal.records.cases import split_caption
from pairrank_legal.records.districts import district_code
from pairrank_legal.records.docket_numbers import parse_dockets
from pairrank_legal.records.parties import party_agrees
from pairrank_legal.records.timing import day_of_export
from pairrank_legal.sources.idb import Filing, Key, read_filings

#: How far apart the clerk's date of termination and the FJC's may be.
SLACK = dt.timedelta(31)
OTHER_END = "unmatched: ended on another date"


@attrs.frozen
class DocketQuery:
    """What a docket says that a row of the database can be checked against."""

    court: str
    number: str
    title: str
    filed: dt.date | None
    terminated: dt.date | None

    def key(self) -> tuple[Key, str | None] | None:
        """The district and number of a civil docket, and its office."""
        district = district_code(self.court)
        civil = [docket for docket in parse_dockets(self.number) if docket.kind in ("civil", "")]
        return ((district, civil[0].serial), civil[0].office) if district and civil else None


class DocketLinker:
    """Holds only those rows of the database that the given dockets could match."""

    def __init__(self, dockets: Iterable[DocketQuery], idb_path: Path, context: Context) -> None:
        wanted = {found[0] for docket in dockets if (found := docket.key())}
        self._filings: dict[Key, list[Filing]] = defaultdict(list)
        for filing in read_filings(idb_path, wanted, context, for_dockets=True):
            self._filings[filing.key].append(filing)
        rows = [row for filings in self._filings.values() for row in filings]
        days = (day for row in rows for day in (row.filed, row.terminated) if day)
        #: A lawsuit that the database has as pending was open on this day at least.
        self.last_day = day_of_export(days)
        self._stage = context.funnel.stage("sought in the IDB", "dockets")
        self._stage.note(MATCHED, 0)

    def link(self, docket: DocketQuery) -> Filing | None:
        """The row that records the docket's end, if it is certain."""
        found = docket.key()
        row = matching_row(docket, self._filings.get(found[0], ()) if found else ())
        self._stage.keep()
        self._stage.note(row if isinstance(row, str) else MATCHED)
        return None if isinstance(row, str) else row


def matching_row(docket: DocketQuery, filings: Iterable[Filing]) -> Filing | str:
    """The row that records the docket's end, or the reason why there is none."""
    found = docket.key()
    if found is None:
        return NO_NUMBER
    key, office = found
    rows = [row for row in filings if row.key == key and _same(office, row.office)]
    if not rows:
        return NOT_FOUND
    offices = {r.office for r in rows if _same_day(r, docket) or _parties_agree(r, docket)}
    rows = [row for row in rows if row.office in offices]
    if not rows:
        return OTHER_PARTIES
    if docket.terminated and any(row.terminated for row in rows):
        gaps = [abs((row.terminated or dt.date.min) - docket.terminated) for row in rows]
        if min(gaps) > SLACK:
            return OTHER_END
        rows = [row for row, gap in zip(rows, gaps, strict=True) if gap == min(gaps)]
    else:
        # The docket may have been saved before the end. A reopened lawsuit's last row counts.
        latest = {row.office: row.filed for row in sorted(rows, key=_opened)}
        rows = [row for row in rows if row.filed == latest[row.office]]
        rows = [row for row in rows if row.terminated] or rows
    if len({row.result for row in rows}) > 1:
        rows = [row for row in rows if _parties_agree(row, docket)]
    return rows[0] if len({row.result for row in rows}) == 1 else AMBIGUOUS


def _same(office: str | None, other: str | None) -> bool:
    return office == other or None in (office, other)


def _opened(row: Filing) -> dt.date:
    return row.filed or dt.date.min


def _same_day(row: Filing, docket: DocketQuery) -> bool:
    return row.filed is not None and row.filed == docket.filed


def _parties_agree(row: Filing, docket: DocketQuery) -> bool:
    """True also where there are no names to compare."""
    sides = split_caption(docket.title) or (docket.title, docket.title)
    verdicts = list(map(party_agrees, (row.plaintiff, row.defendant), sides))
    return not docket.title or True in verdicts or False not in verdicts
