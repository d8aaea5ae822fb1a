"""What ``--out`` holds: a model, its ranking and its report."""

from __future__ import annotations

import json
from pathlib import Path

from pairrank.advice import shortlist
from pairrank.advice.panel_views import with_side_names
from pairrank.base.atomic import write_text
from pairrank.base.progress import Progress
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.worth import Worth
from pairrank.interface.measure import WINS
from pairrank.io.csv_out import write_csv
from pairrank.io.out_folder import OutFolder
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import Dataset
from pairrank.pipeline.held_out import held_out_test
from pairrank.report import write_report


def write_results(
    folder: OutFolder,
    fit: Fit,
    dataset: Dataset | None = None,
    progress: Progress | None = None,
    comparison: Comparison | None = None,
    previous: Fit | None = None,
) -> Worth | None:
    """Write all the files of a run, or none of them.

    With the ``dataset`` behind the fit, that includes its aliases, and the report shows the
    calibration of forecasts that never saw their results. It then returns what following the
    ranking was worth. The report and the ranking show the changes since a ``previous`` edition.
    """
    with (progress or Progress()).task("Writing the report"), folder.writing() as staging:
        write_fit(staging, fit, dataset, previous)
        held_out = None
        worth = None
        if comparison is not None:
            write_csv(comparison.table, staging / "comparison.csv")
            text = json.dumps(comparison.to_dict(), indent=2, ensure_ascii=False)
            write_text(staging / "comparison.json", text + "\n")
            held_out = comparison.forecasts.get(fit.model)
        if held_out is None and dataset is not None and fit.n_games:
            held_out, worth = held_out_test(dataset, fit)
        write_report(
            staging, fit, held_out=held_out, comparison=comparison, worth=worth, previous=previous
        )
    return worth


def write_fit(folder: Path, fit: Fit, dataset: Dataset | None, previous: Fit | None = None) -> None:
    """Write ``model.json``, ``ranking.csv`` and any ``panel.csv`` and ``aliases.csv``."""
    fit.save(folder / "model.json")
    if previous is None or fit.measure != WINS:
        ranking = fit.ranking()
    else:
        ranking = shortlist(fit, inexperienced=True, previous=previous).table
    write_csv(
        with_side_names(fit, ranking) if "side" in ranking else ranking, folder / "ranking.csv"
    )
    if fit.panel is not None and fit.panel.measures:
        write_csv(with_side_names(fit, fit.panel.table), folder / "panel.csv")
    if dataset and dataset.has_alias_table:
        write_csv(dataset.aliases, folder / "aliases.csv")
