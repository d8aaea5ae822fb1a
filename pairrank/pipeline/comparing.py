"""Comparing a `Dataset`'s registered models and presets, as ``pairrank compare`` does."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from pairrank.advice.own_words import own_words
from pairrank.base.errors import PairrankError, SettingError, unknown_name
from pairrank.base.progress import Progress
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.field import left_out
from pairrank.evaluation.folds import DAILY
from pairrank.evaluation.holdout import compare
from pairrank.evaluation.outside import OutsideRanking
from pairrank.evaluation.verdict import in_a_sentence
from pairrank.games import Games
from pairrank.games.attributes import covariate_columns
from pairrank.pipeline.choices import MODEL_SETTINGS
from pairrank.pipeline.dataset import Dataset


def compare_dataset(
    dataset: Dataset,
    names: Sequence[str] = (),
    *,
    rolling: str | None = None,
    folds: int | None = None,
    fold_by: str | None = None,
    decisive: bool = False,
    against: Sequence[OutsideRanking] = (),
    flags: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Compare the named models and presets; with no names, all of them that can run.

    ``flags`` holds the settings that the user chose, each with its flag. A notice names those that
    a competitor ignores, and one that all of them ignore is an error.
    """
    settings, flags = dataset.settings, flags or {}
    if not dataset.is_of_wins:
        raise SettingError("This compares forecasts of wins. For others, use compare_measure.")
    _refuse_results_as_context(dataset)
    presets = [name for name in dataset.domain.presets if name not in dataset.registry.models]
    known = [*dataset.registry.models, *presets]
    for name in names:
        if name not in known:
            raise unknown_name("model or preset", name, known)
    required = list(names)
    if "model" in flags or not (names or rolling == DAILY):
        required.append(settings.model)
    wanted = dict.fromkeys(required if names else (n for n in known if n != settings.preset))
    competitors, ignored, notices = [], {}, []
    # Outside rankings and `no names` are set beside the first competitor, so the default leads.
    for name in sorted(wanted, key=lambda name: name != settings.model):
        try:
            competitor, ignored[name] = (_preset if name in presets else _model)(dataset, name)
            competitors.append(attrs.evolve(competitor, optional=name not in required))
        except PairrankError as error:
            if name in required:
                raise
            notices.append(left_out(name, error))
    _flag_notices(flags, ignored)  # refuses before the long work
    comparison = compare(
        dataset.games,
        competitors,
        **_cut(dataset, crosses=folds is not None or fold_by is not None),
        rolling=rolling,
        folds=folds,
        fold_by=fold_by and _role_or_attribute(dataset, fold_by),
        decisive=decisive,
        against=against,
        evaluators=[
            e
            for e in dataset.registry.evaluators.values()
            if e.domain in (None, dataset.domain.name)
        ],
        no_names=True,
        halves=rolling != DAILY,
        kind=dataset.domain.main_kind if dataset.games.kinds else None,
        seed=settings.seed,
        words=own_words(
            dataset.domain.suited_to(dataset.lineups).words, dataset.lineups.funnel.how_read
        ),
        progress=progress,
    )
    ran = {name: unused for name, unused in ignored.items() if name in comparison.forecasts}
    notices += comparison.notices
    return attrs.evolve(comparison, notices=(*notices, *_flag_notices(flags, ran, notices)))


def leading(dataset: Dataset, names: Sequence[str], comparison: Comparison) -> Dataset:
    """The dataset under the model to publish: the default if it was compared, or else the first."""
    if not names or dataset.settings.model in comparison.forecasts:
        return dataset
    name = names[0]
    if name in dataset.registry.models:
        return dataset.with_settings(model=name)
    return dataset.with_settings(preset=name, **dict.fromkeys(dataset.domain.presets[name]))


def _cut(dataset: Dataset, *, crosses: bool) -> dict[str, Any]:
    """Where training ends. A preset's own cut gives way to folds, and the user's does not."""
    settings = dataset.settings
    preset = dataset.domain.presets.get(settings.preset or "", {}) if crosses else {}
    cut = {"until": settings.until, "train_share": settings.train_share}
    return {name: value for name, value in cut.items() if value != preset.get(name)}


def _role_or_attribute(dataset: Dataset, column: str) -> str:
    """A column that was read as the id, series, type or date goes by that name in the games."""
    if column not in dataset.games.attributes:
        roles = {**dataset.lineups.funnel.how_read, **dataset.settings.columns}
        for role in ("id", "series", "type", "date"):
            if roles.get(role, "").casefold() == column.casefold():
                return role
    return column


def _model(dataset: Dataset, name: str) -> tuple[Competitor, set[str]]:
    """The competitor, and the settings that it ignores."""
    variant = dataset.with_settings(model=name)
    competitor = Competitor.of(name, variant.model(), variant.fit)
    if dataset.settings.q_factor is not None:  # the filter needs each fold's training games
        competitor = attrs.evolve(competitor, online=None, nameless=None)
    role = "default" if name == dataset.settings.model else "model"
    return attrs.evolve(competitor, role=role), _not_taken(variant)


def _preset(dataset: Dataset, name: str) -> tuple[Competitor, set[str]]:
    # The user's flags would otherwise win, and the row would not be the preset that it names.
    own = dataset.domain.presets[name]
    variant = dataset.with_settings(preset=name, **dict.fromkeys(own))
    competitor = Competitor(
        name=name,
        fit=variant.fit,
        role="preset",
        description=f"The model {variant.settings.model}, run as --preset {name} runs it.",
        games=variant.games.played(),
        match_names=dataset.match_names,
    )
    overruled = {key for key in own if getattr(dataset.settings, key, own[key]) != own[key]}
    return competitor, _not_taken(variant) | overruled - {"model", "until", "train_share"}


def _not_taken(dataset: Dataset) -> set[str]:
    """Switching off what a model does not have asks nothing of it."""
    settings = dataset.settings
    taken = dataset.registry.model(settings.model).setting_names()
    return {n for n in MODEL_SETTINGS if n not in taken and getattr(settings, n) is not False}


def _flag_notices(
    flags: Mapping[str, str], ignored: Mapping[str, set[str]], context: Sequence[str] = ()
) -> list[str]:
    notices = []
    for setting, flag in flags.items():
        if names := [name for name, unused in ignored.items() if setting in unused]:
            verb = "has" if len(names) == 1 else "have"
            notices.append(f"{in_a_sentence(names)} {verb} no use for {flag}.")
            if len(names) == len(ignored):
                raise SettingError(" ".join([*context, notices[-1]]))
    return notices


def _refuse_results_as_context(dataset: Dataset) -> None:
    """A forecast that is told the result would look far better than it is."""
    games, settings = dataset.games, dataset.settings
    beforehand = games.without_outcomes().attributes
    for flag, values in (("--covariate", settings.covariates), ("--group", settings.groups)):
        for value in values or ():
            for name in covariate_columns(value, games.attributes):
                if name in games.attributes and (name not in beforehand or _is_result(games, name)):
                    raise SettingError(
                        f"{flag} {value}: {name!r} is known only after the "
                        f"{dataset.domain.words.contest}, so a forecast cannot use it."
                    )


def _is_result(games: Games, name: str) -> bool:
    column, results = games.attributes[name], [games.outcome, 1 - games.outcome]
    if games.score_a is not None and games.score_b is not None:
        a, b = games.score_a, games.score_b
        results += [a, b, a - b, b - a]
    return column.dtype != object and any(np.array_equal(column, r, True) for r in results)
