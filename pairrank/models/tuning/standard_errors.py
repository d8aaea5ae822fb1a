"""Widening the dynamic model's errors by what is not known of its own settings."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from pairrank.base.errors import PairrankWarning
from pairrank.models.posterior.estimates import Estimates, StandardErrors

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# A setting whose logarithm is known this well moves no interval. None is in more doubt than this.
_NEGLIGIBLE, _WIDEST = 0.12, 1.0


def widened(
    fit: Fit, log_se: Mapping[str, float], smooth: Callable[[Mapping[str, float]], Fit]
) -> StandardErrors:
    """The errors under the root mean square of the drift, plus how far the settings move scores.

    ``log_se`` has the standard errors of the settings' logarithms, and ``smooth`` fits again with
    settings multiplied by some factors. The margins' noise sets the scale of all scores.
    """
    capped = {name: min(log_se[name], _WIDEST) for name in ("drift_sd", "pull")}
    # The mean square of a log-normal drift lies its log's variance above the estimate.
    nudges = capped | {"drift_sd": capped["drift_sd"] ** 2}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PairrankWarning)  # the fit itself has given them
        others = {n: smooth({n: math.exp(nudges[n])}) for n in capped if capped[n] > _NEGLIGIBLE}
    errors, own = others.get("drift_sd", fit).errors, _centred(fit.estimates)
    moved = [(_centred(other.estimates), capped[n] / nudges[n]) for n, other in others.items()]
    found: dict[str, Any] = {}
    for name, scores in own.items():
        moves = [reach * (other[name] - scores) for other, reach in moved]
        shifts = np.array([log_se.get("noise", 0.0) * scores, *moves])
        found[name] = np.sqrt(getattr(errors, name) ** 2 + (shifts**2).sum(axis=0))
        if name == "score" and errors.covariance is not None:
            found["covariance"] = errors.covariance + shifts.T @ shifts
        if name == "score" and errors.factor is not None:
            found["factor"] = np.hstack([errors.factor, shifts.T])
    return attrs.evolve(errors, **found)


def _centred(estimates: Estimates) -> dict[str, Any]:
    """The scores that have errors, by the errors' names, less today's average score."""
    history = None if estimates.history is None else estimates.history.score
    found = {"score": estimates.score, "type_score": estimates.type_score, "history": history}
    return {name: x - estimates.score.mean() for name, x in found.items() if x is not None}
