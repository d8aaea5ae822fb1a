"""One published decision of a federal district court, or of a court of appeal."""

from __future__ import annotations

import datetime as dt
import re

import attrs

from pairrank_legal.records.courts import CIRCUIT, DISTRICT, STATE

_LONGEST_CAPTION = 5_000
_VERSUS = re.compile(r"\s(?:v\.?|vs\.?|VS\.?)\s")
_UPPER_VERSUS = re.compile(r"\s(?:V\.?|[Vv]ersus)\s")  # "V." is also a middle initial


@attrs.frozen(kw_only=True)
class Case:
    """What pairrank uses of a Caselaw Access Project record.

    ``court`` is the court's full name, ``docket`` the docket line as printed, and ``text`` the
    opinions, one after another. ``title`` is the short caption, and ``url`` leads to the opinion.
    ``system`` is the kind of court, as ``--courts`` names it, or empty for any other court.
    An appeal has its ``panel``, and no dissent in its text.
    """

    id: str
    caption: str = ""
    date: dt.date | None = None
    court: str = ""
    system: str = DISTRICT
    docket: str = ""
    judge: str = ""
    panel: str = ""
    title: str = ""
    url: str = ""
    attorneys: tuple[str, ...] = ()
    text: str = attrs.field(default="", repr=False)

    @property
    def is_appeal(self) -> bool:
        """Whether a circuit or a state's appellate court decided it."""
        return self.system in (CIRCUIT, STATE)

    @property
    def document(self) -> str:
        """What a labeler reads: the caption, a blank line, the opinions."""
        return f"{self.caption}\n\n{self.text}"

    @property
    def parties(self) -> tuple[str, str] | None:
        """The caption before and after its first "v.", or ``None`` for one such as "In re ..."."""
        return split_caption(self.caption)


def split_caption(caption: str) -> tuple[str, str] | None:
    """The plaintiffs and the defendants in a caption, if it has two sides."""
    versus = _VERSUS.search(caption) or _UPPER_VERSUS.search(caption)
    return None if versus is None else (caption[: versus.start()], caption[versus.end() :])


def caption_and_text(document: str) -> tuple[str, str]:
    """The two parts of a `Case.document`. Another text may have no caption."""
    document = document.replace("\r\n", "\n")
    caption, blank, rest = document.partition("\n\n")
    return (caption, rest) if blank and len(caption) <= _LONGEST_CAPTION else ("", document)
