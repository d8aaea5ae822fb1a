"""The flags for outside rankings."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click


def against_options(callback: Callable[..., Any]) -> Callable[..., Any]:
    """Add ``--against`` and ``--against-column``, for `pairrank.studies.outside_rankings`.

    Parameters
    ----------
    callback
        A command's function.

    Returns
    -------
    The function, with the flags.

    Examples
    --------
    >>> @click.command()
    ... @kit.against_options
    ... def study(against, against_column):
    ...     print(against)
    >>> study([], standalone_mode=False)
    ()
    """
    lists = click.option(
        "--against",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        multiple=True,
        help="An outside ranking to test: a table of names with ranks or scores. Repeatable.",
    )
    column = click.option("--against-column", metavar="NAME", help="The column that orders it.")
    return lists(column(callback))
