"""Streaming the civil cases of CAP files, with a count of everything else."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from pairrank import Context, InputError
from pairrank_legal.records.cases import Case
from pairrank_legal.sources.cap.records import DAMAGED, NO_BODY, OTHER_COURT, exclusion, parse_case
from pairrank_legal.sources.json_files import Record, all_files, sound_records, total_size

STAGE = "civil, in district courts"


class Tally:
    """The funnel's stage for CAP records, which also remembers the ids that it has let through."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._stage = context.funnel.stage(STAGE, "cases")
        self._seen: set[str] = set()

    def records(self, file: Path, advance: Callable[[float], None]) -> Iterator[Record]:
        """A file's records, up to or around any damage."""
        return sound_records(file, self._stage, self._context, advance)

    def damaged(self, cause: str, file: str, row: int | None) -> None:
        """Count a record that could not be parsed; with ``--strict``, stop."""
        self._context.skip(self._stage, DAMAGED, InputError(cause, file, row))

    def admit(self, case_id: str, excluded: str | None) -> bool:
        """Count a case, and say whether this is the first time that it is seen."""
        if excluded in (OTHER_COURT, NO_BODY):
            self._stage.drop(excluded, example=f"case {case_id}")
            return False
        if case_id in self._seen:
            self._stage.drop("given twice", example=f"case {case_id}")
            return False
        self._seen.add(case_id)
        if excluded:
            self._stage.drop(excluded, example=f"case {case_id}")
        else:
            self._stage.keep()
        return True


def read_cases(paths: Iterable[Path], context: Context) -> Iterator[Case]:
    """The civil cases of federal district courts, with their text, read in this process."""
    tally = Tally(context)
    files = all_files(paths)
    with context.progress.task("Reading opinions", total_size(files)) as advance:
        for record in (record for file in files for record in tally.records(file, advance)):
            try:
                case = parse_case(record.data)
            except InputError as error:
                tally.damaged(error.cause, record.file, record.row)
                continue
            excluded = exclusion(case)
            if tally.admit(case.id, excluded) and not excluded:
                yield case
