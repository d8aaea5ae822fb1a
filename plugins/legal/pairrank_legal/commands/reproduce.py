"""``pairrank legal reproduce``."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import click

import pairrank
from pairrank.cli import kit

_EXHIBIT = re.compile(
    r"(?:(?:calibration|synthetic)(?:_by_q)?|case_types|confidence|firms|q_(?:counts|distributions)"
    r"|prestige_(?:accuracy|correlations|ranks|scatter))\.(?:csv|png|svg)"
)


@kit.data_command
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    required=True,
    help="Write tables/, figures/ and summary.txt into this folder.",
)
@kit.against_options
@click.option(
    "--sets",
    type=click.IntRange(0),
    help="Synthetic sets to fit; 0 skips that study.  [default: the paper's 80; 2 in the demo]",
)
def reproduce(
    out: Path, against: tuple[Path, ...], against_column: str | None, sets: int | None, **flags: Any
) -> None:
    """Make the tables and figures of Mojon, Mahari and Lera (2024) from these cases.

    It uses --preset paper, whose settings the other flags can change. With no file it runs on
    the fictional demo.

    \b
    Example:
      pairrank legal reproduce --dataset mojon2024 --out paper --against vault.csv
    """
    from pairrank.studies import outside_rankings
    from pairrank_legal.reproduce import reproduce_paper

    flags |= {"plugin": flags["plugin"] or "legal", "preset": flags["preset"] or "paper"}
    folder = kit.out_folder(out, "reproduction", ["summary.txt"], _unedited_exhibits)
    with kit.progress_bars() as progress:
        dataset = kit.load_dataset(flags, progress)
        lists = outside_rankings(dataset, against, against_column)
        if dataset.demo:
            files = list(dataset.demo.files)
        else:
            fetched = dataset.domain.fetch(pairrank.Context(dataset.settings))
            files = [path for path in (*flags["files"], *fetched) if path.is_file()]
        if sets is None:
            sets = 2 if dataset.demo else 80
        with folder.writing() as staging:
            reproduction = reproduce_paper(dataset, files, lists, staging, sets, progress)
    for block in reproduction.blocks():
        if isinstance(block, str):
            kit.echo(block)
        else:
            kit.print_frame(block[1], "table", block[0])
        kit.echo()
    kit.say(f"Wrote {out / 'summary.txt'} and the tables and figures beside it.")


def _unedited_exhibits(folder: Path) -> list[str]:
    """The files that version 0.1 left in a folder. It kept no list, and wrote the summary last."""
    summary = folder / "summary.txt"
    if not summary.is_file() or b"The paper's are in brackets" not in summary.read_bytes():
        return []
    files = [summary, *folder.glob("tables/*.csv"), *folder.glob("figures/*.*")]
    written = summary.stat().st_mtime
    return [
        file.relative_to(folder).as_posix()
        for file in files
        if file == summary or (_EXHIBIT.fullmatch(file.name) and file.stat().st_mtime <= written)
    ]
