"""``pairrank predict``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.options import DataCommand, files_and_settings, reading_flags
from pairrank.cli.reading import refuse_idle_flags, say_understood
from pairrank.cli.saved import domain_of, where_option

if TYPE_CHECKING:
    from pairrank.models.fit import Fit

_NOTHING_TO_PREDICT = "Name files to predict, or else one match-up with --a and --b."


@click.command(
    cls=DataCommand,
    params=[click.Argument(["model"], type=Path), *reading_flags(["a", "b", "type", "neutral"])],
)
@click.option("--a", multiple=True, metavar="NAME", help="Holds the advantage. Repeat for a team.")
@click.option("--b", multiple=True, metavar="NAME", help="The opponent. Repeat for a team.")
@click.option("--type", "type_", metavar="TYPE", help="The match-up's type [the average of all].")
@click.option("--neutral", is_flag=True, help="Nobody holds the advantage in the match-up.")
@where_option("What else is known of the match-up, such as its venue. Repeatable.")
@kit.format_option
def predict(
    model: Path,
    a: tuple[str, ...],
    b: tuple[str, ...],
    type_: str | None,
    neutral: bool,
    where: dict[str, list[str]] | None,
    output_format: str,
    **flags: Any,
) -> None:
    """Predict the contests in FILES, or one match-up, from a saved MODEL.

    FILES are read as the model's own were. With them, --a and --b name columns.
    A match-up comes with its range, and with what each term of the model adds. A model with
    amounts or durations gives ranges for those too, and needs only one side for them.

    \b
    Examples:
      pairrank predict results/model.json fixtures.csv --format csv
      pairrank predict results --a "Jones Day" --b "Susman Godfrey" --type contract --where state=TX
    """
    from pairrank import load
    from pairrank.advice.panel_views import has_ratios

    fit = load(model)
    if fit.about.notice:
        kit.say("This model was fitted to a demo's fictional data.", "yellow")
    if ((a and b) or ((a or b) and has_ratios(fit))) and not flags["files"]:
        _matchup(fit, a, b, flags, output_format, type=type_, neutral=neutral, where=where)
        return
    if len(a) == len(b) == 1:
        if flags["column_a"] or flags["column_b"]:
            raise SettingError("With files, --a and --a-column are one flag. Give one of them.")
        flags |= {"column_a": a[0], "column_b": b[0]}
    elif a or b:
        raise SettingError(_NOTHING_TO_PREDICT)
    if type_ or neutral or where:
        raise SettingError(
            "--type, --neutral and --where describe one match-up. A file holds them in columns: "
            "use --type-column and --neutral-column."
        )
    _files(fit, flags, output_format)


def _matchup(
    fit: Fit,
    a: tuple[str, ...],
    b: tuple[str, ...],
    flags: dict[str, Any],
    output_format: str,
    **question: Any,
) -> None:
    import pandas as pd

    from pairrank.base.names import announce
    from pairrank.cli.forecast_tables import print_forecast
    from pairrank.cli.panel_tables import print_ranges
    from pairrank.games import TEAM_SEPARATOR
    from pairrank.pipeline.predicting import find_entities, predict_matchup
    from pairrank.pipeline.predicting_measures import divided, matchup_ranges

    context = click.get_current_context()
    for flag in context.command.get_params(context):
        if flags.get(flag.name or "") not in (None, ()) and flag.name != "plugin":
            message = f"{flag.opts[0]} says how to read files, and a match-up reads none."
            if flag.name == "aliases":  # the user would take the forecast for another entity's
                raise SettingError(message)
            kit.say(f"Warning: {message}", "yellow")
    domain = kit.registry().domain(flags["plugin"]) if flags["plugin"] else domain_of(fit)
    ranges: dict[Any, Any] = {}
    if fit.panel is not None and fit.panel.measures:
        question["where"], for_panel = divided(fit, fit.panel, question["where"] or {})
        typed = [[n for text in side for n in text.split(TEAM_SEPARATOR)] for side in (a, b)]
        known = find_entities(fit, typed[0] + typed[1], domain)
        teams = [[known.get(name, name) for name in team] for team in typed]
        expected = matchup_ranges(fit, fit.panel, teams[0], teams[1], question["type"], for_panel)
        (ranges,) = expected.to_dict("records")
        if not (a and b and fit.n_games):
            announce(known)
            if output_format == "table":
                print_ranges(fit, ranges)
            else:
                names = [TEAM_SEPARATOR.join(team) for team in teams]
                kit.print_frame(
                    pd.DataFrame([{"a": names[0], "b": names[1], **ranges}]), output_format
                )
            return
    table, found = predict_matchup(fit, a, b, domain, **question)
    for caution in found.cautions:
        kit.say(f"Warning: {caution}", "yellow")
    (row,) = table.to_dict("records")
    if output_format == "table":
        print_forecast(fit, found, row)
        print_ranges(fit, ranges)
    elif output_format == "json":
        kit.print_json(
            [{**row, **ranges, "terms": dict(found.terms), "warnings": list(found.cautions)}]
        )
    else:
        terms = {f"term:{name}": added for name, added in found.terms.items()}
        kit.print_frame(table.assign(**terms, **ranges), "csv")


def _files(fit: Fit, flags: dict[str, Any], output_format: str) -> None:
    from pairrank.advice.phrases import spoken
    from pairrank.pipeline.predicting import predict_files

    plugin, registry = flags["plugin"] or fit.about.plugin, kit.registry()
    files, settings = files_and_settings(flags, plugin)
    fetched = any(option.name in settings for option in registry.domain(plugin).options)
    if not (files or fetched or flags["plugin"]):
        raise SettingError(_NOTHING_TO_PREDICT)
    with kit.progress_bars() as progress:
        table, funnel = predict_files(fit, files, progress, registry, **settings)
    try:
        refuse_idle_flags(settings, len(files), funnel)
    except SettingError as idle:  # the forecasts are right all the same
        kit.say(f"Warning: {idle}", "yellow")
    say_understood(funnel)
    if any(stage.dropped for stage in funnel):
        kit.print_funnel(funnel)
    if output_format == "table" and "type" in table:
        words = fit.about.words
        table["type"] = table["type"].map(spoken)
        table = table.rename(columns={"a": words.side_a, "b": words.side_b, "type": words.type})
    kit.print_frame(table, output_format)
