"""From contests to games: one row a contest (``teams``), or one a pair of opponents (``pairs``)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints, Texts
from pairrank.base.errors import InputError, unknown_name
from pairrank.games import plain
from pairrank.games.attributes import attribute_column
from pairrank.games.record import DEFAULT_TYPE, Games
from pairrank.games.sides import Sides, apart, one_on_one
from pairrank.records.contests import Contest, Mention
from pairrank.records.funnel import Funnel

#: Stands in for a side that names nobody, in a contest that is to be predicted all the same.
NOBODY = ""
#: The entity of `Mention.unknown`.
UNKNOWN = plain.UNKNOWN
MOST_PAIRS_IN_A_CONTEST, MOST_PAIRS = 1_000_000, 100_000_000


def games_from_contests(
    contests: Iterable[Contest], aliases: Mapping[str, str] | None = None, pairing: str = "teams"
) -> Games:
    """Games from contests.

    Parameters
    ----------
    contests
        Raw events, each with its two sides.
    aliases
        Each name's entity. Other names stand for themselves.
    pairing
        ``"teams"`` for a game a contest, or ``"pairs"`` for one each pair of opponents.

    Returns
    -------
    The games, with what was dropped counted in their funnel.

    Examples
    --------
    >>> contests = [pairrank.Contest("1", ["Ash", "Oak"], ["Elm"], 1.0)]
    >>> len(pairrank.games_from_contests(contests, pairing="pairs"))
    2
    """
    return paired(lineups(list(contests), aliases or {}, Funnel()), pairing)


def lineups(
    contests: Sequence[Contest],
    aliases: Mapping[str, str],
    funnel: Funnel,
    *,
    keep_all: bool = False,
    details: Sequence[tuple[Mention, ...]] | None = None,
) -> Games:
    """One row a contest, with every mention, repeats included. `paired` makes games of them.

    ``details`` holds each contest's `details_of`, where those are known already.
    """
    if details is None:
        details = [details_of(contest, aliases) for contest in contests]
    stage = funnel.stage("with both sides", "contests")
    kinds: dict[str, Counter[str]] = defaultdict(Counter)
    kept, teams, rows = [], [], []
    for contest, row in zip(contests, details, strict=True):
        _check(contest)
        sides = [[m for m in side if m.name.strip()] for side in (contest.a, contest.b)]
        if any(sides) and not all(sides) and Mention.unknown() in contest.a + contest.b:
            sides = [side or [Mention(UNKNOWN, Mention.unknown().kind)] for side in sides]
        if not (keep_all or all(sides)):
            stage.drop("a side names nobody", example=f"id {contest.id}")
            continue
        kept.append(contest)
        rows.append(row)
        teams.append([[aliases.get(m.name, m.name) for m in side] or [NOBODY] for side in sides])
        for mention in (*sides[0], *sides[1]):
            if mention.kind:
                kinds[aliases.get(mention.name, mention.name)][mention.kind] += 1
    stage.keep(len(kept))
    entities = sorted({name for both in teams for team in both for name in team})
    codes = {name: code for code, name in enumerate(entities)}
    types, type_ = np.unique(
        np.array([contest.type or DEFAULT_TYPE for contest in kept], object), return_inverse=True
    )
    extras = sorted({name for contest in kept for name in contest.extra})
    in_series = any(contest.series for contest in kept)

    def side(which: int) -> Sides:
        members = [codes[name] for both in teams for name in both[which]]
        sizes = [len(both[which]) for both in teams]
        return Sides.from_sizes(np.array(members, np.int32), np.array(sizes, np.int64))

    return Games(
        entities=tuple(entities),
        a=side(0),
        b=side(1),
        outcome=np.array([contest.outcome for contest in kept], float),
        types=tuple(types),
        type=type_.astype(np.int32),
        weight=np.array([contest.weight for contest in kept], float),
        date=np.array([contest.date for contest in kept], "datetime64[D]"),
        neutral=np.array([contest.neutral for contest in kept], bool),
        id=np.array([contest.id for contest in kept], object),
        kinds={name: max(sorted(seen), key=seen.__getitem__) for name, seen in kinds.items()},
        extra={name: np.array([c.extra.get(name, np.nan) for c in kept], float) for name in extras},
        funnel=funnel,
        attributes=_attributes(kept),
        series=np.array([c.series or "" for c in kept], object) if in_series else None,
        mentions=np.fromiter(rows, object, len(rows)) if any(rows) else None,
    )


def _attributes(contests: Sequence[Contest]) -> dict[str, Floats | Texts]:
    names = dict.fromkeys(name for contest in contests for name in contest.attributes)
    columns = {name: attribute_column([c.attributes.get(name) for c in contests]) for name in names}
    if any(contest.origin for contest in contests):
        columns["origin"] = attribute_column(
            [c.attributes.get("origin", c.origin) for c in contests]
        )
    return columns


def details_of(contest: Contest, aliases: Mapping[str, str]) -> tuple[Mention, ...]:
    """One mention for each entity that has members or attributes here, under the entity's name."""
    found: dict[str, Mention] = {}
    for mention in contest.a + contest.b:
        members, attributes = mention.members, mention.attributes
        if not members and not attributes:
            continue
        entity = aliases.get(mention.name, mention.name)
        if earlier := found.get(entity):
            members = tuple(dict.fromkeys(earlier.members + members))
            known = set(attributes) <= set(earlier.attributes)
            attributes = earlier.attributes + (() if known else attributes)
        found[entity] = Mention(entity, mention.kind, members=members, attributes=attributes)
    return tuple(found.values())


def renamed(games: Games, aliases: Mapping[str, str]) -> Games:
    """The same rows with names replaced by their entities. `paired` clears up the repeats."""
    if all(aliases.get(name, name) == name for name in games.entities):
        return games
    names = np.array([aliases.get(name, name) for name in games.entities], object)
    entities, codes = np.unique(names, return_inverse=True)
    kinds = {aliases.get(name, name): kind for name, kind in sorted(games.kinds.items())}
    a, b = games.a.recoded(codes), games.b.recoded(codes)
    return attrs.evolve(games, entities=tuple(entities), a=a, b=b, kinds=kinds)


def among(games: Games, entities: tuple[str, ...], types: tuple[str, ...]) -> Games:
    """The same rows, with longer lists of entities and types."""
    entity = pd.Index(entities).get_indexer(pd.Index(games.entities)).astype(np.int32)
    type_ = pd.Index(types).get_indexer(pd.Index(games.types)).astype(np.int32)[games.type]
    a, b = games.a.recoded(entity), games.b.recoded(entity)
    return attrs.evolve(games, entities=entities, a=a, b=b, types=types, type=type_)


def paired(games: Games, pairing: str, *, keep_all: bool = False) -> Games:
    """Games from line-ups. ``keep_all`` spares the contests of an entity with itself."""
    ways = {"teams": _teams, "pairs": _pairs}
    if pairing not in ways:
        raise unknown_name("pairing", pairing, ways)
    games, kept = ways[pairing](games)
    if keep_all:
        kept |= ~np.isin(games.contest, games.contest[kept])
    if kept.all() and pairing == "teams":
        return games
    funnel = games.funnel.copy()
    stage = funnel.stage(f"as {pairing}", "games")
    stage.keep(int(kept.sum()))
    if not kept.all():
        example = f"id {games.ids[np.argmin(kept)]}"
        stage.drop("the same on both sides", int((~kept).sum()), example)
    return attrs.evolve(games.take(kept), funnel=funnel)


def _teams(games: Games) -> tuple[Games, Bools]:
    """Each entity once a side. One that is on both tells nothing, and leaves both."""
    if one_on_one(games.a, games.b):
        return games, games.a.members != games.b.members
    a, b, kept = apart(games.a, games.b, len(games.entities))
    return attrs.evolve(games, a=a, b=b).take(np.arange(len(games))), kept


def _pairs(games: Games) -> tuple[Games, Bools]:
    a, b = games.a, games.b
    counts = a.sizes.astype(np.int64) * b.sizes
    if counts.max(initial=0) > MOST_PAIRS_IN_A_CONTEST or counts.sum() > MOST_PAIRS:
        raise InputError(
            f"id {games.ids[counts.argmax()]} alone makes {counts.max():,} of {counts.sum():,} "
            f"pairs; the limits are {MOST_PAIRS_IN_A_CONTEST:,} and {MOST_PAIRS:,}. "
            "Use --pairing teams."
        )
    rows = np.repeat(np.arange(len(games)), counts)
    of_a, of_b = np.divmod(np.arange(len(rows)) - _starts(counts)[rows], b.sizes[rows])
    on_a = a.members[_starts(a.sizes)[rows] + of_a]
    on_b = b.members[_starts(b.sizes)[rows] + of_b]
    anyone = Sides(np.zeros(len(games), np.int32))
    repeated = attrs.evolve(games, a=anyone, b=anyone, id=games.ids).take(rows)
    pairs = attrs.evolve(repeated, entities=games.entities, a=Sides(on_a), b=Sides(on_b))
    return pairs, on_a != on_b


def _starts(sizes: Ints) -> Ints:
    return np.cumsum(sizes) - sizes


def _check(contest: Contest) -> None:
    if contest.outcome is not None and not 0 <= contest.outcome <= 1:
        raise InputError(f"id {contest.id}: the outcome {contest.outcome} is not between 0 and 1")
    if not 0 < contest.weight < np.inf:
        raise InputError(f"id {contest.id}: the weight {contest.weight} is not a positive number")
