"""The model behind a fit, to fit it again."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from pairrank.base.errors import FitError
from pairrank.models import bradley_terry, dynamic, elo  # noqa: F401  (found by their names)
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.spec import Spec
from pairrank.models.term_model import SpecModel
from pairrank.terms.base import Term


@attrs.frozen
class _Stored(SpecModel):
    """A fit's spec, under the name and settings of the preset that made it."""

    takes_orders = True

    name: str  # type: ignore[misc]
    _settings: dict[str, Any]
    _spec: Spec

    def spec(self) -> Spec:
        return self._spec

    def settings(self) -> dict[str, Any]:
        return self._settings


def model_of(
    fit: Fit, terms: Sequence[Term] = (), term_defaults: Mapping[str, Any] | None = None
) -> Model:
    """The model again: its stored spec, or else its class with the settings that the fit keeps.

    Version 2 stored no spec, and lost the terms that were idle. They are found by name among the
    domain's ``terms``, which then bring their ``term_defaults``.
    """
    if fit.spec is not None:
        return _Stored(fit.model, dict(fit.settings), fit.spec)
    kind = next((k for k in _subclasses(Model) if vars(k).get("name") == fit.model), None)
    if kind is None:
        raise FitError(f"No installed plugin has the model {fit.model!r}, so it cannot be updated.")
    settings = dict(fit.settings)
    if issubclass(kind, SpecModel):
        settings |= _parts_of_version_2(fit, terms)
        if {term.name for term in terms} & {*fit.settings.get("terms", ())}:
            usual = term_defaults or {}
            settings = {n: usual[n] for n in kind.setting_names() if n in usual} | settings
        if settings.get("by_type") is True and kind().settings().get("by_type"):
            del settings["by_type"]  # the default, which yields to tiers
    model: Model = kind(**settings)
    return model


def _parts_of_version_2(fit: Fit, asked: Sequence[Term]) -> dict[str, Any]:
    """Its settings only name the terms, the traits and the likelihood."""
    terms = {term.name: term for term in [*(f.term for f in fit.posterior.terms), *asked]}
    parts = {
        "terms": [terms[name] for name in fit.settings.get("terms", ()) if name in terms],
        "traits": terms.get("traits"),
        "likelihood": fit.posterior.likelihood,
    }
    return {name: part for name, part in parts.items() if name in fit.settings}


def _subclasses(kind: type[Any]) -> Iterator[type[Any]]:
    """The newest first, since attrs replaces a class with a copy."""
    for subclass in reversed(kind.__subclasses__()):
        yield from _subclasses(subclass)
        yield subclass
