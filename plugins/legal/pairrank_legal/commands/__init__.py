"""The commands under ``pairrank legal``."""

import click


@click.group()
def legal() -> None:
    """Download court records, label opinions and reproduce the paper.

    To rank firms, run: pairrank fit --plugin legal
    """
