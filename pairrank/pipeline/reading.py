"""From files to line-ups: sources, the labeler, and the resolver."""

from __future__ import annotations

import gc
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import attrs

from pairrank.base.errors import InputError
from pairrank.games import Games
from pairrank.games.joining import join_games
from pairrank.games.pairing import lineups, renamed
from pairrank.games.parsing.codes import refuse_idle_codes
from pairrank.games.subset import Subset
from pairrank.interface.domain import Domain
from pairrank.interface.parts import Context, Source
from pairrank.pipeline.naming import Naming
from pairrank.records.contests import Contest, Mention
from pairrank.records.funnel import Funnel

_BATCH = 64


@attrs.frozen(eq=False)
class Reading:
    """One row a contest, each spelling's entity, and how often each spelling occurs.

    ``undecided`` holds the line-ups of contests that have an ``ending`` but no outcome, if any do.
    A side of theirs that names nobody holds `NOBODY`.
    """

    lineups: Games
    aliases: Mapping[str, str]
    counts: Mapping[str, int]
    undecided: Games | None = None


@contextmanager
def _without_collection() -> Iterator[None]:
    """Pause the cycle collector, which would search millions of new records again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def read(
    files: Sequence[Path],
    sources: Sequence[Source],
    domain: Domain,
    context: Context,
    naming: Naming,
) -> Reading:
    """Read every file with the first source that accepts it."""
    tables = []
    every: list[Contest] = []
    in_tables: Counter[Mention] = Counter()
    for source, paths in _assign(files, sources, context):
        found = source.read(paths, context)
        subset = Subset.left_by(source, context)
        if isinstance(found, Games):
            found = subset.games(found)
            found = getattr(source, "combined", lambda games, _: games)(found, context)
            tables.append(found)
            for name, count in zip(found.entities, found.appearances().tolist(), strict=True):
                in_tables[Mention(name, found.kinds.get(name, ""))] += count
        else:
            every.extend(subset.contests(_labelled(found, context)))
        subset.check()
    if naming.whole:  # a model's later files need not have its codes
        refuse_idle_codes(context.settings, context.funnel)
    refined = domain.refine(every, context)
    # A contest without an outcome still shows how names are spelt.
    with context.progress.task("Resolving names"), _without_collection():
        named = naming.settle(refined, in_tables)
        contests, funnel = named.contests, context.funnel
        wanted = [c for c in contests if c.outcome is not None or context.predicting]
        others = [c for c in contests if c.outcome is None and not context.predicting]
        ended = [contest for contest in others if contest.attributes.get("ending")]
        details = naming.details(wanted + ended, named.aliases)
    if others:
        stage = funnel.stage("with an outcome", "contests")
        stage.keep(len(wanted))
        stage.drop("outcome unknown or unsure", len(others), f"id {others[0].id}")
    parts = [renamed(table, named.aliases) for table in tables]
    if len(parts) > 1:
        uncounted = [attrs.evolve(part, funnel=Funnel()) for part in parts]
        parts = [join_games(uncounted, once=not context.predicting)]
        funnel.add(parts[0].funnel)
    if wanted or not parts:
        rows = details[: len(wanted)]
        parts.append(
            lineups(wanted, named.aliases, funnel, keep_all=context.predicting, details=rows)
        )
    games = attrs.evolve(join_games(parts), funnel=funnel)
    if not len(games):
        raise InputError(f"no games are left{funnel.losses()}", files[0] if not files[1:] else None)
    rows = details[len(wanted) :]
    undecided = (
        lineups(ended, named.aliases, Funnel(), keep_all=True, details=rows) if ended else None
    )
    return Reading(games, named.aliases, named.counts, undecided)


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
