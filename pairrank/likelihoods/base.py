"""What every likelihood is."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Protocol

import attrs
import numpy as np

from pairrank.base.arrays import Floats
from pairrank.likelihoods.quadrature import FORECAST_RULE, Rule, rule_for

if TYPE_CHECKING:
    from pairrank.games import Games

#: Columns with one entry for each row: what happened, and which parameters apply.
Observed = Mapping[str, Any]
#: A log density at some values, with its gradient, and minus its Hessian or a stand-in for it.
Density = Callable[[Floats], tuple[float, Floats, Floats]]


@attrs.frozen
class Parameter:
    """Numbers that shape a likelihood: one for each of ``keys``.

    The observed column ``by`` gives each row's place in ``keys``.
    """

    name: str
    by: str
    keys: tuple[str, ...]
    start: float = 0.0
    low: float = -np.inf
    high: float = np.inf


@attrs.frozen(eq=False)
class ParameterPrior:
    """A prior for one `Parameter`. Without a ``density`` the values stay at their ``start``."""

    start: Floats
    density: Density | None = None


@attrs.frozen(eq=False)
class Hypothesis:
    """A prior for each parameter, and the prior probability that they are the right ones.

    The *rungs* of a list of hypotheses lead ever further from its first. They stand for all the
    values between them, and are tried only while the evidence holds up.
    """

    name: str
    priors: Sequence[ParameterPrior]
    probability: float = 1.0
    is_rung: bool = False


class Coupling(Protocol):
    """The curvature W among rows that are not independent, as an operator."""

    def weighted(self, weight: Floats) -> Coupling:
        """With each row's part times its weight, which coupled rows share."""

    def times(self, vectors: Floats) -> Floats:
        """W times each column."""

    def root_times(self, vectors: Floats) -> Floats:
        """R times each column, for some R with R R' = W."""

    def gram(self, matrix: Any) -> Floats:
        """X' W X, dense, for a sparse X."""


@attrs.frozen(eq=False)
class Derivatives:
    """Each row's log likelihood, its ``gradient`` in z, and minus its second derivative.

    ``curvature`` is the observed one. ``information`` is what a Newton step uses, and the same
    holds of the lists, which have an entry for each `Parameter`: the gradient in it, the
    information in it, and the information that it shares with z. Where rows are coupled,
    ``information`` is the diagonal of their ``coupling``.
    """

    value: Floats
    gradient: Floats
    curvature: Floats
    information: Floats
    parameter_gradient: list[Floats] = attrs.field(factory=list)
    parameter_information: list[Floats] = attrs.field(factory=list)
    cross_information: list[Floats] = attrs.field(factory=list)
    coupling: Coupling | None = None


class Likelihood(ABC):
    """The distribution of an outcome given z. Subclass it as a frozen attrs class.

    Its fields are stored with a fit, under its ``kind``. Wherever a method takes ``values``, they
    hold each parameter's value in each row.

    Examples
    --------
    >>> @attrs.frozen(kw_only=True)
    ... class Doubled(pairrank.Likelihood):
    ...     kind = "doubled"
    ...
    ...     def observe(self, games):
    ...         return {"outcome": games.outcome}
    ...
    ...     def chances(self, z, values):
    ...         return pairrank.Outcomes().chances(2 * z, values)
    ...
    ...     def derivatives(self, z, observed, values, *, expected=False):
    ...         at = pairrank.Outcomes().derivatives(2 * z, observed, values)
    ...         second = {"curvature": 4 * at.curvature, "information": 4 * at.information}
    ...         return attrs.evolve(at, gradient=2 * at.gradient, **second)
    >>> pairrank.TermModel([pairrank.Scores()], Doubled()).fit(pairrank.simulate(2000, 8).games)
    <Fit: terms, 2,000 games, 8 entities, converged>
    """

    kind: ClassVar[str]
    #: Every likelihood that has been defined, by kind.
    kinds: ClassVar[dict[str, type[Likelihood]]] = {}
    #: The quadrature of forecasts.
    rule: ClassVar[Rule] = FORECAST_RULE
    #: Whether rows depend on each other. It is then given them all at once, and has no parameters.
    #: Its `tilted` is given the posterior's means with the cavities' variances, averages over the
    #: posterior, and returns the precision of each row's site as the ``curvature``.
    is_coupled: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            Likelihood.kinds[cls.kind] = cls

    @abstractmethod
    def observe(self, games: Games) -> Observed:
        """The columns that the other methods need: floats for results, integers for places."""

    def parameters(self, games: Games) -> Sequence[Parameter]:
        """What shapes this likelihood on these games."""
        return ()

    @abstractmethod
    def derivatives(
        self, z: Floats, observed: Observed, values: Sequence[Floats], *, expected: bool = False
    ) -> Derivatives:
        """The derivatives at z. With ``expected`` the information is Fisher's, never negative."""

    @abstractmethod
    def chances(self, z: Floats, values: Mapping[str, Floats]) -> Floats:
        """Two rows: the chance that side a wins, and that of a draw. Values come by name."""

    def tilted(
        self,
        mean: Floats,
        variance: Floats,
        power: Floats | None,
        observed: Observed,
        values: Sequence[Floats],
    ) -> Derivatives:
        """The derivatives of log E[likelihood ** power], for a normal z, in the mean of z."""
        points, masses = (a.astype(mean.dtype)[:, None] for a in rule_for(float(variance.max())))
        at = self.derivatives(mean + points * np.sqrt(variance), observed, values)
        scale = 1.0 if power is None else power
        log_weights = scale * at.value
        peak = log_weights.max(axis=0)
        weights = masses * np.exp(log_weights - peak)
        total = weights.sum(axis=0)
        weights /= total

        def expectation(quantity: Floats) -> Floats:
            return np.asarray(scale * (weights * quantity).sum(axis=0))

        gradient = expectation(at.gradient)
        curvature = expectation(at.curvature - scale * at.gradient**2) + gradient**2
        fisher = self.derivatives(mean, observed, values, expected=True)
        # What is not known of z dilutes the information about everything.
        diluted = scale / (1 + scale * fisher.information * variance)
        return Derivatives(
            np.log(total) + peak,
            gradient,
            curvature,
            diluted * fisher.information,
            [expectation(part) for part in at.parameter_gradient],
            [diluted * part for part in fisher.parameter_information],
            [diluted * part for part in fisher.cross_information],
        )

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


def flat_density(values: Floats) -> tuple[float, Floats, Floats]:
    """No preference."""
    return 0.0, np.zeros(len(values)), np.zeros((len(values), len(values)))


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
