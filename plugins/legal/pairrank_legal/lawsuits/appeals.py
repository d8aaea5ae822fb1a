"""Counting an appeal once, though it has two ids, a rehearing, or a stage in a higher court."""

from __future__ import annotations

import datetime as dt
import itertools
import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence

import attrs

from pairrank import Contest, Funnel, Mention
from pairrank_legal.lawsuits.grouping import Groups, is_a_sheets, leading_names
from pairrank_legal.records.cases import split_caption
from pairrank_legal.records.courts import APPEAL, LEVEL, is_highest_court
from pairrank_legal.records.judges import fullest_names
from pairrank_legal.records.parties import share_a_party, telling_words

STAGE = "on appeal, each counted once"

# How long after a decision its rehearing, or the next court's decision, may come.
_REHEARING, _NEXT_STAGE = dt.timedelta(400), dt.timedelta(5 * 365)
# A title such as "Smith v. State" recurs. Each opinion is compared with this many before it.
_NEIGHBOURS = 6


def is_an_appellate_opinion(contest: Contest) -> bool:
    """Whether it is an appeal that was read from a court's opinion."""
    return contest.attributes.get(LEVEL) == APPEAL and not is_a_sheets(contest)


def as_appeals(opinions: Sequence[Contest], funnel: Funnel, *, predicting: bool) -> list[Contest]:
    """The last decided stage of each appeal. Several appeals in one lawsuit share a ``series``."""
    appeals = _with_full_judges(list({opinion.id: opinion for opinion in opinions}.values()))
    if predicting:
        return appeals
    stage = funnel.stage(STAGE, "cases")
    if len(appeals) < len(opinions):
        stage.drop("given twice", len(opinions) - len(appeals))
    kept: list[Contest | None] = list(appeals)
    for lawsuit in _lawsuits(appeals):
        series = min(appeals[position].series or appeals[position].id for position in lawsuit)
        stages: list[list[int]] = [[lawsuit[0]]]
        for earlier, later in itertools.pairwise(lawsuit):
            if not _is_one_appeal(appeals[earlier], appeals[later]):
                stages.append([])
            stages[-1].append(later)
        for positions in stages:
            last = max(reversed(positions), key=lambda position: _is_usable(appeals[position]))
            kept[last] = attrs.evolve(appeals[last], series=series)
            for position in set(positions) - {last}:
                kept[position] = None
                twice = appeals[position].date == appeals[last].date
                reason = (
                    "one opinion under two ids" if twice else "another stage of the appeal counts"
                )
                stage.drop(reason, example=f"id {appeals[position].id}")
        if len(stages) > 1:
            stage.note("further appeals, which share a lawsuit's weight", len(stages) - 1)
    appeals = [appeal for appeal in kept if appeal is not None]
    stage.keep(len(appeals))
    return appeals


def _with_full_judges(appeals: list[Contest]) -> list[Contest]:
    def judge(appeal: Contest) -> tuple[str, str]:
        return _fact(appeal, "court"), _fact(appeal, "judge")

    names = fullest_names(pair for pair in map(judge, appeals) if pair[1])
    for position, appeal in enumerate(appeals):
        pair = judge(appeal)
        if names.get(pair, "") != pair[1]:
            attributes = {**appeal.attributes, "judge": names[pair]}
            appeals[position] = attrs.evolve(appeal, attributes=attributes)
    return appeals


def _lawsuits(appeals: Sequence[Contest]) -> Iterator[list[int]]:
    """The positions of the opinions of each lawsuit that has several, in order of time."""
    order = sorted(range(len(appeals)), key=lambda n: (_day(appeals[n]), appeals[n].id))
    groups = Groups([0] * len(appeals))
    for key_of in (_title_key, _docket_key, _day_key):
        earlier: dict[int, tuple[int, ...]] = {}
        for position in order:
            if (key := key_of(appeals[position])) is None:
                continue
            # Only the hash is kept, to spare memory. Each pair is checked in full below.
            before = earlier.get(hash(key), ())
            earlier[hash(key)] = (*before[1 - _NEIGHBOURS :], position)
            for other in before:
                if key_of(appeals[other]) == key and _is_one_lawsuit(
                    appeals[other], appeals[position]
                ):
                    groups.join(other, position)
    members = defaultdict(list)
    joined = {root for n in order if (root := groups.root(n)) != n}
    for position in order:
        if (root := groups.root(position)) in joined:
            members[root].append(position)
    yield from members.values()


def _title_key(appeal: Contest) -> Hashable:
    """The parties in either order, since a higher court may turn the title round."""
    title = _fact(appeal, "title")
    halves = [telling_words(half)[:1] for half in split_caption(title) or ()]
    words = sorted(word for half in halves for word in half) or telling_words(title)
    return (_fact(appeal, "state") or _fact(appeal, "court"), *words) if words else None


def _docket_key(appeal: Contest) -> Hashable:
    number = _number(appeal)
    return (_fact(appeal, "court"), number) if number else None


def _day_key(appeal: Contest) -> Hashable:
    if appeal.date is None or not appeal.b:
        return None
    return _fact(appeal, "court"), appeal.date, min(leading_names(appeal.b))


def _is_one_lawsuit(one: Contest, other: Contest) -> bool:
    if abs(_day(other) - _day(one)) > _NEXT_STAGE:
        return False
    if not share_a_party(_fact(one, "title"), _fact(other, "title")):
        return False
    same_court = _fact(one, "court") == _fact(other, "court")
    if same_court and _number(one) and _number(one) == _number(other):
        return True
    if _title_key(one) != _title_key(other):
        # One firm can have two appeals decided in a day, both against the same agency.
        same_sides = all(
            leading_names(x) == leading_names(y) for x, y in ((one.a, other.a), (one.b, other.b))
        )
        words = [set(telling_words(_fact(each, "title"))) for each in (one, other)]
        return same_sides and (words[0] <= words[1] or words[1] <= words[0])
    if same_court and one.date and one.date == other.date:
        return True
    # An office meets many namesakes, so it shows one lawsuit only together with the other side.
    theirs = _counsel(other.a + other.b)
    shared = [[m for m in side if _counsel([m]) & theirs] for side in (one.a, one.b)]
    one_firm = any(mention.kind in ("firm", "lawyer") for side in shared for mention in side)
    return all(shared) or (one_firm and not same_court)


def _is_one_appeal(earlier: Contest, later: Contest) -> bool:
    courts = _fact(earlier, "court"), _fact(later, "court")
    gap = _day(later) - _day(earlier)
    if courts[0] != courts[1]:
        # After a remand, the first court may decide the same appeal again.
        return is_highest_court(courts[1]) or gap <= _REHEARING
    if _number(earlier) and _number(later):
        return _number(earlier) == _number(later)
    return gap <= _REHEARING


def _is_usable(appeal: Contest) -> tuple[bool, bool]:
    return appeal.outcome is not None, bool(appeal.a and appeal.b)


def _counsel(side: Sequence[Mention]) -> set[str]:
    lawyers = {tag for mention in side for tag in mention.evidence if tag.startswith("lawyer:")}
    return lawyers | leading_names([mention for mention in side if mention.kind != "pro se"])


def _number(appeal: Contest) -> str:
    """The digits of the first docket number."""
    first = re.search(r"\d[\w\s./-]*", _fact(appeal, "docket").partition(" and ")[0])
    return "-".join(re.findall(r"[1-9]\d*", first[0])) if first else ""


def _day(appeal: Contest) -> dt.date:
    return appeal.date or dt.date.min


def _fact(contest: Contest, name: str) -> str:
    return str(contest.attributes.get(name, ""))
