"""The everyday words that ``--type`` and ``--where`` take."""

from __future__ import annotations

from pairrank import TypeWord
from pairrank_legal.records.courts import APPEAL, LEVEL, TRIAL, other_appellate_names
from pairrank_legal.records.districts import other_names

_AT_WORK = TypeWord(
    "labor",
    ("employment",),
    caveat="Suits over discrimination at work are filed under civil rights, and cannot be told "
    "from the rest of those here.",
)
_WITHIN_OTHER = (
    *("patent", "copyright", "trademark", "antitrust", "securities", "tax", "bankruptcy"),
    *("environment", "immigration", "real property", "social security", "trade secrets"),
)
_INVENTIONS = TypeWord(
    "other", ("patent", "copyright", "trademark", "trade secrets"), narrower=True
)

TYPE_WORDS = {
    **dict.fromkeys(("employment", "work", "workplace", "wrongful termination"), _AT_WORK),
    **dict.fromkeys(("labour", "wages", "union", "erisa", "pension"), TypeWord("labor")),
    **dict.fromkeys(("injury", "personal injury", "accident", "negligence"), TypeWord("torts")),
    "tort": TypeWord("torts"),
    "malpractice": TypeWord("torts", ("malpractice",), narrower=True),
    "product liability": TypeWord("torts", ("product liability",), narrower=True),
    "discrimination": TypeWord("civil_rights"),
    **dict.fromkeys(("contracts", "breach of contract", "commercial"), TypeWord("contract")),
    "insurance": TypeWord("contract", ("insurance",), narrower=True),
    **{word: TypeWord("other", (word,), narrower=True) for word in _WITHIN_OTHER},
    "prisoner": TypeWord("other", ("prisoner", "prisoners", "prison", "habeas"), narrower=True),
    **dict.fromkeys(("ip", "intellectual property"), _INVENTIONS),
}
VALUE_WORDS = other_names()
VALUE_WORDS["court"] |= other_appellate_names()
VALUE_WORDS["city"] = {
    **dict.fromkeys(("NYC", "NY", "New York City", "Manhattan"), "New York"),
    **dict.fromkeys(("DC", "Washington DC", "District of Columbia"), "Washington"),
    "LA": "Los Angeles",
    "SF": "San Francisco",
    "Philly": "Philadelphia",
    "Vegas": "Las Vegas",
    "NOLA": "New Orleans",
    "KC": "Kansas City",
    "SLC": "Salt Lake City",
    "OKC": "Oklahoma City",
}
VALUE_WORDS[LEVEL] = {"appeals": APPEAL, "appellate": APPEAL, "trials": TRIAL, "district": TRIAL}
