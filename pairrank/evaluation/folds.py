"""Which contests a forecast may learn from, and which it is scored on."""

from __future__ import annotations

import datetime as dt

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Bools
from pairrank.errors import InputError, SettingError, unknown_name
from pairrank.games import Games
from pairrank.games.split import split_by_time

DEFAULT_TRAIN_SHARE = 0.8
_PERIODS = {"week": "W", "month": "M", "quarter": "Q", "year": "Y"}


@attrs.frozen(eq=False)
class Fold:
    """Masks over the rows of the games. No contest is in both, or partly in either."""

    train: Bools
    test: Bools


def make_folds(
    games: Games,
    until: dt.date | str | None = None,
    train_share: float | None = None,
    rolling: str | None = None,
) -> list[Fold]:
    """One split in time; with ``rolling``, one fold for each calendar period after that split.

    The games must have been played. The default split holds out the last fifth of the contests.
    """
    if until is None and train_share is None:
        train_share = DEFAULT_TRAIN_SHARE
    train, test = split_by_time(_numbered(games), until=until, train_share=train_share)
    if not len(train) or not len(test):
        cut = f"a split at {until}" if until else f"splitting {games.n_contests:,} contest(s)"
        raise InputError(f"{cut} leaves nothing to {'train' if len(test) else 'test'} on")
    first = Fold(_mask(train, len(games)), _mask(test, len(games)))
    return [first] if rolling is None else _rolled(games, first, rolling)


def training_rows(own: Games, games: Games, fold: Fold) -> Bools:
    """The same cut through another reading of the same contests, such as a preset's.

    A contest that only ``own`` has is trained on if it is no later than the last shared one.
    """
    if own is games:
        return fold.train
    if own.id is None and games.id is None and len(own) != len(games):
        raise SettingError("Two different sets of games cannot be aligned without contest ids.")
    ids = pd.Index(own.ids)
    shared = ids.isin(games.ids[fold.train])
    if not shared.any():
        return shared
    order = own.contest if np.isnat(own.date[shared]).any() else own.date
    rows: Bools = shared | (~ids.isin(games.ids) & (order <= order[shared].max()))
    return rows


def _rolled(games: Games, first: Fold, period: str) -> list[Fold]:
    if period not in _PERIODS:
        raise unknown_name("period", period, _PERIODS)
    dates = games.date[games.first_rows][games.contest]
    if np.isnat(dates[first.test]).any():
        raise SettingError("A rolling origin needs a date on every held-out contest.")
    periods = np.zeros(len(games), np.int64)
    held_out = pd.DatetimeIndex(dates[first.test]).to_period(_PERIODS[period])
    periods[first.test] = pd.factorize(held_out, sort=True)[0]
    return [
        Fold(first.train | (first.test & (periods < k)), first.test & (periods == k))
        for k in range(periods.max() + 1)
    ]


def _numbered(games: Games) -> Games:
    return attrs.evolve(games, extra={"row": np.arange(len(games), dtype=float)})


def _mask(part: Games, size: int) -> Bools:
    mask = np.zeros(size, bool)
    mask[part.extra["row"].astype(np.intp)] = True
    return mask
