"""A measure on contests that its fit has not seen: their density, its ranges, and two halves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import FitError
from pairrank.checks.findings import Finding
from pairrank.games import Games
from pairrank.interface.measure import Measure
from pairrank.likelihoods.sizes import numbers_of
from pairrank.models.panel.measured import Expected, informative, is_open
from pairrank.models.panel.ratios import FEWEST, Fitting, is_supported
from pairrank.models.panel.record import Panel
from pairrank.terms.base import Term

#: The contests to train on, and those to score.
Split = tuple[Games, Games]
#: Two halves are compared over the entities with so many contests in each.
IN_EACH_HALF = 10
_FEWEST_COMPARED = 4
_CHECKED_FOLDS = 2
_FEWEST_CHECKED = 100
# A range of 80 % fails if it is further off than this, and than three standard errors.
_TOLERATED = 0.05


def random_splits(contests: Games, folds: int, seed: int, by: Ints | None = None) -> list[Split]:
    """Each fold against the rest. Contests that share a number ``by`` stay together."""
    cluster = np.arange(len(contests)) if by is None else by
    fold = np.random.default_rng(seed).permutation(cluster.max() + 1)[cluster] % folds
    return [(contests.take(fold != k), contests.take(fold == k)) for k in range(folds)]


def held_out(
    measure: Measure, splits: Sequence[Split], context: Sequence[Term], *, names: bool = True
) -> Iterator[Expected]:
    """What each split's training expects of the contests that it is scored on."""
    for train, test in splits:
        if not is_supported(measure, train):
            raise FitError(f"A part has fewer than {FEWEST} values of {measure.name} to train on.")
        if (scored := informative(measure, test)).any():
            fitted = Fitting.of(measure, train, context, names=names).measured
            yield fitted.expected(test.take(scored))


def within_range(expected: Expected) -> Floats:
    """Whether each result lies between the 10th and the 90th percentile.

    A zero, and the time of an open contest, stand for a stretch of percentiles. They count for the
    share of that stretch which lies inside.
    """
    measure = expected.measured.measure
    sizes = numbers_of(expected.games, measure.name)
    level = 1 - expected.above(sizes)
    first = np.where(sizes == 0, 0.0, level)
    last = np.where(is_open(expected.games), 1.0, level)
    inside = (np.minimum(last, 0.9) - np.maximum(first, 0.1)).clip(0)
    length = last - first
    return np.where(length > 1e-9, inside / np.maximum(length, 1e-9), np.abs(level - 0.5) <= 0.4)


def halves_agreement(
    measure: Measure, contests: Games, context: Sequence[Term], seed: int
) -> dict[str, tuple[float, int]]:
    """By side, the correlation of the log ratios in two random halves, and over how many."""
    halves = random_splits(contests, 2, seed)[0]
    if not all(is_supported(measure, half) for half in halves):
        return {}
    tables = [Fitting.of(measure, half, context).ratios() for half in halves]
    ratios = [table["ratio"][table["count"] >= IN_EACH_HALF] for table in tables]
    both = pd.concat(ratios, axis=1).dropna()
    return {
        str(side): (float(np.corrcoef(np.log(rows.to_numpy()).T)[0, 1]), len(rows))
        for side, rows in both.groupby(both.index.str[0])
        if len(rows) >= _FEWEST_COMPARED
    }


def range_checks(panel: Panel) -> list[Finding]:
    """For each measure, whether the ranges of `Panel.predict` hold for unseen contests."""
    return [_range_check(panel, one.measure) for one in panel.measures.values()]


def _range_check(panel: Panel, measure: Measure) -> Finding:
    name = f"{measure.name} ranges"
    contests = panel.contests
    if contests is None:
        return Finding.untested(name, f"This needs the {panel.noun}, which the model lacks.")
    splits = random_splits(contests, _CHECKED_FOLDS, seed=0)
    is_fitted = all(is_supported(measure, train) for train, _ in splits)
    if informative(measure, contests).sum() < _FEWEST_CHECKED or not is_fitted:
        return Finding.untested(name, f"There are too few {panel.noun} to hold any out.")
    inside = np.concatenate([*map(within_range, held_out(measure, splits, panel.context))])
    error = max(_TOLERATED, 3 * inside.std() / np.sqrt(len(inside)))
    message = (
        f"Of {len(inside):,} held-out {panel.noun}, {inside.mean():.0%} lie in the range that "
        "should hold 80%."
    )
    return Finding(name, bool(abs(inside.mean() - 0.8) <= error), message)
