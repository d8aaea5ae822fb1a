"""Which rows share their luck: the pairs of one contest, and the votes on one question.

Pairs repeat one result, and are fitted as one game. Votes are fitted as they are, and only their
errors allow for the question. In the working model of `sandwich`, two votes' errors have the
correlation rho * (Z Z')[i, j]. That is rho for the same pair, and rho / 2 if they share one entity.
It is estimated by the method of moments from residuals r, over the pairs of votes i != j:

    rho = sum of (Z Z')[i, j] r[i] r[j]  /  sum of (Z Z')[i, j]^2 Var(r)
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import lsmr

from pairrank.base.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.sandwich import Clusters
from pairrank.terms.base import Seats
from pairrank.terms.scores import Scores

# Shrinks the rough scores behind the residuals about as a prior of width 1 would.
_DAMPING = 2.0
# Attributes that may say which question a vote was on. The votes' agreement shows if they do.
_QUESTION = re.compile(
    r"(?i)id|(?:pair|question|prompt|query|task|item|instruction|example|battle)[ _-]?(?:id)?"
)


def are_pairs(games: Games) -> bool:
    """Whether the rows that share an id are the pairs of one contest, which has one result."""
    contest = games.contest
    if games.ordered or games.n_contests == len(games):
        return False
    if not (games.outcome == games.outcome[games.first_rows][contest]).all():
        return False
    if not games.neutral.all():
        return True
    # Winners listed first also agree throughout, but change sides or never meet again.
    seats = Seats.of(games)
    run = _runs(seats, contest)
    sizes = np.bincount(run)
    keeps_sides = (np.abs(np.bincount(run, np.sign(seats.share))) == sizes).all()
    repeats = np.bincount(contest[seats.row], sizes[run] > 1) > 0
    return bool(keeps_sides and repeats[np.bincount(contest) > 1].all())


def vote_clusters(games: Games, row: Ints | None, row_weight: Floats) -> Clusters | None:
    """``row`` is each game's row of the design, or ``None`` if games were pooled.

    Without shared ids, a cluster is the votes between the same sides that share a value in a
    column such as ``prompt``, if they agree more than other votes do.
    """
    if row is None:
        return None

    def clusters(index: Ints) -> Clusters:
        share = games.weight / np.maximum(row_weight[row], 1e-300)
        return Clusters(index, row, share, *_working_model(games, index))

    if games.n_contests < len(games):
        return clusters(games.contest)
    found = [one for one in map(clusters, _repeats(games)) if one.correlation > 0]
    return max(found, key=lambda one: one.design_effect, default=None)


def _repeats(games: Games) -> Iterator[Ints]:
    """For each column that may name the question, a number for each question and pair of sides."""
    for name in filter(_QUESTION.fullmatch, games.attributes):
        question, values = pd.factorize(games.attributes[name])
        if len(values) == len(games):
            continue
        is_blank = (question < 0) | (games.attributes[name] == "")
        question = np.where(is_blank, len(values) + np.arange(len(games)), question)
        sides = np.sort([side.mean(np.sqrt(side.members + 0.5)) for side in (games.a, games.b)], 0)
        keys = pd.DataFrame(np.column_stack([question, *sides]))
        cluster = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
        if cluster.max() + 1 < len(games):
            yield cluster


def _runs(seats: Seats, cluster: Ints) -> Ints:
    """Numbers each entity's rows in each cluster."""
    return pd.factorize(cluster[seats.row] * np.int64(len(seats.games.entities)) + seats.entity)[0]


def _working_model(games: Games, cluster: Ints) -> tuple[Matrix, float, float]:
    """Z, rho, and the mean design effect (Kish 1965)."""
    seats = Seats.of(games)
    run = _runs(seats, cluster)
    copies = np.maximum(games.weight, 1)
    votes = copies[seats.row]
    loading = np.sign(seats.share) * np.sqrt(votes * np.abs(seats.share) / 2)
    merits = sparse.csr_array((loading, (seats.row, run)))
    # For each run: its own length, and its overlap with other votes, in that unit.
    length = np.bincount(run, loading**2)
    overlap = np.maximum((merits.T @ merits).power(2).sum(axis=1) / length - 1, 0)
    # An entity's residuals add up to about zero, which takes this share from a run's variance.
    leverage = np.bincount(
        run, votes / (np.bincount(seats.entity, votes)[seats.entity] + _DAMPING**2)
    )
    residual = _residuals(games, copies)
    if_independent = (1 - leverage) * (merits.power(2).T @ residual**2)
    totals = merits.T @ (np.sqrt(copies) * residual)
    excess = (totals**2 - if_independent)[np.bincount(run, votes) > 1].sum()
    correlation = float(np.clip(excess / max(overlap @ if_independent, 1e-12), 0, 1))
    # The lesser of a vote's runs: a baseline that everyone meets moves all their scores alike.
    least = np.full(len(games), np.inf)
    np.minimum.at(least, seats.row, overlap[run])
    return merits, correlation, 1 + correlation * float(np.average(least, weights=copies))


def _residuals(games: Games, copies: Floats) -> Floats:
    """The outcomes less a rough forecast, so that skill is not taken for shared luck."""
    sided = ~games.neutral
    matrix = Scores().columns(games).matrix(len(games))
    surprise = games.outcome - 0.5
    if sided.any():
        surprise = surprise - sided * np.average(surprise, weights=sided * copies)
    root = np.sqrt(copies)
    scores = lsmr(matrix * root[:, None], surprise * root, _DAMPING, 1e-8, 1e-8)[0]
    return np.asarray(surprise - matrix @ scores)
