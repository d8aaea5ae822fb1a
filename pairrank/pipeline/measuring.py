"""From what was read to the panel of a domain's measures."""

from __future__ import annotations

from collections.abc import Sequence

import attrs
import numpy as np

from pairrank.base.errors import FitError, SettingError
from pairrank.games import Games
from pairrank.games.attributes import named_columns
from pairrank.interface.domain import Domain
from pairrank.interface.measure import OPEN
from pairrank.interface.settings import Settings
from pairrank.models.base import Model
from pairrank.models.fit import Fit
from pairrank.models.panel.contests import as_of, whole_contests
from pairrank.models.panel.fitting import fit_panel
from pairrank.models.panel.ratios import is_supported
from pairrank.models.panel.record import Panel
from pairrank.models.posterior.keyed import Posterior
from pairrank.models.term_model import SpecModel
from pairrank.records.funnel import Stage
from pairrank.terms.base import Term
from pairrank.terms.context import Group
from pairrank.terms.covariate import Covariate


def measured_contests(domain: Domain, *parts: Games | None) -> Games | None:
    """Those of these line-ups that say whether they are open, if any do."""
    having = [games for games in parts if games is not None and OPEN in games.attributes]
    return whole_contests(having) if having and domain.measures else None


def has_measures(domain: Domain, lineups: Games | None) -> bool:
    """Whether these line-ups support any of the domain's measures."""
    contests = measured_contests(domain, lineups)
    return contests is not None and any(is_supported(one, contests) for one in domain.measures)


def context_of(domain: Domain, settings: Settings, contests: Games) -> list[Term]:
    """The domain's terms for measures, and the user's."""
    results = {OPEN, *(measure.name for measure in domain.measures)}
    for name in results.intersection(named_columns(settings, contests.attributes)):
        raise SettingError(f"{name!r} is known only at the end, so nothing is adjusted for it.")
    terms: list[Term] = [Covariate(name) for name in settings.covariates or ()]
    terms += [Group(name) for name in settings.groups or ()]
    taken = {term.name for term in terms}
    own = () if settings.context is False else domain.measure_terms(contests)
    return [*(term for term in own if term.name not in taken), *terms]


def last_training_day(settings: Settings, contests: Games) -> np.datetime64 | None:
    """Where ``--until`` or ``--train-share`` cuts these contests."""
    if settings.until is not None:
        return np.datetime64(settings.until)
    days = np.sort(contests.date[~np.isnat(contests.date)])
    if settings.train_share in (None, 1) or not len(days):
        return None
    return np.datetime64(days[int((settings.train_share or 1) * (len(days) - 1))])


def panel_of(domain: Domain, settings: Settings, contests: Games | None) -> Panel | None:
    """The panel as it would have been at the end of training."""
    if contests is None:
        return None
    if (day := last_training_day(settings, contests)) is not None:
        contests = as_of(contests, domain.measures, day)
        if not len(contests):
            return None
    context = context_of(domain, settings, contests)
    adjusted = [name for term in context for name in _read_by(term, contests)]
    cautions = domain.measure_cautions(contests, adjusted)
    return fit_panel(contests, domain.measures, context, domain.measured_noun, cautions)


def _read_by(term: Term, contests: Games) -> Sequence[str]:
    learned = term.learn(contests)
    return () if learned is None else learned.attributes


def with_panel(fit: Fit, panel: Panel | None, measure: str | None) -> Fit:
    """The fit with its panel, ranked by the chosen measure, and with the counts in its funnel."""
    if panel is not None:
        funnel = fit.funnel.copy()
        if panel.measures and panel.contests is not None:
            name = f"compared by {', '.join(panel.measures)}, with or without a winner"
            (stage,) = panel.contests.funnel
            funnel.stages.append(Stage(name, panel.noun, len(panel.contests), stage.dropped))
        fit = attrs.evolve(fit, panel=panel, funnel=funnel)
    return fit if measure is None else fit.with_measure(measure)


def without_wins(model: Model, panel: Panel | None, lineups: Games) -> Fit:
    """What carries a panel where no contest had a winner. It knows names, and forecasts no wins."""
    if panel is None or panel.contests is None or not panel.measures:
        raise FitError("No contest has a winner, and too few have anything else to compare.")
    games = attrs.evolve(panel.contests, funnel=lineups.funnel)
    posterior = Posterior.of_scores(games, np.zeros(len(games.entities)))
    spec = model.spec() if isinstance(model, SpecModel) else None
    fit = Fit.of(model, games, posterior, spec=spec)
    return attrs.evolve(fit, n_games=0, record=np.zeros_like(fit.record))
