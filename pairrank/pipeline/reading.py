"""From what the sources found to line-ups: the domain's refining, and the resolver."""

from __future__ import annotations

import gc
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import attrs

from pairrank.base.errors import InputError
from pairrank.games import Games, overlap
from pairrank.games.archive import Archive
from pairrank.games.joining import join_games
from pairrank.games.pairing import lineups, renamed
from pairrank.interface.domain import Domain
from pairrank.interface.parts import Context, Source
from pairrank.models.panel.ratios import FEWEST
from pairrank.pipeline.gathering import in_two_steps
from pairrank.pipeline.measuring import has_measures, measured_contests
from pairrank.pipeline.naming import Naming
from pairrank.records.contests import Contest, Mention
from pairrank.records.funnel import Funnel


@attrs.frozen(eq=False)
class Reading:
    """One row a contest, each spelling's entity, and how often each spelling occurs.

    ``undecided`` holds the line-ups of contests that have an ``ending`` but no outcome, if any do.
    A side of theirs that names nobody holds `NOBODY`.
    """

    lineups: Games
    aliases: Mapping[str, str]
    counts: Mapping[str, int]
    undecided: Games | None
    archive: Archive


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


def assemble(
    archive: Archive, sources: Sequence[Source], domain: Domain, context: Context, naming: Naming
) -> Reading:
    """Refine and name all the contests together. The context counts on from the archive."""
    tables = []
    every: list[Contest] = []
    in_tables: Counter[Mention] = Counter()
    by_name = {source.name: source for source in sources}
    for stage in context.funnel:
        if stage.name == overlap.STAGE:
            stage.kept = sum(map(len, archive.found.values()))
    for name, found in archive.found.items():
        if not isinstance(found, Games):
            every.extend(found)
            continue
        table = attrs.evolve(found, funnel=context.funnel)
        if source := in_two_steps(by_name.get(name)):
            table = source.combined(table, context)
        tables.append(table)
        for entity, count in zip(table.entities, table.appearances().tolist(), strict=True):
            in_tables[Mention(entity, table.kinds.get(entity, ""))] += count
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
    rows = details[len(wanted) :]
    undecided = (
        lineups(ended, named.aliases, Funnel(), keep_all=True, details=rows) if ended else None
    )
    if not len(games) and not has_measures(domain, undecided):
        cause = f"no games are left{funnel.losses()}"
        if measured_contests(domain, undecided) is not None:
            names = ", ".join(measure.name for measure in domain.measures)
            cause += (
                f". None has a winner, and no other measure ({names}) is above zero in {FEWEST} "
                f"ended {domain.measured_noun}. That needs a column of amounts, or the dates of "
                "both opening and closing."
            )
        raise InputError(cause)
    return Reading(games, named.aliases, named.counts, undecided, archive)
