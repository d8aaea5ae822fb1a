"""Learning hyperparameters from how well each game is forecast by those before it.

A filter gives the distribution of each game's z from the earlier games. The *prequential* log
likelihood (Dawid 1984) is then the log evidence, since the chain rule gives

    log p(all results) = sum over games of log p(this result | the earlier ones)

1. The widths, and the hyperparameters ``in_density``, maximise that sum.
2. Those ``in_forecasts`` maximise the same sum for who won alone, forecast from earlier days.
3. The likelihood is `calibrated` on those forecasts.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import attrs
import numpy as np

from pairrank.base.arrays import Floats, Ints
from pairrank.base.model_part import Hyperparameter
from pairrank.games import Games
from pairrank.games.entrants import Entrants, as_pairs
from pairrank.likelihoods.base import Likelihood, Observed, is_of_outcomes, observations
from pairrank.likelihoods.derivatives import Derivatives
from pairrank.likelihoods.parameters import RowValues, by_name
from pairrank.likelihoods.quadrature import average, hermite
from pairrank.models.inference.daily_design import DailyDesign
from pairrank.solvers.bhhh import Values, ascend
from pairrank.solvers.kalman import Normal, Sites, matched_sites, moments
from pairrank.solvers.prior import Prior
from pairrank.solvers.widths import widest_tuned
from pairrank.terms.base import Term

# About so many passes of the filter learn everything.
_PASSES = 80
# A sport changes, so only so many of the latest games judge the values.
_JUDGED = slice(-20_000, None)
_RULE = hermite(5)


@attrs.frozen(eq=False)
class Tuned:
    """The ``values`` of all hyperparameters and log widths, their ``se``, and what they give."""

    values: Values
    se: Values
    widths: Values
    likelihood: Likelihood


def tune(games: Games, terms: Sequence[Term], likelihood: Likelihood) -> Tuned:
    """Learn the hyperparameters of terms and a likelihood that have seen these games."""
    if likelihood.is_coupled:
        # The filter takes pairs. An event of n entrants counts as n - 1 of them.
        entrants = Entrants.of(games)
        weight = games.weight * (entrants.sizes[entrants.event[~entrants.is_last]] - 1)
        pairs = attrs.evolve(as_pairs(attrs.evolve(games, weight=weight)), id=None)
        found = _Search(_daily(pairs, terms, {}), likelihood.learn(pairs), by_day=True).run()
        return attrs.evolve(found, likelihood=likelihood)
    daily = _daily(games, terms, observations(likelihood, games))
    return _Search(daily, likelihood, by_day=False).run()


def _daily(games: Games, terms: Sequence[Term], observed: Observed) -> DailyDesign:
    """In date order. As in the fit itself, a game that is listed twice has twice the weight."""
    order = _fixed_order(games)
    games = games.take(order)
    daily = DailyDesign(games, terms, games, _PASSES)
    same = daily.repeats({name: column[order] for name, column in observed.items()})
    if same.max() + 1 == len(games):
        return daily
    first = np.unique(same, return_index=True)[1]
    weight = np.bincount(same, daily.weight).astype(float)
    games = attrs.evolve(games.take(first), weight=weight, id=None, series=None)
    return DailyDesign(games, terms, games, _PASSES)


def _fixed_order(games: Games) -> Ints:
    """By date, and within a day by something that the file's order and names do not change.

    The quick filter is approximate, so the order of a day's games would move the values a little.
    An entity is told by the days on which it played.
    """
    if np.isnat(games.date).any():
        return np.arange(len(games))
    days = games.date.view(np.int64)
    mark = np.round(1e6 * np.sin(days))
    sides = (games.a, games.b)
    marks = sum(np.bincount(side.members, mark[side.rows], len(games.entities)) for side in sides)
    a, b = (side.mean(np.asarray(marks)[side.members]) for side in sides)
    turn = np.where(a < b, 1, -1)
    results = [turn * (games.outcome - 0.5)]
    if games.score_a is not None and games.score_b is not None:
        results.insert(0, turn * np.nan_to_num(games.score_a - games.score_b))
    rest = games.weight, games.type, games.neutral, turn
    return np.lexsort((*rest, *results, np.maximum(a, b), np.minimum(a, b), days))


@attrs.frozen(eq=False)
class _Results:
    """A likelihood with certain hyperparameters, and what it makes of each game."""

    likelihood: Likelihood
    observed: Observed
    values: RowValues

    def moments(self, z: Normal) -> Derivatives:
        return moments(self.likelihood, z, self.observed, self.values)


class _Search:
    """With ``by_day`` no game is forecast from another of its day, which may be its own event."""

    def __init__(self, daily: DailyDesign, likelihood: Likelihood, *, by_day: bool) -> None:
        self.daily = daily
        self.likelihood = likelihood
        self.by_day = by_day
        self.own = {**likelihood.hyperparameters(), **_free_parameters(likelihood, daily.games)}
        self.declared = {
            name: Hyperparameter(math.log(usual), 1.5, *np.log([usual / 50, widest_tuned(usual)]))
            for name, usual in daily.usual_widths.items()
        }
        for term in daily.terms:
            self.declared |= term.hyperparameters()
        self.declared |= self.own
        self.se: Values = {}
        #: Where the likelihood is approximated by normal sites.
        self.centre = Normal(np.zeros(len(daily.games)), np.ones(len(daily.games)))
        self._latest: tuple[list[float], _Results, Sites] | None = None

    def run(self) -> Tuned:
        values = {name: declared.usual for name, declared in self.declared.items()}
        self.recentre(values)
        of_outcomes = is_of_outcomes(self.results(values)[0].observed)
        in_density = {name: one for name, one in self.declared.items() if one.in_density}
        in_forecasts = {name: one for name, one in self.declared.items() if one.in_forecasts}

        def log_density(near: Values) -> Floats:
            z = self.filtered(near, by_day=self.by_day)
            if of_outcomes:
                return self.log_chances(near, z)
            return self.results(near)[0].moments(z).value[_JUDGED]

        def around(centre: Values) -> Callable[[Values], Floats]:
            self.recentre(centre)
            return log_density

        def of_forecasts(near: Values) -> Floats:
            return self.log_chances(near, self.filtered(near, by_day=True))

        # The second step changes what an amount is, so both are taken again.
        for _ in range(2 if in_forecasts and not of_outcomes else 1):
            for objective, chosen in ((around, in_density), (lambda _: of_forecasts, in_forecasts)):
                if chosen:
                    values, se = ascend(objective, chosen, values, self.daily.weight[_JUDGED])
                    self.se |= se
        z = self.filtered(values, by_day=True)
        games = attrs.evolve(self.daily.games, weight=self.daily.weight)
        judged = games.take(np.arange(len(games))[_JUDGED])
        likelihood = self.results(values)[0].likelihood
        likelihood = likelihood.calibrated(judged, z.mean[_JUDGED], z.variance[_JUDGED])
        return Tuned(values, self.se, self.widths(values), likelihood)

    def widths(self, values: Values) -> Values:
        shift = sum(values[name] - one.usual for name, one in self.own.items() if one.rescales)
        return {name: math.exp(values[name] + shift) for name in self.daily.usual_widths}

    def prior(self, values: Values) -> Prior:
        terms = [term.with_hyperparameters(values, self.daily.games) for term in self.daily.terms]
        return self.daily.prior(self.widths(values), terms)

    def results(self, values: Values) -> tuple[_Results, Sites]:
        """The likelihood and its sites, which are kept while its own values stay the same."""
        own = [values[name] for name in self.own]
        if self._latest is None or self._latest[0] != own:
            results = _results(self.likelihood, values, self.daily.games)
            sites = matched_sites(results.moments(self.centre), self.centre, self.daily.weight)
            self._latest = own, results, sites
        return self._latest[1:]

    def recentre(self, values: Values) -> None:
        self.centre = self.filtered(values, by_day=False)
        self._latest = None

    def filtered(self, values: Values, *, by_day: bool) -> Normal:
        quick = self.daily.factorised
        run = quick.before_each_day if by_day else quick.before_each_row
        return run(self.prior(values), self.results(values)[1])

    def log_chances(self, values: Values, z: Normal) -> Floats:
        """Of who won the judged games."""
        results = self.results(values)[0]
        named = {name: column[_JUDGED] for name, column in by_name(results.values).items()}
        win, draw = average(
            lambda at: results.likelihood.chances(at, named),
            z.mean[_JUDGED],
            z.variance[_JUDGED],
            _RULE,
        )
        outcome = self.daily.games.outcome[_JUDGED]
        logs = np.log(np.maximum([win, draw, 1 - win - draw], 1e-12))
        decided = outcome * logs[0] + (1 - outcome) * logs[2]
        return np.asarray(np.where((outcome == 0.5) & (draw > 0), logs[1], decided))


def _free_parameters(likelihood: Likelihood, games: Games) -> dict[str, Hyperparameter]:
    """For the filter, each parameter that the fit will learn has one value for all its keys."""
    parameters = likelihood.parameters(games)
    simplest = likelihood.hypotheses(parameters, integrated=True)[0]
    return {
        f"parameter {one.name}": Hyperparameter(one.start, 2.0, one.low, one.high)
        for one, prior in zip(parameters, simplest.priors, strict=True)
        if prior.density is not None
    }


def _results(likelihood: Likelihood, values: Values, games: Games) -> _Results:
    likelihood = likelihood.with_hyperparameters(values, games)
    observed = observations(likelihood, games)
    parameters = likelihood.parameters(games)
    simplest = likelihood.hypotheses(parameters, integrated=True)[0]
    columns = [
        prior.start[observed[one.by]]
        if prior.density is None
        else np.full(len(games), values[f"parameter {one.name}"])
        for one, prior in zip(parameters, simplest.priors, strict=True)
    ]
    return _Results(likelihood, observed, RowValues([one.name for one in parameters], columns))
