"""Adding a few games to the scores of a fit, by assumed-density filtering (Opper 1998).

The scores s are taken as normal, N(m, C), and all else in the model as known. A game sees
z = h's + rest, with variance v = h'Ch. If its likelihood turns that into a mean greater by d and a
variance w, then

    m <- m + Ch d / v        C <- C - Ch h'C (v - w) / v^2
"""

from __future__ import annotations

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.games import Games
from pairrank.likelihoods.base import observations
from pairrank.models.posterior.keyed import FittedTerm, Posterior, summed
from pairrank.terms.base import Seats

# Where a game's z is looked at, in standard deviations.
_GRID = np.linspace(-6, 6, 1201)
# One over the curvature of the logistic prior at its mode.
_LOGISTIC_VARIANCE = 2.0


def own_scores(posterior: Posterior, entities: tuple[str, ...]) -> FittedTerm | None:
    """The term with one coefficient for each entity, if the model has such a term."""
    own = (fitted for fitted in posterior.terms if tuple(fitted.coefficients.keys) == entities)
    return next(own, None)


def incremented(
    posterior: Posterior, own: FittedTerm, covariance: Floats, games: Games, place: Ints
) -> tuple[Posterior, Floats]:
    """The posterior after the games, and the covariance of the scores about their average.

    The games list every entity. Those of ``own`` and ``covariance`` are at ``place`` among them.
    """
    size = len(games.entities)
    known = own.coefficients
    keys = pd.Index(games.entities, dtype=object)
    own_prior = own.term.prior(keys)
    prior = np.broadcast_to(own_prior.variance(known.widths), size)
    prior = np.where(own_prior.logistic, _LOGISTIC_VARIANCE, prior)
    inflation = 1.0
    set_aside = np.zeros((size, size))
    if known.variance is not None and "valence" in posterior.values:
        stretch = _doubt_of_scale(covariance, known.mean - known.mean.mean())
        set_aside[np.ix_(place, place)] = stretch
        inflation = max(np.median(np.diag(covariance - stretch) / known.variance), 1.0)
        covariance = (covariance - stretch) / inflation
    # Only the prior says where the average of the known scores lies.
    joint = np.diag(prior)
    joint[np.ix_(place, place)] = covariance + prior.mean() / len(place)
    change, joint = _filtered(posterior, joint, games, at_mode=known.variance is None)
    centred = joint - joint.mean(axis=0) - joint.mean(axis=1)[:, None] + joint.mean()

    variance = None
    if known.variance is not None:
        variance = np.diag(centred).copy()
        variance[place] *= known.variance / np.diag(covariance)
    mean = own.term.look_up(keys, known)[0] + change
    moved = attrs.evolve(
        own, coefficients=attrs.evolve(known, keys=keys, mean=mean, variance=variance)
    )
    terms = [moved if fitted is own else fitted for fitted in posterior.terms]
    return attrs.evolve(posterior, terms=terms), inflation * centred + set_aside


def _doubt_of_scale(covariance: Floats, leads: Floats) -> Floats:
    """The covariance that stretches all leads together, beyond that of a usual direction.

    Errors allow for luck that the fit does not assume, by this and by a common factor. Left in,
    that would let a game move the scores further than a refit does.
    """
    direction = leads / max(float(np.linalg.norm(leads)), 1e-12)
    along = covariance @ direction
    variance = max(float(direction @ along), 1e-12)
    share = max(1 - np.median(np.diag(covariance)) / variance, 0)
    return np.asarray(share * np.outer(along, along) / variance)


def _filtered(
    posterior: Posterior, covariance: Floats, games: Games, *, at_mode: bool
) -> tuple[Floats, Floats]:
    """How far the games move each score, and the covariance after them."""
    seats = Seats.of(games)
    expected = summed(posterior.contributions(games).values(), len(games))[0]
    observed = observations(posterior.likelihood, games)
    values = posterior.values_in(games)
    change = np.zeros(len(covariance))
    for row, weight in enumerate(games.weight):
        h = np.bincount(seats.entity, seats.share * (seats.row == row), len(change))
        gain = covariance @ h
        v = h @ gain
        steps = np.sqrt(v) * _GRID
        seen, given = (
            {name: np.full(len(steps), column[row]) for name, column in columns.items()}
            for columns in (observed, values)
        )
        z = expected[row] + h @ change + steps
        log_tilted = weight * posterior.likelihood.log_density(z, seen, given) - _GRID**2 / 2
        d, w = (_mode if at_mode else _moments)(steps, log_tilted)
        change += gain * d / v
        covariance = covariance - np.outer(gain, gain) * (v - w) / v**2
    return change, covariance


def _moments(steps: Floats, log_density: Floats) -> tuple[float, float]:
    density = np.exp(log_density - log_density.max())
    mean = np.average(steps, weights=density)
    return mean, np.average((steps - mean) ** 2, weights=density)


def _mode(steps: Floats, log_density: Floats) -> tuple[float, float]:
    """Laplace's approximation, for a fit that is itself a mode."""
    top = 1 + log_density[1:-1].argmax()
    curvature = -np.diff(log_density, 2)[top - 1] / (steps[1] - steps[0]) ** 2
    return steps[top], 1 / curvature
