"""``pairrank fit``, and ``pairrank show`` for a fit that was saved."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.cli import kit
from pairrank.cli.options import Callback
from pairrank.errors import SettingError

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

_VIEW = ("top", "min_games", "search", "type", "kind", "scale")


def _view_options(callback: Callback) -> Callback:
    options: list[Callback] = [
        click.option(
            "--top",
            type=click.IntRange(1),
            metavar="N",
            help="List this many [a table: 20; csv and json: all].",
        ),
        click.option("--min-games", type=float, metavar="N", help="Rank those with this many."),
        click.option("--search", metavar="TEXT", help="List the names that hold this text."),
        click.option("--type", metavar="TYPE", help="Rank by the scores in this type."),
        click.option("--kind", metavar="KIND", help="Rank this kind of entity, or all."),
        click.option("--scale", type=click.Choice(["logit", "elo"]), help="The unit of scores."),
        click.option("--intervals/--no-intervals", default=True, help="Compute uncertainty."),
        kit.format_option,
    ]
    for option in reversed(options):
        callback = option(callback)
    return callback


@kit.data_command
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write ranking.csv, model.json, report.html and aliases.csv into this folder.",
)
@_view_options
def fit(out: Path | None, intervals: bool, output_format: str, **flags: Any) -> None:
    """Fit a model to FILES and print the ranking.

    \b
    Examples:
      pairrank fit games.csv --out results
      pairrank fit --plugin legal --dataset mojon2024 --type labor
      pairrank fit votes.csv --a first --b second --winner choice --model bt
    """
    folder = kit.results_folder(out) if out else None
    view = {name: flags.pop(name) for name in _VIEW}
    if view["type"] and flags["by_type"] is None:
        flags["by_type"] = True
    with kit.progress_bars() as progress:
        dataset = kit.load_dataset(flags, progress)
        _refuse_unused(flags, dataset.settings.model, dataset.model().setting_names())
        with progress.task("Fitting"):
            fitted = dataset.fit()
        if folder:
            from pairrank.pipeline.outputs import write_results

            write_results(folder, fitted, dataset, progress)
    _print(fitted, view, intervals, output_format)
    if out:
        kit.say(f"Wrote {out / 'report.html'} and the files beside it.")


@click.command()
@click.argument("model", type=Path)
@_view_options
def show(model: Path, intervals: bool, output_format: str, **view: Any) -> None:
    """Print the ranking of a saved MODEL, without fitting again.

    \b
    Examples:
      pairrank show results --search gibson
      pairrank show results/model.json --min-games 20 --top 50
    """
    from pairrank.models.stored import load

    fitted = load(model)
    if fitted.about.notice:
        kit.say(fitted.about.notice, "yellow")
    _print(fitted, view, intervals, output_format)


def _refuse_unused(flags: dict[str, Any], model: str, taken: list[str]) -> None:
    from pairrank.pipeline.choices import MODEL_SETTINGS

    for name in MODEL_SETTINGS:
        if flags[name] is not None and name not in taken:
            raise SettingError(f"The model {model!r} has no use for --{name.replace('_', '-')}.")


def _print(fitted: Fit, flags: dict[str, Any], intervals: bool, output_format: str) -> None:
    from pairrank.cli.fit_json import summary
    from pairrank.cli.fit_tables import print_fit

    view = {name: value for name, value in flags.items() if value is not None}
    if output_format == "table":
        view.setdefault("kind", fitted.about.main_kind)
    if view.get("kind") == "all":
        del view["kind"]
    view["intervals"] = intervals
    if output_format == "table":
        print_fit(fitted, view)
    elif output_format == "json":
        kit.print_json(summary(fitted, view))
    else:
        kit.print_funnel(fitted.funnel)
        kit.print_frame(fitted.ranking(**view), "csv")
