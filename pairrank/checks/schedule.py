"""The network of who met whom, and the directions in which it is drawn out."""

from __future__ import annotations

import attrs
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.games import Games
from pairrank.games.entrants import as_pairs
from pairrank.games.sides import one_on_one

# Those with fewer games hang loosely on any network, and say nothing of its shape.
_FEWEST_GAMES = 3
_PRUNINGS = 5
_DIRECTIONS = 6
# By Cheeger's inequality, below this eigenvalue every group plays a tenth of its games outside.
_WELL_MIXED = 0.8
_DENSE_UP_TO = 200
# The shape of a large network shows in a sample of its links: so many, and some for each entity.
_SAMPLED_LINKS = 50_000
_LINKS_OF_AN_ENTITY = 8


@attrs.frozen(eq=False)
class Schedule:
    """Links from ``start`` to ``end``, among ``size`` entities. A game's links weigh 1 in all."""

    size: int
    start: Ints
    end: Ints
    weight: Floats

    @classmethod
    def of(cls, games: Games) -> Schedule:
        """Each member of a team is linked to one opponent, and an event of n counts n / 2 games."""
        pairs = as_pairs(games)
        size = len(games.entities)
        weight = pairs.weight
        if games.ordered:
            # The weights of an event's pairs add up to about its own, and it has n - 1 rows.
            weight = weight * (np.bincount(games.contest) + 1)[pairs.contest] / 2
        a = pairs.a
        b = pairs.b
        if one_on_one(a, b):
            found = cls(size, a.members, b.members, weight)
        else:
            first_a, first_b = (s.members[np.cumsum(s.sizes) - s.sizes] for s in (a, b))
            weight = weight / (a.sizes + b.sizes)
            start = np.append(a.members, b.members)
            end = np.append(first_b[a.rows], first_a[b.rows])
            found = cls(size, start, end, np.append(weight[a.rows], weight[b.rows]))
        return found if found.weight.all() else found.take(found.weight > 0)

    def take(self, links: Bools | Ints) -> Schedule:
        """Some of the links, among the same entities."""
        return Schedule(self.size, self.start[links], self.end[links], self.weight[links])

    def games(self) -> Floats:
        """Each entity's games."""
        start, end = (np.bincount(e, self.weight, self.size) for e in (self.start, self.end))
        return np.asarray(start + end, float)

    def across(self, group: Bools) -> float:
        """The games between this group and the others."""
        return float(self.weight[group[self.start] != group[self.end]].sum())

    def components(self) -> Ints:
        """Number the groups that never meet. A sample joins most, and few other links matter."""
        group = connected_components(self.sample().matrix(), directed=False)[1]
        rest = self.take(group[self.start] != group[self.end])
        rest = Schedule(int(group.max()) + 1, group[rest.start], group[rest.end], rest.weight)
        return np.asarray(connected_components(rest.matrix(), directed=False)[1][group])

    def matrix(self) -> sparse.csr_array:
        """The games between each two, in one direction."""
        return sparse.csr_array((self.weight, (self.start, self.end)), (self.size, self.size))

    def sample(self) -> Schedule:
        """All the links, or a random share of very many with their weights scaled up."""
        wanted = _SAMPLED_LINKS + _LINKS_OF_AN_ENTITY * self.size
        count = len(self.weight)
        if count <= 2 * wanted:
            return self
        found = self.take(np.random.default_rng(0).integers(count, size=wanted))
        return attrs.evolve(found, weight=found.weight * count / wanted)

    def core(self) -> Schedule:
        """The largest connected part, less those with very few games."""
        found = self
        for _ in range(_PRUNINGS):
            is_loose = found.games() < _FEWEST_GAMES * min(np.median(self.weight), 1)
            loose = is_loose[found.start] | is_loose[found.end]
            if not loose.any():
                break
            found = found.take(~loose)
        if not len(found.weight):
            return found
        group = found.components()
        return found.take(group[found.start] == np.bincount(group, found.games()).argmax())

    def orders(self) -> list[Ints]:
        """Orders of a connected network's entities, in each of which opponents lie close together.

        They sort the leading eigenvectors of the random walk along the links (Fiedler 1973; Shi and
        Malik 2000). A network that is well mixed has none.
        """
        games = self.games()
        present = np.flatnonzero(games)
        if len(present) < 4:
            return []
        root = np.sqrt(games[present])
        links = self.matrix()[present][:, present]
        scale = sparse.diags_array(1 / root)
        values, vectors = _leading(sparse.csr_array(scale @ (links + links.T) @ scale), root)
        return [
            present[np.argsort(vectors[:, k] / root, kind="stable")]
            for k in np.argsort(-values)[:_DIRECTIONS]
            if values[k] > _WELL_MIXED
        ]


def _leading(walk: sparse.csr_array, root: Floats) -> tuple[Floats, Floats]:
    """The largest eigenvalues and their vectors, but for the 1 that belongs to ``root``."""
    unit = root / np.linalg.norm(root)
    if len(root) <= _DENSE_UP_TO:
        values, vectors = np.linalg.eigh(walk.toarray() - np.outer(unit, unit))
        return np.asarray(values, float), np.asarray(vectors, float)

    def times(vector: Floats) -> Floats:
        return np.asarray(walk @ vector - unit * (unit @ vector))

    rest = LinearOperator(walk.shape, matvec=times, dtype=float)
    start = np.random.default_rng(0).standard_normal(len(root))
    try:
        values, vectors = eigsh(rest, 1, which="LA", v0=start, tol=0.03, maxiter=30)
        if values[0] > _WELL_MIXED:
            values, vectors = eigsh(rest, _DIRECTIONS, which="LA", v0=start, tol=3e-3, maxiter=60)
    except ArpackNoConvergence as unfinished:
        return np.asarray(unfinished.eigenvalues, float), np.asarray(unfinished.eigenvectors, float)
    return np.asarray(values, float), np.asarray(vectors, float)
