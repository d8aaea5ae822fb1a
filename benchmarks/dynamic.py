"""The dynamic model's intervals, and its cost at scale.

    python benchmarks/dynamic.py [intervals|scale]...

All games are simulated. Times are CPU seconds.
"""

from __future__ import annotations

import time
import tracemalloc
import warnings
from collections.abc import Callable
from typing import Any

import click
import numpy as np
import pandas as pd

import pairrank

_WEEK = 7 / 365.25


def league(
    seed: int, teams: int, weeks: int, games_a_week: int, drift: float, pull: float
) -> tuple[pairrank.Games, pd.Series[float]]:
    """Weekly games with whole margins and logistic noise, and the teams' last true scores."""
    random, kept = np.random.default_rng(seed), np.exp(-pull * _WEEK)
    score, names, rounds = random.normal(0, 0.8, teams), np.arange(teams).astype(str), []
    for week in range(weeks):
        score = kept * score + random.normal(0, drift * np.sqrt(_WEEK), teams)
        a, b = random.choice(teams, (2, games_a_week), replace=False)
        lead = 0.3 + score[a] - score[b] + random.logistic(0, 1, games_a_week)
        points = {"score_a": np.ceil(5 * lead).clip(0), "score_b": np.ceil(-5 * lead).clip(0)}
        day = np.datetime64("2000-01-01") + np.timedelta64(week, "W")
        rounds.append(pd.DataFrame({"a": names[a], "b": names[b], **points, "date": day}))
    return pairrank.Games.from_frame(pd.concat(rounds)), pd.Series(score, names)


def intervals() -> None:
    """How many of today's true scores the 95 % intervals hold."""
    leagues = {
        "20 teams, one season": (40, (20, 38, 10, 0.4, 0.2)),
        "20 teams, five years": (10, (20, 260, 5, 0.4, 0.2)),
        "20 teams that do not change": (20, (20, 150, 5, 0.0, 0.0)),
        "20 teams that change fast": (20, (20, 150, 5, 1.2, 1.0)),
        "1,000 players, 10 games each": (2, (1000, 250, 20, 0.4, 0.2)),
    }
    for name, (seeds, shape) in leagues.items():
        shares = []
        for seed in range(seeds):
            games, truth = league(seed, *shape)
            for margins in (True, False):
                table = pairrank.Dynamic(margins=margins).fit(games).ranking().set_index("entity")
                error = table["score"] - truth[table.index]
                shares.append(((error - error.mean()).abs() < 1.96 * table["se"]).mean())
        with_margins, without = np.reshape(shares, (-1, 2)).mean(axis=0)
        click.echo(f"{name:30} with margins {with_margins:.1%}, without {without:.1%}")


def _timed(call: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    began = time.process_time()
    return call(*arguments), time.process_time() - began


def scale() -> None:
    """Learning and next-day forecasts among 10,000 entities."""
    pairrank.Dynamic().fit(league(0, 100, 200, 50, 0.4, 0.2)[0])  # loads the compiled loops
    for games_a_week in (125, 500):
        games = league(0, 10_000, 400, games_a_week, 0.4, 0.2)[0]
        tracemalloc.start()
        seconds = _timed(pairrank.Dynamic().forecast_online, games, "2006-01-01")[1]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        click.echo(f"{len(games):,} games: {seconds:.1f} s, {peak / len(games):.0f} bytes a game")


STUDIES = {study.__name__: study for study in (intervals, scale)}


@click.command(help=__doc__)
@click.argument("studies", nargs=-1, type=click.Choice(list(STUDIES)))
def main(studies: tuple[str, ...]) -> None:
    warnings.simplefilter("ignore", pairrank.DataWarning)
    for name in studies or STUDIES:
        STUDIES[name]()


if __name__ == "__main__":
    main()
