"""``pairrank next``."""

from __future__ import annotations

from pathlib import Path

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.saved import open_model
from pairrank.interface.settings import TableOptions


@click.command("next")
@click.argument("model", type=Path)
@click.option(
    "--count", type=click.IntRange(1), default=10, metavar="N", help="Choose this many [10]."
)
@click.option("--top", type=click.IntRange(1), metavar="K", help="Aim at the best K [everyone].")
@click.option(
    "--newcomers",
    type=Path,
    metavar="FILE",
    help="Names that are yet to be compared: one a line, or a table with a column 'name'.",
)
@click.option("--among", type=Path, metavar="FILE", help="Choose among these and the newcomers.")
@kit.format_option
@kit.table_options
def next_pairs(
    model: Path,
    count: int,
    top: int | None,
    newcomers: Path | None,
    among: Path | None,
    output_format: str,
    table: TableOptions,
) -> None:
    """Choose the comparisons that a saved MODEL would learn the most from.

    They are spread over the entities. Those that bring in a newcomer, or join groups that never
    met, come first.

    \b
    Examples:
      pairrank next results --count 50 --format csv > batch.csv
      pairrank next results --top 10 --newcomers new.txt
    """
    from pairrank.io.name_lists import read_names

    if table != TableOptions() and not (newcomers or among):
        raise SettingError("The flags for reading a file need --newcomers or --among.")
    fit = open_model(model)
    new = read_names(newcomers, table) if newcomers else []
    field = read_names(among, table) if among else None
    if field is None and (kind := fit.about.main_kind):
        field = [name for name in fit.entities if fit.kinds.get(name) == kind]
    kit.print_frame(fit.next_pairs(count, top=top, newcomers=new, among=field), output_format)
