"""One forecast for each held-out contest."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games import Games


@attrs.frozen(eq=False)
class Forecasts:
    """Forecasts and what happened, with one entry per contest.

    Attributes
    ----------
    outcome, p_a
        A's share of the win, and its forecast: NaN where there is none.
    weight, neutral
        What the contest counts for, and whether nobody held the advantage.
    cluster
        Contests with one cluster are not independent. By default each has its own.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> studies.Forecasts.of(games, np.array([0.7])).outcome
    array([1.])
    """

    outcome: Floats
    p_a: Floats
    weight: Floats
    neutral: Bools
    cluster: Ints = attrs.field(default=attrs.Factory(lambda own: np.arange(len(own)), True))

    @classmethod
    def of(cls, games: Games, p_a: Floats) -> Forecasts:
        """Merge the forecasts of each contest's games into their mean."""
        return cls(
            contest_means(games, games.outcome),
            contest_means(games, p_a),
            np.bincount(games.contest, games.weight) / np.bincount(games.contest),
            games.neutral[games.first_rows],
        )

    def __len__(self) -> int:
        return len(self.outcome)

    def take(self, contests: Ints | Bools) -> Forecasts:
        """The forecasts of these contests."""
        return Forecasts(*(column[contests] for column in attrs.astuple(self, recurse=False)))

    def scorable_clusters(self) -> Ints:
        """The cluster of each entry of `scorable`."""
        return self.cluster[~np.isnan(self.p_a)]

    def scorable(self) -> tuple[Floats, Floats, Floats]:
        """Outcome, forecast and weight of the contests with a forecast, as metrics take them.

        A file that lists the winner first has no contest lost by a, which would leave the AUC
        undefined and the calibration meaningless. There, every second contest changes sides.
        """
        turned = np.zeros(len(self), bool)
        if (self.outcome[self.neutral] >= 0.5).all():
            turned[np.flatnonzero(self.neutral)[1::2]] = True
        given = ~np.isnan(self.p_a)
        return (
            np.where(turned, 1 - self.outcome, self.outcome)[given],
            np.where(turned, 1 - self.p_a, self.p_a)[given],
            self.weight[given],
        )


def contest_means(games: Games, values: Floats) -> Floats:
    """Each contest's weighted mean of its games' values, passing over NaN."""
    given = ~np.isnan(values)
    total = np.bincount(games.contest, games.weight * given)
    sums = np.bincount(games.contest, np.where(given, values, 0) * games.weight)
    means: Floats = np.divide(sums, total, out=np.full(len(total), np.nan), where=total > 0)
    return means


def side_means(games: Games, values: Floats) -> tuple[Floats, Floats]:
    """Each side's mean of a value per entity.

    Parameters
    ----------
    games
        Played or not.
    values
        One for each of ``games.entities``. NaN is passed over.

    Returns
    -------
    Side a's mean in each game, and side b's.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> studies.side_means(games, np.array([1.0, 0.25]))
    (array([1.]), array([0.25]))
    """
    given = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        a, b = (
            side.mean(np.where(given, values, 0)[side.members])
            / side.mean(given[side.members].astype(float))
            for side in (games.a, games.b)
        )
    return a, b
