"""Fixing the scale by one entity's score. It changes what is shown, and no forecast."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.models.posterior.estimates import StandardErrors

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def parse(text: str) -> tuple[str, float]:
    """The name and the score in ``NAME=SCORE``. The name may hold an equals sign."""
    name, _, number = text.rpartition("=")
    try:
        score = float(number.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        score = math.nan
    if not name.strip() or not math.isfinite(score):
        raise SettingError(f"--anchor takes NAME=SCORE, such as 'Ash=0', not {text!r}.")
    return name.strip(), score


def origin(fit: Fit, score: Floats) -> tuple[float, float]:
    """A point among these scores, and where it is shown: the anchor, or else zero."""
    if fit.anchor is None:
        return 0.0, 0.0
    name, wanted = fit.anchor
    return score[fit.entities.index(name)], wanted


def shifted(fit: Fit, values: Floats, score: Floats) -> Floats:
    """The values on the scale on which the anchor has its place among ``score``."""
    own, wanted = origin(fit, score)
    return values - own + wanted


def score_errors(fit: Fit, errors: StandardErrors) -> Floats:
    """Each entity's standard error as it is shown: from the anchor, if there is one."""
    if fit.anchor is None:
        return errors.score
    return errors.of_gap(np.arange(len(fit.entities)), fit.entities.index(fit.anchor[0]))
