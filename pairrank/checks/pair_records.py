"""Each pair's record, beside what the best single order would expect of it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg
from scipy.special import expit, logit

from pairrank.base.arrays import Floats, Ints
from pairrank.checks.expected import Expected
from pairrank.games import TEAM_SEPARATOR, Games
from pairrank.games.clusters import joined, numbered, series_of, side_numbers

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

# Votes between the same two on one question are no independent games.
_QUESTION = re.compile(
    r"(?i)id|(?:pair|question|prompt|query|task|item|instruction|example|battle)[ _-]?(?:id)?"
)
_FEWEST_QUESTIONS = 10
# The correction to the fit's scores has a normal prior of this precision.
_PRECISION = 0.5
_NEWTON_STEPS = 3
_LONGEST_STEP = 2.0
_MOST_ITERATIONS = 40
# The curve from scores to chances is bent only if this many more pairs than sides can show how.
_SPARE_PAIRS = 10


@attrs.frozen(eq=False, kw_only=True)
class PairRecords:
    """For each pair of sides, ``first`` and ``second``, sums over its games from the first's view.

    A *cell* is the games of one pair in one contest, series or question. Cells are independent,
    and the games in one are taken to be as alike as they can be. The arrays that begin with
    ``cell`` have an entry for each: its pair, its size, its residual, and that residual's variance
    and third moment. ``row`` is one game of each pair.
    """

    games: Games
    first: Ints
    second: Ints
    row: Ints
    played: Floats
    won: Floats
    expected: Floats
    cell_pair: Ints
    cell_size: Floats
    cell_residual: Floats
    cell_variance: Floats
    cell_third: Floats

    @classmethod
    def of(cls, fit: Fit, games: Games, *, reordered: bool) -> PairRecords:
        """If ``reordered``, what another order or a bent curve would explain is expected too."""
        a, b = (side.astype(np.intp) for side in side_numbers(games))
        first = np.minimum(a, b)
        second = np.maximum(a, b)
        pair = numbered(first, second)
        row = np.unique(pair, return_index=True)[1]
        found = Expected.quietly(fit, games)
        share = np.where(a < b, games.outcome, 1 - games.outcome)
        p = np.where(a < b, found.p, 1 - found.p)
        without_draws = found.variance / (p * (1 - p))
        if reordered:
            p = _best_order(p, share, pair, first[row], second[row])
        sd = np.sqrt(without_draws * p * (1 - p))
        cell = _cells(games, pair)
        cell_sd = np.bincount(cell, sd).astype(float)
        return cls(
            games=games,
            first=first[row],
            second=second[row],
            row=row,
            played=np.bincount(pair).astype(float),
            won=np.bincount(pair, share).astype(float),
            expected=np.bincount(pair, p).astype(float),
            cell_pair=pair[np.unique(cell, return_index=True)[1]],
            cell_size=np.bincount(cell).astype(float),
            cell_residual=np.bincount(cell, share - p).astype(float),
            cell_variance=cell_sd**2,
            cell_third=cell_sd**2 * np.bincount(cell, 1 - 2 * p),
        )

    @property
    def residual(self) -> Floats:
        """The wins beyond those expected."""
        return self.won - self.expected

    @property
    def variance(self) -> Floats:
        """Of the residual, if the order is right."""
        return self.summed(self.cell_variance)

    def summed(self, by_cell: Floats) -> Floats:
        """Each pair's sum over its cells."""
        return np.bincount(self.cell_pair, by_cell).astype(float)

    def names(self, pair: int) -> tuple[str, str]:
        """The first side and the second."""
        games = self.games
        row = self.row[pair : pair + 1]
        a, b = (
            TEAM_SEPARATOR.join(games.entities[k] for k in side.take(row).members)
            for side in (games.a, games.b)
        )
        return (a, b) if side_numbers(games)[0][row[0]] == self.first[pair] else (b, a)

    def in_words(self, pair: int) -> str:
        """A pair's record, from the view of the side that did better than expected."""
        first, second = self.names(pair)
        played = self.played[pair]
        won = self.won[pair]
        expected = self.expected[pair]
        if won < expected:
            first, second = second, first
            won = played - won
            expected = played - expected
        return (
            f"{first} won {won:,.1f}".removesuffix(".0")
            + f" of {played:,.0f} against {second}, where the ranking expects {expected:,.0f}"
        )


def _cells(games: Games, pair: Ints) -> Ints:
    cell = numbered(pair, series_of(games)[games.contest])
    for name in filter(_QUESTION.fullmatch, games.attributes):
        values = pd.Series(games.attributes[name])
        question, distinct = pd.factorize(values.mask(values == ""))
        if _FEWEST_QUESTIONS <= len(distinct) < len(games):
            question = np.where(question < 0, -1 - np.arange(len(games)), question)
            cell = joined(cell, numbered(pair, question))
    return cell


def _best_order(p: Floats, share: Floats, pair: Ints, first: Ints, second: Ints) -> Floats:
    """The chances after a logistic regression on the sides and on odd functions of z = logit p.

    Shrunken or noisy scores, and a curve of another shape, leave residuals that are no cycles.
    This takes them out, as HodgeRank takes out the gradient (Jiang, Lim, Yao and Ye 2011).
    """
    z = logit(p)
    pairs = np.arange(len(first))
    ends = (np.tile(pairs, 2), np.append(first, second))
    design = sparse.csr_array((np.repeat([1.0, -1.0], len(pairs)), ends))
    if len(pairs) >= len(np.unique(ends[1])) + _SPARE_PAIRS:
        typical = np.bincount(pair, z) / np.bincount(pair)
        shapes = np.column_stack([typical, np.tanh(typical / 2), np.tanh(typical / 4)])
        design = sparse.csr_array(sparse.hstack([design, sparse.csr_array(shapes * [0.5, 2, 2])]))
    coefficients = np.zeros(design.shape[1])
    for _ in range(_NEWTON_STEPS):
        gradient = design.T @ np.bincount(pair, share - p) - _PRECISION * coefficients
        step = _newton_step(design, np.bincount(pair, p * (1 - p)).astype(float), gradient)
        coefficients += step * min(1, _LONGEST_STEP / max(np.abs(design @ step).max(), 1e-12))
        p = expit(z + (design @ coefficients)[pair]).clip(1e-9, 1 - 1e-9)
    return p


def _newton_step(design: sparse.csr_array, information: Floats, gradient: Floats) -> Floats:
    """Solve (X' W X + precision I) step = gradient, roughly."""
    shape = (len(gradient),) * 2
    turned = design.T.tocsr()

    def curved(step: Floats) -> Floats:
        return np.asarray(turned @ (information * (design @ step)) + _PRECISION * step)

    diagonal = sparse.diags_array(1 / (turned.power(2) @ information + _PRECISION))
    hessian = LinearOperator(shape, matvec=curved, dtype=float)
    return np.asarray(cg(hessian, gradient, rtol=1e-3, maxiter=_MOST_ITERATIONS, M=diagonal)[0])
