"""The dynamic model's settings, learned from how well each game is forecast by those before it.

Widths, pull and off-season maximise the one-step-ahead likelihood of what was observed. How a
margin counts, and how sure a lead makes a forecast, maximise that of who won.
"""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from pairrank.base.arrays import Ints
from pairrank.games import Games
from pairrank.likelihoods.base import Likelihood
from pairrank.likelihoods.margins import margins_of
from pairrank.models.tuning.daily_design import DailyDesign
from pairrank.models.tuning.margins import MarginTuner
from pairrank.models.tuning.outcomes import Tuner, with_settings
from pairrank.solvers.bhhh import Values
from pairrank.terms.base import Term

# About so many passes of the filter learn the settings.
_PASSES = 80


@attrs.frozen(eq=False)
class Tuned:
    """Terms with their pull and off-season, their likelihood, and their widths.

    ``log_se`` has the standard error of each setting's logarithm.
    """

    terms: Sequence[Term]
    likelihood: Likelihood
    widths: Values
    log_se: Values


def tuned(games: Games, terms: Sequence[Term], *, draws: bool, margins: bool) -> Tuned:
    """Learn the settings from these games."""
    games = games.take(_fixed_order(games))
    learned = [found for term in terms if (found := term.learn(games)) is not None]
    daily = DailyDesign(games, learned, games, _PASSES)
    if (same := daily.repeats()).max() + 1 < len(games):
        # As in the fit itself, a game that is listed twice is one of twice the weight.
        first, weight = np.unique(same, return_index=True)[1], np.bincount(same, daily.weight)
        games = attrs.evolve(games.take(first), weight=weight.astype(float), id=None, series=None)
        daily = DailyDesign(games, learned, games, _PASSES)
    tuner = (MarginTuner if margins else Tuner)(daily, draws)
    values, likelihood = tuner.run()
    terms = [with_settings(term, values) for term in terms]
    return Tuned(terms, likelihood, tuner.widths_of(values), tuner.log_se)


def _fixed_order(games: Games) -> Ints:
    """By date, and within a day by something that the file's order and names do not change.

    The quick filter is approximate, so the order of a day's games would move the settings a little.
    An entity is told by the days on which it played.
    """
    days, size = games.date.view(np.int64), len(games.entities)
    mark, sides = np.round(1e6 * np.sin(days)), (games.a, games.b)
    marks = sum(np.bincount(side.members, mark[side.rows], size) for side in sides)
    a, b = (side.mean(np.asarray(marks)[side.members]) for side in sides)
    turn = np.where(a < b, 1, -1)
    results = turn * np.nan_to_num(margins_of(games)), turn * (games.outcome - 0.5)
    rest = games.weight, games.type, games.neutral, turn
    return np.lexsort((*rest, *results, np.maximum(a, b), np.minimum(a, b), days))
