"""`compare`: models, baselines and outside forecasts on the same held-out contests."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pairrank.base.errors import InputError, PairrankError
from pairrank.base.progress import Progress
from pairrank.evaluation import verdict as sentences
from pairrank.evaluation.agreement import rank_agreement
from pairrank.evaluation.backtest import Backtest, Trial
from pairrank.evaluation.baselines import BaseRate
from pairrank.evaluation.clusters import repeats_training
from pairrank.evaluation.comparison import Comparison, Split
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.differences import paired_differences
from pairrank.evaluation.field import Field, Models
from pairrank.evaluation.folds import Plan, days_of
from pairrank.evaluation.halves import split_half_agreement
from pairrank.evaluation.metrics import StandardMetrics
from pairrank.evaluation.outside import OutsideRanking, list_accuracy, list_agreement
from pairrank.evaluation.scoring import RESAMPLES, outside_forecasts, scored_table
from pairrank.evaluation.worth import worth
from pairrank.games import Games
from pairrank.games.random_folds import is_sorted
from pairrank.interface.parts import Evaluator
from pairrank.interface.words import Words

_GAIN_COLUMNS = ["model", "scope", "contests", "gain", "se", "low", "high"]


def compare(
    games: Games,
    models: Models,
    *,
    until: dt.date | str | None = None,
    train_share: float | None = None,
    rolling: str | None = None,
    folds: int | None = None,
    fold_by: str | None = None,
    decisive: bool = False,
    against: Iterable[OutsideRanking] | Mapping[str, Mapping[str, float]] = (),
    evaluators: Iterable[Evaluator] = (),
    no_names: bool = False,
    halves: bool = False,
    kind: str | None = None,
    seed: int = 0,
    words: Words | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Train the models and two baselines on some contests, and score them on the others.

    By default the last fifth is held out: by date, or in the given order. Of undated games that
    are sorted by name, a random fifth is. A table of counts is taken as the games that it counts.

    Parameters
    ----------
    games
        All the games. Those not yet played are passed over.
    models
        The models, or a mapping from a name to each.
    until, train_share
        Where training ends: a day, or a share of the contests (0.8 by default).
    rolling
        Learn anew before each later ``day``, ``week``, ``month``, ``quarter`` or ``year``. By the
        day, a model with ``forecast_online`` makes one pass, and any other is refitted.
    folds, fold_by
        Cross-validate instead, in so many random folds (5 by default), with all the contests that
        share a value of this attribute in one fold.
    decisive
        Leave draws unscored.
    against
        Outside rankings by name, each as scores by entity, to set beside the first model.
    evaluators
        These add metrics and outside forecasts.
    no_names
        Add the first model without the terms that know who took part, and the gain over it.
    halves, kind
        Also correlate the first model's scores from two halves of the games, among the entities
        of this kind or else all.
    seed
        For resampling, for random folds and for the halves.
    words, progress
        The domain's words, and where to show progress.

    Returns
    -------
    The scores of all the forecasts, and whether the best one leads by more than noise.

    Examples
    --------
    >>> games = pairrank.simulate(3000, 40).games
    >>> pairrank.compare(games, [pairrank.AHPI(), pairrank.Elo()]).table["model"][0]
    'ahpi'
    """
    words, progress = words or Words(), progress or Progress()
    plan = Plan(
        until=until,
        train_share=train_share,
        rolling=rolling,
        folds=folds,
        fold_by=fold_by,
        seed=seed,
    )
    field = Field(models, no_names)
    trial = Trial.planned(games, plan, decisive)
    played = trial.games
    field.notices += _split_notices(trial, plan, words)
    if not len(trial.held_out):
        raise InputError(f"none of the held-out {words.contests} has a winner")
    evaluators = [StandardMetrics(), *(e for e in evaluators if type(e) is not StandardMetrics)]
    field.run(trial, progress)
    field.add_outside(outside_forecasts(trial, evaluators))
    field.note_gaps(words)

    backtests, first, split = field.backtests, field.first, _split(trial)
    table = scored_table(backtests, field.roles, evaluators, seed, progress)
    forecasts = {name: backtests[name].forecasts for name in table["model"]}
    differences = paired_differences(forecasts, seed)
    differences["clear"] &= not split.copied
    scopes, new_series = {"all": backtests}, pd.DataFrame()
    has_later_series = played.series is not None and not trial.folds.at_random
    if has_later_series and (new := trial.new_series()).any():
        taken = {name: backtest.take(new) for name, backtest in backtests.items()}
        scopes["new series"] = {name: part for name, part in taken.items() if part.given.any()}
        new_series = scored_table(scopes["new series"], field.roles, evaluators, seed, progress)
    gains = _gains(first.name, field.nameless, scopes)
    reliability = _halves(field, played, seed, kind, progress) if halves else None
    agreement, accuracy = _lists(against, trial, first, backtests[first.name], seed)
    context = backtests.get(field.nameless or "", backtests[BaseRate.name])
    followed = worth(trial, backtests[first.name], context, kind, words)

    said = [
        sentences.verdict(table, differences, split, words),
        sentences.gain_sentence(gains, split, words),
        sentences.halves_sentence(reliability, words, played.series is not None),
    ]
    return Comparison(
        table=table,
        differences=differences,
        agreement=rank_agreement(
            {n: b.scores for n, b in backtests.items() if b.scores is not None}
        ),
        list_agreement=agreement,
        list_accuracy=accuracy,
        new_series=new_series,
        names_gain=pd.DataFrame(gains, columns=_GAIN_COLUMNS),
        halves=reliability,
        worth=followed.table,
        worth_note=followed.note if backtests[first.name].fold_scores else "",
        forecasts=forecasts,
        descriptions=field.descriptions,
        split=split,
        method=sentences.method(split, words),
        verdict=" ".join(filter(None, said)),
        notices=tuple(field.notices),
    )


def _split_notices(trial: Trial, plan: Plan, words: Words) -> list[str]:
    is_dated = not np.isnat(trial.games.date).all()
    if plan.crosses and is_dated:
        return [
            f"These {words.contests} have dates, and random folds let a model see the future. "
            "Without --folds and --fold-by, it is scored on later ones."
        ]
    if trial.folds.at_random and not plan.crosses:
        return [
            f"The {words.contests} have no dates and are sorted by name or result, so a random "
            "fifth was held out. --folds 5 scores them all."
        ]
    if not trial.folds.at_random and is_sorted(trial.games):
        return [
            f"The {words.contests} are sorted by name or result, so the last ones are unlike the "
            "others. Try --folds 5 in place of --train-share."
        ]
    return []


def _gains(
    model: str, nameless: str | None, scopes: Mapping[str, Mapping[str, Backtest]]
) -> list[dict[str, Any]]:
    """This pair is fixed beforehand, so its interval need not allow for the others."""
    rows = []
    for scope, backtests in scopes.items():
        if nameless is not None and nameless in backtests:
            pair = {name: backtests[name].forecasts for name in (nameless, model)}
            row: dict[Any, Any] = paired_differences(pair).to_dict("records")[0]
            rows.append(row | {"model": model, "scope": scope, "gain": row["difference"]})
    return rows


def _halves(
    field: Field, games: Games, seed: int, kind: str | None, progress: Progress
) -> dict[str, Any] | None:
    first = field.first
    try:
        with progress.task("Fitting two halves"):
            return split_half_agreement(first, first.games or games, seed, kind)
    except PairrankError as error:
        field.leave_out("the agreement of two halves", error)
        return None


def _lists(
    against: Iterable[OutsideRanking] | Mapping[str, Mapping[str, float]],
    trial: Trial,
    first: Competitor,
    backtest: Backtest,
    seed: int,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    if isinstance(against, Mapping):
        against = [OutsideRanking(name, listed) for name, listed in against.items()]
    lists: Sequence[OutsideRanking] = list(against)
    if not lists or (backtest := trial.with_scores(first, backtest)).scores is None:
        return pd.DataFrame(), pd.DataFrame()
    accuracy = list_accuracy(lists, first.name, backtest, trial.held_out, RESAMPLES, seed)
    return list_agreement(lists, backtest.scores), accuracy


def _split(trial: Trial) -> Split:
    days = days_of(trial.held_out)
    days, train = days[~np.isnat(days)], trial.folds.fold(0).train
    return Split(
        train_contests=len(np.unique(trial.games.contest[train])),
        test_contests=len(np.unique(trial.games.contest[trial.rows])),
        test_pairs=len(trial.held_out) if trial.is_divided else None,
        test_clusters=int(trial.clusters.max()) + 1,
        test_from=str(days.min()) if len(days) else None,
        test_to=str(days.max()) if len(days) else None,
        rolling=trial.folds.period,
        folds=len(trial.fold_numbers),
        at_random=trial.folds.at_random,
        fold_by=trial.folds.by,
        decisive=trial.decisive,
        copied=repeats_training(trial.games, ~train),
    )
