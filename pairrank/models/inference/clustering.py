"""Rows that share a contest or a series share its luck, and say less than independent games."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd
from scipy.sparse.linalg import lsmr

from pairrank.base.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.solvers.covariance import Clusters
from pairrank.terms.base import Seats
from pairrank.terms.scores import Scores

# Shrinks the rough scores behind the residuals about as a prior of width 1 would.
_DAMPING = 2.0
# Attributes that may say which question a vote was on. The votes' agreement shows if they do.
_QUESTION = re.compile(
    r"(?i)id|(?:pair|question|prompt|query|task|item|instruction|example|battle)[ _-]?(?:id)?"
)


def correlated_rows(games: Games) -> Clusters | None:
    """How alike the rows of a contest are: 1 for its pairs, less for votes on one question."""
    if games.ordered:
        return None
    if games.n_contests == len(games):
        return _repeated_votes(games)
    seats, contest = Seats.of(games), games.contest
    run = _runs(seats, contest)
    sizes, side = np.bincount(run), np.sign(seats.share)
    if (games.outcome == games.outcome[games.first_rows][contest]).all():
        # Winners listed first also agree throughout, but change sides or never meet again.
        keeps_sides = (np.abs(np.bincount(run, side)) == sizes).all()
        repeats = np.bincount(contest[seats.row], sizes[run] > 1) > 0
        if not games.neutral.all() or (keeps_sides and repeats[np.bincount(contest) > 1].all()):
            return Clusters(contest, np.ones(len(games)), np.bincount(contest)[contest], 1.0)
    return _correlated(seats, contest)


def _repeated_votes(games: Games) -> Clusters | None:
    """Without shared ids, the votes on one question between the same sides are a contest."""
    found = []
    for name in filter(_QUESTION.fullmatch, games.attributes):
        question, values = pd.factorize(games.attributes[name])
        if len(values) == len(games):
            continue
        is_blank = (question < 0) | (games.attributes[name] == "")
        question = np.where(is_blank, len(values) + np.arange(len(games)), question)
        sides = np.sort([side.mean(np.sqrt(side.members + 0.5)) for side in (games.a, games.b)], 0)
        keys = pd.DataFrame(np.column_stack([question, *sides]))
        contest = keys.groupby(list(keys), sort=False).ngroup().to_numpy()
        if contest.max() + 1 < len(games) and (clusters := _correlated(Seats.of(games), contest)):
            found.append(clusters)
    return max(found, key=lambda clusters: clusters.design_effect.mean(), default=None)


def _runs(seats: Seats, contest: Ints) -> Ints:
    """Numbers each entity's rows in each contest."""
    return pd.factorize(contest[seats.row] * np.int64(len(seats.games.entities)) + seats.entity)[0]


def _correlated(seats: Seats, contest: Ints) -> Clusters | None:
    games, run = seats.games, _runs(seats, contest)
    sizes = np.bincount(run)
    residual = np.sign(seats.share) * _residuals(games)[seats.row]
    sums, squares = np.bincount(run, residual), np.bincount(run, residual**2)
    correlation = (sums**2 - squares).sum() / max(((sizes - 1) * squares).sum(), 1e-12)
    if correlation <= 0:
        return None
    size = np.zeros(len(games), int)
    np.maximum.at(size, seats.row, sizes[run])
    a, b = (side.mean(side.members.astype(float)) for side in (games.a, games.b))
    sign = np.where(a > b, -1.0, 1.0)
    return Clusters(contest, sign, size, min(float(correlation), 0.999))


def _residuals(games: Games) -> Floats:
    """The outcomes less a rough forecast, so that skill is not taken for shared luck."""
    sided, matrix = ~games.neutral, Scores().columns(games).matrix(len(games))
    surprise = games.outcome - 0.5
    if sided.any():
        surprise = surprise - sided * surprise[sided].mean()
    return np.asarray(surprise - matrix @ lsmr(matrix, surprise, _DAMPING, 1e-8, 1e-8)[0])
