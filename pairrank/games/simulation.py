"""Fictional games with a known truth."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

import attrs
import numpy as np
import pandas as pd
from scipy.special import expit

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import SettingError
from pairrank.games.record import Games
from pairrank.games.sides import Sides

#: Share, advantage and valence of the five types in the paper's first table, in its order.
PAPER_TYPES: Mapping[str, tuple[float, float, float]] = MappingProxyType(
    {
        "type_1": (0.229, 2.03, 0.86),
        "type_2": (0.186, 1.66, 0.96),
        "type_3": (0.132, 0.32, 1.00),
        "type_4": (0.088, 1.99, 0.96),
        "type_5": (0.364, 1.90, 1.00),
    }
)
_FIRST_DAY, _DAYS = np.datetime64("2020-01-01"), 1_826


@attrs.frozen(eq=False)
class Simulation:
    """Generated games, and the values that they were generated from.

    Attributes
    ----------
    games
        The generated games.
    scores
        By entity.
    advantage, valence
        By type.

    Examples
    --------
    >>> truth = pairrank.simulate(2000, 8)
    >>> round(float(pairrank.AHPI().fit(truth.games).scores.corr(truth.scores)), 1)
    1.0
    """

    games: Games
    scores: pd.Series[float]
    advantage: dict[str, float]
    valence: dict[str, float]


def simulate(
    n_games: int = 63_115,
    n_entities: int = 2_064,
    *,
    seed: int = 0,
    score_sd: float = 1.8,
    types: Mapping[str, tuple[float, float, float]] = PAPER_TYPES,
    team_size: int = 1,
    skew: float = 0.0,
) -> Simulation:
    """Play random games under AHPI, over five years. The defaults are the paper's synthetic study.

    Parameters
    ----------
    n_games, n_entities
        How many of each.
    seed
        The same seed gives the same games.
    score_sd
        The standard deviation of the true scores.
    types
        Each type's share, advantage and valence.
    team_size
        The members on each side.
    skew
        The k-th entity is picked in proportion to ``k ** -skew``: 0 is even, and 1 is as
        heavy-tailed as real networks are.

    Returns
    -------
    The games, and the scores, advantages and valences behind them.

    Examples
    --------
    >>> pairrank.simulate(1000, 20, types={"league": (1, 0.3, 1.0)}).games
    <Games: 1,000 games, 20 entities, types ('league',)>
    """
    if n_games < 1 or team_size < 1 or n_entities < 2 * team_size:
        raise SettingError("A simulation needs a game, and enough entities to fill both sides.")
    if not (0 <= skew <= 2 and 0 <= score_sd < np.inf and seed >= 0):
        raise SettingError("The skew must lie in [0, 2]; the spread and seed cannot be negative.")
    random, names = np.random.default_rng(seed), sorted(types)
    shares, advantage, valence = np.array([types[name] for name in names], float).T
    scores = random.normal(0, score_sd, n_entities)
    players = _players(random, np.arange(1.0, n_entities + 1) ** -skew, n_games, 2 * team_size)
    a, b = np.split(players, 2, axis=1)
    type_ = random.choice(len(names), n_games, p=shares / shares.sum()).astype(np.int32)
    z = scores[a].mean(axis=1) - scores[b].mean(axis=1) + advantage[type_]
    a_favoured = random.random(n_games) < expit(z)
    favourite_wins = random.random(n_games) < valence[type_]
    entities = [f"entity {k + 1:0{len(str(n_entities))}}" for k in range(n_entities)]
    sizes = np.full(n_games, team_size)
    games = Games(
        entities=tuple(entities),
        a=Sides.from_sizes(a.ravel(), sizes),
        b=Sides.from_sizes(b.ravel(), sizes),
        outcome=(a_favoured == favourite_wins).astype(float),
        types=tuple(names),
        type=type_,
        weight=np.ones(n_games),
        date=_FIRST_DAY + np.arange(n_games) * _DAYS // n_games,
        neutral=np.zeros(n_games, bool),
    ).take(np.arange(n_games))
    truth = pd.Series(scores, pd.Index(entities, name="entity"), name="score")
    return Simulation(
        games,
        truth.loc[list(games.entities)],
        dict(zip(names, advantage.tolist(), strict=True)),
        dict(zip(names, valence.tolist(), strict=True)),
    )


def _players(random: np.random.Generator, activity: Floats, n_games: int, count: int) -> Ints:
    """Distinct players for each game: a seat is drawn again while it repeats an earlier one."""
    players, chances = np.zeros((n_games, count), np.int32), activity / activity.sum()
    for seat in range(count):
        rows = np.arange(n_games)
        while len(rows):
            players[rows, seat] = random.choice(len(chances), len(rows), p=chances)
            rows = rows[(players[rows, :seat] == players[rows, seat, None]).any(axis=1)]
    return players
