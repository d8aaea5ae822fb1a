"""The commands under ``pairrank legal``."""

import click

from pairrank_legal.commands import demo, download, label, reproduce, sweep, train


@click.group(
    commands=[
        demo.demo,
        download.download,
        label.label,
        reproduce.reproduce,
        sweep.sweep,
        train.train,
    ]
)
def legal() -> None:
    """Download court records, label opinions and reproduce the paper.

    To rank firms, run: pairrank fit --plugin legal
    """
