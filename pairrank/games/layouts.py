"""From a table in any of the usual layouts to `Games`."""

from __future__ import annotations

from collections.abc import Mapping

import attrs

from pairrank.base.arrays import Floats
from pairrank.games.parsing import Job, parse_table
from pairrank.games.record import Games, games_of, require_games
from pairrank.interface.settings import Settings
from pairrank.tables.table import Table


def games_from_table(
    table: Table,
    columns: Mapping[str, str],
    *,
    predicting: bool = False,
    strict: bool = False,
    extra: Mapping[str, Floats] | None = None,
    allow_empty: bool = False,
    settings: Settings | None = None,
) -> Games:
    """Read the games in a table.

    A value that cannot be read is refused. A row that is no game is dropped and counted.

    Parameters
    ----------
    table
        Such as `read_table` returns.
    columns
        Each role's column, where the header is not one of the usual.
    predicting
        Keep games that have no outcome.
    strict
        Refuse a damaged row instead of dropping it.
    extra
        Columns for evaluators, with a number for each row of the table.
    allow_empty
        Return no games instead of refusing.
    settings
        For a source: the run's settings. The columns that they name come before ``columns``, and an
        entity on both sides of a game is left for the run's pairing to settle.

    Returns
    -------
    Games
        With the counts of rows, and how the table was understood, in their ``funnel``.

    Examples
    --------
    >>> table = pairrank.Table.from_frame(pd.DataFrame({"up": ["Ash"], "down": ["Elm"]}))
    >>> pairrank.games_from_table(table, {"winner": "up", "loser": "down"})
    <Games: 1 games, 2 entities, types ('all',)>
    """
    chosen = Settings(columns=columns) if settings is None else settings
    job = Job(
        settings=attrs.evolve(chosen, strict=strict or chosen.strict),
        predicting=predicting,
        keep_overlap=settings is not None,
        extra=extra or {},
    )
    games = games_of(parse_table(table, {} if settings is None else columns, job))
    if not allow_empty:
        require_games(games, table.file)
    return games
