"""What to try when a file is refused. Every hint is tried first, unless the file is large."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path

import attrs

from pairrank.base.errors import InputError, PairrankError
from pairrank.discovery.registry import Registry
from pairrank.games import Games
from pairrank.interface.parts import Context, Source
from pairrank.interface.settings import Settings
from pairrank.pipeline.choices import settle
from pairrank.tables.remedies import Remedy

_TRIED_BYTES = 2**24
_MOST_REMEDIES, _MOST_STEPS = 4, 4


@contextmanager
def plugin_hint(files: Sequence[Path], registry: Registry, context: Context) -> Iterator[None]:
    """Complete an error's remedies; where no plugin was chosen, name one that reads the file."""
    try:
        yield
    except InputError as error:
        file = next((path for path in files if str(path) == str(error.file)), files[0])
        with warnings.catch_warnings(action="ignore"):
            remedies = getattr(error, "remedies", [])
            if remedies and _is_small(file):
                sources = registry.sources(registry.domain(context.settings.plugin).name)
                working = _working(remedies, file, sources, context, _MOST_STEPS)
                remedies = list(islice(working, _MOST_REMEDIES))
            if context.settings.plugin is None and (plugin := _plugin(file, registry, context)):
                error.cause = f"{error.cause.rstrip('.')}. Or try --plugin {plugin}."
                remedies = [Remedy(options={"plugin": plugin})]
        vars(error)["remedies"] = remedies
        raise


def _is_small(file: Path) -> bool:
    return file.is_file() and file.stat().st_size <= _TRIED_BYTES


def _working(
    remedies: Sequence[Remedy], file: Path, sources: Sequence[Source], context: Context, steps: int
) -> Iterator[Remedy]:
    """The remedies with which the file is read, each with those that it turns out to need."""
    given = context.settings
    for remedy in remedies:
        table = attrs.evolve(given.table, **remedy.options)
        settings = attrs.evolve(given, table=table, columns={**given.columns, **remedy.columns})
        try:
            _read(file, sources, settings, context.predicting)
        except PairrankError as error:
            further = [remedy | more for more in getattr(error, "remedies", ()) if steps > 1]
            yield from _working(further, file, sources, context, steps - 1)
        else:
            yield remedy


def _plugin(file: Path, registry: Registry, context: Context) -> str | None:
    given = {"table": context.settings.table, "columns": context.settings.columns}
    for name, domain in registry.domains.items():
        own = [source for source in registry.sources(name) if source.domain]
        with suppress(PairrankError):
            if any(source.accepts(file, context) for source in own):
                if _is_small(file):
                    _read(file, own, settle(domain, given | {"plugin": name}), context.predicting)
                return name
    return None


def _read(file: Path, sources: Sequence[Source], settings: Settings, predicting: bool) -> None:
    context = Context(settings, predicting=predicting)
    for source in sources:
        if source.accepts(file, context):
            found = source.read([file], context)
            if not isinstance(found, Games):
                list(found)
            return
    raise InputError("no source reads this", file)
