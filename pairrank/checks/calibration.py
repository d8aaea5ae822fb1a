"""Whether forecasts of games that the model has not seen come true as often as they say."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING

import attrs
import numpy as np
from scipy.special import ndtri

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import PairrankError, PairrankWarning
from pairrank.checks.expected import Expected
from pairrank.checks.findings import Finding
from pairrank.games import Games
from pairrank.games.clusters import inseparable, series_of
from pairrank.games.entrants import as_pairs
from pairrank.games.random_folds import is_sorted, random_folds
from pairrank.games.split import split_by_time
from pairrank.games.tallies import one_a_row

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

NAME = "calibration"
#: The false-alarm rate of all the groups together, and the least gap in a chance that matters.
_LEVEL = 0.005
_LEAST_GAP = 0.04
_FOLDS = 5
_FEWEST_CONTESTS = 20
_FAVOURITES = ((0.5, 1.0), (0.5, 0.65), (0.65, 0.8), (0.8, 0.95), (0.95, 1.0))
# The errors of training, on four times as many games, add a quarter to a gap's variance.
_WITH_TRAINING = 1.25


@attrs.frozen
class _Gap:
    """A group of forecasts: the mean chance that ``who`` was given, and the share that it won."""

    who: str
    given: float
    won: float
    z: float


def calibration(fit: Fit, games: Games, refit: Callable[[Games], Fit]) -> Finding:
    """Fit four fifths of the games again, and test the forecasts of the rest."""
    words = fit.about.words
    train, test, in_time = _split(one_a_row(games))
    if not len(train) or test.n_contests < _FEWEST_CONTESTS:
        needed = f"{_FOLDS * _FEWEST_CONTESTS} independent {words.contests}"
        return Finding.untested(NAME, f"This needs about {needed}, to hold a fifth out.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PairrankWarning)
            trained = refit(train)
    except PairrankError as error:
        return Finding.untested(NAME, f"The model could not be fitted again. {error}")
    gaps = _gaps(Expected.quietly(trained, as_pairs(test)), words.side_a)
    reach = -ndtri(_LEVEL / 2 / max(len(gaps), 1))
    wrong = [gap for gap in gaps if abs(gap.z) > reach and abs(gap.won - gap.given) >= _LEAST_GAP]
    held_out = f"{'the last' if in_time else 'a random'} fifth of the {words.contests}"
    if not wrong:
        message = f"Forecasts of {held_out}, made without them, were not clearly off."
        return Finding(NAME, True, message)
    worst = max(wrong, key=lambda gap: abs(gap.z))
    advice = "`pairrank compare` shows whether another model does better."
    if not fit.has_history and not np.isnat(games.date).any():
        advice = f"Strengths may have changed over time: try --model dynamic. {advice}"
    message = (
        f"Forecasts of {held_out}, made without them, were off: {worst.who} won {worst.won:.0%}, "
        f"where the model gave {worst.given:.0%}. The order may still be right, but do not take "
        f"its chances at face value. {advice}"
    )
    return Finding(NAME, False, message)


def _split(games: Games) -> tuple[Games, Games, bool]:
    """As `compare` does by default; and whether that is in time."""
    if not is_sorted(games):
        return *split_by_time(games, train_share=1 - 1 / _FOLDS), True
    later = random_folds(games, inseparable(games), _FOLDS, seed=0) == 0
    return games.take(~later), games.take(later), False


def _gaps(found: Expected, side_a: str) -> list[_Gap]:
    """Of the favourites, in all and by their chance; and of side a where it has the advantage."""
    games = found.games
    p = found.p
    chance = np.maximum(p, 1 - p)
    towards = np.where(p > 0.5, 1.0, -1.0)
    groups = {}
    for low, high in _FAVOURITES:
        who = f"favourites with a chance of {low:.0%} to {high:.0%}"
        rows = (chance > low + 1e-9) & (chance <= high)
        groups["favourites" if high - low == 0.5 else who] = rows, towards
    groups[side_a if side_a.startswith("side ") else f"the {side_a.removesuffix(' side')} side"] = (
        ~games.neutral,
        np.ones(len(p)),
    )
    cluster = series_of(games)[games.contest]
    return [
        _gap(who, found, rows & (games.weight > 0), sign, cluster)
        for who, (rows, sign) in groups.items()
        if len(np.unique(cluster[rows & (games.weight > 0)])) >= _FEWEST_CONTESTS
    ]


def _gap(who: str, found: Expected, rows: Bools, sign: Floats, cluster: Ints) -> _Gap:
    """The variance is the largest of the model's, that over contests, and that over entities.

    The last allows for an error in one entity's score, which all its games share (Aronow, Samii
    and Assenova 2015).
    """
    games = found.games
    weight = found.games.weight * rows / (found.games.weight * rows).sum()
    given = 0.5 + float(weight @ (sign * (found.p - 0.5)))
    residual = sign * (games.outcome - found.p)
    gap = float(weight @ residual)
    centred = weight * (residual - gap)
    size = len(games.entities)
    by_entity = sum(
        np.bincount(side.members, side.per_member(centred / np.sqrt(side.sizes)), size)
        for side in (games.a, games.b)
    )
    variances = (
        weight**2 @ found.variance,
        np.sum(np.bincount(cluster, centred) ** 2),
        np.sum(np.square(by_entity)) - centred @ centred,
    )
    return _Gap(who, given, given + gap, gap / float(np.sqrt(_WITH_TRAINING * max(variances))))
