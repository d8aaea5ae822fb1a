"""A worker's job: from a shard's records to a table with one row for each, and no opinions."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Contest, InputError, Label, Labeler, Mention
from pairrank_legal.appeals.disposition import APPELLEES_SHARE, read_disposition
from pairrank_legal.appeals.sides import AppealCounsel, counsel_on_appeal
from pairrank_legal.corpus.columns import SIDE, attributes_in, mentions_in, side_cell
from pairrank_legal.counsel import CaseCounsel, counsel_of
from pairrank_legal.records.cases import Case
from pairrank_legal.records.courts import APPEAL, DISTRICT, LEVEL, TRIAL
from pairrank_legal.sources.cap.records import exclusion, parse_case

SCHEMA = pa.schema(
    [
        ("error", pa.string()),
        ("excluded", pa.string()),
        ("id", pa.string()),
        ("caption", pa.string()),
        ("date", pa.date32()),
        ("court", pa.string()),
        ("system", pa.string()),
        ("docket", pa.string()),
        ("judge", pa.string()),
        ("panel", pa.string()),
        ("title", pa.string()),
        ("url", pa.string()),
        ("defendants", SIDE),
        ("plaintiffs", SIDE),
        ("counsel", pa.string()),
        ("p_defendant", pa.float64()),
        ("type", pa.string()),
        ("share", pa.float64()),
        ("undecided", pa.string()),
        ("amici", pa.int32()),
        ("unplaced", pa.int32()),
    ]
)
_CASE_FIELDS = (
    "id",
    "caption",
    "date",
    "court",
    "system",
    "docket",
    "judge",
    "panel",
    "title",
    "url",
)


@attrs.frozen
class Reading:
    """What is kept of a case. A criminal one has no counsel and no label.

    ``counsel`` holds what the list of counsel shows of the case, such as its place. In an appeal,
    ``defendants`` are the appellee's counsel and ``plaintiffs`` the appellant's; ``undecided`` says
    why it has no winner, and ``amici`` and ``unplaced`` count the appearances on neither side.
    """

    case: Case
    civil: bool
    defendants: tuple[Mention, ...]
    plaintiffs: tuple[Mention, ...]
    label: Label
    counsel: Mapping[str, float | str] = attrs.field(factory=dict, hash=False)
    undecided: str = ""
    amici: int = 0
    unplaced: int = 0


def read_shard(
    records: Sequence[bytes],
    labeler: Labeler | None,
    stored: Mapping[int, Label] | None = None,
    systems: Collection[str] = (DISTRICT,),
) -> pa.Table:
    """Parse the records, and label the civil ones that have no ``stored`` label at their position.

    It opens no file, so it can run anywhere.
    """
    rows: list[dict[str, Any]] = []
    labels = dict(stored or {})
    with_text: dict[int, Contest] = {}
    for position, data in enumerate(records):
        try:
            case = parse_case(data)
        except InputError as error:
            rows.append({"error": error.cause})
            continue
        row = {field: getattr(case, field) for field in _CASE_FIELDS}
        row["excluded"] = exclusion(case, systems)
        rows.append(row)
        if row["excluded"]:
            labels.pop(position, None)
            continue
        counsel: CaseCounsel | AppealCounsel
        if case.is_appeal:
            counsel = counsel_on_appeal(case)
            sides = counsel.appellees, counsel.appellants
            row.update(amici=counsel.amici, unplaced=counsel.unplaced)
        else:
            counsel = counsel_of(case.attorneys, case.caption)
            sides = counsel.defendants, counsel.plaintiffs
        row["defendants"], row["plaintiffs"] = map(side_cell, sides)
        row["counsel"] = json.dumps(counsel.attributes)
        if case.text:
            level = {LEVEL: APPEAL if case.is_appeal else TRIAL}
            with_text[position] = Contest(
                case.id, *sides, date=case.date, text=case.document, attributes=level
            )
    to_label = {position: with_text[position] for position in with_text if position not in labels}
    if labeler is not None and to_label:
        labels.update(zip(to_label, labeler.label(list(to_label.values())), strict=True))
    for position, contest in with_text.items():
        if contest.attributes[LEVEL] == APPEAL and labels.get(position, Label()).p_a is None:
            result = read_disposition(contest.text or "").result
            rows[position]["undecided"] = None if result in APPELLEES_SHARE else result
    for position, label in labels.items():
        rows[position].update(p_defendant=label.p_a, type=label.type, share=label.share)
    return pa.Table.from_pylist(rows, schema=SCHEMA)


def labels_in(table: pa.Table) -> dict[int, Label]:
    """The labels of a shard of any version, by position. Excluded cases were never labelled."""
    rows = enumerate(table.to_pylist())
    return {
        position: _label(row) for position, row in rows if not (row["error"] or row["excluded"])
    }


def cases_in(table: pa.Table) -> Iterator[Case]:
    """The cases of a table of sound rows, without counsel or text."""
    return (Case(**row) for row in table.select(_CASE_FIELDS).to_pylist())


def readings_in(table: pa.Table) -> Iterator[Reading]:
    """The readings of a table of sound rows."""
    for row in table.to_pylist():
        yield Reading(
            Case(**{field: row[field] for field in _CASE_FIELDS}),
            civil=row["excluded"] is None,
            defendants=mentions_in(row["defendants"]),
            plaintiffs=mentions_in(row["plaintiffs"]),
            label=_label(row),
            counsel=attributes_in(row["counsel"]),
            undecided=row["undecided"] or "",
            amici=row["amici"] or 0,
            unplaced=row["unplaced"] or 0,
        )


def _label(row: Mapping[str, Any]) -> Label:
    return Label(row["p_defendant"], row["type"], row.get("share"))
