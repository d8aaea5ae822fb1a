"""What following a ranking would have been worth, on contests that it had not seen.

Entities are put in quarters by the scores of training. A quarter's *excess* is the share of the
held-out contests that its entities won, less what the context alone expected of them.
"""

from __future__ import annotations

from collections.abc import Mapping

import attrs
import numpy as np
import pandas as pd
from scipy.special import stdtrit

from pairrank.base.arrays import Floats
from pairrank.evaluation.backtest import Backtest, Trial
from pairrank.evaluation.forecasts import side_means
from pairrank.games.clusters import FEWEST_CLUSTERS
from pairrank.games.sides import median_size
from pairrank.interface.words import Words

COLUMNS = ["side", "quarter", "contests", "excess", "se"]
NEUTRAL = "neutral"
QUARTERS = 4
#: An entity is put in a quarter if it had so many contests in training.
FEWEST_CONTESTS = 3
# Above this correlation of opponents' scores, the quarters hardly meet each other.
_LIKE_MEETS_LIKE = 0.5


@attrs.frozen(eq=False)
class Worth:
    """``table`` has a row for each side and quarter, the best being 1. ``note`` sums it up."""

    table: pd.DataFrame
    note: str


@attrs.frozen(eq=False)
class _Mean:
    """A weighted mean, and how far it moves when each cluster is left out (the jackknife)."""

    value: float
    shifts: Floats
    clusters: int

    @classmethod
    def of(cls, rows: pd.DataFrame, n_clusters: int) -> _Mean:
        weights = np.bincount(rows["cluster"], rows["weight"], n_clusters)
        sums = np.bincount(rows["cluster"], rows["weight"] * rows["excess"], n_clusters)
        value = sums.sum() / weights.sum()
        rest = weights.sum() - weights
        shifts = np.divide(sums - value * weights, rest, out=np.zeros(n_clusters), where=rest > 0)
        return cls(float(value), shifts, int(np.count_nonzero(weights)))

    def less(self, other: _Mean) -> _Mean:
        clusters = min(self.clusters, other.clusters)
        return _Mean(self.value - other.value, self.shifts - other.shifts, clusters)

    @property
    def se(self) -> float:
        if self.clusters < 2:
            return np.nan
        return float(np.sqrt(self.shifts @ self.shifts * (1 - 1 / self.clusters)))

    @property
    def reach(self) -> float:
        """Half of the 95 % interval."""
        return float(stdtrit(self.clusters - 1, 0.975)) * self.se


def worth(
    trial: Trial, ranked: Backtest, context: Backtest, kind: str | None, words: Words
) -> Worth:
    """Set the scores of ``ranked`` against the forecasts of ``context``, among those of a kind."""
    is_new = np.ones(len(trial.fold_of), bool)
    if trial.games.series is not None and not trial.folds.at_random:
        is_new = trial.new_series()
    seats = _seats(trial, ranked.fold_scores, kind)
    seats = seats[is_new[seats["contest"]]]
    contest = seats["contest"].to_numpy()
    found = context.forecasts
    seats = seats.assign(
        excess=seats["sign"] * (found.outcome - found.p_a)[contest],
        weight=found.weight[contest],
        cluster=trial.clusters[contest],
    )
    n_clusters = int(trial.clusters.max()) + 1
    names = [words.side_a.removeprefix("side "), words.side_b.removeprefix("side "), NEUTRAL]
    rows = []
    gaps = {}
    for side, name in enumerate(names):
        own = seats[seats["side"] == side]
        for quarter, some in own.groupby("quarter"):
            mean = _Mean.of(some, n_clusters)
            rows.append((name, quarter, some["contest"].nunique(), mean.value, mean.se))
        if gap := _gap(own, n_clusters):
            gaps[name] = gap
    table = pd.DataFrame(rows, columns=COLUMNS)
    whole = _gap(seats, n_clusters)
    if whole is None:
        note = f"Too few {words.contests} were held out to say what following the ranking is worth."
        return Worth(table[:0], note)
    note = _note(whole, gaps, words, trial.games.ordered)
    if _like_meets_like(trial, ranked):
        note += " The best mostly met each other, so this understates the gaps."
    return Worth(table, note)


def _seats(
    trial: Trial, fold_scores: Mapping[int, pd.Series[float]], kind: str | None
) -> pd.DataFrame:
    """A row for each entity that has a quarter, in each held-out contest.

    Where most sides are one entity, only those count that were alone on theirs.
    """
    later = trial.held_out
    parts = [
        pd.DataFrame(
            {
                "contest": later.contest[side.rows],
                "entity": side.members,
                "sign": sign,
                "side": np.where(later.neutral[side.rows], 2, number),
            }
        )
        for number, sign, side in ((0, 1, later.a), (1, -1, later.b))
    ]
    seats = pd.concat(parts, ignore_index=True).drop_duplicates(["contest", "entity", "sign"])
    if median_size(later.a, later.b) == 1:
        seats = seats[~seats.duplicated(["contest", "sign"], keep=False)]
    quarter = np.zeros(len(seats), int)
    fold = trial.fold_of[seats["contest"]]
    for number, scores in fold_scores.items():
        own = _quarters(trial, number, scores, kind).reindex(list(later.entities), fill_value=0)
        quarter[fold == number] = own.to_numpy()[seats["entity"][fold == number]]
    return seats.assign(quarter=quarter)[quarter > 0]


def _quarters(
    trial: Trial, fold: int, scores: pd.Series[float], kind: str | None
) -> pd.Series[int]:
    games = trial.games
    size = len(games.entities)
    train = trial.folds.fold(fold).train
    seats = [
        (games.contest[side.rows].astype(np.int64) * size + side.members)[train[side.rows]]
        for side in (games.a, games.b)
    ]
    contests = np.bincount(pd.unique(np.concatenate(seats)) % size, minlength=size)
    names = [
        name
        for name, number in zip(games.entities, contests, strict=True)
        if number >= FEWEST_CONTESTS and (kind is None or games.kinds.get(name) == kind)
    ]
    best_first = scores.reindex(names).dropna().sort_values(ascending=False, kind="stable").index
    size = len(best_first) if len(best_first) >= QUARTERS else 0
    return pd.Series(1 + QUARTERS * np.arange(size) // max(size, 1), best_first[:size], dtype=int)


def _like_meets_like(trial: Trial, ranked: Backtest) -> bool:
    if ranked.scores is None:
        return False
    later = trial.held_out
    a, b = side_means(later, np.asarray(ranked.scores.reindex(list(later.entities)), float))
    known = ~np.isnan(a + b)
    if known.sum() < FEWEST_CLUSTERS or not (np.ptp(a[known]) and np.ptp(b[known])):
        return False
    return bool(np.corrcoef(a[known], b[known])[0, 1] > _LIKE_MEETS_LIKE)


def _gap(seats: pd.DataFrame, n_clusters: int) -> _Mean | None:
    """The top quarter's excess over the bottom one's, if there is enough to say."""
    top, bottom = (seats[seats["quarter"] == quarter] for quarter in (1, QUARTERS))
    if min(top["cluster"].nunique(), bottom["cluster"].nunique()) < FEWEST_CLUSTERS:
        return None
    return _Mean.of(top, n_clusters).less(_Mean.of(bottom, n_clusters))


def _note(whole: _Mean, by_side: Mapping[str, _Mean], words: Words, ordered: bool) -> str:
    """The verdict rests on all sides together, so that it is one test."""
    counted = "pairs" if ordered else words.contests
    note = (
        f"In held-out {words.contests}, the top quarter of {words.entities} won "
        f"{abs(100 * whole.value):.0f} {'more' if whole.value >= 0 else 'fewer'} {counted} in 100 "
        f"than the bottom quarter (± {100 * whole.reach:.0f}, with 95%), allowing for the context"
    )
    if len(by_side) > 1:
        parts = [
            f"{100 * gap.value:+z.0f} ± {100 * gap.reach:.0f} {_on(side)}"
            for side, gap in by_side.items()
        ]
        note += f": {', '.join(parts)}"
    if abs(whole.value) <= whole.reach:
        return f"Following the ranking was worth nothing that can be told from chance. {note}."
    if whole.value < 0:
        return f"Following the ranking did harm. {note}."
    unclear = [side for side, gap in by_side.items() if gap.value <= gap.reach]
    if len(by_side) < 2 or not unclear:
        return f"{note}."
    where = "on each side" if len(unclear) == len(by_side) else " and ".join(map(_on, unclear))
    return f"{note}. Taken alone, the gap {where} could be chance."


def _on(side: str) -> str:
    if side == NEUTRAL:
        return "on neutral ground"
    return f"on side {side}" if len(side) == 1 else f"on the {side.removesuffix(' side')} side"
