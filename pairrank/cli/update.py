"""``pairrank update``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.fit import print_result
from pairrank.cli.options import DataCommand, files_and_settings, reading_flags
from pairrank.cli.reading import refuse_idle_flags, say_understood
from pairrank.cli.saved import open_model


@click.command(cls=DataCommand, params=[click.Argument(["model"], type=Path), *reading_flags([])])
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the new model, its ranking and its report here. It may be MODEL's own folder.",
)
@kit.format_option
def update(model: Path, out: Path, output_format: str, **flags: Any) -> None:
    """Add the games in FILES to a saved MODEL.

    FILES are read as the model's own were. Games that it has already are skipped and counted.
    If anything fails, the old model stays whole.

    \b
    Examples:
      pairrank update results today.csv --out results
      pairrank update results/model.json season.csv --out next
    """
    from pairrank.models.updating import PENDING, STAGE
    from pairrank.pipeline.outputs import write_results
    from pairrank.pipeline.updating import update_files

    if not flags["files"]:
        raise SettingError("Name the files with the new games, after the model.")
    fit = open_model(model)
    folder = kit.results_folder(out, replaces=model)
    files, settings = files_and_settings(flags, fit.about.plugin)
    with kit.progress_bars() as progress:
        updated, funnel = update_files(fit, files, progress, kit.registry(), **settings)
        refuse_idle_flags(settings, len(files), funnel)
        write_results(folder, updated, progress=progress)
    say_understood(funnel)
    if any(stage.dropped for stage in funnel):
        kit.print_funnel(funnel)
    stage, newcomers = updated.funnel[STAGE], len(updated.entities) - len(fit.entities)
    how = " by a full refit" * bool(stage.kept and PENDING not in stage.notes)
    kit.say(
        f"Games added{how}: {stage.kept:,}. New {fit.about.words.entities}: {newcomers:,}. "
        f"Wrote {out / 'report.html'} and the files beside it."
    )
    print_result(updated, output_format)
