"""Series: contests that decide one matter."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.base.arrays import Ints
from pairrank.games.record import Games


def series_index(games: Games) -> Ints | None:
    """Each row's series, numbered from 0. A contest in no series is one of its own."""
    if games.series is None:
        return None
    codes, names = pd.factorize(games.series)
    return pd.factorize(np.where(games.series == "", len(names) + games.contest, codes))[0]
