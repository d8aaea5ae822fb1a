"""Modules that have moved, and still import by the paths that a release gave them."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Mapping, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType


def keep_former_paths(package: str, moved: Mapping[str, str]) -> None:
    """Have each former path import the very same module as its present one, and only when asked.

    Parameters
    ----------
    package
        The package that both paths lie in.
    moved
        Each present path by its former one.

    Examples
    --------
    >>> pairrank.keep_former_paths("pairrank_debates", {"motions": "sources.motions"})
    """
    paths = {f"{package}.{former}": f"{package}.{present}" for former, present in moved.items()}
    sys.meta_path.append(_Finder(paths))


class _Finder(MetaPathFinder, Loader):
    def __init__(self, paths: Mapping[str, str]) -> None:
        self._paths = paths

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(fullname, self) if fullname in self._paths else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._paths[module.__name__])
