"""The forecasts that come in results files, as competitors for `compare`."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

import pairrank

Floats = NDArray[np.float64]

# Market averages before single firms, and closing odds ("C") before earlier ones.
_FIRMS = ("AvgC", "Avg", "BbAv", "PSC", "B365C", "PS", "P", "B365", "WH", "BW", "IW", "LB", "GB")
_FORECASTERS = ("bookmakers", "fivethirtyeight")


class PublishedForecasts(pairrank.Evaluator):
    """Reads each forecaster's chances that a wins and that b wins from ``games.extra``."""

    name = "published-forecasts"
    description = "Bookmakers' odds and FiveThirtyEight's forecasts, where a sports file has them."
    domain = "sports"

    def competitors(self, games: pairrank.Games) -> Mapping[str, Floats]:
        return {name: (1 + a - b) / 2 for name, (a, b) in _chances(games).items()}

    def decisive_competitors(self, games: pairrank.Games) -> Mapping[str, Floats]:
        return {name: a / (a + b) for name, (a, b) in _chances(games).items()}


def _chances(games: pairrank.Games) -> dict[str, tuple[Floats, Floats]]:
    return {
        name: (games.extra[f"{name}_a"], games.extra[f"{name}_b"])
        for name in _FORECASTERS
        if f"{name}_a" in games.extra
    }


def read_forecasts(table: pairrank.Table) -> dict[str, Floats]:
    """The columns for ``games.extra``. Odds that are missing or impossible give NaN."""
    extra: dict[str, Floats] = {}
    if books := _implied_chances(table):
        chances = np.full((2, len(table)), np.nan)
        for implied in books:
            # Dividing by the sum takes out the bookmaker's margin.
            chances = np.where(np.isnan(chances), implied[:2] / implied.sum(axis=0), chances)
        extra |= {"bookmakers_a": chances[0], "bookmakers_b": chances[1]}
    if column := table.find("elo_prob1"):
        chance = table.numbers(column, lenient=True)
        chance[(chance < 0) | (chance > 1)] = np.nan
        extra |= {"fivethirtyeight_a": chance, "fivethirtyeight_b": 1 - chance}
    return extra


def _implied_chances(table: pairrank.Table) -> list[Floats]:
    """For each set of odds, best first: one over the odds for a, for b and for any draw."""
    books = []
    for names in ([firm + end for end in ends] for ends in ("HAD", "WL") for firm in _FIRMS):
        if (odds := _numbers(table, names)) is not None:
            books.append(1 / np.where(odds > 1, odds, np.nan))
    if (lines := _numbers(table, ["home_moneyline", "away_moneyline"])) is not None:
        size = np.where(np.abs(lines) >= 100, np.abs(lines), np.nan)
        books.append(np.where(lines < 0, size, 100) / (size + 100))
    return books


def _numbers(table: pairrank.Table, names: list[str]) -> Floats | None:
    columns = [column for name in names if (column := table.find(name))]
    if len(columns) < len(names):
        return None
    return np.array([table.numbers(column, lenient=True) for column in columns])
