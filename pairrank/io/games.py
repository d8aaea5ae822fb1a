"""Games files: the source that serves every domain, and `read_games`."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from pairrank.base.errors import DataWarning, InputError, SettingError
from pairrank.interface.parts import Context, Source
from pairrank.interface.settings import Settings, TableOptions
from pairrank.records.funnel import Funnel, Stage

if TYPE_CHECKING:
    from pairrank.games import Games
    from pairrank.games.attributes import Column
    from pairrank.games.subset import Subset
    from pairrank.tables import Table

#: The options that only some kinds of file have a use for.
_FORMS = {
    "sheet": {"a workbook"},
    "delimiter": {"delimited text"},
    "encoding": {"delimited text", "JSON", ""},
    "header": {"delimited text", "a workbook", "JSON"},
}
_FLAGS = {"header": "--no-header"}


def read_games(
    path: str | os.PathLike[str],
    options: TableOptions | None = None,
    *,
    predicting: bool = False,
    strict: bool = False,
    means: Mapping[str, str] | Sequence[str] | None = None,
    only: Mapping[str, Any] | Sequence[str] | None = None,
    **columns: str,
) -> Games:
    """Read a file of games or of finishing orders, in any format that `read_table` knows.

    Parameters
    ----------
    path
        The file, or ``"-"`` for standard input.
    options
        Answers to what the file leaves ambiguous.
    predicting
        Keep games that have no outcome.
    strict
        Refuse a row that is no game, instead of dropping it.
    means, only
        The file's own codes, as ``{"3": "draw"}``, and the rows to read, as ``{"season": 2024}``.
    **columns
        Each role's column where it is not recognised, as in `Games.from_frame`.

    Returns
    -------
    Games
        The same as the command line reads.

    Examples
    --------
    >>> pairrank.write_csv(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}), "games.csv")
    >>> pairrank.read_games("games.csv")
    <Games: 1 games, 2 entities, types ('all',)>
    """
    from pairrank.games.pairing import paired
    from pairrank.games.parsing.codes import refuse_idle_codes
    from pairrank.games.record import require_games

    table = options or TableOptions()
    settings = Settings(table=table, strict=strict, columns=columns, means=means, only=only)
    games = TableSource().read([Path(path)], Context(settings, predicting=predicting))
    if not predicting:
        refuse_idle_codes(settings, games.funnel)
    games = paired(games, "teams", keep_all=predicting)
    require_games(games, os.fspath(path))
    return games


class TableSource(Source):
    """Any table of games. It takes every file, so that a wrong one is told why.

    A plugin that knows some publishers' layouts overrides `accepts`, and `table` or `games`.

    Examples
    --------
    >>> class Bouts(pairrank.TableSource):
    ...     name = "bouts"
    ...
    ...     def games(self, table, context):
    ...         return pairrank.games_from_table(table, {"winner": "up", "loser": "down"})
    >>> pairrank.write_csv(pd.DataFrame({"up": ["Ash"], "down": ["Elm"]}), "bouts.csv")
    >>> Bouts().read([Path("bouts.csv")], pairrank.Context())
    <Games: 1 games, 2 entities, types ('all',)>
    """

    name = "table"
    description = "A table of games: CSV, JSON, Parquet, Feather or a workbook."
    takes_only = True

    def accepts(self, path: Path, context: Context) -> bool:
        return not path.is_dir()

    def table(self, path: Path, context: Context) -> Table:
        """One file as a table."""
        from pairrank.games.parsing.vocabulary import HEADERS
        from pairrank.tables import read_table

        settings = context.settings
        return read_table(path, settings.table, [*HEADERS, *map(str, settings.columns.values())])

    def games(self, table: Table, context: Context) -> Games:
        """The games of one table, which may be none."""
        from pairrank.games.layouts import games_from_table

        return games_from_table(
            table, {}, predicting=context.predicting, allow_empty=True, settings=context.settings
        )

    @staticmethod
    def attributes(table: Table, used: Iterable[str], context: Context) -> Mapping[str, Column]:
        """For any source: the columns that are not ``used``, and those that the settings name."""
        from pairrank.games.parsing import Job
        from pairrank.games.parsing.unused import read_attributes

        job = Job(settings=context.settings, predicting=context.predicting)
        return read_attributes(table, used, job)

    @staticmethod
    def translated(table: Table, column: str, stage: Stage, context: Context) -> Table:
        """For any source: the table with the codes of ``--means`` in this column spelt out."""
        from pairrank.games.parsing.codes import translated

        return translated(table, column, context.settings, stage)

    def read(self, paths: Sequence[Path], context: Context) -> Games:
        return self.combined(self.gathered(paths, context), context)

    def gathered(self, paths: Sequence[Path], context: Context) -> Games:
        """The games of these files, each once. A fit keeps them for its updates."""
        from pairrank.games.joining import join_games
        from pairrank.games.record import require_games
        from pairrank.games.subset import Subset

        files = context.progress.track(paths, "Reading games", len(paths))
        subset = Subset(context)
        parts, forms = zip(*(self._as_before(path, context, subset) for path in files), strict=True)
        subset.check()
        for name, users in _FORMS.items():
            if getattr(context.settings.table, name) is not None and users.isdisjoint(forms):
                flag = _FLAGS.get(name, f"--{name}")
                raise SettingError(f"{flag} can have no effect on {forms[0] or 'this file'}.")
        games = join_games(parts, once=not context.predicting)
        require_games(games, next(iter(games.funnel.understood), None) if not paths[1:] else None)
        context.funnel.add(games.funnel)
        return attrs.evolve(games, funnel=context.funnel)

    def combined(self, games: Games, context: Context) -> Games:
        """Change what depends on all the games together. An update passes the old and the new."""
        return games

    def _as_before(self, path: Path, context: Context, subset: Subset) -> tuple[Games, str]:
        """Read with the options of an earlier run, as far as they suit this file."""
        *hopeful, plain = _attempts(context.settings)
        for options in hopeful:
            try:
                return self._file(path, context, options, subset)
            except (InputError, SettingError):
                continue
        return self._file(path, context, plain, subset)

    def _file(
        self, path: Path, context: Context, options: TableOptions, subset: Subset
    ) -> tuple[Games, str]:
        from pairrank.games.parsing.guesses import RereadError, doubt_of

        settings, funnel = attrs.evolve(context.settings, table=options), Funnel()
        own = attrs.evolve(context, settings=settings, funnel=funnel)
        table = self.table(path, own).with_date_order(settings.how_read.get("date_order"))
        try:
            games = self._within(subset, table, own)
        except RereadError as error:
            if str(path) == "-":
                raise
            found = error.remedies[0].options
            try:
                again = self._file(path, context, attrs.evolve(options, **found), subset)
            except InputError as later:
                remedies = [error.remedies[0] | more for more in getattr(later, "remedies", ())]
                vars(later)["remedies"] = remedies
                raise later from None
            if "header" in found:
                if doubt := doubt_of(again[0]):
                    cause = (
                        f"this seems to be no table of games. It has no known header, and without "
                        f"one {doubt}. If it is one, pass --no-header and name its columns by "
                        "number, as in --winner 1 --loser 2."
                    )
                    raise InputError(cause, table.file) from None
                how = again[0].funnel.understood[table.file or ""]
                message = f"{table.file} seems to have no header, and was read as {how}."
                warnings.warn(f"{message} Pass --no-header to confirm it.", DataWarning, 2)
            return again
        funnel.add(games.funnel)
        return attrs.evolve(games, funnel=funnel), table.conventions.form

    def _within(self, subset: Subset, table: Table, context: Context) -> Games:
        """Rows that are left out are not read, so nothing in them can stop the run."""
        import numpy as np
        import pandas as pd

        from pairrank.games.layouts import games_from_table
        from pairrank.tables import Table

        if not context.settings.only:
            return self.games(table, context)
        part = subset.rows(table, context.funnel.stage("read", "rows"))
        if not len(part):
            empty = Table.from_frame(pd.DataFrame(columns=["winner", "loser"]))
            return attrs.evolve(games_from_table(empty, {}, allow_empty=True), funnel=Funnel())
        games = self.games(part, context)
        if context.predicting and not games.ordered and "id" not in games.funnel.how_read:
            # Forecasts still point at the rows of the whole file.
            numbers = part.places_in(table)[games.ids.astype(np.intp) - 1] + 1
            games = attrs.evolve(games, id=numbers.astype(str).astype(object))
        return subset.games(games)


def _attempts(settings: Settings) -> Iterator[TableOptions]:
    """An earlier run's options come in stages: first those that cannot garble another file."""
    own = settings.table
    earlier: dict[str, Any] = {
        name: False if name == "header" else value
        for name, value in settings.how_read.items()
        if name in (*_FORMS, "decimal") and getattr(own, name) is None
    }
    if earlier:
        safe: dict[str, Any] = {
            name: earlier[name] for name in ("sheet", "decimal") if name in earlier
        }
        for encoding in ("utf-8", earlier["encoding"]) if "encoding" in earlier else [own.encoding]:
            yield attrs.evolve(own, **safe, encoding=encoding)
        yield attrs.evolve(own, **earlier)
    yield own
