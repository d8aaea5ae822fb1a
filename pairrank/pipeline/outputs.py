"""What ``--out`` holds: a model, its ranking and its report."""

from __future__ import annotations

import json
from pathlib import Path

from pairrank.advice.panel_views import with_side_names
from pairrank.base.atomic import write_text
from pairrank.base.errors import PairrankError
from pairrank.base.progress import Progress
from pairrank.evaluation.backtest import Trial
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.folds import Plan, make_folds
from pairrank.evaluation.forecasts import Forecasts
from pairrank.io.csv_out import write_csv
from pairrank.io.out_folder import OutFolder
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import Dataset
from pairrank.report import write_report


def write_results(
    folder: OutFolder,
    fit: Fit,
    dataset: Dataset | None = None,
    progress: Progress | None = None,
    comparison: Comparison | None = None,
) -> None:
    """Write all the files of a run, or none of them.

    With the ``dataset`` behind the fit, that includes its aliases, and the report shows the
    calibration of forecasts that never saw their results.
    """
    with (progress or Progress()).task("Writing the report"), folder.writing() as staging:
        write_fit(staging, fit, dataset)
        held_out = None
        if comparison is not None:
            write_csv(comparison.table, staging / "comparison.csv")
            text = json.dumps(comparison.to_dict(), indent=2, ensure_ascii=False)
            write_text(staging / "comparison.json", text + "\n")
            held_out = comparison.forecasts.get(fit.model)
        if held_out is None and dataset is not None and fit.n_games:
            held_out = held_out_forecasts(dataset, fit)
        write_report(staging, fit, held_out=held_out, comparison=comparison)


def write_fit(folder: Path, fit: Fit, dataset: Dataset | None) -> None:
    """Write ``model.json``, ``ranking.csv`` and any ``panel.csv`` and ``aliases.csv``."""
    fit.save(folder / "model.json")
    ranking = fit.ranking()
    write_csv(
        with_side_names(fit, ranking) if "side" in ranking else ranking, folder / "ranking.csv"
    )
    if fit.panel is not None and fit.panel.measures:
        write_csv(with_side_names(fit, fit.panel.table), folder / "panel.csv")
    if dataset and dataset.has_alias_table:
        write_csv(dataset.aliases, folder / "aliases.csv")


def held_out_forecasts(dataset: Dataset, fit: Fit) -> Forecasts | None:
    """Forecasts of the contests after the user's split; or else, by a refit, of a fifth."""
    games, settings = dataset.games.played(), dataset.settings
    try:
        if len(dataset.split()[1].played()):
            trial = Trial.of(games, make_folds(games, settings.until, settings.train_share))
            competitor = Competitor(name=fit.model, fit=lambda train: fit)
        else:
            trial = Trial.planned(games, Plan())
            competitor = Competitor(name=fit.model, fit=dataset.fit)
        return trial.run(competitor).forecasts
    except PairrankError:
        return None  # too few games to split, or to fit on a part; the report says so
