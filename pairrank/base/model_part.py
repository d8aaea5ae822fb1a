"""What terms and likelihoods have in common: they are stored, and may have hyperparameters."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self

import attrs

if TYPE_CHECKING:
    from pairrank.games import Games


@attrs.frozen
class Hyperparameter:
    """A number that a term or likelihood needs before the scores can be fitted.

    It is learned from how well each game is forecast by the games before it.

    Parameters
    ----------
    usual, sd
        The mean and standard deviation of its normal prior.
    low, high
        Its bounds.
    in_density
        Choose it by the density of all that the likelihood observes.
    in_forecasts
        Choose it, afterwards, by the chances given to wins, draws and losses.
    rescales
        It is the logarithm of z's unit, so all learned widths grow with it.

    Examples
    --------
    >>> log_rate = pairrank.Hyperparameter(np.log(0.1), 1.5)
    """

    usual: float
    sd: float
    low: float = -math.inf
    high: float = math.inf
    in_density: bool = attrs.field(default=True, kw_only=True)
    in_forecasts: bool = attrs.field(default=False, kw_only=True)
    rescales: bool = attrs.field(default=False, kw_only=True)


class ModelPart:
    """A term or a likelihood. Its fields are stored with a fit, under its `stored_kind`."""

    kind: ClassVar[str]
    #: Every class of its family that has been defined, by `stored_kind`.
    kinds: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        if hasattr(cls, "kind"):
            cls.kinds[cls.stored_kind()] = cls

    @classmethod
    def stored_kind(cls) -> str:
        """Its ``kind``. An inherited one gains the class's name, to tell it from its parent."""
        return cls.kind if "kind" in vars(cls) else f"{cls.kind}: {cls.__name__}"

    @property
    def attributes(self) -> Sequence[str]:
        """The attributes of games that it reads."""
        return ()

    def notes(self, games: Games) -> Sequence[str]:
        """Warnings about these training games, asked before it has learned from them."""
        return ()

    def hyperparameters(self) -> Mapping[str, Hyperparameter]:
        """What is still to be learned once it has seen the games, the most influential first."""
        return {}

    def with_hyperparameters(self, values: Mapping[str, float], games: Games) -> Self:
        """The same part with these values of its `hyperparameters`, for these training games."""
        return self

    def report(self, learned: dict[str, float]) -> None:
        """Add what it learned to `Fit.learned`."""
