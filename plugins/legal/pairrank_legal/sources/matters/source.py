"""The source for matter sheets."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

import pairrank
from pairrank import Contest, Context, InputError, Source
from pairrank_legal.sources.matters.columns import MARKS, Layout, find_layout

if TYPE_CHECKING:
    from pairrank import Table

STAGE = "in matter sheets"
#: The flags for columns that apply to a sheet. With any other, the file is a table of games.
_FLAGS = {"outcome": "result", "winner": "result", "date": "closed", "type": "subject"}
_FLAGS |= {flag: flag for flag in ("id", "a", "b")}
_LEGAL_WORD = re.compile(r"plaintiff|defen[dsc]|settle|dismiss", re.IGNORECASE)


class MatterSource(Source):
    """Reads each side's firms and a result in words, with whatever context the sheet has."""

    name = "matters"
    description = "A matter sheet: one lawsuit a row, with each side's firms and a result"
    domain = "legal"

    def accepts(self, path: Path, context: Context) -> bool:
        settings = context.settings
        if path.is_dir() or not _FLAGS.keys() >= settings.columns.keys():
            return False
        try:
            if settings.columns.keys().isdisjoint("ab"):
                header = pairrank.read_header(path, settings.table, expect=MARKS)
                return find_layout(header, {}) is not None
            # Sides named by flags may be those of plain games. The words of the results tell.
            table = next(pairrank.stream_table(path, settings.table, expect=MARKS))
            layout = _layout(table, context)
        except InputError:
            return False
        words = (text for name in layout.results for text in table.coded(name)[1])
        return any(map(_LEGAL_WORD.match, words))

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        from pairrank_legal.sources.matters.rows import Sheet

        stage = context.funnel.stage(STAGE, "matters")
        for path in paths:
            taken: set[str] = set()  # across files, the domain tells repeats from namesakes
            table = pairrank.read_table(path, context.settings.table, expect=MARKS)
            layout = _layout(table, context)
            if not layout.results and not context.predicting:
                cause = "no column gives the result: call one 'Result', or name it with --outcome"
                raise InputError(cause, path)
            context.funnel.understood[str(path)] = layout.describe()
            table.count_dropped(stage)
            for contest, row in Sheet(table, layout, stage, context).contests():
                # Rows with one id would be taken for parts of one game.
                name, place = contest.id, f"{path.name}, row {row}"
                while not name or name in taken:
                    name = f"{name} ({place})" if name else place
                taken.add(name)
                stage.keep()
                yield attrs.evolve(contest, id=name)


def _layout(table: Table, context: Context) -> Layout:
    flags = context.settings.columns.items()
    layout = find_layout(
        table.columns, {_FLAGS[f]: name and table.require(name) for f, name in flags}
    )
    if layout is None or len(layout.sides) < 2:
        raise InputError(
            "a matter sheet needs counsel for both sides: call two columns 'Plaintiff Counsel' and "
            "'Defendant Counsel', or name the defendant's with --a and the plaintiff's with --b",
            table.file,
        )
    return layout
