"""The core's own parts, which enter by the same hooks as any plugin's."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from pairrank.interface.domain import Domain
from pairrank.interface.hookspecs import hookimpl
from pairrank.interface.parts import Evaluator, Resolver, Source

if TYPE_CHECKING:
    from pairrank.likelihoods.base import Likelihood
    from pairrank.models.base import Model


@hookimpl
def pairrank_domain() -> Domain:
    return Domain()


@hookimpl
def pairrank_sources() -> Sequence[Source]:
    from pairrank.io.games import TableSource

    return [TableSource()]


@hookimpl
def pairrank_resolvers() -> Sequence[Resolver]:
    from pairrank.resolvers import ExactResolver, LevenshteinResolver

    return [ExactResolver(), LevenshteinResolver()]


@hookimpl
def pairrank_models() -> Sequence[type[Model]]:
    from pairrank.models.bradley_terry import AHPI, HPI, BradleyTerry
    from pairrank.models.dynamic import Dynamic
    from pairrank.models.elo import Elo

    return [BradleyTerry, HPI, AHPI, Elo, Dynamic]


@hookimpl
def pairrank_likelihoods() -> Sequence[type[Likelihood]]:
    from pairrank.likelihoods.outcomes import Outcomes
    from pairrank.likelihoods.probit import Probit
    from pairrank.likelihoods.sizes import Amount, Duration

    return [Outcomes, Probit, Amount, Duration]


@hookimpl
def pairrank_evaluators() -> Sequence[Evaluator]:
    from pairrank.evaluation import StandardMetrics

    return [StandardMetrics()]
