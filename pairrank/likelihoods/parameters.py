"""The numbers that shape a likelihood, and their priors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import attrs
import numpy as np

from pairrank.base.arrays import Floats, Ints

#: A log density at some values, with its gradient, and minus its Hessian or a stand-in for it.
Density = Callable[[Floats], tuple[float, Floats, Floats]]


@attrs.frozen
class Parameter:
    """Numbers that shape a likelihood, and are fitted together with the scores.

    Parameters
    ----------
    name
        What the likelihood finds it by.
    by, keys
        There is a value for each key, and the observed column ``by`` gives each row's place among
        them. By default one value serves all games. ``"type"`` is always observed.
    start, low, high
        Where the search begins, and its bounds.
    low_in_posterior
        A tighter bound for the posterior than for a mode.

    Examples
    --------
    >>> log_noise = pairrank.Parameter("log_noise")
    """

    name: str
    by: str = "all"
    keys: tuple[str, ...] = ("",)
    start: float = 0.0
    low: float = -np.inf
    high: float = np.inf
    low_in_posterior: float = attrs.field(default=-np.inf, kw_only=True)


class RowValues(list[Floats]):
    """Each parameter's value in each row, in the order of the parameters' ``names``."""

    def __init__(self, names: Iterable[str], columns: Iterable[Floats]) -> None:
        super().__init__(columns)
        self.names = list(names)

    def take(self, rows: Ints) -> RowValues:
        """The values in these rows."""
        return RowValues(self.names, [column[rows] for column in self])


def by_name(values: Sequence[Floats]) -> dict[str, Floats]:
    """The columns of `RowValues` under their names. An empty list has none."""
    return dict(zip(getattr(values, "names", ()), values, strict=True))


@attrs.frozen(eq=False)
class ParameterPrior:
    """A prior for one `Parameter`. Without a ``density`` the values stay at their ``start``."""

    start: Floats
    density: Density | None = None


@attrs.frozen(eq=False)
class Hypothesis:
    """A prior for each parameter, and the prior probability that they are the right ones.

    The hypotheses ``on_grid`` hold a parameter at values ever further from that of the first
    hypothesis. They stand for all the values between, and are tried while the evidence holds up.
    """

    name: str
    priors: Sequence[ParameterPrior]
    probability: float = 1.0
    on_grid: bool = False


def flat_density(values: Floats) -> tuple[float, Floats, Floats]:
    """No preference."""
    return 0.0, np.zeros(len(values)), np.zeros((len(values), len(values)))
