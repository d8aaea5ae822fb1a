"""Whether a forecast between two sides can rest on one order."""

from __future__ import annotations

from typing import TYPE_CHECKING

import attrs
import numpy as np

from pairrank.base.arrays import Bools
from pairrank.base.intervals import wilson_interval
from pairrank.checks import cycles
from pairrank.checks.findings import Finding
from pairrank.checks.pair_records import PairRecords
from pairrank.games import TEAM_SEPARATOR, Games, Sides
from pairrank.games.entrants import as_pairs
from pairrank.games.tallies import counted, is_tally

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


@attrs.frozen
class Doubt:
    """A warning; and where the two sides' own record is its cause, that record's 95 % range."""

    message: str
    low: float = np.nan
    high: float = np.nan


def head_to_head(fit: Fit, a: tuple[str, ...], b: tuple[str, ...]) -> Doubt | None:
    """Why not to trust a forecast: the two sides' own record is against it, or there are cycles."""
    if fit.games is not None and (own := _own_record(fit, fit.games, a, b)):
        return own
    found = Finding.among(fit.warnings, cycles.NAME)
    if found is None and fit.games is not None:
        found = cycles.cycles(fit, fit.games)
    if found is None or found.passed:
        return None
    return Doubt(
        f"No single order fits these {fit.about.words.contests}, so this forecast and its range "
        "can be far off. `pairrank check` says more."
    )


def doubted_pairs(fit: Fit, games: Games) -> list[tuple[tuple[str, str], Doubt]]:
    """Every two sides whose own record is against their forecast, with the first one's range."""
    games = as_pairs(games)
    games = games.take(games.weight > 0)
    records = PairRecords.of(fit, counted(games) if is_tally(games) else games, reordered=False)
    pairs = np.flatnonzero(cycles.pair_tails(records) < cycles.LEVEL).tolist()
    return [(records.names(pair), _doubt(records, pair, is_first=True)) for pair in pairs]


def _own_record(fit: Fit, games: Games, a: tuple[str, ...], b: tuple[str, ...]) -> Doubt | None:
    games = as_pairs(games)

    def holds(side: Sides, team: tuple[str, ...]) -> Bools:
        is_member = np.isin(games.entities, team).astype(float)
        return np.asarray((side.mean(is_member[side.members]) == 1) & (side.sizes == len(team)))

    met = (holds(games.a, a) & holds(games.b, b)) | (holds(games.a, b) & holds(games.b, a))
    rows = met & (games.weight > 0)
    if not rows.any():
        return None
    own = counted(games.take(rows)) if is_tally(games) else games.take(rows)
    records = PairRecords.of(fit, own, reordered=False)
    if cycles.pair_tails(records)[0] >= cycles.LEVEL:
        return None
    return _doubt(records, 0, is_first=set(records.names(0)[0].split(TEAM_SEPARATOR)) == set(a))


def _doubt(records: PairRecords, pair: int, *, is_first: bool) -> Doubt:
    share = records.won[[pair]] / records.played[pair]
    cells = np.array([np.count_nonzero(records.cell_pair == pair)], float)
    low, high = wilson_interval(share if is_first else 1 - share, cells)
    message = (
        f"No single order fits this pair: {records.in_words(pair)}. The forecast follows the "
        "ranking, and its range is widened to take in their record."
    )
    return Doubt(message, float(low[0]), float(high[0]))
