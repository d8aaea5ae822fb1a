"""Plain warnings about a record that says less than its size suggests."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pairrank.advice.phrases import count, one_series, side_names, the
from pairrank.interface.words import Words

#: Above these shares of its contests, a record rests on one opponent or series, or on one side.
MOSTLY = 0.5
ONE_SIDED = 0.9
#: A record this many years older than the newest contest has ended.
STALE_YEARS = 3


def cautions(words: Words, contests: pd.DataFrame, newest: np.datetime64) -> list[str]:
    """``contests`` are a profile's, and ``newest`` is the last day of anyone's."""
    found = _narrowness(words, contests)
    dates = np.array(contests["date"].dropna().tolist(), "datetime64[D]")
    if len(dates) and (years := int((newest - dates.max()).astype(int) / 365.25)) >= STALE_YEARS:
        found.append(
            f"Its record ended in {str(dates.max())[:4]}, {years} years before the data does. "
            "It may have changed since, or be gone."
        )
    return found


def _narrowness(words: Words, contests: pd.DataFrame) -> list[str]:
    # One row can stand for many games, as in a table of counts.
    contests = contests.assign(times=contests["weight"].clip(lower=1))
    total = contests["times"].sum()
    if total == 1:
        return [f"Its record rests on one {words.contest}, and so on one opponent and one side."]

    def part(number: float) -> str:
        some = "all" if number == total else f"{count(number)} of"
        return f"{some} its {count(total)} {words.contests}"

    found = []
    opponent, met = _commonest(contests.explode("opponents"), "opponents")
    if met > MOSTLY * total:
        found.append(f"Its record rests on one opponent: {part(met)} were against {opponent}.")
    if "series" in contests and (most := _commonest(contests, "series")[1]) > MOSTLY * total:
        found.append(f"Its record rests on one {one_series(words)}: {part(most)} belong to it.")
    sides = dict(zip(side_names(words), (words.side_a, words.side_b), strict=True))
    sides |= {name: name for other in words.other_sides for name in (other.side_a, other.side_b)}
    for name, side in sides.items():
        if (there := contests["times"][contests["side"] == name].sum()) >= ONE_SIDED * total:
            found.append(f"Its record rests on one side: {part(there)} were on {the(side)}.")
    return found


def _commonest(contests: pd.DataFrame, column: str) -> tuple[str, float]:
    counts = contests.groupby(column)["times"].sum()
    return (str(counts.idxmax()), float(counts.max())) if len(counts) else ("", 0)
