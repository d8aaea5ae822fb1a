"""``pairrank compare``."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.against import against_options
from pairrank.cli.saved import published, scale_option, title_option

if TYPE_CHECKING:
    from pairrank.evaluation.comparison import Comparison
    from pairrank.interface.words import Words
    from pairrank.pipeline.comparing_measures import MeasureComparison


@kit.data_command
@click.option(
    "--models",
    metavar="NAMES",
    default="",
    help="Models and presets to compare, separated by commas.  [default: all]",
)
@click.option("--rolling", is_flag=True, help="Refit before each held-out quarter.")
@click.option(
    "--every",
    type=click.Choice(["day", "week", "month", "quarter", "year"]),
    help="Refit this often instead; by the day, in one pass. Implies --rolling.",
)
@click.option(
    "--folds",
    type=click.IntRange(2),
    metavar="K",
    help="Cross-validate in K random folds, for data without dates.",
)
@click.option(
    "--fold-by",
    metavar="COL",
    help="Keep the contests that share a value of this column in one fold. Implies --folds 5.",
)
@click.option("--decisive", is_flag=True, help="Score only the contests that had a winner.")
@against_options
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Write the comparison, a compared model's ranking and report.html into this folder.",
)
@title_option
@scale_option
@kit.format_option
def compare(
    models: str,
    rolling: bool,
    every: str | None,
    folds: int | None,
    fold_by: str | None,
    decisive: bool,
    against: tuple[Path, ...],
    against_column: str | None,
    out: Path | None,
    title: str | None,
    scale: str | None,
    output_format: str,
    **flags: Any,
) -> None:
    """Score models and baselines on contests that they were not trained on.

    Training ends at --until, or after the first 80 % of the contests. Without dates, a file that
    is sorted by name has a random fifth held out.

    \b
    Examples:
      pairrank compare games.csv --out results
      pairrank compare games.csv --models elo,dynamic --until 2021-12-31 --rolling
      pairrank compare games.csv --until 2021-12-31 --every day
      pairrank compare votes.csv --folds 10 --fold-by prompt
    """
    from pairrank.advice.own_words import own_words
    from pairrank.pipeline.comparing import compare_dataset, leading
    from pairrank.pipeline.outputs import write_results
    from pairrank.pipeline.outside import outside_rankings

    if flags["anchor"] and not out:
        raise SettingError("--anchor changes no forecast, only the ranking that --out writes.")
    if (title or scale) and not out:
        raise SettingError("--title and --scale are for the ranking that --out writes.")
    names = [name.strip() for name in models.split(",") if name.strip()]
    folder = kit.results_folder(out, ["comparison.csv", "comparison.json"]) if out else None
    with kit.progress_bars() as progress:
        dataset = kit.load_dataset(flags, progress)
        if not dataset.is_of_wins:
            others = {"models": models, "rolling": rolling or every, "decisive": decisive}
            for name, value in (others | {"against": against, "out": out}).items():
                if value:
                    raise SettingError(f"--{name} has a use only in a comparison by wins.")
            _print_measure(dataset.compare_measure(folds=folds, fold_by=fold_by), output_format)
            return
        comparison = compare_dataset(
            dataset,
            names,
            rolling=every or ("quarter" if rolling else None),
            folds=folds,
            fold_by=fold_by,
            decisive=decisive,
            against=outside_rankings(dataset, against, against_column),
            flags=_typed(flags),
            progress=progress,
        )
        if folder:
            first = leading(dataset, names, comparison)
            fitted = published(first.fit(model=first.model()), flags["anchor"], scale, title)
            write_results(folder, fitted, first, progress, comparison)
    for notice in comparison.notices:
        kit.say(notice)
    if out:
        kit.say(f"Wrote {out / 'report.html'} and the files beside it.")
    if output_format == "json":
        kit.print_json(comparison.to_dict())
    elif output_format == "csv":
        kit.print_frame(comparison.table, "csv")
        kit.say(comparison.verdict)
    else:
        words = dataset.domain.suited_to(dataset.lineups).words
        headed = own_words(words, dataset.lineups.funnel.how_read)
        _print_tables(comparison, headed, dataset.games.ordered)


def _print_measure(comparison: MeasureComparison, output_format: str) -> None:
    if output_format == "json":
        kit.print_json(comparison.to_dict())
        return
    remark = kit.echo if output_format == "table" else kit.say
    remark(comparison.method)
    kit.print_frame(comparison.table, output_format)
    remark(comparison.verdict)


def _typed(flags: Mapping[str, Any]) -> dict[str, str]:
    """The flag of each setting that the user gave."""
    return {
        option.name: [*option.opts, *option.secondary_opts][
            -1 if flags[option.name] is False else 0
        ]
        for option in click.get_current_context().command.params
        if option.name is not None and flags.get(option.name) not in (None, ())
    }


def _print_tables(comparison: Comparison, words: Words, ordered: bool) -> None:
    from pairrank.report import comparison_tables as texts

    kit.echo(comparison.method)
    tables = texts.model_tables(comparison, words, timed=True)
    tables += texts.list_tables(comparison, words)
    if len(comparison.worth):
        tables.append(texts.worth_table(comparison.worth, words, ordered))
    for table in tables:
        kit.echo("")
        kit.print_frame(table.cells, "table", table.title)
    for line in texts.unmatched_names(comparison, most=10):
        kit.echo(line)
    if comparison.worth_note:
        kit.echo(comparison.worth_note)
    kit.echo("")
    kit.echo(comparison.verdict)
