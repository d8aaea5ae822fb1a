"""The contests behind a panel: decided or not, each once, and as they stood on some day."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Dates, Texts
from pairrank.games import Games
from pairrank.games.attributes import as_texts
from pairrank.games.joining import join_games
from pairrank.games.pairing import NOBODY, UNKNOWN, paired
from pairrank.games.series import series_index
from pairrank.interface.measure import OPEN, Measure
from pairrank.likelihoods.sizes import numbers_of
from pairrank.models.panel.measured import is_open
from pairrank.records.funnel import Funnel, Stage
from pairrank.terms.base import Seats

ENDING = "ending"
#: The counts that every panel has. Each ending without a winner has one more.
RECORD = (OPEN, "won", "lost")


def whole_contests(parts: Sequence[Games]) -> Games:
    """Of these line-ups, one for each series, where a source says whether it is open."""
    parts = [attrs.evolve(part, funnel=Funnel()) for part in parts if len(part)]
    games = join_games(parts)
    games = games.take(~np.isnan(numbers_of(games, OPEN)))
    stage = Stage("", "")
    if (series := series_index(games)) is not None:
        games = games.take(np.sort(np.unique(series, return_index=True)[1]))
        stage.drop("a further record of one that is counted", len(series) - len(games))
    return attrs.evolve(paired(games, "teams", keep_all=True), funnel=Funnel([stage]))


def opening_days(games: Games, measures: Sequence[Measure]) -> Dates:
    """When each contest opened, as far as a duration tells."""
    days = np.full(len(games), np.nan)
    for measure in measures:
        if measure.is_duration:
            days = numbers_of(games, measure.name)
    return np.asarray(games.date - np.where(is_open(games), 0, days).astype("timedelta64[D]"))


def as_of(games: Games, measures: Sequence[Measure], last: np.datetime64) -> Games:
    """What was known on that day. A contest that ended later was still open."""
    opened = opening_days(games, measures)
    running = (is_open(games) | (games.date > last)) & (opened <= last)
    elapsed = (last - opened) / np.timedelta64(1, "D")
    changed = {OPEN: running.astype(float)}
    for measure in measures:
        sizes = numbers_of(games, measure.name)
        so_far = np.minimum(elapsed, sizes) if measure.is_duration else np.nan
        changed[measure.name] = np.where(running, so_far, sizes)
    then = attrs.evolve(
        games,
        attributes=games.attributes.changed(changed),
        outcome=np.where(running, np.nan, games.outcome),
        date=np.where(running, opened, games.date),
    )
    return then.take(running | (games.date <= last))


def endings(games: Games) -> Texts:
    """How each contest ended, in the source's words where it has any."""
    named = as_texts(games.attributes.get(ENDING, np.full(len(games), "", object)))
    plain = np.where(np.isnan(games.outcome), "ended", "decided")
    return np.where(is_open(games), OPEN, np.where(named == "", plain, named))


def appearances(games: Games) -> pd.DataFrame:
    """A row for each known entity in each contest, with its ``side`` and how that ``ended``."""
    seats = Seats.of(games)
    on_a = np.arange(len(seats)) < len(games.a.members)
    share = np.where(on_a, games.outcome[seats.row], 1 - games.outcome[seats.row])
    ended = np.select([share == 1, share == 0], RECORD[1:], endings(games)[seats.row])
    side = np.where(on_a, "a", "b")
    table = pd.DataFrame({"row": seats.row, "entity": seats.names, "side": side, "ended": ended})
    return table[~table["entity"].isin([NOBODY, UNKNOWN])]


def records(seen: pd.DataFrame, noun: str) -> pd.DataFrame:
    """By ``side`` and ``entity``, the number of `appearances` and of each of their endings."""
    counts = seen.groupby(["side", "entity", "ended"]).size().unstack(fill_value=0)
    others = counts.sum().drop(list(RECORD), errors="ignore").sort_values(ascending=False)
    counts = counts.reindex(columns=[*RECORD, *others.index], fill_value=0)
    counts.insert(0, noun, counts.sum(axis=1))
    return counts.rename_axis(columns=None).reset_index()
