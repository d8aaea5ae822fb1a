"""The model whose scores move in time."""

from __future__ import annotations

from collections.abc import Sequence

import attrs

from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.latent import LatentModel
from pairrank.terms.base import Term
from pairrank.terms.time import Newcomers, ScoresInTime


@attrs.frozen
class Dynamic(LatentModel):
    """AHPI with scores that follow a random walk from day to day, of learned drift."""

    name = "dynamic"
    description = "Scores that follow a random walk in time."

    by_type: bool = attrs.field(default=True, kw_only=True)
    valence: bool = attrs.field(default=False, kw_only=True)

    def likelihood(self) -> Likelihood:
        return Outcomes(valence=self.valence, draws=self.draws)

    def _score_terms(self, prior: str | float) -> Sequence[Term]:
        return [ScoresInTime(prior), *[Newcomers()] * (prior == "auto")]

    def _has_advantage(self) -> bool:
        return True

    def _is_layered(self) -> bool:
        return True
