"""Rank law firms by the lawsuits they win.

The folders follow the data: ``downloads`` fetches files, ``sources`` reads them as ``records``,
``corpus`` spreads that work with ``counsel`` and ``labelers`` over many cores, ``lawsuits`` joins
the records of one lawsuit, and ``firms`` the spellings of one firm.

The public names are listed in ``__init__.pyi``, and each loads on first use.
"""

import lazy_loader

from pairrank import keep_former_paths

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
keep_former_paths(__name__, _MOVED)
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
