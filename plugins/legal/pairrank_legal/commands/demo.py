"""``pairrank legal demo``."""

from __future__ import annotations

from pathlib import Path

import click


@click.command()
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option("--cases", type=click.IntRange(min=100), default=2000, show_default=True)
@click.option("--seed", type=int, default=0, show_default=True)
def demo(folder: Path, cases: int, seed: int) -> None:
    """Write the fictional demo's files into a new FOLDER, to try other commands on.

    \b
    Example:
      pairrank legal demo records
      pairrank fit --plugin legal records/cap records/dockets --idb records/idb.zip
      pairrank fit --plugin legal records/cap records/appeals --courts district,circuit,state
      pairrank fit --plugin legal records/matters.csv --measure paid
    """
    from pairrank.cli.kit import say
    from pairrank_legal.demo import write_demo

    if folder.exists() and any(folder.iterdir()):
        raise click.UsageError(
            f"{folder} is not empty. Fictional cases need a folder of their own."
        )
    files = write_demo(folder, cases, seed)
    say(
        f"Wrote {cases:,} fictional cases to {files.cap}, {cases // 2:,} dockets to "
        f"{files.dockets}, and as many appeals to {files.appeals}. "
        f"{files.matters} is an insurer's matter sheet. True strengths are in {files.truth}."
    )
