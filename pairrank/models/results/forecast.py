"""Forecasts of games, from a fit's posterior."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import SettingError
from pairrank.base.intervals import Z_95
from pairrank.games import Games
from pairrank.likelihoods.margins import Margins
from pairrank.likelihoods.quadrature import average
from pairrank.models.posterior.keyed import bare_games
from pairrank.models.results.matching import matched
from pairrank.terms.base import EntityTerm, Seats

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
    if not isinstance(likelihood := fit.posterior.likelihood, Margins):
        raise SettingError("This fit has no margins. They need points, and --model dynamic.")

    def margin(own: Games) -> Floats:
        values, (mean, variance) = fit.posterior.values_in(own), log_odds(fit, own)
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
        mean, sd = log_odds(fit, own)[0], np.sqrt(_error_variance(fit, own))
        scatter = fit.posterior.scatter(own)
        found = [fit.posterior.chances(own, mean + end * sd, scatter) for end in (-Z_95, Z_95)]
        return np.sort([win + draw / 2 for win, draw in found], axis=0)

    low, high = over_types(fit, games, ends)
    return pd.DataFrame({"low": low, "high": high})


def scatter_by_type(fit: Fit, *, neutral: bool) -> Floats:
    """How much z varies from game to game, the scores aside, where only the type is known."""
    types, zeros = np.arange(len(fit.types)), np.zeros(len(fit.types), int)
    setting = np.full(len(types), neutral)
    games = bare_games(["", " "], zeros, zeros + 1, fit.types, types, neutral=setting)
    return context_scatter(fit, games)


def context_scatter(fit: Fit, games: Games) -> Floats:
    """The variance of z, the scores aside, that is due to what these games leave unsaid."""
    others = [f.scatter(games) for f in fit.posterior.terms if not isinstance(f.term, EntityTerm)]
    return np.asarray(sum(others, np.zeros(len(games))))


def _error_variance(fit: Fit, games: Games) -> Floats:
    """Of z. The standard errors know of ties between entities that forecasts' variances do not."""
    errors, seats = fit.errors, Seats.of(games)
    place = pd.Index(fit.entities).get_indexer(pd.Index(games.entities))[seats.entity]
    own = np.where(place >= 0, errors.score[place] ** 2, 0)
    scores = np.bincount(seats.row, seats.share**2 * own, len(games)).astype(float)
    if len(seats) == 2 * len(games):
        a, b = np.split(place, 2)
        scores -= 2 * errors.between(a, b) * ((a >= 0) & (b >= 0))
    context, entities = doubts(fit, games)
    return np.asarray(context + np.maximum(entities, scores))


def doubts(fit: Fit, games: Games) -> Floats:
    """Two rows: the variance of z that more games would remove, in context and in scores."""
    errors, parts = fit.errors, np.zeros((2, len(games)))
    for fitted in fit.posterior.terms:
        term, known = fitted.term, fitted.coefficients
        if known.variance is None and not isinstance(term, EntityTerm):
            se = errors.effects.get(term.name, np.nan_to_num(errors.advantage))
            variance = se**2 if se.shape == known.mean.shape else None
            fitted = attrs.evolve(fitted, coefficients=attrs.evolve(known, variance=variance))
        doubt = fitted.forecast(games)[1] - fitted.scatter(games)
        parts[int(isinstance(term, EntityTerm))] += np.maximum(doubt, 0)
    return parts


def with_average_entities(fit: Fit, games: Games) -> tuple[Floats, Floats]:
    """The arrays behind `Fit.predict_average`."""
    own, _ = matched(fit, games)
    # What ties an entity to its opponents would not pass to another in its place.
    bare, parts = attrs.evolve(own, mentions=None), []
    for fitted in fit.posterior.terms:
        is_tie = fitted.term.knows_names and not isinstance(fitted.term, EntityTerm)
        parts.append(fitted.forecast(bare if is_tie else own))
    seats, (mean, variance) = Seats.of(own), np.sum(parts, axis=0)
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
