"""Models that are a `Spec`, and `TermModel`: any terms with any likelihood."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

import attrs

from pairrank.games import Games
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.arguments import as_games, as_terms
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.inference.network import require_pairs
from pairrank.models.inference.solving import infer
from pairrank.models.spec import Spec
from pairrank.tables.frames import Frame
from pairrank.terms.base import Term
from pairrank.terms.scores import Scores


class SpecModel(Model):
    """A model that is no more than its `spec`."""

    @abstractmethod
    def spec(self) -> Spec:
        """The terms, the likelihood and the inference that its settings ask for."""

    def fit(self, games: Games | Frame) -> Fit:
        games = as_games(games)
        if not self.takes_orders:
            require_pairs(self.name, games)
        spec = self.spec()
        found = infer(games, spec)
        details = found.details | {"spec": spec}
        return Fit.of(self, games, found.posterior, found.errors, notes=found.notes, **details)

    def without_names(self) -> Model | None:
        spec = self.spec()
        terms = [term for term in spec.terms if not term.knows_names]
        return TermModel(terms, spec.likelihood, integrated=spec.integrated) if terms else None


@attrs.frozen
class TermModel(SpecModel):
    """Any terms with any likelihood.

    Parameters
    ----------
    terms, likelihood, integrated
        As for `Spec`.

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

    def spec(self) -> Spec:
        return Spec(self.terms, self.likelihood, integrated=self.integrated)

    def settings(self) -> dict[str, Any]:
        terms = [term.name for term in self.terms]
        return {"terms": terms, "likelihood": self.likelihood.kind, "integrated": self.integrated}
