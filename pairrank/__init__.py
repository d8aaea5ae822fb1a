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
keep_former_paths(
    __name__,
    {name: f"{folder}.{name}" for folder, names in _FOLDERS.items() for name in names}
    | {"evaluation.comparing": "evaluation.holdout"},
)
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
