"""The parts that the core and the installed plugins offer, by name."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from importlib.metadata import entry_points
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import pluggy

from pairrank.base.errors import PluginWarning, SettingError, unknown_name
from pairrank.discovery import builtin
from pairrank.interface import hookspecs
from pairrank.interface.domain import Domain
from pairrank.interface.parts import Evaluator, Labeler, Resolver, Source

if TYPE_CHECKING:
    import click

    from pairrank.likelihoods.base import Likelihood
    from pairrank.models.base import Model
    from pairrank.terms.base import Term

T = TypeVar("T")
CORE = "core"


class Registry:
    """The core's parts and those of the given plugins. `discover` finds the installed ones.

    A hook is called when its parts are first needed. One that raises costs a warning, and the
    rest keeps working. Where two parts share a name, the first to be registered keeps it.

    Parameters
    ----------
    plugins
        Modules or objects with hooks.

    Examples
    --------
    >>> list(pairrank.Registry().models)
    ['bt', 'hpi', 'ahpi', 'elo', 'dynamic']
    """

    def __init__(self, plugins: Iterable[object] = ()) -> None:
        self._manager = pluggy.PluginManager("pairrank")
        self._manager.add_hookspecs(hookspecs)
        self._parts: dict[str, dict[str, tuple[str, Any]]] = {}
        self._register(builtin, CORE)
        for plugin in plugins:
            self._register(plugin, None)

    @classmethod
    def discover(cls) -> Registry:
        """A registry of every plugin with an entry point in the group ``pairrank``."""
        registry = cls()
        for entry in sorted(entry_points(group="pairrank"), key=lambda entry: entry.name):
            try:
                registry._register(entry.load(), entry.name)
            except (Exception, SystemExit) as error:
                _warn(entry.name, f"was left out: {type(error).__name__}: {error}")
        return registry

    @property
    def domains(self) -> Mapping[str, Domain]:
        """What ``--plugin`` can select."""
        return self._named("domain")

    @property
    def labelers(self) -> Mapping[str, Labeler]:
        """What ``--labeler`` can name."""
        return self._named("labelers")

    @property
    def resolvers(self) -> Mapping[str, Resolver]:
        """What ``--resolver`` can name."""
        return self._named("resolvers")

    @property
    def models(self) -> Mapping[str, type[Model]]:
        """What ``--model`` can name."""
        return self._named("models")

    @property
    def terms(self) -> Mapping[str, type[Term]]:
        """The terms that plugins add, by kind."""
        return self._named("terms")

    @property
    def likelihoods(self) -> Mapping[str, type[Likelihood]]:
        """What ``--likelihood`` can name."""
        return self._named("likelihoods")

    @property
    def evaluators(self) -> Mapping[str, Evaluator]:
        """What `compare` runs."""
        return self._named("evaluators")

    @property
    def commands(self) -> Mapping[str, click.Command]:
        """The commands that plugins add."""
        return self._named("commands")

    def sources(self, domain: str | None = None) -> list[Source]:
        """The sources to ask, in order: the domain's, then general ones, the core's last."""
        offered = sorted(self._collect("sources").values(), key=lambda found: found[0] == CORE)
        own = [source for _, source in offered if domain and source.domain == domain]
        return own + [source for _, source in offered if source.domain is None]

    def domain(self, name: str | None) -> Domain:
        """The domain of this name. A plugin that only adds parts has the core's."""
        if name is None or (name not in self.domains and self._manager.has_plugin(name)):
            name = CORE
        return _pick("plugin", name, self.domains)

    def labeler(self, name: str | os.PathLike[str]) -> Labeler:
        """The labeler of this name, or the trained one in this folder."""
        folder = Path(name)
        if name in self.labelers or not folder.is_dir():
            return _pick("labeler", str(name), self.labelers)
        for labeler in self.labelers.values():
            if trained := labeler.load(folder):
                return trained
        raise SettingError(f"{folder} holds no trained labeler.")

    def resolver(self, name: str) -> Resolver:
        """The resolver of this name."""
        return _pick("resolver", name, self.resolvers)

    def model(self, name: str) -> type[Model]:
        """The model class of this name."""
        return _pick("model", name, self.models)

    def likelihood(self, kind: str) -> Likelihood:
        """The likelihood of this kind, with its default settings."""
        return _pick("likelihood", kind, self.likelihoods)()

    def listing(self) -> list[dict[str, str]]:
        """Every part: its ``plugin``, ``kind``, ``name`` and ``description``."""
        kinds = ["domain", "sources", "labelers", "resolvers", "models", "likelihoods"]
        kinds += ["evaluators", "commands"]
        parts = [
            {
                "plugin": plugin,
                "kind": kind.removesuffix("s"),
                "name": name if kind == "likelihoods" else part.name,
                "description": (
                    part.get_short_help_str(100) if kind == "commands" else part.description
                ),
            }
            for kind in kinds
            for name, (plugin, part) in self._collect(kind).items()
        ]
        return sorted(parts, key=lambda part: (part["plugin"] != CORE, part["plugin"]))

    def _register(self, plugin: object, name: str | None) -> None:
        try:
            self._manager.register(plugin, name)
            self._manager.check_pending()  # rejects a misspelt hook
        except pluggy.PluginValidationError:
            self._manager.unregister(plugin)
            raise

    def _named(self, kind: str) -> dict[str, Any]:
        return {name: part for name, (_, part) in self._collect(kind).items()}

    def _collect(self, kind: str) -> dict[str, tuple[str, Any]]:
        if kind in self._parts:
            return self._parts[kind]
        found: dict[str, tuple[str, Any]] = {}
        for hook in getattr(self._manager.hook, f"pairrank_{kind}").get_hookimpls():
            plugin = hook.plugin_name
            try:
                answer = hook.function()
                parts = [answer] if kind == "domain" else list(answer)
                named = {_key(plugin, kind, part): part for part in parts}
            except Exception as error:
                _warn(plugin, f"failed in pairrank_{kind}: {type(error).__name__}: {error}")
                continue
            for name, part in named.items():
                if found.setdefault(name, (plugin, part))[1] is not part:
                    _warn(plugin, f"offers {name!r}, which {found[name][0]!r} offers already")
        self._parts[kind] = found
        return found


def _key(plugin: str, kind: str, part: Any) -> str:
    if kind in ("terms", "likelihoods"):
        return str(part.stored_kind())
    # Sources are never asked for by name, so two plugins may use the same one.
    return str((plugin if kind == "sources" else "") + part.name)


def _pick(what: str, name: str, offered: Mapping[str, T]) -> T:
    if name not in offered:
        raise unknown_name(what, name, offered)
    return offered[name]


def _warn(plugin: str, what: str) -> None:
    warnings.warn(f"The plugin {plugin!r} {what}", PluginWarning, stacklevel=3)
