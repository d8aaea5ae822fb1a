"""The case table of Mojon, Mahari and Lera: one row a case, with a predicted outcome."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, ExitStack
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import pairrank
from pairrank import Contest, Context, DataWarning, InputError, Mention, Source, Stage
from pairrank_legal.records.attributes import PREDICTED, RECORDED, case_attributes, web_address
from pairrank_legal.records.judges import judge_name
from pairrank_legal.records.subjects import in_words
from pairrank_legal.sources.list_literal import parse_string_lists, parse_strings

if TYPE_CHECKING:
    from pairrank import Table

T = TypeVar("T")
#: The defendant's counsel, the plaintiff's, and what they show of the case.
Sides = tuple[Sequence[Mention], Sequence[Mention], Mapping[str, float | str]]

_CAPTION = ("caption", "name_abbreviation")
_ROWS_TO_SHARE = 3_000
_MARKS = ("attorneys", "extracted_firms")
# The table has seven types and the paper five.
_FOLDED_TYPES = {"prisoner_petitions": "other", "real_property": "other"}


class CaseTableSource(Source):
    """Reads ``ID``, ``decision_date``, ``label``, ``predict_proba`` and the cases' counsel.

    A case whose prediction is within ``tau`` of 0.5 is yielded without an outcome: it makes no
    game, but its names still help the resolver.
    """

    name = "case-table"
    description = "A table of cases with their attorneys and a predicted outcome."
    domain = "legal"
    credit = "a table of court opinions in the layout of Mojon, Mahari and Lera"
    id_note = (
        "The table has no captions. A case's number is its ID there, which in the public table is "
        "the Caselaw Access Project's (case.law), and no docket number. Parties are as the lines "
        "of counsel name them. CourtListener finds an opinion by its day and a lawyer's name."
    )

    def accepts(self, path: Path, context: Context) -> bool:
        if path.is_dir():
            return False
        try:
            header = pairrank.read_header(path, context.settings.table, expect=_MARKS)
        except InputError:
            return False
        columns = {_slug(column) for column in header}
        # CAP's own records have attorneys too, but inside a case body.
        return not columns.isdisjoint(_MARKS) and "casebody" not in columns

    def read(self, paths: Sequence[Path], context: Context) -> Iterator[Contest]:
        if context.settings.options.get("idb"):
            warnings.warn(
                "A case table has no docket numbers, so --idb does nothing for it.",
                DataWarning,
                stacklevel=2,
            )
        stage = context.funnel.stage("read", "cases")
        cases: dict[str, Contest] = {}
        corrected = []
        with context.progress.task("Reading cases") as advance, ExitStack() as pools:
            helper = cache(lambda: pools.enter_context(_second_process()))
            alone = context.settings.options.get("workers") == 1 or pairrank.thread_count() == 1
            for path in paths:
                for table in pairrank.stream_table(path, context.settings.table, expect=_MARKS):
                    for contest in _contests(table, context, stage, None if alone else helper):
                        if earlier := cases.get(contest.id):
                            stage.drop("repeated case", example=f"{path}, ID {contest.id}")
                            corrected += [contest.id] if earlier.outcome != contest.outcome else []
                        cases[contest.id] = contest
                        advance(1)
        stage.keep(len(cases))
        if corrected:
            warnings.warn(
                f"{len(corrected):,} of the cases come again with another result, which corrects "
                f"the earlier (the first: ID {corrected[0]}).",
                DataWarning,
                stacklevel=2,
            )
        yield from cases.values()


def _contests(
    table: Table, context: Context, stage: Stage, helper: Callable[[], Executor] | None
) -> Iterator[Contest]:
    published = context.settings.resolver == "published"
    sides = _published_sides(table) if published else _parsed_sides(table, helper)
    ids, labels = _texts(table, "ID", "case_id"), _texts(table, "label", "case_type", "type")
    courts, dockets = _texts(table, "court"), _texts(table, "docket_number", "docket")
    judges, urls, titles = _texts(table, "judge"), _texts(table, "url"), _texts(table, *_CAPTION)
    dated = table.find("decision_date", "date")
    dates = table.dates(dated).astype("datetime64[D]").tolist() if dated else [None] * len(table)
    if context.predicting and table.find("predict_proba") is None:
        chances = [math.nan] * len(table)
    else:
        chances = table.numbers(table.require("predict_proba")).tolist()

    for row, plaintiff_wins in enumerate(chances):
        if plaintiff_wins < 0 or plaintiff_wins > 1:
            cause = f"predict_proba is {plaintiff_wins:g}, but must be between 0 and 1."
            context.skip(stage, "impossible probability", table.error(row, cause))
            continue
        try:
            defendant, plaintiff, counsel = sides(row)
        except InputError as error:
            context.skip(stage, "damaged list", error)
            continue
        # Rounded, since 0.8 - 0.5 is a little over 0.3 in binary.
        confident = round(abs(plaintiff_wins - 0.5), 12) > context.settings.tau
        stage.note("confident outcome" if confident else "uncertain outcome")
        case_type = _slug(labels[row])
        # No classifier is entirely sure: the authors give a court's own record as 0 or 1.
        origin = RECORDED if plaintiff_wins in (0, 1) else PREDICTED
        yield Contest(
            ids[row].removesuffix(".0") or table.place(row),
            defendant,
            plaintiff,
            float(plaintiff_wins < 0.5) if confident else None,
            type=_FOLDED_TYPES.get(case_type, case_type) or None,
            date=dates[row],
            origin="predict_proba" if confident else None,
            attributes=case_attributes(
                counsel,
                court=courts[row],
                docket=dockets[row],
                judge=judge_name(judges[row]),
                subject=in_words(case_type),
                title=titles[row],
                url=web_address(urls[row]),
                origin=origin if confident else None,
            ),
        )


def _parsed_sides(table: Table, helper: Callable[[], Executor] | None) -> Callable[[int], Sides]:
    """Counsel is most of a large table's time, so a ``helper`` process reads its later half."""
    attorneys = _list_column(table, "attorneys", parse_strings)
    captions, half, later = _texts(table, *_CAPTION), len(table), None
    if helper and len(table) >= _ROWS_TO_SHARE:
        half, cells = len(table) // 2, table.texts(table.require("attorneys"))
        later = helper().submit(_each_counsel, list(cells[half:]), captions[half:])

    def sides(row: int) -> Sides:
        found = later.result()[row - half] if later and row >= half else None
        return found or _counsel(attorneys(row), captions[row])

    return sides


def _second_process() -> AbstractContextManager[Executor]:
    from pairrank_legal.processes import process_pool

    return process_pool(1, idle_seconds=10)


def _counsel(attorneys: Sequence[str], caption: str) -> Sides:
    from pairrank_legal.counsel import counsel_of

    counsel = counsel_of(attorneys, caption)
    parties = {"parties": counsel.parties} if counsel.parties and not caption else {}
    return counsel.defendants, counsel.plaintiffs, counsel.attributes | parties


def _each_counsel(cells: Sequence[str], captions: Sequence[str]) -> list[Sides | None]:
    """``None`` for a damaged list, which the main process reports with its row."""
    found: list[Sides | None] = []
    for cell, caption in zip(cells, captions, strict=True):
        try:
            found.append(_counsel(parse_strings(cell), caption))
        except ValueError:
            found.append(None)
    return found


def _published_sides(table: Table) -> Callable[[int], Sides]:
    roles_in = _list_column(table, "extracted_roles", parse_strings)
    firms_in = _list_column(table, "extracted_firms", parse_string_lists)

    def sides(row: int) -> Sides:
        roles, firms = roles_in(row), firms_in(row)
        if len(roles) != len(firms):
            raise table.error(row, f"{len(roles)} roles do not fit {len(firms)} lists of firms.")
        found: dict[str, list[Mention]] = {"defendant": [], "plaintiff": []}
        for role, names in zip(roles, firms, strict=True):
            if role in found:
                found[role] += [Mention(name.strip(), "firm") for name in names if name.strip()]
        return found["defendant"], found["plaintiff"], {}

    return sides


def _list_column(table: Table, name: str, parse: Callable[[str], T]) -> Callable[[int], T]:
    cells = table.texts(table.require(name))

    def cell(row: int) -> T:
        try:
            return parse(cells[row])
        except ValueError as error:
            raise table.error(row, f"{name} is not a list such as ['a', 'b']: {error}.") from None

    return cell


def _texts(table: Table, *names: str) -> list[str]:
    column = table.find(*names)
    return list(table.texts(column)) if column else [""] * len(table)


def _slug(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", text.lower()))
