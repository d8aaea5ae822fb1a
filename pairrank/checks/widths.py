"""Learned widths of priors that stopped at their cap."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from pairrank.checks.findings import Finding
from pairrank.solvers.widths import WIDEST, widest_tuned

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

NAME = "widths"
# The search slows down as the evidence flattens, and may stop just short of the cap.
_OF_THE_CAP = 0.95


def widths(fit: Fit) -> Finding:
    """Whether any width that the fit learned is as large as it is allowed to be."""
    learned = 0
    capped = {}
    for fitted in fit.posterior.terms:
        for name, usual in fitted.term.prior(fitted.coefficients.keys).widths.items():
            if (width := fitted.coefficients.widths.get(name)) is not None:
                learned += 1
                if _is_capped(fit, width, usual):
                    capped[name] = f"{name} is {width:.2f}"
    if not learned:
        return Finding.untested(NAME, "This model learns no width of a prior.")
    if not capped:
        return Finding(NAME, True, "No learned width is at its cap.")
    message = (
        f"A learned spread ran into its cap: {', '.join(capped.values())}. Either upsets are so "
        "rare that the results give an order but no distances, or one part of the model makes up "
        "for another. The order may hold, but do not rely on the gaps, the intervals or chances "
        "near 0 and 100%. See whether --model bt gives the same order, and run `pairrank compare`."
    )
    return Finding(NAME, False, message)


def _is_capped(fit: Fit, width: float, usual: float) -> bool:
    if fit.has_history:
        return width >= _OF_THE_CAP * widest_tuned(usual) or math.isclose(width, WIDEST * usual)
    return width >= _OF_THE_CAP * WIDEST * usual
