"""`TermModel`: any terms with any likelihood."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import attrs

from pairrank.base.errors import SettingError
from pairrank.games import Games
from pairrank.games.entrants import has_fields
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.orders import PlackettLuce
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.arguments import as_terms
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.inference.solving import infer
from pairrank.terms.base import Term
from pairrank.terms.scores import Scores


@attrs.frozen
class TermModel(Model):
    """Any terms with any likelihood.

    Parameters
    ----------
    terms
        The parts of z.
    likelihood
        How outcomes follow from z.
    integrated
        Learn the priors' widths and integrate the coefficients out. Otherwise find the mode.

    Examples
    --------
    >>> terms = [pairrank.Scores(), pairrank.Advantage()]
    >>> model = pairrank.TermModel(terms, pairrank.Outcomes(valence=True))
    >>> model.fit(pairrank.simulate(2000, 8).games)
    <Fit: terms, 2,000 games, 8 entities, converged>
    """

    name = "terms"
    description = "Any terms with any likelihood."
    takes_orders = True

    terms: tuple[Term, ...] = attrs.field(default=(Scores(),), converter=as_terms)
    likelihood: Likelihood = attrs.field(factory=Outcomes)
    integrated: bool = attrs.field(default=True, kw_only=True)

    def fit(self, games: Games) -> Fit:
        likelihood = suited_likelihood(self.likelihood, games)
        return fit_terms(self, games, self.terms, likelihood, integrated=self.integrated)

    def settings(self) -> dict[str, Any]:
        terms = [term.name for term in self.terms]
        return {"terms": terms, "likelihood": self.likelihood.kind, "integrated": self.integrated}

    def without_names(self) -> Model | None:
        terms = [term for term in self.terms if not term.knows_names]
        return attrs.evolve(self, terms=terms) if terms else None


def fit_terms(
    model: Model, games: Games, terms: Sequence[Term], likelihood: Likelihood, **options: Any
) -> Fit:
    """A model's fit of these terms. The ``options`` are those of `infer`."""
    found = infer(games, terms, likelihood, **options)
    return Fit.of(model, games, found.posterior, found.errors, notes=found.notes, **found.details)


def suited_likelihood(likelihood: Likelihood, games: Games) -> Likelihood:
    """Who won, in finishing orders, is Plackett-Luce: without luck, and with its own ties."""
    if not games.ordered or not isinstance(likelihood, Outcomes):
        return likelihood
    if not has_fields(games):
        return attrs.evolve(likelihood, valence=False)
    if likelihood.draws:
        raise SettingError("Finishing orders have shared places, not draws. Leave out --draws.")
    return PlackettLuce()
