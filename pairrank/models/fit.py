"""`Fit`: the immutable result of every model."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.arrays import Floats
from pairrank.errors import ConvergenceWarning, DataWarning, FitError, SettingError, unknown_name
from pairrank.funnel import Funnel
from pairrank.games import Games
from pairrank.models import forecast, network, ranking
from pairrank.models.about import About, find_names, suggestion
from pairrank.models.base import Model
from pairrank.models.estimates import Errors, Estimates
from pairrank.models.record import games_by_type, tally


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Fit:
    """Scores, and how they came about. Scores are log odds: a lead of 1 wins 73 % of games.

    ``learned`` holds what the model tuned on its games, such as the prior's width.
    ``log_posterior`` is the paper's, without constants, for the fits that are a posterior mode.
    """

    model: str
    settings: Mapping[str, Any]
    entities: tuple[str, ...]
    types: tuple[str, ...]
    kinds: Mapping[str, str]
    n_games: int
    type_games: Floats
    _record: Floats | Callable[[], Floats]
    estimates: Estimates
    converged: bool = True
    iterations: int = 0
    log_posterior: float | None = None
    learned: Mapping[str, float] = attrs.field(factory=dict)
    warnings: tuple[str, ...] = ()
    funnel: Funnel = attrs.field(factory=Funnel)
    about: About = attrs.field(factory=About)
    games: Games | None = None
    _errors: Errors | Callable[[], Errors] | None = None

    @classmethod
    def from_scores(
        cls, model: Model, games: Games, scores: Mapping[str, float], *, advantage: float = 0.0
    ) -> Fit:
        """The fit of a model from outside: P(a wins) is the sigmoid of a's lead plus advantage."""
        network.require_played(games)
        values = np.array([scores.get(name, np.nan) for name in games.entities], float)
        if missing := [games.entities[k] for k in np.flatnonzero(~np.isfinite(values))]:
            raise FitError(f"{model.name} gave no finite score to {network.listed(missing)}.")
        return cls.of(model, games, Estimates.of_scores(values, len(games.types), advantage))

    @classmethod
    def of(
        cls,
        model: Model,
        games: Games,
        estimates: Estimates,
        errors: Callable[[], Errors] | None = None,
        *,
        notes: Sequence[str] = (),
        **details: Any,
    ) -> Fit:
        """The fit of a built-in model. Its ``notes`` are given as warnings, and recorded."""
        raised: dict[str, type[Warning]] = dict.fromkeys(notes, DataWarning)
        if not details.get("converged", True):
            raised[f"{model.name} did not converge, so its scores may be off."] = ConvergenceWarning
        for message, category in raised.items():
            warnings.warn(message, category, stacklevel=4)
        return cls(
            model=model.name,
            settings=model.settings(),
            entities=games.entities,
            types=games.types,
            kinds={name: games.kinds[name] for name in games.entities if name in games.kinds},
            n_games=len(games),
            games=games,
            type_games=games_by_type(games),
            record=partial(tally, games, by_type=estimates.type_score is not None),
            estimates=estimates,
            errors=errors,
            warnings=tuple(raised),
            funnel=games.funnel.copy(),
            **details,
        )

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        size = f"{self.n_games:,} games, {len(self.entities):,} entities"
        return f"<Fit: {self.model}, {size}, {state}>"

    @property
    def scores(self) -> pd.Series[float]:
        """Every entity's score, by name."""
        index = pd.Index(self.entities, name="entity")
        return pd.Series(self.estimates.score, index, name="score", copy=True)

    @property
    def advantage(self) -> dict[str, float]:
        """What side a gains in each type (the paper's epsilon). Positive favours side a."""
        return dict(zip(self.types, self.estimates.advantage.tolist(), strict=True))

    @property
    def valence(self) -> dict[str, float]:
        """How often the favoured side prevails in each type (the paper's q). 0.5 is pure luck."""
        return dict(zip(self.types, self.estimates.valence.tolist(), strict=True))

    @cached_property
    def record(self) -> Floats:
        """Counts by column of `record.COLUMNS`, entity and type, computed on first use."""
        return self._record if isinstance(self._record, np.ndarray) else self._record()

    @cached_property
    def errors(self) -> Errors:
        """The standard errors, computed on first use."""
        if self._errors is None:
            return Errors.unknown(len(self.entities), len(self.types))
        return self._errors if isinstance(self._errors, Errors) else self._errors()

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Every name by which an entity of this fit is known."""
        own = {name: name for name in self.entities}
        return {name: entity for name, entity in self.about.aliases.items() if entity in own} | own

    def ranking(
        self,
        *,
        intervals: bool = True,
        type: str | None = None,
        kind: str | None = None,
        top: int | None = None,
        min_games: float = 0,
        search: str | None = None,
        scale: str = "logit",
    ) -> pd.DataFrame:
        """The entities, best first, with 95 % intervals, records and plausible ranks.

        Ranks count the entities of this ``kind`` with at least ``min_games``; ``search`` and
        ``top`` then pick rows. ``type`` needs a fit by type. ``scale`` is ``"logit"`` or ``"elo"``.
        ``p_average`` is the chance to beat an average opponent when neither has the advantage.
        """
        view = ranking.View(
            intervals=intervals,
            type=type,
            kind=kind,
            top=top,
            min_games=min_games,
            search=search,
            scale=scale,
        )
        return ranking.ranking(self, view)

    def parameters(self, *, intervals: bool = True) -> pd.DataFrame:
        """Advantage and valence by type, with 95 % intervals."""
        return ranking.parameters(self, intervals)

    def beliefs(self, type: str | None = None) -> tuple[Floats, Floats]:
        """The mean and variance of each entity's score, as predictions use them."""
        found = self.estimates
        if type is None or found.type_score is None or found.type_variance is None:
            return found.score, found.variance
        column = self.type_index(type)
        return found.type_score[:, column], found.type_variance[:, column]

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """Side a's expected share of each game; if ``decisive``, its chance given no draw."""
        win, draw = self._chances(games)
        return np.asarray(win / (1 - draw) if decisive else win + draw / 2)

    def predict_outcomes(self, games: Games) -> pd.DataFrame:
        """The chances of ``win``, ``draw`` and ``loss`` for side a. Draws need ``draws=True``."""
        win, draw = self._chances(games)
        return pd.DataFrame({"win": win, "draw": draw, "loss": 1 - win - draw})

    def matchup(
        self,
        a: str | Sequence[str],
        b: str | Sequence[str],
        type: str | None = None,
        neutral: bool = False,
    ) -> float:
        """Side a's expected share of one game between entities or teams, named as users would."""
        return float(self.predict(forecast.one_game(self, a, b, type, neutral))[0])

    def gap(self, a: str, b: str) -> tuple[float, float]:
        """How far a's score is above b's, and the standard error of that."""
        first, second = self.entity_index(a), self.entity_index(b)
        se, covariance = self.errors.score, self.errors.covariance
        shared = 0.0 if covariance is None else covariance[first, second]
        variance = np.maximum(se[first] ** 2 + se[second] ** 2 - 2 * shared, 0) * (first != second)
        score = self.estimates.score
        return float(score[first] - score[second]), float(np.sqrt(variance))

    def chance_better(self, a: str, b: str) -> float:
        """The chance that a's true score is above b's. NaN for a model without intervals."""
        gap, se = self.gap(a, b)
        return NormalDist().cdf(gap / max(se, 1e-12))

    def leaders_note(self, **view: Any) -> str | None:
        """A sentence if the games cannot tell the leaders apart. Takes `ranking`'s arguments."""
        view |= {"top": None, "search": None}
        return ranking.leaders_note(self, self.ranking(**view), view)

    def history(self, entity: str) -> pd.DataFrame:
        """An entity's score in each month in which it played."""
        history, se = self.estimates.history, self.errors.history
        if history is None or se is None:
            raise SettingError(f"{self.model} has no history: its scores do not move in time.")
        rows = slice(*np.searchsorted(history.owner, np.add(self.entity_index(entity), [0, 1])))
        months = history.month[rows].astype("datetime64[M]").astype("datetime64[s]")
        score = history.score[rows]
        return pd.DataFrame({"date": months, "score": score, **ranking.interval(score, se[rows])})

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit as versioned JSON, which `pairrank.load` reads."""
        from pairrank.models.stored import save

        save(self, path)

    def entity_index(self, name: str) -> int:
        """The place in `entities` of a name as a user typed it."""
        if (entity := find_names([name], self.spellings).get(name)) is None:
            hint = suggestion(name, self.spellings)
            raise SettingError(f"No {self.about.words.entity} is named {name!r}.{hint}")
        return self._places[entity]

    def type_index(self, name: str, *, scored: bool = False) -> int:
        """The place in `types` of a type. With ``scored``, the fit must have scores by type."""
        found = find_names([name], {known: known for known in self.types}).get(name)
        if found is None:
            raise unknown_name(self.about.words.type, name, self.types)
        if scored and self.estimates.type_score is None and len(self.types) > 1:
            raise SettingError("This fit has no scores by type. Fit it with --by-type.")
        return self.types.index(found)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.entities)}

    def _chances(self, games: Games) -> Floats:
        places = {name: self._places[entity] for name, entity in self.spellings.items()}
        return forecast.chances(self, games, places)
