"""Results that no single order explains, as when rock beats scissors, and paper beats rock.

There are three tests. Each must be significant, and must find enough to matter to a forecast.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from scipy.special import betainc, chdtrc, ndtr

from pairrank.base.arrays import Floats
from pairrank.checks.findings import Finding
from pairrank.checks.pair_records import PairRecords
from pairrank.games import Games
from pairrank.games.clusters import joined
from pairrank.games.entrants import as_pairs
from pairrank.games.tallies import one_a_row

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

NAME = "cycles"
#: The false-alarm rate of each test.
LEVEL = 0.003
#: What matters, as a chance: the typical error over all pairs, and the error of one pair.
_TYPICAL_ERROR = 0.05
_ONE_ERROR = 0.15
# Pairs are weighed as is best against effects of 1 in log odds: by 1 / (variance + 1).
_DAMPING = 1.0
# To bound the cost, the tests take so many games, and that of squares so many sides.
_MOST_GAMES = 60_000
_MOST_SIDES = 400
# The statistic of squares has a long right tail, so it must reach this many standard errors.
_SQUARES_Z = 4.5


def cycles(fit: Fit, games: Games) -> Finding:
    """Whether the pairs' records fit one order."""
    words = fit.about.words
    records = PairRecords.of(fit, _sample(games), reordered=True)
    if not _has_loop(records):
        return Finding.untested(NAME, "No three or more have met in a ring, so no cycle can show.")
    one_pair = pair_tails(records) * max((records.played > 1).sum(), 1)
    if not (_rematches_repeat(records) or _squares_agree(records) or one_pair.min() < LEVEL):
        return Finding(NAME, True, "Nothing shows that more than one order is needed.")
    advice = "If the setting decides who wins, name it with --type-column and add --by-type."
    if not fit.has_history and not np.isnat(games.date).any():
        advice = "If strengths have changed over time, try --model dynamic."
    message = (
        f"No single order fits these {words.contests}: some {words.entities} do better against "
        "certain opponents than any ranking allows, as in rock, paper, scissors. The scores say "
        "who does well on average, and a head-to-head forecast and its range can be far off, so "
        f"look at the two sides' own record. {advice}"
    )
    worst = int(np.argmax(np.abs(records.residual) / np.sqrt(records.variance + _DAMPING)))
    example = f"For example, {records.in_words(worst)}." * bool(records.played[worst] > 2)
    return Finding(NAME, False, message, example=example)


def _sample(games: Games) -> Games:
    """Single games of equal weight. Of very many, those among the busiest, who meet the most."""
    games = as_pairs(games)
    games = one_a_row(games if games.weight.all() else games.take(games.weight > 0))
    if len(games) <= _MOST_GAMES:
        return games
    place = np.argsort(np.argsort(-games.appearances(), kind="stable")).astype(float)
    least_busy = np.maximum(*(side.mean(place[side.members]) for side in (games.a, games.b)))
    limit = max(np.partition(least_busy, _MOST_GAMES)[_MOST_GAMES], _MOST_SIDES)
    rows = np.flatnonzero(least_busy <= limit)
    if len(rows) > _MOST_GAMES:
        rows = np.sort(np.random.default_rng(0).choice(rows, _MOST_GAMES, replace=False))
    return games.take(rows)


def _has_loop(records: PairRecords) -> bool:
    """A forest has as many pairs as sides, less one for each tree."""
    pairs = len(records.first)
    ends = np.append(records.first, records.second)
    trees = joined(np.tile(np.arange(pairs), 2), ends).max() + 1
    return bool(pairs > len(np.unique(ends)) - trees)


def _rematches_repeat(records: PairRecords) -> bool:
    """Whether a pair's surprises repeat: the score test for a random effect of each pair.

    The statistic sums r r' / (V + 1)^2 over all two different cells of each pair, with residuals r
    and the pair's variance V (Commenges and Jacqmin-Gadda 1997). Its tail is that of a chi-square
    with the same three moments (Pearson 1959).
    """
    variance = records.variance
    by_cell = records.cell_variance
    weight = (variance + _DAMPING) ** -2
    products = records.residual**2 - records.summed(records.cell_residual**2)
    squares = records.summed(by_cell**2)
    cubes = records.summed(by_cell**3)
    skews = records.summed(records.cell_third) ** 2 - records.summed(records.cell_third**2)
    second = 2 * weight**2 @ (variance**2 - squares)
    third = weight**3 @ (8 * (variance**3 - 3 * variance * squares + 2 * cubes) + 4 * skews)
    statistic = weight @ products
    if statistic <= 0 or second < 1e-12:
        return False
    sizes = records.played**2 - records.summed(records.cell_size**2)
    typical = np.sqrt(statistic / (weight @ sizes))
    return bool(
        _tail(*map(float, (statistic, second, third))) < LEVEL and typical >= _TYPICAL_ERROR
    )


def _squares_agree(records: PairRecords) -> bool:
    """Whether those who do well against one opponent do well against the same others.

    This needs no rematches. The statistic sums the product of the residuals around each square of
    four sides that have met in a ring: the signed quadrilateral of Jin, Ke and Luo (2021).
    """
    ends = np.append(records.first, records.second)
    opponents = np.bincount(ends)
    size = min(len(opponents), _MOST_SIDES)
    place = np.argsort(np.argsort(-opponents, kind="stable"))
    first = place[records.first]
    second = place[records.second]
    kept = (first < size) & (second < size)
    scale = np.sqrt(records.variance + _DAMPING)

    def matrix(values: Floats, sign: int = 1) -> Floats:
        upper = np.zeros((size, size))
        upper[first[kept], second[kept]] = (values / scale)[kept]
        return upper + sign * upper.T

    statistic = _around_squares(matrix(records.residual, -1))
    variances = matrix(records.variance / scale)
    variance = _around_squares(variances)
    if variance < 1e-9 or statistic <= _SQUARES_Z * np.sqrt(variance):
        return False
    # Fitting side i's score gives its residuals against h and k the covariance -V_ih V_ik / V_i.
    # Two opposite corners of a square then multiply to a positive mean, which is no cycle.
    total = np.bincount(ends, np.tile(records.variance, 2))[np.argsort(place)[:size]]
    corner = matrix(records.variance) / np.sqrt(np.maximum(total, 1e-12))
    apart = 1 - np.eye(size)
    covariance = apart * (corner @ corner.T)
    statistic -= ((covariance**2).sum() - (apart * (corner**2 @ corner.T**2)).sum()) / 4
    variance += (covariance**2 * (variances @ variances)).sum() / 2
    if statistic <= _SQUARES_Z * np.sqrt(variance):
        return False
    # An effect of rank two with a root mean square e gives a square e^4 / 2 on average.
    return bool((2 * statistic / _around_squares(matrix(records.played))) ** 0.25 >= _TYPICAL_ERROR)


def _around_squares(matrix: Floats) -> float:
    """Sum the products around all squares: closed walks of four, less those that turn back."""
    squared = matrix**2
    walks = ((matrix @ matrix) ** 2).sum()
    turning_back = 2 * (squared.sum(axis=1) ** 2).sum() - (squared**2).sum()
    return float(walks - turning_back) / 8


def _tail(statistic: float, second: float, third: float) -> float:
    """The chance of a larger value, for a mean of zero and these central moments."""
    z = statistic / np.sqrt(second)
    if third <= 0:
        return float(ndtr(-z))
    freedom = 8 * second**3 / third**2
    return float(chdtrc(freedom, freedom + z * np.sqrt(2 * freedom)))


def pair_tails(records: PairRecords) -> Floats:
    """Each pair's two-sided binomial p-value; or 1, if it met once or its error is small."""
    share = records.won / records.played
    p = records.expected / records.played
    share, p = np.where(share > p, [share, p], [1 - share, 1 - p])
    # As many independent games as have this variance, but no more than were played.
    games = np.minimum(records.played**2 * p * (1 - p) / records.variance, records.played)
    tail = 2 * betainc(np.maximum(share * games, 1e-9), (1 - share) * games + 1, p)
    return np.where((share - p >= _ONE_ERROR) & (records.played > 1), tail, 1)
