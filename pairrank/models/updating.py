"""Adding a few games to a fit that was saved without its own, and so cannot be fitted again."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import FitError
from pairrank.games import Games
from pairrank.games.pairing import among
from pairrank.models.elo import schedule
from pairrank.models.fit import Fit
from pairrank.models.inference.increments import incremented, own_scores
from pairrank.models.posterior import counts
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.results.ranking import ELO_POINTS
from pairrank.records.funnel import Funnel, Stage
from pairrank.solvers.elo import EloRunner

#: The funnel's stage that counts the last update's games, and its note of those not yet refitted.
STAGE, PENDING = "new to the model", "added since the last full fit"
# A refit also moves what is held here, and by that the scores: the widths and the luck, by up to
# half as far again. Each update's largest move is a step of a random walk.
_MOVED = "per cent of a standard error that scores moved since"
_MOST_MOVED = 40
# Between these probabilities of luck, a refit may switch it on or off.
_LUCK_IN_DOUBT = (0.33, 0.99)
# What the model learned from all its games is held, which is safe for this share of further ones.
_MOST_PENDING = 0.02
# An entity's score is near enough to normal for so many further games, or this share of its own.
_FEW_GAMES, _MOST_GROWTH = 2, 0.25


def without_refit(fit: Fit, games: Games, *, filtered: bool) -> Fit:
    """The fit with these games too. Raises `FitError` unless that is as good as a refit."""
    pending = int(np.ceil(games.weight.sum())) + _noted(fit, PENDING)
    if obstacle := "it filters them" if filtered else _obstacle(fit, games, pending):
        raise _refusal(obstacle)
    entities = tuple(sorted({*fit.entities, *games.entities}))
    places = [pd.Index(entities).get_indexer(pd.Index(one.entities)) for one in (fit, games)]
    games = among(games, games.entities, fit.types)
    posterior, errors = _moved(fit, among(games, entities, fit.types), places[0])
    stage = Stage(STAGE, "games", len(games), notes={PENDING: pending})
    updated = attrs.evolve(
        fit,
        entities=entities,
        kinds={**games.kinds, **fit.kinds},
        n_games=fit.n_games + len(games),
        type_games=fit.type_games + counts.games_by_type(games),
        record=_record(fit, games, len(entities), places),
        activity=_activity(fit, games, len(entities), places),
        posterior=posterior,
        errors=errors,
        log_posterior=None,
        funnel=Funnel([*(one for one in fit.funnel.copy() if one.name != STAGE), stage]),
    )
    if fit.errors.covariance is not None:
        moves = abs(updated.estimates.score[places[0]] - fit.estimates.score) / fit.errors.score
        stage.note(_MOVED, round(np.hypot(_noted(fit, _MOVED), 100 * moves.max())))
        if stage.notes[_MOVED] > _MOST_MOVED:
            raise _refusal(f"its scores would move by over {_MOST_MOVED}% of a standard error")
    return updated


def _noted(fit: Fit, note: str) -> int:
    return sum(stage.notes.get(note, 0) for stage in fit.funnel)


def _refusal(obstacle: str) -> FitError:
    return FitError(
        f"This model was saved without its games, and needs them because {obstacle}. Fit all the "
        "files again; a model that is saved with its games can always be updated."
    )


def _obstacle(fit: Fit, games: Games, pending: int) -> str | None:
    last = np.fmax.reduce(fit.activity.last_played)
    if not (games.date > last).all():
        later = "has no dates" if np.isnat(last) else f"can take only games after {last}"
        return f"it cannot tell which it has already, and {later}"
    if not set(games.types) <= set(fit.types) or games.ordered or fit.tallies:
        return "the games are of a new type or form, or it counts more than results"
    if fit.model == "elo" and "auto" not in fit.settings.values():
        return None  # the same steps as a refit takes
    if pending > _MOST_PENDING * fit.type_games.sum():
        return f"more than {_MOST_PENDING:.0%} of its games would be new"
    if fit.model == "elo":
        return None
    has_more = fit.attributes or fit.by_type or fit.has_history or fit.has_margins or fit.has_orders
    has_own = own_scores(fit.posterior, fit.entities) and fit.settings.get("prior") != "none"
    if has_more or fit.kinds or not has_own:
        return "it is more than one score for each entity, with a prior"
    if fit.p_luck is None and not np.isnan(fit.errors.valence).all():
        return "its luck is a point estimate, which a few upsets can change"
    if _LUCK_IN_DOUBT[0] < (fit.p_luck or 0) < _LUCK_IN_DOUBT[1]:
        return "a few upsets could decide whether it has luck"
    if fit.errors.covariance is None:
        return "it has too many entities to keep how their scores depend on each other"
    place = pd.Index(fit.entities).get_indexer(pd.Index(games.entities))
    before = np.append(fit.record[0].sum(axis=1), 0)[place]
    further = counts.tally(games, by_type=False)[0, :, 0]
    if (is_many := further > np.maximum(_FEW_GAMES, _MOST_GROWTH * before)).any():
        return f"{games.entities[is_many.argmax()]} has too many new games beside the earlier ones"
    return None


def _moved(fit: Fit, games: Games, place: Ints) -> tuple[Posterior, StandardErrors]:
    own, covariance = own_scores(fit.posterior, fit.entities), fit.errors.covariance
    if own is not None and covariance is not None:
        posterior, covariance = incremented(fit.posterior, own, covariance, games, place)
        errors = attrs.evolve(fit.errors, score=np.sqrt(np.diag(covariance)), covariance=covariance)
        return posterior, errors
    k, advantage = (fit.learned[name] / ELO_POINTS for name in ("k", "advantage"))
    scores = np.zeros(len(games.entities))
    scores[place] = fit.estimates.score
    scores = EloRunner(schedule(games)).scores(k, advantage, scores)
    unknown = StandardErrors.unknown(len(scores), len(fit.types))
    return Posterior.of_scores(games, scores, advantage), unknown


def _record(fit: Fit, games: Games, size: int, places: Sequence[Ints]) -> Floats:
    record = np.zeros((len(fit.record), size, fit.record.shape[2]))
    record[:, places[0]] = fit.record
    record[:, places[1]] += counts.tally(games, by_type=record.shape[2] > 1)
    return record


def _activity(fit: Fit, games: Games, size: int, places: Sequence[Ints]) -> counts.Activity:
    old, new = fit.activity, counts.Activity.of(games)
    last = np.full(size, "NaT", "datetime64[D]")
    last[places[0]] = old.last_played
    last[places[1]] = np.fmax(last[places[1]], new.last_played)
    if old.series is None:
        return counts.Activity(last)
    # A game in no series is one of its own.
    alone = partial(attrs.evolve, games, series=np.full(len(games), "", object))
    series = np.zeros((size, old.series.shape[1]), int)
    series[places[0]] = old.series
    series[places[1]] += (new if new.series is not None else counts.Activity.of(alone())).series
    return counts.Activity(last, series)
