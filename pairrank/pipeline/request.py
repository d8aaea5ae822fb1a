"""What a user asked for, and reading the files accordingly."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs

from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.interface.domain import Demo, Domain
from pairrank.interface.parts import Context
from pairrank.interface.settings import Settings
from pairrank.io.aliases import read_aliases
from pairrank.models.fit import Fit
from pairrank.pipeline.choices import settle
from pairrank.pipeline.hints import plugin_hint
from pairrank.pipeline.inputs import Inputs
from pairrank.pipeline.naming import Naming, Resolve
from pairrank.pipeline.reading import Reading, read
from pairrank.records.contests import Mention

Files = str | os.PathLike[str] | Sequence[str | os.PathLike[str]]


@attrs.frozen(eq=False)
class Request:
    """What a user asked for, before any default was filled in."""

    inputs: Inputs
    progress: Progress
    registry: Registry
    given: Mapping[str, Any]

    @classmethod
    def of(
        cls,
        files: Files,
        progress: Progress | None,
        registry: Registry | None,
        given: Mapping[str, Any],
    ) -> Request:
        """A request, with silent progress and the installed plugins unless others are given."""
        inputs = Inputs([files] if isinstance(files, str | os.PathLike) else files)
        return cls(inputs, progress or Progress(), registry or Registry.discover(), given)

    @property
    def domain(self) -> Domain:
        """The selected plugin's domain."""
        return self.registry.domain(self.given.get("plugin"))

    @cached_property
    def settings(self) -> Settings:
        """The settings, with the preset's and the domain's filled in."""
        return settle(self.domain, self.given)

    def read(
        self, resolve: Resolve, *, predicting: bool, fit: Fit | None = None
    ) -> tuple[Reading, Demo | None]:
        """Read the files, with names settled by ``resolve`` and then by the user's aliases.

        Homonyms and members that ``fit`` knows get the names that they have there.
        """
        settings = self.settings
        labeler = self.registry.labeler(settings.labeler) if settings.labeler else None
        listed = read_aliases(settings.aliases, settings.table.encoding) if settings.aliases else {}
        context = Context(settings, progress=self.progress, labeler=labeler, predicting=predicting)
        files, demo = self.inputs.find(self.domain, context)
        if demo:
            options = {**settings.options, **demo.options}
            context = attrs.evolve(context, settings=attrs.evolve(settings, options=options))

        naming = Naming(resolve, self.registry.resolver(settings.resolver), listed, predicting)
        if fit is not None:
            naming = attrs.evolve(
                naming,
                known_aliases=fit.about.aliases,
                known_mentions=_mentions_behind(fit),
                whole=False,
            )
        sources = self.registry.sources(self.domain.name)
        with self.inputs.plain_errors(), plugin_hint(files, self.registry, context):
            reading = read(files, sources, self.domain, context, naming)
        for stage in context.funnel:
            stage.examples = {why: self.inputs.plain(at) for why, at in stage.examples.items()}
        return reading, demo


def _mentions_behind(fit: Fit) -> list[Mention]:
    if fit.games is None or fit.games.mentions is None:
        return []
    return [mention for row in fit.games.mentions for mention in row or ()]
