"""Rank anything that competes in pairs.

The public names are listed in ``__init__.pyi``. Each loads on first use, so that importing pairrank
imports neither pandas nor scipy.
"""

import lazy_loader

from pairrank.base.former_paths import keep_former_paths

_FOLDERS = {
    "base": ("arrays", "atomic", "errors", "progress"),
    "records": ("contests", "funnel"),
    "interface": ("domain", "hookspecs", "parts", "settings", "words"),
    "discovery": ("builtin", "registry"),
}
_MOVED = {name: f"{folder}.{name}" for folder, names in _FOLDERS.items() for name in names} | {
    "evaluation.comparing": "evaluation.holdout",
    "models.about": "models.posterior.about",
    "models.estimates": "models.posterior.estimates",
    "models.forecast": "models.results.forecast",
    "models.latent": "models",
    "models.network": "models.inference.network",
    "models.ranking": "models.results.ranking",
    "models.record": "models.posterior.counts",
    "models.stored": "pipeline.loading",
    "report.drawing": "drawing.style",
}
keep_former_paths(__name__, _MOVED)
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
