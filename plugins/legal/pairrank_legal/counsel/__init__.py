"""Reading the lines in which a reporter lists a case's attorneys."""

from pairrank_legal.counsel.context import context_of
from pairrank_legal.counsel.line import Counsel, parse_counsel
from pairrank_legal.counsel.mentions import kind_of, mention_of
from pairrank_legal.counsel.phrases import without_suffix
from pairrank_legal.counsel.sides import CaseCounsel, counsel_of, sides_of

__all__ = [
    "CaseCounsel",
    "Counsel",
    "context_of",
    "counsel_of",
    "kind_of",
    "mention_of",
    "parse_counsel",
    "sides_of",
    "without_suffix",
]
