"""`prepare` and `Dataset`: files read under one run's settings, ready to fit."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

import attrs
import numpy as np
import pandas as pd

from pairrank.base.arrays import Floats
from pairrank.base.errors import PairrankError
from pairrank.base.names import find_names, numbers_in
from pairrank.base.progress import Progress
from pairrank.checks import with_warnings
from pairrank.discovery.registry import Registry
from pairrank.evaluation.comparison import Comparison
from pairrank.evaluation.outside import OutsideRanking
from pairrank.games import Games
from pairrank.games.pairing import paired
from pairrank.games.qfilter import q_filter
from pairrank.games.split import split_by_time
from pairrank.interface.domain import Demo, Domain
from pairrank.interface.measure import WINS
from pairrank.interface.settings import Settings
from pairrank.io.aliases import alias_table
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.inference.network import require_pairs
from pairrank.models.posterior.about import About
from pairrank.models.results import anchor
from pairrank.pipeline.choices import LATER_SETTINGS
from pairrank.pipeline.comparing_measures import MeasureComparison, compare_measure
from pairrank.pipeline.measuring import measured_contests, panel_of, with_panel, without_wins
from pairrank.pipeline.modelling import chosen_model, refuse_unused
from pairrank.pipeline.reading import Reading
from pairrank.pipeline.request import Files, Request

Outside = str | os.PathLike[str] | OutsideRanking


def prepare(
    files: Files = (),
    plugin: str | None = None,
    progress: Progress | None = None,
    registry: Registry | None = None,
    **settings: Any,
) -> Dataset:
    """Read files as ``pairrank fit`` does. With no file, read the plugin's demo.

    Parameters
    ----------
    files
        A path or a data frame (pandas, Polars or Arrow), or several. ``"-"`` is standard input.
    plugin
        The domain's name.
    progress, registry
        By default, silence and the installed plugins.
    **settings
        Fields of `Settings`, or the domain's own options.

    Returns
    -------
    The games and their settings, ready to fit.

    Examples
    --------
    >>> pairrank.write_csv(pairrank.simulate(2000, 8).games.to_frame(), "games.csv")
    >>> pairrank.prepare("games.csv", model="bt", train_share=0.8).fit()
    <Fit: bt, 1,600 games, 8 entities, converged>
    """
    return _read(Request.of(files, progress, registry, settings | {"plugin": plugin}))


def _read(request: Request) -> Dataset:
    settings, registry = request.settings, request.registry
    registry.model(settings.model)  # a misspelt name should not wait for the files
    resolver = registry.resolver(settings.resolver)
    return Dataset(request, *request.read(resolver.resolve, predicting=False))


@attrs.frozen(eq=False, repr=False)
class Dataset:
    """Games with everything that led to them. `prepare` returns one.

    Attributes
    ----------
    demo
        Set where the games are fictional.

    Examples
    --------
    >>> pairrank.write_csv(pairrank.simulate(2000, 8).games.to_frame(), "games.csv")
    >>> pairrank.prepare("games.csv").with_settings(model="bt").fit()
    <Fit: bt, 2,000 games, 8 entities, converged>
    """

    _request: Request
    _reading: Reading
    demo: Demo | None
    _paired: dict[str, Games] = attrs.field(factory=dict)
    _model: Model | None = attrs.field(default=None, kw_only=True)

    def __repr__(self) -> str:
        return f"<Dataset: {self.domain.name}, {len(self.games):,} games>"

    @property
    def settings(self) -> Settings:
        """The settings in force."""
        return self._request.settings

    @property
    def domain(self) -> Domain:
        """The selected plugin's domain."""
        return self._request.domain

    @property
    def registry(self) -> Registry:
        """Where the parts came from."""
        return self._request.registry

    @property
    def lineups(self) -> Games:
        """One row a contest with every mention, before repeats are removed or pairs are made."""
        return self._reading.lineups

    @property
    def undecided(self) -> Games | None:
        """The line-ups of the contests that ended without a winner, if a source knows of any."""
        return self._reading.undecided

    @cached_property
    def measured(self) -> Games | None:
        """The contests, decided or not, that the domain's measures can rest on."""
        return measured_contests(self.domain, self.lineups, self.undecided)

    @property
    def is_of_wins(self) -> bool:
        """Whether wins are the measure: they were chosen, or else some contest has a winner."""
        return self.settings.measure == WINS or (
            not self.settings.measure and len(self.lineups) > 0
        )

    @property
    def games(self) -> Games:
        """All the games: not split, not Q-filtered."""
        pairing = self.settings.pairing
        if pairing not in self._paired:
            self._paired[pairing] = self._in_words(paired(self._reading.lineups, pairing))
        return self._paired[pairing]

    @property
    def aliases(self) -> pd.DataFrame:
        """Every spelling (``name``), its ``entity``, and the ``count`` of its mentions."""
        return alias_table(self._reading.aliases, self._reading.counts)

    @property
    def has_alias_table(self) -> bool:
        """Whether `aliases` is worth a file: names were resolved, and every spelling is at hand."""
        archive = self._reading.archive
        return not archive.named and (self.settings.resolver != "exact" or bool(archive.listed))

    def split(self) -> tuple[Games, Games]:
        """The games to train on, and those held out. Contests are split before they are paired."""
        settings = self.settings
        train, test = split_by_time(self._reading.lineups, settings.until, settings.train_share)
        if train is self._reading.lineups:
            return self.games, test
        return self._in_words(paired(train, settings.pairing)), paired(test, settings.pairing)

    def model(self) -> Model:
        """The chosen model, with those of the settings and of the domain's terms that it takes."""
        if self._model is not None:
            return self._model
        return chosen_model(self.settings, self.domain, self.registry, self.match_names)

    def trimmed(self, games: Games | None = None) -> Games:
        """What a model is fitted to: these games or else the training ones, after the Q-filter."""
        games = self.split()[0] if games is None else games
        return games if self.settings.q_factor is None else q_filter(games, self.settings.q_factor)

    def fit(self, games: Games | None = None, model: Model | None = None) -> Fit:
        """Fit a model, with the domain's words and aliases.

        Parameters
        ----------
        games
            In place of the training games. The Q-filter applies to either.
        model
            In place of the chosen one.

        Returns
        -------
        The fit that ``pairrank fit`` would print.
        """
        is_chosen = games is None and model is None and self._model is None
        model, domain, settings = model or self.model(), self.domain, self.settings
        if is_chosen:
            refuse_unused(self._request.given, model)
        panel = None if games is not None else panel_of(domain, settings, self.measured)
        if games is None and not len(self.lineups):
            fit = without_wins(model, panel, self.games)
        else:
            trimmed = self.trimmed(games)
            if not model.takes_orders:
                require_pairs(model.name, trimmed)
            fit = model.fit(trimmed)
        if not isinstance(fit, Fit):
            raise PairrankError(f"The model {model.name!r} returned no Fit.")
        about = About.of(
            domain.suited_to(self.lineups),
            settings,
            notice=self.demo.notice if self.demo else None,
            kinds=set(fit.kinds.values()),
            aliases=self._other_spellings,
            how_read=self.lineups.funnel.how_read,
        )
        if games is not None:
            return attrs.evolve(fit, about=about, tallies={})
        archive = self._reading.archive
        fit = attrs.evolve(fit, about=self._with_sources(about), archive=archive)
        if fit.n_games:
            fit = with_warnings(attrs.evolve(fit, tallies=self._tallies(fit)))
        fit = with_panel(fit, panel, settings.measure)
        if settings.anchor is None:
            return fit
        name, score = anchor.parse(settings.anchor)
        return fit.anchored(self.match_names([name]).get(name, name), score)

    def compare(
        self,
        models: str | Sequence[str] = (),
        *,
        rolling: str | bool | None = None,
        against: Outside | Sequence[Outside] = (),
        against_column: str | None = None,
        **options: Any,
    ) -> Comparison:
        """Score models and baselines on held-out contests, as ``pairrank compare`` does.

        Parameters
        ----------
        models
            Names of models and presets. By default, all that can run.
        rolling
            Refit before each held-out ``"day"``, ``"week"``, ``"month"``, ``"quarter"`` or
            ``"year"``. ``True`` is the quarter.
        against, against_column
            Outside rankings or their files, and the column that orders them.
        **options
            ``folds``, ``fold_by`` and ``decisive``, as the flags of those names.

        Returns
        -------
        The table that the command prints, its verdict and its notices.

        Examples
        --------
        >>> frame = pairrank.simulate(2000, 8).games.to_frame()
        >>> "elo" in set(pairrank.prepare(frame).compare(["bt", "elo"]).table["model"])
        True
        """
        # By name, because comparing builds on a Dataset.
        comparing, outside = (
            import_module(f"pairrank.pipeline.{m}") for m in ("comparing", "outside")
        )
        names = models.replace(",", " ").split() if isinstance(models, str) else list(models)
        lists = [against] if isinstance(against, str | os.PathLike | OutsideRanking) else against
        rankings = [one for one in lists if isinstance(one, OutsideRanking)]
        paths = [Path(one) for one in lists if not isinstance(one, OutsideRanking)]
        if paths or not rankings:
            rankings += outside.outside_rankings(self, paths, against_column)
        given = self._request.given
        comparison: Comparison = comparing.compare_dataset(
            self,
            names,
            rolling="quarter" if rolling is True else rolling or None,
            against=rankings,
            flags={name: name for name, value in given.items() if value is not None},
            progress=self._request.progress,
            **options,
        )
        return comparison

    def compare_measure(
        self, *, folds: int | None = None, fold_by: str | None = None
    ) -> MeasureComparison:
        """Score the chosen amount or duration on held-out contests, as ``compare --measure`` does.

        Parameters
        ----------
        folds, fold_by
            As the flags of those names. By default there are five folds, unless the settings cut
            the contests in time.

        Returns
        -------
        The ``table`` of log densities, the agreement of two ``halves``, and the ``verdict``.

        Examples
        --------
        >>> found = pairrank.prepare(plugin="legal", measure="fees").compare_measure(folds=2)
        >>> found.table["model"].tolist()
        ['default', 'no names', 'no context']
        """
        with self._request.progress.task("Comparing"):
            return compare_measure(self.measured, self.domain, self.settings, folds, fold_by)

    def with_settings(self, **changes: Any) -> Dataset:
        """The same files under other settings. They are read again only if that matters."""
        request = attrs.evolve(self._request, given={**self._request.given, **changes})
        unchanged = {name: getattr(self.settings, name) for name in LATER_SETTINGS}
        if attrs.evolve(request.settings, **unchanged) != self.settings:
            return _read(request)
        return attrs.evolve(self, request=request)

    def match_names(self, names: Iterable[str]) -> dict[str, str]:
        """The entity of each name from outside the data, where that is certain."""
        return match_names(names, self._reading.aliases, self.domain)

    def _with_sources(self, about: About) -> About:
        found = self._reading.archive.found
        used = [one for one in self.registry.sources(self.domain.name) if one.name in found]
        credits = [one.credit for one in used if getattr(one, "credit", "")]
        notes = [one.id_note for one in used if getattr(one, "id_note", "")]
        sources = () if self.demo else (*credits, *self._request.inputs.names)
        return attrs.evolve(about, sources=sources, id_note="" if self.demo else " ".join(notes))

    def _tallies(self, fit: Fit) -> dict[str, Floats]:
        settings, undecided = self.settings, self.undecided
        lineups = split_by_time(self.lineups, settings.until, settings.train_share)[0]
        if undecided is not None and lineups is not self.lineups:
            undecided = undecided.take(
                undecided.date <= np.datetime64(settings.until or lineups.date.max())
            )
        return {
            name: np.array([column.get(entity, np.nan) for entity in fit.entities], float)
            for name, column in self.domain.tallies(lineups, undecided).items()
        }

    @cached_property
    def _other_spellings(self) -> dict[str, str]:
        aliases = self._reading.aliases
        if all(name == entity for name, entity in aliases.items()):
            return {}
        return dict(sorted(aliases.items()))

    def _in_words(self, games: Games) -> Games:
        funnel = games.funnel.copy()
        for stage in funnel:
            if stage.unit == "contests":
                stage.unit = self.domain.words.contests
        return attrs.evolve(games, funnel=funnel)


def match_names(names: Iterable[str], aliases: Mapping[str, str], domain: Domain) -> dict[str, str]:
    """Find names among known spellings: apart from case and punctuation, then as the domain can."""
    wanted, spellings = list(names), {**{entity: entity for entity in aliases.values()}, **aliases}
    found = find_names(wanted, spellings)
    if rest := [name for name in wanted if name not in found]:
        matched = domain.match_names(rest, spellings)
        wanted_entities = set(matched.values())
        numbered = {(e, *numbers_in(s)) for s, e in spellings.items() if e in wanted_entities}
        found |= {n: e for n, e in matched.items() if (e, *numbers_in(n)) in numbered}
    return found
