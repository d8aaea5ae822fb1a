"""The model whose scores move in time."""

from __future__ import annotations

import datetime as dt
import warnings
from collections.abc import Mapping, Sequence
from functools import cache, partial

import attrs
import numpy as np
import pandas as pd

from pairrank.base.errors import DataWarning, SettingError
from pairrank.games import Games
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.calibrated import Calibrated
from pairrank.likelihoods.margins import Margins, margins_of
from pairrank.likelihoods.outcomes import Outcomes
from pairrank.models.bradley_terry import LatentModel
from pairrank.models.fit import Fit
from pairrank.models.inference import network
from pairrank.models.online import outcome_table, split_at
from pairrank.models.term_model import fit_terms
from pairrank.models.tuning import Tuned, tuned
from pairrank.models.tuning.daily_design import next_day_chances
from pairrank.models.tuning.standard_errors import widened
from pairrank.terms.base import Term
from pairrank.terms.time import Newcomers, ScoresInTime

# From this share of the games, draws are an outcome of their own unless that is switched off.
_MANY_DRAWS = 0.05
# Margins need so many games with a winner, and this share of them won by the side with more points.
_FEWEST_MARGINS, _AGREEMENT = 20, 0.8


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
    prior, solver, by_type, covariates, groups, traits, terms, voter
        As for `AHPI`, but scores are by type unless ``by_type`` is false. The EM solver and voters
        are refused.

    Examples
    --------
    >>> fit = pairrank.Dynamic().fit(pairrank.simulate(2000, 8).games)
    >>> fit.has_history, "drift_sd" in fit.learned
    (True, True)
    """

    name = "dynamic"
    description = "Scores that drift in time, learned from margins where there are any."

    by_type: bool = attrs.field(default=True, kw_only=True)
    draws: bool | None = attrs.field(default=None, kw_only=True)  # type: ignore[assignment]
    valence: bool = attrs.field(default=False, kw_only=True)
    margins: bool | None = attrs.field(default=None, kw_only=True)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        if self.margins and self.valence:
            raise SettingError("Luck applies to outcomes alone. Choose margins or a valence.")
        if getattr(self, "voter", None):
            raise SettingError("Scores in time cannot weigh voters. Choose another --model.")

    def fit(self, games: Games) -> Fit:
        network.require_pairs(self.name, games)
        network.require_played(games)
        draws = self.draws
        if draws is None:
            draws = bool(np.average(games.outcome == 0.5, weights=games.weight) >= _MANY_DRAWS)
        margins, notes = self._uses_margins(games)
        for note in notes:
            warnings.warn(note, DataWarning, stacklevel=2)
        found = tuned(games, self.all_terms(), draws=draws, margins=margins)
        if self.valence:
            # Luck and the widths trade off against each other, so they are learned together.
            likelihood = Outcomes(valence=True, draws=draws)
            fit = fit_terms(self, games, found.terms, likelihood, integrated=True)
        else:
            smooth = partial(self._smoothed, games, found)
            fit = smooth({})
            fit = attrs.evolve(fit, errors=cache(partial(widened, fit, found.log_se, smooth)))
        learned = {**self._given_width(), **fit.learned, **_settings(fit)}
        return attrs.evolve(fit, learned=learned, warnings=(*notes, *fit.warnings))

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
        network.require_pairs(self.name, games)
        training, is_later = split_at(games, start)
        fit = self.fit(training)
        win, draw = next_day_chances(fit.posterior, fit.learned, games, training)[:, is_later]
        return outcome_table(win, draw)

    def likelihood(self) -> Likelihood:
        """The likelihood of outcomes alone. `fit` chooses its own, once it has seen the games."""
        return Outcomes(valence=self.valence, draws=self.draws is not False)

    def _smoothed(self, games: Games, found: Tuned, factors: Mapping[str, float]) -> Fit:
        """The posterior given all the games, with some settings multiplied by these factors."""
        widths = {name: width * factors.get(name, 1.0) for name, width in found.widths.items()}
        terms = [
            attrs.evolve(term, pull=term.pull * factors.get("pull", 1.0))
            if isinstance(term, ScoresInTime)
            else term
            for term in found.terms
        ]
        return fit_terms(self, games, terms, found.likelihood, integrated=True, widths=widths)

    def _uses_margins(self, games: Games) -> tuple[bool, list[str]]:
        """Also a warning, if there are points that cannot be used."""
        if self.margins is False or self.valence:
            return False, []
        margin = margins_of(games)
        winners = (margin * np.sign(games.outcome - 0.5))[np.abs(games.outcome - 0.5) > 0]
        winners, notes = winners[np.abs(winners) > 0], []
        if len(winners) < _FEWEST_MARGINS:
            reason = f"fewer than {_FEWEST_MARGINS} games with a winner have points that differ"
        elif (agreement := np.mean(winners > 0)) < _AGREEMENT:
            reason = f"the side with more points won only {agreement:.0%} of the games"
            notes = [f"Margins are not used: {reason}."]
        elif not np.ptp(np.abs(winners)):
            reason = "every game was won by the same margin"
        else:
            return True, []
        if self.margins:
            raise SettingError(f"Margins cannot be used: {reason}.")
        return False, notes

    def _score_terms(self, prior: str | float) -> Sequence[Term]:
        return [ScoresInTime(prior), *[Newcomers()] * (prior == "auto")]

    def _has_advantage(self) -> bool:
        return True

    def _is_layered(self) -> bool:
        return True


def _settings(fit: Fit) -> dict[str, float]:
    """What was tuned, under the names that `Fit.learned` gives it."""
    term = next(f.term for f in fit.posterior.terms if isinstance(f.term, ScoresInTime))
    found = {"pull": term.pull} | ({"off_season": term.off_season} if term.off_season else {})
    if isinstance(likelihood := fit.posterior.likelihood, Margins):
        found |= {"margin_power": likelihood.power, "margin_noise": likelihood.noise}
    elif isinstance(likelihood, Calibrated):
        found["forecast_scale"] = likelihood.scale
    return found | {"persistence": found.get("forecast_scale", 1.0) * term.lasting(days=30)}
