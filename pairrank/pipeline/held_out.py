"""The test behind a report: how a fit's model does on contests that it has not seen."""

from __future__ import annotations

import attrs
import numpy as np

from pairrank.advice.own_words import own_words
from pairrank.base.errors import PairrankError
from pairrank.evaluation.backtest import Trial
from pairrank.evaluation.baselines import BaseRate
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.folds import Folds, Plan, make_folds
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.worth import Worth, worth
from pairrank.games.tallies import one_a_row
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import Dataset


def held_out_test(dataset: Dataset, fit: Fit) -> tuple[Forecasts | None, Worth | None]:
    """On the contests after the user's split; or else, by a refit, on a fifth."""
    try:
        if len(dataset.split()[1].played()):
            trial = _at_the_users_cut(dataset)
            ranked = trial.run(Competitor(name=fit.model, fit=lambda train: fit))
        else:
            trial = Trial.planned(dataset.games, Plan())
            ranked = trial.run(Competitor(name=fit.model, fit=dataset.fit))
    except PairrankError:
        return None, None  # too few games to split, or to fit on a part; the report says so
    base_rate = Competitor(name=BaseRate.name, fit=BaseRate, ranks=False)
    nameless = Competitor.of(fit.model, dataset.model(), dataset.fit).nameless
    try:
        context = trial.run(nameless if nameless and not dataset.settings.q_factor else base_rate)
    except PairrankError:
        context = trial.run(base_rate)
    words = own_words(fit.about.words, fit.about.how_read, lay=True)
    return ranked.forecasts, worth(trial, ranked, context, fit.about.main_kind, words)


def _at_the_users_cut(dataset: Dataset) -> Trial:
    """The fit was cut by rows. Only then do rows of counts become the games that they count."""
    rows = dataset.games.played()
    folds = make_folds(rows, dataset.settings.until, dataset.settings.train_share)
    games = one_a_row(attrs.evolve(rows, extra={**rows.extra, "fold": folds.scored_in * 1.0}))
    return Trial.of(games, Folds(games.extra["fold"].astype(np.intp)))
