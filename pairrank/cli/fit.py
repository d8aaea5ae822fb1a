"""``pairrank fit``, and ``pairrank show`` for a fit that was saved."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.options import Callback
from pairrank.cli.saved import (
    entity_named,
    open_model,
    published,
    scale_option,
    title_option,
    where_option,
)
from pairrank.interface.measure import WINS

if TYPE_CHECKING:
    from pairrank.models.base import Model
    from pairrank.models.fit import Fit

_VIEW = ("top", "min_games", "search", "type", "kind", "scale", "intervals")
_QUESTION = ("side", "since", "where", "against", "idle", "previous")
_TOP = 20


def _view_options(callback: Callback) -> Callback:
    options: list[Callback] = [
        click.option("--type", metavar="TYPE", help="Those with contests of this type."),
        click.option("--side", metavar="SIDE", help="Those with contests on this side."),
        click.option("--since", metavar="DATE", help="Those with contests from this day or year."),
        where_option("Those with contests that have this attribute. Repeatable."),
        click.option("--against", metavar="NAME", help="Add the chance against this opponent."),
        click.option(
            "--min-games",
            type=float,
            metavar="N",
            help="Rank those with this many such contests [a table: those with enough to judge].",
        ),
        click.option("--kind", metavar="KIND", help="Rank this kind of entity, or all."),
        click.option(
            "--idle/--no-idle",
            default=None,
            help="Rank those who stopped playing long ago [a table: no; csv and json: yes].",
        ),
        click.option("--search", metavar="TEXT", help="List the names like this text."),
        click.option(
            "--top",
            type=click.IntRange(1),
            metavar="N",
            help="List this many [a table: 20; csv and json: all].",
        ),
        # As text, so that --out may replace the edition that it names.
        click.option("--previous", metavar="MODEL", help="Add the changes since this edition."),
        scale_option,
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
@click.option("--no-contests", is_flag=True, help="Keep the contests out of the files of --out.")
@title_option
@_view_options
def fit(
    out: Path | None, no_contests: bool, title: str | None, output_format: str, **flags: Any
) -> None:
    """Fit a model to FILES and print the ranking.

    \b
    Examples:
      pairrank fit games.csv --out results
      pairrank fit --plugin legal --type employment --side plaintiff
      pairrank fit votes.csv --a first --b second --winner choice --model bt
    """
    from pairrank.pipeline.modelling import refuse_unused

    if (no_contests or title) and not out:
        raise SettingError(f"{'--title' if title else '--no-contests'} has no use without --out.")
    if flags["seed"] is not None:
        kit.say("Warning: --seed has no effect: `fit` always gives the same result.", "yellow")
    folder = kit.results_folder(out) if out else None
    view = {name: flags.pop(name) for name in (*_VIEW, *_QUESTION)}
    view["previous"] = _previous(view["previous"])
    worth = None
    with kit.progress_bars() as progress:
        dataset = kit.load_dataset(flags, progress)
        model = dataset.model()
        refuse_unused(flags, model)
        if view["type"] and flags["by_type"] is None and _lacks_scores_by_type(model):
            dataset = dataset.with_settings(by_type=True)
        with progress.task("Fitting"):
            fitted = published(dataset.fit(), flags["anchor"], view["scale"], title)
        if folder:
            from pairrank.pipeline.outputs import write_results

            saved = fitted.without_games() if no_contests else fitted
            worth = write_results(folder, saved, dataset, progress, previous=view["previous"])
    if out:
        contests = fitted.about.words.contests
        held = f" They hold the {contests} themselves, which --no-contests leaves out."
        kit.say(f"Wrote {out / 'report.html'} and the files beside it.{held * (not no_contests)}")
    print_result(fitted, output_format, **view)
    if worth is not None and output_format == "table":
        kit.echo(f"\n{worth.note}")


@click.command()
@click.argument("model", type=Path)
@click.option("--anchor", metavar="NAME=SCORE", help="Fix the scale by this entity's score.")
@click.option("--measure", metavar="NAME", help="What to rank by: wins, or such as paid.")
@_view_options
def show(
    model: Path, anchor: str | None, measure: str | None, output_format: str, **view: Any
) -> None:
    """Print the ranking of a saved MODEL, or a shortlist of those with some experience.

    \b
    Examples:
      pairrank show results --type employment --side plaintiff --where city=Chicago
      pairrank show results --type contract --since 2010 --against "Jones Day"
      pairrank show results/model.json --min-games 20 --top 50
    """
    fitted = open_model(model)
    fitted = fitted.with_measure(measure) if measure else fitted
    view["previous"] = _previous(view["previous"])
    print_result(published(fitted, anchor, view["scale"]), output_format, **view)


def _previous(path: str | None) -> Fit | None:
    from pairrank import load

    return None if path is None else load(path).with_measure(WINS)


def _lacks_scores_by_type(model: Model) -> bool:
    """A domain's own scores by type stay, so that `fit --type` answers as `show --type` does."""
    terms = getattr(model, "terms", ())
    return "by_type" in model.setting_names() and not any(term.scores_by_type for term in terms)


def print_result(fitted: Fit, output_format: str = "table", **flags: Any) -> None:
    """Print a fit as `show` does with these flags."""
    from pairrank.advice import shortlist
    from pairrank.advice.activity import moves_in_time
    from pairrank.advice.own_words import in_own_words
    from pairrank.cli.fit_json import summary
    from pairrank.cli.panel import panel_json, print_by_measure, print_with_wins

    view = {name: value for name, value in flags.items() if value is not None}
    view.setdefault("intervals", True)
    if fitted.measure != WINS:
        print_by_measure(fitted, output_format, view)
        return
    narrowed = any(name in view for name in ("side", "since", "where"))
    if output_format == "table":
        view = {"kind": fitted.about.main_kind, "top": _TOP} | view
        # Past experience counts in a shortlist, unless the scores claim to be today's.
        lasting = (narrowed or "type" in view) and not moves_in_time(fitted)
        view.setdefault("idle", lasting or "since" in view)
        view["thin"] = narrowed or "type" in view or "min_games" in view or view["idle"]
        fitted = in_own_words(fitted)
    if view.get("kind") == "all":
        del view["kind"]
    if "against" in view:
        view["against"] = entity_named(fitted, view["against"])
    everyone = not narrowed and (output_format != "table" or "type" not in view)
    found = shortlist(fitted, inexperienced=everyone, **view)
    if output_format == "table":
        print_with_wins(fitted, found, view)
        return
    for note in found.notes:
        kit.say(note, "yellow")
    if output_format == "json":
        kit.print_json(summary(fitted, found, intervals=view["intervals"]) | panel_json(fitted))
    else:
        kit.print_funnel(fitted.funnel)
        kit.print_frame(found.table, "csv")
