"""From contests to a `Panel`."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

import numpy as np
import pandas as pd

from pairrank.base.errors import ConvergenceWarning
from pairrank.games import Games
from pairrank.interface.measure import Measure
from pairrank.likelihoods.sizes import numbers_of
from pairrank.models.panel.contests import appearances, records
from pairrank.models.panel.measured import Measured
from pairrank.models.panel.ratios import FEWEST, Fitting, is_supported
from pairrank.models.panel.record import Panel
from pairrank.terms.base import Term


def fit_panel(
    contests: Games,
    measures: Sequence[Measure],
    context: Sequence[Term],
    noun: str,
    cautions: Sequence[str] = (),
) -> Panel:
    """Fit each measure that the contests support. With none, the panel only counts endings."""
    supported = [measure for measure in measures if is_supported(measure, contests)]
    table = records(appearances(contests), noun)
    table["kind"] = [contests.kinds.get(name, "") for name in table["entity"]]
    names = pd.Index(table["side"] + table["entity"], dtype=object)
    fitted = {}
    notes = list(cautions) if supported else []
    for measure in supported:
        fitting = Fitting.of(measure, contests, context)
        fitted[measure.name] = fitting.measured
        ratios = fitting.ratios().reindex(names)
        ratios["count"] = ratios["count"].fillna(0).astype(int)
        table = table.join(ratios.add_prefix(f"{measure.name}_").reset_index(drop=True))
        if not fitting.converged:
            notes.append(f"The fit of {measure.name} did not converge, so its ratios may be off.")
            warnings.warn(notes[-1], ConvergenceWarning, stacklevel=2)
    notes += [
        f"Left out {measure.name}: it needs {FEWEST} ended {noun} above zero."
        for measure in measures
        if measure not in supported
        and not measure.is_duration
        and not np.isnan(numbers_of(contests, measure.name)).all()
    ]
    if supported:
        notes.insert(0, _adjusted_for(list(fitted.values()), context))
    return Panel(
        measures=fitted,
        context=tuple(context),
        table=table,
        noun=noun,
        notes=tuple(notes),
        contests=contests,
    )


def _adjusted_for(fitted: Sequence[Measured], context: Sequence[Term]) -> str:
    active = {term.term.name for one in fitted for term in one.size.terms}
    names = [term.name for term in context if term.name in active]
    return f"Adjusted for: {', '.join([*names, 'the opponent, where known'])}."
