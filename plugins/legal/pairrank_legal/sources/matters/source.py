"""The source for matter sheets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs

import pairrank
from pairrank import Contest, Context, InputError, Source
from pairrank_legal.sources.matters.columns import MARKS, find_layout

STAGE = "in matter sheets"
#: The flags for columns that apply to a sheet. With any other, the file is a table of games.
_FLAGS = {"outcome": "result", "winner": "result", "date": "closed", "type": "subject", "id": "id"}


class MatterSource(Source):
    """Reads each side's firms and a result in words, with whatever context the sheet has."""

    name = "matters"
    description = "A matter sheet: one lawsuit a row, with each side's firms and a result"
    domain = "legal"

    def accepts(self, path: Path, context: Context) -> bool:
        if path.is_dir() or not _FLAGS.keys() >= context.settings.columns.keys():
            return False
        try:
            header = pairrank.read_header(path, context.settings.table, expect=MARKS)
        except InputError:
            return False
        return find_layout(header, {}) is not None

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        from pairrank_legal.sources.matters.rows import Sheet

        stage = context.funnel.stage(STAGE, "matters")
        taken: set[str] = set()
        for path in paths:
            table = pairrank.read_table(path, context.settings.table, expect=MARKS)
            flags = context.settings.columns.items()
            named = {_FLAGS[flag]: column and table.require(column) for flag, column in flags}
            layout = find_layout(table.columns, named)
            if layout is None:
                raise InputError("a column of counsel cannot be named for another role", path)
            if not layout.results and not context.predicting:
                cause = "no column gives the result: call one 'Result', or name it with --outcome"
                raise InputError(cause, path)
            context.funnel.understood[str(path)] = layout.describe()
            for contest, row in Sheet(table, layout, stage, context).contests():
                # Rows with one id would be taken for parts of one game.
                name, place = contest.id, f"{path.name}, row {row}"
                while not name or name in taken:
                    name = f"{name} ({place})" if name else place
                taken.add(name)
                stage.keep()
                yield attrs.evolve(contest, id=name)
