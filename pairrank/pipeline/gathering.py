"""From files to an `Archive`: the sources and the labeler."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

import attrs

from pairrank.base.errors import InputError
from pairrank.games import Games
from pairrank.games.archive import Found
from pairrank.games.contest_overlap import by_file, contests_once, with_distinct_ids
from pairrank.games.subset import Subset
from pairrank.interface.parts import Context, Source
from pairrank.io.games import TableSource
from pairrank.records.contests import Contest

_BATCH = 64


def gather(files: Sequence[Path], sources: Sequence[Source], context: Context) -> dict[str, Found]:
    """Read every file with the first source that accepts it."""
    found: dict[str, Found] = {}
    for source, paths in _assign(files, sources, context):
        stepwise = in_two_steps(source)
        read = stepwise.gathered(paths, context) if stepwise else source.read(paths, context)
        subset = Subset.left_by(source, context)
        if isinstance(read, Games):
            found[source.name] = subset.games(read)
        else:
            parts = by_file(list(subset.contests(_labelled(read, context))))
            found[source.name] = (
                with_distinct_ids(parts)
                if context.predicting
                else contests_once(parts, context.funnel)
            )
        subset.check()
    return found


def in_two_steps(source: Source | None) -> TableSource | None:
    """The source, if its ``read`` is no more than ``gathered`` and then ``combined``."""
    is_plain = isinstance(source, TableSource) and type(source).read is TableSource.read
    return source if isinstance(source, TableSource) and is_plain else None


def _assign(
    files: Sequence[Path], sources: Sequence[Source], context: Context
) -> list[tuple[Source, list[Path]]]:
    assigned: dict[int, list[Path]] = {}
    for path in files:
        taker = next((n for n, source in enumerate(sources) if source.accepts(path, context)), None)
        if taker is None:
            tried = ", ".join(source.name for source in sources)
            raise InputError(f"no source reads this (tried: {tried})", path)
        assigned.setdefault(taker, []).append(path)
    return [(sources[number], paths) for number, paths in assigned.items()]


def _labelled(contests: Iterable[Contest], context: Context) -> Iterator[Contest]:
    """The contests with what the labeler can add, and without their text."""
    stream, labeler = iter(contests), context.labeler
    while batch := list(islice(stream, _BATCH)):
        wanting = [n for n, c in enumerate(batch) if c.text and (c.outcome is None or not c.type)]
        if labeler and wanting:
            for n, label in zip(wanting, labeler.label([batch[n] for n in wanting]), strict=True):
                batch[n] = batch[n].labelled(label, tau=context.settings.tau, origin=labeler.name)
        yield from (attrs.evolve(c, text=None) if c.text else c for c in batch)
