"""``pairrank legal label``."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import pairrank
from pairrank.cli import kit
from pairrank_legal.domain import LegalDomain

if TYPE_CHECKING:
    from pairrank_legal.corpus import Reading
    from pairrank_legal.lawsuits.opinion_links import Linker

_HELP = {option.name: option.help for option in LegalDomain.options}
_COLUMNS = ["id", "p_plaintiff", "case_type", "civil"]


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option(
    "--labeler",
    metavar="NAME_OR_FOLDER",
    default=LegalDomain.defaults["labeler"],
    show_default=True,
    help="A labeler's name, or the folder that `legal train` wrote.",
)
@click.option(
    "--idb", type=click.Path(exists=True, dir_okay=False, path_type=Path), help=_HELP["idb"]
)
@click.option(
    "--work-dir", type=click.Path(file_okay=False, path_type=Path), help=_HELP["work_dir"]
)
@click.option("--courts", metavar="LIST", help=_HELP["courts"])
@click.option("--workers", type=int, metavar="N", help=_HELP["workers"])
@click.option("--scheduler", metavar="ADDRESS", help=_HELP["scheduler"])
@click.option("--strict", is_flag=True, help="Stop at a damaged record instead of skipping it.")
@kit.table_options
@click.option(
    "--format",
    "output_format",
    type=click.Choice(["csv", "json", "table"]),
    default="csv",
    show_default=True,
)
def label(
    files: tuple[Path, ...],
    labeler: str,
    strict: bool,
    table: pairrank.TableOptions,
    output_format: str,
    **options: Any,
) -> None:
    """Print who won each case in CAP FILES, and its type.

    p_plaintiff is the chance that the plaintiff won, or their share of a split ruling. It is empty
    where the labeler abstains, and for criminal cases.
    Where appeals are read, p_appellant is added, and holds theirs.
    With --idb, recorded outcomes and types replace predicted ones, and a
    column, origin, says where each outcome came from.
    """
    import pandas as pd

    from pairrank_legal.corpus import process_corpus
    from pairrank_legal.lawsuits.opinion_links import Linker
    from pairrank_legal.sources.idb import check_idb

    chosen, idb = kit.registry().labeler(labeler), options["idb"]
    settings = pairrank.Settings(strict=strict, table=table, options=options)
    with kit.progress_bars() as progress:
        context = pairrank.Context(settings, progress=progress, labeler=chosen)
        if idb:
            check_idb(idb, context)  # now, and not after hours of labelling
        corpus = process_corpus(files, context)
        linker = Linker(corpus.civil_cases(), idb, context) if idb else None
        rows = [
            _row(reading, linker if reading.civil and not reading.case.is_appeal else None, chosen)
            for reading in corpus.readings()
        ]
    kit.print_funnel(context.funnel)
    if not rows:
        raise pairrank.InputError(
            "These files hold no case of a federal district court, or of another that is read."
        )
    frame = pd.DataFrame(rows, columns=[*_COLUMNS, "origin", "appeal"])
    chance = frame["p_plaintiff"].astype(float)
    appeal = frame["appeal"]
    frame = frame.assign(p_plaintiff=chance.mask(appeal), p_appellant=chance.where(appeal))
    columns = [*_COLUMNS, "origin"] if idb else _COLUMNS
    kit.print_frame(frame[[*columns, "p_appellant"] if appeal.any() else columns], output_format)


def _row(reading: Reading, linker: Linker | None, labeler: pairrank.Labeler) -> tuple[Any, ...]:
    from pairrank_legal.contests.opinions import IDB

    link = linker.link(reading.case) if linker else None
    p_defendant, origin = reading.label.p_a, labeler.name
    if link is not None and link.outcome is not None:
        p_defendant, origin = link.outcome, IDB
    case_type = (link.type if link else None) or reading.label.type
    case = reading.case
    if p_defendant is None:
        return case.id, None, case_type, reading.civil, None, case.is_appeal
    # Subtraction leaves digits that mean nothing: 1 - 0.9 is 0.09999999999999998.
    return case.id, round(1 - p_defendant, 12), case_type, reading.civil, origin, case.is_appeal
