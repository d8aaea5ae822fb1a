"""A fictional league, in football-data.co.uk's layout, whose clubs' strength drifts."""

import datetime as dt
from pathlib import Path

import numpy as np
import pandas as pd

import pairrank

_TOWNS = ("Ambervale", "Brackwold", "Cindermoor", "Duskhaven", "Elderfen", "Foxmere", "Gullwick")
_CLUBS = [f"{town} {name}" for town in _TOWNS for name in ("Rovers", "Athletic")]
_SEASONS = range(2016, 2024)
_HOME_EDGE = 0.25
_WEEKLY_DRIFT = 0.035
_BOOKMAKERS_MARGIN = 1.05


def write_league(path: Path) -> Path:
    """Write eight seasons, always the same ones."""
    random = np.random.default_rng(7)
    strength = random.normal(0, 0.5, len(_CLUBS))
    rows = []
    for season in _SEASONS:
        for week, fixtures in enumerate(_double_round_robin(len(_CLUBS))):
            strength += random.normal(0, _WEEKLY_DRIFT, len(_CLUBS))
            day = dt.date(season, 9, 1) + dt.timedelta(weeks=week)
            for home, away in fixtures:
                edge = strength[home] - strength[away] + _HOME_EDGE
                goals = random.poisson(_goal_rates(edge))
                odds = _odds(edge + random.normal(0, 0.1))
                rows.append(("Demo League", day, _CLUBS[home], _CLUBS[away], *goals, *odds))
    header = ["Div", "Date", "HomeTeam", "AwayTeam", "FTHG", "FTAG", "AvgH", "AvgD", "AvgA"]
    pairrank.write_csv(pd.DataFrame(rows, columns=header), path)
    return path


def _double_round_robin(clubs: int) -> list[list[tuple[int, int]]]:
    """The circle method: one club stays while the others turn."""
    weeks = []
    for turn in range(clubs - 1):
        seats = [clubs - 1, *((turn + k) % (clubs - 1) for k in range(clubs - 1))]
        pairs = [(seats[k], seats[-1 - k]) for k in range(clubs // 2)]
        weeks.append([(b, a) for a, b in pairs] if turn % 2 else pairs)
    return weeks + [[(b, a) for a, b in week] for week in weeks]


def _goal_rates(edge: float) -> list[float]:
    return [1.3 * np.exp(edge / 2), 1.3 * np.exp(-edge / 2)]


def _odds(edge: float) -> list[float]:
    # The Poisson chances of 0 to 14 goals, each from the one before.
    home, away = (
        np.cumprod([np.exp(-rate), *rate / np.arange(1, 15)]) for rate in _goal_rates(edge)
    )
    scores = np.outer(home, away)
    chances = (np.tril(scores, -1).sum(), np.trace(scores), np.triu(scores, 1).sum())
    return [max(1.01, round(1 / (chance * _BOOKMAKERS_MARGIN), 2)) for chance in chances]
