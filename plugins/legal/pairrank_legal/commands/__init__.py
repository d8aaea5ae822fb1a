"""The commands under ``pairrank legal``."""

import click

from pairrank_legal.commands import demo, download


@click.group(commands=[demo.demo, download.download])
def legal() -> None:
    """Download court records, label opinions and reproduce the paper.

    To rank firms, run: pairrank fit --plugin legal
    """
