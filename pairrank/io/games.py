"""Games files: the source that serves every domain, and `read_games`."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from pairrank.parts import Context, Source
from pairrank.settings import Settings, TableOptions

if TYPE_CHECKING:
    from pairrank.games import Games


def read_games(
    path: str | os.PathLike[str],
    options: TableOptions | None = None,
    *,
    predicting: bool = False,
    strict: bool = False,
    **columns: str,
) -> Games:
    """Read a table of games in any format that `read_table` knows.

    Keywords name columns, as in `Games.from_frame`. With ``predicting``, games need no outcome.
    With ``strict``, a row that is no game is refused instead of dropped.
    """
    settings = Settings(table=options or TableOptions(), strict=strict, columns=columns)
    return _read([path], Context(settings, predicting=predicting))


class TableSource(Source):
    """Any table with one game a row. It takes every file, so that a wrong one is told why."""

    name = "table"
    description = "A table of games: CSV, TSV, JSON, JSON Lines, Parquet or xlsx."

    def accepts(self, path: Path, context: Context) -> bool:
        return not path.is_dir()

    def read(self, paths: Sequence[Path], context: Context) -> Games:
        games = _read(paths, context)
        context.funnel.add(games.funnel)
        return attrs.evolve(games, funnel=context.funnel)


def _read(paths: Sequence[str | os.PathLike[str]], context: Context) -> Games:
    from pairrank.games.joining import join_games
    from pairrank.games.layouts import games_from_table, require_games
    from pairrank.games.roles import HEADERS
    from pairrank.tables import read_table

    settings, parts, file = context.settings, [], None
    expect = [*HEADERS, *map(str, settings.columns.values())]
    for path in context.progress.track(paths, "Reading games", len(paths)):
        table = read_table(path, settings.table, expect)
        file = table.file if len(paths) == 1 else None
        parts.append(
            games_from_table(
                table,
                settings.columns,
                predicting=context.predicting,
                strict=settings.strict,
                allow_empty=True,
                settings=settings,
            )
        )
    games = join_games(parts)
    require_games(games, file)
    return games
