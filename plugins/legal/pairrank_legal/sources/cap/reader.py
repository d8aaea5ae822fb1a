"""Streaming the civil cases of CAP files, with a count of everything else."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from pairrank import Context, InputError
from pairrank_legal.records.cases import Case
from pairrank_legal.records.courts import DISTRICT, SYSTEMS, asked_systems, warn_of_unread
from pairrank_legal.sources.cap.records import DAMAGED, NO_BODY, OTHER_COURT, exclusion, parse_case
from pairrank_legal.sources.json_files import (
    Record,
    all_files,
    read_records,
    sound_records,
    total_size,
)

STAGE, WIDER_STAGE = "civil, in district courts", "civil, in the chosen courts"
ONLY_DISTRICTS = frozenset({DISTRICT})

_COURT = re.compile(rb'"court"\s*:\s*(\{[^{}]*\}|"[^"]*")')


def systems_to_read(files: Sequence[Path], context: Context) -> frozenset[str]:
    """Those of ``--courts``. Else the districts if they have a civil case here, or the others."""
    if asked := asked_systems(context.settings.options.get("courts")):
        return asked
    has_appeals = False
    with context.progress.task("Looking for district courts", total_size(files)) as advance:
        for file in files:
            with closing(read_records(file, advance)) as records:
                for record in records:
                    if isinstance(record, InputError):
                        continue  # the reading proper reports it
                    court = _COURT.search(record.data)
                    if has_appeals and court and b"district court" not in court[1].lower():
                        continue
                    with suppress(InputError):
                        case = parse_case(record.data)
                        if exclusion(case, ONLY_DISTRICTS) is None:
                            return ONLY_DISTRICTS
                        has_appeals |= case.is_appeal
    return frozenset(SYSTEMS) if has_appeals else ONLY_DISTRICTS


class Tally:
    """The funnel's stage for CAP records, which also remembers the ids that it has let through."""

    def __init__(self, context: Context, systems: frozenset[str]) -> None:
        self._context = context
        self._systems = systems
        self._stage = context.funnel.stage(
            STAGE if systems == ONLY_DISTRICTS else WIDER_STAGE, "cases"
        )
        self._seen: set[str] = set()
        self._unread: Counter[str] = Counter()

    def records(self, file: Path, advance: Callable[[float], None]) -> Iterator[Record]:
        """A file's records, up to or around any damage."""
        return sound_records(file, self._stage, self._context, advance)

    def damaged(self, cause: str, file: str, row: int | None) -> None:
        """Count a record that could not be parsed; with ``--strict``, stop."""
        self._context.skip(self._stage, DAMAGED, InputError(cause, file, row))

    def admit(self, case_id: str, system: str, excluded: str | None) -> bool:
        """Count a case, and say whether this is the first time that it is seen."""
        if excluded == OTHER_COURT:
            self._unread[system] += 1
            excluded = excluded if self._systems == ONLY_DISTRICTS else "another court"
            self._stage.drop(excluded, example=f"case {case_id}")
            return False
        if excluded == NO_BODY:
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

    def finish(self) -> None:
        """Say what else the files hold, unless the user chose the courts."""
        if self._context.settings.options.get("courts") is None:
            warn_of_unread(self._unread)


def read_cases(
    paths: Iterable[Path], context: Context, systems: frozenset[str] | None = None
) -> Iterator[Case]:
    """The civil cases of the `systems_to_read`, with their text, read in this process."""
    files = all_files(paths)
    systems = systems or systems_to_read(files, context)
    tally = Tally(context, systems)
    with context.progress.task("Reading opinions", total_size(files)) as advance:
        for record in (record for file in files for record in tally.records(file, advance)):
            try:
                case = parse_case(record.data)
            except InputError as error:
                tally.damaged(error.cause, record.file, record.row)
                continue
            excluded = exclusion(case, systems)
            if tally.admit(case.id, case.system, excluded) and not excluded:
                yield case
    tally.finish()
