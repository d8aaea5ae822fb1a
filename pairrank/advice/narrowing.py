"""A fit as it answers a question about some of its contests: with their scores, and their words."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import attrs
import numpy as np

from pairrank.games.attributes import as_texts
from pairrank.models.fit import Fit


def implied(fit: Fit, where: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """For each attribute that scores or words depend on, the one value that ``where`` leaves it.

    A venue implies its surface if all the fit's games there were on one.
    """
    keys = [fitted.term.scores_by for fitted in fit.posterior.terms if fitted.term.scores_by]
    keys += [sides.attribute for sides in fit.about.words.other_sides]
    found = {key: where[key][0] for key in keys if len(where.get(key, ())) == 1}
    games = fit.games
    if games is None or not keys or not (known := where.keys() & games.attributes.keys()):
        return found
    rows = np.all([np.isin(as_texts(games.attributes[k]), where[k]) for k in known], axis=0)
    for key in games.attributes.keys() & keys:
        values = set(as_texts(games.attributes[key])[rows])
        if len(values) == 1 and "" not in values:
            found.setdefault(key, values.pop())
    return found


def narrowed(fit: Fit, values: Mapping[str, str]) -> Fit:
    """The fit whose ranking and words are those of the contests with these values."""
    if not values:
        return fit
    terms = [attrs.evolve(f, term=f.term.ranking_by(values)) for f in fit.posterior.terms]
    about = attrs.evolve(fit.about, words=fit.about.words.where(values))
    found = attrs.evolve(fit, posterior=attrs.evolve(fit.posterior, terms=terms), about=about)
    # A deviation adds its own doubt. Its covariance with the common score is left out.
    added = np.maximum(found.estimates.variance - fit.estimates.variance, 0)
    errors = fit.errors
    by_type = errors.type_score
    errors = attrs.evolve(
        errors,
        score=np.sqrt(errors.score**2 + added),
        type_score=None if by_type is None else np.sqrt(by_type**2 + added[:, None]),
        covariance=None if errors.covariance is None else errors.covariance + np.diag(added),
    )
    return attrs.evolve(found, errors=errors)
