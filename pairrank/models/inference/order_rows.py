"""The rows of finishing orders: one for each entrant, whose z is its own strength."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs
import numpy as np
from scipy import sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games import Games
from pairrank.games.entrants import Entrants
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.design import one_per_row
from pairrank.terms.base import EntityTerm, Seats, Term

# A tie is taken in at most so many rotations, each of them forwards and backwards.
_MOST_ROTATIONS = 6


def order_rows(games: Games, terms: Sequence[Term]) -> tuple[Matrix, dict[str, Any], Floats]:
    """The design, what `PlackettLuce` observes, and the weights."""
    entrants = Entrants.of(games)
    matrix = sparse.hstack([_columns(term, entrants) for term in terms], format="csr")
    if not (games.outcome == 0.5).any():
        observed = {"event": entrants.event, "ranked": np.ones(len(entrants))}
        return matrix, observed, games.weight[entrants.row]
    source, event, share = _untied(entrants)
    is_below = _is_below_the_top(entrants)
    ranked = (entrants.is_ranked & ~is_below)[source]
    rows = matrix[source]
    if len(rest := _worst_first(entrants, is_below)):
        rows = sparse.vstack([rows, -matrix[rest]], format="csr")
        further = np.unique(-entrants.event[rest], return_inverse=True)[1]
        event = np.append(event, event[-1] + 1 + further)
        ranked = np.append(ranked, entrants.is_ranked[rest])
        source = np.append(source, rest)
        share = np.append(share, np.ones(len(rest)))
    weight = games.weight[entrants.row[source]] * share
    return rows, {"event": event, "ranked": ranked * 1.0}, weight


def _is_below_the_top(entrants: Entrants) -> Bools:
    """The first entrant of an event whose place is unknown, and all behind it."""
    unranked = np.cumsum(~entrants.is_ranked)
    before: Ints = (unranked - ~entrants.is_ranked)[entrants.starts]
    return np.asarray(unranked > before[entrants.event])


def _worst_first(entrants: Entrants, is_below: Bools) -> Ints:
    """The items that are left of best-worst sets once the best is drawn, in reverse.

    In the sequential model (Marley and Louviere 2005) the worst is drawn from them in proportion to
    exp(-z). That is one more event, with the rows negated.
    """
    has_a_worst = (is_below & entrants.is_ranked)[entrants.is_last]
    return np.flatnonzero(is_below & has_a_worst[entrants.event])[::-1]


def _columns(term: Term, entrants: Entrants) -> Matrix:
    games = entrants.games
    if not isinstance(term, EntityTerm):
        return sparse.csr_array(entrants.levels(term.columns(games).matrix(len(games)).toarray()))
    seats = Seats.of(games)
    by_seat = term.strength(seats).matrix(len(seats))
    if len(seats) == 2 * len(games):
        return by_seat[entrants.row + len(games) * entrants.is_last]
    entrant, share = entrant_seats(entrants, seats)
    return (one_per_row(share, entrant, len(entrants)).T @ by_seat).tocsr()


def entrant_seats(entrants: Entrants, seats: Seats) -> tuple[Ints, Floats]:
    """Each seat's entrant and share of it. Most entrants sit twice, and the second counts 0."""
    is_b = seats.share < 0
    entrant = np.flatnonzero(~entrants.is_last)[seats.row] + is_b
    return entrant, np.abs(seats.share) * (is_b == entrants.is_last[entrant])


def _untied(entrants: Entrants) -> tuple[Ints, Ints, Floats]:
    """Copies of each event with its ties broken every way, as a draw is half a win for each side.

    Returns each row's entrant, its copy of an event, and that copy's share of the weight.
    """
    tie = entrants.tie
    event = entrants.event
    size = np.where(entrants.is_ranked, np.bincount(tie)[tie], 1)
    # Going backwards turns a tie of two, so it needs no rotation.
    turns = np.where(size > 2, np.minimum(size, _MOST_ROTATIONS), 1)
    rotations = np.minimum(np.lcm.reduceat(turns, entrants.starts), _MOST_ROTATIONS)
    copies = np.where(np.maximum.reduceat(size, entrants.starts) > 1, 2 * rotations, 1)
    original = np.repeat(np.arange(len(copies)), copies)
    copy = np.repeat(np.arange(len(original)), entrants.sizes[original])
    slot = entrants.starts[original[copy]] + _counted_up(entrants.sizes[original])
    turn, backwards = np.divmod(_counted_up(copies)[copy], 2)
    first = (entrants.starts[event] + entrants.place - 1)[slot]
    size = size[slot]
    within = np.where(backwards, size - 1 - (slot - first), slot - first)
    within = (within + turn * size // rotations[event[slot]]) % size
    return np.where(size > 1, first + within, slot), copy, 1 / copies[event[slot]]


def _counted_up(sizes: Ints) -> Ints:
    """0, 1, 2, ... within each of these runs."""
    return np.asarray(np.arange(sizes.sum()) - np.repeat(np.cumsum(sizes) - sizes, sizes))


def decisive_links(games: Games) -> Games:
    """The chains with each unranked entrant between its ranked neighbours, and tied with nobody."""
    if not (games.outcome == 0.5).any():
        return games
    entrants = Entrants.of(games)
    ranked = np.flatnonzero(entrants.is_ranked)
    event = entrants.event
    unranked = np.flatnonzero(~entrants.is_ranked)
    everyone = np.arange(len(entrants))
    if not len(ranked):
        return attrs.evolve(games, ordered=False)
    previous = ranked[(np.searchsorted(ranked, everyone) - 1).clip(0)]
    following = ranked[np.searchsorted(ranked, unranked).clip(max=len(ranked) - 1)]
    ahead = np.append(previous, unranked)
    behind = np.append(everyone, following)
    is_link = (ahead < behind) & (event[ahead] == event[behind])
    return entrants.games_between(ahead[is_link], behind[is_link])
