"""From files to line-ups: sources, the labeler, and the resolver."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

import attrs

from pairrank.contests import Contest, Mention
from pairrank.domain import Domain
from pairrank.errors import InputError
from pairrank.funnel import Funnel
from pairrank.games import Games
from pairrank.games.joining import join_games
from pairrank.games.pairing import lineups, renamed
from pairrank.parts import Context, Source

Resolve = Callable[[Mapping[Mention, int]], Mapping[str, str]]
_BATCH = 64


@attrs.frozen(eq=False)
class Reading:
    """One row a contest, each spelling's entity, and how often each spelling occurs."""

    lineups: Games
    aliases: Mapping[str, str]
    counts: Mapping[str, int]


def read(
    files: Sequence[Path],
    sources: Sequence[Source],
    domain: Domain,
    context: Context,
    resolve: Resolve,
) -> Reading:
    """Read every file with the first source that accepts it."""
    tables, contests, unlabelled = [], [], []
    every: list[Contest] = []
    mentions: Counter[Mention] = Counter()
    for source, paths in _assign(files, sources, context):
        found = source.read(paths, context)
        if isinstance(found, Games):
            tables.append(found)
            for name, count in zip(found.entities, found.appearances().tolist(), strict=True):
                mentions[Mention(name, found.kinds.get(name, ""))] += count
        else:
            every.extend(_labelled(found, context))
    for contest in domain.refine(every, context):
        # A contest without an outcome still shows how names are spelt.
        mentions.update(m for m in (*contest.a, *contest.b) if m.name.strip())
        if contest.outcome is None and not context.predicting:
            unlabelled.append(contest.id)
        else:
            contests.append(contest)
    funnel = context.funnel
    if unlabelled:
        stage = funnel.stage("with an outcome", "contests")
        stage.keep(len(contests))
        stage.drop("outcome unknown or unsure", len(unlabelled), f"id {unlabelled[0]}")
    with context.progress.task("Resolving names"):
        aliases = resolve(mentions)
    parts = [renamed(table, aliases) for table in tables]
    if contests or not parts:
        parts.append(lineups(contests, aliases, funnel, keep_all=context.predicting))
    games = attrs.evolve(join_games(parts), funnel=funnel)
    if not len(games):
        raise InputError(f"no games are left{_losses(funnel)}", files[0] if not files[1:] else None)
    return Reading(games, aliases, name_counts(mentions))


def name_counts(mentions: Mapping[Mention, int]) -> Counter[str]:
    """How often each spelling occurs, whatever its kind and evidence."""
    counts: Counter[str] = Counter()
    for mention, count in mentions.items():
        counts[mention.name] += count
    return counts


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


def _losses(funnel: Funnel) -> str:
    losses = [f"{n:,} {reason}" for stage in funnel for reason, n in stage.dropped.items()]
    return f" (dropped: {'; '.join(losses)})" if losses else ""
