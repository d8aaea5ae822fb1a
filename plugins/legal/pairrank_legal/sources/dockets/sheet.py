"""A docket sheet, whichever shape it came in."""

from __future__ import annotations

import datetime as dt
import re
from functools import lru_cache

import attrs

from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF
from pairrank_legal.sources.idb import Filing

#: Stands for the day on which a lawyer left, where the docket says only that they did.
UNDATED = dt.date.min

_MAIN_ROLE = re.compile(
    r"(?:(?:lead|consol(?:idated)?|class|named|unnamed|in re|all|filer|official|estate|executor"
    r"|guardian ad litem|relator|defaulted) )*"
    r"(?:(plaintiff|petitioner|appellant|relator|complainant)|defendant|respondent|appellee)s?"
    r"(?: consolidated| in rem)?"
)


@attrs.frozen
class Attorney:
    """A lawyer's entry under one party. ``contact`` is the block of firm, address and mailbox.

    ``pooled_departures`` are the days on which they left a client, where the record does not say
    which.
    """

    name: str
    contact: str = attrs.field(repr=False)
    left: dt.date | None = None
    pooled_departures: tuple[dt.date, ...] = ()


@attrs.frozen
class Party:
    """A party in one role, as the clerk wrote it. ``left`` is when its part in the case ended."""

    name: str
    role: str
    attorneys: tuple[Attorney, ...]
    left: dt.date | None = None
    pro_se: bool = False

    @property
    def side(self) -> str | None:
        """The side of "Lead Plaintiff", say, or of the first in "Defendant/Counter..."."""
        return _side(self.role)


@attrs.frozen(kw_only=True)
class DocketSheet:
    """One lawsuit. ``filing`` is the row of the IDB that it carries, which may be another's."""

    court: str
    number: str
    title: str = ""
    filed: dt.date | None = None
    terminated: dt.date | None = None
    nature: str = ""
    judge: str = ""
    url: str = ""
    parties: tuple[Party, ...] = ()
    filing: Filing | None = None


@lru_cache(maxsize=1024)
def _side(role: str) -> str | None:
    first = re.split(r"[/(,]| and |-(?=counter|cross|appell)", role.lower())[0]
    found = _MAIN_ROLE.fullmatch(" ".join(re.findall(r"[a-z0-9]+", first)))
    return None if found is None else PLAINTIFF if found[1] else DEFENDANT
