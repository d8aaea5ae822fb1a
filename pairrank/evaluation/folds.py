"""Which contests a forecast may learn from, and which it is scored on."""

from __future__ import annotations

import datetime as dt

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Dates, Ints
from pairrank.base.errors import InputError, SettingError, unknown_name
from pairrank.games import Games
from pairrank.games.clusters import FEWEST_CLUSTERS, inseparable
from pairrank.games.random_folds import groups_by, is_sorted, random_folds
from pairrank.games.split import split_by_time

DEFAULT_TRAIN_SHARE = 0.8
DEFAULT_FOLDS = 5
DAILY = "day"
_PERIODS = {DAILY: "D", "week": "W", "month": "M", "quarter": "Q", "year": "Y"}
_NEVER = -1


@attrs.frozen(eq=False)
class Fold:
    """Masks over the rows of the games. No contest is in both."""

    train: Bools
    test: Bools
    at_random: bool = False


@attrs.frozen(eq=False)
class Folds:
    """Numbered folds, each training on all that came before it, or ``at_random`` on all others.

    ``scored_in`` is each row's fold, or -1 if it is only trained on. Folds in time each last one
    ``period``, and the first held-out day is ``start``. Random ones may be made ``by`` a column,
    and ``cluster`` then numbers its values by row, if they are enough to resample.
    """

    scored_in: Ints
    period: str | None = None
    start: dt.date | None = None
    at_random: bool = False
    by: str | None = None
    cluster: Ints | None = None

    def fold(self, number: int) -> Fold:
        """The rows of one fold."""
        test = self.scored_in == number
        return Fold(~test if self.at_random else self.scored_in < number, test, self.at_random)


@attrs.frozen(kw_only=True)
class Plan:
    """How to hold contests out. The fields are arguments of `pairrank.compare`."""

    until: dt.date | str | None = None
    train_share: float | None = None
    rolling: str | None = None
    folds: int | None = None
    fold_by: str | None = None
    seed: int = 0

    def __attrs_post_init__(self) -> None:
        if self.crosses and self.cuts:
            raise SettingError(
                "--folds and --fold-by hold contests out at random, so they cannot go with "
                "--until, --train-share, --rolling or --every."
            )
        if self.folds is not None and (self.folds < 2 or self.folds % 1):
            raise SettingError(f"--folds takes a whole number from 2, not {self.folds}.")

    @property
    def crosses(self) -> bool:
        """Whether cross-validation was asked for."""
        return self.folds is not None or self.fold_by is not None

    @property
    def cuts(self) -> bool:
        """Whether a cut in time or in the file was asked for."""
        return any(value is not None for value in (self.until, self.train_share, self.rolling))

    def is_random(self, games: Games) -> bool:
        """The last rows of a file that is sorted by name are other entities, not later games."""
        return self.crosses or (not self.cuts and is_sorted(games))

    def at_random(self, games: Games) -> Folds:
        """The folds that were asked for, or else one random fifth."""
        cluster = inseparable(games) if self.fold_by is None else groups_by(games, self.fold_by)
        count = int(cluster.max()) + 1
        folds = int(self.folds or max(min(DEFAULT_FOLDS, count), 2))
        if count < folds:
            what = "independent contests" if self.fold_by is None else f"values of {self.fold_by!r}"
            joined = " Those of one id or series count as one." * (games.n_contests > count)
            raise SettingError(f"{folds} folds need as many {what}, not {count:,}.{joined}")
        fold = random_folds(games, cluster, folds, self.seed)
        resampled = self.fold_by is not None and count >= FEWEST_CLUSTERS
        return Folds(
            fold if self.crosses else np.where(fold == 0, 0, _NEVER),
            at_random=True,
            by=self.fold_by,
            cluster=cluster[games.contest] if resampled else None,
        )


def make_folds(
    games: Games,
    until: dt.date | str | None = None,
    train_share: float | None = None,
    rolling: str | None = None,
) -> Folds:
    """One split in time; with ``rolling``, one fold for each calendar period after that split.

    The games must have been played. The default split holds out the last fifth of the contests.
    """
    if rolling is not None and rolling not in _PERIODS:
        raise unknown_name("period", rolling, _PERIODS)
    if until is None and train_share is None:
        train_share = DEFAULT_TRAIN_SHARE
    numbered = attrs.evolve(games, extra={"row": np.arange(len(games), dtype=float)})
    held_out = np.ones(len(games), bool)
    held_out[split_by_time(numbered, until, train_share)[0].extra["row"].astype(np.intp)] = False
    days = days_of(games)[games.first_rows]
    np.fmax.at(days, games.contest, days_of(games))  # a contest is decided on its last day
    days = days[games.contest]
    if rolling and np.isnat(days[held_out]).any():
        raise SettingError("A rolling origin needs a date on every held-out contest.")
    if rolling == DAILY and held_out.any():
        held_out |= days >= days[held_out].min()  # a cut by share may fall within a day
    if held_out.all() or not held_out.any():
        cut = f"a split at {until}" if until else f"splitting {games.n_contests:,} contest(s)"
        raise InputError(f"{cut} leaves nothing to {'train' if held_out.any() else 'test'} on")

    period = np.where(held_out, 0, _NEVER)
    if rolling:
        periods = pd.DatetimeIndex(days[held_out]).to_period(_PERIODS[rolling])
        period[held_out] = pd.factorize(periods, sort=True)[0]
    start = days[held_out].min().item() if rolling else None
    return Folds(period, rolling, start)


def training_rows(own: Games, games: Games, fold: Fold) -> Bools:
    """The same cut through another reading of the same contests, such as a preset's.

    A contest that only ``own`` has is trained on if it is no later than the last shared one.
    Random folds leave it out, since it may be another record of a held-out one.
    """
    if own is games:
        return fold.train
    if own.id is None and games.id is None and len(own) != len(games):
        raise SettingError("Two different sets of games cannot be aligned without contest ids.")
    ids = pd.Index(own.ids)
    if fold.at_random:
        return np.asarray(ids.isin(games.ids[fold.train]))
    shared = ids.isin(games.ids[fold.train]) & ~(own.date > games.date[fold.train].max())
    if not shared.any():
        return np.asarray(shared)
    order = own.contest if np.isnat(own.date[shared]).any() else own.date
    rows: Bools = shared | (~ids.isin(games.ids) & (order <= order[shared].max()))
    return rows


def days_of(games: Games) -> Dates:
    """Each row's date, without its time of day."""
    return games.date.astype("datetime64[D]")
