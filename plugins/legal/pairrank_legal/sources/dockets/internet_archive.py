"""Undoing what the Internet Archive's ``docket.json`` pools.

A party there has its ``party_types`` from every docket that it was ever in, and a lawyer has their
``roles`` for every client in this docket. Neither says which docket or client it belongs to.
"""

from __future__ import annotations

import datetime as dt
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from typing import Any

import attrs

from pairrank_legal.counsel.roles import DEFENDANT, PLAINTIFF
from pairrank_legal.records.cases import split_caption
from pairrank_legal.records.parties import party_agrees
from pairrank_legal.sources.dockets.sheet import Attorney, Party
from pairrank_legal.sources.json_fields import objects_in

#: A clerk may take this long to end a lawyer's role after their client has left.
_CLERKS_DELAY = dt.timedelta(60)


def with_own_types(parties: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """Each party once, with the types that it has in this docket, as far as their ids show.

    The file repeats a party for each of its types in this docket, which gives their number. A
    docket's types were stored together, so they have the ids nearest to the other parties'.
    """
    keys = [repr(party.get("id", f"at {place}")) for place, party in enumerate(parties)]
    copies = Counter(keys)
    distinct = dict(zip(keys, parties, strict=True))
    types = {key: objects_in(party, "party_types") for key, party in distinct.items()}
    if not all(isinstance(each.get("id"), int) for its in types.values() for each in its):
        return list(parties)
    doubtful = [key for key in distinct if len(types[key]) > copies[key]]
    sure = sorted(each["id"] for key in types.keys() - doubtful for each in types[key])
    for key in doubtful:
        others = sure or sorted(each["id"] for k in doubtful if k != key for each in types[k])
        gaps = [_gap(each["id"], others) for each in types[key]]
        widest = max(sorted(gaps)[copies[key] - 1], len(parties))
        own = [each for each, gap in zip(types[key], gaps, strict=True) if gap <= widest]
        distinct[key] = distinct[key] | {"party_types": own}
    return list(distinct.values())


def _gap(number: int, ordered: Sequence[int]) -> int:
    place = bisect_left(ordered, number)
    return min((abs(number - near) for near in ordered[max(0, place - 1) : place + 1]), default=0)


def on_one_side(roles: Sequence[Party], caption: str) -> list[Party]:
    """One party's roles. If both sides are left, the caption decides, or it is on neither."""
    if not {PLAINTIFF, DEFENDANT} <= {role.side for role in roles}:
        return list(roles)
    halves = zip((PLAINTIFF, DEFENDANT), split_caption(caption) or (), strict=False)
    named = [side for side, half in halves if party_agrees(half, roles[0].name)]
    own = [role for role in roles if [role.side] == named]
    return own or [attrs.evolve(roles[0], role="")]


def with_own_departures(parties: Sequence[Party]) -> list[Party]:
    """The parties, where a lawyer has left only if their pooled roles show that they left all."""
    clients: dict[Attorney, dict[str, dt.date]] = defaultdict(dict)
    for party in parties:
        for attorney in party.attorneys:
            if attorney.pooled_departures:
                until = clients[attorney]
                until[party.name] = max(
                    party.left or dt.date.max, until.get(party.name, dt.date.min)
                )
    stayed = {
        attorney: attrs.evolve(attorney, left=None)
        for attorney, until in clients.items()
        if not _left_all(attorney.pooled_departures, until.values())
    }
    return [
        attrs.evolve(party, attorneys=tuple(stayed.get(each, each) for each in party.attorneys))
        for party in parties
    ]


def _left_all(departures: Sequence[dt.date], clients_until: Collection[dt.date]) -> bool:
    """Whether there is a departure for each client who was still there at the last one."""
    unexplained = sorted(departures)
    last = unexplained[-1]
    remaining = 0
    for until in sorted(clients_until):
        if last - until <= _CLERKS_DELAY:
            remaining += 1
        elif unexplained[0] - until <= _CLERKS_DELAY:
            del unexplained[0]
    return len(unexplained) >= remaining
