"""`Fit`: the immutable result of every model."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property, partial
from importlib import import_module
from statistics import NormalDist
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank import checks
from pairrank.base.arrays import Floats
from pairrank.base.errors import (
    ConvergenceWarning,
    DataWarning,
    FitError,
    SettingError,
    unknown_name,
)
from pairrank.base.intervals import interval
from pairrank.base.names import announce, find_names, listed, suggestion
from pairrank.games import Games
from pairrank.games.archive import Archive
from pairrank.games.sides import median_size
from pairrank.interface.measure import WINS
from pairrank.models.base import Model
from pairrank.models.inference import network
from pairrank.models.panel.held_out import range_checks
from pairrank.models.panel.record import Panel
from pairrank.models.posterior.about import About
from pairrank.models.posterior.counts import Activity, games_by_type, tally
from pairrank.models.posterior.estimates import Estimates, StandardErrors
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.results import (
    anchor,
    forecast,
    next_pairs,
    parameters,
    ranking,
    sampling,
    scales,
    voters,
    winners,
)
from pairrank.models.results.calculator import calculator
from pairrank.models.results.matching import Team, one_game
from pairrank.models.spec import Spec
from pairrank.models.storage import writing
from pairrank.records.funnel import Funnel


@attrs.frozen(eq=False, repr=False, kw_only=True)
class Fit:
    """Scores, and how they came about. Scores are log odds: a lead of 1 wins 73 % of games.

    A model's ``fit`` and `pairrank.load` return one. It never changes.

    Attributes
    ----------
    model, settings
        The model's name and arguments.
    spec
        The terms and likelihood that they asked for, if the model is made of such.
    entities, types, kinds
        The names in training, and each entity's kind.
    n_games, type_games
        The rows in training, and their weight in each type.
    side_size
        The median number of entities on a side.
    posterior
        Each term's coefficients by key, and the likelihood.
    converged, iterations
        How the solver fared.
    log_posterior
        The paper's, without constants, for a fit that is a posterior mode.
    p_luck
        The posterior probability that any valence is below 1, where that was weighed.
    learned
        What the model tuned on its games, such as the prior's width.
    warnings, funnel, about
        What limits the result; what each stage kept; the domain's words and the aliases.
    games, tallies
        The games in training, and a domain's own columns for the ranking.
    archive
        The contests as they were read, for `update`. Only a `Dataset` leaves one.
    panel
        Amounts and durations against expectation, where a `Dataset`'s domain measures any.
    anchor
        The entity that fixes the scale and its score, if `anchored` set one.

    Examples
    --------
    The examples of its methods go on from this one.

    >>> games = pairrank.simulate(2000, 8).games
    >>> fit = pairrank.AHPI().fit(games)
    >>> fit
    <Fit: ahpi, 2,000 games, 8 entities, converged>
    """

    model: str
    settings: Mapping[str, Any]
    spec: Spec | None = None
    entities: tuple[str, ...]
    types: tuple[str, ...]
    kinds: Mapping[str, str]
    n_games: int
    type_games: Floats
    side_size: int = 1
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
    archive: Archive | None = None
    tallies: Mapping[str, Floats] = attrs.field(factory=dict)
    panel: Panel | None = None
    anchor: tuple[str, float] | None = None
    _errors: StandardErrors | Callable[[], StandardErrors] | None = None

    @classmethod
    def from_scores(
        cls, model: Model, games: Games, scores: Mapping[str, float], *, advantage: float = 0.0
    ) -> Fit:
        """The fit of a model from outside: P(a wins) is the sigmoid of a's lead plus advantage.

        Parameters
        ----------
        model, games
            What was fitted, and to what.
        scores
            Log odds, for every entity of the games.
        advantage
            Side a's, in all types.

        Returns
        -------
        A fit without intervals.

        Examples
        --------
        >>> scores = dict.fromkeys(games.entities, 0.0)
        >>> pairrank.Fit.from_scores(pairrank.Elo(), games, scores).matchup("entity 1", "entity 2")
        0.5
        """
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
            side_size=median_size(games.a, games.b),
            record=partial(tally, games, by_type=posterior.by_type),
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
        return ranking.notebook_html(self)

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
        return bool(parameters.draws_between_equals(self).any())

    @property
    def has_orders(self) -> bool:
        """Whether it was fitted to finishing orders. Its games are then events."""
        return self.posterior.likelihood.is_coupled

    @property
    def has_margins(self) -> bool:
        """Whether it learned from the points scored or another amount, and can forecast that."""
        return self.posterior.likelihood.has_margins

    @property
    def has_history(self) -> bool:
        """Whether scores move in time."""
        return self.estimates.history is not None

    @property
    def measures(self) -> list[str]:
        """What it can rank by: wins, unless no contest had a winner, and its panel's measures."""
        return [*([WINS] if self.n_games else []), *(self.panel.measures if self.panel else [])]

    @property
    def measure(self) -> str:
        """What `ranking` is of. Scores, shortlists and forecasts of games are always of wins."""
        chosen = self.about.chosen.get("measure")
        return str(chosen) if chosen in self.measures else self.measures[0]

    def with_measure(self, name: str) -> Fit:
        """The same fit, ranked by another of its `measures`.

        Parameters
        ----------
        name
            Such as ``"wins"``.

        Returns
        -------
        A fit whose `ranking` is by that measure.

        Examples
        --------
        >>> fit.with_measure("wins").measure
        'wins'
        """
        if name == WINS:
            self.require_wins()
        if name not in self.measures:
            raise SettingError(
                f"These {self.about.words.contests} have too little on {name!r} to rank by it. "
                f"They can be ranked by {', '.join(self.measures)}."
            )
        if name == self.measure:
            return self
        about = attrs.evolve(self.about, chosen={**self.about.chosen, "measure": name})
        return attrs.evolve(self, about=about)

    def require_wins(self) -> None:
        """Refuse a question about wins, if it has a panel alone."""
        if WINS not in self.measures:
            raise SettingError(
                f"None of these {self.about.words.contests} had a winner, so nothing is known of "
                f"wins. They can be ranked by {', '.join(self.measures)}."
            )

    @cached_property
    def attributes(self) -> dict[str, tuple[str, ...] | None]:
        """The attributes that forecasts read, each with its known values if it is a group."""
        found: dict[str, tuple[str, ...] | None]
        found = dict.fromkeys(self.posterior.likelihood.attributes)
        for fitted in self.posterior.terms:
            found = dict.fromkeys(fitted.term.attributes) | found
            found |= fitted.term.known_values(fitted.coefficients.keys)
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

    @cached_property
    def all_spellings(self) -> dict[str, str]:
        """`spellings`, with those of the entities that only its panel knows."""
        if self.panel is None:
            return self.spellings
        own = {name: name for name in self.panel.table["entity"]}
        others = {name: entity for name, entity in self.about.aliases.items() if entity in own}
        return others | own | self.spellings

    def ranking(
        self,
        *,
        intervals: bool = True,
        type: str | None = None,
        kind: str | None = None,
        top: int | None = None,
        min_games: float = 0,
        search: str | None = None,
        scale: str | None = None,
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
            ``"logit"`` or ``"elo"``. By default, the one that the fit was published on.

        Returns
        -------
        A row for each entity. ``p_average`` is its chance to beat an average opponent when neither
        has the advantage, with average team-mates if sides are teams. ``p_best`` is its chance to
        be the best of those ranked, and ``p_above_average`` that its true score is above the mean.
        By a `measure` other than wins, see `Panel.ranking`.

        Examples
        --------
        >>> fit.ranking(top=2)[["rank", "entity", "score", "se"]].round(1)
           rank    entity  score   se
        0     1  entity 7    1.7  0.2
        1     2  entity 8    1.0  0.2
        """
        view = ranking.View(
            intervals=intervals,
            type=type,
            kind=kind,
            top=top,
            min_games=min_games,
            search=search,
            scale=scale or (self.about.scale if self.measure == WINS else "logit"),
            among=among,
        )
        if self.panel is not None and self.measure != WINS:
            return ranking.by_measure(self, self.panel, self.measure, view)
        return ranking.ranking(self, view)

    def anchored(self, name: str, score: float = 0.0, *, scale: str = "logit") -> Fit:
        """The same forecasts, with the scale moved so that this entity has this score.

        A ranking's errors and intervals are then those of the distance from it.

        Parameters
        ----------
        name, score
            The entity, and the score that it is to have.
        scale
            That of the score: ``"logit"`` or ``"elo"``.

        Returns
        -------
        A new fit.

        Examples
        --------
        >>> float(fit.anchored("entity 1", 0).scores["entity 1"])
        0.0
        """
        entity = self.entities[self.entity_index(name)]
        return attrs.evolve(self, anchor=(entity, scales.in_log_odds(score, scale)))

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
        >>> "Yew" in fit.next_pairs(4, newcomers=["Yew"]).to_numpy()
        True
        """
        self.require_wins()
        return next_pairs.next_pairs(self, n, top, newcomers, among)

    def parameters(self, *, intervals: bool = True) -> pd.DataFrame:
        """Advantage and valence by type.

        Parameters
        ----------
        intervals
            Whether to add standard errors and 95 % intervals.

        Returns
        -------
        A row for each type.

        Examples
        --------
        >>> fit.parameters(intervals=False).columns.tolist()
        ['games', 'advantage', 'valence']
        """
        return parameters.parameters(self, intervals)

    def effects(self, *, intervals: bool = True) -> pd.DataFrame:
        """What covariates, groups and traits add, in log odds for each of the column's own units.

        Parameters
        ----------
        intervals
            Whether to add standard errors and 95 % intervals.

        Returns
        -------
        Rows of ``term``, ``level`` and ``estimate``, with ``se``, ``low`` and ``high``.

        Examples
        --------
        >>> games = pairrank.Games.from_frame(games.to_frame().assign(rest=np.arange(2000) % 7))
        >>> pairrank.AHPI(covariates=["rest"]).fit(games).effects()["term"].tolist()
        ['rest']
        """
        return parameters.effects(self, intervals)

    def voters(self) -> pd.DataFrame:
        """The voters, least reliable first. Empty unless the model had a ``voter``.

        Returns
        -------
        Rows of ``voter``, ``votes`` and ``reliability`` (1 is careful, 0 at random, -1 contrary)
        with ``se``, ``low`` and ``high``; a ``verdict``, which is ``careless``, ``contrary`` or
        empty; the ``bias`` for side a; and a ``taste: ...`` for each covariate.

        Examples
        --------
        >>> games = pairrank.Games.from_frame(games.to_frame().assign(judge=["p", "q"] * 1000))
        >>> pairrank.AHPI(voter="judge").fit(games).voters()["votes"].tolist()
        [1000, 1000]
        """
        return voters.table(self)

    def voters_note(self) -> str | None:
        """A sentence that counts the careless and contrary voters, if voters were weighed."""
        return voters.note(self)

    def luck_note(self) -> str | None:
        """Say so if the games cannot tell whether there is luck.

        Returns
        -------
        A sentence, or ``None``.

        Examples
        --------
        >>> note = fit.luck_note()
        """
        return parameters.luck_note(self)

    def plot(self, top: int = 15, **view: Any) -> Any:
        """Draw the top of the ranking, with its intervals.

        Parameters
        ----------
        top
            How many entities.
        **view
            Further arguments of `ranking`.

        Returns
        -------
        A Matplotlib figure, which a notebook shows.

        Examples
        --------
        >>> fit.plot(top=5).savefig("leaders.png")
        """
        from pairrank.models.results.plot import ranking_figure  # which loads matplotlib

        return ranking_figure(self.with_measure(WINS), top, **view)

    def beliefs(self, type: str | None = None) -> tuple[Floats, Floats]:
        """The mean and variance of each entity's score, as predictions use them."""
        found = self.estimates
        if type is None or found.type_score is None or found.type_variance is None:
            return found.score, found.variance
        column = self.type_index(type)
        return found.type_score[:, column], found.type_variance[:, column]

    def predict(self, games: Games, *, decisive: bool = False) -> Floats:
        """Forecast games.

        Parameters
        ----------
        games
            Their outcomes are not looked at. An unseen entity gets the prior's score.
        decisive
            Give the chance of a win if there is no draw.

        Returns
        -------
        Side a's expected share of each game: the win, plus half the draw.

        Examples
        --------
        >>> fit.predict(games)[:3].round(1)
        array([0.5, 0.9, 0.9])
        """
        win, draw = forecast.chances(self, games)
        return np.asarray(win / (1 - draw) if decisive else win + draw / 2)

    def predict_outcomes(self, games: Games) -> pd.DataFrame:
        """Forecast games as wins, draws and losses.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        Side a's ``win``, ``draw`` and ``loss`` in each game. A draw needs a fit that `has_draws`.

        Examples
        --------
        >>> fit.predict_outcomes(games).columns.tolist()
        ['win', 'draw', 'loss']
        """
        win, draw = forecast.chances(self, games)
        return pd.DataFrame({"win": win, "draw": draw, "loss": 1 - win - draw})

    def predict_winners(self, games: Games) -> pd.DataFrame:
        """Each entrant's chance to win its event. Any other game is an event of two.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        Rows of ``id``, ``entrant``, ``p_win`` and ``won``, with each event's favourite first.
        ``won`` is the entrant's share of the first place, or NaN if there is no result.

        Examples
        --------
        >>> races = pairrank.Games.from_frame(pd.DataFrame({"ranking": ["Ash > Elm > Oak"] * 3}))
        >>> pairrank.BradleyTerry().fit(races).predict_winners(races)["entrant"][0]
        'Ash'
        """
        return winners.predict_winners(self, games)

    def predict_margin(self, games: Games) -> Floats:
        """Forecast the margin of games. It needs a fit that `has_margins`.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        The points by which side a is expected to lead in each game.

        Examples
        --------
        >>> league = pairrank.prepare(plugin="sports")
        >>> margins = league.fit().predict_margin(league.games)
        """
        return forecast.expected_margin(self, games)

    def update(self, games: Games) -> Fit:
        """A new fit that has these games too. Those that it has already are skipped and counted.

        A known game with another result corrects it. All the games are fitted again.

        Parameters
        ----------
        games
            Those that have no result yet are skipped too.

        Returns
        -------
        A new fit.

        Examples
        --------
        >>> earlier, later = pairrank.split_by_time(games, train_share=0.9)
        >>> pairrank.AHPI().fit(earlier).update(later).n_games
        2000
        """
        # By name, because updating builds on the models.
        updated: Fit = import_module("pairrank.pipeline.updating").update(self, games)
        return updated

    def predict_range(self, games: Games) -> pd.DataFrame:
        """How well the forecasts of games are known.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        A 95 % range, ``low`` to ``high``, for side a's true expected share of each game.

        Examples
        --------
        >>> fit.predict_range(games).shape
        (2000, 2)
        """
        return forecast.plausible_range(self, games)

    def predict_average(self, games: Games) -> tuple[Floats, Floats]:
        """Side a's expected share if an average entity of its kind took one member's place.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        A number for each entry of ``games.a.members``, and for each of ``games.b.members``.

        Examples
        --------
        >>> in_place_of_a, in_place_of_b = fit.predict_average(games)
        """
        return forecast.with_average_entities(self, games)

    def explain(self, games: Games) -> pd.DataFrame:
        """Take the forecasts of games apart.

        Parameters
        ----------
        games
            Played or not.

        Returns
        -------
        The log odds that each term (a column) adds for side a in each game (a row).

        Examples
        --------
        >>> fit.explain(games).columns.tolist()
        ['scores', 'advantage']
        """
        return forecast.explain(self, games)

    def matchup(
        self,
        a: Team,
        b: Team,
        type: str | None = None,
        neutral: bool = False,
        where: Mapping[str, Any] | None = None,
    ) -> float:
        """Forecast one game.

        Parameters
        ----------
        a, b
            Entities or teams, named as users would.
        type, neutral, where
            What is known of the game; ``where`` holds attributes. The rest is averaged over.

        Returns
        -------
        Side a's expected share.

        Examples
        --------
        >>> round(fit.matchup("entity 1", "entity 2", neutral=True), 1)
        0.6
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
        """`matchup` and its range for single entities, as parts of z to sum and chances by z."""
        return calculator(self)

    def gap(self, a: str, b: str) -> tuple[float, float]:
        """How far one entity's score is above another's.

        Parameters
        ----------
        a, b
            The entities.

        Returns
        -------
        The difference, and its standard error.

        Examples
        --------
        >>> gap, se = fit.gap("entity 1", "entity 2")
        """
        first, second = self.entity_index(a), self.entity_index(b)
        score = self.estimates.score
        return float(score[first] - score[second]), float(self.errors.of_gap(first, second))

    def chance_better(self, a: str, b: str) -> float:
        """The chance that one entity's true score is above another's.

        Parameters
        ----------
        a, b
            The entities.

        Returns
        -------
        A probability, or NaN for a model without intervals.

        Examples
        --------
        >>> round(fit.chance_better("entity 7", "entity 5"), 2)
        1.0
        """
        gap, se = self.gap(a, b)
        return NormalDist().cdf(gap / max(se, 1e-12))

    def leaders_note(self, **view: Any) -> str | None:
        """Say so if the games cannot tell the leaders apart.

        Parameters
        ----------
        **view
            Arguments of `ranking`.

        Returns
        -------
        A sentence, or ``None`` if the first is clearly the best.

        Examples
        --------
        >>> fit.leaders_note(among=["entity 5", "entity 7"]) is None
        True
        """
        view |= {"top": None, "search": None}
        return ranking.leaders_note(self, self.with_measure(WINS).ranking(**view), view)

    def check(self, *, top: int = 10) -> checks.Checks:
        """Test whether the model suits its games. It takes about as long as a fit.

        Parameters
        ----------
        top
            How many of the most surprising results to list.

        Returns
        -------
        The checks of cycles, links, ladders, widths and calibration, and the surprises.

        Examples
        --------
        >>> fit.check().passed
        True
        """

        def refit(games: Games) -> Fit:
            # By name, because rebuilding builds on the models.
            again: Fit = import_module("pairrank.models.rebuilding").model_of(self).fit(games)
            return attrs.evolve(again, about=self.about)

        of_panel = range_checks(self.panel) if self.panel else []
        if WINS not in self.measures:
            return checks.Checks(tuple(of_panel), pd.DataFrame())
        found = checks.check(self, refit, top)
        return attrs.evolve(found, findings=(*found.findings, *of_panel))

    def residuals(self, games: Games | None = None) -> pd.DataFrame:
        """Each result beside what the fit expects of it.

        Parameters
        ----------
        games
            In place of those that it was fitted to. Finishing orders become pairs of entrants.

        Returns
        -------
        A row for each game, with side a's ``outcome`` and ``expected`` share, the ``residual``,
        its Pearson form ``z``, and the ``surprise``: minus the log of the winner's chance.

        Examples
        --------
        >>> len(fit.residuals())
        2000
        """
        return checks.residuals(self, games)

    def sample(
        self, n: int = 1000, seed: int | None = 0, *, games: Games | None = None
    ) -> pd.DataFrame:
        """Joint draws of the true scores, from a normal approximation to the posterior.

        Parameters
        ----------
        n, seed
            How many. The same seed gives the same draws.
        games
            Play these under each draw, and return their results instead. A known result is kept.

        Returns
        -------
        A row for each draw, and a column for each entity; or for each game, with side a's share.

        Examples
        --------
        >>> fit.sample(100, seed=1).shape
        (100, 8)
        """
        self.require_wins()
        return sampling.sample(self, n, seed, games)

    def history(self, entity: str) -> pd.DataFrame:
        """An entity's score through time. It needs a fit that `has_history`.

        Parameters
        ----------
        entity
            In any known spelling.

        Returns
        -------
        A row for each day on which it played.

        Examples
        --------
        >>> pairrank.Dynamic().fit(games).history("entity 1").columns.tolist()
        ['date', 'score', 'se', 'low', 'high']
        """
        history, se = self.estimates.history, self.errors.history
        if history is None or se is None:
            raise SettingError(f"{self.model} has no history: its scores do not move in time.")
        rows = slice(*np.searchsorted(history.owner, np.add(self.entity_index(entity), [0, 1])))
        days = history.date[rows].astype("datetime64[s]")
        score = anchor.shifted(self, history.score[rows], self.estimates.score)
        return pd.DataFrame({"date": days, "score": score, **interval(score, se[rows])})

    def save(self, path: str | os.PathLike[str], *, games: bool = True) -> None:
        """Write the fit as JSON, which `pairrank.load` reads.

        Parameters
        ----------
        path
            The file. It is replaced whole or not at all.
        games
            Whether to include the games, which profiles and shortlists need.

        Examples
        --------
        >>> fit.save("model.json", games=False)
        """
        writing.save(self if games else self.without_games(), path)

    def without_games(self) -> Fit:
        """The same ranking and forecasts, to share without the games behind them.

        Returns
        -------
        A new fit.

        Examples
        --------
        >>> fit.without_games().games is None
        True
        """
        panel = self.panel and attrs.evolve(self.panel, contests=None)
        return attrs.evolve(self, games=None, archive=None, panel=panel)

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
