"""What ``fit --format json`` and ``show --format json`` print."""

from __future__ import annotations

from typing import Any

from pairrank.advice import Shortlist
from pairrank.models.fit import Fit


def summary(fit: Fit, found: Shortlist, *, intervals: bool) -> dict[str, Any]:
    """A fit, and the ranking that was asked of it."""
    parameters = fit.parameters(intervals=intervals)
    return {
        "model": fit.model,
        "settings": dict(fit.settings),
        "converged": fit.converged,
        "iterations": fit.iterations,
        "log_posterior": fit.log_posterior,
        "learned": dict(fit.learned),
        "games": fit.n_games,
        "entities": len(fit.entities),
        "advantage": fit.advantage,
        "valence": fit.valence,
        "types": parameters.reset_index().to_dict("records"),
        "effects": fit.effects(intervals=intervals).to_dict("records"),
        "voters": fit.voters().to_dict("records"),
        "anchor": fit.anchor and dict(zip(("entity", "score"), fit.anchor, strict=True)),
        "scale": fit.about.scale,
        "notice": fit.about.notice,
        "warnings": list(fit.warnings),
        "notes": [*found.notes, *filter(None, [found.leaders_note, fit.luck_note()])],
        "funnel": fit.funnel.to_list(),
        "ranking": found.table.to_dict("records"),
    }
