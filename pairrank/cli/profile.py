"""``pairrank profile``."""

from __future__ import annotations

from pathlib import Path

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.saved import entity_named, open_model, scale_option


@click.command()
@click.argument("model", type=Path)
@click.argument("name")
@click.option(
    "--top", type=click.IntRange(1), metavar="N", help="List the newest N contests [all]."
)
@scale_option
@kit.format_option
def profile(model: Path, name: str, top: int | None, scale: str | None, output_format: str) -> None:
    """Show what the score of NAME in a saved MODEL rests on.

    That is its record beside an average one, its members and opponents, and every contest.
    As CSV, it prints the contests alone.

    \b
    Examples:
      pairrank profile results "Jones Day"
      pairrank profile results Ajax --format csv
    """
    import attrs

    from pairrank import advice
    from pairrank.advice.appearances import games_of
    from pairrank.cli.profile_tables import contests_as_text, print_profile

    if scale and output_format == "csv":
        raise SettingError("--scale has no use here: CSV holds the contests, and no score.")
    fit = open_model(model)
    games_of(fit, "A profile")
    whole = advice.profile(fit, entity_named(fit, name), scale=scale or "logit")
    found = attrs.evolve(whole, contests=whole.contests[:top])
    if output_format == "table":
        print_profile(fit, found, len(whole.contests), 0 if scale == "elo" else 2)
    elif output_format == "json":
        kit.print_json(found.to_dict())
    else:
        for caution in found.cautions:
            kit.say(caution, "yellow")
        kit.print_frame(contests_as_text(found), "csv")
