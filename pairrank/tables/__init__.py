"""The one way in for every table, however it was saved."""

from pairrank.tables.reading import read_header, read_lines, read_table, stream_table
from pairrank.tables.table import Table

__all__ = ["Table", "read_header", "read_lines", "read_table", "stream_table"]
