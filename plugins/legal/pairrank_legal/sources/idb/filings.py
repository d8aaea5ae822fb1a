"""What a row of the IDB means, following the FJC's civil codebook."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping

import attrs

from pairrank_legal.records.endings import PENDING, SETTLED, Result, recorded_result
from pairrank_legal.records.subjects import Subject, nature_of_suit

#: A district's code, and a docket number as the year and five digits.
Key = tuple[str, int]

#: The columns that are used, with their other spellings. Copies often lack the optional ones.
REQUIRED = {
    "DISTRICT": (),
    "DOCKET": ("DOCKET NUMBER",),
    "JUDGMENT": ("JUDGEMENT",),
}
OPTIONAL = {
    "OFFICE": (),
    "FILEDATE": ("FILING DATE",),
    "TERMDATE": ("TERMINATION DATE",),
    "NOS": ("NATURE OF SUIT",),
    "DISP": ("DISPOSITION",),
    "PLT": ("PLAINTIFF",),
    "DEF": ("DEFENDANT",),
}
MISSING = frozenset({"", "-8", "-8.0", "NA", "."})

_DEFENDANT_SHARE = {1: 0.0, 2: 1.0}  # 3, a judgment for both, names no winner


@attrs.frozen
class Filing:
    """One opening of a lawsuit. ``result`` is what the row means, for an opinion or a docket.

    ``coded_winner`` is ``JUDGMENT`` alone, contested or not: 1 for the defendant, 0 for the
    plaintiff.
    """

    key: Key
    office: str | None
    filed: dt.date | None
    plaintiff: str
    defendant: str
    nature: int | None
    result: Result
    coded_winner: float | None
    terminated: dt.date | None = attrs.field(default=None, eq=False)

    @property
    def subject(self) -> Subject | None:
        """What the nature of suit stands for."""
        return nature_of_suit(self.nature) if self.nature else None

    @property
    def settled(self) -> bool:
        """Whether the lawsuit settled, whatever judgment was then entered."""
        return self.result.ending == SETTLED


def filing_key(district: str, docket: str) -> Key:
    """The key, with what spreadsheets do undone: lost zeros, and Alaska's "7-" turned to -7."""
    code = district.strip().upper().removesuffix(".0").zfill(2)
    number = whole_number(docket, "DOCKET")
    if len(code) != 2 or not district.strip() or number is None:
        raise ValueError(f"DISTRICT {district[:20]!r} and DOCKET {docket[:20]!r} name no lawsuit")
    return "7-" if code == "-7" else code, number


def parse_filing(
    cells: Mapping[str, str], filed: dt.date | None, terminated: dt.date | None
) -> Filing:
    """Read a row, by the names above. A cell that makes no sense raises `ValueError`."""
    nature, judgment, disposition = (
        whole_number(cells.get(name, ""), name) for name in ("NOS", "JUDGMENT", "DISP")
    )
    office = cells.get("OFFICE", "").strip()
    # A pending lawsuit ends on 01/01/1900, which a spreadsheet can turn into 2000.
    pending = terminated is not None and (
        terminated.year <= 1900 or terminated < (filed or terminated)
    )
    return Filing(
        key=filing_key(cells["DISTRICT"], cells["DOCKET"]),
        office=None if office in MISSING else office.removesuffix(".0").lstrip("0") or "0",
        filed=filed,
        plaintiff=cells.get("PLT", ""),
        defendant=cells.get("DEF", ""),
        nature=nature,
        result=Result(PENDING) if pending else recorded_result(disposition, judgment),
        terminated=None if pending else terminated,
        coded_winner=_DEFENDANT_SHARE.get(judgment or 0),
    )


def whole_number(cell: str, column: str) -> int | None:
    """A coded cell's number, or ``None`` where it is missing."""
    text = cell.strip()
    if text in MISSING:
        return None
    try:
        value = float(text)  # R writes 1200000 as 1.2e+06
        if value.is_integer():
            return int(value)
    except ValueError:
        pass
    raise ValueError(f"{column} is {text[:20]!r}, not a whole number")
