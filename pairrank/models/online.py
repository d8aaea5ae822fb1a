"""What the models that forecast day by day have in common."""

from __future__ import annotations

import datetime as dt

import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats
from pairrank.base.errors import FitError, SettingError
from pairrank.games import Games


def split_at(games: Games, start: dt.date | str) -> tuple[Games, Bools]:
    """The games played before this day, and which of all the games lie on or after it."""
    try:
        day = np.datetime64(start, "D")
    except ValueError:
        raise SettingError(f"The start is a date such as 2024-01-01, not {start!r}.") from None
    if undated := int(np.isnat(games.date).sum()):
        raise FitError(
            f"Forecasts day by day need dates, and {undated:,} of {len(games):,} games have none."
        )
    is_later = games.date >= day
    training = games.take(~is_later & ~np.isnan(games.outcome))
    if not len(training):
        raise FitError(f"No game was played before {day}, so there is nothing to learn from.")
    return training, is_later


def outcome_table(win: Floats, draw: Floats) -> pd.DataFrame:
    """Side a's chances, as `Fit.predict_outcomes` gives them."""
    return pd.DataFrame({"win": win, "draw": draw, "loss": 1 - win - draw})
