"""Several rows of a sheet that are one matter, such as a row for each defendant."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence

import attrs

from pairrank import Contest, Mention, Stage
from pairrank_legal.measures import DAYS, FEES, OPEN, PAID

#: A row's contest, and its number.
Row = tuple[Contest, int]
_MEASURED = (PAID, FEES, DAYS, OPEN)


def as_matters(rows: Iterable[tuple[Sequence[Hashable], Row]], stage: Stage) -> Iterator[Row]:
    """One row for those that share any key. An amount that is repeated counts once, and others add.

    Rows that name different winners stay apart, and the first carries the money and the time.
    """
    groups: list[list[Row]] = []
    places: dict[Hashable, int] = {}
    for keys, row in rows:
        place = next((places[key] for key in keys if key in places), len(groups))
        places |= dict.fromkeys(keys, place)
        if place == len(groups):
            groups.append([])
        groups[place].append(row)
    for group in groups:
        if len(group) == 1:
            yield group[0]
            continue
        contests = [contest for contest, _ in group]
        totals = _totals(contests, stage)
        if len({contest.outcome for contest in contests} - {None}) > 1:
            for place, (contest, number) in enumerate(group):
                own = {k: v for k, v in contest.attributes.items() if k not in _MEASURED}
                yield attrs.evolve(contest, attributes=own if place else own | totals), number
            continue
        stage.drop("a further row of the same matter", len(group) - 1, f"row {group[1][1]}")
        last = _last(contests)
        known = {name: value for one in contests for name, value in one.attributes.items()}
        own = {k: v for k, v in {**known, **last.attributes}.items() if k not in _MEASURED}
        a = _joined([contest.a for contest in contests])
        b = _joined([contest.b for contest in contests])
        yield attrs.evolve(last, a=a, b=b, attributes=own | totals), group[0][1]


def _last(contests: Sequence[Contest]) -> Contest:
    """A matter is open while any row is. It ends with the row that was paid, or closed last."""

    def lateness(contest: Contest) -> tuple[object, ...]:
        facts = contest.attributes
        return facts[OPEN], bool(facts.get(PAID)), facts.get(DAYS, -1), contest.outcome is not None

    return max(contests, key=lateness)


def _totals(contests: Sequence[Contest], stage: Stage) -> dict[str, float | str]:
    last = _last(contests).attributes
    totals = {name: last[name] for name in (DAYS, OPEN) if name in last}
    for name in (PAID, FEES):
        amounts = {float(c.attributes[name]) for c in contests if name in c.attributes}
        if amounts:
            totals[name] = sum(sorted(amounts))
        if len(amounts - {0}) > 1:
            stage.note(f"matters whose rows differ in {name}, which were added up")
    return totals


def _joined(sides: Sequence[tuple[Mention, ...]]) -> list[Mention]:
    found: dict[str, Mention] = {}
    for mention in (mention for side in sides for mention in side):
        first = found.setdefault(mention.name, mention)
        if first.members != mention.members:
            members = tuple(dict.fromkeys(first.members + mention.members))
            found[mention.name] = attrs.evolve(first, members=members)
    return list(found.values())
