"""A worker's job: from a shard's records to a table with one row for each, and no opinions."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Contest, InputError, Label, Labeler, Mention
from pairrank_legal.corpus.columns import SIDE, attributes_in, mentions_in, side_cell
from pairrank_legal.counsel import counsel_of
from pairrank_legal.records.cases import Case
from pairrank_legal.sources.cap.records import exclusion, parse_case

SCHEMA = pa.schema(
    [
        ("error", pa.string()),
        ("excluded", pa.string()),
        ("id", pa.string()),
        ("caption", pa.string()),
        ("date", pa.date32()),
        ("court", pa.string()),
        ("docket", pa.string()),
        ("judge", pa.string()),
        ("title", pa.string()),
        ("url", pa.string()),
        ("defendants", SIDE),
        ("plaintiffs", SIDE),
        ("counsel", pa.string()),
        ("p_defendant", pa.float64()),
        ("type", pa.string()),
        ("share", pa.float64()),
    ]
)
_CASE_FIELDS = ("id", "caption", "date", "court", "docket", "judge", "title", "url")


@attrs.frozen
class Reading:
    """What is kept of a district court's case. A criminal one has no counsel and no label.

    ``counsel`` holds what the list of counsel shows of the case, such as its place.
    """

    case: Case
    civil: bool
    defendants: tuple[Mention, ...]
    plaintiffs: tuple[Mention, ...]
    label: Label
    counsel: Mapping[str, float | str] = attrs.field(factory=dict, hash=False)


def read_shard(
    records: Sequence[bytes], labeler: Labeler | None, stored: Mapping[int, Label] | None = None
) -> pa.Table:
    """Parse the records, and label the civil ones that have no ``stored`` label at their position.

    It opens no file, so it can run anywhere.
    """
    rows: list[dict[str, Any]] = []
    labels = dict(stored or {})
    to_label: dict[int, Contest] = {}
    for position, data in enumerate(records):
        try:
            case = parse_case(data)
        except InputError as error:
            rows.append({"error": error.cause})
            continue
        row = {field: getattr(case, field) for field in _CASE_FIELDS}
        row["excluded"] = exclusion(case)
        rows.append(row)
        if row["excluded"]:
            labels.pop(position, None)
            continue
        counsel = counsel_of(case.attorneys, case.caption)
        sides = counsel.defendants, counsel.plaintiffs
        row["defendants"], row["plaintiffs"] = map(side_cell, sides)
        row["counsel"] = json.dumps(counsel.attributes)
        if case.text and position not in labels:
            to_label[position] = Contest(case.id, *sides, date=case.date, text=case.document)
    if labeler is not None and to_label:
        labels.update(zip(to_label, labeler.label(list(to_label.values())), strict=True))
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
        )


def _label(row: Mapping[str, Any]) -> Label:
    return Label(row["p_defendant"], row["type"], row.get("share"))
