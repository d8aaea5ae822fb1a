"""The model behind a fit, to fit it again."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pairrank.base.errors import FitError
from pairrank.models.base import Model
from pairrank.models.bradley_terry import AHPI, HPI, BradleyTerry, LatentModel
from pairrank.models.dynamic import Dynamic
from pairrank.models.elo import Elo
from pairrank.models.fit import Fit
from pairrank.models.term_model import TermModel
from pairrank.terms.traits import Traits

_BUILT_IN = {kind.name: kind for kind in (BradleyTerry, HPI, AHPI, Elo, Dynamic, TermModel)}


def model_of(fit: Fit) -> Model:
    """The model again, from the settings and the terms that its fit keeps."""
    posterior, settings = fit.posterior, dict(fit.settings)
    terms = [fitted.term for fitted in posterior.terms]
    others = {getattr(kind, "name", None): kind for kind in _subclasses(Model)}
    if (kind := _BUILT_IN.get(fit.model) or others.get(fit.model)) is None:
        raise FitError(f"No installed plugin has the model {fit.model!r}, so it cannot be updated.")
    if kind is TermModel:
        return TermModel(terms, posterior.likelihood, integrated=settings["integrated"])
    if issubclass(kind, LatentModel):
        settings["terms"] = [term for term in terms if term.name in settings.get("terms", ())]
        has_traits = bool(settings.pop("traits", None))
        settings["traits"] = next((t for t in terms if has_traits and isinstance(t, Traits)), None)
    return kind(**settings)


def _subclasses(kind: type[Any]) -> Iterator[type[Any]]:
    for subclass in kind.__subclasses__():
        yield subclass
        yield from _subclasses(subclass)
