"""The models that share one likelihood: Bradley-Terry, HPI, AHPI and the dynamic model."""

from __future__ import annotations

import math
from abc import abstractmethod

import attrs

from pairrank.errors import SettingError, unknown_name
from pairrank.games import Games
from pairrank.models.base import Model
from pairrank.models.design import Structure
from pairrank.models.fit import Fit
from pairrank.models.fitting import fit_latent
from pairrank.models.persistence import fit_with_persistence

_PRIORS, _SOLVERS = ("auto", "logistic", "none"), ("newton", "em")


def _prior(value: str | float | None) -> str | float | None:
    if value is None or value in _PRIORS:
        return value
    try:
        width = float(value)
    except ValueError:
        raise unknown_name("prior", str(value), [*_PRIORS, "a number"]) from None
    if not (math.isfinite(width) and 1e-4 <= width <= 1e4):
        raise SettingError(f"The prior's standard deviation must lie in [1e-4, 1e4], not {value}.")
    return width


@attrs.frozen
class LatentModel(Model):
    """Settings common to the four.

    ``prior`` is ``"auto"`` (Gaussian, of learned width, with the scores integrated out),
    ``"logistic"`` (the paper's), ``"none"``, a Gaussian's standard deviation, or ``None`` for the
    model's default. ``solver`` is ``"newton"`` or the paper's ``"em"``. ``by_type`` adds a shrunken
    deviation per type to each score. ``draws`` makes a draw an outcome, instead of half a win.
    """

    prior: str | float | None = attrs.field(default=None, converter=_prior)
    solver: str = attrs.field(default="newton", kw_only=True)
    by_type: bool = attrs.field(default=False, kw_only=True)
    draws: bool = attrs.field(default=False, kw_only=True)

    def __attrs_post_init__(self) -> None:
        structure = self._structure()
        layered = structure.by_type or structure.dynamic
        if self.solver not in _SOLVERS:
            raise unknown_name("solver", self.solver, _SOLVERS)
        if self.prior is None:
            learns = layered or (structure.advantage and self.solver != "em")
            object.__setattr__(self, "prior", "auto" if learns else "logistic")
        if self.solver == "em" and (layered or self.draws or self.prior == "auto"):
            raise SettingError(
                "The EM solver fits the paper's model only: a fixed prior, with no draws and no "
                "scores by type or in time."
            )
        if layered and self.prior in ("logistic", "none"):
            raise SettingError(
                f"Scores by type or in time need the prior 'auto' or a number, not {self.prior!r}."
            )

    def fit(self, games: Games) -> Fit:
        structure = attrs.evolve(self._structure(), draws=self.draws, levels=self.prior == "auto")
        return fit_latent(self, games, structure, self.prior, self.solver)

    @abstractmethod
    def _structure(self) -> Structure: ...


@attrs.frozen
class BradleyTerry(LatentModel):
    """Bradley and Terry (1952): scores alone. The default prior is logistic."""

    name = "bt"
    description = "Bradley-Terry: one score each."

    def _structure(self) -> Structure:
        return Structure(by_type=self.by_type)


@attrs.frozen
class HPI(LatentModel):
    """Newman (2022): scores, and a valence q for each type. The default prior is logistic."""

    name = "hpi"
    description = "Bradley-Terry with a luck term for each type."

    def _structure(self) -> Structure:
        return Structure(valence=True, by_type=self.by_type)


@attrs.frozen
class AHPI(LatentModel):
    """Mojon, Mahari and Lera (2024): HPI with an advantage for side a. The default prior is auto.

    ``valence=False`` fixes q at 1, which is Bradley-Terry with a home advantage.
    """

    name = "ahpi"
    description = "Bradley-Terry with an advantage and a luck term for each type."

    valence: bool = attrs.field(default=True, kw_only=True)

    def _structure(self) -> Structure:
        return Structure(advantage=True, valence=self.valence, by_type=self.by_type)


@attrs.frozen
class Dynamic(LatentModel):
    """AHPI with scores that follow a random walk from month to month, of learned drift."""

    name = "dynamic"
    description = "Scores that follow a random walk in time."

    by_type: bool = attrs.field(default=True, kw_only=True)
    valence: bool = attrs.field(default=False, kw_only=True)

    def fit(self, games: Games) -> Fit:
        return fit_with_persistence(super().fit, games)

    def _structure(self) -> Structure:
        return Structure(advantage=True, valence=self.valence, by_type=self.by_type, dynamic=True)
