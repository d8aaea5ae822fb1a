"""The covariance of a fit whose rows are independent only from one cluster to the next.

    V = H^-1 (P + X' W^(1/2) C W^(1/2) X) H^-1                           (Liang and Zeger 1986)

H is the curvature, P the prior's part of it, X the design and W the rows' information. C stands for
the correlation of the rows' errors, and is ``shared @ shared.T + diag(own)``.

The pairs of one contest have one result, so C is 1 between any two of them.

For votes, the usual C within a cluster is r r', for the Pearson residuals r. But residuals
understate a cluster's error by its leverage h, and few clusters give a noisy sum. So a share
s = min(2 h, 1) comes from a working model instead, much as in Morel, Bokossa and Neerchal (2003):

    C = (1 - s^2) r r' + s Var(r) ((1 - correlation) I + correlation Z Z')

Z has a column for each entity in each cluster: its merit on that question. With G equal clusters,
this widens intervals about as Student's t on G - 1 degrees of freedom would.
"""

from __future__ import annotations

import attrs
import numpy as np
import pandas as pd
from scipy import linalg, sparse

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.solvers.blocks import Matrix
from pairrank.solvers.covariance import (
    BATCH,
    Covariance,
    is_dense,
    prior_noise,
    random_signs,
    solve,
)
from pairrank.solvers.design import one_per_row
from pairrank.solvers.hessian import Expansion

# A sampled standard error is off by 1 / sqrt(2 n) of itself.
_SAMPLES = 256
_SAMPLES_IF_LARGE = 96
_MANY_UNKNOWNS = 50_000


@attrs.frozen(eq=False)
class Clusters:
    """Each game's cluster, its ``row`` of the design, and its ``share`` of that row's weight.

    ``merits`` is Z, in which a row's squares add up to the votes that it stands for. It takes
    ``design_effect`` of the usual games to say what an independent one would.
    """

    index: Ints
    row: Ints
    share: Floats
    merits: Matrix
    correlation: float
    design_effect: float


def of_pairs(expansion: Expansion, held: Bools, contest: Ints) -> Covariance:
    """Where all the rows of a contest have one result."""
    shared = one_per_row(np.ones(len(contest)), contest, contest.max() + 1)
    return _sandwich(expansion, held, shared, np.zeros(len(contest)))


def of_votes(expansion: Expansion, held: Bools, clusters: Clusters, gradient: Floats) -> Covariance:
    """From the gradient in z of each row's log likelihood."""
    is_alone = np.bincount(clusters.index)[clusters.index] == 1
    modelled = np.where(is_alone, 1.0, np.minimum(2 * _leverage(expansion, clusters), 1))
    pearson = (gradient / _root_information(expansion))[clusters.row]
    residuals = clusters.share * np.sqrt(1 - modelled**2) * pearson
    observed = one_per_row(residuals, clusters.index, clusters.index.max() + 1)
    # Ties vary less than the wins and losses that the likelihood expects.
    squares = gradient**2 / np.maximum(expansion.problem.weight, 1e-300)
    dispersion = min(squares.sum() / (_root_information(expansion) ** 2).sum(), 1.0)
    working = clusters.share * modelled * np.where(is_alone, 1.0, dispersion)
    expected = clusters.merits * np.sqrt(working * clusters.correlation)[:, None]
    to_rows = one_per_row(np.ones(len(modelled)), clusters.row, len(gradient)).T
    own = to_rows @ (working * (1 - clusters.correlation))
    return _sandwich(expansion, held, to_rows @ sparse.hstack([observed, expected]), own)


def _leverage(expansion: Expansion, clusters: Clusters) -> Floats:
    """For each game, its cluster's share of the precision of each of its coefficients, summed."""
    entries = expansion.problem.design.matrix[clusters.row].tocoo()
    information = clusters.share * _root_information(expansion)[clusters.row] ** 2
    parts = information[entries.row] * entries.data**2 * expansion.chains.variance[entries.col]
    cell = pd.factorize(clusters.index[entries.row] * np.int64(entries.shape[1]) + entries.col)[0]
    return np.bincount(entries.row, np.bincount(cell, parts)[cell], len(information)).astype(float)


def _sandwich(expansion: Expansion, held: Bools, shared: Matrix, own: Floats) -> Covariance:
    rows = _gradient_root(expansion)
    if not is_dense(expansion):
        noise = _noise(expansion, rows, shared, own)
        return Covariance(expansion, held, solve(expansion, noise, held))
    moving = np.flatnonzero(~held)
    rows = rows[:, moving]
    curvature = expansion.dense()[np.ix_(moving, moving)]
    totals = shared.T @ rows
    middle = curvature + (totals.T @ totals - rows.T @ (rows * (1 - own)[:, None])).toarray()
    values, vectors = linalg.eigh(middle)
    root = vectors * np.sqrt(np.maximum(values, 0))
    factor = np.zeros((len(held), len(moving)))
    factor[moving] = linalg.cho_solve(linalg.cho_factor(curvature, lower=True), root)
    return Covariance(expansion, held, factor)


def _noise(expansion: Expansion, rows: Matrix, shared: Matrix, own: Floats) -> Floats:
    """Columns whose product with their transpose estimates the middle of the sandwich."""
    random = np.random.default_rng(0)
    count = _SAMPLES if len(expansion.gradient) < _MANY_UNKNOWNS else _SAMPLES_IF_LARGE
    noise = prior_noise(expansion, random, count)
    for start in range(0, count, BATCH):
        errors = shared @ random_signs(random, shared.shape[1], BATCH)
        errors += np.sqrt(own)[:, None] * random_signs(random, len(own), BATCH)
        noise[:, start : start + BATCH] += rows.T @ errors
    return np.asarray(noise / np.sqrt(count))


def _root_information(expansion: Expansion) -> Floats:
    return np.asarray(np.sqrt(np.maximum(expansion.row_information.astype(float), 1e-200)))


def _gradient_root(expansion: Expansion) -> Matrix:
    """What one unit of noise in each row adds to the gradient: sqrt(w) x, then the values' part."""
    problem = expansion.problem
    root = _root_information(expansion)
    parts = [problem.design.matrix * root[:, None]]
    # A fit that holds the likelihood's values has not kept their part.
    crosses = expansion.cross if len(expansion.cross) else np.zeros((len(problem.parameters), 1))
    for parameter, cross in zip(problem.parameters, crosses, strict=True):
        place = problem.observed[parameter.by].astype(np.int32)
        parts.append(one_per_row(cross / root, place, len(parameter.keys)))
    return sparse.hstack(parts, format="csr")
