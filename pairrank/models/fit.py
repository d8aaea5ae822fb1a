"""`Fit`: the immutable result of every model."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from html import escape
from importlib import import_module
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import (
    ConvergenceWarning,
    DataWarning,
    FitError,
    SettingError,
    unknown_name,
)
from pairrank.base.names import announce, find_names, listed, suggestion
from pairrank.games import Games
from pairrank.models.base import Model
from pairrank.models.inference import network
from pairrank.models.posterior.about import About
from pairrank.models.posterior.counts import Activity, games_by_type, tally
from pairrank.models.posterior.estimates import Estimates, StandardErrors, interval
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.results import (
    anchor,
    forecast,
    next_pairs,
    parameters,
    ranking,
    voters,
    winners,
)
from pairrank.models.results.calculator import calculator
from pairrank.models.results.matching import Team, one_game
from pairrank.models.storage import writing
from pairrank.records.funnel import Funnel
from pairrank.terms.context import Group


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Fit:
    """Scores, and how they came about. Scores are log odds: a lead of 1 wins 73 % of games.

    ``learned`` holds what the model tuned on its games, such as the prior's width.
    ``log_posterior`` is the paper's, without constants, for the fits that are a posterior mode.
    ``p_luck`` is the posterior probability that any valence is below 1, where that was weighed.
    ``games`` are those that it was fitted to, and ``tallies`` a domain's columns for its ranking.
    ``anchor`` is the entity that fixes the scale and its score, if `anchored` set one.

    Examples
    --------
    >>> fit = pairrank.AHPI().fit(pairrank.simulate(500, 10).games)
    >>> fit.matchup("entity 01", "entity 02")
    """

    model: str
    settings: Mapping[str, Any]
    entities: tuple[str, ...]
    types: tuple[str, ...]
    kinds: Mapping[str, str]
    n_games: int
    type_games: Floats
    _record: Floats | Callable[[], Floats]
    _activity: Activity | Callable[[], Activity]
    posterior: Posterior
    converged: bool = True
    iterations: int = 0
    log_posterior: float | None = None
    p_luck: float | None = None
    learned: Mapping[str, float] = attrs.field(factory=dict)
    warnings: tuple[str, ...] = ()
    funnel: Funnel = attrs.field(factory=Funnel)
    about: About = attrs.field(factory=About)
    games: Games | None = None
    tallies: Mapping[str, Floats] = attrs.field(factory=dict)
    anchor: tuple[str, float] | None = None
    _errors: StandardErrors | Callable[[], StandardErrors] | None = None

    @classmethod
    def from_scores(
        cls, model: Model, games: Games, scores: Mapping[str, float], *, advantage: float = 0.0
    ) -> Fit:
        """The fit of a model from outside: P(a wins) is the sigmoid of a's lead plus advantage."""
        network.require_played(games)
        values = np.array([scores.get(name, np.nan) for name in games.entities], float)
        if missing := [games.entities[k] for k in np.flatnonzero(~np.isfinite(values))]:
            raise FitError(f"{model.name} gave no finite score to {listed(missing)}.")
        return cls.of(model, games, Posterior.of_scores(games, values, advantage))

    @classmethod
    def of(
        cls,
        model: Model,
        games: Games,
        posterior: Posterior,
        errors: Callable[[], StandardErrors] | None = None,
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
            n_games=games.n_contests if games.ordered else len(games),
            games=games,
            type_games=games_by_type(games),
            record=partial(tally, games, by_type=any(t.by_type for t, _ in posterior.entity_terms)),
            activity=partial(Activity.of, games),
            posterior=posterior,
            errors=errors,
            warnings=tuple(raised),
            funnel=games.funnel.copy(),
            **details,
        )

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        size = f"{self.n_games:,} games, {len(self.entities):,} entities"
        return f"<Fit: {self.model}, {size}, {state}>"

    def _repr_html_(self) -> str:
        table = self.ranking(kind=self.about.main_kind).dropna(axis=1, how="all")
        title = f"{self.model}: {self.n_played:,} games among {len(self.entities):,}"
        cells = table.head(20).to_html(index=False, float_format="{:.2f}".format)
        return f"<p>{escape(title)} {escape(self.about.words.entities)}</p>{cells}"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Fit, **self.fields()), ()

    def fields(self) -> dict[str, Any]:
        """The constructor's arguments, with everything that waits for first use worked out."""
        return {
            name: getattr(self, name) for name in (f.name.lstrip("_") for f in attrs.fields(Fit))
        }

    @cached_property
    def estimates(self) -> Estimates:
        """The posterior, summed up by entity and type."""
        return Estimates.of(self.posterior, self.entities, self.types, self.kinds)

    @property
    def n_played(self) -> int:
        """The games, where a row may count for several. ``n_games`` counts the rows."""
        total = float(self.type_games.sum())
        is_count = total % 1 == 0 and total > self.n_games and not self.has_orders
        return int(total) if is_count else self.n_games

    @property
    def by_type(self) -> bool:
        """Whether each entity has a score in each type."""
        return self.estimates.type_score is not None

    @property
    def has_draws(self) -> bool:
        """Whether a draw is an outcome of its own."""
        return bool(getattr(self.posterior.likelihood, "draws", False))

    @property
    def has_orders(self) -> bool:
        """Whether it was fitted to finishing orders. Its games are then events."""
        return self.posterior.likelihood.kind == "orders"

    @property
    def has_margins(self) -> bool:
        """Whether it learned from the points scored, and so can forecast a margin."""
        return self.posterior.likelihood.kind == "margins"

    @property
    def has_history(self) -> bool:
        """Whether scores move in time."""
        return self.estimates.history is not None

    @cached_property
    def attributes(self) -> dict[str, tuple[str, ...] | None]:
        """The attributes that forecasts read, each with its known values if it is a group."""
        found: dict[str, tuple[str, ...] | None]
        found = dict.fromkeys(getattr(self.posterior.likelihood, "attributes", ()))
        for fitted in self.posterior.terms:
            found = dict.fromkeys(fitted.term.attributes) | found
            if isinstance(fitted.term, Group):
                values = fitted.coefficients.keys.get_level_values(0)
                found[fitted.term.attribute] = tuple(sorted(set(values) - {""}))
        return found

    @property
    def scores(self) -> pd.Series[float]:
        """Every entity's score, by name."""
        index = pd.Index(self.entities, name="entity")
        score = self.estimates.score
        return pd.Series(anchor.shifted(self, score, score), index, name="score", copy=True)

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
        """Counts by column of `counts.COLUMNS`, entity and type, computed on first use."""
        return self._record if isinstance(self._record, np.ndarray) else self._record()

    @cached_property
    def activity(self) -> Activity:
        """When each entity last played and in how many series, computed on first use."""
        return self._activity if isinstance(self._activity, Activity) else self._activity()

    @cached_property
    def errors(self) -> StandardErrors:
        """The standard errors, computed on first use."""
        if self._errors is None:
            return StandardErrors.unknown(len(self.entities), len(self.types))
        errors = self._errors if isinstance(self._errors, StandardErrors) else self._errors()
        object.__setattr__(self, "_errors", errors)  # lets go of the solver's arrays
        return errors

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
        among: Collection[str] | None = None,
    ) -> pd.DataFrame:
        """The entities, best first, with 95 % intervals, records and plausible ranks.

        Parameters
        ----------
        intervals
            Whether to compute errors, intervals, plausible ranks and ``p_best``.
        type
            Rank by the scores in this type, which needs a fit by type.
        kind, min_games, among
            Rank only the entities of this kind, with this many games, or with these names.
        search, top
            Then keep the rows whose names hold this text, and the first so many.
        scale
            ``"logit"`` or ``"elo"``.

        Returns
        -------
        A row for each entity. ``p_average`` is its chance to beat an average opponent when neither
        has the advantage, and ``p_best`` its chance to be the best of those ranked.

        Examples
        --------
        >>> fit.ranking(min_games=10, top=5)
        """
        view = ranking.View(
            intervals=intervals,
            type=type,
            kind=kind,
            top=top,
            min_games=min_games,
            search=search,
            scale=scale,
            among=among,
        )
        return ranking.ranking(self, view)

    def anchored(self, name: str, score: float = 0.0, *, scale: str = "logit") -> Fit:
        """The same forecasts, with the scale moved so that this entity has this score.

        A ranking's errors and intervals are then those of the distance from it.

        Examples
        --------
        >>> fit.anchored("Ash", 1000, scale="elo").ranking(scale="elo")
        """
        entity = self.entities[self.entity_index(name)]
        return attrs.evolve(self, anchor=(entity, ranking.in_log_odds(score, scale)))

    def next_pairs(
        self,
        n: int = 10,
        *,
        top: int | None = None,
        newcomers: Iterable[str] = (),
        among: Collection[str] | None = None,
    ) -> pd.DataFrame:
        """The comparisons that should teach the most, spread over the entities.

        Parameters
        ----------
        n
            How many.
        top
            Aim at the best so many: who they are, and their order.
        newcomers
            Names that have not been compared yet.
        among
            Choose only among these entities, and the newcomers.

        Returns
        -------
        Rows of ``a`` and ``b``. Those that join groups which never met come first.

        Examples
        --------
        >>> fit.next_pairs(50, top=10, newcomers=["Yew"])
        """
        return next_pairs.next_pairs(self, n, top, newcomers, among)

    def parameters(self, *, intervals: bool = True) -> pd.DataFrame:
        """Advantage and valence by type, with 95 % intervals."""
        return parameters.parameters(self, intervals)

    def effects(self, *, intervals: bool = True) -> pd.DataFrame:
        """What covariates, groups and traits add, in log odds for each of the column's own units.

        Returns
        -------
        Rows of ``term``, ``level`` and ``estimate``, with ``se``, ``low`` and ``high``.
        """
        return parameters.effects(self, intervals)

    def voters(self) -> pd.DataFrame:
        """The voters, least reliable first. Empty unless the model had a ``voter``.

        Returns
        -------
        Rows of ``voter``, ``votes`` and ``reliability`` (1 is careful, 0 at random, -1 contrary)
        with ``se``, ``low`` and ``high``; a ``verdict``, which is ``careless``, ``contrary`` or
        empty; the ``bias`` for side a; and a ``taste: ...`` for each covariate.
        """
        return voters.table(self)

    def voters_note(self) -> str | None:
        """A sentence that counts the careless and contrary voters, if voters were weighed."""
        return voters.note(self)

    def luck_note(self) -> str | None:
        """A sentence if the games cannot tell whether there is luck."""
        return parameters.luck_note(self)

    def plot(self, top: int = 15, **view: Any) -> Any:
        """The top of the ranking as a Matplotlib figure. Takes `ranking`'s arguments."""
        # By name, because the report builds on the models.
        return import_module("pairrank.report.figures").ranking_figure(self, top=top, **view)

    def beliefs(self, type: str | None = None) -> tuple[Floats, Floats]:
        """The mean and variance of each entity's score, as predictions use them."""
        found = self.estimates
        if type is None or found.type_score is None or found.type_variance is None:
            return found.score, found.variance
        column = self.type_index(type)
        return found.type_score[:, column], found.type_variance[:, column]

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """Side a's expected share of each game; if ``decisive``, its chance given no draw."""
        win, draw = forecast.chances(self, games)
        return np.asarray(win / (1 - draw) if decisive else win + draw / 2)

    def predict_outcomes(self, games: Games) -> pd.DataFrame:
        """The chances of ``win``, ``draw`` and ``loss`` for side a. Draws need ``draws=True``."""
        win, draw = forecast.chances(self, games)
        return pd.DataFrame({"win": win, "draw": draw, "loss": 1 - win - draw})

    def predict_winners(self, games: Games) -> pd.DataFrame:
        """Each entrant's chance to win its event. Any other game is an event of two.

        Returns
        -------
        Rows of ``id``, ``entrant``, ``p_win`` and ``won``, with each event's favourite first.
        ``won`` is the entrant's share of the first place, or NaN if there is no result.
        """
        return winners.predict_winners(self, games)

    def predict_margin(self, games: Games) -> Floats:
        """The points by which side a is expected to lead. It needs a fit that `has_margins`."""
        return forecast.expected_margin(self, games)

    def update(self, games: Games) -> Fit:
        """A new fit that has these games too. Those that it has already are skipped and counted.

        A few games on a long history are added to the posterior; otherwise all are fitted again.

        Examples
        --------
        >>> fit = fit.update(pairrank.read_games("today.csv"))
        """
        # By name, because updating builds on the models.
        updated: Fit = import_module("pairrank.models.updating").update(self, games)
        return updated

    def predict_range(self, games: Games) -> pd.DataFrame:
        """A 95 % range, ``low`` to ``high``, for side a's true expected share of each game."""
        return forecast.plausible_range(self, games)

    def predict_average(self, games: Games) -> tuple[Floats, Floats]:
        """Side a's expected share if an average entity of its kind took one member's place.

        Returns
        -------
        A number for each entry of ``games.a.members``, and for each of ``games.b.members``.
        """
        return forecast.with_average_entities(self, games)

    def explain(self, games: Games) -> pd.DataFrame:
        """The log odds that each term (a column) adds for side a in each game (a row)."""
        return forecast.explain(self, games)

    def matchup(
        self,
        a: Team,
        b: Team,
        type: str | None = None,
        neutral: bool = False,
        where: Mapping[str, Any] | None = None,
    ) -> float:
        """Side a's expected share of one game.

        Parameters
        ----------
        a, b
            Entities or teams, named as users would.
        type, neutral, where
            What is known of the game; ``where`` holds attributes. The rest is averaged over.

        Examples
        --------
        >>> fit.matchup("Ash", "Elm", where={"venue": "Oakfield"})
        """
        return float(self.predict(self.matchup_games(a, b, type, neutral, where))[0])

    def matchup_games(
        self,
        a: Team,
        b: Team,
        type: str | None = None,
        neutral: bool = False,
        where: Mapping[str, Any] | None = None,
    ) -> Games:
        """The one game that `matchup` forecasts, for `explain` and `predict_range`."""
        return one_game(self, a, b, type, neutral, where)

    def calculator(self) -> dict[str, Any]:
        """`matchup` for single entities as tables: parts of z to sum, and chances by z."""
        return calculator(self)

    def gap(self, a: str, b: str) -> tuple[float, float]:
        """How far a's score is above b's, and the standard error of that."""
        first, second = self.entity_index(a), self.entity_index(b)
        se, shared = self.errors.score, self.errors.between(first, second)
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
        """An entity's score on each day on which it played."""
        history, se = self.estimates.history, self.errors.history
        if history is None or se is None:
            raise SettingError(f"{self.model} has no history: its scores do not move in time.")
        rows = slice(*np.searchsorted(history.owner, np.add(self.entity_index(entity), [0, 1])))
        days = history.date[rows].astype("datetime64[s]")
        score = anchor.shifted(self, history.score[rows], self.estimates.score)
        return pd.DataFrame({"date": days, "score": score, **interval(score, se[rows])})

    def save(self, path: str | os.PathLike[str], *, games: bool = True) -> None:
        """Write the fit as JSON, which `pairrank.load` reads, with or without its games."""
        writing.save(self if games else self.without_games(), path)

    def without_games(self) -> Fit:
        """The same ranking and forecasts, without the games behind them."""
        return attrs.evolve(self, games=None)

    def entity_index(self, name: str) -> int:
        """The place in `entities` of a name as a user typed it."""
        if (entity := find_names([name], self.spellings).get(name)) is None:
            hint = suggestion(name, self.spellings)
            raise SettingError(f"No {self.about.words.entity} is named {name!r}.{hint}")
        announce({} if name in self.spellings else {name: entity})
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
