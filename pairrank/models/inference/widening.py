"""Widening standard errors by what is not known of the hyperparameters.

By the delta method, a hyperparameter h adds (d score / dh * se(h)) ** 2 to a score's variance. The
derivative comes from fitting again with h nudged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np

from pairrank.models.posterior.estimates import Estimates, StandardErrors


def widened(
    errors: StandardErrors,
    estimates: Estimates,
    nudged: Sequence[tuple[Estimates, float]],
    scale_se: float,
) -> StandardErrors:
    """The errors, plus how far the hyperparameters move the scores.

    Each of the ``nudged`` fits comes with the number of nudges in a standard error. ``scale_se`` is
    the error of the logarithm of z's unit, which moves every score in proportion.
    """
    found: dict[str, Any] = {}
    others = [(_centred(other), nudges) for other, nudges in nudged]
    for name, scores in _centred(estimates).items():
        moves = [nudges * (other[name] - scores) for other, nudges in others]
        shifts = np.array([scale_se * scores, *moves])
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
