"""The commands that print a plain games file: ``pairrank games`` and ``pairrank simulate``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.cli import kit
from pairrank.cli.out import check_out_file

if TYPE_CHECKING:
    import pandas as pd

_out_option = click.option(
    "--out", type=click.Path(dir_okay=False, path_type=Path), help="Write the games to this file."
)


@kit.data_command
@_out_option
def games(out: Path | None, **flags: Any) -> None:
    """Print the games that `fit` would train on, as CSV that needs no plugin.

    \b
    Example:
      pairrank games --plugin legal --dataset mojon2024 --preset paper > games.csv
    """
    check_out_file(out)
    with kit.progress_bars() as progress:
        trimmed = kit.load_dataset(flags, progress).trimmed()
    kit.print_funnel(trimmed.funnel)
    _emit(trimmed.to_frame(), out)


@click.command(context_settings={"show_default": True})
@click.option("--games", "n_games", type=click.IntRange(1, 10**8), default=63_115, help="How many.")
@click.option("--entities", type=click.IntRange(2, 10**8), default=2_064, help="How many.")
@click.option("--score-sd", type=float, default=1.8, help="The spread of the true scores.")
@click.option("--team-size", type=int, default=1, help="Entities on each side.")
@click.option("--skew", type=float, default=0.0, help="0: all play alike. 1: a few play most.")
@click.option("--seed", type=int, default=0, help="The same seed gives the same games.")
@click.option("--truth", type=click.Path(dir_okay=False, path_type=Path), help="Write it as JSON.")
@_out_option
def simulate(n_games: int, entities: int, truth: Path | None, out: Path | None, **how: Any) -> None:
    """Print fictional games with a known truth. The defaults are the paper's synthetic study.

    \b
    Example:
      pairrank simulate --games 5000 --entities 50 --truth truth.json > games.csv
    """
    import json

    from pairrank.base.atomic import write_text
    from pairrank.games import simulation

    check_out_file(out)
    check_out_file(truth, "--truth")
    made = simulation.simulate(n_games, entities, **how)
    if truth:
        known = {"advantage": made.advantage, "valence": made.valence, "scores": dict(made.scores)}
        write_text(truth, json.dumps(known, indent=2) + "\n")
    _emit(made.games.to_frame(), out)


def _emit(frame: pd.DataFrame, out: Path | None) -> None:
    from pairrank.io.csv_out import write_csv

    if out:
        write_csv(frame, out)
    else:
        kit.print_frame(frame, "csv")
