"""The count of what each stage kept and dropped, and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import attrs


@attrs.define
class Stage:
    """One step from raw records to games.

    Attributes
    ----------
    name, unit
        What the step is, and the plural of what it counts.
    kept, dropped
        How many went on, and how many did not, by reason.
    examples
        The first record dropped for each reason.
    notes
        Counts that are not losses, such as how many records were linked.

    Examples
    --------
    >>> stage = pairrank.Stage("read", "rows")
    >>> stage.keep(9)
    >>> stage.drop("no result", example="a.csv, row 7")
    >>> stage.kept, stage.dropped
    (9, {'no result': 1})
    """

    name: str
    unit: str
    kept: int = 0
    dropped: dict[str, int] = attrs.field(factory=dict)
    examples: dict[str, str] = attrs.field(factory=dict)
    notes: dict[str, int] = attrs.field(factory=dict)

    def keep(self, count: int = 1) -> None:
        """Count records that go on to the next stage."""
        self.kept += int(count)

    def drop(self, reason: str, count: int = 1, example: str | None = None) -> None:
        """Count records that stop here. ``example`` says where one is, as in ``a.csv, row 7``."""
        if count:
            self.dropped[reason] = self.dropped.get(reason, 0) + int(count)
            if example is not None:
                self.examples.setdefault(reason, example)

    def note(self, what: str, count: int = 1) -> None:
        """Count something about the records that were kept."""
        self.notes[what] = self.notes.get(what, 0) + int(count)


@attrs.define
class Funnel:
    """What each stage kept and dropped.

    Attributes
    ----------
    stages
        In the order in which they were first named.
    understood
        One line for each file, on how it was understood.
    how_read
        Each role's column and the table options in force. As `Settings.how_read`, it has later
        files read in the same way.

    Examples
    --------
    >>> funnel = pairrank.Funnel()
    >>> funnel.stage("read", "rows").drop("no result", example="a.csv, row 7")
    >>> funnel["read"].dropped
    {'no result': 1}
    """

    stages: list[Stage] = attrs.field(factory=list)
    understood: dict[str, str] = attrs.field(factory=dict, kw_only=True, eq=False)
    how_read: dict[str, str] = attrs.field(factory=dict, kw_only=True, eq=False)

    def __iter__(self) -> Iterator[Stage]:
        return iter(self.stages)

    def __getitem__(self, name: str) -> Stage:
        return {stage.name: stage for stage in self.stages}[name]

    def stage(self, name: str, unit: str) -> Stage:
        """The stage of this name, added at the end if it is new. ``unit`` is a plural noun."""
        for stage in self.stages:
            if stage.name == name:
                return stage
        self.stages.append(Stage(name, unit))
        return self.stages[-1]

    def add(self, other: Funnel) -> None:
        """Add the counts of another file or shard, stage by stage."""
        self.understood |= other.understood
        self.how_read |= other.how_read
        for theirs in other:
            ours = self.stage(theirs.name, theirs.unit)
            ours.keep(theirs.kept)
            for reason, count in theirs.dropped.items():
                ours.drop(reason, count, theirs.examples.get(reason))
            for what, count in theirs.notes.items():
                ours.note(what, count)

    def losses(self) -> str:
        """What was dropped, in brackets to end a message; nothing if all was kept."""
        counts = [f"{why}: {count:,}" for stage in self for why, count in stage.dropped.items()]
        return f" (dropped for {'; '.join(counts)})" if counts else ""

    def copy(self) -> Funnel:
        """A funnel that can grow without changing this one."""
        copied = Funnel()
        copied.add(self)
        return copied

    def to_list(self) -> list[dict[str, Any]]:
        """The stages as JSON values."""
        return [attrs.asdict(stage) for stage in self.stages]

    @classmethod
    def from_list(cls, stages: Iterable[Mapping[str, Any]]) -> Funnel:
        """The inverse of `to_list`."""
        return cls([Stage(**stage) for stage in stages])
