"""A docket sheet, whichever shape it came in."""

from __future__ import annotations

import datetime as dt

import attrs

from pairrank_legal.records.endings import Result

#: Stands for the day on which a lawyer left, where the docket says only that they did.
UNDATED = dt.date.min


@attrs.frozen
class Attorney:
    """A lawyer's entry under one party. ``contact`` is the block of firm, address and mailbox."""

    name: str
    contact: str = attrs.field(repr=False)
    left: dt.date | None = None


@attrs.frozen
class Party:
    """A party in one role, as the clerk wrote it. ``left`` is when its part in the case ended."""

    name: str
    role: str
    attorneys: tuple[Attorney, ...]
    left: dt.date | None = None
    pro_se: bool = False


@attrs.frozen(kw_only=True)
class DocketSheet:
    """One lawsuit. ``result`` is there if the docket carries its own record from the IDB."""

    court: str
    number: str
    title: str = ""
    filed: dt.date | None = None
    terminated: dt.date | None = None
    nature: str = ""
    judge: str = ""
    url: str = ""
    parties: tuple[Party, ...] = ()
    result: Result | None = None
