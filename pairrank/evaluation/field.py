"""`Field`: all the competitors of one comparison, and what became of each."""

from __future__ import annotations

import itertools
from collections.abc import Container, Iterable, Mapping

import attrs

from pairrank.base.errors import PairrankError, SettingError
from pairrank.base.progress import Progress
from pairrank.evaluation.backtest import Backtest, Trial
from pairrank.evaluation.baselines import BaseRate, WinRate
from pairrank.evaluation.competitor import Competitor
from pairrank.evaluation.folds import DAILY
from pairrank.evaluation.metrics import log_loss
from pairrank.interface.words import Words
from pairrank.models.base import Model

Models = Iterable[Model | Competitor] | Mapping[str, Model]
_BASELINES = tuple(
    Competitor(name=kind.name, fit=kind, online=kind.online, role="baseline", ranks=kind is WinRate)
    for kind in (BaseRate, WinRate)
)


class Field:
    """The models under names of their own, then the baselines, then outside forecasts.

    With ``no_names``, the first model that runs is joined by its nameless form.
    """

    def __init__(self, models: Models, no_names: bool) -> None:
        self._competitors: dict[str, Competitor] = {}
        self._no_names = no_names
        self.nameless: str | None = None
        self.backtests: dict[str, Backtest] = {}
        self.notices: list[str] = []
        named = models.items() if isinstance(models, Mapping) else ((m.name, m) for m in models)
        for name, model in named:
            self._enter(
                name, model if isinstance(model, Competitor) else Competitor.of(name, model)
            )
        if not self._competitors:
            raise SettingError("Give at least one model to compare.")

    @property
    def first(self) -> Competitor:
        """The first model that ran."""
        return self._competitors[next(iter(self.backtests))]

    @property
    def roles(self) -> dict[str, str]:
        """The role of each row."""
        known = self._competitors
        return {name: known[name].role if name in known else "outside" for name in self.backtests}

    @property
    def descriptions(self) -> dict[str, str]:
        """Those of the competitors that ran and have one."""
        ran = (self._competitors[name] for name in self.backtests if name in self._competitors)
        return {entry.name: entry.description for entry in ran if entry.description}

    def run(self, trial: Trial, progress: Progress) -> None:
        """Collect the forecasts of the models and the baselines."""
        for competitor in list(self._competitors.values()):
            self._run(competitor, trial, progress)
        if not self.backtests:
            raise SettingError(" ".join(["No model is left to compare.", *self.notices]))
        nameless = self.first.nameless if self._no_names else None
        if nameless and not _needs_daily_fits(nameless, trial):
            self.nameless = self._enter(nameless.name, nameless).name
            self._run(self._competitors[self.nameless], trial, progress)
        for baseline in _BASELINES:
            self._competitors[baseline.name] = baseline
            self._run(baseline, trial, progress)

    def add_outside(self, backtests: Mapping[str, Backtest]) -> None:
        """Add forecasts that came with the data."""
        for name, backtest in backtests.items():
            self.backtests[_unused(name, {*self._competitors, *self.backtests})] = backtest

    def note_gaps(self, words: Words) -> None:
        """Say how those that miss some contests were scored, and how they did on the others."""
        for name, backtest in self.backtests.items():
            seen = ~backtest.unseen
            if seen.all():
                continue
            notice = f"{name} has nothing on {(~seen).sum():,} of the held-out {words.contests}"
            if name in self._competitors:
                notice += f", and there it forecasts the base rate by {words.type}."
            else:
                notice += ", and its figures leave those out."
            others = dict.fromkeys([name, self.first.name, BaseRate.name])
            parts = {other: self.backtests[other].forecasts.take(seen) for other in others}
            losses = [f"{log_loss(*part.scorable()):.3f} for {n}" for n, part in parts.items()]
            self.notices.append(
                f"{notice} On the other {seen.sum():,}, the log loss is {', '.join(losses)}."
            )

    def leave_out(self, name: str, error: Exception) -> None:
        """Note that something which nobody asked for by name cannot run."""
        self.notices.append(left_out(name, error))

    def _enter(self, name: str, competitor: Competitor) -> Competitor:
        name = _unused(name, {*self._competitors, BaseRate.name, WinRate.name})
        self._competitors[name] = attrs.evolve(competitor, name=name)
        return self._competitors[name]

    def _run(self, competitor: Competitor, trial: Trial, progress: Progress) -> None:
        name, fits = competitor.name, len(trial.fold_numbers)
        try:
            if competitor.optional and _needs_daily_fits(competitor, trial):
                raise SettingError(f"it would need {fits:,} fits. Name it in --models to run them")
            with progress.task(f"Fitting {name}", fits) as advance:
                self.backtests[name] = trial.run(competitor, advance)
        except Exception as error:  # a plugin's model may raise anything
            if not competitor.optional:
                raise
            self.leave_out(name, error)
            return
        if not self.backtests[name].converged:
            self.notices.append(f"A fit of {name} stopped before it converged.")


def left_out(name: str, error: Exception) -> str:
    """The notice for a competitor that nobody asked for by name, and that cannot run."""
    cause = str(error) if isinstance(error, PairrankError) else repr(error)
    return f"Left out {name}: {cause.rstrip('.')}."


def _needs_daily_fits(competitor: Competitor, trial: Trial) -> bool:
    return trial.folds.period == DAILY and not (competitor.online and trial.is_daily)


def _unused(name: str, taken: Container[str]) -> str:
    numbered = (f"{name} ({number})" for number in itertools.count(2))
    return next(free for free in itertools.chain([name], numbered) if free not in taken)
