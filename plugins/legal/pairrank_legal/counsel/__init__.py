"""Reading the lines in which a reporter lists a case's attorneys."""

from pairrank_legal.counsel.line import Counsel, parse_counsel
from pairrank_legal.counsel.sides import sides_of

__all__ = ["Counsel", "parse_counsel", "sides_of"]
