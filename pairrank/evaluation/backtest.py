"""Fitting one competitor on each fold, and collecting its forecasts of what came next."""

from __future__ import annotations

import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, TypeVar

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Bools, Floats
from pairrank.errors import FitError, PairrankWarning
from pairrank.evaluation.baselines import BaseRate
from pairrank.evaluation.folds import Fold, training_rows
from pairrank.evaluation.forecasts import Forecasts, contest_means, side_means
from pairrank.games import Games

T = TypeVar("T")


class Forecaster(Protocol):
    """What a fit and a baseline have in common."""

    @property
    def scores(self) -> pd.Series[float] | None: ...

    @property
    def converged(self) -> bool: ...

    def predict(self, games: Games, *, decisive: bool = False) -> Floats: ...


@attrs.frozen(kw_only=True)
class Competitor:
    """A named way from training games to forecasts.

    ``games`` is its own reading of the contests, where that differs from the comparison's, and
    ``match_names`` finds its entities among the comparison's. One that is ``optional`` is left out
    with a notice if it fails. ``role`` is ``default``, ``model``, ``preset`` or ``baseline``.
    """

    name: str
    fit: Callable[[Games], Forecaster]
    role: str = "model"
    description: str = ""
    games: Games | None = None
    match_names: Callable[[Sequence[str]], Mapping[str, str]] | None = None
    optional: bool = False

    def in_common_names(self, scores: pd.Series[float] | None) -> pd.Series[float] | None:
        """Its scores by the comparison's entities, averaged where it has several for one."""
        if scores is None or self.match_names is None:
            return scores
        return scores.groupby(scores.index.map(self.match_names(list(scores.index)).get)).mean()


@attrs.frozen(eq=False, kw_only=True)
class Backtest:
    """One competitor's results, with one entry per held-out contest.

    ``covered``: each side has an entity that the competitor trained on. ``unseen``: the contest is
    missing from its own games, and got the base rate. ``scores`` are those of the last fold.
    """

    forecasts: Forecasts
    covered: Bools
    unseen: Bools
    score_gap: Floats
    scores: pd.Series[float] | None = None
    seconds: float = np.nan
    converged: bool = True


@attrs.frozen(eq=False)
class Trial:
    """The games, their folds, and which rows are scored."""

    games: Games
    folds: Sequence[Fold]
    decisive: bool
    scored: Bools
    held_out: Games

    @classmethod
    def of(cls, games: Games, folds: Sequence[Fold], decisive: bool = False) -> Trial:
        """With ``decisive``, drawn contests are trained on but not scored."""
        scored = np.logical_or.reduce([fold.test for fold in folds])
        scored &= (np.bincount(games.contest, games.weight) > 0)[games.contest]
        if decisive:
            scored &= (contest_means(games, games.outcome) != 0.5)[games.contest]
        # Row numbers become ids, or taking rows would renumber the contests.
        held_out = attrs.evolve(games, id=games.ids).take(scored)
        return cls(games, [f for f in folds if (f.test & scored).any()], decisive, scored, held_out)

    @property
    def ids(self) -> pd.Index[str]:
        """The held-out contests, in the order of every result."""
        return pd.Index(self.held_out.ids[self.held_out.first_rows])

    def run(
        self, competitor: Competitor, advance: Callable[[float], None] = lambda amount: None
    ) -> Backtest:
        """Fit and forecast each fold in turn."""
        own = self.games if competitor.games is None else competitor.games
        ids = self.ids
        place = ids.get_indexer(pd.Index(own.ids))
        p_a, gap, base = (np.full(len(ids), np.nan) for _ in range(3))
        covered = np.zeros(len(ids), bool)
        seconds, converged = 0.0, True
        for fold in self.folds:
            train = own.take(training_rows(own, self.games, fold))
            started = time.perf_counter()
            fitted = _quietly(competitor.fit, train)
            seconds += time.perf_counter() - started
            converged &= fitted.converged

            due = np.unique(self.held_out.contest[fold.test[self.scored]])
            rows = np.isin(place, due)
            if rows.any():
                test = own.take(rows).without_outcomes()
                contests = place[rows][test.first_rows]
                p_a[contests] = contest_means(test, self._predict(fitted, test))
                gap[contests] = score_gaps(test, fitted.scores)
                covered[contests] = fitted.scores is None or ~np.isnan(gap[contests])
            if np.isnan(p_a[due]).any():
                rates = BaseRate(train).predict(self.held_out, decisive=self.decisive)
                base[due] = contest_means(self.held_out, rates)[due]
            advance(1)
        unseen = np.isnan(p_a)
        return Backtest(
            forecasts=self.forecasts(np.where(unseen, base, p_a)[self.held_out.contest]),
            covered=covered,
            unseen=unseen,
            score_gap=gap,
            scores=competitor.in_common_names(fitted.scores),
            seconds=seconds,
            converged=converged,
        )

    def forecasts(self, p_a: Floats) -> Forecasts:
        """Forecasts of the held-out games, merged by contest."""
        return Forecasts.of(self.held_out, p_a)

    def _predict(self, fitted: Forecaster, test: Games) -> Floats:
        p_a = _quietly(lambda games: fitted.predict(games, decisive=self.decisive), test)
        if np.shape(p_a) != (len(test),) or not ((p_a >= 0) & (p_a <= 1)).all():
            raise FitError("its forecasts are not one probability for each game")
        return p_a


def score_gaps(games: Games, scores: pd.Series[float] | None) -> Floats:
    """By contest, a's mean score less b's, among entities with a score. NaN if a side has none."""
    if scores is None:
        return np.full(games.n_contests, np.nan)
    a, b = side_means(games, np.asarray(scores.reindex(list(games.entities)), float))
    return contest_means(games, a - b)


def _quietly(step: Callable[[Games], T], games: Games) -> T:
    # The table reports convergence and coverage once, where warnings would repeat for every fold.
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PairrankWarning)
        return step(games)
