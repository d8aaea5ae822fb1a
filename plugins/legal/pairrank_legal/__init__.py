"""Rank law firms by the lawsuits they win.

The folders follow the data: ``downloads`` fetches files, ``sources`` reads them as ``records``,
``corpus`` spreads that work with ``counsel`` and ``labelers`` over many cores, ``lawsuits`` joins
the records of one lawsuit, and ``firms`` the spellings of one firm.

The public names are listed in ``__init__.pyi``, and each loads on first use.
"""

import sys

import lazy_loader

from pairrank_legal.moved import FormerPaths

sys.meta_path.append(FormerPaths())
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
