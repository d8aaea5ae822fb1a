"""What a matter comes to in money and time, and what that is adjusted for."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pairrank import Measure

if TYPE_CHECKING:
    from pairrank import Games, Term

PAID = "paid"
DAYS = "days"
FEES = "fees"
OPEN = "open"
YEAR = "year_opened"
MEASURES = (
    Measure(PAID, ("pays", "recovers"), is_transfer=True),
    Measure(DAYS, ("takes", "takes"), is_duration=True),
    Measure(FEES, ("bills", "runs up fees of")),
)
_OF_SEVERITY = frozenset({"severity", "demand", "reserve"})
# A severity with more values than this is a score, if it is a number.
_MOST_GRADES = 12


def measure_terms(matters: Games) -> list[Term]:
    """All of it is known when a matter opens. Lawyers and roles are not: they grow with it."""
    from pairrank import Count, Covariate, Group

    severity: Term = Group("severity", optional=True)
    grades = set(matters.attributes.get("severity", ())) - {""}
    if len(grades) > _MOST_GRADES and all(str(g).replace(".", "", 1).isdecimal() for g in grades):
        severity = Covariate("severity", optional=True)
    return [
        Group("type", optional=True, label="case type"),
        Group("subject", optional=True),
        Group("line", optional=True, label="line of business"),
        *(Group(name, optional=True) for name in ("court", "judge", "state")),
        Group(YEAR, optional=True, label="year opened"),
        severity,
        Count("demand"),
        Count("reserve", label="first reserve"),
        Count("plaintiffs", label="number of plaintiffs"),
    ]


def measure_cautions(matters: Games, adjusted: Sequence[str]) -> list[str]:
    """Firms get different cases, and the ratios know only what the records say of that."""
    import numpy as np

    if _OF_SEVERITY.isdisjoint(adjusted):
        cautions = [
            "These differences may be case mix. Nothing here says how severe a matter was at the "
            "start (a severity, a demand or a first reserve), so a firm with the larger cases "
            "shows larger ratios, whatever its skill."
        ]
    else:
        cautions = [
            "What the sheet does not record can still be case mix: a firm may get the harder "
            "matters among those that look alike."
        ]
    if DAYS in matters.attributes:
        is_open = np.asarray(matters.attributes[OPEN], float) > 0
        is_timed = ~np.isnan(np.asarray(matters.attributes[DAYS], float))
        if untimed := int((is_open & ~is_timed).sum()):
            cautions.append(
                f"{untimed:,} open matters have no time so far, so times look shorter than they "
                "are. They need an opening date and, for dockets, --as-of or --idb."
            )
        elif is_timed.any() and not is_open.any():
            cautions.append(
                "No matter here is open. If open ones were left out, times look shorter than they "
                "are, and most of all for slow firms."
            )
    return cautions
