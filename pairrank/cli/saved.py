"""What the commands that question a saved model share."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.cli import kit
from pairrank.cli.options import Callback

if TYPE_CHECKING:
    from pairrank.interface.domain import Domain
    from pairrank.models.fit import Fit

scale_option = click.option(
    "--scale", type=click.Choice(["logit", "elo"]), help="The unit of scores. --out keeps it."
)
title_option = click.option("--title", metavar="TEXT", help="The title of the report.")


def where_option(help: str) -> Callback:
    """``--where KEY=VALUE``, which arrives as each key's values, or as ``None``."""
    return click.option("--where", multiple=True, metavar="KEY=VALUE", callback=_pairs, help=help)


def _pairs(_: click.Context, __: Any, given: Sequence[str]) -> dict[str, list[str]] | None:
    where: dict[str, list[str]] = {}
    for text in given:
        key, _equals, value = (part.strip() for part in text.partition("="))
        if not key or not value:
            raise click.BadParameter(f"write KEY=VALUE, such as city=Chicago, not {text!r}.")
        where.setdefault(key, []).append(value)
    return where or None


def open_model(path: Path) -> Fit:
    """Load a saved model. One fitted to a demo says so."""
    from pairrank import load

    fit = load(path)
    if fit.about.notice:
        kit.say(fit.about.notice, "yellow")
    return fit


def domain_of(fit: Fit) -> Domain:
    """The fit's domain, if its plugin is installed. Without it, names are found less cleverly."""
    registry = kit.registry()
    return registry.domain(fit.about.plugin if fit.about.plugin in registry.domains else None)


def entity_named(fit: Fit, name: str) -> str:
    """The entity that a user means. A loose match is announced, and none is an error."""
    from pairrank.base.names import announce
    from pairrank.pipeline.predicting import find_entities

    found = find_entities(fit, [name], domain_of(fit))
    announce(found)
    return fit.entities[fit.entity_index(found.get(name, name))]


def published(fit: Fit, anchor: str | None, scale: str | None, title: str | None = None) -> Fit:
    """The fit as it is shown and saved. The anchor's score is on the scale that is shown."""
    import attrs

    from pairrank.models.results.anchor import parse

    if scale or title:
        chosen = {"scale": scale or fit.about.scale, "title": title or fit.about.title}
        fit = attrs.evolve(fit, about=attrs.evolve(fit.about, **chosen))  # type: ignore[arg-type]
    if anchor is None:
        return fit
    name, score = parse(anchor)
    return fit.anchored(entity_named(fit, name), score, scale=fit.about.scale)
