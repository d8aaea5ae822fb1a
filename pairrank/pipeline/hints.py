"""What to try when a file is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from pairrank.errors import InputError
from pairrank.parts import Context
from pairrank.registry import Registry


@contextmanager
def plugin_hint(files: Sequence[Path], registry: Registry, context: Context) -> Iterator[None]:
    """Where a file is refused and no plugin was chosen, name one that would read it."""
    try:
        yield
    except InputError as error:
        for domain in registry.domains if context.settings.plugin is None else ():
            own = (source for source in registry.sources(domain) if source.domain)
            with suppress(InputError):
                if any(source.accepts(files[0], context) for source in own):
                    error.cause = f"{error.cause.rstrip('.')}. Or try --plugin {domain}."
                    break
        raise
