"""``pairrank profile``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from pairrank.base.errors import SettingError
from pairrank.cli import kit
from pairrank.cli.saved import domain_of, entity_named, open_model, scale_option, where_option

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


@click.command()
@click.argument("model", type=Path)
@click.argument("name", required=False)
@click.option("--type", metavar="TYPE", help="Keep to its contests of this type.")
@click.option("--side", metavar="SIDE", help="Keep to its contests on this side.")
@click.option("--since", metavar="DATE", help="Keep to its contests from this day or year.")
@where_option("Keep to its contests with this value. With no NAME, profile the value. Repeatable.")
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
    **question: Any,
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
    if name is not None:
        _of_an_entity(
            open_model(model), name, top, scale, output_format, question | {"where": where}
        )
    elif where and not scale and not any(question.values()):
        _of_a_value(open_model(model), where, top, output_format)
    else:
        raise SettingError("Give a NAME, or else --where KEY=VALUE alone.")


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
    fit: Fit,
    name: str,
    top: int | None,
    scale: str | None,
    output_format: str,
    question: dict[str, Any],
) -> None:
    import attrs

    from pairrank import advice
    from pairrank.advice.appearances import games_of
    from pairrank.advice.overviews import contests_with
    from pairrank.base.names import announce
    from pairrank.cli import panel_tables
    from pairrank.cli.cells import digits_of
    from pairrank.cli.profile_tables import contests_as_text, print_profile
    from pairrank.pipeline.predicting import find_entities

    games_of(fit, "A profile")
    known = find_entities(fit, [name], domain_of(fit))
    entity = known.get(name) or entity_named(fit, name)
    announce(known)
    every = contests_with(fit, entity)
    if any(question.values()):
        fit.require_wins()
        every = every[:0]  # a question chooses among the contests that had a winner
    whole = found = None
    if (fit.n_games and entity in fit.entities) or every.empty:
        whole = advice.profile(fit, entity, scale=scale, **question)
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
            print_profile(fit, found, len(whole.contests), digits_of(scale or fit.about.scale))
        else:
            kit.echo(entity, "bold")
        panel_tables.print_profile(fit, entity, every, top)
