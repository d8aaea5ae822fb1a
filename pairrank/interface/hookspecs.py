"""The hooks that a plugin can implement. The built-in parts use the same ones.

A plugin is a module named by an entry point in the group ``pairrank``. It marks functions with
``@pairrank.hookimpl``. Import heavy libraries inside those functions, not at the top of the module:
every plugin is imported for ``pairrank --help``.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    import click

    from pairrank.interface.domain import Domain
    from pairrank.interface.parts import Evaluator, Labeler, Resolver, Source
    from pairrank.likelihoods.base import Likelihood
    from pairrank.models.base import Model
    from pairrank.terms.base import Term

hookspec = pluggy.HookspecMarker("pairrank")
hookimpl = pluggy.HookimplMarker("pairrank")


@hookspec
def pairrank_domain() -> Domain:
    """Return the domain that ``--plugin NAME`` selects: words, defaults, presets and demo."""
    raise NotImplementedError


@hookspec
def pairrank_sources() -> Sequence[Source]:
    """Return readers of files. Each file goes to the first source that accepts it.

    The selected domain's sources are asked in the order given, then those that serve every domain.
    """
    raise NotImplementedError


@hookspec
def pairrank_labelers() -> Sequence[Labeler]:
    """Return labelers for ``--labeler NAME``. Each is offered ``--labeler FOLDER`` to load."""
    raise NotImplementedError


@hookspec
def pairrank_resolvers() -> Sequence[Resolver]:
    """Return resolvers for ``--resolver NAME``."""
    raise NotImplementedError


@hookspec
def pairrank_models() -> Sequence[type[Model]]:
    """Return model classes for ``--model NAME`` and `compare`. Each works with no arguments."""
    raise NotImplementedError


@hookspec
def pairrank_terms() -> Sequence[type[Term]]:
    """Return the classes of the plugin's own terms, so that saved fits that use them open."""
    raise NotImplementedError


@hookspec
def pairrank_likelihoods() -> Sequence[type[Likelihood]]:
    """Return classes for ``--likelihood KIND`` and for saved fits. Each works with no arguments."""
    raise NotImplementedError


@hookspec
def pairrank_evaluators() -> Sequence[Evaluator]:
    """Return evaluators. `compare` runs them all."""
    raise NotImplementedError


@hookspec
def pairrank_commands() -> Sequence[click.Command]:
    """Return click commands or groups to add under ``pairrank``."""
    raise NotImplementedError
