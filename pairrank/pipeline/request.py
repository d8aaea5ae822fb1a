"""What a user asked for, and reading the files accordingly."""

from __future__ import annotations

import os
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

import attrs

from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.games.archive import Archive
from pairrank.games.parsing.codes import refuse_idle_codes
from pairrank.interface.domain import Demo, Domain
from pairrank.interface.parts import Context
from pairrank.interface.settings import Settings
from pairrank.io.aliases import read_aliases
from pairrank.models.fit import Fit
from pairrank.pipeline.choices import settle
from pairrank.pipeline.gathering import gather
from pairrank.pipeline.hints import plugin_hint
from pairrank.pipeline.inputs import Inputs
from pairrank.pipeline.naming import Naming, Resolve
from pairrank.pipeline.reading import Reading, assemble
from pairrank.records.contests import Mention
from pairrank.tables.frame_files import is_frame
from pairrank.tables.frames import Frame

Files = str | os.PathLike[str] | Frame | Sequence[str | os.PathLike[str] | Frame]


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
        several: Any = [files] if isinstance(files, str | os.PathLike) or is_frame(files) else files
        return cls(Inputs(several), progress or Progress(), registry or Registry.discover(), given)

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
        archive, demo = self.gather(predicting=predicting)
        if fit is None:  # a model's later files need not have its codes
            refuse_idle_codes(self.settings, archive.funnel)
        with self.inputs.naming_the_file():
            return self.assemble(archive, resolve, predicting=predicting, fit=fit), demo

    def gather(
        self, *, predicting: bool = False, fetching: Collection[str] | None = None
    ) -> tuple[Archive, Demo | None]:
        """What the sources find. ``fetching`` names the only options that may add files."""
        settings = self.settings
        labeler = self.registry.labeler(settings.labeler) if settings.labeler else None
        listed = read_aliases(settings.aliases, settings.table.encoding) if settings.aliases else {}
        context = Context(settings, progress=self.progress, labeler=labeler, predicting=predicting)
        unasked = {
            o.name: o.default
            for o in self.domain.options
            if fetching is not None and o.name not in fetching
        }
        files, demo = self.inputs.find(self.domain, _with_options(context, unasked))
        if demo:
            context = _with_options(context, demo.options)
        with self.inputs.plain_errors(), plugin_hint(files, self.registry, context):
            found = gather(files, self.registry.sources(self.domain.name), context)
        for stage in context.funnel:
            stage.examples = {why: self.inputs.plain(at) for why, at in stage.examples.items()}
        return Archive(found, context.funnel, listed), demo

    def assemble(
        self,
        archive: Archive,
        resolve: Resolve,
        *,
        predicting: bool = False,
        fit: Fit | None = None,
    ) -> Reading:
        """The archive's line-ups. Homonyms and members that ``fit`` knows keep their names."""
        settings = self.settings
        resolver = self.registry.resolver(settings.resolver)
        naming = Naming(resolve, resolver, archive.listed, predicting, whole=fit is None)
        if fit is not None:
            known = _mentions_behind(fit)
            naming = attrs.evolve(naming, known_aliases=fit.about.aliases, known_mentions=known)
        context = Context(settings, archive.funnel.copy(), self.progress, predicting=predicting)
        sources = self.registry.sources(self.domain.name)
        return assemble(archive, sources, self.domain, context, naming)


def _with_options(context: Context, options: Mapping[str, Any]) -> Context:
    settings = attrs.evolve(context.settings, options={**context.settings.options, **options})
    return attrs.evolve(context, settings=settings)


def _mentions_behind(fit: Fit) -> list[Mention]:
    if fit.games is None or fit.games.mentions is None:
        return []
    return [mention for row in fit.games.mentions for mention in row or ()]
