"""Whether a model suits its games. The checks are functions of a `Fit`, and know no term."""

from pairrank.checks.expected import residuals
from pairrank.checks.findings import Checks, Finding
from pairrank.checks.matchups import head_to_head
from pairrank.checks.running import check, quick_checks, with_warnings

__all__ = [
    "Checks",
    "Finding",
    "check",
    "head_to_head",
    "quick_checks",
    "residuals",
    "with_warnings",
]
