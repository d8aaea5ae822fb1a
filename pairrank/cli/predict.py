"""``pairrank predict``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.cli import kit
from pairrank.cli.options import DataCommand, files_and_settings, reading_flags
from pairrank.errors import SettingError

if TYPE_CHECKING:
    import pandas as pd

    from pairrank.words import Words


@click.command(
    cls=DataCommand,
    params=[click.Argument(["model"], type=Path), *reading_flags(["a", "b", "type", "neutral"])],
)
@click.option("--a", multiple=True, metavar="NAME", help="Holds the advantage. Repeat for a team.")
@click.option("--b", multiple=True, metavar="NAME", help="The opponent. Repeat for a team.")
@click.option("--type", "type_", metavar="TYPE", help="The match-up's type [the average of all].")
@click.option("--neutral", is_flag=True, help="Nobody holds the advantage in the match-up.")
@kit.format_option
def predict(
    model: Path,
    a: tuple[str, ...],
    b: tuple[str, ...],
    type_: str | None,
    neutral: bool,
    output_format: str,
    **flags: Any,
) -> None:
    """Predict the contests in FILES, or one match-up, from a saved MODEL.

    With FILES, --a and --b name columns, as they do for `fit`.

    \b
    Examples:
      pairrank predict results/model.json fixtures.csv --format csv
      pairrank predict results --a "Jones Day" --b "Susman Godfrey" --type contract
    """
    from pairrank.models.stored import load
    from pairrank.pipeline.predicting import predict_files, predict_matchup

    fit, registry = load(model), kit.registry()
    if fit.about.notice:
        kit.say("This model was fitted to a demo's fictional data.", "yellow")
    plugin = flags["plugin"] or fit.about.plugin
    if a and b and not flags["files"]:
        # Names can be found without the plugin, if less cleverly.
        domain = registry.domain(
            flags["plugin"] or (plugin if plugin in registry.domains else None)
        )
        table = predict_matchup(fit, a, b, type_, neutral, domain)
        if output_format == "table":
            _print_matchup(table.iloc[0], fit.about.words, neutral)
            return
    else:
        files, settings = files_and_settings(flags, plugin)
        fetched = any(option.name in settings for option in registry.domain(plugin).options)
        if files and len(a) == len(b) == 1:
            settings["columns"] |= {"a": a[0], "b": b[0]}
        elif a or b or not (files or fetched or flags["plugin"]):
            raise SettingError("Name files to predict, or else one match-up with --a and --b.")
        if type_ or neutral:
            raise SettingError("For files, use --type-column and --neutral-column.")
        with kit.progress_bars() as progress:
            table, funnel = predict_files(fit, files, progress, registry, **settings)
        if any(stage.dropped for stage in funnel):
            kit.print_funnel(funnel)
        if output_format == "table":
            words = fit.about.words
            table = table.rename(columns={"a": words.side_a, "b": words.side_b, "type": words.type})
    kit.print_frame(table, output_format)


def _print_matchup(row: pd.Series[Any], words: Words, neutral: bool) -> None:
    a, b = row["a"], row["b"]
    if not neutral:
        a, b = f"{a} ({words.side_a})", f"{b} ({words.side_b})"
    win, loss = row.get("p_win", row["p_a"]), row.get("p_loss", 1 - row["p_a"])
    kit.echo(f"{win:6.1%}  {a} wins")
    if "p_draw" in row:
        kit.echo(f"{row['p_draw']:6.1%}  a draw")
    kit.echo(f"{loss:6.1%}  {b} wins")
    if row.get("p_a_better", -1) >= 0:
        kit.echo(f"The chance that {row['a']} is the better of the two is {row['p_a_better']:.0%}.")
