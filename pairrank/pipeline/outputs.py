"""What ``--out`` and ``--format json`` hold."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pairrank.io.csv_out import write_csv
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import Dataset


def write_fit(folder: Path, fit: Fit, dataset: Dataset) -> None:
    """Write ``model.json``, ``ranking.csv`` and, where names were resolved, ``aliases.csv``."""
    fit.save(folder / "model.json")
    write_csv(fit.ranking(), folder / "ranking.csv")
    if dataset.settings.resolver != "exact" or dataset.settings.aliases:
        write_csv(dataset.aliases, folder / "aliases.csv")


def summary(fit: Fit, view: Mapping[str, Any]) -> dict[str, Any]:
    """A fit and its ranking, for JSON. ``view`` is for `Fit.ranking`."""
    parameters = fit.parameters(intervals=view.get("intervals", True))
    return {
        "model": fit.model,
        "settings": dict(fit.settings),
        "converged": fit.converged,
        "iterations": fit.iterations,
        "log_posterior": fit.log_posterior,
        "learned": dict(fit.learned),
        "games": fit.n_games,
        "entities": len(fit.entities),
        "advantage": fit.advantage,
        "valence": fit.valence,
        "types": parameters.reset_index().to_dict("records"),
        "notice": fit.about.notice,
        "warnings": list(fit.warnings),
        "funnel": fit.funnel.to_list(),
        "ranking": fit.ranking(**view).to_dict("records"),
    }
