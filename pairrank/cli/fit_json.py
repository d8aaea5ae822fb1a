"""What ``fit --format json`` and ``show --format json`` print."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pairrank.models.fit import Fit


def summary(fit: Fit, view: Mapping[str, Any]) -> dict[str, Any]:
    """A fit and its ranking, for JSON. ``view`` is for `Fit.ranking`."""
    parameters = fit.parameters(intervals=view.get("intervals", True))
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
        "notice": fit.about.notice,
        "warnings": list(fit.warnings),
        "funnel": fit.funnel.to_list(),
        "ranking": fit.ranking(**view).to_dict("records"),
    }
