"""`Fit.update`: adding games to a fit, by a shortcut where that is safe and else by a refit."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from functools import cache, partial

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats, Ints
from pairrank.base.errors import DataWarning, FitError, InputError
from pairrank.base.names import announce, find_names
from pairrank.games import DEFAULT_TYPE, Games
from pairrank.games.joining import join_games
from pairrank.games.known import known_games
from pairrank.games.pairing import renamed
from pairrank.models.bradley_terry import AHPI, HPI, BradleyTerry
from pairrank.models.dynamic import Dynamic
from pairrank.models.elo import Elo, schedule
from pairrank.models.fit import Fit
from pairrank.models.inference import increments
from pairrank.models.posterior import counts
from pairrank.models.posterior.estimates import StandardErrors
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.rebuilding import model_of
from pairrank.models.results.ranking import ELO_POINTS
from pairrank.models.term_model import TermModel
from pairrank.records.funnel import Funnel, Stage
from pairrank.solvers.elo import EloRunner
from pairrank.terms.base import Term
from pairrank.terms.members import Members
from pairrank.terms.time import ScoresInTime

#: The funnel's stage that counts the last update's games, and its note of those not yet refitted.
STAGE, PENDING = "new to the model", "added since the last full fit"
_BUILT_IN = {kind.name: kind for kind in (BradleyTerry, HPI, AHPI, Elo, Dynamic, TermModel)}
# Up to so many games a refit costs next to nothing.
_FEW_GAMES = 5_000
# The shortcut's errors add up, so all is refitted once this share of the games came by it.
_MOST_PENDING = 0.02


def update(fit: Fit, games: Games) -> Fit:
    """The fit behind `Fit.update`."""
    stage = Stage(STAGE, "games")
    fresh = _fresh(fit, _as_in(fit, games), stage)
    pending = len(fresh) + sum(one.notes.get(PENDING, 0) for one in fit.funnel)
    history = None if fit.games is None or not len(fresh) else join_games([fit.games, fresh])
    if not len(fresh):
        updated = fit
    elif (obstacle := _obstacle(fit, fresh, pending)) is None:
        updated = _incremented(fit, fresh, history)
    elif history is not None:
        updated, pending = model_of(fit).fit(history), 0
    else:
        raise FitError(
            f"This model was saved without its games, and needs them because {obstacle}. Fit all "
            "the files again; a model that is saved with its games can always be updated."
        )
    if pending:
        stage.note(PENDING, pending)
    funnel = Funnel([one for one in fit.funnel.copy() if one.name != STAGE] + [stage])
    place = pd.Index(fit.entities).get_indexer(pd.Index(updated.entities))
    tallies = {name: np.append(column, np.nan)[place] for name, column in fit.tallies.items()}
    return attrs.evolve(updated, about=fit.about, anchor=fit.anchor, tallies=tallies, funnel=funnel)


def _as_in(fit: Fit, games: Games) -> Games:
    """The games with the fit's spellings of names and types."""
    found = find_names(games.entities, fit.spellings)
    announce({name: entity for name, entity in found.items() if name not in fit.spellings})
    known = find_names(games.types, {name: name for name in fit.types})
    if fit.about.catch_all_type in fit.types:
        known = dict.fromkeys(games.types, str(fit.about.catch_all_type)) | known
    elif len(fit.types) == 1:
        known.setdefault(DEFAULT_TYPE, fit.types[0])
    types, codes = np.unique([known.get(name, name) for name in games.types], return_inverse=True)
    games = renamed(games, {name: found.get(name, name) for name in games.entities})
    kinds = {**games.kinds, **{n: fit.kinds[n] for n in games.entities if n in fit.kinds}}
    type_ = codes.astype(np.int32)[games.type]
    return attrs.evolve(games, types=tuple(types.tolist()), type=type_, kinds=kinds)


def _fresh(fit: Fit, games: Games, stage: Stage) -> Games:
    """The games that are played and new. The stage counts the others."""
    played = games.played()
    stage.drop("not yet played", len(games) - len(played))
    if not len(played):
        raise InputError("none of the games has a result, so there is nothing to add")
    if fit.games is None:
        last = fit.activity.last_played.max()
        if not (played.date > last).all():
            later = "has no dates" if np.isnat(last) else f"can take only games after {last}"
            raise FitError(
                "This model was saved without its games, so it cannot tell which it has already, "
                f"and {later}. Fit all the files again, and later updates will work."
            )
        stage.keep(len(played))
        return played
    known = known_games(fit.games, played)
    stage.keep(int((~known.same).sum()))
    stage.drop("already in the model", int(known.same.sum()))
    for rows, message in (
        (known.same, "{:,} of the games are in the model already, and were skipped."),
        (
            known.conflict,
            "{:,} of the games have the day and sides of one in the model, but another result. "
            "They were added as further games; if they correct it, fit all the files again.",
        ),
        (
            known.unsure,
            "{:,} of the games equal one in the model, and have no date or id to tell them apart. "
            "They were added as rematches.",
        ),
    ):
        if rows.any():
            warnings.warn(message.format(rows.sum()), DataWarning, stacklevel=4)
    return played.take(~known.same)


def _obstacle(fit: Fit, games: Games, pending: int) -> str | None:
    """Why the games cannot simply be added to the posterior."""
    place = pd.Index(fit.entities).get_indexer(pd.Index(games.entities))
    last = np.append(fit.activity.last_played, np.datetime64("NaT", "D"))[place]
    terms, stored = [fitted.term for fitted in fit.posterior.terms], fit.games
    if fit.model not in _BUILT_IN or fit.has_orders or games.ordered or fit.settings.get("voter"):
        return "this kind of model is always fitted to all its games at once"
    if fit.settings.get("prior") == "none":
        return "it has no prior"
    if stored is not None and len(stored) <= _FEW_GAMES:
        return "they are few"
    if pending > _MOST_PENDING * fit.n_games and (stored is not None or fit.model != "elo"):
        return f"more than {_MOST_PENDING:.0%} of its games would be new"
    if not set(games.types) <= set(fit.types) or not {*games.kinds.values()} <= {
        *fit.kinds.values()
    }:
        return "the games are of a new type, or have a new kind of entity"
    if fit.model == "elo" or any(isinstance(term, ScoresInTime) for term in terms):
        is_early = any((games.date[s.rows] < last[s.members]).any() for s in (games.a, games.b))
        if is_early or np.isnat(games.date).any() != np.isnat(fit.activity.last_played).all():
            return "some of the games have no date, or an earlier one than their players' last"
    if not all(name in games.attributes for term in terms for name in term.attributes):
        return "the games lack some of its attributes"
    known_series = () if stored is None or stored.series is None else stored.series
    if games.series is not None and set(games.series).intersection(known_series) - {""}:
        return "some of the games continue one of its series"
    return None


def _incremented(fit: Fit, games: Games, history: Games | None) -> Fit:
    entities = tuple(sorted({*fit.entities, *games.entities}))
    types = fit.types
    type_ = np.array([types.index(name) for name in games.types], np.int32)[games.type]
    games = attrs.evolve(games, types=types, type=type_)
    places = [pd.Index(entities).get_indexer(pd.Index(one.entities)) for one in (fit, games)]
    converged, mode = fit.converged, increments.is_mode(fit.posterior)
    if fit.model == "elo":
        before, posterior = None, _elo(fit, games, entities, places)
        after = posterior
    else:
        before = increments.with_variances(fit)
        terms = [_current(fitted.term, games, history) for fitted in before.terms]
        after, converged = increments.incremented(before, terms, games, mode=mode)
        posterior = increments.without_variances(after) if mode else after

    @cache
    def errors() -> StandardErrors:
        if before is None:
            return StandardErrors.unknown(len(entities), len(types))
        return increments.carried_errors(fit, before, after, updated)

    updated = attrs.evolve(
        fit,
        entities=entities,
        kinds={**games.kinds, **fit.kinds},
        n_games=fit.n_games + len(games),
        type_games=fit.type_games + counts.games_by_type(games),
        record=_record(fit, games, len(entities), places),
        activity=_activity(fit, games, len(entities), places),
        posterior=posterior,
        converged=converged and fit.converged,
        log_posterior=None,
        games=history,
        errors=errors,
    )
    return updated


def _current(term: Term, games: Games, history: Games | None) -> Term:
    """A term's day and rosters move on. Its units must stay those of its coefficients."""
    if isinstance(term, ScoresInTime):
        return attrs.evolve(term, last_day=max(term.last_day, term.learn(games).last_day))
    if isinstance(term, Members) and history is not None:
        return term.learn(history) or term
    return term


def _elo(fit: Fit, games: Games, entities: tuple[str, ...], places: Sequence[Ints]) -> Posterior:
    k, advantage = (fit.learned[name] / ELO_POINTS for name in ("k", "advantage"))
    scores = np.zeros(len(entities))
    scores[places[0]] = fit.estimates.score
    scores[places[1]] = EloRunner(schedule(games)).scores(k, advantage, scores[places[1]])
    return Posterior.of_scores(attrs.evolve(games, entities=entities), scores, advantage)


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
