"""Collecting one competitor's forecasts of the held-out contests."""

from __future__ import annotations

import datetime as dt
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats, Ints
from pairrank.base.errors import FitError, PairrankWarning, SettingError
from pairrank.evaluation.baselines import BaseRate, earlier_sums
from pairrank.evaluation.competitor import Competitor, Online
from pairrank.evaluation.folds import DAILY, Folds, Plan, days_of, make_folds, training_rows
from pairrank.evaluation.forecasts import Forecasts, contest_means, side_means
from pairrank.games import Games
from pairrank.games.clusters import clusters_of, series_of, spans_pairs
from pairrank.games.entrants import as_pairs
from pairrank.games.random_folds import is_sorted, random_order
from pairrank.games.tallies import one_a_row


@attrs.frozen(eq=False, kw_only=True)
class Backtest:
    """One competitor's results, with one entry per held-out contest.

    Attributes
    ----------
    forecasts
        Its forecasts, and what happened.
    covered
        Each side has an entity that it trained on.
    unseen
        The contest is missing from its own games, and got the base rate.
    score_gap, scores
        The `score_gaps` of each contest, and the scores of the last fold.
    fold_scores
        The scores of each fold, by its number.
    seconds, converged
        The time of all its fits, and whether all converged.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> forecasts = studies.Forecasts.of(games, np.array([0.7]))
    >>> known, gap = np.array([True]), np.array([0.8])
    >>> run = studies.Backtest(forecasts=forecasts, covered=known, unseen=~known, score_gap=gap)
    >>> run.given
    array([ True])
    """

    forecasts: Forecasts
    covered: Bools
    unseen: Bools
    score_gap: Floats
    scores: pd.Series[float] | None = None
    fold_scores: Mapping[int, pd.Series[float]] = attrs.field(factory=dict)
    seconds: float = np.nan
    converged: bool = True

    @property
    def given(self) -> Bools:
        """The contests that have a forecast."""
        return ~np.isnan(self.forecasts.p_a)

    def take(self, contests: Bools) -> Backtest:
        """The results on these contests."""
        names = ("covered", "unseen", "score_gap")
        columns = {name: getattr(self, name)[contests] for name in names}
        return attrs.evolve(self, forecasts=self.forecasts.take(contests), **columns)


@attrs.frozen(eq=False)
class Trial:
    """The games, their folds, and the ``held_out`` games that are scored.

    ``rows`` gives each of those its row among all the games. A finishing order is scored as pairs
    of entrants, each a contest of its own, with the row where the order begins. So is each
    game of a contest between several pairs with several results, such as the votes on a prompt.
    """

    games: Games
    folds: Folds
    decisive: bool
    held_out: Games
    rows: Ints
    is_divided: bool = False

    @classmethod
    def planned(cls, games: Games, plan: Plan, decisive: bool = False) -> Trial:
        """The trial of the games that have been played. Counts become the games that they count."""
        games = one_a_row(games.played())
        if not plan.is_random(games):
            return cls.of(
                games, make_folds(games, plan.until, plan.train_share, plan.rolling), decisive
            )
        if is_sorted(games):
            # Elo would take the order for time, and neighbours would be taken for copies.
            place = np.argsort(random_order(games, plan.seed))
            rows = np.argsort(place[games.contest], kind="stable")
            games = attrs.evolve(games, id=games.ids).take(rows)
        return cls.of(games, plan.at_random(games), decisive)

    @classmethod
    def of(cls, games: Games, folds: Folds, decisive: bool = False) -> Trial:
        """With ``decisive``, drawn contests are trained on but not scored."""
        rows = np.flatnonzero(folds.scored_in >= 0)
        # Row numbers become ids, or taking rows would renumber the contests.
        later = attrs.evolve(games, id=games.ids).take(rows)
        if games.ordered:
            pairs, first = as_pairs(later), later.first_rows
            rows = rows[first][pd.Index(later.ids[first]).get_indexer(pd.Index(pairs.ids))]
            later = pairs
        is_divided = games.ordered or bool(spans_pairs(games).any())
        if is_divided:
            later = attrs.evolve(later, id=None)
        scored = np.bincount(later.contest, later.weight) > 0
        if decisive:
            scored &= contest_means(later, later.outcome) != 0.5
        kept = scored[later.contest]
        return cls(games, folds, decisive, later.take(kept), rows[kept], is_divided)

    @cached_property
    def fold_of(self) -> Ints:
        """The fold of each held-out contest."""
        return self._by_contest(self.folds.scored_in)

    @cached_property
    def fold_numbers(self) -> list[int]:
        """The folds that have something to score."""
        return [int(number) for number in np.unique(self.fold_of)]

    @cached_property
    def clusters(self) -> Ints:
        """The cluster of each held-out contest."""
        if self.folds.cluster is not None:
            return pd.factorize(self._by_contest(self.folds.cluster))[0]
        if self.is_divided:
            return pd.factorize(self._by_contest(clusters_of(self.games)[self.games.contest]))[0]
        return clusters_of(self.held_out)

    @property
    def is_daily(self) -> bool:
        """Whether one pass can stand in for the folds."""
        return self.folds.period == DAILY and not self.games.ordered

    def new_series(self) -> Bools:
        """The held-out contests of whose series their fold has trained on nothing."""
        series = series_of(self.games)[self.games.contest]
        first_fold = np.full(series.max() + 1, self.folds.scored_in.max())
        np.minimum.at(first_fold, series, self.folds.scored_in)
        return np.asarray(self._by_contest(first_fold[series]) == self.fold_of)

    def run(
        self, competitor: Competitor, advance: Callable[[float], None] = lambda amount: None
    ) -> Backtest:
        """Forecast every held-out contest: in one pass if it can, else by a fit for each fold."""
        with quietly():
            if self.is_daily and self.folds.start and competitor.online:
                return self._in_one_pass(competitor.online, self.folds.start, competitor.ranks)
            return self._by_refits(competitor, advance)

    def with_scores(self, competitor: Competitor, backtest: Backtest) -> Backtest:
        """A pass keeps no scores. This adds those of a fit up to the cut."""
        if backtest.scores is not None:
            return backtest
        with quietly():
            scores = competitor.fit(self.games.take(self.folds.fold(0).train)).scores
        return attrs.evolve(backtest, scores=scores, score_gap=score_gaps(self.held_out, scores))

    def forecasts(self, p_a: Floats) -> Forecasts:
        """Forecasts of the held-out games, merged by contest."""
        return attrs.evolve(Forecasts.of(self.held_out, p_a), cluster=self.clusters)

    def _by_contest(self, values: Ints) -> Ints:
        """Values for the rows of all the games, as one for each held-out contest."""
        return values[self.rows[self.held_out.first_rows]]

    def _test_games(self, own: Games) -> tuple[Games, Ints]:
        """The games that a competitor forecasts, and the held-out contest of each, or -1."""
        if own is self.games:
            return self.held_out, self.held_out.contest
        if self.is_divided:
            raise SettingError("contests of several pairs cannot be aligned with another reading")
        ids = pd.Index(self.held_out.ids[self.held_out.first_rows])
        return own, ids.get_indexer(pd.Index(own.ids))

    def _by_refits(self, competitor: Competitor, advance: Callable[[float], None]) -> Backtest:
        own = self.games if competitor.games is None else one_a_row(competitor.games)
        tests, place = self._test_games(own)
        p_a, gap, base = (np.full(len(self.fold_of), np.nan) for _ in range(3))
        covered = np.zeros(len(self.fold_of), bool)
        seconds, converged = 0.0, True
        fold_scores = {}
        for number in self.fold_numbers:
            train = own.take(training_rows(own, self.games, self.folds.fold(number)))
            started = time.perf_counter()
            fitted = competitor.fit(train)
            seconds += time.perf_counter() - started
            converged &= fitted.converged
            scores = competitor.scores_of(fitted)
            if (common := competitor.in_common_names(scores)) is not None:
                fold_scores[number] = common

            due = np.flatnonzero(self.fold_of == number)
            rows = np.isin(place, due)
            if rows.any():
                test = tests.take(rows).without_outcomes()
                contests = place[rows][test.first_rows]
                shares = _checked(fitted.predict(test, decisive=self.decisive), len(test))
                p_a[contests] = contest_means(test, shares)
                gap[contests] = score_gaps(test, scores)
                covered[contests] = scores is None or ~np.isnan(gap[contests])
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
            scores=common,
            fold_scores=fold_scores,
            seconds=seconds,
            converged=converged,
        )

    def _in_one_pass(self, online: Online, start: dt.date, ranks: bool) -> Backtest:
        games, size = self.games, self.held_out.n_contests
        later, shares = days_of(games) >= np.datetime64(start), np.full(len(games), np.nan)
        started = time.perf_counter()
        shares[later] = _checked(online(games, start, self.decisive), int(later.sum()))
        seconds = time.perf_counter() - started
        covered = np.ones(size, bool)
        if ranks:
            a, b = earlier_sums(games, np.ones(len(games)), np.ones(len(games)))
            known = (games.a.mean(a) > 0) & (games.b.mean(b) > 0)
            covered = np.bincount(self.held_out.contest, known[self.rows]) > 0
        return Backtest(
            forecasts=self.forecasts(shares[self.rows]),
            covered=covered,
            unseen=np.zeros(size, bool),
            score_gap=np.full(size, np.nan),
            seconds=seconds,
        )


def score_gaps(games: Games, scores: pd.Series[float] | None) -> Floats:
    """How far side a's mean score is above side b's.

    Parameters
    ----------
    games
        Played or not.
    scores
        By entity. Those without one are passed over.

    Returns
    -------
    A number for each contest, or NaN if a side has no score.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> studies.score_gaps(games, pd.Series({"Ash": 1.0, "Elm": 0.25}))
    array([0.75])
    """
    if scores is None:
        return np.full(games.n_contests, np.nan)
    a, b = side_means(games, np.asarray(scores.reindex(list(games.entities)), float))
    return contest_means(games, a - b)


@contextmanager
def quietly() -> Iterator[None]:
    """The table reports convergence and coverage once, where warnings would repeat for each fit."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PairrankWarning)
        yield


def _checked(p_a: Floats, size: int) -> Floats:
    if np.shape(p_a) != (size,) or not ((p_a >= 0) & (p_a <= 1)).all():
        raise FitError("its forecasts are not one probability for each game")
    return p_a
