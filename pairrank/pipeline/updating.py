"""Adding the games in files to a saved fit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import attrs

from pairrank.base.errors import SettingError
from pairrank.base.names import announce
from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.games.pairing import paired
from pairrank.models.fit import Fit
from pairrank.pipeline.predicting import find_entities, request_as_fitted
from pairrank.pipeline.request import Files
from pairrank.records.contests import Mention
from pairrank.records.funnel import Funnel


def update_files(
    fit: Fit,
    files: Files,
    progress: Progress | None = None,
    registry: Registry | None = None,
    **settings: Any,
) -> tuple[Fit, Funnel]:
    """The fit with these files' games too, and what reading them left out.

    The files are read as the fit's own were. Known names keep their entities, and the fit's
    resolver settles the others among themselves.
    """
    about = fit.about
    if settings.get("plugin") not in (None, about.plugin):
        raise SettingError("The files are read with the model's own plugin. Leave out --plugin.")
    request = request_as_fitted(fit, files, progress, registry, settings)
    resolver = request.registry.resolver(about.resolver)

    def resolve(mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        found = find_entities(fit, sorted({mention.name for mention in mentions}), request.domain)
        announce({name: entity for name, entity in found.items() if name not in about.aliases})
        unseen = {m: count for m, count in mentions.items() if m.name not in found}
        return {**(resolver.resolve(unseen) if unseen else {}), **found}

    reading = request.read(resolve, predicting=False, fit=fit)[0]
    games = paired(reading.lineups, about.pairing)
    with request.progress.task("Updating"):
        updated = fit.update(games)
    spellings = {n: e for n, e in reading.aliases.items() if n != e or about.aliases}
    about = attrs.evolve(about, aliases=dict(sorted({**about.aliases, **spellings}.items())))
    return attrs.evolve(updated, about=about), games.funnel
