"""From games to the arrays that the solvers take."""

from __future__ import annotations

from collections import Counter

import attrs
import numpy as np
from scipy import sparse

from pairrank.arrays import Bools, Floats, Ints
from pairrank.errors import FitError
from pairrank.games import Games, Sides
from pairrank.solvers.problem import Cells, Duels, Layout, Matrix, Problem

NEWCOMERS = "newcomers"
# Whoever first plays this many months after the first game is a newcomer.
_FOUNDING_MONTHS = 12
_MOST_TYPE_PAIRS = 300_000_000


@attrs.frozen(kw_only=True)
class Structure:
    """Which parts of the likelihood are switched on."""

    advantage: bool = False
    valence: bool = False
    draws: bool = False
    by_type: bool = False
    dynamic: bool = False
    levels: bool = False

    @property
    def uses_types(self) -> bool:
        """Whether anything depends on a game's type."""
        return self.advantage or self.valence or self.draws or self.by_type


@attrs.frozen(eq=False)
class Design:
    """A problem, and what its parameters stand for.

    ``members`` is true where an entity (row) belongs to a group of ``levels`` (column). ``months``
    dates each score, in months since 1970, where scores move in time.
    """

    problem: Problem
    levels: tuple[str, ...]
    members: Bools
    months: Ints | None


def build(games: Games, structure: Structure, *, merge: bool = True) -> Design:
    """The design of these games. ``merge`` lets equal rows be summed where that pays."""
    n_entities = len(games.entities)
    n_types = len(games.types) if structure.uses_types else 1
    rows = _Rows.of(games, structure)
    if merge and not structure.dynamic:
        rows = rows.merged(n_entities, n_types)
    owner: Ints = np.arange(n_entities)
    a, b, months, gaps = rows.a, rows.b, None, None
    if structure.dynamic:
        a, b, owner, months = _by_month(games)
        gaps = np.where(np.diff(owner) == 0, np.diff(months) / 12, np.inf)
    groups = _groups(games, owner, months) if structure.levels else {}
    members = np.array(list(groups.values()), bool).reshape(len(groups), n_entities).T
    by_type = structure.by_type and n_types > 1
    if by_type and len(owner) * n_types**2 > _MOST_TYPE_PAIRS:
        raise FitError(f"{n_types:,} types are too many for scores by type. Pool the rare ones.")
    layout = Layout.of(
        len(owner),
        deviations=n_entities * n_types * by_type,
        levels=len(groups),
        advantage=n_types * structure.advantage,
        valence=n_types * structure.valence,
        draw=n_types * structure.draws,
    )
    cells = None
    if by_type or groups:
        a, b, cells = _cells(a, b, rows.type, n_types if by_type else 1, layout, owner, members)
    width = len(owner) if cells is None else len(cells.score)
    single = a.offsets is None and b.offsets is None
    problem = Problem(
        layout=layout,
        design=_matrix(a, b, width, rows, n_types * structure.advantage),
        wins=rows.wins,
        losses=rows.losses,
        draws=rows.draws,
        type=rows.type,
        n_types=n_types,
        owner=owner,
        gaps=gaps if len(owner) > n_entities else None,
        cells=cells,
        duels=Duels(a.members, b.members, ~rows.neutral, width) if single and not cells else None,
    )
    return Design(problem, tuple(groups), members, months)


@attrs.frozen(eq=False)
class _Rows:
    a: Sides
    b: Sides
    type: Ints
    neutral: Bools
    wins: Floats
    losses: Floats
    draws: Floats | None

    @classmethod
    def of(cls, games: Games, structure: Structure) -> _Rows:
        draws = games.weight * (games.outcome == 0.5) if structure.draws else None
        decided = games.weight if draws is None else games.weight - draws
        wins = decided * games.outcome
        type_ = np.array(games.type, np.int32) if structure.uses_types else _all(0, len(games))
        neutral = games.neutral if structure.advantage else np.broadcast_to(False, len(games))
        return cls(games.a, games.b, type_, neutral, wins, decided - wins, draws)

    def merged(self, n_entities: int, n_types: int) -> _Rows:
        """Sum the rows of each match-up, if a table of all match-ups is smaller than the rows."""
        shape = (2 if self.neutral.any() else 1, n_types, n_entities, n_entities)
        size = int(np.prod(shape, dtype=object))
        if size > len(self.wins) or self.a.offsets is not None or self.b.offsets is not None:
            return self
        key = self.a.members * np.intp(n_entities)
        key += self.b.members
        if size > n_entities**2:
            key += (self.neutral * n_types + self.type) * n_entities**2
        counts = [c for c in (self.wins, self.losses, self.draws) if c is not None]
        sums = np.array([np.bincount(key, count, size) for count in counts])
        used = np.flatnonzero(sums.any(axis=0))
        neutral, type_, a, b = np.array(np.unravel_index(used, shape), np.int32)
        wins, losses, *draws = np.ascontiguousarray(sums[:, used])
        return _Rows(Sides(a), Sides(b), type_, neutral > 0, wins, losses, *draws or [None])


def _all(value: int, size: int) -> Ints:
    return np.broadcast_to(np.int32(value), size)


def _matrix(a: Sides, b: Sides, width: int, rows: _Rows, n_advantages: int) -> Matrix:
    """Each row holds side a's members, minus side b's, and its type's advantage."""
    size, shape = len(a), (len(a), width + n_advantages)
    if a.offsets is None and b.offsets is None:
        per_row = 3 if n_advantages else 2
        columns, values = np.empty((size, per_row), np.int32), np.empty((size, per_row))
        columns[:, 0], columns[:, 1], values[:, 0], values[:, 1] = a.members, b.members, 1, -1
        if n_advantages:
            columns[:, 2], values[:, 2] = width + rows.type, ~rows.neutral
        starts = np.arange(0, columns.size + 1, per_row, dtype=np.int32)
        return sparse.csr_array((values.ravel(), columns.ravel(), starts), shape)
    privileged = np.flatnonzero(~rows.neutral if n_advantages else [])
    entries = np.concatenate(
        [a.per_member(1 / a.sizes), b.per_member(-1 / b.sizes), np.ones(len(privileged))]
    )
    at_row = np.concatenate([a.rows, b.rows, privileged], dtype=np.int32)
    at_column = np.concatenate([a.members, b.members, width + rows.type[privileged]])
    return sparse.csr_array((entries, (at_row, at_column)), shape)


def _renumbered(a: Sides, b: Sides, keys: Ints, n_keys: int) -> tuple[Sides, Sides, Ints, Ints]:
    """Give each distinct pair of member and row key a number: the sides, its member, its key."""
    pairs = [side.members * np.int64(n_keys) + keys[side.rows] for side in (a, b)]
    distinct, codes = np.unique(np.concatenate(pairs), return_inverse=True)
    on_a, on_b = np.split(codes.astype(np.int32), [len(a.members)])
    return Sides(on_a, a.offsets), Sides(on_b, b.offsets), *np.divmod(distinct, n_keys)


def _by_month(games: Games) -> tuple[Sides, Sides, Ints, Ints]:
    """One score for each entity and month in which it plays."""
    if undated := int(np.isnat(games.date).sum()):
        raise FitError(
            f"Scores that move in time need dates, and {undated:,} of {len(games):,} games have "
            "none. Name the column with --date, or choose another --model."
        )
    months = games.date.astype("datetime64[M]").astype(np.int64)
    first = months.min()
    a, b, owner, since = _renumbered(games.a, games.b, months - first, months.max() - first + 1)
    return a, b, owner, since + first


def _groups(games: Games, owner: Ints, months: Ints | None) -> dict[str, Bools]:
    """The groups with a mean of their own: each kind but the commonest, and the newcomers."""
    groups = {}
    if games.kinds:
        kinds = [games.kinds.get(entity, "") for entity in games.entities]
        _, *others = Counter(sorted(kinds)).most_common()
        groups = {kind: np.array(kinds, object) == kind for kind, _ in others}
    if months is not None:
        entered = months[np.flatnonzero(np.diff(owner, prepend=-1))]
        if (late := entered >= months.min() + _FOUNDING_MONTHS).any():
            groups[NEWCOMERS] = late
    return groups


def _cells(
    a: Sides, b: Sides, type_: Ints, n_types: int, layout: Layout, owner: Ints, members: Bools
) -> tuple[Sides, Sides, Cells]:
    score: Ints = np.arange(len(owner))
    cell_type = _all(0, len(owner))
    if n_types > 1:
        a, b, score, cell_type = _renumbered(a, b, type_, n_types)
    cells, advantages = np.arange(len(score)), np.arange(layout.size)[layout.advantage]
    in_group, group = np.nonzero(members[owner[score]])
    entries = [
        (cells, score),
        (in_group, layout.levels.start + group),
        (len(cells) + np.arange(len(advantages)), advantages),
    ]
    if n_types > 1:
        entries.append((cells, layout.deviations.start + owner[score] * n_types + cell_type))
    rows, columns = np.concatenate(entries, axis=1)
    shape = (len(cells) + len(advantages), layout.linear.stop)
    expand = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape)
    return a, b, Cells(expand, score, cell_type)
