"""A worker's job: from a shard's records to a table with one row for each, and no opinions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import attrs
import pyarrow as pa

from pairrank import Contest, InputError, Label, Labeler, Mention
from pairrank_legal.cases import Case
from pairrank_legal.counsel import sides_of
from pairrank_legal.sources.cap.records import exclusion, parse_case

_SIDE = pa.list_(
    pa.struct([("name", pa.string()), ("kind", pa.string()), ("evidence", pa.list_(pa.string()))])
)
SCHEMA = pa.schema(
    [
        ("error", pa.string()),
        ("excluded", pa.string()),
        ("id", pa.string()),
        ("caption", pa.string()),
        ("date", pa.date32()),
        ("court", pa.string()),
        ("docket", pa.string()),
        ("defendants", _SIDE),
        ("plaintiffs", _SIDE),
        ("p_defendant", pa.float64()),
        ("type", pa.string()),
    ]
)
_CASE_FIELDS = ("id", "caption", "date", "court", "docket")


@attrs.frozen
class Reading:
    """What is kept of a district court's case. A criminal one has no counsel and no label."""

    case: Case
    civil: bool
    defendants: tuple[Mention, ...]
    plaintiffs: tuple[Mention, ...]
    label: Label


def read_shard(records: Sequence[bytes], labeler: Labeler | None) -> pa.Table:
    """Parse the records and label the civil ones. It opens no file, so it can run anywhere."""
    rows: list[dict[str, Any]] = []
    to_label: list[tuple[dict[str, Any], Contest]] = []
    for data in records:
        try:
            case = parse_case(data)
        except InputError as error:
            rows.append({"error": error.cause})
            continue
        row = {field: getattr(case, field) for field in _CASE_FIELDS}
        row["excluded"] = exclusion(case)
        rows.append(row)
        if row["excluded"]:
            continue
        defendants, plaintiffs = sides_of(case.attorneys, case.caption)
        row["defendants"] = [attrs.asdict(mention) for mention in defendants]
        row["plaintiffs"] = [attrs.asdict(mention) for mention in plaintiffs]
        if case.text:
            contest = Contest(case.id, defendants, plaintiffs, date=case.date, text=case.document)
            to_label.append((row, contest))
    if labeler is not None and to_label:
        labels = labeler.label([contest for _, contest in to_label])
        for (row, _), label in zip(to_label, labels, strict=True):
            row.update(p_defendant=label.p_a, type=label.type)
    return pa.Table.from_pylist(rows, schema=SCHEMA)


def cases_in(table: pa.Table) -> Iterator[Case]:
    """The cases of a table of sound rows, without counsel or text."""
    return (Case(**row) for row in table.select(_CASE_FIELDS).to_pylist())


def readings_in(table: pa.Table) -> Iterator[Reading]:
    """The readings of a table of sound rows."""
    for row in table.to_pylist():
        yield Reading(
            Case(**{field: row[field] for field in _CASE_FIELDS}),
            civil=row["excluded"] is None,
            defendants=_mentions(row["defendants"]),
            plaintiffs=_mentions(row["plaintiffs"]),
            label=Label(row["p_defendant"], row["type"]),
        )


def _mentions(side: list[dict[str, Any]] | None) -> tuple[Mention, ...]:
    return tuple(Mention(m["name"], m["kind"], tuple(m["evidence"])) for m in side or ())
