"""Testing a ranking from elsewhere, such as a prestige list, against outcomes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Bools, Floats
from pairrank.evaluation.agreement import correlations
from pairrank.evaluation.backtest import Backtest, score_gaps
from pairrank.evaluation.bootstrap import standard_errors
from pairrank.evaluation.forecasts import Forecasts
from pairrank.evaluation.metrics import balanced_accuracy
from pairrank.games import Games


@attrs.frozen(eq=False)
class OutsideRanking:
    """A ranking from elsewhere.

    Parameters
    ----------
    name
        What tables call it.
    scores
        By entity, higher being better.
    unmatched
        The listed names that have no entity.
    measure
        What orders the list.

    Examples
    --------
    >>> studies.OutsideRanking("pundits", {"Ash": 2, "Elm": 1}).series.idxmax()
    'Ash'
    """

    name: str
    scores: Mapping[str, float]
    unmatched: Sequence[str] = ()
    measure: str = "score"

    @property
    def series(self) -> pd.Series[float]:
        """The scores, indexed by entity."""
        return pd.Series(dict(self.scores), dtype=float)


def list_agreement(rankings: Sequence[OutsideRanking], scores: pd.Series[float]) -> pd.DataFrame:
    """Each list's correlation with fitted scores.

    Parameters
    ----------
    rankings
        The lists.
    scores
        By entity.

    Returns
    -------
    A row for each list, with Kendall's tau, Spearman's rho and the names that found no entity.

    Examples
    --------
    >>> pundits = studies.OutsideRanking("pundits", {"Ash": 3, "Elm": 2, "Oak": 1})
    >>> float(studies.list_agreement([pundits], -pundits.series)["kendall"][0].round(2))
    -1.0
    """
    return pd.DataFrame(
        {
            "ranking": ranking.name,
            "measure": ranking.measure,
            "matched": len(ranking.scores),
            **correlations(ranking.series, scores),
            "unmatched": list(ranking.unmatched),
        }
        for ranking in rankings
    )


def list_accuracy(
    rankings: Sequence[OutsideRanking],
    model: str,
    backtest: Backtest,
    held_out: Games,
    resamples: int,
    seed: int,
) -> pd.DataFrame:
    """Class-balanced accuracy, on each ranking's own contests and on those common to all.

    A ranking can call a contest in which it ranks an entity on each side, and calls it for the
    side ranked higher. The model calls it twice: by its forecast, which is the paper's rule, and
    by its scores alone, which is all that a list has. The paper discards wins of the commoner
    side at random; balanced accuracy is the mean over all the ways to do that.

    Parameters
    ----------
    rankings
        The lists.
    model, backtest
        A model's name, and its results.
    held_out
        The games behind those results.
    resamples, seed
        For the bootstrap.

    Returns
    -------
    Two rows for the model and one for each list, with accuracies and their standard errors.

    Examples
    --------
    >>> games = pairrank.Games.from_frame(pd.DataFrame({"winner": ["Ash"], "loser": ["Elm"]}))
    >>> forecasts = studies.Forecasts.of(games, np.array([0.7]))
    >>> known, gap = np.array([True]), np.array([0.8])
    >>> run = studies.Backtest(forecasts=forecasts, covered=known, unseen=~known, score_gap=gap)
    >>> studies.list_accuracy([], "elo", run, games, 100, 0)["ranking"].tolist()
    ['elo', 'elo, scores only']
    """
    calls = {
        model: np.where(backtest.covered, backtest.forecasts.p_a, np.nan),
        f"{model}, scores only": _call(backtest.score_gap),
    }
    for ranking in rankings:
        calls[ranking.name] = _call(score_gaps(held_out, ranking.series))
    common = np.logical_and.reduce([~np.isnan(p_a) for p_a in calls.values()])
    rows = []
    for name, p_a in calls.items():
        forecasts = attrs.evolve(backtest.forecasts, p_a=p_a)
        row: dict[str, object] = {"ranking": name}
        for part, contests in (("own", ~np.isnan(p_a)), ("common", common)):
            accuracy, se = _accuracy(forecasts, contests, resamples, seed)
            row[f"{part}_contests"] = int(contests.sum())
            row[f"{part}_accuracy"], row[f"{part}_se"] = accuracy, se
        rows.append(row)
    return pd.DataFrame(rows)


def _call(gap: Floats) -> Floats:
    return np.asarray((1 + np.sign(gap.round(9))) / 2)


def _accuracy(
    forecasts: Forecasts, contests: Bools, resamples: int, seed: int
) -> tuple[float, float]:
    forecasts = forecasts.take(contests)
    columns = forecasts.scorable()
    accuracy = balanced_accuracy(*columns)
    # With one win for a side, every resample repeats that win, and the error would look small.
    if min((columns[0] > 0.5).sum(), (columns[0] < 0.5).sum()) < 2:
        return accuracy, np.nan
    errors = standard_errors(
        lambda drawn: [balanced_accuracy(*(column[drawn] for column in columns))],
        forecasts.scorable_clusters(),
        resamples,
        seed,
    )
    return accuracy, float(errors[0])
