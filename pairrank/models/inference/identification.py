"""What the games cannot tell apart: effects that are collinear, and those without a maximum."""

from __future__ import annotations

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.errors import FitError
from pairrank.base.names import listed
from pairrank.models.inference.assembly import Assembly
from pairrank.models.inference.network import NEEDS_A_PRIOR
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.solvers.prior import FIXED

# Odds beyond a billion to one come only from a likelihood that has no maximum.
_RUNAWAY = 21.0
# In log odds for each standard deviation, an error this large comes only from the solver's ridge.
_UNDETERMINED = 300.0
_MOST_COLUMNS = 500


def collinear_notes(assembly: Assembly) -> list[str]:
    """A warning if covariates or traits add up to the same as other effects in every game."""
    prior = assembly.problem.prior
    places: list[int] = []
    names: list[str] = []
    listed_terms = []
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        effects = term.effects(keys)
        # A group always spans the advantage, and the reported advantage includes it.
        if (prior.group[part] == FIXED).all() and bool(effects) != term.shifts_advantage:
            listed_terms.append(term)
            places += range(part.start, part.stop)
            names += list(effects.terms) if effects else [term.name] * len(keys)
    is_asked_for = any(
        term.is_asked_for or (term.in_score and term.knows_names) for term in listed_terms
    )
    if not is_asked_for or len(set(names)) < 2 or len(places) > _MOST_COLUMNS:
        return []
    columns = assembly.problem.design.matrix[:, places].astype(float)
    gram = (columns.T @ columns).toarray()
    length = np.sqrt(np.diag(gram))
    scaled = gram / np.maximum(np.outer(length, length), 1e-300) + np.diag(length == 0)
    values, vectors = np.linalg.eigh(scaled)
    for vector in vectors[:, values < 1e-9].T:
        tied = list(dict.fromkeys(np.array(names)[np.abs(vector) > 1e-3].tolist()))
        if len(tied) > 1:
            return [f"{listed(tied, 6)} are collinear, so only the prior divides their effect."]
    return []


def require_bounded(assembly: Assembly, coefficients: Floats) -> None:
    """Refuse a maximum likelihood that is infinite."""
    if np.abs(coefficients).max() < _RUNAWAY / 3:
        return
    if np.abs(assembly.problem.design.forward(coefficients)).max() < _RUNAWAY:
        return
    furthest = int(np.abs(coefficients).argmax())
    for term, keys, part in zip(assembly.terms, assembly.keys, assembly.slices, strict=True):
        if part.start <= furthest < part.stop:
            what = term.describe(keys[furthest - part.start])
            raise FitError(f"Without a prior, {what} grows without limit. {NEEDS_A_PRIOR}")


def require_determined(assembly: Assembly, errors: StandardErrors) -> None:
    """Refuse a maximum likelihood that is not unique in some effect."""
    names: list[str] = []
    for term, keys in zip(assembly.terms, assembly.keys, strict=True):
        if effects := term.effects(keys):
            names += np.array(effects.terms)[errors.effects[term.name] > _UNDETERMINED].tolist()
    if names:
        raise FitError(
            f"Without a prior, the effect of {listed(list(dict.fromkeys(names)))} cannot be told: "
            f"it is collinear with other columns, the advantage or the scores. {NEEDS_A_PRIOR}"
        )
