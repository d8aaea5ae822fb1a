"""`Spec`: the one description of a model."""

from __future__ import annotations

import attrs

from pairrank.base.errors import SettingError, unknown_name
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.arguments import as_terms
from pairrank.terms.base import Term

_SOLVERS = ("newton", "em")


@attrs.frozen
class Spec:
    """A model as it was asked for, before it saw any game. A fit keeps it, to be fitted again.

    Parameters
    ----------
    terms
        The parts of z, with those that some games will leave idle.
    likelihood
        How results follow from z.
    integrated
        Learn the priors' widths and integrate the coefficients out. Otherwise find the mode.
    solver
        For the mode: ``"newton"``, or the paper's ``"em"``.

    Examples
    --------
    >>> pairrank.BradleyTerry().spec().terms
    (Scores(width='logistic'),)
    """

    terms: tuple[Term, ...] = attrs.field(converter=as_terms)
    likelihood: Likelihood = attrs.field(factory=Outcomes)
    integrated: bool = attrs.field(default=True, kw_only=True)
    solver: str = attrs.field(default="newton", kw_only=True)

    def __attrs_post_init__(self) -> None:
        if self.solver not in _SOLVERS:
            raise unknown_name("solver", self.solver, _SOLVERS)
        if not isinstance(self.likelihood, Likelihood):
            raise SettingError(f"{self.likelihood!r} is not a pairrank.Likelihood.")
