"""Opinions with known answers, to train on: from a table of labels, the IDB, or both."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import attrs

from pairrank import Context, InputError, SettingError, Stage, Table, read_table
from pairrank_legal.labelers.longformer.recipe import CASE_TYPE, OUTPUTS, Example
from pairrank_legal.lawsuits.opinion_links import Link, linked_cases
from pairrank_legal.records.cases import Case
from pairrank_legal.records.courts import APPEAL, DISTRICT, TRIAL, asked_systems
from pairrank_legal.sources.cap import read_cases
from pairrank_legal.sources.idb import check_idb

T = TypeVar("T")

_POINT_ZERO = re.compile(r"(?<=\d)\.0$")
_NOT_KNOWN = dict.fromkeys(("", "na", "none", "unknown", "unclear"))
_PLAINTIFF_WON = {"plaintiff": True, "defendant": False, "mixed": None, "both": None, **_NOT_KNOWN}
_APPELLANT_WON = {
    **dict.fromkeys(("appellant", "petitioner", "reversed", "vacated"), True),
    **dict.fromkeys(("appellee", "respondent", "affirmed"), False),
    **dict.fromkeys(("modified", "dismissed")),
}
_CASE_TYPES = {
    **{name: name for name in OUTPUTS[CASE_TYPE]},
    "prisoner_petitions": "other",
    "real_property": "other",
    **_NOT_KNOWN,
}


def read_examples(
    paths: Sequence[Path], context: Context, *, idb: Path | None = None, labels: Path | None = None
) -> Iterator[Example]:
    """The labelled opinions in CAP files, or with no files, those in the table's ``text`` column.

    Where the table and the IDB both have an answer, the table's is taken.
    """
    if labels is None and idb is None:
        raise SettingError("Say where the answers are: give --idb FILE, --labels FILE or both.")
    if idb is not None and not paths:
        raise SettingError("The IDB holds no opinions. Give the CAP files too.")
    given = {} if labels is None else _read_labels(labels, context, with_text=not paths)
    if not paths:
        return _counted(given.values(), context)
    cases: Iterable[tuple[Case, Link | None]]
    if idb is None:
        cases = ((case, None) for case in read_cases(paths, context))
    else:
        check_idb(idb, context)
        asked = asked_systems(context.settings.options.get("courts")) or frozenset({DISTRICT})
        cases = linked_cases(paths, idb, context) if DISTRICT in asked else ()
        if appellate := asked - {DISTRICT}:
            appeals = ((case, None) for case in read_cases(paths, context, appellate))
            cases = itertools.chain(cases, appeals)
    return _counted(_joined(cases, given, context), context)


def _joined(
    cases: Iterable[tuple[Case, Link | None]], given: dict[str, Example], context: Context
) -> Iterator[Example]:
    for case, link in cases:
        example = given.pop(case.id, Example(case.id, ""))
        level = APPEAL if case.is_appeal else TRIAL
        if example.plaintiff_won is not None and example.level != level:
            sides = "appellant or appellee" if case.is_appeal else "plaintiff or defendant"
            raise InputError(f"The winner of case {case.id} must be given as {sides}.")
        if link is not None:
            if example.plaintiff_won is None and link.outcome is not None:
                example = attrs.evolve(example, plaintiff_won=link.outcome == 0)
            example = attrs.evolve(example, case_type=example.case_type or link.type)
        yield attrs.evolve(example, text=case.document if case.text else "", level=level)
    if given:
        reason = "in the table, but not among the files' civil cases"
        _stage(context).drop(reason, len(given), f"id {next(iter(given))}")


def _counted(examples: Iterable[Example], context: Context) -> Iterator[Example]:
    for example in examples:
        stage = _stage(context)
        if not example.targets():
            stage.drop("neither a winner nor a type is known")
        elif not example.text.strip():
            stage.drop("no opinion text", example=f"id {example.id}")
        else:
            stage.keep()
            stage.note("with a winner", example.plaintiff_won is not None)
            stage.note("with a type", example.case_type is not None)
            yield example


def _stage(context: Context) -> Stage:
    return context.funnel.stage("labelled for training", "cases")


def _read_labels(path: Path, context: Context, *, with_text: bool) -> dict[str, Example]:
    table = read_table(path, context.settings.table, expect=["id", "winner", "case_type"])
    # A column of whole numbers with gaps comes out of pandas as 101.0.
    ids = [_POINT_ZERO.sub("", id_) for id_ in table.texts(table.require("id", "case_id"))]
    winner, case_type = table.find("winner", "result"), table.find("case_type", "type")
    if winner is None and case_type is None:
        raise InputError("A table of labels needs a column winner or case_type.", table.file)
    if with_text and table.find("text") is None:
        raise InputError("Give the CAP files, or the opinions in a column text.", table.file)
    texts = table.texts(table.require("text")) if with_text else [""] * len(table)
    winners = table.texts(winner) if winner else [""] * len(table)
    rows = zip(
        ids,
        texts,
        _meanings(table, winner, _PLAINTIFF_WON | _APPELLANT_WON),
        _meanings(table, case_type, _CASE_TYPES),
        [APPEAL if word.lower() in _APPELLANT_WON else TRIAL for word in winners],
        strict=True,
    )
    examples: dict[str, Example] = {}
    for index, example in enumerate(Example(*row) for row in rows):
        if not example.id:
            raise table.error(index, "The id is empty.")
        if examples.setdefault(example.id, example) != example:
            raise table.error(index, f"An earlier row says otherwise of {example.id}.")
    return examples


def _meanings(table: Table, column: str | None, known: Mapping[str, T | None]) -> list[T | None]:
    if column is None:
        return [None] * len(table)
    meanings = []
    for index, cell in enumerate(table.texts(column)):
        word = re.sub(r"[\s-]+", "_", cell.lower()).replace("n/a", "na")
        if word not in known:
            choices = ", ".join(name for name in known if name not in _NOT_KNOWN)
            raise table.error(index, f"{column} is {cell!r}. Use {choices}, or leave it empty.")
        meanings.append(known[word])
    return meanings
