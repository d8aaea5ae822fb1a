"""``pairrank update``."""

from __future__ import annotations

from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.fit import print_result
from pairrank.cli.model_flags import model_flags
from pairrank.cli.options import DataCommand, files_and_settings, reading_flags
from pairrank.cli.reading import refuse_idle_flags, say_understood
from pairrank.cli.saved import open_model
from pairrank.interface.measure import WINS

_FILTERS = ("until", "train_share", "q_factor")


@click.command(
    cls=DataCommand,
    params=[
        click.Argument(["model"], type=Path),
        *reading_flags([]),
        *(flag for flag in model_flags() if flag.name in _FILTERS),
    ],
)
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the new model, its ranking and its report here. It may be MODEL's own folder.",
)
@kit.format_option
def update(model: Path, out: Path, output_format: str, **flags: Any) -> None:
    """Add the games in FILES to a saved MODEL.

    The result is that of one `fit` of all the files, with the flags that the model was made with.
    Games that it has already are skipped, and a known game with another result corrects it. If
    anything fails, the old model stays whole.

    \b
    Examples:
      pairrank update results today.csv --out results
      pairrank update results/model.json season.csv --out next
    """
    from pairrank.io.out_folder import is_among
    from pairrank.models.updating import PENDING, STAGE
    from pairrank.pipeline.outputs import write_results
    from pairrank.pipeline.updating import update_files

    if not flags["files"]:
        raise SettingError("Name the files with the new games, after the model.")
    folder = kit.results_folder(out, replaces=model)
    in_place = is_among(out / "model.json", [model, model / "model.json"])
    waiting = partial(kit.say, f"Waiting for another run that writes to {out}.")
    with folder.held(waiting) if in_place else nullcontext():
        fit = open_model(model)
        files, settings = files_and_settings(flags, fit.about.plugin)
        with kit.progress_bars() as progress:
            done = update_files(fit, files, progress, kit.registry(), **settings)
            refuse_idle_flags(settings, len(files), done.funnel)
            previous = fit if fit.measure == done.fit.measure == WINS else None
            write_results(folder, done.fit, done.dataset, progress, previous=previous)
    say_understood(done.funnel)
    stage, words = done.fit.funnel[STAGE], fit.about.words
    how = " by a full refit" * (PENDING not in stage.notes)
    newcomers = max(len(done.fit.entities) - len(fit.entities), 0)
    if (before := fit.panel) and (now := done.fit.panel) and before.contests and now.contests:
        counts = [f"{len(p.contests or ()):,} ({p.n_open:,} open)" for p in (now, before)]
        kit.say(f"There are now {counts[0]} {now.noun}, where there were {counts[1]}.")
    kit.say(
        f"{stage.unit.capitalize()} added{how}: {stage.kept:,}. "
        f"New {words.entities}: {newcomers:,}. "
        f"Wrote {out / 'report.html'} and the files beside it."
    )
    print_result(done.fit, output_format, previous=previous)
