"""Reading an update's files under the settings that its fit was made with."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

from pairrank.base.errors import DataWarning, InputError, SettingError
from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.games.archive import Archive
from pairrank.interface.domain import Domain
from pairrank.interface.settings import Settings, TableOptions
from pairrank.models.fit import Fit
from pairrank.pipeline import older_fits
from pairrank.pipeline.request import Files, Request

_CUTS = ("until", "train_share")


def request_as_before(
    fit: Fit,
    files: Files,
    progress: Progress | None,
    registry: Registry | None,
    settings: Mapping[str, Any],
    *,
    reads: bool = True,
) -> Request:
    """The fit's settings, with these on top. One that ``reads`` no file can do without plugins."""
    about, registry = fit.about, registry or Registry.discover()
    given = {name: value for name, value in settings.items() if value is not None}
    for name, own in (("plugin", about.plugin), ("resolver", about.resolver)):
        if given.get(name, own) != own:
            raise SettingError(
                f"The files are read with the model's own {name}. Leave out --{name}."
            )
    has_parts = about.resolver in registry.resolvers and about.plugin in (None, *registry.domains)
    if not reads and not has_parts:
        return Request.of(files, progress, registry, {"pairing": about.pairing})
    domain = registry.domain(about.plugin)
    kept = dict(about.chosen or older_fits.settings_of(fit, domain))
    if not about.chosen and "preset" in kept:
        kept["train_share"] = 1  # what it held out is gone, and must not be taken again
    options = _options(kept.pop("options", {}), domain, given if reads else None)
    known = attrs.fields_dict(Settings).keys() - {"table"}
    kept = {name: value for name, value in kept.items() if name in known}
    if not given.keys().isdisjoint(_CUTS):
        kept = {name: value for name, value in kept.items() if name not in _CUTS}
    if "means" in given:
        given["means"] = (*kept.get("means", ()), *(Settings(means=given["means"]).means or ()))
    every = kept | options | given | {"plugin": about.plugin, "how_read": about.how_read}
    return Request.of(files, progress, registry, every)


def gathered_as_before(fit: Fit, request: Request, settings: Mapping[str, Any]) -> Archive:
    """Read the request's files. Only the options in ``settings`` may fetch further ones."""
    *hopeful, plain = _attempts(fit, request)
    for attempt in hopeful:
        try:
            return attempt.gather(fetching=settings)[0]
        except (InputError, SettingError):
            continue
    return plain.gather(fetching=settings)[0]


def _attempts(fit: Fit, request: Request) -> Iterator[Request]:
    """The fit's table options hold as far as they suit, unless its source follows them itself."""
    own = request.settings.table
    kept = {
        name: value
        for name, value in fit.about.chosen.get("table", {}).items()
        if getattr(own, name, "unknown") is None and name not in fit.about.how_read
    }
    safe = {name: kept[name] for name in ("date_order", "decimal") if name in kept}
    # Any file can be read as cp1252, but few that are not UTF-8 can be read as that.
    unicode = {"encoding": "utf-8"} if "encoding" in kept else {}
    tables: list[TableOptions] = [attrs.evolve(own, **one) for one in (kept | unicode, kept, safe)]
    for table in dict.fromkeys(tables):
        yield attrs.evolve(request, given={**request.given, "table": table})


def _options(kept: Mapping[str, Any], domain: Domain, given: Mapping[str, Any] | None) -> Any:
    options = {}
    for option in domain.options:
        value = kept.get(option.name)
        if value is None or not option.lasting:
            continue
        if option.type is Path:
            value = Path(value)
            if given is not None and option.name not in given and not value.exists():
                flag = f"--{option.name.replace('_', '-')}"
                message = f"The model was read with {flag} {value}, which is not here."
                warnings.warn(f"{message} The new files are read without it.", DataWarning, 2)
                continue
        options[option.name] = value
    return options
