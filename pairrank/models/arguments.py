"""Checks and conversions of the models' arguments."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from pairrank.base.errors import SettingError, unknown_name
from pairrank.games import Games
from pairrank.likelihoods import probit  # noqa: F401  (so that its name is known)
from pairrank.likelihoods.base import Likelihood
from pairrank.tables.frames import Frame
from pairrank.terms.base import Term
from pairrank.terms.traits import Traits

_PRIORS = ("auto", "logistic", "none")


def as_prior(value: str | float | None) -> str | float | None:
    """The name of a prior, or its standard deviation."""
    if value is None or value in _PRIORS:
        return value
    try:
        width = float(value)
    except ValueError:
        raise unknown_name("prior", str(value), [*_PRIORS, "a number"]) from None
    if not (math.isfinite(width) and 1e-4 <= width <= 1e4):
        raise SettingError(f"The prior's standard deviation must lie in [1e-4, 1e4], not {value}.")
    return width


def as_names(value: str | Iterable[str]) -> tuple[str, ...]:
    """One name or several, each once."""
    return (value,) if isinstance(value, str) else tuple(dict.fromkeys(value))


def as_traits(value: Any) -> Traits | None:
    """Traits, or a file or frame to read them from."""
    return value if value is None or isinstance(value, Traits) else Traits.read(value)


def as_terms(value: Iterable[Term]) -> tuple[Term, ...]:
    """Terms, and nothing else."""
    terms = tuple(value)
    for term in terms:
        if not isinstance(term, Term):
            raise SettingError(f"{term!r} is not a pairrank.Term.")
    return terms


def as_likelihood(value: Likelihood | str | None) -> Likelihood | None:
    """A likelihood, or the kind of one that has been imported."""
    if not isinstance(value, str):
        return value
    if value not in Likelihood.kinds:
        named = [kind for kind, found in Likelihood.kinds.items() if found.description]
        raise unknown_name("likelihood", value, named)
    return Likelihood.kinds[value]()


def as_games(games: Games | Frame) -> Games:
    """Games, or a table of them with the usual headers."""
    return games if isinstance(games, Games) else Games.from_frame(games)
