"""The chances of games, from a fit's estimates."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from pairrank.arrays import Dates, Floats, Ints
from pairrank.errors import DataWarning, SettingError
from pairrank.games import DEFAULT_TYPE, TEAM_SEPARATOR, Games, Sides
from pairrank.models.about import find_names, suggestion
from pairrank.models.estimates import Estimates, History
from pairrank.models.network import listed
from pairrank.solvers.likelihood import average, draw_probability, win_probability

if TYPE_CHECKING:
    from pairrank.models.fit import Fit


def chances(fit: Fit, games: Games, places: Mapping[str, int]) -> Floats:
    """Two rows: the chance that side a wins, and that of a draw.

    A game of an unseen type gets the average over the known types, weighted by their games.
    """
    estimates, words = fit.estimates, fit.about.words
    entity = np.array([places.get(name, -1) for name in games.entities], np.intp)
    known = find_names(games.types, {name: name for name in fit.types})
    new_types = [name for name in games.types if name not in known and name != DEFAULT_TYPE]
    if new_types:
        stand_in = fit.about.catch_all_type if fit.about.catch_all_type in fit.types else None
        known |= dict.fromkeys(new_types, stand_in) if stand_in else {}
        used = repr(stand_in) if stand_in else f"the average of {listed(fit.types, 12)}"
        _notice(f"No {words.type} {listed(new_types)} was seen in training, so used {used}.")
    types = [fit.types.index(known[name]) if name in known else -1 for name in games.types]
    type_ = np.array(types, np.intp)[games.type]
    if strangers := [name for name in games.entities if name and name not in places]:
        hints = "".join(suggestion(name, fit.spellings) for name in strangers[:3])
        _notice(f"Not seen in training, so given the prior's score: {listed(strangers)}.{hints}")
    found = _chances(estimates, games, entity, np.maximum(type_, 0))
    if (unseen := type_ < 0).any() and estimates.depend_on_type:
        found[:, unseen] = 0
        for column, share in enumerate(fit.type_games / fit.type_games.sum()):
            as_known = _chances(estimates, games, entity, np.full(len(games), column))
            found[:, unseen] += share * as_known[:, unseen]
    return found


def one_game(
    fit: Fit, a: str | Sequence[str], b: str | Sequence[str], type_: str | None, neutral: bool
) -> Games:
    """An unplayed game between names as a user typed them."""
    typed = [side.split(TEAM_SEPARATOR) if isinstance(side, str) else side for side in (a, b)]
    if not all(side and all(name.strip() for name in side) for side in typed):
        raise SettingError("Each side of a match-up needs a name.")
    found = find_names([name for side in typed for name in side], fit.spellings)
    teams = [sorted({found.get(name, name) for name in side}) for side in typed]
    if both := sorted(set(teams[0]) & set(teams[1])):
        raise SettingError(f"{listed(both)} cannot be on both sides.")
    members = np.split(np.arange(len(teams[0]) + len(teams[1])), [len(teams[0])])
    on_a, on_b = (Sides.from_sizes(side, np.array([len(side)])) for side in members)
    return Games(
        entities=(*teams[0], *teams[1]),
        a=on_a,
        b=on_b,
        outcome=np.array([np.nan]),
        types=(type_ or DEFAULT_TYPE,),
        type=np.zeros(1, np.int32),
        weight=np.ones(1),
        date=np.array(["NaT"], "datetime64[D]"),
        neutral=np.array([neutral]),
    )


def _notice(message: str) -> None:
    warnings.warn(message, DataWarning, stacklevel=5)


def _chances(estimates: Estimates, games: Games, entity: Ints, type_: Ints) -> Floats:
    stranger = estimates.stranger
    levels = [stranger.levels.get(games.kinds.get(name, ""), 0.0) for name in games.entities]

    def strength(side: Sides) -> tuple[Floats, Floats]:
        index, rows = entity[side.members], side.rows
        if estimates.type_score is None or estimates.type_variance is None:
            mean, variance = estimates.score[index], estimates.variance[index]
        else:
            mean = estimates.type_score[index, type_[rows]]
            variance = estimates.type_variance[index, type_[rows]]
        if estimates.history is not None:
            then, variance_then = _at(estimates.history, index, games.date[rows])
            mean = mean + then - estimates.score[index]
            variance = np.maximum(variance + variance_then - estimates.variance[index], 0)
        mean = np.where(index < 0, stranger.score + np.take(levels, side.members), mean)
        variance = np.where(index < 0, stranger.variance + stranger.type_variance, variance)
        return side.mean(mean), side.mean(variance) / side.sizes

    (a, a_variance), (b, b_variance) = strength(games.a), strength(games.b)
    lead = a - b
    if (history := estimates.history) is not None:
        is_later = games.date.astype("datetime64[M]") > np.datetime64(int(history.month.max()), "M")
        lead = np.where(is_later, history.persistence * lead, lead)
    mean = lead + estimates.advantage[type_] * ~games.neutral
    variance = a_variance + b_variance + estimates.advantage_variance[type_] * ~games.neutral
    valence, draw = estimates.valence[type_], estimates.draw

    def drawn(z: Floats) -> Floats:
        return np.zeros_like(z) if draw is None else draw_probability(z, draw[type_])

    win = average(lambda z: (1 - drawn(z)) * win_probability(z, valence), mean, variance)
    return np.array([win, average(drawn, mean, variance)])


def _at(history: History, entity: Ints, date: Dates) -> tuple[Floats, Floats]:
    """The last score up to that month, or else the first, with the drift in between.

    A game without a date is played at the end of training.
    """
    month = date.astype("datetime64[M]").astype(np.int64)
    month[np.isnat(date)] = history.month.max()
    first, span = history.month.min(), np.ptp(history.month) + 1
    entity = np.maximum(entity, 0)
    wanted = entity * span + np.clip(month - first, 0, span - 1)
    index = np.searchsorted(history.owner * span + history.month - first, wanted, "right") - 1
    index = np.maximum(index, np.searchsorted(history.owner, entity))
    years = np.abs(month - history.month[index]) / 12
    return history.score[index], history.variance[index] + history.drift**2 * years
