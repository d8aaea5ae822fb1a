"""Forecasts of games, from a fit's posterior."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd
from scipy import sparse

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.likelihoods.quadrature import average
from pairrank.models.posterior.keyed import one_of_each_type
from pairrank.models.results.matching import matched
from pairrank.solvers.blocks import Matrix
from pairrank.terms.base import Seats

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def over_types(fit: Fit, games: Games, function: Callable[[Games], Floats]) -> Floats:
    """A function of matched games, whose last axis is the games.

    A game of an unseen type gets the average over the known types, weighted by their games.
    """
    own, untyped = matched(fit, games)
    found = function(own)
    if untyped.any() and len(fit.types) > 1:
        rows = attrs.evolve(own.take(untyped), types=fit.types)
        found[..., untyped] = sum(
            share * function(attrs.evolve(rows, type=np.full(len(rows), place, np.int32)))
            for place, share in enumerate(fit.type_games / fit.type_games.sum())
        )
    return found


def log_odds(fit: Fit, games: Games) -> tuple[Floats, Floats]:
    """The mean and variance of z, for matched games."""
    mean, variance = np.sum([*fit.posterior.contributions(games).values()], axis=0)
    return mean, variance


def chances(fit: Fit, games: Games) -> Floats:
    """Two rows: the chance that side a wins, and that of a draw."""
    return over_types(fit, games, lambda own: fit.posterior.chances(own, *log_odds(fit, own)))


def expected_margin(fit: Fit, games: Games) -> Floats:
    """The array behind `Fit.predict_margin`."""
    likelihood = fit.posterior.likelihood
    if not likelihood.has_margins:
        raise SettingError("This fit has no margins. They need points, and --model dynamic.")

    def margin(own: Games) -> Floats:
        values = fit.posterior.values_in(own)
        mean, variance = log_odds(fit, own)
        return average(lambda z: likelihood.margin(z, values), mean, np.maximum(variance, 0))

    return over_types(fit, games, margin)


def explain(fit: Fit, games: Games) -> pd.DataFrame:
    """The table behind `Fit.explain`."""

    def means(own: Games) -> Floats:
        return np.array([mean for mean, _ in fit.posterior.contributions(own).values()])

    names = [fitted.term.name for fitted in fit.posterior.terms]
    return pd.DataFrame(over_types(fit, games, means).T, columns=names)


def plausible_range(fit: Fit, games: Games) -> pd.DataFrame:
    """The table behind `Fit.predict_range`."""

    def ends(own: Games) -> Floats:
        mean = log_odds(fit, own)[0]
        sd = np.sqrt(_error_variance(fit, own))
        scatter = fit.posterior.scatter(own)
        found = [fit.posterior.chances(own, mean + end * sd, scatter) for end in (-Z_95, Z_95)]
        return np.sort([win + draw / 2 for win, draw in found], axis=0)

    low, high = over_types(fit, games, ends)
    return pd.DataFrame({"low": low, "high": high})


def against_average(fit: Fit, lead: Floats, variance: Floats | None, type_: int | None) -> Floats:
    """The chance that such a lead wins a neutral game that is not drawn, in a type or in any.

    Without a ``variance``, the lead is taken for the whole of a known z.
    """

    def decisive(z: Floats) -> Floats:
        win, draw = chances_at(z)
        return np.asarray(win / (1 - draw))

    chances_at = link(fit, type_)
    if variance is None:
        return decisive(lead)
    games = one_of_each_type(fit.types, neutral=np.ones(len(fit.types), bool))
    scatter = np.average(context_scatter(fit, games), weights=fit.type_games)
    return average(decisive, lead, variance + scatter)


def link(fit: Fit, type_: int | None) -> Callable[[Floats], Floats]:
    """From z to the chances of a win and of a draw, in a type or at the types' mean values."""
    games = one_of_each_type(fit.types, neutral=np.ones(len(fit.types), bool))
    values = {
        name: np.average(column, weights=fit.type_games) if type_ is None else column[type_]
        for name, column in fit.posterior.values_in(games).items()
    }
    return lambda z: fit.posterior.likelihood.chances(
        z, {name: np.broadcast_to(value, z.shape) for name, value in values.items()}
    )


def context_scatter(fit: Fit, games: Games) -> Floats:
    """The variance of z, the scores aside, that is due to what these games leave unsaid."""
    others = [f.scatter(games) for f in fit.posterior.context]
    return np.asarray(sum(others, np.zeros(len(games))))


def _error_variance(fit: Fit, games: Games) -> Floats:
    """Of z. The standard errors know of ties between entities that forecasts' variances do not."""
    seats = Seats.of(games)
    place = pd.Index(fit.entities).get_indexer(pd.Index(games.entities))[seats.entity]
    shares: Matrix = sparse.csr_array(
        (seats.share * (place >= 0), (seats.row, place.clip(0))), (len(games), len(fit.entities))
    )
    scores, independent = np.empty((2, len(games)))
    by_type = fit.errors.type_covariance is not None
    for column in np.unique(games.type).tolist() if by_type else [None]:
        rows = np.flatnonzero(games.type == column) if by_type else slice(None)
        variance = fit.beliefs(None if column is None else fit.types[column])[1]
        scores[rows] = fit.errors.in_type(column).of_sums(shares[rows])
        independent[rows] = shares[rows].power(2) @ variance
    context, entities = reducible_variance(fit, games)
    # Forecasts' variances also hold what the errors do not: drift, types and unseen entities. But
    # they overstate a score in a type, and a steady team's by up to its size. There, only that
    # excess is added.
    excess = np.maximum(entities - independent, 0)
    if by_type:
        return np.asarray(context + scores + excess)
    size = np.maximum(games.a.sizes, games.b.sizes)
    return np.asarray(context + np.maximum(entities / size, scores + excess * (size > 1)))


def reducible_variance(fit: Fit, games: Games) -> Floats:
    """Two rows: the variance of z that more games would remove, in context and in scores."""
    errors = fit.errors
    parts = np.zeros((2, len(games)))
    for fitted in fit.posterior.terms:
        term = fitted.term
        known = fitted.coefficients
        if known.variance is None and not term.in_score:
            se = errors.effects.get(term.name, np.nan_to_num(errors.advantage))
            variance = se**2 if se.shape == known.mean.shape else None
            fitted = attrs.evolve(fitted, coefficients=attrs.evolve(known, variance=variance))
        reducible = fitted.forecast(games)[1] - fitted.scatter(games)
        parts[int(term.in_score)] += np.maximum(reducible, 0)
    return parts


def with_average_entities(fit: Fit, games: Games) -> tuple[Floats, Floats]:
    """The arrays behind `Fit.predict_average`."""
    own, _ = matched(fit, games)
    # What ties an entity to its opponents would not pass to another in its place.
    bare = attrs.evolve(own, mentions=None)
    parts = []
    for fitted in fit.posterior.terms:
        is_tie = fitted.term.knows_names and not fitted.term.in_score
        parts.append(fitted.forecast(bare if is_tie else own))
    seats = Seats.of(own)
    mean, variance = np.sum(parts, axis=0)
    strength, strength_variance = fit.posterior.strength(seats)
    kinds = np.array([fit.kinds.get(name, "") for name in fit.entities], object)
    kind = np.array([own.kinds.get(name, "") for name in own.entities], object)[seats.entity]
    usual, usual_variance = np.zeros((2, len(seats)))
    for name in set(kind):
        alike = kinds == name if name in kinds else np.ones(len(kinds), bool)
        score = fit.estimates.score[alike]
        usual[kind == name] = score.mean()
        usual_variance[kind == name] = score.var() + fit.estimates.variance[alike].mean()
    win, draw = fit.posterior.chances(
        own.take(seats.row),
        mean[seats.row] + seats.share * (usual - strength),
        variance[seats.row] + seats.share**2 * (usual_variance - strength_variance),
    )
    for_a, for_b = np.split(win + draw / 2, [len(own.a.members)])
    return for_a, for_b
