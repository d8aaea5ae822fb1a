"""Fixing the scale by one entity's score. It changes what is shown, and no forecast."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError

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


def shifted(fit: Fit, values: Floats, score: Floats) -> Floats:
    """The values on the scale on which the anchor has its place among ``score``."""
    if fit.anchor is None:
        return values
    name, wanted = fit.anchor
    return np.asarray(values - score[fit.entities.index(name)] + wanted)


def errors(fit: Fit, se: Floats) -> Floats:
    """From each entity's standard error, that of its distance from the anchor."""
    if fit.anchor is None:
        return se
    place, everyone = fit.entities.index(fit.anchor[0]), np.arange(len(se))
    variance = se**2 + se[place] ** 2 - 2 * fit.errors.between(everyone, place)
    return np.asarray(np.sqrt(np.maximum(variance, 0) * (everyone != place)))
