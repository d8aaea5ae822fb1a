"""Predictions of a saved fit, for files and for single match-ups."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.advice import Forecast, forecast
from pairrank.base.errors import DataWarning, SettingError
from pairrank.base.names import announce
from pairrank.base.progress import Progress
from pairrank.discovery.registry import Registry
from pairrank.games import TEAM_SEPARATOR, Games
from pairrank.games.pairing import paired
from pairrank.interface.domain import Domain
from pairrank.models.fit import Fit
from pairrank.pipeline.dataset import match_names
from pairrank.pipeline.predicting_measures import ranges_of
from pairrank.pipeline.request import Files, Request
from pairrank.records.contests import Mention
from pairrank.records.funnel import Funnel


def request_as_fitted(
    fit: Fit,
    files: Files,
    progress: Progress | None,
    registry: Registry | None,
    settings: Mapping[str, Any],
) -> Request:
    """A request to read files as the fit's own were read, but for these settings."""
    about = fit.about
    if settings.get("resolver") not in (None, about.resolver):
        raise SettingError(
            f"Names are looked up among the model's own, which --resolver {about.resolver} found. "
            "Another resolver has no use here; --aliases can name an entity."
        )
    given: dict[str, Any] = {
        "plugin": about.plugin,
        "resolver": about.resolver,
        "how_read": about.how_read,
    }
    given |= {name: tuple(v) if isinstance(v, list) else v for name, v in about.reading.items()}
    given |= {name: value for name, value in settings.items() if value is not None}
    return Request.of(files, progress, registry, given)


def predict_files(
    fit: Fit,
    files: Files,
    progress: Progress | None = None,
    registry: Registry | None = None,
    **settings: Any,
) -> tuple[pd.DataFrame, Funnel]:
    """One row a contest (for finishing orders, an entrant), and what was left out.

    Files are read as the fit's own were.
    """
    about, read_as = fit.about, fit
    if (resolver := settings.get("resolver")) not in (None, about.resolver):
        message = "--resolver has no effect on names here: they are sought among the model's own."
        warnings.warn(message, DataWarning, stacklevel=2)
        read_as = attrs.evolve(fit, about=attrs.evolve(about, resolver=resolver))
    request = request_as_fitted(read_as, files, progress, registry, settings)

    def resolve(mentions: Mapping[Mention, int]) -> Mapping[str, str]:
        found = find_entities(fit, sorted({mention.name for mention in mentions}), request.domain)
        announce({name: entity for name, entity in found.items() if name not in about.aliases})
        return found

    lineups = request.read(resolve, predicting=True, fit=fit)[0].lineups
    if lineups.ordered:
        winners = fit.predict_winners(lineups)
        return winners.drop(columns="won"), lineups.funnel
    shown = paired(lineups, "teams", keep_all=True)
    pairing = fit.about.pairing
    games = shown if pairing == "teams" else paired(lineups, pairing, keep_all=True)
    if not fit.n_games:
        table = shown.to_frame(plain=True)[["id", "a", "b", "type"]]
    else:
        table = _table(fit, games, shown)
    if fit.panel is not None:
        table = table.join(ranges_of(fit.panel, shown.take(shown.first_rows)))
    return table, shown.funnel


def predict_matchup(
    fit: Fit, a: Sequence[str], b: Sequence[str], domain: Domain, **question: Any
) -> tuple[pd.DataFrame, Forecast]:
    """The one row of a game between names as a user typed them, and the `forecast` behind it."""
    teams = [[name for text in side for name in text.split(TEAM_SEPARATOR)] for side in (a, b)]
    known = find_entities(fit, teams[0] + teams[1], domain)
    announce(known)
    on_a, on_b = ([known.get(name, name) for name in team] for team in teams)
    found = forecast(fit, on_a, on_b, **question)
    table, names = _table(fit, found.game, found.game), (*found.a, *found.b)
    if len(names) == 2 and all(name in fit.spellings for name in names):
        table["p_a_better"] = fit.chance_better(*names)
    return table.assign(p_a_low=found.low, p_a_high=found.high), found


def find_entities(fit: Fit, names: Iterable[str], domain: Domain) -> dict[str, str]:
    """The entity of each name from outside the fit, where that is certain."""
    return match_names(names, {**fit.about.aliases, **fit.all_spellings}, domain)


def _table(fit: Fit, games: Games, shown: Games) -> pd.DataFrame:
    """Average each contest's games, and name it by the first of its rows in ``shown``."""
    chances, contest = fit.predict_outcomes(games), games.contest
    win, draw, loss = (np.bincount(contest, chances[c]) / np.bincount(contest) for c in chances)
    table = shown.to_frame(plain=True).iloc[shown.first_rows].reset_index(drop=True)
    table = table[["id", "a", "b", "type"]].assign(p_a=win + draw / 2)
    if fit.has_draws:
        table = table.assign(p_win=win, p_draw=draw, p_loss=loss)
    if fit.has_margins:
        table["margin"] = np.bincount(contest, fit.predict_margin(games)) / np.bincount(contest)
    return table
