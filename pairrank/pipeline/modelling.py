"""From one run's settings to its model."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from pairrank.base.errors import SettingError, check_keywords
from pairrank.discovery.registry import Registry
from pairrank.interface.domain import Domain
from pairrank.interface.model_options import MODEL_SETTINGS, flag_of
from pairrank.interface.settings import Settings, TableOptions
from pairrank.models.base import Model
from pairrank.terms.traits import Traits

MatchNames = Callable[[Iterable[str]], Mapping[str, str]]


def chosen_model(
    settings: Settings, domain: Domain, registry: Registry, match_names: MatchNames
) -> Model:
    """The chosen model, with those of the settings and of the domain's terms that it takes."""
    kind = registry.model(settings.model)
    taken = kind.setting_names()
    values = {name: getattr(settings, name) for name in MODEL_SETTINGS if name in taken}
    if values.get("traits") is not None:
        traits = Traits.read(settings.traits, TableOptions(encoding=settings.table.encoding))
        values["traits"] = traits.with_names(match_names)
    if values.get("likelihood") is not None:
        values["likelihood"] = registry.likelihood(values["likelihood"])
    values = {name: value for name, value in values.items() if value is not None}
    model = kind(**values)
    if settings.context is False or "terms" not in taken or model.settings().get("prior") != "auto":
        return model
    terms = domain.terms(settings)
    if settings.by_type is False:
        terms = [term for term in terms if not term.scores_by_type]
    arguments = [name for one in registry.models.values() for name in one.setting_names()]
    check_keywords(domain.term_defaults, list(dict.fromkeys(arguments)))
    usual = {name: value for name, value in domain.term_defaults.items() if name in taken}
    return kind(**usual | values | {"terms": terms})


def refuse_unused(given: Mapping[str, Any], model: Model) -> None:
    """Refuse a setting that the user gave and that this model does not take."""
    for name in MODEL_SETTINGS:
        if given.get(name) is not None and name not in model.setting_names():
            flag = flag_of(name, given[name])
            raise SettingError(f"The model {model.name!r} has no use for {flag}.")
