"""Schedules that leave parts of a ranking with little to join them: loose groups, and ladders.

These checks look at who met whom, and at no result.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import attrs
import numpy as np

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.checks.findings import Finding
from pairrank.checks.schedule import Schedule
from pairrank.games import Games

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

LINKS = "links"
LADDER = "ladder"
#: A group is barely linked if under this share of its games, and under so many, are with others.
#: A hundred even games leave the gap with an error of 0.2.
_SHARE_OUTSIDE = 0.04
_GAMES_OUTSIDE = 100
#: It matters if it has this share of all the games, or holds one of the leaders.
_SHARE_OF_ALL = 0.05
_LEADERS = 10
#: With fewer games each, any network has loose ends, and the intervals are wide anyway.
_GAMES_EACH = 4
#: In a ladder of four rungs, under this share of the games skips a rung. At random, 37.5 % do.
_RUNGS = 4
_SHARE_SKIPPING = 0.025
_FEWEST_ON_A_LADDER = 8


@attrs.frozen(eq=False)
class _Network:
    """A schedule with its ``core`` and that core's ``orders``, and the fit's scores by entity."""

    names: tuple[str, ...]
    whole: Schedule
    core: Schedule
    orders: list[Ints]
    games: Floats
    scores: Floats
    leaders: Ints

    def best_of(self, entities: Ints) -> str:
        best = entities[np.argsort(-self.scores[entities], kind="stable")[:2]]
        return " and ".join(repr(self.names[k]) for k in best)


def links_and_ladder(fit: Fit, games: Games) -> list[Finding]:
    """Whether any group is barely linked to the rest, and whether only neighbours meet."""
    whole = Schedule.of(games)
    core = whole.sample().core()
    scores = np.asarray(fit.scores.reindex(list(games.entities)), float)
    kind = fit.about.main_kind
    is_ranked = [not kind or fit.kinds.get(name) == kind for name in games.entities]
    # In a small field, everyone would be a leader.
    count = min(_LEADERS, 1 + sum(is_ranked) // _LEADERS)
    leaders = np.argsort(-np.where(is_ranked, scores, -np.inf), kind="stable")[:count]
    network = _Network(games.entities, whole, core, core.orders(), whole.games(), scores, leaders)
    return [_links(fit, network), _ladder(fit, network)]


def _links(fit: Fit, network: _Network) -> Finding:
    words = fit.about.words
    found = [*_apart(network), *_barely_linked(network)]
    if not found:
        return Finding(LINKS, True, f"No sizeable group of {words.entities} is cut off.")
    group, outside = max(found, key=lambda one: network.games[one[0]].sum())
    members = np.flatnonzero(group)
    links = f"Only {outside:,.0f} {words.contests} link"
    if outside < 1.5:
        links = f"{'Only one' if outside else 'No'} {words.contest} links"
    rests = "is uncertain" if outside else "is an assumption and no finding"
    message = (
        f"{links} a group of {len(members):,} {words.entities}, led by {network.best_of(members)}, "
        f"with the rest. The order within the group may be sound, but its place among the others "
        f"{rests}, and so are forecasts between the two. Rank the groups apart, or add "
        f"{words.contests} between them; `pairrank next` suggests which."
    )
    return Finding(LINKS, False, message)


def _matters(network: _Network, games: Floats, members: Floats, leaders: Floats) -> Bools:
    """Of groups with so many games, members and leaders."""
    is_large = games >= _SHARE_OF_ALL * network.games.sum()
    return np.asarray((games >= _GAMES_EACH * members) & (is_large | (leaders > 0)) & (members > 1))


def _apart(network: _Network) -> Iterator[tuple[Bools, float]]:
    """The largest group that matters, of those that never meet the main one."""
    group = network.whole.components()
    games = np.bincount(group, network.games).astype(float)
    members = np.bincount(group).astype(float)
    leaders = np.bincount(group[network.leaders], minlength=len(games)).astype(float)
    matters = _matters(network, games, members, leaders)
    # Where no group holds even half of the games, it does not matter how thin each is.
    matters |= (games.max() < games.sum() / 2) | (games >= games.sum() / 4)
    matters[games.argmax()] = False
    if matters.any():
        yield group == np.argmax(games * matters), 0.0


def _barely_linked(network: _Network) -> Iterator[tuple[Bools, float]]:
    """From each end of each order, the stretch with the least share of its games outside."""
    core = network.core
    games = network.core.games()
    for order in [*network.orders, *(forward[::-1] for forward in network.orders)]:
        place = np.zeros(core.size, int)
        place[order] = np.arange(len(order))
        low, high = np.sort([place[core.start], place[core.end]], axis=0)
        opened, closed = (np.bincount(end, core.weight, len(order)) for end in (low, high))
        outside = np.cumsum(opened - closed)
        own = np.cumsum(games[order])
        leaders = np.cumsum(np.isin(order, network.leaders)).astype(float)
        members = np.arange(1.0, len(order) + 1)
        possible = _matters(network, own, members, leaders) & (own <= own[-1] / 2 + 1e-6)
        share = np.where(possible & (outside < _GAMES_OUTSIDE), outside / own, np.inf)
        if share.min() < _SHARE_OUTSIDE:
            group = _with_loose_ends(network, order[: share.argmin() + 1], order)
            across = network.whole.across(group)
            if across < min(_SHARE_OUTSIDE * network.games[group].sum(), _GAMES_OUTSIDE):
                yield group, across


def _with_loose_ends(network: _Network, members: Ints, core: Ints) -> Bools:
    """A group, and those outside the core who play most of their games against it."""
    whole = network.whole
    group = np.zeros(network.whole.size, bool)
    group[members] = True
    against = np.bincount(whole.start, whole.weight * group[whole.end], whole.size)
    against += np.bincount(whole.end, whole.weight * group[whole.start], whole.size)
    is_joining = against > network.games / 2
    is_joining[core] = False
    return np.asarray(group | is_joining)


def _ladder(fit: Fit, network: _Network) -> Finding:
    words = fit.about.words
    core = network.core
    for order in network.orders:
        games = core.games()[order]
        if len(order) < _FEWEST_ON_A_LADDER or games.mean() < _GAMES_EACH:
            break
        if games.sum() < network.games.sum() / 3:
            break
        rung = np.zeros(core.size, int)
        rung[order] = _RUNGS * (np.cumsum(games) - games / 2) / games.sum()
        low, high = np.sort([rung[core.start], rung[core.end]], axis=0)
        between = np.bincount(low * _RUNGS + high, core.weight, _RUNGS**2).reshape(_RUNGS, -1)
        skipping = np.triu(between, 2).sum()
        steps = np.diag(between, 1)
        # Two groups are no ladder: they have one weak step, and are drawn out in one direction.
        is_long = len(network.orders) > 1 or steps.min() > steps.max() / _RUNGS
        if is_long and skipping < min(_SHARE_SKIPPING * between.sum(), steps.min() / 2):
            ends = [order[rung[order] == end] for end in (0, _RUNGS - 1)]
            ends.sort(key=lambda end: -network.scores[end].mean())
            message = (
                f"The {words.entities} form a chain in which only neighbours meet, as in a ladder, "
                f"in divisions or across generations: {network.best_of(ends[0])} are at one end, "
                f"and {network.best_of(ends[1])} at the other. Neighbours can be compared, but a "
                "distance along the chain adds up many small steps and may be too short, so the "
                "best of a weak part can rank too high. Compare within a part, give each one's "
                f"level with --traits, or add {words.contests} between distant parts."
            )
            return Finding(LADDER, False, message)
    return Finding(LADDER, True, f"The {words.entities} do not meet only their neighbours.")
