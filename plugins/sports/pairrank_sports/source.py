"""Results files of any known layout, read as one history."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import attrs
import numpy as np
import pandas as pd

import pairrank
from pairrank_sports import layouts
from pairrank_sports.domain import POOLED
from pairrank_sports.forecasts import read_forecasts
from pairrank_sports.franchises import under_last_names
from pairrank_sports.pgn import is_pgn, pgn_table

#: A competition is pooled with the other rare ones below this many games, or this share of all.
RARE_GAMES, RARE_SHARE = 30, 0.01


class ResultsSource(pairrank.TableSource):
    """Home or White is side a. Files that list the winner first and no venue are neutral."""

    name = "results"
    description = "Home/away tables, football-data.co.uk, ATP and WTA, NFL games and chess PGN."
    domain: str | None = "sports"

    def accepts(self, path: Path, context: pairrank.Context) -> bool:
        options = context.settings.table
        try:
            if is_pgn(path, options):
                return True
            header = pairrank.read_header(path, options, layouts.HEADERS)
        except pairrank.InputError:
            return False
        table = pairrank.Table.from_frame(pd.DataFrame(columns=header))
        return layouts.layout_of(table) is not None

    def table(self, path: Path, context: pairrank.Context) -> pairrank.Table:
        settings = context.settings
        if is_pgn(path, settings.table):
            return pgn_table(path, context)
        return pairrank.read_table(path, settings.table, layouts.HEADERS)

    def games(self, table: pairrank.Table, context: pairrank.Context) -> pairrank.Games:
        layout = layouts.layout_of(table) or layouts.OTHER
        if layout.date_order:
            table = table.with_date_order(layout.date_order)
        table = layouts.without_walkovers(table, context.funnel.stage("read", "rows"))
        if layout is layouts.TENNIS and not context.predicting:
            table = layouts.in_round_order(table)
        table, roles = layouts.standardised(table, layout)
        return pairrank.games_from_table(
            table,
            roles,
            predicting=context.predicting,
            extra=read_forecasts(table),
            allow_empty=True,
            settings=context.settings,
        )

    def gathered(self, paths: Sequence[Path], context: pairrank.Context) -> pairrank.Games:
        games = super().gathered(paths, context)
        return games if context.predicting else _in_date_order(games)

    def combined(self, games: pairrank.Games, context: pairrank.Context) -> pairrank.Games:
        games = under_last_names(games)
        # Fixtures say nothing about what is rare.
        return games if context.predicting else _pooled(_in_date_order(games), context.funnel)


class ChessSource(ResultsSource):
    """A file named as PGN can be nothing else, so it needs no ``--plugin``."""

    name = "pgn"
    description = "Chess games in a .pgn file."
    domain = None

    def accepts(self, path: Path, context: pairrank.Context) -> bool:
        return path.is_file() and ".pgn" in (suffix.lower() for suffix in path.suffixes)


def _in_date_order(games: pairrank.Games) -> pairrank.Games:
    return games.take(np.argsort(games.date, kind="stable"))


def _pooled(games: pairrank.Games, funnel: pairrank.Funnel) -> pairrank.Games:
    """Rare competitions become one: each has too few games for a home advantage of its own."""
    counts = np.bincount(games.type, minlength=len(games.types))
    is_rare = counts < max(RARE_GAMES, RARE_SHARE * len(games))
    if is_rare.sum() < 2:
        return games
    names, codes = np.unique(np.where(is_rare, POOLED, games.types), return_inverse=True)
    funnel.stage("read", "rows").note(
        f"in {is_rare.sum():,} rare competitions, pooled as {POOLED!r}", counts[is_rare].sum()
    )
    return attrs.evolve(games, types=tuple(names.tolist()), type=codes.astype(np.int32)[games.type])
