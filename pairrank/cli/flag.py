"""A flag with a heading in ``--help``."""

from typing import Any

import click


class Flag(click.Option):
    """An option that help lists under a heading."""

    def __init__(self, *names: str, heading: str, **details: Any) -> None:
        details.setdefault("default", None)
        super().__init__(names, **details)
        self.heading = heading
