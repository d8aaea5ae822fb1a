"""From a table in any of the usual layouts to the columns of `Games`.

Each layout (`pairs`, `orders`, `matrix`) finds its columns and makes a `Draft`, which `finish`
completes. Every step works on a column's distinct texts and then indexes, so that the cost is
little more than that of telling the names apart.
"""

from pairrank.games.parsing.draft import Job, Parsed
from pairrank.games.parsing.layouts import parse_table

__all__ = ["Job", "Parsed", "parse_table"]
