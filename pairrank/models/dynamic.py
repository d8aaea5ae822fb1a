"""The model whose scores move in time."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence

import attrs
import pandas as pd

from pairrank.base.errors import SettingError
from pairrank.games import Games
from pairrank.games.entrants import has_fields
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.sporting import MarginsOrOutcomes
from pairrank.models.bradley_terry import LatentModel
from pairrank.models.inference.daily_design import next_day_chances
from pairrank.models.online import outcome_table, split_at
from pairrank.terms.base import Term
from pairrank.terms.scores import ScoresByType
from pairrank.terms.time import LastingLevel, Newcomers, ScoresInTime


@attrs.frozen
class Dynamic(LatentModel):
    """AHPI with scores that drift from day to day, and that learn from margins of victory.

    The drift, a pull to the mean, the effect of an off-season and how much a large margin counts
    are all learned.

    Parameters
    ----------
    margins
        Whether to learn from the points scored. By default it does where the games have them.
    draws
        Whether a draw is an outcome of its own. By default it is from one game in twenty.
    valence
        Learn a luck term for each type. It applies to outcomes, so margins are then not used.
    prior, solver, by_type, covariates, groups, traits, terms, voter, pools, likelihood
        As for `AHPI`, but by default scores are by type, unless the types are tiers. The EM solver
        is refused.

    Examples
    --------
    >>> fit = pairrank.Dynamic().fit(pairrank.simulate(2000, 8).games)
    >>> fit.has_history, "drift_sd" in fit.learned
    (True, True)
    """

    name = "dynamic"
    description = "Scores that drift in time, learned from margins where there are any."
    takes_orders = True

    by_type: bool | None = attrs.field(default=None, kw_only=True)  # type: ignore[assignment]
    draws: bool | None = attrs.field(default=None, kw_only=True)  # type: ignore[assignment]
    valence: bool = attrs.field(default=False, kw_only=True)
    margins: bool | None = attrs.field(default=None, kw_only=True)
    _by_type_given: bool = attrs.field(init=False, repr=False)

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "_by_type_given", self.by_type is not None)
        object.__setattr__(self, "by_type", self.by_type is not False)
        super().__attrs_post_init__()

    def forecast_online(self, games: Games, start: dt.date | str) -> pd.DataFrame:
        """Forecast each game from earlier days only, by filtering.

        Parameters
        ----------
        games
            The whole history. Those not yet played are forecast, and change nothing.
        start
            The first day to forecast. All settings are those of a fit to the games before it.

        Returns
        -------
        The chances of ``win``, ``draw`` and ``loss`` for each game from ``start`` on, in the
        given order.

        Examples
        --------
        >>> games = pairrank.simulate(2000, 8).games
        >>> pairrank.Dynamic().forecast_online(games, "2024-01-01").shape
        (399, 3)
        """
        if has_fields(games) or self.voter:
            raise SettingError("Forecasts day by day take neither finishing orders nor voters.")
        training, is_later = split_at(games, start)
        fit = self.fit(training)
        win, draw = next_day_chances(fit.posterior, fit.learned, games, training)[:, is_later]
        return outcome_table(win, draw)

    def _usual_likelihood(self) -> Likelihood:
        return MarginsOrOutcomes(margins=self.margins, draws=self.draws, valence=self.valence)

    def _score_terms(self, prior: str | float) -> Sequence[Term]:
        if prior != "auto":
            return [ScoresInTime(prior)]
        return [ScoresInTime(), LastingLevel(), Newcomers()]

    def _scores_by_type(self) -> Term:
        return ScoresByType(unless_tiers=not self._by_type_given)

    def _has_advantage(self) -> bool:
        return True

    def _is_layered(self) -> bool:
        return True
