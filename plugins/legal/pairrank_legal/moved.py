"""The paths that modules had in version 0.1, which still import them."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "cases": "records.cases",
    "civil": "records.civil",
    "datasets": "downloads.datasets",
    "districts": "records.districts",
    "dockets": "records.docket_numbers",
    "linking": "lawsuits.opinion_links",
    "parties": "records.parties",
    "sources.cap.framing": "sources.framing",
    "sources.court_records": "contests.opinions",
    "transfer": "downloads.transfer",
}
_PREFIX = "pairrank_legal."


class FormerPaths(MetaPathFinder, Loader):
    """Imports a module under its former path as the very same module, and only when asked."""

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        moved = fullname.startswith(_PREFIX) and fullname.removeprefix(_PREFIX) in _MOVED
        return ModuleSpec(fullname, self) if moved else None

    def exec_module(self, module: ModuleType) -> None:
        present = _PREFIX + _MOVED[module.__name__.removeprefix(_PREFIX)]
        sys.modules[module.__name__] = importlib.import_module(present)
