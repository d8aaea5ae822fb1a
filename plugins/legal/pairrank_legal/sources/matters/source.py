"""The source for matter sheets."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

import pairrank
from pairrank import Contest, Context, DataWarning, InputError, Source
from pairrank_legal.sources.matters import codes
from pairrank_legal.sources.matters.appeals import as_an_appeal, is_of_appeals
from pairrank_legal.sources.matters.columns import (
    DEFENDANT,
    MARKS,
    PLAINTIFF,
    Layout,
    find_layout,
    header_words,
)
from pairrank_legal.sources.matters.results import side_named

if TYPE_CHECKING:
    from pairrank import Table

STAGE = "in matter sheets"
#: The flags for columns that apply to a sheet. With any other, the file is a table of games.
_FLAGS = {"outcome": "result", "winner": "result", "date": "closed", "type": "subject"}
_FLAGS |= {flag: flag for flag in ("id", "a", "b")}
#: The domain's options that name a column, each with its role.
_OPTIONS = {"amount": "amount", "fees": "fees", "opened": "filed"}
#: Keeps a sheet's flags apart from those of a table of games, in `Funnel.how_read`.
_REMEMBERED = "sheet "
_LEGAL_WORD = re.compile(r"plaintiff|defen[dsc]|settle|dismiss", re.IGNORECASE)


class MatterSource(Source):
    """Reads each side's firms and a result in words, with whatever context the sheet has."""

    name = "matters"
    description = "A matter sheet: one lawsuit a row, with each side's firms and a result"
    domain = "legal"
    takes_only = True

    def accepts(self, path: Path, context: Context) -> bool:
        """The last of the legal sources, so a table that it declines is read as plain games."""
        if path.is_dir():
            return False
        try:
            header = pairrank.read_header(path, context.settings.table, expect=MARKS)
            reason = _why_not(path, header, context)
        except InputError:
            return False
        if reason and header[:3] != ["a", "b", "outcome"]:
            warnings.warn(
                f"{path} is not read as a matter sheet, because {reason}. As a plain table of "
                "games, a cell is one firm, and courts, judges, dates of closing and settlements "
                "are not recognised.",
                DataWarning,
                stacklevel=2,
            )
        return not reason

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        subset = pairrank.Subset(context)
        for path in paths:
            table = pairrank.read_table(path, context.settings.table, expect=MARKS)
            layout = _layout(table, context)
            if not (layout.results or layout.is_measured) and not context.predicting:
                cause = "no column gives the result: call one 'Result', or name it with --outcome"
                raise InputError(cause, path)
            _refuse_swapped(layout, path)
            context.funnel.understood[str(path)] = layout.describe()
            for flag, name in context.settings.columns.items():
                context.funnel.how_read[_REMEMBERED + flag] = name and table.require(name)
            stage = context.funnel.stage(STAGE, "matters")
            table.count_dropped(stage)
            _say_columns(table, layout, context)
            rows = subset.rows(table, stage)
            yield from subset.contests(_matters(path, rows, layout, context))
        subset.check()


def _matters(path: Path, table: Table, layout: Layout, context: Context) -> Iterator[Contest]:
    from pairrank_legal.sources.matters.rows import Sheet

    stage = context.funnel.stage(STAGE, "matters")
    codes.check_meanings(context)
    written = codes.results_in(table, layout)
    table = codes.spelt_out(table, layout, stage, context)
    if appeals := is_of_appeals(layout, written | codes.results_in(table, layout)):
        table = codes.of_appeals(table, layout, stage)
        context.funnel.understood[str(path)] = layout.describe(appeals=True)
    taken: set[str] = set()  # across files, the domain tells repeats from namesakes
    with codes.offering_means(table, layout, appeals=appeals):
        for contest, row in Sheet(table, layout, stage, context).contests():
            # Rows with one id would be taken for parts of one game.
            name, place = contest.id, f"{path.name}, row {row}"
            while not name or name in taken:
                name = f"{name} ({place})" if name else place
            taken.add(name)
            stage.keep()
            yield attrs.evolve(as_an_appeal(contest) if appeals else contest, id=name)


def _say_columns(table: Table, layout: Layout, context: Context) -> None:
    """Remember those that options named, and list in the funnel what is used and what is not."""
    from pairrank_legal.sources.matters.money import offer_unread, require_numbers

    settings = context.settings
    for option, role in _OPTIONS.items():
        if settings.options.get(option) is not None:
            context.funnel.how_read[_REMEMBERED + option] = layout.roles.get(role, "")
            if role != "filed" and role in layout.roles:
                require_numbers(table, layout.roles[role])
    if context.predicting:
        return
    asked = [part for flag in settings.covariates or () for part in flag.split(",")]
    context_columns = {table.find(name) for name in (*asked, *(settings.groups or ()))}
    used = layout.columns | context_columns
    for option in ("amount", "fees"):
        is_chosen = _REMEMBERED + option in {*context.funnel.how_read, *settings.how_read}
        if option not in layout.roles and not is_chosen:
            offer_unread(table, [name for name in table.columns if name not in used], option)
    if layout.is_measured:
        results = [*layout.results, *map(layout.roles.get, ("amount", "fees", "closed"))]
        for name in filter(None, context_columns.intersection(results)):
            message = (
                f"{name!r} is known only once a matter ends. Adjusting for it hides real gaps."
            )
            warnings.warn(message, DataWarning, stacklevel=2)
        for what, is_used in (("used", True), ("not used", False)):
            if names := [repr(name) for name in table.columns if (name in used) == is_used]:
                context.funnel[STAGE].note(f"sheet(s) with columns {what}: {', '.join(names)}")


def _why_not(path: Path, header: Sequence[str], context: Context) -> str | None:
    settings = context.settings
    if others := sorted(settings.columns.keys() - _FLAGS.keys()):
        return f"a sheet has no use for --{others[0].replace('_', '-')}"
    if settings.columns.keys().isdisjoint("ab"):
        if find_layout(header, _remembered(header, context) | _by_options(context)):
            return None
        return "no column is headed as counsel, such as 'Plaintiff Counsel' or 'Defense Firm'"
    if bool(settings.columns.get("a")) != bool(settings.columns.get("b")):
        return None  # a plain table of wins has two sides
    # Sides named by flags may be those of plain games. The words of the results tell.
    table = next(pairrank.stream_table(path, settings.table, expect=MARKS))
    layout = _layout(table, context)
    table = codes.spelt_out(table, layout, pairrank.Stage(STAGE, "matters"), context)
    words = codes.results_in(table, layout)
    if layout.has_money or is_of_appeals(layout, words) or any(map(_LEGAL_WORD.match, words)):
        return None
    return "no result is a word such as plaintiff, defendant or settled (--means can make it one)"


def _remembered(header: Sequence[str], context: Context) -> dict[str, str]:
    """The columns that flags named for the model which this run continues."""
    roles = _FLAGS | _OPTIONS
    earlier = {flag: context.settings.how_read.get(_REMEMBERED + flag) for flag in roles}
    return {roles[flag]: name for flag, name in earlier.items() if name in ("", *header)}


def _by_options(context: Context) -> dict[str, str]:
    given = {role: context.settings.options.get(option) for option, role in _OPTIONS.items()}
    return {role: name for role, name in given.items() if name is not None}


def _refuse_swapped(layout: Layout, path: Path) -> None:
    """The results name sides, so with the columns the wrong way round every one is reversed."""
    if PLAINTIFF in layout.sides:
        a, b = ("".join(layout.sides[side].firms[:1]) for side in (DEFENDANT, PLAINTIFF))
        on_a, on_b = (set(map(side_named, header_words(name).split())) for name in (a, b))
        if (0 in on_a or 1 in on_b) and 1 not in on_a and 0 not in on_b:
            cause = "--a names the defendant's counsel, and --b the plaintiff's"
            raise InputError(f"{cause}. Pass --a {b!r} --b {a!r}.", path)


def _layout(table: Table, context: Context) -> Layout:
    flags = context.settings.columns.items()
    named = _remembered(table.columns, context)
    named |= {_FLAGS[flag]: name and table.require(name) for flag, name in flags}
    named |= {role: name and table.require(name) for role, name in _by_options(context).items()}
    layout = find_layout(table.columns, named)
    if layout is None:
        raise InputError(
            "a matter sheet needs counsel for a side. Call a column 'Plaintiff Counsel' or "
            "'Defendant Counsel', or name the defendant's with --a and the plaintiff's with --b. "
            "In appeals, those are the respondent's and the appellant's.",
            table.file,
        )
    return layout
