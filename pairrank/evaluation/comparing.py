"""`compare`: models, baselines and outside forecasts on the same held-out contests."""

from __future__ import annotations

import datetime as dt
import itertools
from collections.abc import Container, Iterable, Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.errors import InputError, PairrankError, SettingError
from pairrank.evaluation.agreement import rank_agreement
from pairrank.evaluation.backtest import Backtest, Competitor, Trial
from pairrank.evaluation.baselines import BaseRate, WinRate
from pairrank.evaluation.comparison import Comparison, Split
from pairrank.evaluation.differences import paired_differences, verdict
from pairrank.evaluation.folds import make_folds
from pairrank.evaluation.metrics import StandardMetrics, log_loss
from pairrank.evaluation.outside import OutsideRanking, list_accuracy, list_agreement
from pairrank.evaluation.scoring import outside_forecasts, scored_row
from pairrank.games import Games
from pairrank.models.base import Model
from pairrank.parts import Evaluator
from pairrank.progress import Progress
from pairrank.words import Words

_RESAMPLES = 500
_BASELINES = (
    Competitor(name=BaseRate.name, fit=BaseRate, role="baseline"),
    Competitor(name=WinRate.name, fit=WinRate, role="baseline"),
)


def compare(
    games: Games,
    models: Iterable[Model | Competitor] | Mapping[str, Model],
    *,
    until: dt.date | str | None = None,
    train_share: float | None = None,
    rolling: str | None = None,
    decisive: bool = False,
    against: Iterable[OutsideRanking] | Mapping[str, Mapping[str, float]] = (),
    evaluators: Iterable[Evaluator] = (),
    seed: int = 0,
    words: Words | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Train the models and two baselines on earlier contests, and score them on later ones.

    Training ends at ``until``, or after ``train_share`` of the contests (0.8 by default).
    ``rolling`` refits before each later ``week``, ``month``, ``quarter`` or ``year``. ``decisive``
    leaves draws unscored. ``against`` gives outside rankings by name, each as scores by entity,
    to set beside the first model. ``evaluators`` add metrics and outside forecasts.
    """
    words, progress = words or Words(), progress or Progress()
    competitors = _competitors(models)
    played = games.played()
    trial = Trial.of(played, make_folds(played, until, train_share, rolling), decisive)
    if not len(trial.held_out):
        raise InputError(f"none of the held-out {words.contests} has a winner")

    notices: list[str] = []
    backtests = _run(trial, competitors, notices, progress)
    evaluators = [StandardMetrics(), *(e for e in evaluators if type(e) is not StandardMetrics)]
    roles = {competitor.name: competitor.role for competitor in competitors}
    for name, backtest in outside_forecasts(trial, evaluators).items():
        backtests[_unused(name, backtests)] = backtest
    notices += [
        _gap_notice(name, backtests, name not in roles, words)
        for name, backtest in backtests.items()
        if backtest.unseen.any()
    ]

    rows = [
        scored_row(name, roles.get(name, "outside"), backtest, evaluators, _RESAMPLES, seed)
        for name, backtest in progress.track(backtests.items(), "Resampling", len(backtests))
    ]
    rows.sort(key=lambda row: (row["role"] == "outside", round(row["log_loss"], 9)))
    table = pd.DataFrame(rows)
    forecasts = {name: backtests[name].forecasts for name in table["model"]}
    differences = paired_differences(forecasts, _RESAMPLES, seed)
    scores = {name: run.scores for name, run in backtests.items() if run.scores is not None}

    if isinstance(against, Mapping):
        against = [OutsideRanking(name, listed) for name, listed in against.items()]
    lists, first = list(against), next(iter(scores))
    split = _split(trial, rolling)
    return Comparison(
        table=table,
        differences=differences,
        agreement=rank_agreement(scores),
        list_agreement=list_agreement(lists, scores[first]),
        list_accuracy=list_accuracy(
            lists, first, backtests[first], trial.held_out, _RESAMPLES, seed
        )
        if lists
        else pd.DataFrame(),
        forecasts=forecasts,
        descriptions={
            c.name: c.description for c in competitors if c.description and c.name in backtests
        },
        split=split,
        method=_method(split, words),
        verdict=verdict(table, differences, words),
        notices=tuple(notices),
    )


def _competitors(models: Iterable[Model | Competitor] | Mapping[str, Model]) -> list[Competitor]:
    named = models.items() if isinstance(models, Mapping) else ((m.name, m) for m in models)
    competitors: dict[str, Competitor] = {}
    for wanted, model in named:
        name = _unused(wanted, {*competitors, BaseRate.name, WinRate.name})
        if isinstance(model, Competitor):
            competitors[name] = attrs.evolve(model, name=name)
        else:
            competitors[name] = Competitor(name=name, fit=model.fit, description=model.description)
    if not competitors:
        raise SettingError("Give at least one model to compare.")
    return [*competitors.values(), *_BASELINES]


def _unused(name: str, taken: Container[str]) -> str:
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(free for free in itertools.chain([name], numbered) if free not in taken)


def _run(
    trial: Trial,
    competitors: Sequence[Competitor],
    notices: list[str],
    progress: Progress,
) -> dict[str, Backtest]:
    backtests = {}
    for competitor in competitors:
        name = competitor.name
        try:
            with progress.task(f"Fitting {name}", len(trial.folds)) as advance:
                backtests[name] = trial.run(competitor, advance)
        except Exception as error:  # a plugin's model may raise anything
            if not competitor.optional:
                raise
            cause = str(error) if isinstance(error, PairrankError) else repr(error)
            notices.append(left_out(name, cause))
            continue
        if not backtests[name].converged:
            notices.append(f"A fit of {name} stopped before it converged.")
    return backtests


def _gap_notice(name: str, backtests: Mapping[str, Backtest], outside: bool, words: Words) -> str:
    """How a competitor that misses some contests was scored, and how it did on the others."""
    unseen = backtests[name].unseen
    notice = f"{name} has nothing on {unseen.sum():,} of the held-out {words.contests}"
    if outside:
        notice += ", and its figures leave those out."
    else:
        notice += f", and there it forecasts the base rate by {words.type}."
    losses = [
        f"{log_loss(*backtests[other].forecasts.take(~unseen).scorable()):.3f} for {other}"
        for other in dict.fromkeys([name, next(iter(backtests)), BaseRate.name])
    ]
    return f"{notice} On the other {(~unseen).sum():,}, the log loss is {', '.join(losses)}."


def left_out(name: str, cause: str) -> str:
    """The notice for a competitor that nobody asked for by name, and that cannot run."""
    return f"Left out {name}: {cause.rstrip('.')}."


def _split(trial: Trial, rolling: str | None) -> Split:
    dates = trial.held_out.date[~np.isnat(trial.held_out.date)].astype("datetime64[D]")
    return Split(
        train_contests=len(np.unique(trial.games.contest[trial.folds[0].train])),
        test_contests=trial.held_out.n_contests,
        test_from=str(dates.min()) if len(dates) else None,
        test_to=str(dates.max()) if len(dates) else None,
        rolling=rolling,
        folds=len(trial.folds),
        decisive=trial.decisive,
    )


def _method(split: Split, words: Words) -> str:
    when = f"from {split.test_from} to {split.test_to}" if split.test_from else "in file order"
    which = " that had a winner" if split.decisive else ""
    refits = f", refitted each {split.rolling} ({split.folds} fits)" if split.rolling else ""
    return (
        f"Trained on the first {split.train_contests:,} {words.contests} and scored on the next "
        f"{split.test_contests:,}{which}, {when}{refits}."
    )
