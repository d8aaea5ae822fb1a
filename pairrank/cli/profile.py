"""``pairrank profile``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.saved import domain_of, entity_named, open_model, scale_option, where_option

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


@click.command()
@click.argument("model", type=Path)
@click.argument("name", required=False)
@where_option("With no NAME: the profile of this value, such as judge=Ash. Repeatable.")
@click.option(
    "--top", type=click.IntRange(1), metavar="N", help="List the newest N contests [all]."
)
@scale_option
@kit.format_option
def profile(
    model: Path,
    name: str | None,
    where: dict[str, list[str]] | None,
    top: int | None,
    scale: str | None,
    output_format: str,
) -> None:
    """Show what the score of NAME in a saved MODEL rests on.

    That is its record beside an average one, its members and opponents, and every contest.
    As CSV, it prints the contests alone. With --where and no NAME, it shows how the contests
    with that value ended, against expectation, and who appeared in them.

    \b
    Examples:
      pairrank profile results "Jones Day"
      pairrank profile results Ajax --format csv
      pairrank profile results --where court=SDNY
    """
    if scale and output_format == "csv":
        raise SettingError("--scale has no use here: CSV holds the contests, and no score.")
    if name is not None and not where:
        _of_an_entity(open_model(model), name, top, scale, output_format)
    elif where and name is None and not scale:
        _of_a_value(open_model(model), where, top, output_format)
    else:
        raise SettingError("Give a NAME, or else --where KEY=VALUE, which has no --scale.")


def _of_a_value(fit: Fit, where: dict[str, list[str]], top: int | None, output_format: str) -> None:
    from pairrank.advice.overviews import overview
    from pairrank.cli.panel_tables import print_overview

    found = overview(fit, where)
    if output_format == "table":
        print_overview(fit, found, top)
    elif output_format == "json":
        kit.print_json(found.to_dict() | {"entities": found.entities[:top].to_dict("records")})
    else:
        kit.print_frame(found.entities[:top], "csv")


def _of_an_entity(
    fit: Fit, name: str, top: int | None, scale: str | None, output_format: str
) -> None:
    import attrs

    from pairrank import advice
    from pairrank.advice.appearances import games_of
    from pairrank.advice.overviews import contests_with
    from pairrank.base.names import announce
    from pairrank.cli import panel_tables
    from pairrank.cli.profile_tables import contests_as_text, print_profile
    from pairrank.pipeline.predicting import find_entities

    games_of(fit, "A profile")
    known = find_entities(fit, [name], domain_of(fit))
    entity = known.get(name) or entity_named(fit, name)
    announce(known)
    every = contests_with(fit, entity)
    whole = found = None
    if (fit.n_games and entity in fit.entities) or every.empty:
        whole = advice.profile(fit, entity, scale=scale or "logit")
        found = attrs.evolve(whole, contests=whole.contests[:top])
    if output_format == "json":
        of_wins = found.to_dict() if found else {"entity": entity, "contests": []}
        kit.print_json(of_wins | panel_tables.profile_json(fit, entity, every[:top]))
    elif output_format == "csv":
        for caution in found.cautions if found else ():
            kit.say(caution, "yellow")
        decided = contests_as_text(found) if found else None
        kit.print_frame(panel_tables.with_undecided(fit, decided, every)[:top], "csv")
    else:
        if whole and found:
            print_profile(fit, found, len(whole.contests), 0 if scale == "elo" else 2)
        else:
            kit.echo(entity, "bold")
        panel_tables.print_profile(fit, entity, every, top)
