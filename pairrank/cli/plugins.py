"""``pairrank plugins``."""

from __future__ import annotations

import click

from pairrank.cli import kit


@click.command()
@kit.format_option
def plugins(output_format: str) -> None:
    """List the installed plugins and the parts that each one offers."""
    import pandas as pd

    kit.print_frame(pd.DataFrame(kit.registry().listing()), output_format)
