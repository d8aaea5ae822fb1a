"""The flags that choose the model and its training games."""

from __future__ import annotations

import click

from pairrank.cli.flag import Flag
from pairrank.interface.model_options import DECLARED, Declaration


def model_flags() -> list[click.Parameter]:
    """Every flag of a command that fits a model."""
    return [_flag(name, declared) for name, declared in DECLARED.items()]


def _flag(name: str, declared: Declaration) -> Flag:
    details = dict(declared.details)
    if "least" in details:
        details["type"] = click.IntRange(details.pop("least"))
    if details.get("multiple"):
        details["callback"] = lambda _, __, given: given or None
    return Flag(declared.flag, name, heading=declared.heading, help=declared.help, **details)
