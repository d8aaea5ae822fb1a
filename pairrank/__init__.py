"""Rank anything that competes in pairs.

The public names are listed in ``__init__.pyi``. Each loads on first use, so that importing pairrank
imports neither pandas nor scipy.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
