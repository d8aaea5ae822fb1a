"""A fit's forecasts for two entities as tables, which a page need only sum and interpolate."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.intervals import Z_95
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.posterior.keyed import bare_games, summed
from pairrank.models.results.forecast import context_scatter, reducible_variance

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

_REACH = 12.0
_STEP = 0.05
_SETTINGS = {"sided": False, "neutral": True}


def calculator(fit: Fit) -> dict[str, Any]:
    """The tables behind `Fit.calculator`."""
    beliefs = map(fit.beliefs, fit.types if fit.by_type else [None])
    return {
        "grid": [-_REACH, _STEP],
        "quadrature": np.column_stack(fit.posterior.likelihood.rule).tolist(),
        "types": [_type(fit, place) for place in range(len(fit.types))],
        "entities": [{"mean": mean, "variance": variance} for mean, variance in beliefs],
        "errors": _errors(fit),
    }


def _errors(fit: Fit) -> dict[str, Any] | None:
    """What `Fit.predict_range` needs to know of the entities, if the model has intervals."""
    errors = fit.errors
    each = np.arange(len(fit.entities))
    if not np.isfinite(errors.score).all():
        return None
    against_itself = bare_games(fit.entities, each, each, fit.types, kinds=fit.kinds)
    terms = [fitted for fitted in fit.posterior.terms if fitted.term.in_score]
    scatter = np.sum([fitted.scatter(against_itself) for fitted in terms], axis=0) / 2
    types = range(len(fit.types) * (errors.type_covariance is not None))
    return {
        "reach": Z_95,
        **_of_scores(errors),
        "by_type": [_of_scores(errors.in_type(column)) for column in types],
        "scatter": scatter if scatter.any() else None,
    }


def _of_scores(errors: StandardErrors) -> dict[str, Any]:
    return {"score": errors.score, "covariance": errors.covariance, "factor": errors.factor}


def _type(fit: Fit, place: int) -> dict[str, Any]:
    z = np.arange(-_REACH, _REACH + _STEP / 2, _STEP)
    anyone = np.zeros(len(z), int)
    games = bare_games(["", " "], anyone, anyone + 1, fit.types, place)
    win, draw = fit.posterior.chances(games, z, 0 * z)
    likelihood = fit.posterior.likelihood
    base = {name: _context(fit, place, neutral, {})[:, 0] for name, neutral in _SETTINGS.items()}
    levels = {}
    for attribute, values in fit.attributes.items():
        if values:
            given = {attribute: np.array(values, object)}
            changes = {
                name: (_context(fit, place, neutral, given).T - base[name]).tolist()
                for name, neutral in _SETTINGS.items()
            }
            levels[attribute] = {
                value: {name: changes[name][k] for name in _SETTINGS}
                for k, value in enumerate(values)
            }
    return {
        "share": float(fit.type_games[place] / fit.type_games.sum()),
        "entities": place * fit.by_type,
        **{name: part.tolist() for name, part in base.items()},
        "levels": levels,
        "win": win,
        "draw": draw if draw.any() else None,
        "margin": likelihood.margin(z, fit.posterior.values_in(games)) if fit.has_margins else None,
    }


def _context(fit: Fit, place: int, neutral: bool, attributes: Mapping[str, Any]) -> Floats:
    """Of all of z but the scores: the mean, the variance, and its two parts, as rows."""
    size = max(map(len, attributes.values()), default=1)
    anyone = np.zeros(size, int)
    known = {"neutral": np.full(size, neutral)}
    games = bare_games(
        ["", " "], anyone, anyone + 1, fit.types, place, attributes=attributes, **known
    )
    parts = [f.forecast(games) for f in fit.posterior.context]
    return np.array(
        [*summed(parts, size), reducible_variance(fit, games)[0], context_scatter(fit, games)]
    )
