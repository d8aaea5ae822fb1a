"""One run's settings: the user's, over a preset's, over the domain's defaults."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping
from typing import Any

import attrs

from pairrank.base.errors import SettingError, check_keywords, unknown_name
from pairrank.interface.domain import Domain
from pairrank.interface.measure import WINS
from pairrank.interface.model_options import LATER_SETTINGS as LATER_SETTINGS
from pairrank.interface.model_options import MODEL_SETTINGS as MODEL_SETTINGS
from pairrank.interface.settings import Settings
from pairrank.models.results import anchor


def settle(domain: Domain, given: Mapping[str, Any]) -> Settings:
    """Settings from keywords, which may also be the domain's own options. ``None`` is unset."""
    options = {option.name: option.default for option in domain.options}
    check_keywords(given, [*attrs.fields_dict(Settings), *options])
    chosen = {name: value for name, value in given.items() if value is not None}
    preset = chosen.get("preset")
    if preset is not None and preset not in domain.presets:
        if not domain.presets:
            raise SettingError(f"There is no preset {preset!r} here. Is --plugin missing?")
        raise unknown_name("preset", preset, domain.presets)
    if "until" in chosen and "train_share" in chosen:
        raise SettingError("Give --until or --train-share, not both.")
    values = {**domain.defaults, **domain.presets.get(preset or "", {}), **chosen}
    options |= values.pop("options", {})
    options |= {name: values.pop(name) for name in options if name in values}
    if "until" in values:
        values |= {"until": _day(values["until"]), "train_share": None}
    for name in ("covariates", "groups"):
        if name in values:
            values[name] = (values[name],) if isinstance(values[name], str) else tuple(values[name])
    check_keywords(values, list(attrs.fields_dict(Settings)))
    settings = Settings(**values, options=options)
    if not 0 <= settings.tau < 0.5:
        raise SettingError(f"--tau must be at least 0 and below 0.5, not {settings.tau}.")
    measures = [WINS, *(measure.name for measure in domain.measures)]
    if settings.measure not in (None, *measures):
        raise unknown_name("measure", str(settings.measure), measures)
    if settings.anchor is not None:
        anchor.parse(settings.anchor)
    return settings


def _day(value: dt.date | str) -> dt.date:
    if isinstance(value, dt.date):
        return dt.date(value.year, value.month, value.day)
    try:
        return dt.date.fromisoformat(value)
    except ValueError:
        raise SettingError(f"--until takes a date such as 2016-09-18, not {value!r}.") from None
