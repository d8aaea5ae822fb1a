"""Every exhibit in turn."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

import attrs
import pandas as pd

import pairrank
from pairrank.studies import OutsideRanking, house_style
from pairrank_legal.reproduce import description, predictions, published
from pairrank_legal.reproduce.exhibit import Exhibit, Skipped
from pairrank_legal.reproduce.prestige import prestige
from pairrank_legal.reproduce.protocol import UNTRIMMED, cores_of, main_core, q_name
from pairrank_legal.reproduce.synthetic import recovery


@attrs.frozen
class Reproduction:
    """What was made and what was not. ``scope`` says how the data differs from the paper's."""

    scope: str
    exhibits: Sequence[Exhibit]
    skipped: Sequence[Skipped]

    def blocks(self) -> Iterator[str | tuple[str, pd.DataFrame]]:
        """The summary: paragraphs, and tables with their titles."""
        yield self.scope
        for exhibit in self.exhibits:
            if exhibit.cells is not None:
                yield f"{exhibit.place}. {exhibit.title}", exhibit.cells
            if exhibit.note:
                yield exhibit.note
        drawn = [e for e in self.exhibits if e.figure is not None]
        yield "\n".join(["Drawn:", *(f"  {e.place}: figures/{e.name}.png" for e in drawn)])
        yield "\n".join(["Skipped:", *(f"  {s.place}: {s.reason}." for s in self.skipped)])


def reproduce_paper(
    dataset: pairrank.Dataset,
    files: Sequence[Path],
    lists: Sequence[OutsideRanking],
    folder: Path,
    sets: int,
    progress: pairrank.Progress,
) -> Reproduction:
    """Make the exhibits, and write each into the folder, with ``summary.txt``."""
    exhibits, skipped = [], []
    with house_style():
        for item in progress.track(_items(dataset, files, lists, sets, progress), "Reproducing"):
            if isinstance(item, Skipped):
                skipped.append(item)
            else:
                item.save(folder)
                exhibits.append(item)
    scope = (
        f"These are {dataset.games.n_contests:,} cases with firms on both sides; the paper had "
        f"{published.CASES_WITH_FIRMS:,}. Its public table, of 2013 to 2018, is only a part of its "
        "data, so expect other figures. The paper's are in brackets."
    )
    if dataset.demo:
        scope = f"These cases are fictional, so the figures show only the method. {scope}"
    reproduction = Reproduction(scope, exhibits, skipped)
    blocks = [
        block if isinstance(block, str) else f"{block[0]}\n{block[1].to_string(index=False)}"
        for block in reproduction.blocks()
    ]
    with pairrank.atomic_path(folder / "summary.txt") as partial:
        partial.write_bytes(("\n\n".join(blocks) + "\n").encode())
    return reproduction


def _items(
    dataset: pairrank.Dataset,
    files: Sequence[Path],
    lists: Sequence[OutsideRanking],
    sets: int,
    progress: pairrank.Progress,
) -> Iterator[Exhibit | Skipped]:
    settings, cores = dataset.settings, cores_of(dataset)
    main = main_core(cores, settings.q_factor)
    yield Skipped("Figure 1", "it is a sketch, with no data")
    if unreached := [f"{q:g}" for q in published.Q_GRID if q not in cores]:
        reason = f"the cases do not reach it; the main fit is {q_name(main)}"
        yield Skipped(f"Q = {', '.join(unreached)}", reason)
    yield description.case_types(cores[UNTRIMMED], main)
    yield from prestige(main, lists, dataset.domain.words, settings.seed)
    yield predictions.main_calibration(main, settings.seed)
    yield from description.confidence(files, settings.table)
    yield from description.counts(cores)
    yield description.distributions(cores)
    yield description.histograms(main)
    if sets:
        yield from recovery(main, sets, settings.seed, progress)
    else:
        yield Skipped("Supp. Table 2 and Supp. Figure 5", "--sets is 0")
    yield predictions.calibration_by_q(cores, settings.seed)
