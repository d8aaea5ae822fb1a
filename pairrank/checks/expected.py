"""Results beside what a fit expected of them."""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd
from scipy.special import rel_entr

from pairrank.base.arrays import Floats
from pairrank.base.errors import DataWarning, SettingError
from pairrank.games import Games
from pairrank.games.entrants import as_pairs

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

COLUMNS = (
    "id",
    "date",
    "type",
    "a",
    "b",
    "outcome",
    "weight",
    "expected",
    "residual",
    "z",
    "surprise",
)
_SUREST = 1e-9


@attrs.frozen(eq=False)
class Expected:
    """Side a's expected share ``p`` of each game, and the ``variance`` of its share."""

    games: Games
    p: Floats
    variance: Floats

    @classmethod
    def of(cls, fit: Fit, games: Games) -> Expected:
        """With a chance d of a draw the variance is p (1 - p) - d / 4, and never more."""
        win, draw = fit.predict_outcomes(games)[["win", "draw"]].to_numpy(float).T
        p = (win + draw / 2).clip(_SUREST, 1 - _SUREST)
        return cls(games, p, np.maximum(p * (1 - p) - draw / 4, _SUREST))

    @classmethod
    def quietly(cls, fit: Fit, games: Games) -> Expected:
        """Without the notices on names and types that training did not see."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DataWarning)
            return cls.of(fit, games)

    @property
    def surprise(self) -> Floats:
        """The Kullback-Leibler divergence: for a win, minus the log of its chance."""
        outcome = self.games.outcome
        return np.asarray(rel_entr(outcome, self.p) + rel_entr(1 - outcome, 1 - self.p))

    def table(self) -> pd.DataFrame:
        """The rows of `Fit.residuals`."""
        rows = self.games.to_frame(plain=True)
        residual = self.games.outcome - self.p
        z = residual / np.sqrt(self.variance)
        rows = rows.assign(expected=self.p, residual=residual, z=z, surprise=self.surprise)
        return rows[list(COLUMNS)]


def residuals(fit: Fit, games: Games | None) -> pd.DataFrame:
    """The table behind `Fit.residuals`."""
    if games is not None:
        return Expected.of(fit, as_pairs(games)).table()
    if fit.games is None:
        raise SettingError("This fit was saved without its games. Give them: fit.residuals(games).")
    return Expected.quietly(fit, as_pairs(fit.games)).table()


def surprises(fit: Fit, count: int) -> pd.DataFrame:
    """The least expected results, the most surprising first."""
    if fit.games is None:
        return pd.DataFrame(columns=list(COLUMNS))
    found = Expected.quietly(fit, as_pairs(fit.games))
    rows = np.argsort(-found.surprise * (found.games.weight > 0), kind="stable")[:count]
    ids = (rows + 1).astype(str).astype(object) if found.games.id is None else found.games.id[rows]
    games = attrs.evolve(found.games.take(rows), id=ids)
    return Expected(games, found.p[rows], found.variance[rows]).table()
