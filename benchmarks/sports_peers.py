"""Other rating systems, run day by day for `sports.py`.

Each takes games in date order, the first row to forecast and its settings, and returns side a's
log odds in the games from that row on, each from earlier days only.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from scipy.special import logit

import pairrank

Settings = Mapping[str, float]
Peer = Callable[[pairrank.Games, int, Settings], Any]
_OFF_SEASON_DAYS, _KICKSCORE_ROUNDS = 120, 15


def _days(games: pairrank.Games, first: int = 0) -> Iterator[range]:
    starts = np.unique(games.date[first:], return_index=True)[1] + first
    return map(range, starts.tolist(), [*starts[1:].tolist(), len(games)])


def _margins(games: pairrank.Games, power: float) -> Any:
    """With a root mean square of 1 in the first half. A game without points has a usual margin."""
    assert games.score_a is not None
    assert games.score_b is not None
    margin = games.score_a - games.score_b
    margin = np.sign(margin) * np.abs(margin) ** power
    margin /= np.sqrt(np.nanmean(margin[: len(games) // 2] ** 2))
    return np.where(np.isnan(margin), 2 * games.outcome - 1, margin)


def elo_with_margins(games: pairrank.Games, first: int, settings: Settings) -> Any:
    """K grows with the margin's log, and a team idle for a season's break returns to the mean."""
    a, b, outcome = games.a.members.tolist(), games.b.members.tolist(), games.outcome.tolist()
    home, day = (settings["home"] * ~games.neutral).tolist(), games.date.astype(int).tolist()
    k = (settings["k"] * (1 + settings["margin"] * np.log1p(np.abs(_margins(games, 1))))).tolist()
    score, last, leads = [0.0] * len(games.entities), [0] * len(games.entities), []
    for rows in _days(games):
        for entity in {side[row] for row in rows for side in (a, b)}:
            if day[rows[0]] - last[entity] > _OFF_SEASON_DAYS:
                score[entity] *= math.exp(-settings["pull"])
            last[entity] = day[rows[0]]
        leads += [score[a[row]] - score[b[row]] + home[row] for row in rows]
        for row in rows:
            lead = score[a[row]] - score[b[row]] + home[row]
            change = k[row] * (outcome[row] - 1 / (1 + math.exp(-lead)))
            score[a[row]] += change
            score[b[row]] -= change
    return np.array(leads[first:])


def openskill(games: pairrank.Games, first: int, settings: Settings) -> Any:
    """Its Plackett-Luce model on ranks. The home side's rating is raised for its game."""
    from openskill.models import PlackettLuce

    model = PlackettLuce(mu=0.0, sigma=settings["sigma"], beta=1.0, tau=settings["tau"])
    rating, chances = [model.rating() for _ in games.entities], []
    a, b, home = games.a.members, games.b.members, settings["home"] * ~games.neutral

    def teams(row: int) -> list[list[Any]]:
        raised = model.rating(rating[a[row]].mu + home[row], rating[a[row]].sigma)
        return [[raised], [rating[b[row]]]]

    for rows in _days(games):
        chances += [model.predict_win(teams(row))[0] for row in rows if row >= first]
        for row in rows:
            share = float(games.outcome[row])
            (on_a,), (rating[b[row]],) = model.rate(teams(row), ranks=[1 - share, share])
            rating[a[row]] = model.rating(on_a.mu - home[row], on_a.sigma)
    return logit(np.clip(chances, 1e-9, 1 - 1e-9))


def kickscore(games: pairrank.Games, first: int, settings: Settings) -> Any:
    """Its model of margins: a lasting level, a form that fades, and in tennis a level by surface.

    Its ``fit`` takes in the whole history again, which is too slow to do daily. After one such
    fit, each day takes one step of it, on that day's games and players alone.
    """
    import kickscore as ks

    model, margin = ks.DifferenceModel(var=settings["noise"] ** 2), _margins(games, 0.7)
    form = ks.kernel.Exponential(settings["drift"] ** 2 * settings["years"] / 2, settings["years"])
    years, home = games.date.astype(int) / 365.25, settings["home"] * ~games.neutral
    surfaces = range(len(games.types) * ("surface" in settings))
    for entity in range(len(games.entities)):
        model.add_item(str(entity), ks.kernel.Constant(settings["level"] ** 2) + form)
        for surface in surfaces:
            model.add_item(f"{entity} {surface}", ks.kernel.Constant(settings["surface"] ** 2))

    def sides(row: int) -> list[list[str]]:
        both = games.a.members[row], games.b.members[row]
        return [[str(one), *[f"{one} {games.type[row]}"] * bool(surfaces)] for one in both]

    for row in range(first):
        model.observe(*sides(row), diff=margin[row] - home[row], t=years[row])
    model.fit(max_iter=_KICKSCORE_ROUNDS)
    chances = []
    for rows in _days(games, first):
        chances += [model.probabilities(*sides(r), -home[r], t=years[r])[0] for r in rows]
        for row in rows:
            model.observe(*sides(row), diff=margin[row] - home[row], t=years[row])
        names = {name for row in rows for side in sides(row) for name in side}
        fitters = [model.item[name].fitter for name in names]
        for fitter in fitters:
            fitter.allocate()
            fitter.fit()
        for observation in model.observations[rows[0] :]:
            observation.ep_update()
        for fitter in fitters:
            fitter.fit()
    return logit(np.clip(chances, 1e-9, 1 - 1e-9))
