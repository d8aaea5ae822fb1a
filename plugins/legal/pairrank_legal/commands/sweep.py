"""``pairrank legal sweep``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from pairrank.cli import kit


@kit.data_command
@click.option(
    "--clean",
    "clean_lists",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    multiple=True,
    help="A table of correctly spelt firms, such as a prestige list. Repeat for more.",
)
@click.option(
    "--threshold",
    "thresholds",
    type=float,
    multiple=True,
    default=(0.1, 1.1, 2.1, 3.1, 4.1),
    show_default=True,
    help="An average edit distance to try. Repeat for more.",
)
@kit.format_option
def sweep(
    clean_lists: tuple[Path, ...], thresholds: tuple[float, ...], output_format: str, **flags: Any
) -> None:
    """Show how many firm names each edit-distance threshold merges, beside a clean list.

    A clean list has no misspellings, so whatever merges in it is a mistake. A threshold is safe
    while it merges far more of the extracted names than of the clean ones.

    \b
    Example:
      pairrank legal sweep cases_df.csv.gz --clean vault.csv --clean alm.csv
    """
    from pairrank.studies import read_ranking, sweep_thresholds
    from pairrank_legal.counsel.offices import FIRM
    from pairrank_legal.counsel.phrases import without_suffix

    with kit.progress_bars() as progress:
        dataset = kit.load_dataset({**flags, "plugin": flags.get("plugin") or "legal"}, progress)
        lists = clean_lists or (dataset.demo.against if dataset.demo else ())
        if not lists:
            raise click.UsageError("Give a table of correctly spelt firms with --clean.")
        clean = [
            without_suffix(name)
            for path in lists
            for name in read_ranking(path, dataset.settings.table, dataset.domain.words).scores
        ]
        aliases = dataset.aliases
        names = aliases["name"][aliases["entity"].map(dataset.games.kinds.get) == FIRM]
        with progress.task("Clustering names"):
            table = sweep_thresholds(names, clean, thresholds)
    kit.print_frame(table, output_format, title="Clusters left at each threshold")
