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
from pairrank_sports.pgn import is_pgn, pgn_table

#: A competition is pooled with the other rare ones below this many games, or this share of all.
RARE_GAMES, RARE_SHARE = 30, 0.01
_RESULT_ROLES = {"outcome", "winner", "loser", "score_a", "score_b"}


class ResultsSource(pairrank.Source):
    """Home or White is side a. Files that list the winner first are neutral."""

    name = "results"
    description = "Home/away tables, football-data.co.uk, ATP and WTA, NFL games and chess PGN."
    domain = "sports"

    def accepts(self, path: Path, context: pairrank.Context) -> bool:
        options = context.settings.table
        if is_pgn(path, options):
            return True
        try:
            header = pairrank.read_header(path, options, layouts.HEADERS)
        except pairrank.InputError:
            return False
        return (
            layouts.layout_of(pairrank.Table.from_frame(pd.DataFrame(columns=header))) is not None
        )

    def read(self, paths: Sequence[Path], context: pairrank.Context) -> pairrank.Games:
        files = context.progress.track(paths, "Reading results", len(paths))
        games = pairrank.join_games([_read_file(path, context) for path in files])
        context.funnel.add(games.funnel)
        if not context.predicting:  # a short list of fixtures says nothing about what is rare
            games = _pooled(games.take(np.argsort(games.date, kind="stable")), context.funnel)
        return attrs.evolve(games, funnel=context.funnel)


def _read_file(path: Path, context: pairrank.Context) -> pairrank.Games:
    settings = context.settings
    if is_pgn(path, settings.table):
        table = pgn_table(path, settings.table)
    else:
        table = pairrank.read_table(path, settings.table, layouts.HEADERS)
    layout = layouts.layout_of(table) or layouts.HOME_AWAY
    table = layouts.without_walkovers(table, context.funnel.stage("read", "rows"))
    if layout is layouts.TENNIS and not context.predicting:
        table = layouts.in_round_order(table)
    table, roles = layouts.standardised(table, layout)
    if _RESULT_ROLES.intersection(settings.columns):
        roles = {
            r: name for r, name in roles.items() if r in layout.sides or r not in _RESULT_ROLES
        }
    roles |= settings.columns
    if roles.get("date"):
        table = table.assign(date=table.dates(roles["date"], order=layout.date_order))
        roles["date"] = "date"
    return pairrank.games_from_table(
        table,
        roles,
        predicting=context.predicting,
        strict=settings.strict,
        extra=read_forecasts(table),
        allow_empty=True,
        settings=settings,
    )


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
