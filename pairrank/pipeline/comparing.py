"""Comparisons and reports of a `Dataset`: its registered models, presets and outside lists."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from pathlib import Path

import attrs

from pairrank.errors import DataWarning, PairrankError, unknown_name
from pairrank.evaluation.backtest import Competitor
from pairrank.evaluation.comparing import compare, left_out
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.outside import OutsideRanking
from pairrank.io.rankings import read_ranking
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import Dataset
from pairrank.pipeline.outputs import held_out_forecasts
from pairrank.progress import Progress
from pairrank.report import write_report


def compare_dataset(
    dataset: Dataset,
    names: Sequence[str] = (),
    *,
    rolling: str | None = None,
    decisive: bool = False,
    against: Sequence[OutsideRanking] = (),
    progress: Progress | None = None,
) -> Comparison:
    """Compare the named models and presets; with no names, all of them that can run."""
    settings = dataset.settings
    presets = [name for name in dataset.domain.presets if name not in dataset.registry.models]
    known = [*dataset.registry.models, *presets]
    for name in names:
        if name not in known:
            raise unknown_name("model or preset", name, known)
    wanted = dict.fromkeys(names or (name for name in known if name != settings.preset))
    competitors, notices = [], []
    # Outside rankings are set beside the first competitor, so the default goes first.
    for name in sorted(wanted, key=lambda name: name != settings.model):
        optional = not names and name != settings.model
        try:
            competitor = _preset(dataset, name) if name in presets else _model(dataset, name)
            competitors.append(attrs.evolve(competitor, optional=optional))
        except PairrankError as error:
            if not optional:
                raise
            notices.append(left_out(name, str(error)))
    comparison = compare(
        dataset.games,
        competitors,
        until=settings.until,
        train_share=settings.train_share,
        rolling=rolling,
        decisive=decisive,
        against=against,
        evaluators=dataset.registry.evaluators.values(),
        seed=settings.seed,
        words=dataset.domain.words,
        progress=progress,
    )
    return attrs.evolve(comparison, notices=(*notices, *comparison.notices))


def _model(dataset: Dataset, name: str) -> Competitor:
    return Competitor(
        name=name,
        fit=dataset.with_settings(model=name).fit,
        role="default" if name == dataset.settings.model else "model",
        description=dataset.registry.model(name).description,
    )


def _preset(dataset: Dataset, name: str) -> Competitor:
    # The user's flags would otherwise win, and the row would not be the preset that it names.
    unset = dict.fromkeys(dataset.domain.presets[name])
    variant = dataset.with_settings(preset=name, **unset)
    return Competitor(
        name=name,
        fit=variant.fit,
        role="preset",
        description=f"The model {variant.settings.model}, run as --preset {name} runs it.",
        games=variant.games.played(),
        match_names=dataset.match_names,
    )


def outside_rankings(
    dataset: Dataset, paths: Sequence[Path], column: str | None = None
) -> list[OutsideRanking]:
    """Read lists and find their names among the entities. With no paths, the demo's lists."""
    if not paths and dataset.demo:
        paths = dataset.demo.against
    stems = [Path(path).name.partition(".")[0] for path in paths]
    rankings = []
    for path, stem in zip(paths, stems, strict=True):
        listed = read_ranking(path, dataset.settings.table, dataset.domain.words, column)
        entities = dataset.match_names(listed.scores)
        holders: dict[str, str] = {}
        for name in sorted(entities, key=lambda name: (-listed.scores[name], name)):
            if (holder := holders.setdefault(entities[name], name)) != name:
                message = f"{path}: left out {name!r}, which is one entity with {holder!r} here"
                warnings.warn(message, DataWarning, stacklevel=2)
        matched = set(holders.values())
        rankings.append(
            OutsideRanking(
                name=stem if stems.count(stem) == 1 else str(path),
                scores={entity: listed.scores[name] for entity, name in holders.items()},
                unmatched=[name for name in listed.scores if name not in matched],
                measure=listed.measure,
            )
        )
    return rankings


def write_fit_report(
    folder: Path, dataset: Dataset, fit: Fit, progress: Progress | None = None
) -> None:
    """Write the report of a fit, with the calibration of forecasts that never saw their results."""
    with (progress or Progress()).task("Writing the report"):
        write_report(folder, fit, held_out=held_out_forecasts(dataset, fit))
