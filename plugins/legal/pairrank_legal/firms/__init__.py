"""Deciding which spellings mean the same firm or office."""

from pairrank_legal.firms.matching import match_names
from pairrank_legal.firms.published import PublishedResolver
from pairrank_legal.firms.resolver import FirmResolver

__all__ = ["FirmResolver", "PublishedResolver", "match_names"]
