"""The paper's protocol: trim the earlier cases to a dense core, fit it, forecast the later ones."""

from __future__ import annotations

import warnings
from collections.abc import Mapping
from functools import cached_property

import attrs
import numpy as np
from numpy.typing import NDArray

import pairrank
from pairrank import Fit, Games, Model
from pairrank.studies import Forecasts, side_means
from pairrank_legal.reproduce.published import Q_GRID

UNTRIMMED = 0


@attrs.frozen(eq=False)
class Core:
    """The training games that reach a Q-factor, and all the ``later`` ones."""

    q: float
    train: Games
    later: Games
    model: Model

    @cached_property
    def known(self) -> NDArray[np.bool_]:
        """The later games with a trained firm on each side, the only ones that the paper tests."""
        trained = set(self.train.entities)
        marks = np.array([0.0 if name in trained else np.nan for name in self.later.entities])
        return np.asarray(~np.isnan(np.add(*side_means(self.later, marks))))

    @cached_property
    def test(self) -> Games:
        """Those games."""
        return self.later.take(self.known)

    @cached_property
    def fit(self) -> Fit:
        """The model's fit of the core."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", pairrank.DataWarning)  # every core has islands
            return self.model.fit(self.train)

    @cached_property
    def forecasts(self) -> Forecasts:
        """For each later case, the mean forecast of its tested pairs; NaN if it has none."""
        p_a: NDArray[np.float64] = np.full(len(self.later), np.nan)
        if self.known.any():
            p_a[self.known] = self.fit.predict(self.test)
        return Forecasts.of(self.later, p_a)


def cores_of(dataset: pairrank.Dataset) -> Mapping[float, Core]:
    """The untrimmed games, and the core at each of the paper's Q-factors that they reach."""
    train, later = dataset.split()
    cores = {float(UNTRIMMED): Core(UNTRIMMED, train, later, dataset.model())}
    for q in sorted({*Q_GRID, dataset.settings.q_factor or Q_GRID[0]}):
        try:
            cores[q] = Core(q, pairrank.q_filter(train, q), later, dataset.model())
        except pairrank.SettingError:
            break
    return cores


def main_core(cores: Mapping[float, Core], wanted: float | None) -> Core:
    """The core at the wanted Q, or else the densest below it."""
    return cores[max(q for q in cores if q <= (wanted or UNTRIMMED))]


def q_name(core: Core) -> str:
    """A core as titles name it."""
    return "untrimmed" if core.q == UNTRIMMED else f"at Q = {core.q:g}"
