"""Who has enough of a record to be judged, and what can be said of those."""

from __future__ import annotations

import math
from statistics import NormalDist

import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats
from pairrank.models.fit import Fit

#: So many contests, or series where there are such, are enough of a record.
ENOUGH = 5
#: With little data, half the record of the one in this place by activity is enough.
BUSY_PLACE = 10
#: The first is ahead of another if it is this sure to be better.
SURE = 0.95
#: With this chance, an entity is said to be probably above average.
PROBABLY = 0.9


def record_sizes(fit: Fit) -> Floats:
    """Each entity's series, or else its games."""
    series = fit.activity.series
    return np.asarray(fit.record[0].sum(axis=1) if series is None else series[:, -1], float)


def record_unit(fit: Fit) -> str:
    """What `record_sizes` counts, in the plural."""
    words = fit.about.words
    if fit.activity.series is not None:
        return words.series
    return "pairings" if fit.about.pairing == "pairs" else words.contests


def enough(sizes: Floats) -> int:
    """The shortest record that an opening list takes among these, or 0 if it takes them all."""
    if not len(sizes):
        return 0
    busy = np.sort(sizes)[::-1][min(BUSY_PLACE - 1, (len(sizes) - 1) // 2)]
    fewest = min(ENOUGH, math.ceil(busy / 2))
    return fewest if fewest > 1 and sizes.min() < fewest else 0


def tied_for_first(fit: Fit, table: pd.DataFrame, type_: str | None) -> Bools:
    """The rows of a whole ranking that the first is not sure to beat, and itself if any are."""
    tied = np.zeros(len(table), bool)
    if len(table) < 2 or "se" not in table or table["se"].isna().any():
        return tied
    places = pd.Index(fit.entities).get_indexer(pd.Index(table["entity"]))
    score = fit.beliefs(type_)[0][places]
    errors = fit.errors.in_type(None if type_ is None else fit.type_index(type_))
    tied = score[0] - score < NormalDist().inv_cdf(SURE) * errors.of_gap(places, places[0])
    tied[0] = tied[1:].any()
    return np.asarray(tied)


def standing_note(fit: Fit, table: pd.DataFrame, tied: Bools) -> str | None:
    """What is known of a whole ranking: how many are above average, and who could be first."""
    if len(table) < 2 or "se" not in table or table["se"].isna().any():
        return None
    above = int((table["p_above_average"] >= PROBABLY).sum())
    who = f"{above:,} of these are" if above > 1 else f"{'One' if above else 'None'} of these is"
    note = f"{who} at least {PROBABLY:.0%} sure to be above average."
    if not tied.any():
        return f"{note} {table['entity'].iloc[0]} is clearly first."
    return f"{note} The data cannot tell the leaders apart: {tied.sum():,} are tied for first (=)."
