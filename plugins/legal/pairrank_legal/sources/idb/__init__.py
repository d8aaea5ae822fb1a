"""The civil file of the Federal Judicial Center's Integrated Database (IDB)."""

from pairrank_legal.sources.idb.filings import Filing, Key
from pairrank_legal.sources.idb.native import is_native
from pairrank_legal.sources.idb.reader import check_idb, read_filings

__all__ = ["Filing", "Key", "check_idb", "is_native", "read_filings"]
