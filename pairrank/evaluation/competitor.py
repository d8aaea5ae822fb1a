"""`Competitor`: one row of a comparison, before it is scored."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Protocol

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import FitError
from pairrank.games import Games
from pairrank.models.base import Model

NO_NAMES = "no names"
#: From all the games, the first day to forecast, and whether draws are set aside, to a's expected
#: share of each game from that day on.
Online = Callable[[Games, dt.date, bool], Floats]


class Forecaster(Protocol):
    """What a fit and a baseline have in common."""

    @property
    def scores(self) -> pd.Series[float] | None: ...

    @property
    def converged(self) -> bool: ...

    def predict(self, games: Games, *, decisive: bool = False) -> Floats: ...


@attrs.frozen(kw_only=True)
class Competitor:
    """A named way from training games to forecasts.

    ``online`` forecasts day by day in one pass, where that can be done. ``games`` is its own
    reading of the contests, where that differs from the comparison's, and ``match_names`` finds its
    entities among the comparison's. One that is ``optional`` is left out with a notice if it fails.
    ``role`` is ``default``, ``model``, ``preset`` or ``baseline``. ``nameless`` is the same model
    without the terms that know who took part; such a one has no ``ranks``.
    """

    name: str
    fit: Callable[[Games], Forecaster]
    online: Online | None = None
    role: str = "model"
    description: str = ""
    games: Games | None = None
    match_names: Callable[[Sequence[str]], Mapping[str, str]] | None = None
    optional: bool = False
    ranks: bool = True
    nameless: Competitor | None = None

    @classmethod
    def of(
        cls, name: str, model: Model, fit: Callable[[Games, Model], Forecaster] | None = None
    ) -> Competitor:
        """A model's competitor. ``fit`` fits any model, where that takes more than its own."""

        def competitor(name: str, model: Model) -> Competitor:
            return cls(
                name=name,
                fit=model.fit if fit is None else lambda games: fit(games, model),
                online=_online(model),
                description=model.description,
            )

        own, nameless = competitor(name, model), model.without_names()
        if nameless is None:
            return own
        baseline = competitor(NO_NAMES, nameless)
        baseline = attrs.evolve(
            baseline,
            fit=partial(_fit_or_toss, baseline.fit, nameless),
            role="baseline",
            description=f"The model {name} without any term that knows who took part.",
            optional=True,
            ranks=False,
        )
        return attrs.evolve(own, nameless=baseline)

    def scores_of(self, fitted: Forecaster) -> pd.Series[float] | None:
        """The scores of one of its fits, by its own entities."""
        return fitted.scores if self.ranks else None

    def in_common_names(self, scores: pd.Series[float] | None) -> pd.Series[float] | None:
        """Its scores by the comparison's entities, averaged where it has several for one."""
        if scores is None or self.match_names is None:
            return scores
        return scores.groupby(scores.index.map(self.match_names(list(scores.index)).get)).mean()


class _Coin:
    scores = None
    converged = True

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        return np.full(len(games), 0.5)


def _fit_or_toss(fit: Callable[[Games], Forecaster], model: Model, games: Games) -> Forecaster:
    """On neutral ground and without context, the names are all that there is to know."""
    try:
        return fit(games)
    except FitError:
        terms = getattr(model, "terms", ())
        if not terms or any(term.learn(games) is not None for term in terms):
            raise
        return _Coin()


def _online(model: Model) -> Online | None:
    forecast_online = getattr(model, "forecast_online", None)
    if forecast_online is None:
        return None

    def shares(games: Games, start: dt.date, decisive: bool) -> Floats:
        win, draw = forecast_online(games, start)[["win", "draw"]].to_numpy(float).T
        return np.asarray(win / (1 - draw) if decisive else win + draw / 2)

    return shares
