"""Splitting games in time. A contest is never divided."""

from __future__ import annotations

import datetime as dt

import attrs
import numpy as np

from pairrank.base.arrays import Bools
from pairrank.base.errors import SettingError
from pairrank.games.record import Games


def split_by_time(
    games: Games, until: dt.date | str | None = None, train_share: float | None = None
) -> tuple[Games, Games]:
    """Split games in time, without dividing a contest.

    Contests go by date, and in their given order where dates are equal or absent. One whose rows
    have several dates is dated by the last, so that no later game is trained on.

    Parameters
    ----------
    games
        Played or not.
    until, train_share
        The last day of the earlier games, or else their share of the contests. With neither, all
        the games are early.

    Returns
    -------
    The earlier games and the later ones.

    Examples
    --------
    >>> train, test = pairrank.split_by_time(pairrank.simulate(2000, 8).games, train_share=0.8)
    >>> len(train), len(test)
    (1600, 400)
    """
    if until is None and train_share is None:
        return games, games.take(np.zeros(len(games), bool))
    days = games.date[games.first_rows].astype("datetime64[D]")
    if len(days) < len(games):
        np.fmax.at(days, games.contest, games.date.astype("datetime64[D]"))
    early: Bools = np.zeros(len(days), bool)
    if until is not None:
        if np.isnat(days).all():
            raise SettingError("--until needs dates, and these games have none. Use --train-share.")
        early = days <= np.datetime64(until, "D")
        if not early.any():
            raise SettingError(f"Nothing is dated up to {until}: the first is {np.nanmin(days)}.")
    elif train_share is not None:
        if not 0 < train_share <= 1:
            raise SettingError(f"The share to train on must lie in (0, 1], not {train_share}.")
        early[np.argsort(days, kind="stable")[: int(train_share * len(days) + 1e-9)]] = True
    funnel = games.funnel.copy()
    stage = funnel.stage("for training", "contests")
    stage.keep(int(early.sum()))
    stage.drop("later, held out", int((~early & ~np.isnat(days)).sum()))
    stage.drop("no date, held out", int((~early & np.isnat(days)).sum()))
    rows = early[games.contest]
    numbered = attrs.evolve(games, id=games.ids)
    return attrs.evolve(numbered.take(rows), funnel=funnel), numbered.take(~rows)
