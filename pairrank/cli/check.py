"""``pairrank check``."""

from __future__ import annotations

import shutil
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from pairrank.cli import kit
from pairrank.cli.saved import open_model

if TYPE_CHECKING:
    import pandas as pd

    from pairrank.models.fit import Fit

_WIDEST_TEXT = 100


@click.command()
@click.argument("model", type=Path)
@click.option(
    "--top", type=click.IntRange(0), default=10, metavar="N", help="List this many surprises [10]."
)
@kit.format_option
def check(model: Path, top: int, output_format: str) -> None:
    """Test whether a saved MODEL suits its contests, and list the most surprising results.

    It looks for cycles that no order explains, groups that are barely linked, ladders in which
    only neighbours meet, widths at their cap, and poor calibration.

    \b
    Examples:
      pairrank check results
      pairrank check results --top 50 --format json
    """
    fit = open_model(model)
    with kit.progress_bars() as progress, progress.task("Checking"):
        found = fit.check(top=top)
    if output_format == "json":
        kit.print_json(found.to_dict())
    elif output_format == "csv":
        kit.print_frame(found.checks, "csv")
    else:
        width = min(shutil.get_terminal_size().columns, _WIDEST_TEXT)
        for finding in found.findings:
            kit.echo(f"{finding.name}: {finding.verdict}")
            text = f"{finding.message} {finding.example}"
            for line in textwrap.wrap(text, max(width - 2, 20), break_on_hyphens=False):
                kit.echo(f"  {line}")
        if len(found.surprises):
            kit.echo()
            _print_surprises(fit, found.surprises)


def _print_surprises(fit: Fit, rows: pd.DataFrame) -> None:
    """Each from the view of the side that did better than expected."""
    from pairrank.cli.cells import Cells, print_cells

    words = fit.about.words
    is_a = rows["residual"] > 0
    shares = rows["outcome"].where(is_a, 1 - rows["outcome"])
    verbs = {1: "finished ahead of" if fit.has_orders else "beat", 0.5: "drew with"}
    cells: Cells = {"id": rows["id"].astype(str)}
    if rows["date"].notna().any():
        cells["date"] = rows["date"].dt.strftime("%Y-%m-%d").fillna("")
    cells[words.entity] = rows["a"].where(is_a, rows["b"])
    cells["result"] = [verbs.get(share, f"took {share:.0%} against") for share in shares]
    cells["opponent"] = rows["b"].where(is_a, rows["a"])
    if (rows["weight"] > 1).any():
        cells["weight"] = [f"{weight:,g}" for weight in rows["weight"]]
    expected = rows["expected"].where(is_a, 1 - rows["expected"])
    cells["expected"] = ["<0.1%" if share < 0.001 else f"{share:.1%}" for share in expected]
    print_cells(cells, "The most surprising results")
    kit.echo("Some upsets are normal. But a result that was entered wrongly would be among these.")
