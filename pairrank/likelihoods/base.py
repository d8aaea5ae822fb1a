"""What every likelihood is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

import numpy as np

from pairrank.base.arrays import Floats
from pairrank.base.model_part import ModelPart
from pairrank.likelihoods.derivatives import Derivatives, by_differences
from pairrank.likelihoods.parameters import (
    Hypothesis,
    Parameter,
    ParameterPrior,
    by_name,
    flat_density,
)
from pairrank.likelihoods.quadrature import FORECAST_RULE, Rule
from pairrank.likelihoods.tilting import adaptively

if TYPE_CHECKING:
    from pairrank.games import Games

#: Columns with one entry for each row: what happened, and which parameters apply.
Observed = Mapping[str, Any]


class Likelihood(ModelPart, ABC):
    """The distribution of a game's result given z. Subclass it as a frozen attrs class.

    Write `log_density` and `chances`. The derivatives and moments follow from the first, unless
    faster forms are given. Its fields are stored with a fit, under its ``kind``, and
    `pairrank.testing.check_likelihood` checks the contract.

    Examples
    --------
    >>> @attrs.frozen
    ... class Cauchit(pairrank.Likelihood):
    ...     kind = "cauchit"
    ...
    ...     def log_density(self, z, observed, values):
    ...         win = self.chances(z, values)[0]
    ...         return observed["outcome"] * np.log(win / (1 - win)) + np.log(1 - win)
    ...
    ...     def chances(self, z, values):
    ...         return np.array([0.5 + np.arctan(z) / np.pi, np.zeros_like(z)])
    >>> pairrank.AHPI(likelihood=Cauchit()).fit(pairrank.simulate(2000, 8).games)
    <Fit: ahpi, 2,000 games, 8 entities, converged>
    """

    kinds: ClassVar[dict[str, type[Likelihood]]] = {}
    #: What ``pairrank plugins`` says of it.
    description: ClassVar[str] = ""
    #: What z is measured in, for the headings of tables.
    unit_name: ClassVar[str] = "log odds"
    #: The quadrature of forecasts.
    rule: ClassVar[Rule] = FORECAST_RULE
    #: Whether its rows are the entrants of events, which depend on each other. It is then given
    #: them all at once, and has no parameters. Its `tilted` is given the posterior's means with the
    #: cavities' variances, and returns the precision of each row's site as the ``curvature``.
    is_coupled: ClassVar[bool] = False

    @property
    def has_margins(self) -> bool:
        """Whether it forecasts an amount, by its own `margin`."""
        return type(self).margin is not Likelihood.margin

    def learn(self, games: Games) -> Likelihood:
        """The likelihood with what it must keep of the training games, such as their unit.

        Raise `pairrank.SettingError` for games that it cannot take.
        """
        return self

    def observe(self, games: Games) -> Observed:
        """The columns that the other methods need: floats for results, integers for places.

        Games that are to be forecast have no results, which must not be an error.
        """
        return {"outcome": games.outcome}

    def parameters(self, games: Games) -> Sequence[Parameter]:
        """What shapes this likelihood on these games."""
        return ()

    def log_density(self, z: Floats, observed: Observed, values: Mapping[str, Floats]) -> Floats:
        """The log probability, or log density, of each row's result.

        Parameters
        ----------
        z
            Its last axis is the rows, with which the other arguments broadcast.
        observed
            The columns of `observe`.
        values
            Each parameter's value in each row, by name.

        Returns
        -------
        An array of z's shape.
        """
        raise NotImplementedError(f"{type(self).__name__} needs a log_density.")

    @abstractmethod
    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """Two rows: the chance that side a wins, and that of a draw. Values come by name."""

    def margin(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """The expected amount in side a's favour, for a likelihood of amounts."""
        raise NotImplementedError(f"{type(self).__name__} forecasts no amount.")

    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        """The derivatives at z. With ``expected`` the information is never negative.

        ``values`` are in the order of the `parameters`.
        """
        found = by_differences(
            lambda at, named: self.log_density(at, observed, named), z, by_name(values)
        )
        return found.positive() if expected else found

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        """The derivatives of log E[likelihood ** power], for a normal z, in the mean of z."""
        exponent = 1.0 if power is None else power
        return adaptively(lambda z: self.derivatives(z, observed, values), mean, variance, exponent)

    def hypotheses(self, parameters: Sequence[Parameter], *, integrated: bool) -> list[Hypothesis]:
        """Priors for the parameters, the simplest first.

        An ``integrated`` fit weighs them by their evidence. A mode is that of the last, reached by
        way of the others.
        """
        priors = [ParameterPrior(np.full(len(p.keys), p.start), flat_density) for p in parameters]
        return [Hypothesis("free", priors)]

    def mirrored(self, observed: Observed, weight: Floats, values: Sequence[Floats]) -> Any:
        """If -z with other values fits as well and is the usual way round, those values by key."""
        return None

    def cautions(self, parameter: Parameter, values: Floats) -> Sequence[str]:
        """Warnings about the values that a fit found for one parameter."""
        return ()

    def calibrated(self, games: Games, mean: Floats, variance: Floats) -> Self:
        """The likelihood with what these games teach, given each one's z from earlier days only."""
        return self


def observations(likelihood: Likelihood, games: Games) -> dict[str, Any]:
    """What the likelihood observes, and the places of parameters that are shared or by type."""
    observed = dict(likelihood.observe(games))
    for parameter in likelihood.parameters(games):
        if parameter.by == "all":
            observed.setdefault("all", np.zeros(len(games), np.int8))
        elif parameter.by == "type":
            observed.setdefault("type", games.type)
    return observed


def is_of_outcomes(observed: Observed) -> bool:
    """Whether who won is the only result among these columns."""
    return [name for name, column in observed.items() if column.dtype.kind == "f"] == ["outcome"]


def logistic_density(values: Floats) -> tuple[float, Floats, Floats]:
    """The standard logistic distribution: one success and one failure, as log odds."""
    p = sigmoid(values)
    return float((2 * np.log(p) - values).sum()), 1 - 2 * p, np.diag(2 * p * (1 - p))


def sigmoid(z: Floats) -> Floats:
    """The logistic function."""
    odds_against: Floats = np.exp(-bounded(z))
    return 1 / (1 + odds_against)


def bounded(z: Floats) -> Floats:
    """Log odds cut off before the squares of their probabilities underflow."""
    limit = 100.0 if z.dtype == np.float64 else 30.0
    return z.clip(-limit, limit)
